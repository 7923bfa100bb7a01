"""Non-equilibrium surplus production: the stock followed year by year through its catches."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.biomass import BiomassModel
from abm.assessment.interval import Interval, finite
from abm.assessment.likelihood import Region, at_edge, explore
from abm.assessment.series import Series, name_years
from abm.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MAX_YEARS = 300
MIN_INDEX_YEARS = 6
WIDEST = 10  # high ÷ low, past which an interval does not identify its parameter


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
    or merely the top of a flat likelihood.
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


@dataclass(frozen=True)
class Dynamic:
    """The result of `dynamic`."""

    schaefer: DynamicFit
    fox: DynamicFit
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def dynamic(table: pd.DataFrame, *, first_depletion: float | None = None) -> Dynamic:
    """Fit Schaefer's and Fox's models to a table of `year`, `catch`, and `index` or `effort`.

    Biomass in the first year is estimated, unless `first_depletion` fixes it as a share of K.
    `q` is index ÷ biomass. `effort_msy` is in the table's effort, or else in catch ÷ index.
    """
    if first_depletion is not None and not 0.01 <= first_depletion <= 2:
        raise InputError(
            f"The first year's depletion is {first_depletion:g}. "
            "Give a share of K from 0.01 to 2; 1 is an unfished stock."
        )
    series = Series.of(table)
    obstacle = _obstacle(series)
    if obstacle:
        return Dynamic(DynamicFit(), DynamicFit(), [f"No dynamic fit: {obstacle}."])

    years = np.arange(series.year[0], series.year[-1] + 1)
    catch = np.interp(years, series.year, series.catch)
    seen = series.index > 0
    warnings = list(_data_warnings(series, years))
    effort_unit = _effort_unit(series)
    fits = []
    for name in ("Schaefer", "Fox"):
        model = BiomassModel(
            fox=name == "Fox",
            catch=(catch / catch.max()).tolist(),
            observed=series.year[seen] - years[0],
            log_index=np.log(series.index[seen]),
            first_depletion=first_depletion,
        )
        region = explore(model)
        failure = _failure(model, region.best)
        fit = DynamicFit() if failure else _summarise(model, region, years, catch, effort_unit)
        fits.append(fit)
        remarks = [f"not identified, and no estimate: {failure}"] if failure else _doubts(fit)
        warnings += [f"{name}: {remark}." for remark in remarks]
    return Dynamic(fits[0], fits[1], warnings)


def _obstacle(series: Series) -> str | None:
    count = int((series.index > 0).sum())
    if count < MIN_INDEX_YEARS:
        return f"it takes {MIN_INDEX_YEARS} years with an index or effort, and there are {count}"
    span = series.year[-1] - series.year[0] + 1
    if span > MAX_YEARS:
        return f"the table spans {span} years, and the limit is {MAX_YEARS}"
    if len(series.year) < 2 / 3 * span:
        return "it needs each year's catch, and over a third of the years are missing"
    if not series.catch[:-1].any():
        return "with no catch before the last year, the size of the stock cannot be told"
    return None


def _data_warnings(series: Series, years: np.ndarray) -> Iterator[str]:
    missing = np.setdiff1d(years, series.year)
    if len(missing):
        yield f"The dynamic fit needs each year's catch; interpolated: {name_years(missing)}."
    zero = series.year[series.index == 0]
    if len(zero):
        yield f"An index of zero has no logarithm, so it counts as a gap: {name_years(zero)}."


def _effort_unit(series: Series) -> float:
    """The table's effort per unit of catch ÷ index: 1, unless the index is a separate series."""
    both = (series.index > 0) & (series.cpue > 0)
    return math.exp(np.log(series.index[both] / series.cpue[both]).mean()) if both.any() else 1.0


def _failure(model: BiomassModel, best: np.ndarray) -> str | None:
    """Why the best point means nothing, if so."""
    from scipy.special import betainc

    flat = float(model.log_index.var()) * len(model.observed)
    unexplained = min(1.0, model.misfit(best) / flat) if flat > 1e-12 else 1.0
    # The F test of the model against a constant index.
    p_value = betainc((len(model.observed) - model.size - 1) / 2, model.size / 2, unexplained)
    if p_value > 0.05:
        return f"the model follows the index no better than a flat line does (p = {p_value:.2f})"
    if model.project(best)[1] > 0:
        return "the best-fitting stock could not have supplied the catches"
    for name, edge in zip(("r", "K", "first-year biomass"), at_edge(best), strict=False):
        if edge:
            return f"{name} runs to its {'highest' if edge > 0 else 'lowest'} plausible value"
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
    intervals = {name: _interval([each[name] for each in spread], region) for name in best}

    depletion = model.project(region.best)[0]
    biomass = depletion * best["k"]
    paths = [model.project(point)[0] * math.exp(point[1]) * unit for point in region.points]
    index = np.full(len(years), np.nan)
    index[model.observed] = np.exp(model.log_index)
    columns = np.column_stack(
        [
            best["q"] * biomass,
            biomass,
            np.min(paths, axis=0),
            np.max(paths, axis=0),
            depletion / model.bmsy_share,
            catch / biomass / (best["r"] * model.fmsy_share),
        ]
    )
    return DynamicFit(
        identified=all(_narrow(intervals[name]) for name in ("r", "k")),
        **best,
        first_depletion=float(depletion[0]),
        sigma=math.sqrt(model.misfit(region.best) / len(model.observed)),
        intervals=intervals,
        annual=[
            StockYear(int(year), float(caught), finite(seen), *rest.tolist())
            for year, caught, seen, rest in zip(years, catch, index, columns, strict=True)
        ],
    )


def _interval(values: list[float], region: Region) -> Interval:
    """An end that only the search's limits on r or K hold back is no end."""
    low, high = (
        None if at_edge(region.points[end])[:2].any() else values[end]
        for end in (np.argmin(values), np.argmax(values))
    )
    return Interval(low, high)


def _narrow(interval: Interval) -> bool:
    if interval.low is None or interval.high is None:
        return False
    return interval.high <= WIDEST * interval.low


def _doubts(fit: DynamicFit) -> list[str]:
    doubts = []
    if not fit.identified:
        doubts.append(
            "r and K are not identified. A large, slow stock and a small, fast one fit about "
            "equally well, so the best-fitting values are not estimates"
        )
    if fit.first_depletion is not None and fit.first_depletion > 1.25:
        doubts.append(
            f"the stock starts at {fit.first_depletion:.1f} times K, "
            "so the early fall in the index is not put down to fishing"
        )
    misses = np.log([year.index / year.fitted_index for year in fit.annual if year.index])
    if misses.std() > 1e-3:
        lagged = misses[1:] @ misses[:-1] / (misses @ misses)
        if lagged > 2 / math.sqrt(len(misses)):
            doubts.append(
                f"the index stays above or below the fit for years on end (autocorrelation "
                f"{lagged:.2f}), so the intervals are too narrow"
            )
    return doubts
