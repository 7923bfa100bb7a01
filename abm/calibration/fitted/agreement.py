"""How well a fitted fishery agrees with its logbook, and how widely its draws range."""

from typing import Any

import numpy as np
import pandas as pd

from abm.calibration.fitted import boats, grounds
from abm.calibration.fitted.fit import Fitted
from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.replay import Replay
from abm.calibration.fitted.stock import side_by_side
from abm.model.engine import draw_for_replicate
from abm.scenario.schema import PARAMETERS, value_of

APART = 1.5  # times, either way: where the simulated median parts from the logbook
_MONTH_APART = 0.3  # of the mean month


def by_year(fit: Fitted, species: str = "") -> pd.DataFrame:
    """Catch, effort and their ratio: as logged, and the replay's 10%, 50% and 90% points."""
    history, (records, replay) = fit.scenario.history, _of(fit, species)
    assert history is not None
    logged = records.logged.reindex(range(history.first_year, history.next_year))
    logged["rate"] = logged["catch"] / logged["effort"].where(logged["effort"] > 0)
    if "index" in logged and (both := (logged["index"] > 0) & (logged["rate"] > 0)).any():
        logged["rate"] = logged["index"] * (logged["rate"] / logged["index"])[both].tail(3).mean()
    runs = dict(replay.years)
    runs["rate"] = runs["catch"] / np.maximum(runs["effort"], 1e-300)
    return _beside(logged, runs).rename_axis("year")


def by_month(fit: Fitted, species: str = "") -> pd.DataFrame:
    """Catch and effort against the mean month's, likewise."""
    records, replay = _of(fit, species)
    logged = pd.DataFrame(records.monthly).reindex(index=range(12), columns=["catch", "effort"])
    runs = {
        name: months / np.maximum(months.mean(axis=1, keepdims=True), 1e-300)
        for name, months in replay.months.items()
    }
    return _beside(logged, runs).set_axis(range(1, 13)).rename_axis("month")


def by_source(fit: Fitted) -> pd.DataFrame:
    """The last logged year's B ÷ K by each source alone and `together`, where there are several."""
    rows = [
        (name, source, *np.quantile(draws, [0.1, 0.5, 0.9]))
        for name, stock in fit.stocks.items()
        if stock.alone and (stock.measured or not fit.records.sampled)
        for source, draws in (
            *stock.alone.items(),
            ("together", stock.assessment.draws["last_depletion"]),
        )
    ]
    return pd.DataFrame(rows, columns=["species", "source", "q10", "q50", "q90"])


def by_trip(fit: Fitted) -> pd.DataFrame:
    """The statistics of logged and simulated trips; none if the logbook has no trips."""
    if fit.trips is None:
        return pd.DataFrame()
    return boats.side_by_side(fit.scenario, fit.records, fit.trips)


def _of(fit: Fitted, species: str) -> tuple[Records, Replay]:
    if species:
        return fit.species[species], fit.replay.species[species]
    return fit.records, fit.replay


def _beside(logged: pd.DataFrame, runs: dict[str, np.ndarray]) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for name, values in runs.items():
        columns[f"{name}_logged"] = logged[name]
        for point in (10, 50, 90):
            columns[f"{name}_q{point}"] = np.quantile(values, point / 100, axis=0)
    return pd.DataFrame(columns)


def misplaced(months: pd.DataFrame, name: str) -> tuple[float, float]:
    """The share of a year's total that the simulation puts in the wrong month; and a flat year."""
    logged, simulated = months[f"{name}_logged"], months[f"{name}_q50"]
    return (simulated / simulated.mean() - logged).abs().mean() / 2, (logged - 1).abs().mean() / 2


def against_logged(years: pd.DataFrame, name: str) -> pd.Series:
    """The simulated median ÷ the logged."""
    return years[f"{name}_q50"] / years[f"{name}_logged"].where(lambda x: x > 0)


def usual_miss(years: pd.DataFrame, name: str) -> float:
    return float((against_logged(years, name) - 1).abs().median())


def years_apart(years: pd.DataFrame, name: str) -> tuple[pd.Index, pd.Index]:
    """Those that the simulation puts too high, and too low."""
    ratio = against_logged(years, name)
    return years.index[ratio > APART], years.index[ratio < 1 / APART]


def months_apart(months: pd.DataFrame) -> tuple[pd.Index, pd.Index]:
    """Those in which it lands too much, and too little."""
    gap = months["catch_q50"] - months["catch_logged"]
    return months.index[gap > _MONTH_APART], months.index[gap < -_MONTH_APART]


def landed_shares(fit: Fitted) -> pd.Series:
    """Each species' share of the last years' landings."""
    kg = pd.Series({n: each.logged["catch"].tail(RECENT).sum() for n, each in fit.species.items()})
    return kg / kg.sum()


def msy_points(fit: Fitted, species: str = "") -> np.ndarray:
    """The 10%, 50% and 90% points of its draws."""
    return np.quantile(fit.stocks[species].assessment.draws["msy"], [0.1, 0.5, 0.9])


def effort_at_msy(fit: Fitted) -> float:
    """Of the central stocks, were each fished at its own catch rate by the one fleet."""
    stock = side_by_side([each.centre for each in fit.stocks.values()])
    rate = stock["unfished_rate"]
    return float(rate.sum() / (2 * rate**2 / (stock["r"] * stock["k"])).sum())


def drawn_ranges(fit: Fitted) -> dict[str, np.ndarray]:
    """The 10% and 90% points of each number in the fishery's file."""
    fishery = fit.scenario
    count = fishery.draws.count if fishery.draws else 1
    draws = [draw_for_replicate(fishery, n) for n in range(count)]
    return {
        key: np.quantile([value_of(draw, key) for draw in draws], [0.1, 0.9])
        if value_of(fishery, key) is not None
        else np.full(2, entry.value)  # what a rule would pay or cost, were it in force
        for key, entry in fit.entries.items()
        if isinstance(entry.value, int | float) and key in PARAMETERS
    }


def by_ground(fit: Fitted) -> pd.DataFrame:
    """Each ground's share of the effort and its relative catch rate, logged and simulated."""
    if fit.grounds is None:
        return pd.DataFrame()
    logged, runs = fit.grounds.table, boats.simulated_trips(fit.scenario, fit.records)
    simulated = pd.concat(grounds.by_ground(trips, logged.index) for trips in runs)
    table = logged.join(simulated.groupby(level=0).mean().fillna(0).add_prefix("simulated_"))
    return table.rename_axis("ground").reset_index()
