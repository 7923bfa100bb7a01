"""Counter-based random draws: a hash of seed, time, purpose and agent.

No draw depends on another, so order, threads and policy leave them all unchanged.
"""

import math

import numpy as np

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import scale32, scale64, xorshift32
from abm.rules.state import Now

# Purposes. A new one goes at the end, so that the others keep their numbers.
(
    FLOOD_PEAK, FLOOD_LOW, RIPPLE, PROCESS, TRAIT, HOME, LICENCE, FRIEND, OTHER_WORK,
    GROUND, PERCEPTION, BEAT, INSPECTION, REVIEW, MOVE, ENTRY, MENTOR, LOTTERY, POACHING,
    REPORTING, LANDING, SWITCH, FANCY, COUNT,
) = range(24)  # fmt: skip

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@rule
def _mix(bits: np.uint64) -> np.uint64:
    """The SplitMix64 finaliser (Steele, Lea and Flood 2014)."""
    bits = scale64(bits ^ (bits >> np.uint64(30)), np.uint64(0xBF58476D1CE4E5B9), 0)
    bits = scale64(bits ^ (bits >> np.uint64(27)), np.uint64(0x94D049BB133111EB), 0)
    return bits ^ (bits >> np.uint64(31))


@rule
def uniform_at(now: Now, time: int, purpose: int, agent: float) -> float:
    """A draw in (0, 1) that belongs to the given step or year."""
    stream = _mix(scale64(time * 64 + purpose, _GOLDEN, _mix(scale64(now.seed, 1, _GOLDEN))))
    # The agent's part is hashed in 32 bits, with the constants of Wellons's lowbias32. Both halves
    # of the stream enter, at different rounds, so that no two streams are shifted copies.
    bits = scale32(np.int32(agent), 0x9E3779B1, stream)
    bits = scale32(xorshift32(bits, 16), 0x7FEB352D, stream >> np.uint64(32))
    bits = xorshift32(scale32(xorshift32(bits, 15), 0x846CA68B, 0), 16)
    # A signed 32-bit number is one that every vector unit can turn into a float.
    return float(np.int32(bits)) * 2.0**-32 + (0.5 + 2.0**-33)


@rule
def uniform(now: Now, purpose: int, agent: float) -> float:
    """A draw in (0, 1) for this step."""
    return uniform_at(now, now.step, purpose, agent)


@rule
def normal_at(now: Now, time: int, purpose: int, agent: float) -> float:
    """A standard normal draw (Box and Muller 1958)."""
    radius = math.sqrt(-2.0 * math.log(uniform_at(now, time, purpose, 2.0 * agent)))
    return radius * math.cos(2.0 * math.pi * uniform_at(now, time, purpose, 2.0 * agent + 1.0))


@rule
def lognormal(normal: float, spread: float) -> float:
    """A multiplier whose mean is 1."""
    return math.exp(spread * normal - 0.5 * spread * spread)
