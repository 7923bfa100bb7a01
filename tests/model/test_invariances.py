"""What must not move a result, under every instrument."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import abm
from abm.model.behaviour.attributes import world_of
from abm.scenario.dates import MONTHS
from abm.scenario.files import shipped
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.schema import value_of

POLICIES = [*shipped("policy"), "defeso+individual-quota+landing-checks"]
MEANS = ["mean_biomass", "catch", "profit"]
SLACK = {
    "closed_season": {"start_year": 99},
    "ban": {"start_year": 99},
    "subsidy": {"money": 0},
    "total_quota": {"share": 20},
    "individual_quota": {"share": 20, "tradable": True},
    "effort_cap": {"share": 20},
    "trip_limit": {"kg": 1e9},
    "licences": {"share": 20},
    "reserve": {"share": 0},
    "harvest_rule": {"kind": "trend", "first_share": 10, "gain": 0},
    "community": {"share": 1, "effort_share": 100, "dues": 0},
    "landing_checks": {"share": 0},
    "agreements": {"dues": 0.5},  # no community has a lake
}
seeded = settings(max_examples=5, deadline=None, derandomize=True, database=None)
seeds = st.integers(0, 10**6)
starts = st.sampled_from(["1 Jan", "1 Jul", "15 Nov"])


def load(policy=None, changes=None):
    return abm.Scenario.load("araguari", policy, changes)


def slack(instrument):
    return {f"{instrument}.{key}": value for key, value in SLACK[instrument].items()}


def replicates(scenario, count, scores=MEANS):
    runs = [abm.run(scenario, 30, seed).scores for seed in range(count)]
    return np.array([[run[score] for score in scores] for run in runs])


@pytest.mark.parametrize("instrument", INSTRUMENTS)
@seeded
@given(seed=seeds, start=starts)
def test_a_rule_that_never_binds_changes_nothing(instrument, seed, start):
    free = load(None, {"fishing_year_start": start})
    ruled = abm.run(free.with_settings(slack(instrument)), 15, seed).monthly
    # Patrols still go out: the state cannot know that its limit is slack.
    same = ruled.columns.drop(["patrol_cost", "inspections"])
    pd.testing.assert_frame_equal(
        abm.run(free, 15, seed).monthly[same], ruled[same], check_exact=True
    )


@pytest.mark.parametrize("policy", ["defeso", "individual-quota", "effort-cap", "reserve"])
@pytest.mark.parametrize("instrument", ["community", "landing_checks"])
def test_nor_does_it_change_another_rule(policy, instrument):
    alone, both = (abm.run(load(policy, added), 15).monthly for added in ({}, slack(instrument)))
    pd.testing.assert_frame_equal(alone, both, check_exact=True)


def offences(model, fisher, before):
    """The law, from what a bystander could see. `before` is the fisher's year so far."""
    scenario = model.parameters
    shut = scenario.grounds.count - round(4 * scenario.reserve.share if scenario.reserve else 0)
    days, quota_left, holders = before
    yield model.closed or not fisher.licensed or fisher.ground >= shut
    yield fisher.catch > quota_left
    if scenario.effort_cap:
        yield (
            days + fisher.days
            > scenario.effort_cap.share * model.result().truth.effort_msy / holders - 1e-9
        )
    if scenario.community:
        yield fisher.ground >= 2 > fisher.home
        world = world_of(model)
        yield (
            fisher.home >= 2
            and days + fisher.days > world.agreements["days"][0] / world.now.members - 1e-9
        )


@pytest.mark.parametrize(
    "policy",
    [name for name in POLICIES if name not in ("open-access", "landing-checks", "lake-agreement")],
)
def test_nobody_who_keeps_within_the_law_is_fined(policy):
    easy = {"patrols.fine": 0.03, "compliance.moral_cost": 0.002, "subsidy.amount": 0.01}
    model = abm.FisheryModel(load(policy, easy), rng=5)
    fined = 0
    for _ in range(2):
        fleet = list(model.fishers)
        days, holders = dict.fromkeys(fleet, 0.0), sum(fisher.licensed for fisher in fleet)
        for _ in range(47):  # the last step would show the next year's quotas
            left = {fisher: fisher.quota_left for fisher in fleet}
            model.step()
            for fisher in fleet:
                if fisher.illegal:
                    assert any(offences(model, fisher, (days[fisher], left[fisher], holders)))
                    fined += fisher.inspected
                else:
                    days[fisher] += fisher.days
                    assert not (fisher.days and model.closed)
                    assert fisher.catch <= max(left[fisher], 0) + 1e-9
        model.step()
    assert fined > 0


@pytest.mark.parametrize("policy", POLICIES)
def test_the_obedient_are_never_fined(policy):
    years = abm.run(load(policy, {"compliance.full": True}), 10).annual
    assert (years[["fines", "seized", "illegal_catch"]] == 0).all().all()


