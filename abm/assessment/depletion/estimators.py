"""Estimators of a closed population from its falling catch rate."""

from dataclasses import dataclass, field

import numpy as np

from abm.assessment.interval import TAIL, Interval
from abm.assessment.regression import Line, fit_line, student


@dataclass(frozen=True)
class Estimate:
    """The population at the start, in the catch's unit, and the share a unit of effort takes.

    `r2` and `p_value` are those of the regression, where there is one.
    """

    population: float | None = None
    catchability: float | None = None
    r2: float | None = None
    p_value: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)


def before(amounts: np.ndarray, ricker: bool) -> np.ndarray:
    """The sum up to each period's start or, with Ricker's correction, up to its middle."""
    return amounts.cumsum() - amounts * (0.5 if ricker else 1)


def leslie(catch: np.ndarray, effort: np.ndarray, ricker: bool) -> Estimate:
    """catch ÷ effort = q·(N − the catch so far)."""
    x, y = before(catch, ricker), catch / effort
    line = fit_line(x, y)
    if line is None or line.slope >= 0:
        return _none(line)
    population = -line.intercept / line.slope
    return _with_intervals(x, y, line, population, -1 / line.slope)


def delury(catch: np.ndarray, effort: np.ndarray, ricker: bool) -> Estimate:
    """ln(catch ÷ effort) = ln(q·N) − q·(the effort so far), over the periods with a catch."""
    caught = catch > 0
    x, y = before(effort, ricker)[caught], np.log((catch / effort)[caught])
    line = fit_line(x, y)
    if line is None or line.slope >= 0:
        return _none(line)
    with np.errstate(over="ignore"):
        population = float(-np.exp(line.intercept) / line.slope)
    return _with_intervals(x, y, line, population, population)


def mao(catch: np.ndarray, effort: np.ndarray) -> Estimate:
    """N = total catch ÷ the chance of being caught, with the likeliest q (Mao 2007).

    The likelihood is that of how the total is shared among the periods. Its profile is widened
    by the scatter of the catches, so weights serve as well as counts.
    """
    from scipy.optimize import brentq, minimize_scalar

    def deviance(log_q: float) -> float:
        chances = first_capture(np.exp(log_q), effort)
        return -2 * float(catch @ np.log(np.maximum(chances / chances.sum(), 1e-300)))

    # From a fishery that takes a millionth of the stock, to one period that takes it all.
    ends = np.log([1e-6 / effort.sum(), (1 - 1e-9) / effort.max()])
    best = minimize_scalar(deviance, bounds=ends, method="bounded", options={"xatol": 1e-10})
    if best.x < ends[0] + np.log(100):
        return Estimate()
    q = float(np.exp(best.x))
    population = all_periods(catch.sum(), q, effort)
    expected = np.maximum(population * first_capture(q, effort), 1e-12 * catch.sum())
    scatter = ((catch - expected) ** 2 / expected).sum() / (len(catch) - 2)
    limit = best.fun + scatter * float(student(1 - TAIL, len(catch) - 2)) ** 2
    low, high = (
        float(np.exp(brentq(lambda log_q: deviance(log_q) - limit, end, best.x)))
        if deviance(end) > limit
        else None
        for end in ends
    )
    high = high or float(1 / effort.max())
    fewest, most = (each and all_periods(catch.sum(), each, effort) for each in (high, low))
    intervals = {"population": Interval(fewest, most), "catchability": Interval(low or 0.0, high)}
    return Estimate(population, q, intervals=intervals)


def from_slope(catch: np.ndarray, effort: np.ndarray, absolute: bool) -> tuple[Estimate, Estimate]:
    """Mao's estimator over all periods and over one, with q as Lourenço et al. take it.

    Their q is the size of the slope of catch ÷ effort on cumulated effort.
    """
    x, y = effort.cumsum(), catch / effort
    line = fit_line(x, y)
    if line is None or line.slope == 0 or (line.slope > 0 and not absolute):
        return _none(line), _none(line)
    q, margin = abs(line.slope), _scatter(x, y, line) / np.sqrt(len(x) * x.var())

    def estimate(efforts: np.ndarray) -> Estimate:
        if q * efforts.max() > 1:
            return _none(line)
        low, high = max(0.0, float(q - margin)), float(min(q + margin, 1 / efforts.max()))
        fewest, population, most = (
            all_periods(catch.sum(), each, efforts) if each else None for each in (high, q, low)
        )
        intervals = {"population": Interval(fewest, most), "catchability": Interval(low, high)}
        return Estimate(population, q, line.r2, line.p_value, intervals)

    return estimate(effort), estimate(effort.mean(keepdims=True))


def first_capture(q: float, effort: np.ndarray) -> np.ndarray:
    """A fish's chance of being caught in each period, having escaped the earlier ones."""
    chance = q * effort
    return chance * np.cumprod(np.r_[1, 1 - chance[:-1]])


def all_periods(total_catch: float, q: float, effort: np.ndarray) -> float:
    return float(total_catch / first_capture(q, effort).sum())


def _none(line: Line | None) -> Estimate:
    return Estimate(r2=line.r2, p_value=line.p_value) if line else Estimate()


def _scatter(x: np.ndarray, y: np.ndarray, line: Line) -> float:
    """The residual standard deviation, times Student's t."""
    residuals = y - line.intercept - line.slope * x
    return float(student(1 - TAIL, len(x) - 2) * np.sqrt(residuals @ residuals / (len(x) - 2)))


def _with_intervals(
    x: np.ndarray, y: np.ndarray, line: Line, population: float, per_intercept: float
) -> Estimate:
    """By the delta method. `per_intercept` is the population's derivative by the intercept."""
    if not np.isfinite(population):
        return _none(line)
    q, scatter, spread = -line.slope, _scatter(x, y, line), len(x) * x.var()
    per_slope = population / q - per_intercept * x.mean()
    margin = float(scatter * np.sqrt(per_intercept**2 / len(x) + per_slope**2 / spread))
    q_margin = float(scatter / np.sqrt(spread))
    # A slope that may be zero sets no upper limit, whatever the delta method says.
    most = population + margin if q > q_margin else None
    intervals = {
        "population": Interval(max(0.0, population - margin), most),
        "catchability": Interval(max(0.0, q - q_margin), q + q_margin),
    }
    return Estimate(population, q, line.r2, line.p_value, intervals)
