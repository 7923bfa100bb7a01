"""Non-equilibrium surplus production: the stock followed year by year through its catches."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.dynamic.descent import misfit
from abm.assessment.dynamic.likelihood import Region, at_edge, explore, optima
from abm.assessment.dynamic.model import EXTINCT, BiomassModel
from abm.assessment.interval import Interval, finite
from abm.assessment.series import Series, name_years
from abm.errors import InputError
from abm.messages import Message, Warnings

if TYPE_CHECKING:
    import pandas as pd

MAX_YEARS = 300
MIN_INDEX_YEARS = 6
WIDEST = 10  # high ÷ low, past which an interval does not identify its parameter
_LONG_RUNS = 0.5  # autocorrelation of the misses, past which the model is rejected
_CLOSE_FIT = 0.05  # scatter of ln index, under which the misses are too small to reject it


@dataclass(frozen=True)
class StockYear:
    """One year of a fit. Biomass is at the year's start, and F is catch ÷ that biomass."""

    year: int
    catch: float
    index: float | None
    fitted_index: float
    biomass: float
    biomass_low: float
    biomass_high: float
    b_over_bmsy: float
    f_over_fmsy: float


@dataclass(frozen=True)
class DynamicFit:
    """One model's fit; the two ratios to MSY's levels are the last year's.

    The numbers are estimates only if `identified`. Otherwise they are None, when the fit failed,
    or merely the top of a flat likelihood, or those of a model that the data have `rejected`.
    """

    identified: bool = False
    r: float | None = None
    k: float | None = None
    q: float | None = None
    msy: float | None = None
    effort_msy: float | None = None
    b_over_bmsy: float | None = None
    f_over_fmsy: float | None = None
    first_depletion: float | None = None
    sigma: float | None = None
    intervals: dict[str, Interval] = field(default_factory=dict)
    annual: list[StockYear] = field(default_factory=list)
    rejected: bool = False


@dataclass(frozen=True)
class Dynamic:
    """The result of `dynamic`."""

    schaefer: DynamicFit
    fox: DynamicFit
    warnings: Warnings = Warnings()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def dynamic(table: pd.DataFrame, *, first_depletion: float | None = None) -> Dynamic:
    """Fit Schaefer's and Fox's models to a table of `year`, `catch`, and `index` or `effort`.

    Biomass in the first year is estimated, unless `first_depletion` fixes it as a share of K.
    `q` is index ÷ biomass. `effort_msy` is in the table's effort, or else in catch ÷ index.
    """
    if first_depletion is not None and not 0.01 <= first_depletion <= 2:
        raise InputError(
            "The first year's depletion is {first_depletion:g}. Give a share of K from 0.01 "
            "to 2; 1 is an unfished stock.",
            first_depletion=first_depletion,
        )
    series = Series.of(table)
    if obstacle := _obstacle(series):
        return Dynamic(DynamicFit(), DynamicFit(), [obstacle])

    years = np.arange(series.year[0], series.year[-1] + 1)
    catch = np.interp(years, series.year, series.catch)
    seen = series.index > 0
    warnings = list(_data_warnings(series, years))
    effort_unit = _effort_unit(series)
    fits = []
    for name in ("Schaefer", "Fox"):
        model = BiomassModel(
            fox=name == "Fox",
            catch=catch / catch.max(),
            observed=series.year[seen] - years[0],
            log_index=np.log(series.index[seen]),
            first_depletion=first_depletion,
        )
        fit, remarks = _fit(name, model, years, catch, effort_unit)
        fits.append(fit)
        warnings += remarks
    return Dynamic(fits[0], fits[1], warnings)


