"""What must emerge from the fishers' own rules."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import abm


def means(policy, changes=None, years=30):
    scenario = abm.Scenario.load("araguari", policy, changes)
    runs = [abm.run(scenario, years, seed).scores for seed in range(24)]
    return {score: np.mean([run[score] for run in runs]) for score in runs[0]}


@settings(max_examples=40, deadline=None, derandomize=True, database=None)
@given(share=st.floats(0.25, 0.70), price=st.floats(0.01, 1e4), seed=st.integers(0, 1000))
def test_open_access_settles_at_gordons_point(share, price, seed):
    stock = abm.Scenario.load("gordon").stock
    cost = share * price * stock.catchability * stock.capacity
    changes = {"economy.price": price, "economy.cost_per_day": cost}
    late = abm.run(abm.Scenario.load("gordon", None, changes), 40, seed).annual.tail(20).mean()
    assert late["biomass"] == pytest.approx(share * stock.capacity, rel=0.05)
    effort = stock.growth_rate / stock.catchability * (1 - share)
    assert late["effort"] == pytest.approx(effort, rel=0.08)
    assert abs(late["profit"]) < 0.03 * late["revenue"]


def test_open_access_overfishes_araguari():
    scores = means("open-access")
    assert scores["biomass_ratio"] < 0.95
    assert scores["pnof"] < 0.5


def test_an_unpatrolled_closure_is_widely_broken_and_nothing_is_seized():
    scenario = abm.Scenario.load("araguari", "closed-season", {"patrols.count": 0})
    broken = abm.run(scenario).monthly.query("month in (12, 1, 2)")
    usual = abm.run(scenario.with_policy("open-access")).monthly.query("month in (12, 1, 2)")
    assert broken["illegal_catch"].sum() > 0.5 * usual["catch"].sum()
    assert broken["seized"].sum() == 0


def test_seizures_rise_then_fall_as_patrols_are_added():
    runs = [means("closed-season", {"patrols.count": count}) for count in (0, 1, 4, 16)]
    seized = [run["seized"] for run in runs]
    assert seized[0] == 0 < seized[3] < seized[2] < seized[1]
    assert np.all(np.diff([run["illegal_share"] for run in runs]) < 0)


def test_a_total_quota_starts_a_race_and_individual_quotas_lengthen_the_season():
    def open_months(policy):
        scenario = abm.Scenario.load("araguari", policy, {"compliance.full": True})
        return (abm.run(scenario).monthly.query("year > 20")["reported_catch"] > 0).sum() / 10

    assert open_months("individual-quota") > 1.5 * open_months("total-quota")


@pytest.mark.parametrize("policy", ["total-quota", "individual-quota", "effort-cap", "licences"])
def test_limits_that_bind_restore_stock_and_rent(policy):
    free, limited = means("open-access"), means(policy)
    assert limited["final_biomass_ratio"] > 1 > free["final_biomass_ratio"]
    assert limited["profit"] > 1.25 * free["profit"]


def test_a_subsidy_draws_fishers_in_and_lowers_the_stock():
    plain, paid = means("closed-season"), means("defeso")
    assert paid["fishers"] > 1.2 * plain["fishers"]
    assert paid["mean_biomass"] < plain["mean_biomass"]


def test_effort_falls_with_distance_from_home():
    changes = {"grounds.town_share": 1, "fishers.moving_cost": 1000}
    model = abm.FisheryModel("araguari", rng=1, settings=changes)
    days = np.zeros(4)
    for _ in range(5 * 48):
        model.step()
        for fisher in model.fishers:
            days[abs(fisher.ground - fisher.home)] += fisher.days
    assert np.all(np.diff(days) < 0)


def test_fishers_move_home_to_where_they_fish():
    model = abm.FisheryModel("araguari", rng=1, settings={"grounds.town_share": 1})
    assert any(fisher.home > 0 for fisher in model.fishers)


@pytest.mark.parametrize(
    "policy",
    [
        "closed-season",
        "total-quota",
        "individual-quota",
        "effort-cap",
        "licences",
        "reserve",
        "ban",
    ],
)
def test_every_rule_can_be_broken_and_patrols_enforce_it(policy):
    none, some, many = (means(policy, {"patrols.count": n}, 10) for n in (0, 2, 12))
    assert 0 < some["illegal_share"] < 1
    assert some["seized"] > 0
    assert many["illegal_share"] * many["catch"] < 0.6 * none["illegal_share"] * none["catch"]


@pytest.mark.parametrize(
    ("key", "less", "more"),
    [
        ("compliance.peer_influence", 0, 1),
        ("compliance.need_effect", 0, 1),
        ("compliance.moral_cost", 0.05, 0.005),
        ("patrols.fine", 1, 0.1),
    ],
)
def test_each_motive_moves_cheating_its_own_way(key, less, more):
    low, high = (
        means("closed-season", {key: value}, 15)["illegal_share"] for value in (less, more)
    )
    assert high > low


def test_hot_spot_patrols_guard_a_reserve_better():
    random, aimed = (means("reserve", {"patrols.strategy": s}) for s in ("random", "hot-spot"))
    assert aimed["illegal_share"] < 0.8 * random["illegal_share"]


def test_the_spawning_term_raises_the_worth_of_a_closure():
    def gain(sensitivity):
        changes = {"stock.spawning_sensitivity": sensitivity, "compliance.full": True}
        return means("closed-season", changes)["catch"] / means("open-access", changes)["catch"]

    assert gain(2) > 1.1 * gain(0)


def test_cutting_the_river_into_grounds_changes_nothing_on_average():
    whole, *cut = (
        abm.run(
            abm.Scenario.load("gordon", None, {"grounds.count": count, "grounds.town_share": 0})
        )
        for count in (1, 4, 100)
    )
    for result in cut:
        for score in ("biomass", "catch", "effort"):
            assert result.scores[score] == pytest.approx(whole.scores[score], rel=0.05)
