"""A logbook's entries summed to years."""

from collections.abc import Iterator

import pandas as pd

from abm.errors import InputError
from abm.messages import Counted, Message, Text, Worded
from abm.readers.cells.words import name_rows, quote, quote_all
from abm.readers.logbook.entries import MEASURES
from abm.readers.table.table import Table
from abm.translation import deferred, either

_LONGEST_GAP = 30  # years; a longer one is taken for a slip of the pen
_MONTHS_SHORT = 3
_GIANT = 30  # times the usual row
_STARTS_LATE = deferred(
    "{year:.0f} starts in month {month:.0f}, unlike most years, but counts as a whole year. If "
    "the record covers only part of it, delete its rows: a part year distorts the fit."
)
_ENDS_EARLY = deferred(
    "{year:.0f} ends in month {month:.0f}, unlike most years, but counts as a whole year. If the "
    "record covers only part of it, delete its rows: a part year distorts the fit."
)


def sum_to_years(entries: pd.DataFrame, table: Table, are_trips: bool, bare: bool) -> pd.DataFrame:
    """A row per year, from one for each trip or period. If `bare`, catches alone will do."""
    entries = entries.astype({"year": int})
    _check_years(entries, table.place)
    measures = [name for name in MEASURES if name in entries and entries[name].notna().any()]
    if entries.empty:
        return entries
    if measures == ["catch"] and ("effort" in entries or not are_trips):
        if bare:
            return entries.groupby("year")[["catch"]].sum().reset_index()
        raise table.lacks(
            Message("effort or an index, with figures in it,"),
            Worded(either, ["--effort", "--index"]),
        )
    if len(table.rows) == entries["year"].nunique():
        return entries.sort_values("year")[["year", *measures]].reset_index(drop=True)

    table.notes.append(
        Counted(
            "{rows:,} rows were summed to {n} year.",
            "{rows:,} rows were summed to {n} years.",
            entries["year"].nunique(),
            rows=len(table.rows),
        )
    )
    table.part_years = _part_years(entries)
    table.notes += [*table.part_years, *_giants(entries, table)]
    years = entries.groupby("year")
    yearly = years[["catch"]].sum()
    if "effort" in measures:
        yearly["effort"] = _total_effort(entries)
        blank = entries["row"][entries["effort"].isna()].to_numpy()
        if len(blank):
            table.note(
                "Blank effort was filled at the year's catch rate: {rows}.", rows=name_rows(blank)
            )
        if "index" in measures:
            table.note("The rows' index was not used: a year's index is its catch ÷ effort.")
    elif "index" in measures:
        yearly["index"] = years["index"].mean()
        table.note("A year's index is the mean of its rows.")
    else:
        yearly["effort"] = years.size().astype(float)
        table.note(
            "No effort column was found among {names}, so each entry counts as one trip; "
            "--effort names a column.",
            names=quote_all(table.headings),
        )
    return yearly.reset_index()


def _giants(entries: pd.DataFrame, table: Table) -> Iterator[Message]:
    """A slip of the pen or a code, in a few trips, can outweigh the rest of their year."""
    for name in ("catch", "effort"):
        if name in entries:
            values, years = entries[name], entries.groupby("year")[name]
            giants = values > _GIANT * values[values > 0].median()
            theirs = values.where(giants).groupby(entries["year"]).transform
            few = theirs("count") < years.transform("size") / 4
            giants &= few & (2 * theirs("sum") > years.transform("sum"))
            if giants.any():
                yield Message(
                    "One entry or a few have over half of a year's {heading}. Check {rows}.",
                    heading=quote(table[name].heading),
                    rows=name_rows(entries["row"][giants].to_numpy()),
                )


def _part_years(entries: pd.DataFrame) -> list[Message]:
    """A logbook starts and ends within a year, which would pass for one of light fishing."""
    if "month" not in entries:
        return []
    months = entries["month"]
    spans, notes = months.groupby(entries["year"]).agg(["min", "max"]), []
    for end, edge, note in ((0, "min", _STARTS_LATE), (-1, "max", _ENDS_EARLY)):
        month = spans[edge].iloc[end]
        if len(spans) > 2 and abs(month - spans[edge].median()) >= _MONTHS_SHORT:
            notes.append(Message(note, year=spans.index[end], month=month))
    return notes


def _check_years(entries: pd.DataFrame, place: Text) -> None:
    years = entries.drop_duplicates("year").sort_values("year")
    for after in (years["year"].diff() > _LONGEST_GAP).to_numpy().nonzero()[0]:
        odd, near = (after - 1, after) if after <= len(years) / 2 else (after, after - 1)
        raise InputError(
            "{place}, row {row}: the year {year} is over {gap} years from the next, {near}. "
            "Correct it, with all four digits, or delete the row.",
            place=place,
            row=years["row"].iloc[odd],
            year=years["year"].iloc[odd],
            gap=_LONGEST_GAP,
            near=years["year"].iloc[near],
        )


def _total_effort(entries: pd.DataFrame) -> pd.Series:
    """Each year's effort, raised to cover the catch of the rows that give none."""
    known = entries.dropna(subset="effort").groupby("year")[["catch", "effort"]].sum()
    raising = entries.groupby("year")["catch"].sum() / known["catch"].where(known["catch"] > 0)
    return known["effort"] * raising.fillna(1)
