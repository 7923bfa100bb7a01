"""A depletion assessment: every estimator, for each species, with its warnings."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.depletion import estimators
from abm.assessment.depletion.estimators import Estimate
from abm.assessment.series import numbers_of
from abm.errors import InputError
from abm.messages import Message, Warnings, about, messages_in
from abm.translation import deferred

if TYPE_CHECKING:
    import pandas as pd

MIN_PERIODS = 3
MAX_SPECIES = 200
METHODS = {
    "leslie": "Leslie",
    "delury": "DeLury",
    "mao": "Mao",
    "mao_slope": deferred("Mao, slope as q"),
    "mao_one_period": deferred("Mao, one period"),
}
_COARSE_PERIOD = 0.1  # uncorrected, DeLury's estimate is low by about half of this share
_LEAST_REMOVED = 0.3  # assumed: below this share, the estimate is mostly extrapolation


@dataclass(frozen=True)
class Depletion:
    """The estimates for one stock. With several species they are empty: see `species`.

    `mao_slope` and `mao_one_period` are the forms of Lourenço et al., kept for comparison.
    """

    leslie: Estimate = field(default_factory=Estimate)
    delury: Estimate = field(default_factory=Estimate)
    mao: Estimate = field(default_factory=Estimate)
    mao_slope: Estimate = field(default_factory=Estimate)
    mao_one_period: Estimate = field(default_factory=Estimate)
    total_catch: float = 0.0
    species: dict[str, Depletion] = field(default_factory=dict)
    warnings: Warnings = Warnings()

    def to_dict(self) -> dict[str, Any]:
        payload = asdict(self)
        for stock in payload["species"].values():
            del stock["species"]
        return payload


def depletion(
    table: pd.DataFrame, *, ricker: bool = False, absolute_slope: bool = False
) -> Depletion:
    """Estimate a closed population from `catch` and `effort`, a row per period in order of time.

    A `species` column gives each its own estimates. `ricker` counts half of each period as past.
    `absolute_slope` lets the forms of Lourenço et al. use a rising slope, as that paper does.
    """
    catch, effort = numbers_of(table, "catch"), numbers_of(table, "effort")
    if np.isnan(catch).any() or np.isnan(effort).any() or (catch[effort == 0] > 0).any():
        raise InputError("Every row needs a catch and an effort, and no catch without effort.")
    fished = effort > 0
    if fished.sum() < MIN_PERIODS:
        raise InputError(
            "A depletion estimate needs at least {least} periods with effort.", least=MIN_PERIODS
        )
    if "species" not in table:
        return _assess(catch[fished], effort[fished], ricker, absolute_slope)

    names = np.array([str(name) for name in table["species"]], object)
    distinct = dict.fromkeys(names)
    if len(distinct) > MAX_SPECIES:
        raise InputError(
            "The table has over {most} species. Keep those of interest.", most=MAX_SPECIES
        )
    stocks = {}
    for name in distinct:
        rows = fished & (names == name)
        stocks[name] = _assess(catch[rows], effort[rows], ricker, absolute_slope)
    if len(stocks) == 1:
        return replace(stocks[names[0]], species=stocks, warnings=messages_in(stocks[names[0]]))
    warnings = [about(name, each) for name in stocks for each in messages_in(stocks[name])]
    apart = Message(
        "The {count} species are assessed apart, with no estimate for their sum.", count=len(stocks)
    )
    return Depletion(total_catch=float(catch.sum()), species=stocks, warnings=[apart, *warnings])


def _assess(catch: np.ndarray, effort: np.ndarray, ricker: bool, absolute_slope: bool) -> Depletion:
    total = float(catch.sum())
    if len(catch) < MIN_PERIODS or not total:
        reason = Message(
            "An estimate needs some catch, and at least {least} periods with effort.",
            least=MIN_PERIODS,
        )
        return Depletion(total_catch=total, warnings=[reason])
    leslie = estimators.leslie(catch, effort, ricker)
    result = Depletion(
        leslie,
        estimators.delury(catch, effort, ricker),
        estimators.mao(catch, effort),
        *estimators.from_slope(catch, effort, absolute_slope),
        total_catch=total,
    )
    return replace(result, warnings=_doubts(result, catch, effort, ricker))


def _doubts(
    result: Depletion, catch: np.ndarray, effort: np.ndarray, ricker: bool
) -> Iterator[Message]:
    fits = {METHODS[key]: getattr(result, key) for key in ("leslie", "delury", "mao")}
    found = {name: fit for name, fit in fits.items() if fit.population is not None}
    if empty := int((catch == 0).sum()):
        yield Message("Periods with no catch, left out of DeLury's fit: {empty}.", empty=empty)
    if len(catch) - empty < MIN_PERIODS:
        yield Message(
            "DeLury's fit needs {least} periods with a catch, and gives no estimate.",
            least=MIN_PERIODS,
        )
        del fits["DeLury"]
    if lacking := [name for name in fits if name not in found]:
        yield Message(
            "No estimate by {names}: the slope is not negative. The catch rate does not fall as "
            "fish are removed, so there is no depletion to measure.",
            names=", ".join(lacking),
        )
    if weak := [name for name, fit in found.items() if fit.intervals["population"].high is None]:
        yield Message(
            "The fall in catch rate may be chance, so there is no upper limit by {names}.",
            names=", ".join(weak),
        )
    least = 0.999 * result.total_catch
    if short := [name for name, fit in found.items() if fit.population < least]:
        yield Message(
            "The estimate by {names} is less than was caught, so it is too low: catchability "
            "fell, or fish came in.",
            names=", ".join(short),
        )
    if found:
        populations = [fit.population for fit in found.values()]
        if (removed := result.total_catch / np.median(populations)) < _LEAST_REMOVED:
            yield Message(
                "Only about {removed:.0%} of the stock was removed: too little to size it well.",
                removed=removed,
            )
        if max(populations) > 1.5 * min(populations):
            yield Message(
                "The methods differ by over half, a sign that their assumptions do not hold."
            )
    if result.leslie.population is not None and _curved(catch, effort):
        yield Message(
            "The catch rate does not fall in a straight line with the catch so far (p < 0.05): "
            "catchability changed, or fish came or went."
        )
    if not ricker and (result.delury.catchability or 0) * effort.mean() > _COARSE_PERIOD:
        yield Message(
            "A period takes over a tenth of the stock, which makes DeLury's estimate and interval "
            "too low; --ricker corrects that."
        )
    yield from _slope_doubts(result)


def _slope_doubts(result: Depletion) -> Iterator[Message]:
    slope_forms = [result.mao_slope.population, result.mao_one_period.population]
    given = [population for population in slope_forms if population is not None]
    likeliest = result.mao.population
    if likeliest is None and given:
        yield Message(
            "The forms of Lourenço et al. give numbers here, but these measure no depletion."
        )
    elif likeliest is not None and len(given) < 2:
        yield Message(
            "A form of Lourenço et al. gives no estimate: its slope is not negative, or is so "
            "steep that slope × effort, taken as a chance of capture, is over 1."
        )
    elif likeliest is not None and any(not 0.8 < each / likeliest < 1.25 for each in given):
        yield Message(
            "The forms of Lourenço et al. stray from Mao's likeliest estimate. Prefer that one."
        )


def _curved(catch: np.ndarray, effort: np.ndarray) -> bool:
    """An F test of a squared term added to Leslie's line."""
    from scipy.special import betainc

    x, y = estimators.before(catch, ricker=False) / catch.sum(), catch / effort
    if len(np.unique(x)) < 5:
        return False
    designs = (np.vander(x, terms) for terms in (2, 3))
    line, curve = (((y - each @ np.linalg.lstsq(each, y, None)[0]) ** 2).sum() for each in designs)
    return bool(line > 1e-12 * (y @ y) and betainc((len(x) - 3) / 2, 0.5, curve / line) < 0.05)
