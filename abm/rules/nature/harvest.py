"""The simultaneous harvest: nobody is first, and the stock never goes below zero."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules.columns import look_up, look_up_trips, row, target_of
from abm.rules.ledger import SpeciesWeek
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Grounds, Now, Rows, Trips


@rule
def catchability(grounds: Grounds, s: int, now: Now, params: Params) -> float:
    """q·m(t)·K/Kⱼ: the share of one ground's stock that a day at usual skill takes."""
    return params.species[s].catchability * now.species[s].catchability * len(grounds.effort)


@rule
def _fish_down(grounds: Grounds, s: int, now: Now, params: Params, books: SpeciesWeek) -> None:
    """Each ground loses B·(1 − e^(−F)), shared by skill × days × exposure."""
    q, exposure = catchability(grounds, s, now, params), params.species[s].exposure
    biomass = grounds.biomass[s]
    for g in range(len(biomass)):
        effort = 0.0
        for t in range(grounds.species):
            effort += exposure[t] * grounds.target_effort[t, g]
        effort = effort * params.fishers.per_agent + grounds.subsistence_effort[g]
        taken = -biomass[g] * math.expm1(-q * effort)
        books.biomass += biomass[g]
        biomass[g] -= taken
        rate = grounds.species_rate[s, g] = taken / effort if effort > 0.0 else q * biomass[g]
        books.catch += taken
        books.effective_effort += effort
        books.subsistence_catch += rate * grounds.subsistence_effort[g]


@rule
def species_rate(grounds: Grounds, t: int, s: int, g: int, params: Params) -> float:
    """Kg of species s a day, at usual skill, for target t on ground g."""
    return params.species[s].exposure[t] * grounds.species_rate[s, g]


@phase
def take(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params,
    books: Rows[SpeciesWeek],
) -> None:  # fmt: skip
    """Add up the effort, fish each species down, and give each trip its catch rate."""
    count = len(grounds.effort)
    for t in range(grounds.species):
        for g in range(count):
            grounds.target_effort[t, g] = 0.0
    for i in range(now.fleet):
        effort = fishers.skill[i] * trips.days[i]
        grounds.target_effort[target_of(fishers, i), row(trips.ground[i])] += effort
    for s in range(grounds.species):
        _fish_down(grounds, s, now, params, books[s])

    for g in range(count):
        effort = 0.0
        for t in range(grounds.species):
            effort += grounds.target_effort[t, g]
            rate = 0.0
            for s in range(grounds.species):
                rate += species_rate(grounds, t, s, g, params)
            grounds.catch_rate[t, g] = rate
        grounds.effort[g] = effort * params.fishers.per_agent + grounds.subsistence_effort[g]
    look_up_trips(grounds.catch_rate, fishers, trips.ground, trips.catch_rate, now.fleet)
    look_up(grounds.effort, trips.ground, trips.ground_effort, now.fleet)


@rule
def trip_haul(fishers: Fishers, trips: Trips, i: int) -> float:
    """Kg of all species, before any is thrown back."""
    return trips.catch_rate[i] * fishers.skill[i] * trips.days[i]
