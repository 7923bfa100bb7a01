"""A length table of either layout as rows of date, length, count and weight."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates
from abm.readers.lengths.cells import read_cells, refuse
from abm.readers.lengths.wide import WideHeader
from abm.readers.table.header import list_headings, plain, quote
from abm.readers.table.read import Table, name_rows

_MEAN = re.compile(r"\b(mean|average|avg|medio|media|promedio)\b")
_STRAY_SHARE = 0.02


def long_rows(
    table: Table,
    species: str | None,
    units: dict[str, str | None],
    decimal: str | None,
    date_order: str | None,
) -> tuple[pd.DataFrame, list[str]]:
    if "length" not in table.columns:
        raise table.lacks("the length", "--length")
    if table.separator == "," and table.headings[1:] == [""]:
        raise InputError(
            f"{table.place}: commas split the only column in two. Write the lengths with a "
            "decimal point, or save the file as a workbook."
        )
    table = _one_species(table, species)
    names: list[str] = [name for name in ("length", "count", "weight") if name in table.columns]
    values, notes = read_cells(table, names, units, decimal)
    rows = pd.DataFrame(values)
    if time := _time(table):
        rows.insert(0, "date", read_dates(time, date_order))
    numbers = table.columns["length"].rows
    for name in ("length", "count"):
        if name in rows:
            blank = rows[name].isna() & rows.notna().any(axis=1)
            if blank.any():
                notes.append(f"Left out for having no {name}: {name_rows(numbers[blank])}.")
            rows.loc[rows[name].isna()] = np.nan
    kept = rows["length"].notna().to_numpy()
    if time and (undated := kept & rows["date"].isna()).any():
        raise InputError(
            f"{table.place}, row {numbers[undated][0]}: {quote(time.heading)} is blank. "
            "Fill it in on every row, or delete the row."
        )
    rows = rows[kept].reset_index(drop=True)
    if "count" not in rows:
        if _are_classes(rows):
            raise table.lacks("the count of each length class, or headed by its date,", "--count")
        rows["count"] = 1.0
    notes += _weights_of_one_fish(rows, table)
    _check_lengths(table.columns["length"].keep(kept), rows["length"], rows["count"])
    return rows, notes


def wide_rows(
    table: Table,
    header: WideHeader,
    species: str | None,
    units: dict[str, str | None],
    decimal: str | None,
    date_order: str | None,
) -> tuple[pd.DataFrame, list[str]]:
    """A blank cell is a class with no fish."""
    table = _one_species(table, species)
    names = [field.name for field in header.fields()]
    values, notes = read_cells(table, names, units, decimal)
    headings = np.array([table.columns[name].heading for name in names[1:]], object)
    across = Column.of(table.place, "headings", headings, np.full(len(headings), header.row))
    dates = read_dates(across, date_order)
    length = values.pop("length")
    counts = np.nan_to_num(np.array(list(values.values())))
    column, kept = table.columns["length"], ~np.isnan(length)
    if not kept.all():
        notes.append(f"Left out for having no length: {name_rows(column.rows[~kept])}.")
    column, length, counts = column.keep(kept), length[kept], counts[:, kept]
    refuse(column, pd.Index(length).duplicated(), "appears twice. Give each class one row.")
    _check_lengths(column, length, counts.sum(axis=0))
    read = {each.heading for each in table.columns.values()}
    if others := [heading for heading in table.headings if heading and heading not in read]:
        notes.append(f"Left out as not headed by a date: {list_headings(others)}.")
    rows = {"date": np.repeat(dates, len(length)), "length": np.tile(length, len(dates))}
    return pd.DataFrame({**rows, "count": counts.ravel()}), notes


def _one_species(table: Table, wanted: str | None) -> Table:
    column = table.columns.get("species")
    if column is None:
        if wanted is not None:
            raise InputError(f"{table.place} has no column headed species. Drop --only-species.")
        return table
    keys = [plain(str(value)) for value in column.values]
    found = {key: str(value) for key, value in zip(keys, column.values, strict=True) if key}
    if wanted is None and len(found) < 2:
        return table
    if wanted is None or plain(wanted) not in found:
        raise InputError(
            f"{table.place}: lengths are assessed one species at a time. "
            f"Give --only-species one of {list_headings(list(found.values()))}."
        )
    if "" in keys:
        raise InputError(
            f"{table.place}, row {column.row_of(column.values[keys.index('')])}: "
            f"{quote(column.heading)} is blank. Fill it in on every row, or delete the row."
        )
    rows = column.spread([key == plain(wanted) for key in keys], bool)
    return replace(table, columns={name: each.keep(rows) for name, each in table.columns.items()})


def _time(table: Table) -> Column | None:
    """The column of dates, or one put together from the year, month and day (else the 15th)."""
    columns = table.columns
    if "date" in columns or not {"year", "month"} <= columns.keys():
        return columns.get("date") or (None if "year" in columns else _dated_months(table))
    year, month, day = (
        column.spread([str(value).removesuffix(".0") for value in column.values], object)
        if (column := columns.get(name))
        else "15"
        for name in ("year", "month", "day")
    )
    cells = np.where((year == "") | (month == ""), "", year + "-" + month + "-" + day)
    heading = f"{columns['year'].heading}, {columns['month'].heading}"
    return Column.of(table.place, heading, cells, columns["year"].rows)


def _dated_months(table: Table) -> Column | None:
    """A column of months serves if it has the year too, as in "03/2024"."""
    month = table.columns.get("month")
    dated = month and any(re.search(r"\d{4}|\D\d\d$", str(value)) for value in month.values)
    return month if dated else None


def _are_classes(rows: pd.DataFrame) -> bool:
    """Whether lengths run evenly and never repeat in a sample, as those of real fish would."""
    keys = [name for name in ("date", "length") if name in rows]
    if len(rows) < 6 or "weight" in rows or rows.duplicated(keys).any():
        return False
    gaps = rows.sort_values(keys)["length"].diff().round(6)
    return bool((gaps == gaps.median()).mean() > 0.7)


def _weights_of_one_fish(rows: pd.DataFrame, table: Table) -> list[str]:
    """Blank each weight that could as well be the sum of its row's fish as their mean."""
    if "weight" not in rows or _MEAN.search(plain(table.columns["weight"].heading)):
        return []
    doubtful = (rows["count"] > 1) & rows["weight"].notna()
    rows.loc[doubtful, "weight"] = np.nan
    note = (
        "Weights on rows of several fish were left out, as they could be sums. If they are "
        "means, head the column 'mean weight'."
    )
    return [note] * bool(doubtful.any())


def _check_lengths(column: Column, length: np.ndarray, count: np.ndarray) -> None:
    length, count = np.asarray(length), np.asarray(count)
    caught = count > 0
    if not caught.any():
        raise InputError(f"{column.place} holds no fish. Give lengths, with counts above zero.")
    refuse(column, caught & (length == 0), "is not a length. Correct it, or leave the cell blank.")
    # A slipped decimal mark would stretch the classes and the search for L∞.
    distinct = np.unique(length[caught])
    for beyond in distinct[1:][distinct[1:] > 2 * distinct[:-1]]:
        strays = caught & (length >= beyond)
        if count[strays].sum() <= max(1, _STRAY_SHARE * count.sum()):
            refuse(column, strays, "is over twice the length of the rest. Correct or delete it.")
