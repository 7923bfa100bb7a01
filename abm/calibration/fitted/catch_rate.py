"""A standardised catch rate: each entry's is a year's level × a month's × a boat's, and for one
of several species × a target's."""

from typing import NamedTuple

import numpy as np
import pandas as pd

_MOST_SURPRISE = 8.0  # times the expected rate: a slip of the pen must not make a year
_ROUNDS = 30


class Effects(NamedTuple):
    years: pd.Series
    by_month: pd.DataFrame  # by year and month, with the year and the boats allowed for
    skill_spread: float | None  # sd of the boats' ln level
    targets: pd.Series | None


def standardise(entries: pd.DataFrame, patchy: bool = False) -> Effects:
    """Weighted by effort. A boat's level is shrunk toward the fleet's, as a random effect is.
    One species' catch is `patchy`: mostly little or none, so a large one is no slip. Its entries
    are weighted by their expected rate too, as in a Poisson model, or those would set every level.
    """
    if "effort" in entries or "index" not in entries:
        effort = entries["effort"] if "effort" in entries else pd.Series(1.0, entries.index)
        rows = entries.assign(rate=entries["catch"] / effort, weight=effort)[effort > 0]
    else:
        rows = entries.assign(rate=entries["index"], weight=1.0)
    rows = rows.dropna(subset="rate")
    rate, weight = rows["rate"].to_numpy(), (rows["weight"] / rows["weight"].mean()).to_numpy()
    most = _MOST_SURPRISE
    if patchy and rate.any():
        rate, most = rate.clip(max=2 * np.quantile(rate[rate > 0], 0.99)), np.inf
    # A blank month or boat is a level of its own.
    codes = {
        name: pd.factorize(rows[name], sort=True, use_na_sentinel=False)[0]
        for name in ("year", "month", "fisher", "target")
        if name in rows
    }
    levels = {name: np.ones(code.max() + 1) for name, code in codes.items()}
    levels["year"] *= (mean := np.average(rate, weights=weight))
    prior_weight, variance = {"year": 0.0, "month": 1.0, "fisher": 4.0, "target": 0.5}, None

    def expected(but: str = "") -> np.ndarray:
        return np.prod([levels[n][code] for n, code in codes.items() if n != but], axis=0)

    def surprise() -> np.ndarray:
        return np.minimum(rate / np.maximum(expected(), 1e-300), most)

    def weighted(but: str = "") -> np.ndarray:
        return weight * (expected(but) / mean + 1e-12) if patchy else weight

    for _ in range(_ROUNDS):
        for name, code in codes.items():
            weights = weighted(name)
            seen, total = np.bincount(code, weights * surprise()), np.bincount(code, weights)
            prior = prior_weight[name]
            levels[name] = (seen * levels[name] + prior) / (total + prior)
            if name == "fisher":
                scatter = max(np.average((surprise() - 1) ** 2, weights=weighted()), 1e-6)
                variance = np.var(np.log(levels[name])) + np.mean(scatter / (total + prior))
                prior_weight[name] = scatter / variance

    by_month = pd.DataFrame()
    if "month" in codes:
        seen = weight * surprise() * levels["month"][codes["month"]]
        sums = rows.assign(rate=seen, weight=weight).groupby(["year", "month"])
        by_month = sums[["rate", "weight"]].sum()
        by_month["rate"] /= by_month["weight"]
    years = pd.Series(levels["year"], np.sort(rows["year"].unique()))
    targets = None
    if "target" in codes:
        targets = pd.Series(levels["target"], np.sort(rows["target"].unique()))
    return Effects(years, by_month, None if variance is None else float(np.sqrt(variance)), targets)
