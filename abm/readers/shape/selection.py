"""`--only COLUMN=VALUE`: keeping the rows of one stock, station or anything else."""

import numpy as np

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.words import clean, label, name_rows, plain, quote, quote_all
from abm.readers.table.table import Table


def select(table: Table) -> None:
    """Rows must match in every column named, and any one of a column's values will do."""
    wanted = np.ones(len(table.rows), bool)
    for heading, values in (table.hints.only or {}).items():
        at = table.find(heading, "--only")
        if _heads_blocks(table.column(at)):
            table.fill_down(at, table.column(at).blank)
        column = table.column(at)
        values = [values] if isinstance(values, str | int | float) else values
        chosen = np.any([rows_with(column, label(value)) for value in values], axis=0)
        if (blank := wanted & column.blank & ~chosen).any():
            table.note(
                "Not selected, since {heading} is blank: {rows}.",
                heading=quote(column.heading),
                rows=name_rows(table.rows[blank]),
            )
        wanted &= chosen
    if len(wanted) and not wanted.any():
        raise table.complaint("{place}: no row matches every --only. Drop one of them.")
    table.leave_out(~wanted, "unselected")


def rows_with(column: Column, value: str) -> np.ndarray:
    """The rows that hold a value, whatever its case and accents."""
    labels = [label(each) for each in column.values]
    if value[:1].isalpha() and len(labels) < 20_000:
        found = [plain(each) == plain(value) for each in labels]
    else:
        found = [each.casefold().removesuffix(".0") == clean(value).casefold() for each in labels]
    if not any(found):
        raise InputError(
            "{place}: no row has {value} under {heading}. Give --only one of {names}.",
            place=column.place,
            value=quote(value),
            heading=quote(column.heading),
            names=quote_all(column.values),
        )
    return column.spread(found, bool)


def _heads_blocks(column: Column) -> bool:
    """Whether each name is written just once, at the top of its rows."""
    named = column.codes[~column.blank]
    once = 0 < len(named) == len(np.unique(named))
    return bool(once and not column.blank[0] and column.blank.mean() >= 0.5)
