"""The equilibrium yield curves of Schaefer (1954) and Fox (1970), and Gordon's (1954) points."""

from dataclasses import dataclass, field

import numpy as np

from abm.assessment.interval import Interval

Numbers = float | np.ndarray


@dataclass(frozen=True)
class Curve:
    """Catch per effort = a + b·effort (Schaefer), or its logarithm does (Fox).

    `msy` and `effort_msy` are None unless the slope b is negative.
    """

    a: float | None = None
    b: float | None = None
    msy: float | None = None
    effort_msy: float | None = None
    r2: float | None = None
    p_value: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)


@dataclass(frozen=True)
class Gordon:
    """Maximum economic yield, and the open-access point where profit is nil."""

    effort_mey: float | None = None
    yield_mey: float | None = None
    effort_open_access: float | None = None
    yield_open_access: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)


def sustained_yield(model: str, a: Numbers, b: Numbers, effort: Numbers) -> np.ndarray:
    line = a + b * effort
    return effort * (np.exp(line) if model == "fox" else np.maximum(line, 0))


def peak(model: str, a: Numbers, b: Numbers) -> dict[str, np.ndarray]:
    """MSY and its effort; infinite where the curve has no peak."""
    with np.errstate(all="ignore"):
        effort = np.divide(-1, b) if model == "fox" else np.divide(-a, 2 * b)
        points = {"msy": sustained_yield(model, a, b, effort), "effort_msy": effort}
    peaks = (b < 0) & (effort > 0)
    return {name: np.where(peaks, value, np.inf) for name, value in points.items()}


def economic_points(a: Numbers, b: Numbers, break_even: float) -> dict[str, np.ndarray]:
    """Gordon's points on Schaefer's curve. `break_even` is cost ÷ price, a catch per effort."""
    with np.errstate(all="ignore"):
        effort = np.maximum(np.divide(break_even - a, b), 0)
        points = {
            "effort_mey": effort / 2,
            "yield_mey": effort * (a + break_even) / 4,
            "effort_open_access": effort,
            "yield_open_access": effort * break_even,
        }
    without_peak = np.where(a > break_even, np.inf, 0.0)
    return {name: np.where(b < 0, value, without_peak) for name, value in points.items()}
