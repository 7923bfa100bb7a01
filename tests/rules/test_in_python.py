"""The rules as plain Python, against the machine code that is made of them."""

import importlib
import inspect
import pkgutil
import sys

import numpy as np
import pytest
from numpy.lib.recfunctions import structured_to_unstructured

import abm
from abm import rules
from abm.kernel.compiler import compiled
from abm.model.engine import Prepared
from abm.model.past import past_params
from abm.model.schedule import PLACE, run_stages, run_steps, run_steps_in_python
from abm.model.world import create_world
from abm.rules import draws
from abm.rules.fishers import effort
from abm.rules.nature import equilibrium
from abm.rules.nature.equilibrium import sustained_yield
from abm.rules.state import STEPS

ASKED = PLACE["choose_days"]  # alone, as a user's rule asks for it
SMALL = {"grounds.count": 3, "economy.price_flexibility": 0.3, "patrols.detection": 0.3}
CASES = {
    "species": (
        "manaus",
        "defeso-amazonas+tradable-quota+reserve+landing-checks",
        {
            "trip_limit.kg": 40,
            "trip_limit.species": "tambaqui",
            "claims.accepted": 0.5,
            "patrols.strategy": "hot-spot",
            "total_quota.share": 0.3,
        },
    ),
    "plain": (
        "araguari",
        "effort-cap+licences+harvest-rule+community-agreement",
        {"community.share": 1.0, "community.patience": 1, "fishing_year_start": "1 Feb"},
    ),
    "lakes": (
        "floodplain",
        "lake-agreement+closed-season+total-quota+licences+harvest-rule",
        {
            **{
                f"{n}.grounds": "Cidade"
                for n in ("closed_season", "total_quota", "licences", "harvest_rule")
            },
            "agreements.founders": "Nazaré,São José",
            "agreements.patience": 1,
            "effort_cap.grounds": "Cidade",
            "agreements.quota_share": 0.01,
            "drought.low_drop": 5,
            "grounds.count": 17,
        },
    ),
    "trend": (
        "araguari",
        "harvest-rule+community-agreement+closed-season",
        {"harvest_rule.kind": "trend", "landing_checks.share": 0.5, "patrols.fine": 0},
    ),
}


def prepared(fishery, policy, settings):
    scenario = abm.Scenario.load(fishery, policy, SMALL | settings)
    return Prepared(scenario.with_settings({"fishers.per_agent": scenario.fishers.count / 6}))


def numbers(world):
    blocks = (world.fishers, world.trips, world.grounds, world.patrols)
    books = (world.weeks, world.years, world.species_weeks, world.species_years)
    books += (world.ground_years, world.stock_years, world.agreements)
    return [*(np.asarray(each.every) for each in blocks), *map(structured_to_unstructured, books)]


def worlds():
    """Each twice. The last starts before its spin-up, on a stock that is held."""
    for case in CASES.values():
        yield [prepared(*case).start(3, 2) for _ in range(2)]
    scenario = prepared("araguari", "open-access", {"spin_up_years": 2}).scenario
    yield [create_world(scenario, past_params(scenario), 3, 1) for _ in range(2)]


def every_rule():
    names = (each.name for each in pkgutil.walk_packages(rules.__path__, "abm.rules."))
    return {
        function.__code__
        for module in map(importlib.import_module, names)
        for function in vars(module).values()
        if inspect.isfunction(function) and function.__module__.startswith("abm.rules.")
        if module is not equilibrium  # no part of a step; it has the next test
    }


def test_small_fisheries_run_in_python_get_the_compiled_numbers_through_every_rule():
    called = set()
    for in_python, machine in worlds():
        sys.setprofile(lambda frame, *_: called.add(frame.f_code))
        try:
            run_steps_in_python(in_python, STEPS + 8)
            run_stages(in_python, ASKED, ASKED, -1, 0)
        finally:
            sys.setprofile(None)
        run_steps(machine, STEPS + 8)
        compiled(run_stages)(machine, ASKED, ASKED, -1, 0)
        for ours, theirs in zip(numbers(in_python), numbers(machine), strict=True):
            np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=1e-9)
        assert machine.weeks["catch"].sum() > 0
    assert len(every_rule()) > 150
    assert {code.co_name for code in every_rule() - called} == set()


def test_the_sustained_yield_is_the_same_in_python():
    params, mortality = prepared(*CASES["plain"]).params, np.full(STEPS, 0.2 / STEPS)
    machine = compiled(sustained_yield)(mortality, 0, params)
    assert sustained_yield(mortality, 0, params) == pytest.approx(machine, rel=1e-12)


@pytest.mark.filterwarnings("error")
def test_a_draw_is_the_same_in_python_before_year_one_too():
    now = prepared(*CASES["plain"]).start(2**63 - 1, 1).now
    for step in (-960, 0, 47):
        given = now, step, draws.GROUND, 5.0
        assert draws.uniform_at(*given) == compiled(draws.uniform_at)(*given)


@pytest.mark.parametrize("row", [-1, 10_000])
def test_an_index_out_of_range_is_refused(row):
    world = prepared(*CASES["plain"]).start(1, 1)
    run_steps_in_python(world, 1)
    with pytest.raises(IndexError):
        effort.choose_days(world.fishers, world.trips, world.grounds, row, world.now, world.params)
