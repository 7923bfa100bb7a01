"""Equilibrium surplus production: catch per effort regressed on effort."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.interval import Interval, finite
from abm.assessment.production.indicators import Indicator, indicators
from abm.assessment.production.yield_curve import (
    Curve,
    Gordon,
    economic_points,
    peak,
    sustained_yield,
)
from abm.assessment.regression import fit_line, resample_line
from abm.assessment.series import Series, name_years
from abm.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MAX_BOOTSTRAP = 20_000
MIN_BOOTSTRAP = 200  # fewer cannot place a 2.5% tail
MIN_YEARS_TO_RESAMPLE = 5
INFLUENTIAL = 0.2  # the change in MSY, as a share, that singles a year out

Draws = tuple[np.ndarray, np.ndarray]  # of a and b


@dataclass(frozen=True)
class Influence:
    """Schaefer's MSY with one year left out; None if the curve then has no peak."""

    year: int
    msy_without: float | None


@dataclass(frozen=True)
class Production:
    """The result of `production`. What cannot be estimated is None, and `warnings` says why."""

    schaefer: Curve
    fox: Curve
    gordon: Gordon
    indicators: list[Indicator]
    influential_years: list[Influence]
    warnings: list[str]
    _draws: Draws | None = field(default=None, repr=False, compare=False)

    @classmethod
    def unestimated(cls, reason: str, table: pd.DataFrame | None = None) -> Production:
        """A result with no estimate in it. With a table, `indicators` keeps its row per year."""
        rows = [] if table is None else indicators(Series.of(table), Curve(), Gordon(), None, None)
        return cls(Curve(), Curve(), Gordon(), rows, [], [reason])

    def yield_band(self, effort: np.ndarray) -> np.ndarray | None:
        """The 95% limits of Schaefer's yield at each effort, as two rows; None if not resampled."""
        if self._draws is None:
            return None
        a, b = self._draws
        yields = sustained_yield("schaefer", a[:, None], b[:, None], effort)
        return np.quantile(yields, [0.025, 0.975], axis=0)

    def to_dict(self) -> dict[str, Any]:
        return {
            "schaefer": asdict(self.schaefer),
            "fox": asdict(self.fox),
            "gordon": asdict(self.gordon),
            "indicators": [asdict(row) for row in self.indicators],
            "influential_years": [asdict(year) for year in self.influential_years],
            "warnings": list(self.warnings),
        }


def production(
    table: pd.DataFrame,
    *,
    price: float | None = None,
    cost: float | None = None,
    bootstrap: int = 2000,
    seed: int = 1,
) -> Production:
    """Fit Schaefer's and Fox's curves to a table of `year`, `catch` and `effort` (or `index`).

    `price` per kg and `cost` per unit of effort add Gordon's points. `bootstrap` is the number
    of resamples behind the 95% intervals; 0 leaves them out.
    """
    _check(price, cost, bootstrap, seed)
    series = Series.of(table)
    fished = series.effort > 0
    year, effort, cpue = series.year[fished], series.effort[fished], series.cpue[fished]
    caught = cpue > 0

    rng = np.random.default_rng(seed)
    schaefer, draws = _fit("schaefer", effort, cpue, bootstrap, rng)
    fox, _ = _fit("fox", effort[caught], np.log(cpue[caught]), bootstrap, rng)
    gordon = Gordon() if price is None or cost is None else _gordon(schaefer, draws, cost / price)
    influential = _influential_years(year, effort, cpue, schaefer.msy)

    warnings = list(_data_warnings(series, has_effort="effort" in table))
    if schaefer.b is None:
        warnings.append("No curve can be fitted: that takes three fished years of unequal effort.")
    else:
        warnings += _curve_warnings("Schaefer", schaefer, effort)
        warnings += _curve_warnings("Fox", fox, effort)
    if schaefer.msy is not None:
        warnings += _estimate_warnings(effort, cpue, influential)
        if bootstrap and draws is None:
            warnings.append(f"No intervals: they take {MIN_YEARS_TO_RESAMPLE} fished years.")
        if price is None:
            warnings.append("Gordon's economic points need a price and a cost.")
    if gordon.effort_open_access == 0:
        warnings.append("At this price and cost no fishing pays, even on an unfished stock.")
    rows = indicators(series, schaefer, gordon, price, cost)
    return Production(schaefer, fox, gordon, rows, influential, warnings, draws)


