"""What the commands say of their reading, and how they read the numbers typed after a flag."""

import os
import re
import subprocess
import sys

import pytest

import abm
from abm.readers.amounts import read_count

TABLES = {
    "logbook": "Ano;Captura (t);Dias\n2001;5;10\n2002;8;20\n2003;9;30\nTotal;22;60\n",
    "depletion": "pass,catch,effort\n1,90,5\n2,60,5\n3,35,5\n",
    "lengths": "date,length,weight\n2001-01-15,21,100\n2002-01-15,25,160\n2003-01-15,25,170\n",
    "gauge": "date,Cota (cm)\n2020-01-15,2120\n2020-01-16,2123\n",
}
READS_A_TABLE = [
    *(["assess", name] for name in ("production", "dynamic", "depletion", "lengths", "interviews")),
    ["river"],
    ["calibrate"],
    ["inspect"],
]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "table.csv").write_text(text)
        return tmp_path / "table.csv"

    return save


def test_inspect_takes_numbered_months_with_no_effort_for_a_gauge(cli, saved):
    months = ",".join(f"{month:02}" for month in range(1, 13))
    levels = ",".join(f"{20.5 + month % 6}" for month in range(12))
    path = saved(f"Year,{months}\n2018,{levels}\n2019,{levels}\n2020,{levels}\n")
    assert cli("inspect", path, "--json").json()["kind"] == "gauge"


@pytest.mark.parametrize("kind", TABLES)
def test_inspect_tells_the_kind_of_table(cli, saved, kind):
    assert cli("inspect", saved(TABLES[kind]), "--json").json()["kind"] == kind


def test_the_reading_stands_above_the_result_and_inspect_gives_it_whole(cli, saved):
    path = saved(TABLES["logbook"])
    said = " ".join(cli("assess", "production", path).stdout.split())
    assert said.index("Rows read: 3, each a year. Rows left out: totals") < said.index("MSY")
    assert "catch = 'Captura (t)' [t]; effort = 'Dias'" in said
    found = cli("inspect", path, "--json").json()
    assert found["reading"]["left_out"] == {"total": 1}
    first = {"row": "2", "year": "2001", "catch": "5000", "effort": "10"}
    assert found["reading"]["first_rows"][0] == first
    assert "assess production" in found["commands"]


def test_inspect_shows_the_cells_of_a_table_that_it_cannot_read(cli, saved):
    outcome = cli("inspect", saved("Ano,Pacu,Canoas\n2001,77,3\n2002,78,4\n2003,79,5\n"))
    assert (outcome.code, outcome.stderr.count("\n")) == (2, 1)
    assert "--catch" in outcome.stderr
    assert re.search(r"2002 +78 +4", outcome.stdout)


@pytest.mark.parametrize("command", READS_A_TABLE, ids=" ".join)
def test_every_command_that_reads_a_table_selects_rows(cli, saved, tmp_path, command):
    needs = ["--price", 1, "--cost", 1, "-o", tmp_path / "a.toml"] * (command == ["calibrate"])
    outcome = cli(*command, saved(TABLES["logbook"]), *needs, "--only", "Ano=1999")
    assert outcome.code == 2
    assert "no row has '1999' under 'Ano'" in outcome.stderr


def test_calibrate_names_only_flags_that_it_has(cli, saved, tmp_path, araguari_csv):
    gauge = saved("Quando,Altura A,Altura B\n2020-01-15,21.2,3\n2020-02-15,22.7,4\n")
    flags = ["--price", 12, "--cost", 140, "-o", tmp_path / "a.toml", "--river", gauge]
    asked = cli("calibrate", araguari_csv, *flags).stderr
    assert re.findall(r"--[\w-]+", asked) == ["--river-level"]
    answered = cli("calibrate", araguari_csv, *flags, "--river-level", "Altura A").stderr
    assert "could be the level" not in answered
    assert "No such option" not in answered


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (["--price", "12,50", "--cost", "140"], (12.5, 140)),
        (["--price", "1.125", "--cost", "14"], (1.125, 14)),
        (["--price", "1.125", "--cost", "140"], (1.125, 140)),
        (["--price", "120", "--cost", "1.200,50"], (120, 1200.5)),
        (["--price", "120", "--cost", "1.200", "--decimal", "comma"], (120, 1200)),
        (["--price", "12", "--cost", "1.200", "--decimal", "point"], (12, 1.2)),
        (["--price", "12", "--cost", "1.200"], None),
        (["--price", "120", "--cost", "1,200"], None),
        (["--price", "4.500", "--cost", "52.250"], None),
    ],
)
def test_money_is_read_as_meant_or_asked_about(cli, araguari_csv, typed, meant):
    outcome = cli("assess", "production", araguari_csv, *typed, "--json")
    if meant is None:
        assert outcome.code == 2
        assert "could be thousands or decimals" in outcome.stderr
        return
    table = abm.readers.read_logbook(araguari_csv).table
    expected = abm.assessment.production(table, price=meant[0], cost=meant[1]).to_dict()
    assert outcome.json()["indicators"] == expected["indicators"]


def test_a_count_has_no_decimals():
    assert [read_count("--fishers", n, None) for n in ("1.000", "1,000", "40")] == [1000, 1000, 40]
    with pytest.raises(abm.InputError, match="whole number"):
        read_count("--fishers", "2,5", None)


@pytest.mark.parametrize("day", ["1º de outubro", "1st October", "1° out"])
def test_the_first_of_a_month_is_a_day(day):
    scenario = abm.Scenario.load("araguari", "closed-season", settings={"closed_season.start": day})
    assert scenario.closed_season.start == "1 Oct"


def test_a_minus_sign_survives_a_windows_code_page():
    program = "from abm.cli.main import main; main()"
    command = ["compare", "araguari", "--policies", "open-access,defeso", "--no-robustness"]
    printed = subprocess.run(
        [sys.executable, "-c", program, *command, "--replicates", "3", "--detail"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    ).stdout.decode("cp1252")
    assert re.search(r"[ |]-\d,\d{3} ± ", printed)
    assert printed.count("?") == 1  # the title's
