"""A report states what was run, and leads with the warnings that matter."""

import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import abm
from abm.report.show import summary_of
from abm.report.summary import Grid
from abm.report.terminal import print_summary
from abm.report.workbook import workbook

FITTED = Path(__file__).parents[1] / "scenario" / "format_2.toml"
SETTINGS = {
    "economy.price": 20.0, "patrols.count": 5, "compliance.full": True, "fishers.pool": 1.2,
    "stock.initial_share": 0.1, "total_quota.share": 0.5, "discount_rate": 0.1,
}  # fmt: skip


def compared(fishery=FITTED, policies=("current", "total-quota"), **settings):
    options = {"years": 2, "replicates": 2, "robustness_check": False}
    return summary_of(abm.compare(fishery, policies, settings=settings, **options))


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_set_is_in_the_first_lines(seed):
    keys = np.random.default_rng(seed).choice(list(SETTINGS), 3, replace=False)
    settings = {str(key): SETTINGS[key] for key in keys}
    one_run = summary_of(abm.run(abm.Scenario.load(FITTED, None, settings), 1, draw=1))
    for first in (compared(**settings).advice[0], one_run.findings[0]):
        assert re.findall(r"([\w.]+) = ", first) == list(settings)


def test_shocks_are_stated_and_an_untouched_fishery_has_nothing_to_state():
    assert "a drought that leaves 50%" in compared(**{"drought.factor": 0.5}).advice[0]
    assert compared().advice[0].startswith("The")
    assert not re.search("Set for|Edited|do not start", " ".join(compared().advice))


def test_the_start_is_stated_as_simulated(tmp_path):
    edited = tmp_path / "edited.toml"
    edited.write_text(
        re.sub(r"(?m)^initial_share = \S+", "initial_share = 0.05", FITTED.read_text())
    )
    assert "at 0.2 to 0.2 times" in " ".join(compared(**{"stock.initial_share": 0.1}).advice)
    assert "do not start where the records end" in compared(edited).advice[0]


def test_a_policy_against_itself_is_said_to_be_the_same():
    told = " ".join(compared(policies=["current", "current+current"]).advice)
    assert "nothing to choose" in told
    assert "These are the same rules" in told


def test_a_share_that_is_rounded_to_whole_grounds_leads_the_warnings():
    found = compared("araguari", ["community-agreement", "ban"], **{"community.share": 0.02})
    assert "community.share is 2% of the river, but is simulated as 1 of its 4" in found.leading[0]
    assert len(found.leading) <= 3


def test_a_slack_limit_says_what_its_patrols_cost():
    found = compared("araguari", ["open-access", "effort-cap"], **{"effort_cap.share": 50})
    assert any("never binds, yet enforcing it costs R$" in each for each in found.warnings)


def test_an_experiments_amounts_are_said_to_be_another_fisherys():
    tables = {"fishery": "gordon", "years": 2, "replicates": 1, "policies": ["ban"]}
    tables |= {"ranges": {"patrols.count": [0, 1]}}
    tables["optimize"] = {"population": 4, "generations": 1, "at_most": {"patrol_cost": 10}}
    found = abm.optimize(tables, fishery=FITTED).to_dict()
    assert "written for gordon" in found["warnings"][0]
    assert any("does not pay for one patrol" in each for each in found["warnings"])
    assert found["current"] != found["open_access"]


def test_the_workbook_states_what_was_set():
    with zipfile.ZipFile(io.BytesIO(workbook(compared(**{"drought.factor": 0.5})))) as book:
        assert b"drought.factor = 0.5" in book.read("xl/sharedStrings.xml")


def test_a_crowded_table_breaks_no_number(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    headings = ["Policy", "Change", "80% range", "Best", "Regret", "Risk", "Illegal", "Weakest"]
    row = ["today's rules + tam *", "−29,000", "−41,000 to −18,000", "100%", "53,000", "99%"]
    print_summary(replace(compared(), grids=[Grid("", headings, [[*row, "1%", "tambaqui"]])]))
    assert {*" ".join([*row, *headings, "tambaqui"]).split()} <= {*capsys.readouterr().out.split()}


def test_a_runs_json_states_what_was_set():
    fishery = abm.Scenario.load(FITTED, None, {"drought.factor": 0.5})
    assert abm.run(fishery, 1, draw=1).to_dict()["settings"] == {"drought.factor": 0.5}


def test_nothing_is_claimed_of_a_policy_that_is_ruled_out():
    found = compared("araguari", ["open-access", "ban"], **{"patrols.count": 0})
    assert "Of the policies that are mostly obeyed, none" in " ".join(found.advice)


def test_a_batch_says_what_was_rounded_replaced_or_assumed(tmp_path):
    (later := tmp_path / "later.toml").write_text("[closed_season]\nmonths = 2\n")
    experiment = {
        "fishery": FITTED, "policies": ["reserve", f"defeso+{later}"], "years": 1,
        "replicates": 1, "grid": {"reserve.share": [0.25, 0.3]},
    }  # fmt: skip
    told = " ".join(summary_of(abm.run_batch(experiment, tmp_path / "out")).warnings)
    assert re.findall(r"share is (\d+)% of the river", told) == ["30"]
    assert "a later rule replaces" in told
    assert "for each person is assumed" in told


def test_what_a_later_rule_replaces_leads_even_where_it_is_not_advised(tmp_path):
    (later := tmp_path / "later.toml").write_text("[closed_season]\nmonths = 11\n")
    summary = compared(policies=["current", "total-quota", f"closed-season+{later}"])
    assert any("a later rule replaces" in each for each in summary.leading)


def test_an_assessments_doubts_come_before_the_notes_on_its_reading(cli, tmp_path):
    rows = [f"{2000 + n // 2},{50 + 37 * n % 23},{10 + 7 * n % 11}" for n in range(20)]
    (table := tmp_path / "halves.csv").write_text("\n".join(["year,catch (t),effort", *rows]))
    told = " ".join(cli("assess", "production", table).stderr.split())
    assert told.index("too little contrast") < told.index("were summed")
