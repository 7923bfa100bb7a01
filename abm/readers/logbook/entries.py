"""A logbook's rows as checked numbers."""

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates, read_years
from abm.readers.cells.numbers import check_range, read_numbers, split_unit
from abm.readers.cells.units import KG_PER, weight_unit
from abm.readers.table.header import quote
from abm.readers.table.read import Table, name_rows

MEASURES = ("catch", "effort", "index")


def read_entries(
    table: Table, catch_unit: str | None, decimal: str | None, date_order: str | None
) -> tuple[pd.DataFrame, list[str]]:
    """A row per entry: `row`, `year`, `date` if there is one, the measures and the clues."""
    time = table.columns.get("year") or table.columns.get("date")
    if time is None:
        raise table.lacks("the year or date", "--year")
    if "catch" not in table.columns:
        raise table.lacks("the catch", "--catch")

    measures, notes = _measures(table, catch_unit, decimal)
    entries = pd.DataFrame({"row": time.rows, **_times(time, date_order), **measures})
    for name, column in table.columns.items():
        if name not in entries and column is not time:
            entries[name] = column.spread(_same_when_alike(column), int)

    undated = entries["year"].isna() & entries[list(measures)].notna().any(axis=1)
    if undated.any():
        last = entries[undated].iloc[-1]
        others = entries["catch"][~undated].sum()
        if undated.sum() > 1 or not np.isclose(last["catch"], others, rtol=0.005):
            raise InputError(
                f"{table.place}, row {entries['row'][undated].iloc[0]}: "
                f"{quote(time.heading)} is blank. Fill it in on every row, or delete the row."
            )
        notes.append(f"Left out as a total: row {int(last['row'])}.")
    entries = entries[entries["year"].notna()]
    blank = entries["catch"].isna()
    if blank.any():
        notes.append(
            f"Left out for having no catch: {name_rows(entries['row'][blank].to_numpy())}. "
            "Write 0 where nothing was caught."
        )
    return entries[~blank].astype({"year": int}), notes


def _times(column: Column, date_order: str | None) -> dict[str, np.ndarray]:
    years = read_years(column)
    if years is not None:
        return {"year": years}
    dates = read_dates(column, date_order, year_only=True)
    years = np.where(np.isnat(dates), np.nan, dates.astype("datetime64[Y]").astype(int) + 1970)
    return {"year": years, "date": dates}


def _same_when_alike(column: Column) -> np.ndarray:
    """A number for each value, shared by those that differ only in case or spacing."""
    return pd.factorize(np.array([str(value).casefold() for value in column.values], object))[0]


def _measures(
    table: Table, catch_unit: str | None, decimal: str | None
) -> tuple[dict[str, np.ndarray], list[str]]:
    if catch_unit is not None and catch_unit not in KG_PER:
        raise InputError(f"--catch-unit is {quote(catch_unit)}. Give one of {', '.join(KG_PER)}.")
    split = {name: split_unit(table.columns[name]) for name in MEASURES if name in table.columns}
    columns = {name: column for name, (column, _) in split.items()}
    unit = catch_unit or weight_unit(*split["catch"], table.captions)

    fractional = [
        column
        for name, column in columns.items()
        if name == "index" or (name == "catch" and unit in ("t", "kt"))
    ]
    numbers, notes = read_numbers(list(columns.values()), decimal, table.separator, fractional)
    measures = dict(zip(columns, numbers, strict=True))
    for name, values in measures.items():
        check_range(columns[name], values)

    heading = quote(columns["catch"].heading)
    if unit is None:
        notes.append(f"{heading} states no unit and was read as kg; --catch-unit changes that.")
    elif unit != "kg":
        measures["catch"] = measures["catch"] * KG_PER[unit]
        notes.append(f"{heading} was converted from {unit} to kg.")
        if "index" in measures and "effort" not in measures:
            notes.append("The index was left in its own unit.")
    return measures, notes
