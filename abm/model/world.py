"""Allocating a run's state."""

import copy
import numbers
from dataclasses import replace
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.kernel.records import copy_of, layout, new_record
from abm.model import chart
from abm.model.normal_year import gauge_levels
from abm.rules.fishers import inequality
from abm.rules.ledger import GroundYear, SpeciesWeek, SpeciesYear, StockYear, Week, Year
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Patrols, Trips
from abm.rules.world import World
from abm.scenario.declare import LAST_YEAR
from abm.scenario.scenario import Scenario

_BLOCKS = ("fishers", "trips", "grounds", "patrols")
_BOOKS = ("weeks", "years", "species_weeks", "species_years", "ground_years", "stock_years")


def check_whole(name: str, value: Any, low: int, high: int) -> None:
    if not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        setting = f"{name} = {value}"
        raise InputError(
            "{setting} is out of range. Give a whole number, {low} to {high:,}.",
            setting=setting,
            low=low,
            high=high,
        )


def check_run(years: int, seed: int) -> None:
    check_whole("years", years, 1, LAST_YEAR)
    check_whole("seed", seed, 0, 2**63 - 1)


def create_world(scenario: Scenario, params: Params, seed: int, years: int) -> World:
    """The state before the spin-up, with books for `years` more."""
    people, count = scenario.fishers.most_agents, scenario.grounds.count
    species = len(scenario.species) if scenario.species else 1
    mixed = chart.is_mixed(scenario)
    grounds, now = Grounds(count, species, mixed), new_record(Now)
    chart.lay_out(grounds, scenario)
    chart.zone(grounds, scenario)
    now.seed, now.step = np.uint64(seed), -STEPS * scenario.spin_up_years
    for s in range(species):
        stock, fish = params.species[s], now.species[s]
        grounds.biomass[s] = stock.initial_share * stock.capacity * grounds.share
        fish.spawning_success = fish.landed_share = 1.0
    years += scenario.spin_up_years
    return World(
        fishers=Fishers(people, species, mixed),
        trips=Trips(people, species, mixed),
        grounds=grounds,
        patrols=Patrols(scenario.patrols.count),
        now=now,
        params=params,
        gauge=gauge_levels(scenario.river),
        **chart.ways_of(scenario)._asdict(),
        agreements=chart.agreements_of(scenario),
        scratch=np.zeros(2 * inequality.CLASSES),
        weeks=np.zeros(years * STEPS, layout(Week)),
        years=np.zeros(years + 1, layout(Year)),
        species_weeks=np.zeros((years * STEPS, species), layout(SpeciesWeek)),
        species_years=np.zeros((species, years + 1), layout(SpeciesYear)),
        ground_years=np.zeros((years, count), layout(GroundYear)),
        stock_years=np.zeros((years * species, count), layout(StockYear)),
    )


def under(world: World, scenario: Scenario, params: Params) -> World:
    """The state, from now on under that scenario's policy."""
    chart.zone(world.grounds, scenario)
    if scenario.history and (rule := scenario.harvest_rule) and rule.grounds:
        # The logbook is of the whole fishery, so the manager is given these grounds' part of it.
        for name in ("reported_catch", "reported_effort", "observed_effort"):
            world.species_years[name] *= scenario.network.share[
                rule.covered_grounds(scenario.network)
            ].sum()
    world.now.barred, world.now.zoned = 0.0, max(world.now.zoned, params.patchy)
    return replace(world, params=params, patrols=Patrols(scenario.patrols.count))


def copied(world: World) -> World:
    """The same state, to go its own way."""
    copies = {name: copy.copy(getattr(world, name)) for name in _BLOCKS}
    for name in ("agreements", "scratch", *_BOOKS):  # as floats, records are copied far faster
        rows = getattr(world, name)
        copies[name] = rows.view(np.float64).copy().view(rows.dtype)
    return replace(world, now=copy_of(world.now), **copies)


def extend_books(world: World) -> World:
    """Make room for the coming year, by doubling, in a run of unknown length."""
    if world.now.step + STEPS * world.params.spin_up_years < len(world.weeks):
        return world
    longer = {}
    for name in _BOOKS:
        books, axis = getattr(world, name), int(name == "species_years")
        longer[name] = np.concatenate([books, np.zeros_like(books)], axis).view(books.dtype)
    return replace(world, **longer)
