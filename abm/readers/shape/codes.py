"""Figures that are no measurement: 999 for "not known"."""

import numpy as np

from abm.readers.cells.column import Column
from abm.readers.cells.words import name_rows, quote
from abm.readers.table.table import Table
from abm.translation import deferred

_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 999999, 9999999)
_NEGATIVE = (-9, -9.9, *(-code for code in _NINES))
_FAR = 3  # times the largest real value


def without_codes(table: Table, column: Column, values: np.ndarray) -> np.ndarray:
    """The values, with NaN for a run of nines that lies far from all the others."""
    nines, negative = np.isin(values, _NINES), np.isin(values, _NEGATIVE)
    real = values[~nines & (values > 0)]
    if not len(real) or not (nines | negative).any():
        return values
    top = np.quantile(real, 0.99, method="higher")
    # A heap on one value is a code even where a few real ones come near it.
    heaped = np.zeros(len(values), bool)
    for code in np.unique(values[nines & (values > top)]):
        heaped |= (values == code) & ((values == code).sum() > 2 + (real > code / 2).sum())
    coded = negative | heaped | (nines & (values > _FAR * top))
    for rows, sentence in (
        (coded, deferred("In {heading}, {code:g} was read as a code for a missing value: {rows}.")),
        (
            nines & ~coded & (values > 1.2 * real.max()),
            deferred(
                "In {heading}, {code:g} was kept, but may be a code for a missing value: {rows}."
            ),
        ),
    ):
        if rows.any():
            named = name_rows(column.rows[rows])
            heading = quote(column.heading)
            table.note(sentence, heading=heading, code=values[rows][0], rows=named)
    return np.where(coded, np.nan, values)
