import re
import subprocess
import sys

import pandas as pd
import pytest

import abm
from abm.scenario.files import shipped

ROW = {"year", "river_level", "biomass", "growth", "catch", "reported_catch", "illegal_catch",
       "subsistence_catch", "seized", "effort", "trips", "fishers", "revenue", "profit", "fines",
       "subsidy"}  # fmt: skip


def test_run_prints_the_promised_json(cli):
    found = cli("run", "araguari", "--policy", "defeso", "--years", 3, "--json").json()
    assert (len(found["annual"]), len(found["monthly"])) == (3, 36)
    assert set(found["annual"][0]) >= ROW
    assert set(found["monthly"][0]) >= ROW | {"month"}
    assert set(found["truth"]) == {"msy", "bmsy", "fmsy", "effort_msy"}
    assert found["assessment"]["gordon"]["effort_mey"] > 0
    assert found["scores"] == abm.run(abm.Scenario.load("araguari", "defeso"), 3).scores


def test_a_runs_folder_repeats_the_run_and_is_not_overwritten(cli, tmp_path):
    flags = ("--years", 4, "--json", "--out", tmp_path)
    first = cli("run", "araguari", "--policy", "reserve", "--set", "patrols.count=5", *flags).json()
    again = cli("run", tmp_path / "scenario.toml", "--years", 4, "--json").json()
    assert again["annual"] == first["annual"]
    assert cli("run", "gordon", *flags).code == 2
    saved = pd.read_csv(tmp_path / "annual.csv")["catch"]
    assert list(saved) == pytest.approx([row["catch"] for row in first["annual"]])


def test_the_report_stands_alone_and_keeps_users_text_as_text(cli, tmp_path):
    name = "=1+1 <script>[red]$x_$"
    (tmp_path / "p.toml").write_text(f'name = "{name}"\n[closed_season]\n')
    outcome = cli("compare", "araguari", "--policies", f"open-access,{tmp_path / 'p.toml'}",
                  "--replicates", 3, "--years", 5, "--out", tmp_path / "out")  # fmt: skip
    assert name in outcome.stdout
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert re.findall(r'(?:src|href)="(\w+):', page) == ["data"] * 6  # figures; the workbook
    assert pd.read_csv(tmp_path / "out" / "results.csv")["policy"].iloc[-1] == f"'{name}"


@pytest.mark.parametrize(
    "setting",
    ["fishers.count=0", "stock.initial_share=0", "economy.price=0", "stock.catchability=1"],
)
def test_a_dead_fishery_still_gets_its_report(cli, tmp_path, setting):
    outcome = cli("compare", "araguari", "--policies", "open-access,closed-season",
                  "--set", setting, "--replicates", 2, "--years", 2,
                  "--out", tmp_path, "--json")  # fmt: skip
    assert set(outcome.json()["policies"]) == {"open-access", "closed-season"}
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert not re.search(r"\b(nan|inf)\b", re.sub(r'src="[^"]*"', "", page))


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("run araguari --set economy.price=-1", "out of range"),
        ("run araguari --set stock.growthrate=1", "Did you mean stock.growth_rate"),
        ("run araguari --set price=1", "Did you mean economy.price"),
        ("run araguari --set economy.price=12,5", "decimal point"),
        ("run araguari --set oops", "key=value"),
        ("run araguary", "Did you mean araguari"),
        ("run araguari --policy defesa", "Did you mean defeso"),
        ("run araguari --years 0", "years"),
        ("run araguari --years 1000000", "1,000"),
        ("run araguari --years many", "--years"),
        ("run araguari --seed -1", "seed"),
        ("run araguari --engine fast", "compiled"),
        ("run araguari --set fishers.count=999999999", "limit"),
        ("compare araguari --replicates 10000 --years 1000", "limit"),
        ("compare araguari --policies ban,ban", "once"),
        ("show nothing", "list"),
    ],
)
def test_bad_input_gets_one_line_and_exit_2(cli, arguments, told):
    outcome = cli(*arguments.split())
    assert (outcome.code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    assert told in outcome.stderr


@pytest.mark.parametrize("name", shipped("fishery"))
def test_show_prints_a_file_that_loads(cli, tmp_path, name):
    (tmp_path / "copy.toml").write_text(cli("show", name).stdout, encoding="utf-8")
    assert abm.Scenario.load(tmp_path / "copy.toml") == abm.Scenario.load(name)
    assert name in cli("list").stdout


def test_help_imports_nothing_heavy():
    code = (
        "import sys, abm.cli.main; print({'mesa', 'numba', 'pandas', 'numpy'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "set()"
