"""A standardised catch rate, by a quasi-Poisson GLM: each entry's is a year's level × a month's ×
a boat's, and for one of several species × a target's.

Boats are random effects about the level of those that fished in the same years (Mundlak 1978). So
better boats that replace worse do not hide a decline, and a boat of one trip is still of use.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

# All assumed.
_SLIP = 8.0  # times what a good trip lands, or a long one lasts: a slip must not make a year
_RECURRING, _GRAMS = 12, 150.0  # hauls; and times a good trip, past which kg were typed as grams
_PRIOR_SD = {"year": 100.0, "month": 3.0, "target": 3.0}  # of ln level; only so that each is found
_DRIFT_SD = 0.3  # of the ln level of the boats that come, from one year to the next
_LEAST_SPREAD = 0.01
_MOST_ROUNDS, _SETTLED = 200, 1e-6


class Effects(NamedTuple):
    years: pd.Series
    by_month: pd.DataFrame  # by year and month, with the year and the boats allowed for
    skill_spread: float | None  # sd of the ln level of the boats of one year
    targets: pd.Series | None
    skills: pd.Series | None  # each boat's ln level


def standardise(entries: pd.DataFrame, patchy: bool = False) -> Effects:
    """One species' catch is `patchy`: mostly little or none, so a large one is no slip."""
    if "effort" in entries or "index" not in entries:
        effort = entries["effort"] if "effort" in entries else pd.Series(1.0, entries.index)
        rows = entries.assign(rate=entries["catch"] / effort, weight=effort)[effort > 0]
    else:
        rows = entries.assign(rate=entries["index"], weight=1.0)
    rows = rows.dropna(subset="rate")
    long = rows["weight"].quantile(0.99, "lower")
    weight = np.where(rows["weight"] > _SLIP * long, long, rows["weight"])
    rate, weight = _without_slips(rows, patchy), weight / weight.mean()
    # A blank month or boat is a level of its own.
    codes = {
        name: pd.factorize(rows[name], sort=True, use_na_sentinel=False)[0]
        for name in ("year", "month", "target", "fisher")
        if name in rows
    }
    mean = np.average(rate, weights=weight) or 1.0
    logs, spread = _fit(rate / mean, weight, codes)

    def expected(but: str) -> np.ndarray:
        return mean * np.exp(sum(logs[n][code] for n, code in codes.items() if n != but) + 0 * rate)

    def levels(name: str) -> pd.Series:
        """For the logbook's own mix of all else."""
        found = np.exp(logs[name]) * np.average(expected(name), weights=weight)
        return pd.Series(found, np.sort(rows[name].unique()))

    by_month = pd.DataFrame()
    if "month" in codes:
        usual = expected("month") * np.average(np.exp(logs["month"][codes["month"]]), None, weight)
        cells = rows.assign(rate=weight * rate, usual=weight * usual, weight=weight)
        by_month = cells.groupby(["year", "month"])[["rate", "usual", "weight"]].sum()
        by_month["rate"] /= by_month.pop("usual")
        by_month = by_month[by_month.groupby("year")["rate"].transform("sum") > 0]
    years = levels("year") * (np.bincount(codes["year"], rate) > 0)
    skills = None
    if "fisher" in codes:
        skills = pd.Series(logs["fisher"][codes["fisher"]], rows["fisher"]).groupby(level=0).first()
    return Effects(years, by_month, spread, levels("target") if "target" in codes else None, skills)


