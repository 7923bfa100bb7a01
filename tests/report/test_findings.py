"""The report's sentences must be true of its numbers."""

import re

import pytest

import abm
from abm.batch.deciding.comparison import paired_runs
from abm.model.output.scores import SCORES
from abm.report.experiment.labels import MONEY, SHARES
from abm.report.policy.figures import draw_years
from abm.report.policy.findings import findings
from abm.report.policy.summary import summarise


def told(policies, **arguments):
    comparison = abm.compare("araguari", policies, robustness_check=False, **arguments)
    return comparison, " ".join(findings(paired_runs(comparison)) + comparison.warnings)


def test_a_policy_that_wins_by_poaching_is_not_recommended():
    comparison, text = told(["open-access", "ban", "closed-season"], replicates=6)
    assert comparison.estimate("ban", "profit", "closed-season").sign > 0
    assert "Over 30% of the catch is illegal under ban" in text
    assert "profit is highest under closed-season" in text
    assert "worse off under ban" in text


def test_a_clear_gain_is_named_though_a_noisier_policy_has_the_higher_mean():
    policies = ["open-access", "closed-season", "total-quota"]
    comparison, text = told(policies, replicates=3, settings={"stock.growth_rate": 0.3})
    assert comparison.estimate("closed-season", "mean_biomass", "open-access").sign > 0
    assert "No policy gives clearly more stock" not in text


def test_a_collapse_is_called_one():
    cheap = {"economy.cost_per_day": 0.1, "stock.catchability": 5e-4}
    assert "stock is collapsed" in told(["open-access"], replicates=2, settings=cheap)[1]


def test_an_instruments_years_are_allowed_for():
    late = {"community.start_year": 8, "closed_season.start_year": 50}
    text = told(["community-agreement", "closed-season"], years=10, replicates=2, settings=late)[1]
    assert "lapse" not in text
    assert "closed_season starts in year 50, after the run has ended" in text
    assert "never binds" not in text


@pytest.mark.parametrize("policies", [["ban", "closed-season"], ["closed-season", "ban"]])
def test_a_broken_rule_leads_nowhere_even_as_the_baseline(policies):
    comparison = abm.compare("araguari", policies, replicates=4, years=15)
    for score in ("profit", "final_biomass_ratio"):
        assert comparison.estimate("ban", score, "closed-season").sign > 0
    summary = summarise(paired_runs(comparison))
    text = " ".join(summary.findings)
    assert "The leader on profit, closed season," in text
    assert not re.search("highest under ban|than ban|above ban", text)
    leaders = next(grid for grid in summary.grids if grid.title.startswith("The leading"))
    assert not any("ban" in cell for row in leaders.rows for cell in row)
    assert set(comparison.to_dict()["leaders"].values()) == {"closed-season"}
    with abm.figure() as canvas:
        draw_years(canvas, paired_runs(comparison))
        assert "highest under closed-season" in canvas.get_suptitle()


def test_where_every_rule_is_broken_none_leads():
    tight = {"individual_quota.share": 0.2}
    comparison = abm.compare("araguari", ["ban", "individual-quota"], replicates=3, settings=tight)
    text = " ".join(findings(paired_runs(comparison)))
    assert "none is named the best" in text
    assert not re.search("highest|leader", text)
    assert set(comparison.to_dict()["leaders"].values()) == {None}


TIGHT = """
fishery = "araguari"
policies = ["individual-quota"]
years = 15
replicates = 2
[grid]
"individual_quota.share" = [0.05, 0.7, 1.2]
[optimize]
objectives = ["profit"]
population = 8
generations = 2
"""


def test_nor_does_one_lead_a_batch_or_a_search(cli, tmp_path):
    (tmp_path / "e.toml").write_text(TIGHT)
    said = " ".join(cli("batch", tmp_path / "e.toml", "--out", tmp_path / "b").stdout.split())
    means = (
        abm.load_batch(tmp_path / "b").results.groupby("individual_quota.share")["profit"].mean()
    )
    assert means.idxmax() == 0.05
    assert "highest at individual_quota.share = 0.7" in said
    assert "leaves out 1 of 3 points" in said
    found = cli("optimize", tmp_path / "e.toml", "--json").json()
    assert found["chosen"]
    assert all(point["scores"]["illegal_share"] <= 0.5 for point in found["front"])


def test_claimants_and_the_place_of_seizures_are_told():
    changes = {"claims.accepted": 1, "subsidy.amount": 0.02}
    text = told(["open-access", "defeso+landing-checks"], replicates=2, settings=changes)[1]
    assert "people with no boat also draw the subsidy" in text
    assert "at the landings" in text


def test_a_subsidy_is_no_cost_of_enforcement():
    generous = {"subsidy.amount": 0.5, "fishers.pool": 1, "patrols.cost_money": 1}
    comparison, text = told(["open-access", "defeso"], replicates=6, settings=generous)
    gain, paid = (
        comparison.estimate("defeso", s, "open-access") for s in ("net_rent", "public_cost")
    )
    assert 0 < gain.low < gain.high < paid.low
    assert "exceeds the cost of enforcement under defeso" in text


def test_every_score_in_money_or_in_shares_is_written_as_one():
    units = {score.unit for score in SCORES.values()}
    assert {unit for unit in units if "money" in unit} == set(MONEY)
    assert {unit for unit in units if "share" in unit} == SHARES


def test_warnings_are_worded_when_read_and_cases_keep_their_english_keys():
    with abm.language("pt"):
        comparison = abm.compare("gordon", ["open-access", "ban"], years=2, replicates=1)
        assert "low r (×0.5)" in comparison.to_dict()["robustness"]["profit"]["cases"]
        assert "One replicate" not in comparison.warnings[-1]
    assert "One replicate" in comparison.warnings[-1]
