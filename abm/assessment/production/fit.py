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
from abm.messages import Message, Text, Warnings, joined

if TYPE_CHECKING:
    import pandas as pd

MAX_BOOTSTRAP = 20_000
MIN_BOOTSTRAP = 200  # fewer cannot place a 2.5% tail
MIN_YEARS_TO_RESAMPLE = 5
INFLUENTIAL = 0.2  # the change in MSY, as a share, that singles a year out
NO_PRICE = Message("Gordon's economic points need a price and a cost.")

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
    warnings: Warnings = Warnings()
    _draws: Draws | None = field(default=None, repr=False, compare=False)

    @classmethod
    def unestimated(cls, reason: Text, table: pd.DataFrame | None = None) -> Production:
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
        payload = asdict(self)
        del payload["_draws"]
        return payload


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

    rng = np.random.default_rng(seed)
    schaefer, draws = _fit("schaefer", *_regressed("schaefer", effort, cpue), bootstrap, rng)
    fox, _ = _fit("fox", *_regressed("fox", effort, cpue), bootstrap, rng)
    gordon = Gordon() if price is None or cost is None else _gordon(schaefer, draws, cost / price)
    influential = _influential_years(year, effort, cpue, schaefer.msy)

    warnings = list(_data_warnings(series, has_effort="effort" in table))
    if schaefer.b is None:
        warnings.append(
            Message("No curve can be fitted: that takes three fished years of unequal effort.")
        )
    else:
        warnings += _curve_warnings("Schaefer", schaefer, effort)
        warnings += _curve_warnings("Fox", fox, effort)
    if schaefer.msy is not None:
        warnings += _estimate_warnings(effort, cpue, influential)
        if bootstrap and draws is None:
            least = MIN_YEARS_TO_RESAMPLE
            warnings.append(Message("No intervals: they take {least} fished years.", least=least))
        if price is None:
            warnings.append(NO_PRICE)
    if gordon.effort_open_access == 0:
        warnings.append(
            Message("At this price and cost no fishing pays, even on an unfished stock.")
        )
    rows = indicators(series, schaefer, gordon, price, cost)
    return Production(schaefer, fox, gordon, rows, influential, warnings, draws)


def peak_alone(model: str, effort: np.ndarray, cpue: np.ndarray) -> Curve:
    """Only the `msy` and `effort_msy` of `production`, for fished years. It is far quicker."""
    if not (line := fit_line(*_regressed(model, effort, cpue))):
        return Curve()
    top = peak(model, line.intercept, line.slope)
    return Curve(msy=finite(top["msy"]), effort_msy=finite(top["effort_msy"]))


def _regressed(model: str, effort: np.ndarray, cpue: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return (effort[cpue > 0], np.log(cpue[cpue > 0])) if model == "fox" else (effort, cpue)


def _check(price: float | None, cost: float | None, bootstrap: int, seed: int) -> None:
    if price is not None and not 0 < price < math.inf:
        raise InputError("The price is {price:g}. Give a price per kg above zero.", price=price)
    if cost is not None and not 0 <= cost < math.inf:
        raise InputError(
            "The cost is {cost:g}. Give a cost per unit of effort of zero or more.", cost=cost
        )
    if (price is None) != (cost is None):
        raise InputError("Give both the price and the cost, or neither.")
    if bootstrap and not MIN_BOOTSTRAP <= bootstrap <= MAX_BOOTSTRAP:
        raise InputError(
            "The bootstrap is {bootstrap}. Give {least} to {most} resamples, or 0 for no "
            "intervals.",
            bootstrap=bootstrap,
            least=MIN_BOOTSTRAP,
            most=MAX_BOOTSTRAP,
        )
    if seed < 0:
        raise InputError("The seed is {seed}. Give a whole number of zero or more.", seed=seed)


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
        without = peak_alone("schaefer", effort[years != year], cpue[years != year]).msy
        if without is None or abs(without / msy - 1) > INFLUENTIAL:
            found.append(Influence(int(year), without))
    return found


def _data_warnings(series: Series, has_effort: bool) -> Iterator[Message]:
    if not has_effort:
        yield Message(
            "The table has no effort, so effort is catch ÷ index; a cost is per unit of that."
        )
    fished = series.effort > 0
    if not fished.all():
        yield Message(
            "Left out of the fits, for having no effort: {years}.",
            years=name_years(series.year[~fished]),
        )
    if (empty := fished & (series.catch == 0)).any():
        yield Message(
            "Left out of Fox's fit, for having no catch: {years}.",
            years=name_years(series.year[empty]),
        )


def _curve_warnings(name: str, curve: Curve, effort: np.ndarray) -> Iterator[Message]:
    if curve.p_value is None:
        yield Message(
            "{name}: no fit, which takes three years with catch and unequal effort.", name=name
        )
    elif curve.effort_msy is None:
        yield Message(
            "{name}: no MSY, since catch per effort does not fall as effort rises.", name=name
        )
    else:
        if curve.p_value > 0.05:
            yield Message(
                "{name}: the fit is weak (R² {r2:.2f}, p = {p:.2f}). The fall in catch per effort "
                "could be chance, so MSY is only a rough guide.",
                name=name,
                r2=curve.r2,
                p=curve.p_value,
            )
        if curve.effort_msy > effort.max():
            yield Message(
                "{name}: MSY lies beyond the highest effort on record, so it is extrapolated.",
                name=name,
            )


def _estimate_warnings(
    effort: np.ndarray, cpue: np.ndarray, influential: list[Influence]
) -> Iterator[Message]:
    if effort.max() < 2 * effort.min():
        yield Message(
            "Effort spans less than a factor of two: too little contrast to place the curve."
        )
    if influential:
        changes = [
            Message("without {year} it is {msy}", year=item.year, msy=_amount(item.msy_without))
            for item in influential[:6]
        ]
        yield Message(
            "A single year moves Schaefer's MSY by over {share:.0%}: {changes}.",
            share=INFLUENTIAL,
            changes=joined(changes, "; "),
        )
    third = max(1, len(cpue) // 3)
    early, late = cpue[:third].mean(), cpue[-third:].mean()
    if late < 0.75 * early:
        yield Message(
            "Catch per effort fell by {share:.0%} from the first third of the years to the last. "
            "On a falling stock an equilibrium fit overstates MSY.",
            share=1 - late / early,
        )


def _amount(msy: float | None) -> Message:
    if msy is None:
        return Message("undefined")
    return Message("{msy:,.0f} kg", msy=msy) if msy >= 1000 else Message("{msy:.4g} kg", msy=msy)
