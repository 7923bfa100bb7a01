"""Rows with no date: totals, the rest of the trip above, or slips."""

from collections.abc import Sequence

import numpy as np

from abm.errors import InputError
from abm.messages import Message, joined
from abm.readers.cells.words import name_rows, quote
from abm.readers.table.table import Table, source_above
from abm.translation import deferred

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
        raise InputError("--undated is {value}. Give skip or above.", value=quote(choice))
    if not gaps.any():
        return
    if choice == "skip":
        table.leave_out(gaps, "no_date")
    elif not gaps[0] and (choice == "above" or (continues is not None and continues[gaps].all())):
        for name in times:
            table.figures[name] = table.figures[name][source_above(gaps)]
        table.note("Given the date of the row above: {rows}.", rows=name_rows(table.rows[gaps]))
    else:
        blank = (
            deferred("{place}, {rows}: the level has no date.")
            if "level" in table
            else deferred("{place}, {rows}: {heading} is blank.")
        )
        rows = name_rows(np.unique(table.rows[gaps]), _MOST_NAMED)
        problem = Message(blank, place=table.place, rows=rows, heading=quote(heading))
        mend = Message(
            "Fill it in, or leave such rows out with --undated skip. If they belong with the row "
            "above, add --undated above."
        )
        raise InputError(joined([problem, mend]))


def fill_years(table: Table) -> None:
    """A year that is written once, over its months, holds for each of them."""
    if "year" in table and "month" in table:
        gaps = table["year"].blank & ~table["month"].blank
        if gaps.sum() >= len(gaps) / 2 and not gaps[0]:
            months = table["month"].kinds
            blocks = source_above(gaps) * (months.max() + 1) + months
            if len(np.unique(blocks)) == len(blocks):
                table.fill_down(table.positions["year"][0], gaps)
