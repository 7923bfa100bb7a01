"""The stock's draws, in the simulator's terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from abm.assessment.state_space.fit import StateSpace, assess, beliefs_of, doubts
from abm.assessment.state_space.record import FleetRecord, Record
from abm.assessment.state_space.sources import LOGBOOK, SURVEYS, weigh
from abm.calibration.fitted.records import Records
from abm.calibration.measurements import Measurements
from abm.errors import InputError
from abm.scenario.caveats import Caveat, caveat
from abm.scenario.fitted import History
from abm.translation import deferred

_FEW_YEARS = 10
_OVERRULED = ("peak_fishing", "last_depletion")  # priors that another source may rightly pull from
Stocks = dict[str, np.ndarray]  # one draw: each column of `StockFit.draws`, by species


@dataclass(frozen=True)
class StockFit:
    """`draws` has `r` and `k`; `share` of K today and `first_share`; `unfished_rate`, q·K, and
    `recent_share`, at which the last years were fished; `noise`, `spawning` and `flood_effect`."""

    assessment: StateSpace
    draws: pd.DataFrame
    history: History
    caveats: list[Caveat]
    paths: np.ndarray  # B ÷ B_MSY, by draw and as each year opens
    alone: dict[str, np.ndarray]  # draws of the last year's B ÷ K by each source, if several
    measured: bool  # something beside the logbook tells the stock's level
    old_lengths: int  # their year, if they tell of an earlier stock than the last; or 0

    @property
    def centre(self) -> pd.Series:
        centre = self.draws.median()
        centre["k"] = (self.draws["r"] * self.draws["k"]).median() / centre["r"]
        return centre


def record_of(
    records: Records, spawning_share: pd.Series, levels: pd.Series | None, measured: Measurements
) -> Record:
    # A standardised rate measures the year's mean stock, as catch per effort does.
    timing = "mean" if records.seasons or records.trip_days else "start"
    record = Record.of(records.years.reset_index(names="year"), None, levels, timing)
    if not measured.surveys.empty:
        record = record.with_surveys(measured.surveys)
    effort: Any = "sampled" if records.sampled else "whole"
    effort = effort if records.has_effort else "none"
    shares = spawning_share.reindex(record.years, method="nearest").to_numpy()
    return replace(record, fleet=FleetRecord(shares, effort), readings=measured.readings)


def fit_stock(
    records: Records, record: Record, priors: Mapping[str, tuple[float, float]], seed: int
) -> StockFit:
    sources = weigh(record, beliefs_of(record, priors), seed)
    assessment, fit = assess(record, priors, seed, sources.without)
    if not assessment.converged:
        raise InputError(
            "The stock's fit did not converge (R-hat {r_hat:.2f}). Leave out years that were "
            "kept in another way, or narrow a --prior.",
            r_hat=fit.mixing[0],
        )
    found, recent = fit.parameters, records.recent
    at = recent.index.to_numpy() - record.years[0]
    fished = fit.mean_over_bmsy[:, at] / 2 @ recent["effort"].to_numpy()
    luck = np.random.default_rng(seed).normal(0, found["process_sd"])
    stocks = np.column_stack([fit.b_over_bmsy, fit.next_over_bmsy * np.exp(luck)])
    # The fit's chance changes have a median of 1, and the simulator's a mean of 1.
    rate = found["r"] * fit.spawning_factors[:, at].mean(axis=1)
    lift = 1 + found["process_sd"] ** 2 / (2 * rate)
    draws = pd.DataFrame(
        {
            "r": rate * lift,
            "k": found["k"] * lift,
            "share": np.clip(stocks[:, -1] / 2 / lift, 1e-3, 2),
            "first_share": np.clip(stocks[:, 0] / 2 / lift, 1e-3, 2),
            "unfished_rate": recent["catch"].sum() / fished * lift,
            "recent_share": fished / recent["effort"].sum() / lift,
            "noise": found["process_sd"],
            "spawning": found["spawning_sensitivity"],
            "flood_effect": found.get("flood_effect", 0.0),
        }
    )
    effort = records.years["effort"].reindex(record.years).fillna(0)
    history = _history(int(record.years[0]), record.catch, effort, stocks)
    years = int(np.isfinite(next(iter(record.indices.values()))).sum())
    caveats = [caveat("few_years", years=years)] if years < _FEW_YEARS else []
    rate = next(iter(record.indices))
    for name, values in doubts(assessment):
        values |= {"index": deferred("catch rate")} if values.get("index") == rate else {}
        # Where the stock was measured, that the logbook tells little is no longer news.
        if not (
            sources.alone and (name == "msy_unlearnt" or values.get("parameter") in _OVERRULED)
        ):
            caveats.append(caveat(name, **values))
    # Surveys show a trend. They give a level only beside catches that are whole.
    measured = bool(sources.alone.keys() - ({LOGBOOK, SURVEYS} if records.sampled else set()))
    caveats += [caveat("stock_measured")] * measured
    middle = {name: float(np.median(each)) for name, each in sources.alone.items()}
    told = [("sources_disagree", *pair) for pair in sources.disputes]
    for name, one, other in told or [("priors_overruled", LOGBOOK, x) for x in sources.overruling]:
        caveats.append(
            caveat(name, one=one, other=other, by_one=middle[one], by_other=middle[other])
        )
    return StockFit(
        assessment, draws, history, caveats, stocks, sources.alone, measured, sources.old_lengths
    )


def side_by_side(rows: Sequence[pd.Series]) -> Stocks:
    return {name: np.array([row[name] for row in rows]) for name in rows[0].index}


def joint_history(fits: Mapping[str, StockFit]) -> History:
    """The whole stock is the species' biomass, against the sum of their own B_MSY."""
    if "" in fits:
        return fits[""].history
    parts, count = {n: f.history for n, f in fits.items()}, min(len(f.paths) for f in fits.values())
    sizes = np.array([fit.draws["k"][:count] for fit in fits.values()])[:, :, None]
    paths = (sizes * [fit.paths[:count] for fit in fits.values()]).sum(axis=0) / sizes.sum(axis=0)
    first, catch = next(iter(parts.values())), np.sum([h.catch for h in parts.values()], axis=0)
    return _history(first.first_year, catch, first.effort, paths, parts)


def _history(
    first_year: int, catch: Any, effort: Any, paths: np.ndarray, species: Any = None
) -> History:
    low, median, high = (_digits(row, 3) for row in np.quantile(paths, [0.1, 0.5, 0.9], axis=0))
    return History(
        first_year=first_year, catch=_digits(catch, 5), effort=_digits(effort, 5), stock=median,
        stock_low=low, stock_high=high, species=species,
    )  # fmt: skip


def _digits(values: np.ndarray, digits: int) -> tuple[float, ...]:
    return tuple(float(f"{value:.{digits}g}") for value in values)
