"""A species' sustained yield in normal years, from which the true reference points follow."""

import math

from abm.kernel.compiler import rule
from abm.rules.nature import stock
from abm.rules.nature.river import follow
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column


@rule
def _one_year(
    biomass: float, mortality: Column, success: float, s: int, params: Params
) -> tuple[float, float, float, float]:
    """Closing biomass, catch, mean biomass and spawning success of one normal year."""
    fish = params.species[s]
    catch = mean = spawning_mortality = 0.0
    for week in range(STEPS):
        height = params.normal.height[week]
        taken = -biomass * math.expm1(-mortality[week])
        middle = biomass - 0.5 * taken
        catch += taken
        mean += middle / STEPS
        if fish.spawning[week] and taken > 0:
            spawning_mortality += taken / middle
        growth = fish.growth_rate * follow(params.curves.recruitment, height) * success
        deaths = stock.natural_mortality(follow(params.curves.mortality, height), fish)
        biomass = stock.grow(biomass - taken, growth, deaths, fish.capacity)
    return biomass, catch, mean, stock.spawning_success(spawning_mortality, fish)


def sustained_yield(mortality: Column, s: int, params: Params) -> tuple[float, float]:
    """Yearly catch and mean biomass, once species s has settled under each week's F.

    A logistic year maps 1/B linearly, to the accuracy of the integration. Two trial years give
    that line, and so its fixed point, however slow the stock.
    """
    capacity = params.species[s].capacity
    success = _one_year(capacity, mortality, 1.0, s, params)[3]
    first, second = capacity, 0.25 * capacity
    after_first = _one_year(first, mortality, success, s, params)[0]
    after_second = _one_year(second, mortality, success, s, params)[0]
    slope = (1.0 / after_second - 1.0 / after_first) / (1.0 / second - 1.0 / first)
    if not slope < 1.0:
        return 0.0, 0.0
    settled = (1.0 - slope) / (1.0 / after_first - slope / first)
    _, catch, mean, _ = _one_year(settled, mortality, success, s, params)
    return catch, mean
