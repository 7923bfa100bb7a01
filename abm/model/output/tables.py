"""The books of each step, gathered into months and years."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from abm.kernel.records import fields_of, layout
from abm.rules.ledger import (
    Closing,
    Internal,
    LateFlow,
    LateYearly,
    Level,
    Limit,
    Opening,
    SpeciesWeek,
    SpeciesYear,
    Week,
    Year,
)
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

Table = dict[str, NDArray[Any]]


def _shown(books: type) -> dict[str, Any]:
    """Each column of the tables, and its kind."""
    return {name: kind for name, kind in fields_of(books).items() if kind is not Internal}


def _in_order(week: type, year: type) -> tuple[str, ...]:
    kinds = _shown(week) | _shown(year)
    return tuple(
        sorted(kinds, key=lambda name: (kinds[name] is LateFlow) + 2 * (kinds[name] is LateYearly))
    )


_KINDS = {layout(books).names: _shown(books) for books in (Week, Year, SpeciesWeek, SpeciesYear)}
ANNUAL, SPECIES_ANNUAL = (
    _in_order(Week, Year),
    _in_order(SpeciesWeek, SpeciesYear),
)  # but for `year`


def gather(weeks: NDArray[Any], steps: int) -> Table:
    """Whole periods of so many steps."""
    periods, names = len(weeks) // steps, weeks.dtype.names or ()
    rows = np.ascontiguousarray(weeks[: periods * steps])
    values = rows.view(np.float64).reshape(periods, steps, len(names))
    sums, table = dict(zip(names, np.einsum("psn->np", values), strict=True)), {}
    for name, kind in _KINDS[names].items():
        if kind is Opening:
            table[name] = rows[name][::steps].copy()
        else:
            table[name] = sums[name] / steps if kind is Level else sums[name]
    return table


def annual(weeks: NDArray[Any], years: NDArray[Any], straddles: bool) -> Table:
    """Calendar years, of the fishery or of one species. `years` are the fishing years from 0,
    which may straddle New Year."""
    table = gather(weeks, STEPS)
    count = len(table["catch"])
    for name, kind in _KINDS[years.dtype.names].items():
        first = 0 if straddles and kind is Closing else 1
        column = table[name] = years[name][first : first + count].copy()
        if kind is Limit:
            column[np.isinf(column)] = 0  # strict JSON has no infinity
    order = ANNUAL if years.dtype == layout(Year) else SPECIES_ANNUAL
    return {"year": np.arange(1, count + 1)} | {name: table[name] for name in order}


def monthly(weeks: NDArray[Any]) -> Table:
    table = gather(weeks, STEPS // 12)
    year, month = np.divmod(np.arange(len(table["catch"])), 12)
    return {"year": year + 1, "month": month + 1, **table}


def dated(table: Table, scenario: Scenario) -> pd.DataFrame:
    """A fitted fishery's rows have their calendar year too."""
    import pandas as pd

    rows = pd.DataFrame(table)
    if history := scenario.history:
        rows.insert(1, "calendar_year", rows["year"] + history.next_year - 1)
    return rows
