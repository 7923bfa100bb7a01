"""Several lake agreements at once: their lakes, their quotas, and the members' own reckoning."""

from pathlib import Path

import numpy as np
import pytest

import abm
from abm.model.chart import territories
from abm.model.engine import Prepared
from abm.model.schedule import run_steps
from abm.rules.state import FOOD_ONLY, MANAGED, PROTECTED

OBEYED = {"compliance.full": True}


def agreed(settings=None):
    return abm.Scenario.load("floodplain", "lake-agreement", settings)


def lakes(scenario, use):
    return [scenario.network.names[g] for each in territories(scenario) for g in each.of_use(use)]


def standing(settings, seed=1, years=30):
    return abm.run(agreed(settings), years, seed).annual["agreements"].to_numpy()


def test_each_village_protects_its_deepest_lake_and_keeps_its_nearest_for_food():
    scenario = agreed()
    assert lakes(scenario, PROTECTED) == ["Poço Fundo", "Lago do Boto", "Lago Escondido"]
    assert lakes(scenario, FOOD_ONLY) == ["Lago Preto", "Lago das Garças", "Lago Raso"]
    listed = agreed({"agreements.protected": "lago preto"})
    assert (lakes(listed, PROTECTED), len(lakes(listed, MANAGED))) == (["Lago Preto"], 9)


def test_obeyed_lakes_are_used_as_their_class_says():
    scenario = agreed(OBEYED | {"agreements.count_error": 0, "fishers.moving_cost": 1000})
    result = abm.run(scenario, 5, trips=True)
    trips, network = result.trips, scenario.network
    for name in lakes(scenario, PROTECTED):
        assert result.grounds[name].annual["catch"].sum() == 0
    for name in lakes(scenario, FOOD_ONLY):
        assert result.grounds[name].annual["catch"].min() > 0 == (trips["ground"] == name).sum()
    world = Prepared(scenario).start(1, 1)
    homes = dict(zip(world.fishers.person, world.fishers.home.astype(int), strict=True))
    for name in lakes(scenario, MANAGED):
        visitors = trips["fisher"][trips["ground"] == name].map(homes)
        assert set(visitors) == {network.community[network.place(name)]}
        pirarucu = result.grounds[name].species["pirarucu"].annual
        landed = pirarucu["revenue"] / 9 / pirarucu["biomass"]
        assert 0.12 < landed.mean() <= landed.max() <= 0.15 + 1e-9


def test_a_count_has_error_so_quotas_vary_about_their_share():
    result = abm.run(
        agreed(OBEYED | {"agreements.count_error": 0.4, "agreements.patience": 99}), 30
    )
    pirarucu = result.grounds["Lago Grande"].species["pirarucu"].annual
    assert 0.25 < np.log(pirarucu["revenue"] / pirarucu["biomass"]).std() < 0.55


def test_watching_costs_more_for_lakes_that_lie_farther_off():
    near, far = (abm.run(agreed({"agreements.watch_km": km}), 1) for km in (1e9, 5))
    people = near.members.annual["people"][0]
    assert near.annual["community_cost"][0] == pytest.approx(0.03 * 5500 * people)
    assert 2 < far.annual["community_cost"][0] / near.annual["community_cost"][0] < 2.6


@pytest.mark.parametrize(
    ("changes", "pays"),
    [({}, True), ({"species.pirarucu.mixing": 10}, False), ({"agreements.dues": 0.6}, False)],
)
def test_members_keep_agreements_that_truly_pay_them(changes, pays):
    """The truth is their income if none ever lapses, against that with none."""

    def income(scenario):
        return np.mean(
            [abm.run(scenario, 30, seed).members.annual["income"].mean() for seed in range(3)]
        )

    forced = agreed(changes | {"agreements.patience": 99})
    assert (income(forced) > income(forced.with_policy("open-access"))) == pays
    held = np.mean([standing(changes, seed)[8:] for seed in range(3)])
    assert held > 0.8 if pays else held < 0.3


def test_one_that_pays_spreads_only_as_far_as_word_of_it_carries():
    founded = {"agreements.founders": "Nazaré"}
    spread = standing(founded)
    assert (spread[0], spread.max()) == pytest.approx((1 / 3, 1))
    assert standing(founded | {"agreements.news_km": 50}).max() == pytest.approx(1 / 3)
    assert standing(founded | {"agreements.spreads": False}).max() == pytest.approx(1 / 3)
    assert standing(founded | {"agreements.dues": 0.6}).max() == pytest.approx(1 / 3)


def test_a_lapsed_one_can_begin_again_unless_that_is_switched_off():
    def restarts(settings):
        marginal = {"species.pirarucu.mixing": 1, "agreements.spreads": False} | settings
        return sum((np.diff(standing(marginal, seed, 40)) > 0).sum() for seed in range(3))

    assert restarts({}) > 0 == restarts({"agreements.restarts": False})


def test_the_single_community_never_begins_again():
    scenario = abm.Scenario.load("araguari", "community-agreement", {"grounds.mixing": 10})
    for seed in range(6):
        held = abm.run(scenario, 60, seed).annual["agreements"]
        assert held.iloc[-1] == 0 == (held.diff() > 0).sum()


def test_members_break_a_rule_that_they_voted_for_less_often():
    def illegal(weight):
        scenario = agreed({"agreements.own_rule": weight, "agreements.patience": 99})
        trips = abm.run(scenario, 15, trips=True).trips
        return trips["illegal"][trips.groupby("fisher")["days"].transform("max") <= 14].sum()

    assert illegal(10) < 0.8 * illegal(1)


def test_a_fitted_fisherys_community_remembers_the_years_before_its_agreement():
    fitted = abm.Scenario.load(
        Path(__file__).parents[1] / "scenario/format_2.toml", "community-agreement"
    )
    world = Prepared(fitted).start(1, 1)
    run_steps(world, 1)
    assert world.agreements["former_inside"][0, 0].min() > 0


def test_agreements_with_no_lake_change_nothing_and_say_so():
    result = abm.run(abm.Scenario.load("araguari", "lake-agreement"), 3)
    assert result.scores == pytest.approx(abm.run("araguari", 3).scores, rel=1e-9)
    assert any("no community has a lake" in warning for warning in result.warnings)
