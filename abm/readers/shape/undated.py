"""Rows with no date: totals, the rest of the trip above, or slips."""

from collections.abc import Sequence

import numpy as np

from abm.errors import InputError
from abm.readers.cells.words import name_rows, quote
from abm.readers.table.table import Table, source_above

_CHOICES = ("skip", "above")
_MOST_NAMED = 30


def date_every_row(
    table: Table, heading: str, times: Sequence[str], continues: np.ndarray | None = None
) -> None:
    """Fill in, leave out or refuse the rows whose figure `times[0]` is missing.

    `continues` marks the rows that their own cells show to go on from the row above.
    """
    choice, gaps = table.hints.undated, np.isnan(table.figures[times[0]])
    if choice not in (None, *_CHOICES):
        raise InputError(f"--undated is {quote(choice)}. Give skip or above.")
    if not gaps.any():
        return
    if choice == "skip":
        table.leave_out(gaps, "no_date")
    elif not gaps[0] and (choice == "above" or (continues is not None and continues[gaps].all())):
        for name in times:
            table.figures[name] = table.figures[name][source_above(gaps)]
        table.notes.append(f"Given the date of the row above: {name_rows(table.rows[gaps])}.")
    else:
        blank = "the level has no date." if "level" in table else f"{quote(heading)} is blank."
        raise InputError(
            f"{table.place}, {name_rows(np.unique(table.rows[gaps]), _MOST_NAMED)}: "
            f"{blank} Fill it in, or leave such rows out with --undated skip. "
            "If they belong with the row above, add --undated above."
        )


def fill_years(table: Table) -> None:
    """A year that is written once, over its months, holds for each of them."""
    if "year" in table and "month" in table:
        gaps = table["year"].blank & ~table["month"].blank
        if gaps.sum() >= len(gaps) / 2 and not gaps[0]:
            months = table["month"].kinds
            blocks = source_above(gaps) * (months.max() + 1) + months
            if len(np.unique(blocks)) == len(blocks):
                table.fill_down(table.positions["year"][0], gaps)