def _fit(
    name: str, model: BiomassModel, years: np.ndarray, catch: np.ndarray, effort_unit: float
) -> tuple[DynamicFit, list[Message]]:
    found = optima(model)
    if failure := _failure(name, model, found):
        return DynamicFit(), [failure]
    misses = model.residuals(found[0])
    lagged = _persistence(misses)
    # Years that miss together count as fewer (Bartlett 1935).
    region = explore(model, found, (1 + lagged) / (1 - lagged))
    fit = _summarise(model, region, years, catch, effort_unit)
    if lagged > _LONG_RUNS and misses.std() > _CLOSE_FIT:
        fit = replace(fit, identified=False, rejected=True)
    return fit, list(_doubts(name, model, fit, lagged))


def _persistence(misses: np.ndarray) -> float:
    """The misses' autocorrelation, or 0 if it could be chance."""
    if misses.std() < 1e-3:
        return 0.0
    lagged = float(misses[1:] @ misses[:-1] / (misses @ misses))
    return lagged if lagged > 2 / math.sqrt(len(misses)) else 0.0


def _obstacle(series: Series) -> Message | None:
    count = int((series.index > 0).sum())
    if count < MIN_INDEX_YEARS:
        return Message(
            "No dynamic fit: it takes {least} years with an index or effort, and there are "
            "{count}.",
            least=MIN_INDEX_YEARS,
            count=count,
        )
    span = series.year[-1] - series.year[0] + 1
    if span > MAX_YEARS:
        return Message(
            "No dynamic fit: the table spans {span} years, and the limit is {most}.",
            span=span,
            most=MAX_YEARS,
        )
    if len(series.year) < 2 / 3 * span:
        return Message(
            "No dynamic fit: it needs each year's catch, and over a third of the years are missing."
        )
    if not series.catch[:-1].any():
        return Message(
            "No dynamic fit: with no catch before the last year, the size of the stock cannot be "
            "told."
        )
    return None


def _data_warnings(series: Series, years: np.ndarray) -> Iterator[Message]:
    if len(missing := np.setdiff1d(years, series.year)):
        yield Message(
            "The dynamic fit needs each year's catch; interpolated: {years}.",
            years=name_years(missing),
        )
    if len(zero := series.year[series.index == 0]):
        yield Message(
            "An index of zero has no logarithm, so it counts as a gap: {years}.",
            years=name_years(zero),
        )


def _effort_unit(series: Series) -> float:
    """The table's effort per unit of catch ÷ index: 1, unless the index is a separate series."""
    both = (series.index > 0) & (series.cpue > 0)
    return math.exp(np.log(series.index[both] / series.cpue[both]).mean()) if both.any() else 1.0


def _failure(name: str, model: BiomassModel, found: list[np.ndarray]) -> Message | None:
    """Why the best point means nothing, if so."""
    from scipy.special import betainc

    if not found:
        return Message(
            "{name}: not identified, and no estimate: no stock of a plausible size could have "
            "supplied the catches.",
            name=name,
        )
    best = found[0]
    flat = float(model.log_index.var()) * len(model.observed)
    unexplained = min(1.0, misfit(model, best) / flat) if flat > 1e-12 else 1.0
    # The F test of the model against a constant index.
    p_value = betainc((len(model.observed) - model.size - 1) / 2, model.size / 2, unexplained)
    if p_value > 0.05:
        return Message(
            "{name}: not identified, and no estimate: the model follows the index no better than "
            "a flat line does (p = {p:.2f}).",
            name=name,
            p=p_value,
        )
    if best[2:].min() < EXTINCT + 1e-3:
        return Message(
            "{name}: not identified, and no estimate: the best-fitting stock could not have "
            "supplied the catches.",
            name=name,
        )
    r, k, first = at_edge(best)
    if first and model.first_depletion is None:
        return Message(
            "{name}: not identified, and no estimate: the first year's biomass runs to the limit "
            "of what is plausible. If you can judge it as a share of the unfished stock, give "
            "--first-depletion, such as 1 for unfished.",
            name=name,
        )
    for parameter, edge in (("r", r), ("K", k)):
        if edge > 0:
            return Message(
                "{name}: not identified, and no estimate: {parameter} runs to its highest "
                "plausible value.",
                name=name,
                parameter=parameter,
            )
        if edge < 0:
            return Message(
                "{name}: not identified, and no estimate: {parameter} runs to its lowest "
                "plausible value.",
                name=name,
                parameter=parameter,
            )
    return None


