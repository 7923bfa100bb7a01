"""The books of each step, gathered into months and years."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.rules.records import fields_of
from abm.rules.state import STEPS, Week

Table = dict[str, NDArray[Any]]

_NAMES = tuple(fields_of(Week))
_MEANS = ("river_level", "mean_biomass", "fishers", "claimants")
_INTERNAL = ("effective_effort", "rate_inside", "rate_outside")
_YEARLY = ("gini", "quota", "lease_price", "leased", "failed_assessment", "community_support")
ANNUAL = (*(name for name in _NAMES if name not in _INTERNAL), *_YEARLY)  # but for `year`


def gather(weeks: NDArray[Any], steps: int) -> Table:
    """Whole periods of so many steps. Flows add up, levels average, biomass is the opening one."""
    periods = len(weeks) // steps
    values = weeks[: periods * steps].view(np.float64).reshape(periods, steps, len(_NAMES))
    table = dict(zip(_NAMES, np.einsum("psn->np", values), strict=True))
    table["biomass"] = weeks["biomass"][: periods * steps : steps].copy()
    for name in _MEANS:
        table[name] /= steps
    for name in _INTERNAL:
        del table[name]
    return table


def annual(weeks: NDArray[Any], years: NDArray[Any], straddles: bool) -> Table:
    """Calendar years. `years` are the fishing years from 0, which may straddle New Year. Then a
    row has the limits of the one that opens in it, and the inequality of the one that ends."""
    table = gather(weeks, STEPS)
    count = len(table["catch"])
    yearly = {name: years[name][1 : count + 1].copy() for name in _YEARLY}
    if straddles:
        yearly["gini"] = years["gini"][:count].copy()
    yearly["quota"][np.isinf(yearly["quota"])] = 0  # no quota; strict JSON has no infinity
    return {"year": np.arange(1, count + 1), **table, **yearly}


def monthly(weeks: NDArray[Any]) -> Table:
    table = gather(weeks, STEPS // 12)
    year, month = np.divmod(np.arange(len(table["catch"])), 12)
    return {"year": year + 1, "month": month + 1, **table}
