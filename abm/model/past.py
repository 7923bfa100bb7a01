"""A fitted fishery's spin-up. The stock is put back to today's each New Year, while the fleet
learns the river and today's rules."""

import numpy as np

from abm.model.packing import pack
from abm.model.schedule import run_steps
from abm.model.world import create_world
from abm.rules.compiler import compiled
from abm.rules.parameters import Params
from abm.rules.state import STEPS
from abm.rules.world import World
from abm.scenario.fitted import History
from abm.scenario.scenario import INSTRUMENTS, Scenario

# These answer to the stock's changes, which a held stock does not have. They start in year 1.
NOT_HELD = ("harvest_rule", "community")


def past_params(scenario: Scenario, msy: float = np.inf, effort_msy: float = np.inf) -> Params:
    """The record for the years before year 1: today's rules, in force from the start."""
    rules = {name: getattr(scenario.current, name, None) for name in INSTRUMENTS}
    params = pack(scenario.model_copy(update=rules | dict.fromkeys(NOT_HELD)), msy, effort_msy)
    params.stock.held = 1.0
    for name in (*filter(rules.get, rules), "patrols"):
        if (section := getattr(params, name)).start_year == 1:
            section.start_year = -scenario.spin_up_years
    return params


def held_run(scenario: Scenario, past: Params, seed: int, years: int, more: int = 0) -> World:
    """The spin-up, and `years` after it, all on today's stock; with books for `more`."""
    world = create_world(scenario, past, seed, years + more)
    compiled(run_steps)(world, STEPS * (scenario.spin_up_years + years))
    return world


def today(scenario: Scenario, past: Params, params: Params, seed: int, years: int) -> World:
    """The state as year 1 opens, with books for `years` more."""
    assert scenario.history is not None
    world = held_run(scenario, past, seed, 0, years)
    _enter_logbook(world, scenario.history, scenario.spin_up_years)
    return world._replace(params=params)


def _enter_logbook(world: World, history: History, years: int) -> None:
    """A manager, or a harvest rule, has the logged years and not the held ones."""
    for name, logged in (("reported_catch", history.catch), ("reported_effort", history.effort)):
        values = np.concatenate([np.zeros(years), logged])[len(logged) :]
        world.years[name][1 : years + 1] = values
        world.weeks[name][: years * STEPS] = np.repeat(values / STEPS, STEPS)
    world.years["observed_effort"] = world.years["reported_effort"]
