"""A fitted fishery's spin-up. The stock is put back to today's each New Year, while the fleet
learns the river and today's rules."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from abm.model import chart
from abm.model.packing import pack
from abm.model.schedule import run_steps
from abm.model.world import create_world
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column, Patrols
from abm.rules.world import World
from abm.scenario.fitted import History
from abm.scenario.instrument import Basis
from abm.scenario.instruments import AGREEMENTS, INSTRUMENTS, NOT_HELD, in_force
from abm.scenario.scenario import Scenario


def _as_today(scenario: Scenario, kept: Sequence[str] = ()) -> Scenario:
    """Under today's rules, and those instruments of its own policy."""
    rules = {name: getattr(scenario.current, name, None) for name in INSTRUMENTS}
    own = {name: getattr(scenario, name) for name in kept}
    return scenario.model_copy(update=rules | dict.fromkeys(NOT_HELD) | own)


def past_params(scenario: Scenario, basis: Basis | None = None) -> Params:
    """The record for the years before year 1: today's rules, in force from the start."""
    params = pack(logged := _as_today(scenario), basis)
    params.held = params.terms.start_year = 1.0
    for name in (*in_force(logged), "patrols"):
        if (section := getattr(params, name)).start_year == 1:
            section.start_year = -scenario.spin_up_years
    return params


def held_run(scenario: Scenario, past: Params, seed: int, years: int, more: int = 0) -> World:
    """The spin-up, and `years` after it, all on today's stock; with books for `more`."""
    world = create_world(scenario, past, seed, years + more)
    # A community that is to have an agreement keeps these years' catch rates in mind.
    chart.zone(world.grounds, _as_today(scenario, AGREEMENTS))
    if scenario.past_patrols is not None:
        world = replace(world, patrols=Patrols(scenario.past_patrols))
    run_steps(world, STEPS * (scenario.spin_up_years + years))
    return world


def today(scenario: Scenario, past: Params, seed: int, years: int) -> World:
    """The state as year 1 opens, with books for `years` more."""
    assert scenario.history is not None
    world = held_run(scenario, past, seed, 0, years)
    _enter_logbook(world, scenario.history, scenario.spin_up_years)
    return world


def _enter_logbook(world: World, history: History, years: int) -> None:
    """A manager, or a harvest rule, has the logged years and not the held ones."""

    def spun(logged: Sequence[float]) -> Column:
        return np.concatenate([np.zeros(years), logged])[len(logged) :]

    past, effort = slice(years * STEPS), spun(history.effort)
    days = world.weeks["reported_effort"][past].sum()
    world.weeks["reported_catch"][past] = np.repeat(spun(history.catch) / STEPS, STEPS)
    world.weeks["reported_effort"][past] = np.repeat(effort / STEPS, STEPS)
    for s, logged in enumerate(history.species.values() if history.species else [history]):
        weeks, books = world.species_weeks[past, s], world.species_years[s, 1 : years + 1]
        # The manager weighs days by their target; the logged ones, as the held years' were.
        weight = weeks["reported_effort"].sum() / days if days and history.species else 1.0
        books["reported_effort"] = books["observed_effort"] = weight * effort
        books["reported_catch"] = spun(logged.catch)
        weeks["reported_catch"] = np.repeat(spun(logged.catch) / STEPS, STEPS)
