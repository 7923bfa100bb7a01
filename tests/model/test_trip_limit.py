"""The limit on kg a trip."""

import numpy as np
import pytest

import abm
from abm.dashboard.controls import controls
from abm.report.policy.describe import describe

OBEYED, FREE = {"compliance.full": True}, {"patrols.count": 0, "compliance.moral_cost": 0.001}


def run(kg, settings=None, fishery="araguari", **options):
    scenario = abm.Scenario.load(fishery, None, {"trip_limit.kg": kg} | (settings or {}))
    return abm.run(scenario, years=10, **options)


def trips(settings, fishery="araguari"):
    """The kg of each legal trip, and of each illegal one."""
    model, made = abm.FisheryModel(fishery, rng=1, settings=settings), []
    for _ in range(47):
        model.step()
        made += [(fisher.catch, fisher.illegal) for fisher in model.fishers if fisher.days]
    return [np.array([kg for kg, broke in made if broke == illegal]) for illegal in (False, True)]


def test_legal_trips_keep_within_it_and_illegal_ones_pass_it():
    assert trips({})[0].max() > 12
    legal, illegal = trips({"trip_limit.kg": 8} | FREE)
    assert 7.5 < legal.max() <= 8 < illegal.min()
    assert len(trips({"trip_limit.kg": 8} | OBEYED)[1]) == 0


def test_a_slack_limit_changes_no_catch_and_is_said_never_to_bind():
    slack = run(1e6)
    assert slack.annual["catch"].equals(abm.run("araguari", years=10).annual["catch"])
    assert any("never binds" in warning for warning in slack.warnings)


def test_a_limit_of_nothing_that_is_obeyed_is_a_ban():
    banned = abm.run(abm.Scenario.load("araguari", "ban", OBEYED), years=10)
    assert run(0, OBEYED).annual["biomass"].equals(banned.annual["biomass"])


@pytest.mark.parametrize(
    ("watch", "seized", "not_seized"),
    [
        ({"patrols.count": 6}, "seized_on_river", "seized_at_landing"),
        ({"landing_checks.share": 0.3}, "seized_at_landing", "seized_on_river"),
    ],
)
def test_patrols_and_landing_checks_each_find_it_and_deter(watch, seized, not_seized):
    unwatched, watched = run(5, FREE).scores, run(5, FREE | watch).scores
    assert (unwatched["seized"], watched[not_seized]) == (0, 0)
    assert watched[seized] > 0
    assert watched["illegal_share"] < 0.8 * unwatched["illegal_share"]


def test_it_holds_only_in_its_years():
    held = run(5, {"trip_limit.start_year": 3, "trip_limit.end_year": 4}).annual["held_back"]
    assert list(np.flatnonzero(held) + 1) == [3, 4]


def test_it_limits_the_species_that_it_names_and_spares_the_rest():
    free = abm.run("manaus", years=10)
    limited = run(5, OBEYED | {"trip_limit.species": "Tambaqui"}, "manaus")
    made = limited.monthly["trips"]
    assert (limited.species["tambaqui"].monthly["reported_catch"] <= 5 * made * (1 + 1e-12)).all()
    assert (free.species["tambaqui"].monthly["reported_catch"] > 5 * free.monthly["trips"]).any()
    assert limited.annual["reported_catch"].sum() > 2 * 5 * made.sum()
    assert describe(limited.scenario).startswith(
        "A trip for any species ends once it holds 5 kg of tambaqui"
    )


def test_a_users_fishers_meet_it_as_the_built_in_ones_do():
    class Stepping(abm.Fisher):
        def step(self):
            super().step()

    assert run(5, fisher_class=Stepping).annual.equals(run(5).annual)


def test_the_dashboard_gives_it_a_slider():
    scenario = abm.Scenario.load("araguari", settings={"trip_limit.kg": 8})
    keys = [control.key for control in controls(scenario, scenario)]
    assert {"trip_limit.kg", "patrols.count", "landing_checks.share"} <= set(keys)
