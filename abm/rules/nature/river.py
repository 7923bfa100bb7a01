"""The river's level, and the seasonal multipliers that follow from it."""

import math

from abm.kernel.compiler import rule
from abm.rules import draws
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column, Now
from abm.rules.timing import shock, strikes


@rule
def pulse_level(now: Now, params: Params) -> float:
    """The level, in metres, between this cycle's own low water and its own peak."""
    river, normal = params.river, params.normal
    week = now.week
    if week == 0 or normal.nearest_low[week] != normal.nearest_low[week - 1]:
        luck = draws.normal_at(now, now.year + int(normal.nearest_low[week]), draws.FLOOD_LOW, 0.0)
        now.low = river.low + river.low_sd * luck
    if week == 0 or normal.nearest_peak[week] != normal.nearest_peak[week - 1]:
        luck = draws.normal_at(
            now, now.year + int(normal.nearest_peak[week]), draws.FLOOD_PEAK, 0.0
        )
        now.peak = river.peak + river.peak_sd * luck
    return now.low + (now.peak - now.low) * normal.pulse[week]


@rule
def ripple(now: Now, params: Params) -> float:
    """Short-term noise, in metres: a uniform draw each step, which then fades."""
    river = params.river
    share = draws.uniform(now, draws.RIPPLE, 0.0)
    fresh = river.noise_low + (river.noise_high - river.noise_low) * share
    return river.noise_memory * now.ripple + fresh


@rule
def disturb(level: float, now: Now, params: Params) -> float:
    """A drought shrinks the flood toward low water; a dam shrinks both toward their middle."""
    low, middle = params.river.low, 0.5 * (params.river.low + params.river.peak)
    level -= (1.0 - shock(params.drought, now.year)) * max(level - low, 0.0)
    return level - (1.0 - shock(params.dam, now.year)) * (level - middle)


@rule
def low_drop(now: Now, params: Params) -> float:
    """Metres by which this cycle's low water is lowered. A cycle runs from peak to peak."""
    year = now.year + int(params.normal.nearest_low[now.week])
    return params.drought.low_drop if strikes(params.drought, year) else 0.0


@rule
def shortfall(drop: float, now: Now, params: Params) -> float:
    """Metres below a harmless low. On like grounds, only a drought's count."""
    below = params.river.low - params.grounds.harmless_drop - now.level
    return max(below, 0.0) if drop or params.grounds.named else 0.0


@rule
def follow(curve: Column, height: float) -> float:
    """A piecewise-linear curve's value, held level beyond its end points."""
    if height <= curve[0, 0]:
        return curve[0, 1]
    k = 1
    while height >= curve[k, 0]:  # the last point is always at infinity
        k += 1
    share = (height - curve[k - 1, 0]) / (curve[k, 0] - curve[k - 1, 0])
    return curve[k - 1, 1] + share * (curve[k, 1] - curve[k - 1, 1])


@rule
def flow(gauge: Column, species: int, now: Now, params: Params) -> None:
    """Set this step's level, and its height from 0 (usual low water) to 1 (usual peak)."""
    river, curves = params.river, params.curves
    if len(gauge):
        level = gauge[now.step % len(gauge)]
    else:
        now.ripple = ripple(now, params)
        level = pulse_level(now, params) + now.ripple
    drop = low_drop(now, params)
    now.level = disturb(level, now, params) - drop * params.normal.lowness[now.week]
    now.shortfall = shortfall(drop, now, params)
    span = river.peak - river.low
    now.height = (now.level - river.low) / span if span > 0 else 0.5

    creep = params.fishers.gear_improvement * max(now.step, 0) / STEPS
    gear = math.exp(creep) if creep else 1.0
    now.recruitment = follow(curves.recruitment, now.height)
    now.mortality = follow(curves.mortality, now.height)
    catchability = follow(curves.catchability, now.height)
    for s in range(species):
        calendar = params.species[s].catchability_shift[now.week]
        now.species[s].catchability = catchability * calendar * gear
    now.mixing = follow(curves.mixing, now.height)
    now.detection = follow(curves.detection, now.height)
