"""The report's sentences must be true of its numbers."""

import abm
from abm.report.policy.findings import findings


def told(policies, **arguments):
    comparison = abm.compare("araguari", policies, robustness_check=False, **arguments)
    return comparison, " ".join(findings(comparison) + comparison.warnings)


def test_a_policy_that_wins_by_poaching_is_not_recommended():
    comparison, text = told(["open-access", "ban", "closed-season"], replicates=6)
    assert comparison.estimate("ban", "profit", "closed-season").sign > 0
    assert "Most of the catch is illegal under ban" in text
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
