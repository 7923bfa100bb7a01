import subprocess
import sys

import pandas as pd
import pytest


def test_java_trawl_gives_the_published_answer(cli, shared_data):
    result = cli("assess", "production", shared_data / "java_trawl.csv", "--json").json()
    for model, published in (("schaefer", (66.02075, 1241.206)), ("fox", (60.93882, 1273.708))):
        assert (result[model]["msy"], result[model]["effort_msy"]) == pytest.approx(
            published, rel=1e-6
        )


def test_albacore_gives_the_published_answers(cli, shared_data):
    command = ("assess", "dynamic", shared_data / "albacore.csv", "--json")
    fit = cli(*command, "--catch-unit", "kt").json()["schaefer"]
    assert fit["identified"]
    assert (fit["r"], fit["k"], fit["msy"]) == pytest.approx((0.3082, 251.5e6, 19.384e6), rel=1e-3)
    fit = cli(*command, "--first-depletion", 1).json()["fox"]
    assert (round(fit["r"], 4), round(fit["k"], 2)) == (0.2464, 232.35)


def test_yellowfin_reaches_the_known_optimum_but_is_flagged(cli, shared_data):
    command = ("assess", "dynamic", shared_data / "yellowfin.csv")
    result = cli(*command, "--json").json()
    assert (round(result["schaefer"]["msy"]), round(result["fox"]["msy"])) == (123_722, 152_532)
    assert not result["schaefer"]["identified"]
    assert "[123,722]" in cli(*command).stdout


def test_the_terminal_shows_the_estimate_and_warns_on_standard_error(cli, araguari_csv):
    code, stdout, stderr = cli("assess", "production", araguari_csv, "--price", 12, "--cost", 140)
    assert code == 0
    assert all(text in stdout for text in ("11,246", "9,527", "bad 1.34"))
    assert "weak" in stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ("--price", -1, "--cost", 1),
        ("--effort", "boats"),
        ("--decimal", "dot dot"),
        ("--catch-unit", "stone"),
        ("--encoding", "runes"),
        ("--sheet", "none"),
        ("--seed", -1),
    ],
)
def test_bad_input_is_one_line_and_exit_2(cli, araguari_csv, arguments):
    code, stdout, stderr = cli("assess", "production", araguari_csv, *arguments)
    assert (code, stdout, stderr.count("\n")) == (2, "", 1)


def test_out_writes_a_page_that_keeps_text_as_text_and_never_overwrites(
    cli, araguari_csv, tmp_path
):
    table, out = tmp_path / "a&b.csv", tmp_path / "out"
    table.write_text(araguari_csv.read_text().replace("(trips)", "(=<b>$x^$ [red])"))
    code, stdout, _ = cli("assess", "production", table, "--out", out)
    assert code == 0
    assert "[red]" in stdout
    page = (out / "report.html").read_text(encoding="utf-8")
    assert "a&amp;b.csv" in page
    assert "<b>" not in page
    assert page.count("<img") == page.count('src="data:image/png') == 3
    estimates = pd.read_csv(out / "estimates.csv", index_col=["model", "quantity"])
    assert estimates.loc[("schaefer", "msy"), "value"] == pytest.approx(11246.16)
    assert "--force" in cli("assess", "production", table, "--out", out).stderr


def test_a_kobe_plot_is_drawn_only_for_an_identified_fit(cli, shared_data, araguari_csv, tmp_path):
    for table, drawn in ((shared_data / "albacore.csv", True), (araguari_csv, False)):
        assert cli("assess", "dynamic", table, "--out", tmp_path / table.stem).code == 0
        assert (tmp_path / table.stem / "kobe.png").exists() == drawn


@pytest.mark.parametrize("method", ["production", "dynamic"])
@pytest.mark.parametrize("rows", ["1,0,0\n2,0,0\n3,0,0", "1,1,1\n2,4,2\n3,9,3"])
def test_a_table_with_no_answer_still_gets_its_report(cli, tmp_path, method, rows):
    table = tmp_path / "synthetic.csv"
    table.write_text(f"year,catch,effort\n{rows}\n")
    result = cli("assess", method, table, "--json", "--out", tmp_path / "out").json()
    assert result["schaefer"]["msy"] is None
    assert (tmp_path / "out" / "report.html").exists()


def test_the_commands_import_nothing_slow_until_they_run():
    check = "import sys, abm.cli.assess; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
