"""A logbook's entries summed to years."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import ROUTINE, Counted, Message, Text, Worded
from abm.readers.cells.words import name_rows, quote, quote_all
from abm.readers.logbook.entries import MEASURES
from abm.readers.shape.stocks import successive_series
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
        ).weighing(ROUTINE)
    )
    table.part_years = _part_years(entries)
    table.notes += [
        *table.part_years,
        *_gapped_years(entries, table.part_years, are_trips),
        *_giants(entries, table),
    ]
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
        table.note("A year's index is the mean of its rows.", ROUTINE)
    else:
        yearly["effort"] = years.size().astype(float)
        table.note(
            "No effort column was found among {names}, so each entry counts as one trip; "
            "--effort names a column.",
            names=quote_all(table.headings),
        )
    return yearly.reset_index()


def note_joined_series(table: Table) -> Message | None:
    """Two fleets' indices, one after the other, would pass for a change in the stock."""
    figures = table.figures
    if "index" not in figures:
        return None
    at = successive_series(table, table.others(), figures["year"], figures["index"])
    if at is None:
        return None
    table.note(
        "{heading} was read as one series, though {other} names several: {names}. `assess "
        "state-space` fits each on its own scale.",
        heading=quote(table["index"].heading),
        other=quote(table.headings[at]),
        names=quote_all(table.column(at).values),
    )
    return table.notes[-1]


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
                ).weighing(7)


def _part_years(entries: pd.DataFrame) -> list[Message]:
    """A logbook starts and ends within a year, which would pass for one of light fishing."""
    if "covered" not in entries:
        return []
    months = entries["covered"]
    spans, notes = months.groupby(entries["year"]).agg(["min", "max"]), []
    for end, edge, note in ((0, "min", _STARTS_LATE), (-1, "max", _ENDS_EARLY)):
        month = spans[edge].iloc[end]
        if len(spans) > 2 and abs(month - spans[edge].median()) >= _MONTHS_SHORT:
            notes.append(Message(note, year=spans.index[end], month=month))
    return notes


def _gapped_years(entries: pd.DataFrame, told: list[Message], are_trips: bool) -> list[Message]:
    """Any other year that lacks a run of months in which the fullest year has much of its rows."""
    if "covered" not in entries:
        return []
    rows = entries.groupby(["year", "covered"]).size().unstack(fill_value=0)
    rows = rows.reindex(columns=range(1, 13), fill_value=0)
    rows = rows[rows.sum(axis=1) > 0]
    if rows.empty:
        return []
    fullest = max(rows.index, key=lambda year: ((rows.loc[year] > 0).sum(), rows.loc[year].sum()))
    usual, years = rows.loc[fullest].to_numpy(), []
    for year in rows.index.difference([note.values["year"] for note in told]):
        seen = np.flatnonzero(rows.loc[year])
        gaps = np.split(np.roll(usual, -seen[0]), seen - seen[0])
        gap = max((each[1:] for each in gaps), key=np.sum)
        share = gap.sum() / usual.sum()
        by_chance = are_trips and len(seen) * (1 - share) ** rows.loc[year].sum() > 0.01
        if (gap > 0).sum() >= _MONTHS_SHORT and share >= 0.2 and not by_chance:
            years.append(str(year))
    note = Message(
        "Years that lack three months or more in a row, unlike {fullest}, but count as whole: "
        "{years}. If the record covers only part of a year, delete its rows: a part year distorts "
        "the fit.",
        fullest=str(fullest),
        years=", ".join(years),
    )
    return [note.weighing(5)] * bool(years)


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
