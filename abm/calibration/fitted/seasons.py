"""The usual year of a logbook with dates: smooth seasons of effort, catch rate and price."""

from typing import NamedTuple

import numpy as np
import pandas as pd

MONTHS = np.arange(1, 13)
_LATEST_YEARS = 12
_LEAST_EFFORT = 0.02  # of the mean month's
# How sharply a season is expected to bend: the sd of its second difference by month. Assumed.
_BEND = {"effort": 0.3, "rate": 0.12, "price": 0.06, "catch": 0.6}


class Seasons(NamedTuple):
    """Twelve values each. Effort is that of a month left open, and `shown` is the share of that
    which the rules let the logbook show."""

    effort: np.ndarray
    rate: np.ndarray
    shown: np.ndarray

    @property
    def seen(self) -> np.ndarray:
        return self.shown >= 0.5


def monthly_sums(entries: pd.DataFrame, name: str) -> pd.DataFrame:
    """By year and month. Months before the first entry and after the last are blank."""
    rows = entries.dropna(subset="month")
    sums = rows.pivot_table(name, "year", "month", aggfunc="sum").reindex(columns=MONTHS)
    sums = sums.fillna(0.0)
    usual = (sums > 0).mean() >= 0.5  # a month that is seldom fished is not missing
    first, last = (MONTHS[sums.iloc[end] > 0] for end in (0, -1))
    sums.iloc[0, np.flatnonzero(usual & (first.min(initial=13) > MONTHS))] = np.nan
    sums.iloc[-1, np.flatnonzero(usual & (last.max(initial=0) < MONTHS))] = np.nan
    return sums


def usual_shares(sums: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each month against its year's mean month, over the latest years; and that mean's variance."""
    whole = sums.dropna() if sums.notna().all(axis=1).any() else sums.fillna(0.0)
    whole = whole[whole.sum(axis=1) > 0].tail(_LATEST_YEARS)
    shares, weight = whole.div(whole.mean(axis=1), axis=0), np.sqrt(whole.sum(axis=1))
    mean = np.average(shares, axis=0, weights=weight)
    years = weight.sum() ** 2 / (weight**2).sum()
    scatter = np.average((shares - mean) ** 2, axis=0, weights=weight) + 0.3**2 / years
    return mean, (scatter + scatter.mean()) / 2 / max(years - 1, 1)


def fit_seasons(effort: pd.DataFrame, rates: pd.DataFrame, open_share: np.ndarray) -> Seasons:
    """`open_share` is the part of each month that the rules leave open."""
    seen, (mean, variance) = open_share >= 0.5, usual_shares(effort)
    part = np.maximum(open_share, 0.5)
    days = smooth(mean / part, seen * part**2 / variance, _BEND["effort"])
    rate = by_month(rates[rates.index.isin(MONTHS[seen], level="month")], "rate")
    return Seasons(np.maximum(days, _LEAST_EFFORT), rate, open_share)


def of_species(catch: pd.DataFrame, open_share: np.ndarray, fleet: Seasons) -> Seasons:
    """Its rate is its catch for each day of the whole fleet, whatever that day was for."""
    seen, (mean, variance) = (open_share >= 0.5) & fleet.seen, usual_shares(catch)
    part = np.maximum(open_share, 0.5)
    kg = smooth(mean / part, seen * part**2 / variance, _BEND["catch"])
    rate = np.maximum(kg, _LEAST_EFFORT * fleet.effort) / fleet.effort
    return Seasons(fleet.effort, rate / rate.mean(), open_share * seen)


def by_month(cells: pd.DataFrame, name: str) -> np.ndarray:
    """A smooth season, averaging 1, of a `name` and its `weight` by year and month."""
    table = cells[name].unstack().reindex(columns=MONTHS).tail(2 * _LATEST_YEARS)
    weight = cells["weight"].unstack().reindex_like(table).fillna(0.0).to_numpy()
    weight, values = weight / weight[weight > 0].mean(), table.fillna(0.0).to_numpy()
    total = weight.sum(axis=0)
    mean = np.maximum((weight * values).sum(axis=0) / np.maximum(total, 1e-9), 0.02)
    spare = max(np.count_nonzero(weight) - np.count_nonzero(total), 1)
    scatter = (weight * (values / mean - 1) ** 2).sum() / spare + 0.02**2
    season = np.exp(smooth(np.log(mean), total / scatter, _BEND[name]))
    return season / season.mean()


def smooth(values: np.ndarray, precision: np.ndarray, bend: float) -> np.ndarray:
    """Whittaker's smoother, round the year. It fills in the months of no precision."""
    eye = np.eye(12)
    bends = (np.roll(eye, 1, axis=0) - 2 * eye + np.roll(eye, -1, axis=0)) / bend
    return np.linalg.solve(np.diag(precision + 1e-9) + bends.T @ bends, precision * values)


def price_of(sales: pd.DataFrame, years: int) -> tuple[float, np.ndarray | None]:
    """The mean price of the last years, and its season if the sales have months."""
    usual = sales.groupby("year")["price"].transform("median")
    sales = sales.assign(
        price=sales["price"].clip(usual / 5, usual * 5),
        weight=sales["catch"].clip(upper=sales["catch"].quantile(0.95)),
    )
    sales["value"] = sales["price"] * sales["weight"]
    yearly = sales.groupby("year")[["value", "weight"]].sum()
    price = float(yearly["value"].tail(years).sum() / yearly["weight"].tail(years).sum())
    cells = sales.groupby(["year", "month"])[["value", "weight"]].sum()
    if cells.empty:
        return price, None
    cells["price"] = (cells["value"] / cells["weight"]).div(
        yearly["value"] / yearly["weight"], level="year"
    )
    return price, by_month(cells, "price")