def _check(price: float | None, cost: float | None, bootstrap: int, seed: int) -> None:
    if price is not None and not 0 < price < math.inf:
        raise InputError(f"The price is {price:g}. Give a price per kg above zero.")
    if cost is not None and not 0 <= cost < math.inf:
        raise InputError(f"The cost is {cost:g}. Give a cost per unit of effort of zero or more.")
    if (price is None) != (cost is None):
        raise InputError("Give both the price and the cost, or neither.")
    if bootstrap and not MIN_BOOTSTRAP <= bootstrap <= MAX_BOOTSTRAP:
        raise InputError(
            f"The bootstrap is {bootstrap}. Give {MIN_BOOTSTRAP} to {MAX_BOOTSTRAP} resamples, "
            "or 0 for no intervals."
        )
    if seed < 0:
        raise InputError(f"The seed is {seed}. Give a whole number of zero or more.")


def _fit(
    model: str, effort: np.ndarray, response: np.ndarray, bootstrap: int, rng: np.random.Generator
) -> tuple[Curve, Draws | None]:
    line = fit_line(effort, response)
    if line is None:
        return Curve(), None
    top = peak(model, line.intercept, line.slope)
    msy, effort_msy = finite(top["msy"]), finite(top["effort_msy"])
    draws, intervals = None, {}
    if bootstrap and msy is not None and len(effort) >= MIN_YEARS_TO_RESAMPLE:
        draws = a, b = resample_line(effort, response, bootstrap, rng)
        intervals = _intervals({"a": a, "b": b, **peak(model, a, b)})
    curve = Curve(line.intercept, line.slope, msy, effort_msy, line.r2, line.p_value, intervals)
    return curve, draws


def _gordon(schaefer: Curve, draws: Draws | None, break_even: float) -> Gordon:
    if schaefer.msy is None or schaefer.a is None or schaefer.b is None:
        return Gordon()
    points = economic_points(schaefer.a, schaefer.b, break_even)
    return Gordon(
        **{name: finite(value) for name, value in points.items()},
        intervals={} if draws is None else _intervals(economic_points(*draws, break_even)),
    )


def _intervals(draws: dict[str, np.ndarray]) -> dict[str, Interval]:
    return {name: Interval.of_draws(values) for name, values in draws.items()}


def _influential_years(
    years: np.ndarray, effort: np.ndarray, cpue: np.ndarray, msy: float | None
) -> list[Influence]:
    if msy is None or len(years) < 4:
        return []
    found = []
    for year in years:
        line = fit_line(effort[years != year], cpue[years != year])
        without = finite(peak("schaefer", line.intercept, line.slope)["msy"]) if line else None
        if without is None or abs(without / msy - 1) > INFLUENTIAL:
            found.append(Influence(int(year), without))
    return found


def _data_warnings(series: Series, has_effort: bool) -> Iterator[str]:
    if not has_effort:
        yield "The table has no effort, so effort is catch ÷ index; a cost is per unit of that."
    fished = series.effort > 0
    if not fished.all():
        yield f"Left out of the fits, for having no effort: {name_years(series.year[~fished])}."
    empty = fished & (series.catch == 0)
    if empty.any():
        yield f"Left out of Fox's fit, for having no catch: {name_years(series.year[empty])}."


def _curve_warnings(name: str, curve: Curve, effort: np.ndarray) -> Iterator[str]:
    if curve.p_value is None:
        yield f"{name}: no fit, which takes three years with catch and unequal effort."
    elif curve.effort_msy is None:
        yield f"{name}: no MSY, since catch per effort does not fall as effort rises."
    else:
        if curve.p_value > 0.05:
            yield (
                f"{name}: the fit is weak (R² {curve.r2:.2f}, p = {curve.p_value:.2f}). "
                "The fall in catch per effort could be chance, so MSY is only a rough guide."
            )
        if curve.effort_msy > effort.max():
            yield f"{name}: MSY lies beyond the highest effort on record, so it is extrapolated."


def _estimate_warnings(
    effort: np.ndarray, cpue: np.ndarray, influential: list[Influence]
) -> Iterator[str]:
    if effort.max() < 2 * effort.min():
        yield "Effort spans less than a factor of two: too little contrast to place the curve."
    if influential:
        changes = "; ".join(
            f"without {item.year} it is {_amount(item.msy_without)}" for item in influential[:6]
        )
        yield f"A single year moves Schaefer's MSY by over {INFLUENTIAL:.0%}: {changes}."
    third = max(1, len(cpue) // 3)
    early, late = cpue[:third].mean(), cpue[-third:].mean()
    if late < 0.75 * early:
        yield (
            f"Catch per effort fell by {1 - late / early:.0%} from the first third of the years "
            "to the last. On a falling stock an equilibrium fit overstates MSY."
        )


def _amount(msy: float | None) -> str:
    if msy is None:
        return "undefined"
    return f"{msy:,.0f} kg" if msy >= 1000 else f"{msy:.4g} kg"
