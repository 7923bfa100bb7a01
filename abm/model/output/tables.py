"""The books of each step, gathered into months and years."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.kernel.records import fields_of
from abm.rules.state import STEPS, SpeciesWeek, SpeciesYear, Week, Year

Table = dict[str, NDArray[Any]]

_MEANS = ("river_level", "mean_biomass", "fishers", "claimants")
_INTERNAL = ("effective_effort", "rate_inside", "rate_outside")
_YEARLY = ("gini", "quota", "lease_price", "leased", "failed_assessment", "community_support")
_LATER = ("discarded", "released")  # they follow the columns that earlier releases had


def _columns(week: type, year: type) -> tuple[str, ...]:
    names = [*fields_of(week), *(name for name in _YEARLY if name in fields_of(year))]
    return tuple(sorted((name for name in names if name not in _INTERNAL), key=_LATER.__contains__))


ANNUAL, SPECIES_ANNUAL = _columns(Week, Year), _columns(SpeciesWeek, SpeciesYear)  # but for `year`


def gather(weeks: NDArray[Any], steps: int) -> Table:
    """Whole periods of so many steps. Flows add up, levels average, biomass is the opening one."""
    periods, names = len(weeks) // steps, weeks.dtype.names or ()
    rows = np.ascontiguousarray(weeks[: periods * steps])
    values = rows.view(np.float64).reshape(periods, steps, len(names))
    sums = zip(names, np.einsum("psn->np", values), strict=True)
    table = {
        n: column / steps if n in _MEANS else column for n, column in sums if n not in _INTERNAL
    }
    table["biomass"] = rows["biomass"][::steps].copy()
    return table


def annual(weeks: NDArray[Any], years: NDArray[Any], straddles: bool) -> Table:
    """Calendar years, of the fishery or of one species. `years` are the fishing years from 0,
    which may straddle New Year. Then a row has the limits of the one that opens in it, and the
    inequality of the one that ends."""
    table = gather(weeks, STEPS)
    count, names = len(table["catch"]), years.dtype.names or ()
    yearly = {name: years[name][1 : count + 1].copy() for name in _YEARLY if name in names}
    if straddles and "gini" in names:
        yearly["gini"] = years["gini"][:count].copy()
    yearly["quota"][np.isinf(yearly["quota"])] = 0  # no quota; strict JSON has no infinity
    yearly |= {name: table.pop(name) for name in _LATER}
    return {"year": np.arange(1, count + 1), **table, **yearly}


def monthly(weeks: NDArray[Any]) -> Table:
    table = gather(weeks, STEPS // 12)
    year, month = np.divmod(np.arange(len(table["catch"])), 12)
    return {"year": year + 1, "month": month + 1, **table}
