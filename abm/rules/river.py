"""The river's level, and the seasonal multipliers that follow from it."""

import math
from typing import Any

from abm.rules import draws
from abm.rules.compiler import phase, rule
from abm.rules.state import STEPS, Column, Record
from abm.rules.timing import shock


@rule
def pulse_level(now: Record, params: Record) -> float:
    """The level, in metres, between this cycle's own low water and its own peak."""
    river, normal = params.river, params.normal
    low_year = now.year + int(normal.nearest_low[now.week])
    peak_year = now.year + int(normal.nearest_peak[now.week])
    low = river.low + river.low_sd * draws.normal_at(now, low_year, draws.FLOOD_LOW, 0.0)
    peak = river.peak + river.peak_sd * draws.normal_at(now, peak_year, draws.FLOOD_PEAK, 0.0)
    return low + (peak - low) * normal.pulse[now.week]


@rule
def ripple(now: Record, params: Record) -> float:
    """Short-term noise, in metres: a uniform draw each step, which then fades."""
    river = params.river
    share = draws.uniform(now, draws.RIPPLE, 0.0)
    fresh = river.noise_low + (river.noise_high - river.noise_low) * share
    return river.noise_memory * now.ripple + fresh


@rule
def disturb(level: float, now: Record, params: Record) -> float:
    """A drought shrinks the flood toward low water; a dam shrinks both toward their middle."""
    low, middle = params.river.low, 0.5 * (params.river.low + params.river.peak)
    level -= (1.0 - shock(params.drought, now.year)) * max(level - low, 0.0)
    return level - (1.0 - shock(params.dam, now.year)) * (level - middle)


@rule
def follow(curve: Any, height: float) -> float:
    """A piecewise-linear curve's value, held level beyond its end points."""
    if height <= curve[0, 0]:
        return curve[0, 1]
    for k in range(1, curve.shape[0]):
        if height < curve[k, 0]:
            share = (height - curve[k - 1, 0]) / (curve[k, 0] - curve[k - 1, 0])
            return curve[k - 1, 1] + share * (curve[k, 1] - curve[k - 1, 1])
    return curve[curve.shape[0] - 1, 1]


@phase
def flow(gauge: Column, now: Record, params: Record) -> None:
    """Set this step's level, and its height from 0 (usual low water) to 1 (usual peak)."""
    river, curves = params.river, params.curves
    if len(gauge):
        level = gauge[now.step % len(gauge)]
    else:
        now.ripple = ripple(now, params)
        level = pulse_level(now, params) + now.ripple
    now.level = disturb(level, now, params)
    span = river.peak - river.low
    now.height = (now.level - river.low) / span if span > 0 else 0.5

    gear = math.exp(params.fishers.gear_improvement * max(now.step, 0) / STEPS)
    now.recruitment = follow(curves.recruitment, now.height)
    now.mortality = follow(curves.mortality, now.height)
    now.catchability = follow(curves.catchability, now.height) * gear
    now.mixing = follow(curves.mixing, now.height)
    now.detection = follow(curves.detection, now.height)
