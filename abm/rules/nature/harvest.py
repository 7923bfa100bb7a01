"""The simultaneous harvest: nobody is first, and the stock never goes below zero."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules.columns import look_up, look_up_trips, sum_by_trips
from abm.rules.ledger import SpeciesWeek, StockYear
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Rows, Trips


@rule
def catchability(grounds: Grounds, s: int, g: int, now: Now, params: Params) -> float:
    """q·m(t)·K/Kⱼ: the share of one ground's stock that a day at usual skill takes."""
    return params.species[s].catchability * now.species[s].catchability * grounds.ease[g]


@rule
def _fish_down(
    grounds: Grounds, s: int, now: Now, params: Params, books: SpeciesWeek, places: Rows[StockYear]
) -> None:
    """Each ground loses B·(1 − e^(−F)), shared by skill × days × exposure."""
    exposure, biomass = params.species[s].exposure, grounds.biomass[s]
    for g in range(len(biomass)):
        q, effort = catchability(grounds, s, g, now, params), 0.0
        for t in range(grounds.species):
            effort += exposure[t] * grounds.target_effort[t, g]
        effort = effort * params.fishers.per_agent + grounds.subsistence_effort[g]
        taken = -biomass[g] * math.expm1(-q * effort) if effort else 0.0
        if now.week == 0:
            places[g].biomass = biomass[g]
        places[g].mean_biomass += biomass[g] * (0.5 / STEPS)
        places[g].catch += taken
        books.biomass += biomass[g]
        biomass[g] -= taken
        rate = grounds.species_rate[s, g] = taken / effort if effort > 0.0 else q * biomass[g]
        books.catch += taken
        books.effective_effort += effort * (grounds.ease[g] * grounds.share[g])
        books.subsistence_catch += rate * grounds.subsistence_effort[g]


@rule
def species_rate(grounds: Grounds, t: int, s: int, g: int, params: Params) -> float:
    """Kg of species s a day, at usual skill, for target t on ground g."""
    return params.species[s].exposure[t] * grounds.species_rate[s, g]


@phase
def take(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params,
    books: Rows[SpeciesWeek], places: Rows[Rows[StockYear]],
) -> None:  # fmt: skip
    """Add up the effort, fish each species down, and give each trip its catch rate."""
    count = len(grounds.effort)
    for i in range(now.fleet):
        trips.working[i] = fishers.skill[i] * trips.days[i]
    sum_by_trips(trips.working, fishers, trips.ground, grounds.target_effort, now.fleet)
    for s in range(grounds.species):
        _fish_down(grounds, s, now, params, books[s], places[s])

    now.unfished = 0.0
    for g in range(count):
        effort = 0.0
        for t in range(grounds.species):
            effort += grounds.target_effort[t, g]
            rate = 0.0
            for s in range(grounds.species):
                rate += species_rate(grounds, t, s, g, params)
            grounds.catch_rate[t, g] = rate
            grounds.usual_rate[t, g] = rate / (1.0 + grounds.extra_catchability[g])
        grounds.effort[g] = effort * params.fishers.per_agent + grounds.subsistence_effort[g]
        now.unfished = max(now.unfished, 1.0 * (grounds.effort[g] == 0.0))
    look_up_trips(grounds.catch_rate, fishers, trips.ground, trips.catch_rate, now.fleet)
    if now.unfished and not fishers.mixed:
        look_up(grounds.effort, trips.ground, trips.ground_effort, now.fleet)


@rule
def trip_haul(fishers: Fishers, trips: Trips, i: int) -> float:
    """Kg of all species, before any is thrown back."""
    return trips.catch_rate[i] * fishers.skill[i] * trips.days[i]