@pytest.mark.parametrize("policy", POLICIES)
@seeded
@given(seed=seeds, money=st.floats(1e-3, 1e3), weight=st.sampled_from([1e-3, 2.2046, 1e3]))
def test_a_change_of_currency_or_of_unit_changes_nothing(policy, seed, money, weight):
    stated = {"patrols.fine_money": 700.0, "patrols.fine_per_kg": 20.0, "claims.accepted": 0.5}
    stated |= {"economy.illegal_discount": 0.2, "economy.price_flexibility": 0.3}
    scenario = load(policy, stated | {"patrols.cost_money": 9e3})
    factors = {"economy.price": money / weight, "patrols.fine_per_kg": money / weight}
    factors |= {"stock.capacity": weight} | dict.fromkeys(
        ["economy.cost_per_day", "economy.income", "patrols.fine_money", "patrols.cost_money"],
        money,
    )
    other = scenario.with_settings({k: value_of(scenario, k) * f for k, f in factors.items()})
    before, after = (abm.run(one, 8, seed).scores for one in (scenario, other))
    for factor, scores in (
        (weight, ["mean_biomass", "catch", "seized"]),
        (money, ["profit", "income", "public_cost"]),
        (1, ["effort", "fishers", "illegal_share", "claimants", "agreement"]),
    ):
        for score in scores:
            assert after[score] / factor == pytest.approx(before[score], rel=1e-4), score


def moved(scenario, months):
    keys = ["river.low_date", "river.peak_date", "stock.spawning_start", "stock.spawning_end"]
    keys += ["fishing_year_start", "closed_season.start", "closed_season.end"]
    dates = {key: date.split() for key in keys if (date := value_of(scenario, key))}
    return scenario.with_settings(
        {k: f"{day} {MONTHS[(MONTHS.index(m) + months) % 12]}" for k, (day, m) in dates.items()}
    )


def assert_within_noise(first, second):
    error = np.sqrt((first.var(axis=0, ddof=1) + second.var(axis=0, ddof=1)) / len(first))
    assert np.all(abs(first.mean(axis=0) - second.mean(axis=0)) <= 3 * error)


@pytest.mark.parametrize("policy", POLICIES)
def test_it_does_not_matter_where_january_falls(policy):
    scenario = load(policy, {"stock.spawning_sensitivity": 1, "stock.flood_effect": 0.5})
    usual = replicates(scenario, 24)
    for months in (3, 6):
        assert_within_noise(usual, replicates(moved(scenario, months), 24))


def test_a_quotas_gain_follows_its_own_year_and_not_the_calendars():
    def gain(scenario):
        quota = scenario.with_policy("total-quota")
        return replicates(quota, 24, ["profit"]) - replicates(scenario, 24, ["profit"])

    usual, half_a_year_on = gain(load()), moved(load(), 6)
    assert_within_noise(usual, gain(half_a_year_on))
    left_behind = gain(half_a_year_on.with_settings({"fishing_year_start": "1 Jan"}))
    assert left_behind.mean() > 1.4 * usual.mean()


@pytest.mark.parametrize("policy", POLICIES)
def test_an_agent_can_stand_for_several_fishers(policy):
    # A ban and licences leave about half the fleet, so they start with twice the agents.
    tenth = 2 if policy in ("ban", "licences") else 4
    scores = ["mean_biomass", "catch", "effort", "revenue", "profit"]

    def means(per_agent):
        scenario = load(policy, {"fishers.per_agent": per_agent})
        return pd.concat([abm.run(scenario, 30, seed).annual for seed in range(60)])[scores].mean()

    one, several = means(1), means(tenth)
    np.testing.assert_allclose(several[:-1], one[:-1], rtol=0.05)
    # Profit is a small difference of large sums. It misses 5% of itself, which a warning says.
    assert abs(several["profit"] - one["profit"]) < 0.02 * one["revenue"]


def test_too_few_agents_are_warned_of():
    coarse, fine = (abm.run(load(None, {"fishers.per_agent": n}), 1).warnings for n in (4, 2))
    assert ("Lower fishers.per_agent to 2" in coarse[0], fine) == (True, [])


@pytest.mark.parametrize("fishery", ["araguari", "gordon", "central-amazon"])
@pytest.mark.parametrize("policy", ["open-access", "defeso", "individual-quota"])
@seeded
@given(flexibility=st.floats(0.05, 10) | st.sampled_from([0.6, 10]), seed=seeds)
def test_a_flexible_price_does_not_make_effort_flip(fishery, policy, flexibility, seed):
    scenario = abm.Scenario.load(fishery, policy, {"economy.price_flexibility": flexibility})
    days = abm.run(scenario, 6, seed)._weeks["effort"]
    changes = np.diff(days)
    # Independent noise gives −0.5 here, and a fleet that flips gives −1.
    assert np.corrcoef(changes[1:], changes[:-1])[0, 1] > -0.6
