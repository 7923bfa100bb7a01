"""The fish: logistic growth on each ground, spawning, and mixing between grounds."""

import math

from abm.rules import draws
from abm.rules.compiler import phase, rule
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Grounds, Now, Rows, Week, Year


@rule
def _change(biomass: float, growth: float, mortality: float, capacity: float) -> float:
    return growth * biomass * (1.0 - biomass * (1.0 / capacity)) - mortality * biomass


@rule
def grow(biomass: float, growth: float, mortality: float, capacity: float) -> float:
    """One step of dB/dt = r·B·(1 − B/K) − M·B, by Runge–Kutta 4. Rates are per year."""
    # Very fast stocks take several sub-steps, which keeps the method stable.
    speed = growth * max(1.0, 2.0 * biomass / capacity) + abs(mortality)
    parts, dt = 1, 1.0 / STEPS
    if speed > 0.5 * STEPS:
        parts += int(2.0 * speed / STEPS)
        dt /= parts
    for _ in range(parts):
        k1 = _change(biomass, growth, mortality, capacity)
        k2 = _change(biomass + 0.5 * dt * k1, growth, mortality, capacity)
        k3 = _change(biomass + 0.5 * dt * k2, growth, mortality, capacity)
        k4 = _change(biomass + dt * k3, growth, mortality, capacity)
        biomass += dt / 6.0 * (k1 + 2.0 * k2 + 2.0 * k3 + k4)
    return biomass


@rule
def natural_mortality(season: float, params: Params) -> float:
    """M per year. A growth rate that is net of deaths leaves only their seasonal swing."""
    return params.stock.mortality * (season if params.stock.gross_rates else season - 1.0)


@rule
def spawning_success(spawning_mortality: float, params: Params) -> float:
    """The multiplier on a year's growth, after fishing mortality F in the spawning months."""
    return math.exp(-params.stock.spawning_sensitivity * spawning_mortality)


@rule
def flood_legacy(years: Rows[Year], current: int, params: Params) -> float:
    """The multiplier on this year's growth that the floods of earlier years leave."""
    memory = int(params.stock.flood_memory)
    excess = 0.0
    for past in range(max(0, current - memory), current):
        excess += years[past].flood - params.normal.mean_height
    return math.exp(params.stock.flood_effect * excess / memory)


@phase
def put_back(grounds: Grounds, params: Params) -> None:
    """Return the stock to today's size, spread over the grounds as the fleet has left it."""
    count, left = len(grounds.biomass), 0.0
    today = params.stock.initial_share * params.stock.capacity
    for g in range(count):
        left += grounds.biomass[g]
    for g in range(count):
        grounds.biomass[g] = today * (grounds.biomass[g] / left if left > 0.0 else 1.0 / count)


@phase
def renew(grounds: Grounds, now: Now, params: Params, books: Week) -> None:
    """Grow what the harvest left, with process noise; then mix it through the main channel."""
    stock, count = params.stock, len(grounds.biomass)
    growth = stock.growth_rate * now.recruitment * now.spawning_success * now.flood_legacy
    mortality = natural_mortality(now.mortality, params)
    spread = stock.process_noise / math.sqrt(STEPS)
    noise = draws.lognormal(draws.normal_at(now, now.step, draws.PROCESS, 0.0), spread)

    left = total = 0.0
    for g in range(count):
        left += grounds.biomass[g]
        grown = grow(grounds.biomass[g], growth, mortality, stock.capacity / count)
        grounds.biomass[g] = noise * grown
        total += grounds.biomass[g]
    books.growth = total - left
    books.mean_biomass = 0.5 * (books.biomass + left)

    exchanged = -math.expm1(-params.grounds.mixing * now.mixing / STEPS)
    for g in range(count):
        grounds.biomass[g] += exchanged * (total / count - grounds.biomass[g])

    if params.normal.spawning[now.week] and books.catch > 0:
        now.spawning_mortality += books.catch / books.mean_biomass
    if now.week == params.normal.last_spawning_week:
        now.spawning_success = spawning_success(now.spawning_mortality, params)
        now.spawning_mortality = 0.0
