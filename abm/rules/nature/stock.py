"""The fish: each species' logistic growth on each ground, spawning, and mixing between grounds."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import add_up
from abm.rules import draws
from abm.rules.columns import total
from abm.rules.ledger import SpeciesWeek, StockYear, Year
from abm.rules.nature import lakes
from abm.rules.parameters import Params, Species
from abm.rules.state import STEPS, Column, Fish, Grounds, Now, Rows


@rule
def _change(biomass: float, growth: float, mortality: float, capacity: float) -> float:
    return growth * biomass * (1.0 - biomass * (1.0 / capacity)) - mortality * biomass


@rule
def _runge_kutta(
    biomass: float, growth: float, mortality: float, capacity: float, dt: float
) -> float:
    k1 = _change(biomass, growth, mortality, capacity)
    k2 = _change(biomass + 0.5 * dt * k1, growth, mortality, capacity)
    k3 = _change(biomass + 0.5 * dt * k2, growth, mortality, capacity)
    k4 = _change(biomass + dt * k3, growth, mortality, capacity)
    return biomass + dt / 6.0 * (k1 + 2.0 * k2 + 2.0 * k3 + k4)


@rule
def grow(biomass: float, growth: float, mortality: float, capacity: float) -> float:
    """One step of dB/dt = r·B·(1 − B/K) − M·B, by Runge–Kutta 4. Rates are per year."""
    # Very fast stocks take several sub-steps, which keeps the method stable.
    speed = growth * max(1.0, 2.0 * biomass / capacity) + abs(mortality)
    if speed <= 0.5 * STEPS:
        return _runge_kutta(biomass, growth, mortality, capacity, 1.0 / STEPS)
    parts = 1 + int(2.0 * speed / STEPS)
    for _ in range(parts):
        biomass = _runge_kutta(biomass, growth, mortality, capacity, 1.0 / STEPS / parts)
    return biomass


@rule
def natural_mortality(season: float, stock: Species) -> float:
    """M per year. A growth rate that is net of deaths leaves only their seasonal swing."""
    return stock.mortality * (season if stock.gross_rates else season - 1.0)


@rule
def spawning_success(spawning_mortality: float, stock: Species) -> float:
    """The multiplier on a year's growth, after fishing mortality F in the spawning months."""
    return math.exp(-stock.spawning_sensitivity * spawning_mortality)


@rule
def flood_legacy(years: Rows[Year], current: int, stock: Species, params: Params) -> float:
    """The multiplier on this year's growth that the floods of earlier years leave."""
    memory = int(stock.flood_memory)
    excess = 0.0
    for past in range(max(0, current - memory), current):
        excess += years[past].flood - params.normal.mean_height
    return math.exp(stock.flood_effect * excess / memory)


@rule
def whole_river(biomass: Column) -> float:
    return total(biomass, len(biomass))


@phase
def put_back(grounds: Grounds, s: int, stock: Species) -> None:
    """Return a stock to today's size, spread over the grounds as the fleet has left it."""
    biomass = grounds.biomass[s]
    left = whole_river(biomass)
    today = stock.initial_share * stock.capacity
    for g in range(len(biomass)):
        biomass[g] = today * (biomass[g] / left if left > 0.0 else grounds.share[g])


@rule
def renew(
    grounds: Grounds, s: int, now: Now, params: Params, books: SpeciesWeek, places: Rows[StockYear]
) -> None:
    """Grow what the harvest left, with process noise; then let it move."""
    stock, fish, biomass = params.species[s], now.species[s], grounds.biomass[s]
    growth = stock.growth_rate * now.recruitment * fish.spawning_success * fish.flood_legacy
    mortality = natural_mortality(now.mortality, stock)
    spread = stock.process_noise / math.sqrt(STEPS)
    noise = draws.lognormal(draws.normal_at(now, now.step, draws.PROCESS, float(s)), spread)

    left = whole_river(biomass)
    for g in range(len(biomass)):
        before, deaths = biomass[g], mortality + lakes.low_water_deaths(grounds, g, now, params)
        biomass[g] = noise * grow(before, growth, deaths, stock.capacity * grounds.share[g])
        places[g].growth += biomass[g] - before
        places[g].mean_biomass += before * (0.5 / STEPS)
    books.growth = whole_river(biomass) - left
    books.mean_biomass = 0.5 * (books.biomass + left)

    exchanged = -math.expm1(-params.grounds.mixing * stock.mixing * now.mixing / STEPS)
    mix_channel(biomass, grounds, exchanged, places)
    if params.grounds.lakes:
        lakes.exchange(biomass, grounds, exchanged, now, places)
    _spawn(fish, stock, now.week, books)


@rule
def mix_channel(
    biomass: Column, grounds: Grounds, exchanged: float, places: Rows[StockYear]
) -> None:
    """Each stretch of the river moves toward the density of them all."""
    river = 0.0
    for g in range(len(biomass)):
        river = add_up(river, biomass[g] * (grounds.channel[g] > 0.0))
    for g in range(len(biomass)):
        if grounds.channel[g]:
            kg = exchanged * (river * grounds.channel[g] - biomass[g])
            biomass[g] += kg
            places[g].migration += kg


@rule
def _spawn(fish: Fish, stock: Species, week: int, books: SpeciesWeek) -> None:
    if stock.spawning[week] and books.catch > 0:
        fish.spawning_mortality += books.catch / books.mean_biomass
    if week == stock.last_spawning_week:
        fish.spawning_success = spawning_success(fish.spawning_mortality, stock)
        fish.spawning_mortality = 0.0
