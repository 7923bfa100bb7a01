import pandas as pd
import pytest
from scipy import stats

import abm

QUICK = {"years": 10, "replicates": 6, "robustness_check": False}


def test_any_number_of_workers_gives_the_same_table():
    one, three = (abm.compare("araguari", workers=count, **QUICK).results for count in (1, 3))
    pd.testing.assert_frame_equal(one, three, check_exact=True)
    assert one["catch"].is_unique


def test_a_compared_run_equals_the_run_made_alone():
    row = abm.compare("araguari", ["open-access", "defeso"], **QUICK).results.iloc[-1]
    alone = abm.run(abm.Scenario.load("araguari", "defeso"), 10, int(row["seed"]))
    assert alone.scores == row[list(alone.scores)].to_dict()


def test_intervals_are_those_of_a_paired_t_test():
    comparison = abm.compare("araguari", ["open-access", "closed-season"], **QUICK)
    free, closed = (runs["profit"] for _, runs in comparison.results.groupby("policy", sort=False))
    expected = stats.ttest_rel(closed, free).confidence_interval()
    found = comparison.to_dict()["policies"]["closed-season"]["profit"]["difference"]
    assert (found["low"], found["high"]) == pytest.approx(tuple(expected))


def test_a_slack_limit_is_called_out_and_leaves_the_baseline_alone():
    policies, slack = ["open-access", "total-quota"], {"total_quota.share": 9}
    warnings = " ".join(abm.compare("araguari", policies, settings=slack, **QUICK).warnings)
    assert "total-quota: the limit never binds" in warnings
    assert "open-access and total-quota cannot be told apart" in warnings


def test_a_setting_that_no_policy_has_is_refused():
    with pytest.raises(abm.InputError, match="changes nothing"):
        abm.compare("araguari", ["open-access"], settings={"reserve.share": 0.5})


def test_the_ranking_is_tried_on_other_readings_of_the_fishery():
    policies = ["open-access", "closed-season", "total-quota"]
    checks = abm.compare("araguari", policies, replicates=6).to_dict()["robustness"]
    cases = checks["mean_biomass"]["cases"]
    assert len(cases) == 7
    # A quota set from an MSY twice too high protects little, and the closure overtakes it.
    assert ("closed-season", "total-quota") in cases["low MSY (×0.5)"]["reversals"]
    assert not checks["mean_biomass"]["survives"]
    obeyed = {"compliance.full": True}
    plain = abm.compare("gordon", ["open-access", "ban"], years=5, replicates=3, settings=obeyed)
    assert plain.to_dict()["robustness"]["mean_biomass"]["survives"]


def test_a_fishery_files_own_rules_are_compared_too():
    ruled = abm.Scenario.load("araguari", "licences")
    results = abm.compare(ruled, **QUICK).results.query("replicate == 0").set_index("policy")
    assert results["catch"]["own-rules"] == abm.run(ruled, 10).scores["catch"]