def _without_slips(rows: pd.DataFrame, patchy: bool) -> np.ndarray:
    """The rates, capped against those of the trips that caught something."""
    caught = rows["rate"].where(rows["rate"] > 0)
    years = caught.groupby(rows["year"])
    if caught.isna().all() or patchy:  # a good year with few trips is no slip either
        most = np.fmax(years.transform("quantile", 0.9, "lower"), caught.quantile(0.99))
        return rows["rate"].clip(upper=2 * most).to_numpy()
    usual = years.transform("median")
    if "fisher" in rows:
        boats = (caught / usual).groupby(rows["fisher"], dropna=False)
        usual *= boats.transform("median").where(boats.transform("count") >= 3, 1.0)
    times = caught / usual
    good, rare = times.quantile([0.9, 0.97], "lower")
    most = max(_SLIP * good, 2 * rare)
    # Many hauls past that are a shoal's, and their loss is a decline. Were they slips of a digit,
    # they would only add noise.
    hauls = times[times.between(most, _GRAMS * good, "right")]
    if len(hauls) >= _RECURRING:
        most = 2 * hauls.quantile(0.9)
    return rows["rate"].clip(upper=(usual * most).fillna(np.inf)).to_numpy()


def _fit(
    rate: np.ndarray, weight: np.ndarray, codes: dict[str, np.ndarray]
) -> tuple[dict[str, np.ndarray], float | None]:
    """Each factor's ln levels, and the boats' spread. Newton's steps solve the boats apart from
    the rest, and their variance follows Schall (1991)."""
    fixed = {name: code for name, code in codes.items() if name != "fisher"}
    sizes = [code.max() + 1 for code in fixed.values()]
    design = sparse.hstack([_dummies(code) for code in fixed.values()]).tocsr()
    boats = _dummies(codes["fisher"]) if "fisher" in codes else sparse.csr_array((len(rate), 0))
    days = (boats.T @ _dummies(codes["year"]).multiply(weight[:, None])).toarray()
    later = 1 - days.cumsum(axis=1)[:, :-1] / days.sum(axis=1, keepdims=True)  # of a boat's days
    sds = np.repeat([*map(_PRIOR_SD.get, fixed), _DRIFT_SD], [*sizes, later.shape[1]])
    count, levels, skill = sum(sizes), np.zeros(len(sds)), np.zeros(len(days))
    variance, scatter = 0.3**2, 1.0
    for _ in range(_MOST_ROUNDS):
        mean = np.exp(design @ levels[:count] + boats @ skill)
        told, miss = weight * mean / scatter, weight * (rate - mean) / scatter
        own = skill - later @ levels[count:]
        weighed = design.T.multiply(told).tocsr()
        curve = np.diag(sds**-2.0)
        curve[:count, :count] += (weighed @ design).toarray()
        curve[count:, count:] += later.T @ later / variance
        slope = np.concatenate([design.T @ miss, later.T @ own / variance]) - levels / sds**2
        of_boats, boat_slope = boats.T @ told + 1 / variance, boats.T @ miss - own / variance
        joint = np.vstack([(weighed @ boats).toarray(), -later.T / variance]) / of_boats
        step = np.linalg.lstsq(
            curve - joint * of_boats @ joint.T, slope - joint @ boat_slope, rcond=None
        )[0]
        boat_step = boat_slope / of_boats - step @ joint
        change = np.abs(design @ step[:count] + boats @ boat_step)
        shorter = max(change.max(), 1.0)
        levels, skill = levels + step / shorter, skill + boat_step / shorter
        learnt = float(np.sum(1 - 1 / (of_boats * variance)))
        spare = max(len(rate) - count - learnt, 1.0)
        scatter = max(float(weight @ ((rate - mean) ** 2 / (mean + 1e-3))) / spare, 1e-4)
        own = skill - later @ levels[count:]
        variance = max(float(own @ own) / max(learnt, 1e-9), _LEAST_SPREAD**2)
        if (change * mean).max() < _SETTLED:
            break
    logs = dict(zip(fixed, np.split(levels[:count], np.cumsum(sizes)[:-1]), strict=True))
    if "fisher" not in codes:
        return logs, None
    out = days > 0
    gaps = (skill[:, None] - skill @ out / out.sum(axis=0)) ** 2 + 1 / of_boats[:, None]
    return logs | {"fisher": skill}, float(np.sqrt(gaps[out].mean()))


def _dummies(code: np.ndarray) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(code)), (np.arange(len(code)), code)))
