"""Slips in the rows of a trip: ones entered twice, and a boat that is spelt in two ways."""

import numpy as np
import pandas as pd

from abm.readers.cells.words import label, name_rows, quote, typed
from abm.readers.table.checks import numbers_the_rows
from abm.readers.table.table import Table, count, groups
from abm.text import folded

_MOST_NAMED = 30


def repeated(*keys: np.ndarray) -> np.ndarray:
    """The rows that are alike, in all these, to an earlier one."""
    return pd.Series(groups(*keys)).duplicated().to_numpy()


def entered_twice(table: Table, trip: np.ndarray, items: list[np.ndarray]) -> np.ndarray:
    """Exact copies of a trip's rows. Two fish may well be alike, so a copy counts only if the trip
    has otherwise a row to a species, or if all its rows come again further down."""
    copies = repeated(trip, table.figures["catch"], *items)
    for at in [*table.others(), *table.positions.get("effort", [])]:
        if copies.any() and not numbers_the_rows(table, at):
            copies = copies & repeated(trip, table.figures["catch"], table.column(at).codes)
    if "length" not in table and not repeated(trip[~copies], *(i[~copies] for i in items)).any():
        return copies
    run = np.cumsum(np.diff(trip, prepend=-1) != 0)
    whole = np.bincount(run, copies)[run] == np.bincount(trip, ~copies)[trip]
    return copies & whole & (np.bincount(run, ~copies)[run] == 0)


def refuse_copies(table: Table, copies: np.ndarray) -> None:
    if copies.any():
        raise table.complaint(
            "{place}, {rows}: each is an exact repeat of an earlier row. If they were entered "
            "twice, delete them. If they are trips of their own, add --trip row; if more catch "
            "of the same trip, --repeated-catch each.",
            rows=name_rows(table.rows[copies], _MOST_NAMED),
        )


def note_copies(table: Table, copies: np.ndarray) -> None:
    if copies.any():
        table.note(
            "Kept, though an exact repeat of an earlier row: {rows}. If they were entered "
            "twice, delete them.",
            weight=1 + 40 * min(float(copies.mean()), 0.15),
            rows=name_rows(table.rows[copies], _MOST_NAMED if copies.sum() <= _MOST_NAMED else 5),
        )


def one_boat_a_trip(
    table: Table, when: np.ndarray, trip: np.ndarray, boat: np.ndarray
) -> np.ndarray:
    """Each row's boat, with a trip's spellings of it made one. Where a number is nearly always one
    boat's on one day, the exceptions are named."""
    column, key = table["fisher"], groups(when, trip)
    if count(groups(key, boat)) > count(key):
        names = groups(column.spread([folded(label(each)) for each in column.values], object))
        alike = groups(key, np.where(column.blank, -1 - boat, names))
        first = pd.Series(boat).groupby(alike).transform("first").to_numpy()
        if (first != boat).any():
            table.note(
                "Read as one trip, though {heading} is spelt in two ways: {rows}.",
                heading=quote(column.heading),
                rows=name_rows(table.rows[np.isin(alike, alike[first != boat])]),
            )
        boat = first
    number = groups(trip)
    split = np.bincount(number, ~repeated(number, when, boat)) > 1
    if split.any() and split.mean() <= 0.1:
        table.note(
            "One value of {heading} has two boats or dates, and was read as two trips: {rows}. "
            "If it is one, write its rows alike; for a boat, --trip {choice} does too.",
            heading=quote(table["trip"].heading),
            rows=name_rows(table.rows[split[number]]),
            choice=typed(table["trip"].heading),
        )
    return boat
