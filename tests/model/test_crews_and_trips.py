"""Boats with crews, and the record of their trips."""

import numpy as np
import pandas as pd
import pytest

import abm
from abm.assessment.trips import trip_statistics
from abm.errors import InputError

CREW = 4


def fleets(policy, **settings):
    """The same people in the same agents: as crews, and each in a boat of their own."""
    base = abm.Scenario.load("araguari", policy=policy).with_settings(settings)
    crews = base.with_settings({"fishers.count": 20, "fishers.crew": CREW})
    alone = base.with_settings({"fishers.count": 20 * CREW, "fishers.per_agent": CREW})
    return [abm.run(each, 6, 3).annual for each in (crews, alone)]


@pytest.mark.parametrize("policy", ["open-access", "defeso", "effort-cap"])
def test_effort_incomes_and_the_subsidy_go_by_people(policy):
    obeyed = {"compliance.full": True, "claims.accepted": 0.5, "stock.initial_share": 0.6}
    crews, alone = fleets(policy, **obeyed)
    for column in ("effort", "catch", "profit", "subsidy", "claimants", "claimant_subsidy"):
        assert crews[column].to_numpy() == pytest.approx(alone[column], rel=0.01), column
    for column in ("fishers", "trips"):
        assert crews[column].to_numpy() * CREW == pytest.approx(alone[column], rel=0.01)


def test_fines_checks_and_licences_go_by_boats():
    policy = {"licences": {"count": 5}, "landing_checks": {"share": 1.0, "cost_money": 2.0}}
    policy["patrols"] = {"count": 0, "fine_money": 10.0, "fines_collected": 1.0}
    fishery = abm.Scenario.load("araguari").with_policy(policy)
    fishery = fishery.with_settings({"fishers.count": 10, "fishers.crew": CREW})
    result = abm.run(fishery, 1, trips=True)
    year, trips = result.annual.iloc[0], result.trips
    assert trips.loc[~trips["illegal"], "fisher"].nunique() == 5
    assert year["fines"] == pytest.approx(10 * trips["illegal"].sum()) != 0
    assert year["landing_check_cost"] == pytest.approx(2 * 10 * 48)


@pytest.mark.parametrize("fishery", ["araguari", "manaus"])
def test_the_trips_add_up_to_the_books_and_change_nothing(fishery):
    scenario = abm.Scenario.load(fishery, policy="closed-season").with_settings(
        {"fishers.crew": 2, "fishers.subsistence_share": 0, "fishing_year_start": "1 Jun"}
    )
    result, plain = abm.run(scenario, 4, trips=True), abm.run(scenario, 4)
    assert plain.trips is None
    pd.testing.assert_frame_equal(result.annual, plain.annual)
    trips, books = result.trips, result.monthly.set_index(["year", "month"])
    sums = trips[["days", "catch"]].assign(trips=1).mul(trips["weight"], axis=0)
    sums = sums.groupby([trips["year"], trips["month"]]).sum().reindex(books.index, fill_value=0)
    assert sums["days"].to_numpy() == pytest.approx(books["effort"])
    assert sums["trips"].to_numpy() == pytest.approx(books["trips"])
    assert sums["catch"].to_numpy() == pytest.approx(books["catch"] - books["discarded"])
    assert (12 * trips["year"] + trips["month"]).is_monotonic_increasing


def test_every_engine_records_the_same_trips():
    first, *others = (
        abm.run("araguari", 2, trips=True, **how).trips
        for how in ({}, {"engine": "agents"}, {"fleet_class": abm.Fleet})
    )
    for other in others:
        pd.testing.assert_frame_equal(first, other)


def test_too_many_trips_are_refused_before_the_run():
    crowded = abm.Scenario.load("araguari").with_settings({"fishers.count": 100_000})
    with pytest.raises(InputError, match="too many to record"):
        abm.run(crowded, 30, trips=True)


def test_the_statistics_of_a_table_worked_by_hand():
    trips = pd.DataFrame(
        {
            "year": 1,
            "fisher": [1, 2, 3, 4, 5, 1, 1, 2],
            "days": [2, 2, 2, 2, 2, 4, 4, 6],
            "catch": [10, 5, 10, 10, 10, 20, 30, 5],
            "species": ["a", "a", "a", "a", "a", "b", "b", np.nan],
        }
    )
    assert trip_statistics(trips) == {
        "trip_days": 3, "trip_catch": 12.5, "trips_a_boat": 1.6, "concentration": 0.6,
        "species_switches": 0.5,
    }  # fmt: skip
