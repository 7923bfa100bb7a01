"""Allocating a run's state."""

import numbers
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.model.packing import gauge_levels
from abm.rules import inequality
from abm.rules.parameters import Params
from abm.rules.records import layout, new_record
from abm.rules.state import STEPS, Fishers, Grounds, Now, Patrols, Trips, Week, Year
from abm.rules.world import World
from abm.scenario.declare import LAST_YEAR
from abm.scenario.scenario import Scenario


def check_whole(name: str, value: Any, low: int, high: int) -> None:
    if not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise InputError(
            f"{name} = {value} is out of range. Give a whole number, {low} to {high:,}."
        )


def check_run(years: int, seed: int) -> None:
    check_whole("years", years, 1, LAST_YEAR)
    check_whole("seed", seed, 0, 2**63 - 1)


def _columns(kind: Any, rows: int) -> Any:
    # Columns start on cache lines, an odd number of lines apart, so they do not evict each other.
    width, count = 8 * ((rows + 7) // 8 | 1), len(kind._fields)
    block = np.zeros(width * count + 8)
    start = -block.ctypes.data % 64 // 8
    return kind._make(block[start : start + width * count].reshape(count, width)[:, :rows])


def create_world(scenario: Scenario, params: Params, seed: int, years: int) -> World:
    """The state before the spin-up, with books for `years` more."""
    people, stock = scenario.fishers.most_agents, scenario.stock
    grounds = _columns(Grounds, scenario.grounds.count)
    grounds.biomass[:] = params.stock.initial_share * stock.capacity / scenario.grounds.count
    now = new_record(Now)
    now.seed, now.step = np.uint64(seed), -STEPS * scenario.spin_up_years
    now.spawning_success = 1.0
    years += scenario.spin_up_years
    return World(
        fishers=_columns(Fishers, people),
        trips=_columns(Trips, people),
        grounds=grounds,
        patrols=Patrols(np.zeros(scenario.patrols.count)),
        now=now,
        params=params,
        gauge=gauge_levels(scenario.river),
        scratch=np.zeros(2 * inequality.CLASSES),
        weeks=np.zeros(years * STEPS, layout(Week)),
        years=np.zeros(years + 1, layout(Year)),
    )


def extend_books(world: World) -> World:
    """Make room for the coming year, by doubling, in a run of unknown length."""
    if world.now.step + STEPS * world.params.spin_up_years < len(world.weeks):
        return world
    return world._replace(
        weeks=np.concatenate([world.weeks, np.zeros_like(world.weeks)]),
        years=np.concatenate([world.years, np.zeros_like(world.years)]),
    )
