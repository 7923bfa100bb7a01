"""Catches with any number of indices of abundance, in one table or in several."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.dates import read_years
from abm.readers.cells.numbers import check_range, read_numbers
from abm.readers.cells.words import name_rows, quote, words_of
from abm.readers.logbook.read import Logbook, logbook_fields, logbook_of
from abm.readers.shape.across import Turn
from abm.readers.shape.codes import without_codes
from abm.readers.table.field import Hints
from abm.readers.table.read import peek, read_table
from abm.readers.table.table import Table

_ERRORS = {"se", "cv", "sd", "stdev", "var", "lower", "upper", "low", "high", "lo", "hi", "n"}


def read_with_indices(
    path: Path, index_tables: Sequence[Path], options: dict[str, Any]
) -> tuple[Logbook, pd.DataFrame | None]:
    """A logbook, and a table of `year` and every further index. `options` are `read_logbook`'s;
    those on how a file is written serve the other files too."""
    hints = Hints(None, options["encoding"], options["decimal"])
    own = replace(hints, sheet=options["sheet"], only=options["only"])
    field = next(each for each in logbook_fields() if each.name == "index")
    headings = [] if options["index"] else peek(path, logbook_fields(), own)[0]
    named = [each for each in headings if field.rank(each) is not None or field.fits_loosely(each)]
    named = [each for each in named if not _ERRORS & {*words_of(each)}]
    if len(named) < 2 and not index_tables:
        return logbook_of(path, **options), None

    several = len(named) > 1
    logbook = logbook_of(path, **options | ({"index": named[0]} if several else {}), bare=True)
    found, notes = [], list(logbook.warnings)
    if several:
        logbook = replace(logbook, table=logbook.table[["year", "catch"]])
        found.append(_read_indices(path, own, options["year"], named, notes))
    found += [_read_indices(each, hints, None, None, notes) for each in index_tables]
    joined = pd.concat(found, axis=1)
    if joined.columns.has_duplicates:
        joined.columns = [f"{name} ({n})" for n, name in enumerate(joined.columns, 1)]
    return replace(logbook, warnings=notes), joined.rename_axis("year").reset_index()


def _read_indices(
    path: Path, hints: Hints, year: str | None, headings: list[str] | None, notes: list[str]
) -> pd.DataFrame:
    """With no `headings`, every column of numbers is an index, but for catches and errors."""
    fields = [each for each in logbook_fields(year) if each.name in ("year", "catch", "effort")]
    table = read_table(path, fields[:1], hints, Turn(("year",), None))
    if "year" not in table or (years := read_years(table["year"])) is None:
        raise InputError(f"{table.place} needs a column of years, headed year.")
    numeric = [at for at in table.others() if table.holds_numbers(at)]
    chosen = [
        at
        for at in numeric
        if (
            table.headings[at] in headings
            if headings
            else not _ERRORS & {*words_of(table.headings[at])}
            and all(field.rank(table.headings[at]) is None for field in fields)
        )
    ]
    if not chosen:
        raise InputError(f"{table.place} has no index. Give a column of numbers for each.")
    columns = [table.column(at) for at in chosen]
    numbers, said = read_numbers(columns, hints.decimal, table.separator, columns)
    rows = pd.DataFrame(index=years)
    for column, values in zip(columns, numbers, strict=True):
        rows[column.heading] = without_codes(table, column, values)
        check_range(column, rows[column.heading].to_numpy())
    rows = _one_row_a_year(table, rows, [at for at in table.others() if at not in numeric])
    read = ", ".join(map(quote, rows.columns))
    notes += [f"{path.name}: {note}" for note in (*table.notes, *said, f"Read as indices: {read}.")]
    return rows


def _one_row_a_year(table: Table, rows: pd.DataFrame, labels: list[int]) -> pd.DataFrame:
    """A single column of values, beside one that names each index, becomes a column for each."""
    if (undated := np.isnan(rows.index) & rows.notna().any(axis=1).to_numpy()).any():
        raise InputError(f"{table.place}, {name_rows(table.rows[undated])}: give each its year.")
    dated = ~np.isnan(rows.index)
    rows = rows[dated]
    if rows.index.is_unique:
        return rows
    for at in labels if len(rows.columns) == 1 else []:
        series = rows.set_index(table.column(at).labels()[dated], append=True).iloc[:, 0]
        if series.index.is_unique:
            return series.unstack()
    repeats = name_rows(table.rows[dated][rows.index.duplicated()])
    raise InputError(f"{table.place}, {repeats}: a year repeats. Give each index a row a year.")