def _summarise(
    model: BiomassModel, region: Region, years: np.ndarray, catch: np.ndarray, effort_unit: float
) -> DynamicFit:
    unit = float(catch.max())
    scales = {"k": unit, "q": 1 / unit, "msy": unit, "effort_msy": unit * effort_unit}
    scales["f_over_fmsy"] = model.catch[-1]

    def estimates(point: np.ndarray) -> dict[str, float]:
        logs = model.log_estimates(point)
        return {name: math.exp(value) * scales.get(name, 1) for name, value in logs.items()}

    best = estimates(region.best)
    spread = [estimates(point) for point in region.points]
    held = [_held(model, point) for point in region.points]
    intervals = {name: _interval([each[name] for each in spread], held) for name in best}

    depletion = model.depletion(region.best)
    biomass = depletion * best["k"]
    paths = [model.depletion(point) * math.exp(point[1]) * unit for point in region.points]
    index = np.full(len(years), np.nan)
    index[model.observed] = np.exp(model.log_index)
    low, high = np.min(paths, axis=0), np.max(paths, axis=0)
    ratios = depletion / model.bmsy_share, catch / biomass / (best["r"] * model.fmsy_share)
    columns = np.column_stack([best["q"] * biomass, biomass, low, high, *ratios])
    return DynamicFit(
        identified=all(_narrow(intervals[name]) for name in ("r", "k")),
        rejected=False,
        **best,
        first_depletion=float(depletion[0]),
        sigma=math.sqrt(misfit(model, region.best) / len(model.observed)),
        intervals=intervals,
        annual=[
            StockYear(int(year), float(caught), finite(seen), *rest.tolist())
            for year, caught, seen, rest in zip(years, catch, index, columns, strict=True)
        ],
    )


def _held(model: BiomassModel, point: np.ndarray) -> bool:
    """Whether a limit of the search holds a fit back. Twice K at the start is one of nature."""
    r, k, first = at_edge(point)
    return bool(r or k or (first < 0 and model.first_depletion is None))


def _interval(values: list[float], held: list[bool]) -> Interval:
    """An end that only the search's limits hold back is no end."""
    ends = (np.argmin(values), np.argmax(values))
    return Interval(*(None if held[end] else values[end] for end in ends))


def _narrow(interval: Interval) -> bool:
    if interval.low is None or interval.high is None:
        return False
    return interval.high <= WIDEST * interval.low


def _doubts(name: str, model: BiomassModel, fit: DynamicFit, lagged: float) -> Iterator[Message]:
    if fit.rejected:
        yield Message(
            "{name}: not identified: the index stays above or below the fit for years on end "
            "(autocorrelation {lagged:.2f}). This stock does not grow by one fixed rule, so the "
            "estimate itself cannot be trusted, and may be several times too high or too low.",
            name=name,
            lagged=lagged,
        )
        return
    if not fit.identified:
        yield Message(
            "{name}: r and K are not identified. Stocks of very different sizes fit about equally "
            "well, so the best-fitting values are not estimates.",
            name=name,
        )
        if model.first_depletion is None:
            yield Message(
                "{name}: if you can judge the first year's share of K, --first-depletion may "
                "settle them.",
                name=name,
            )
    if fit.first_depletion is not None and fit.first_depletion > 1.25:
        yield Message(
            "{name}: the stock starts at {first_depletion:.1f} times K, so the early fall in the "
            "index is not put down to fishing.",
            name=name,
            first_depletion=fit.first_depletion,
        )
    if lagged:
        yield Message(
            "{name}: the index stays above or below the fit for years on end (autocorrelation "
            "{lagged:.2f}). The intervals were widened for it, but the estimate itself may be off.",
            name=name,
            lagged=lagged,
        )
