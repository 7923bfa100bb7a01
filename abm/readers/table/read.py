"""The one table reader: from a file to its wanted columns, with all that is not data left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.files.sheets import Sheet, open_sheets
from abm.readers.table.header import (
    Field,
    clean,
    count_fields,
    find_header,
    is_figure,
    list_headings,
    match_columns,
    plain,
    quote,
)

_SUMMARY = re.compile(
    r"(grand |sub ?)?(total|totals|totais|totales|sum|soma|suma|somatorio|all|todos|mean|average"
    r"|media|promedio|min|max|minimo|maximo|sd|desvio)\b|.* total$"
)
_TOTAL = re.compile(r"(grand |sub ?)?tota(l|ls|is|les)( geral| general| anual| \d{4})?", re.I)
# "#DIV/0!" is a spreadsheet's error, not a comment.
_NOTE = re.compile(
    r"[*†¹²]|#(?![\w/¡¿]+[!?]$)|\(\w\)|(sources?|fontes?|fuentes?|not[ae]s?|obs\w*)\b", re.I
)
# What Windows-1252 makes of text in another alphabet.
_GARBLED = re.compile("[\xa1-\xffƒ‘’“”•]{4}")
_WORD = re.compile(r"[^\W\d]{2}")
_MULTIPLIER = re.compile(r"(1[ .,]?000|'000|10\^?3)(?= ?[a-z])", re.I)
_MOST_NOTES = 1000  # rows of words among the data; more means a wrong column, not footnotes


@dataclass(frozen=True)
class Table:
    """The columns found, by field name, and what a reader should be told about them."""

    place: str
    headings: list[str]
    columns: dict[str, Column]
    separator: str | None  # None in a workbook
    captions: list[str]  # the titles above and the footnotes below
    notes: list[str]

    def lacks(self, what: str, flag: str) -> InputError:
        return InputError(
            f"{self.place}: no column for {what} among {list_headings(self.headings)}. "
            f"Add one with a heading, or name it with {flag}."
        )


@dataclass(frozen=True)
class _Layout:
    sheet: Sheet
    separator: str | None
    header: int
    fields_named: int
    width: int


def read_table(
    path: Path, fields: Sequence[Field], *, sheet: str | None, encoding: str | None
) -> Table:
    """Read the columns of `fields`. The first field found is the key that every row must have."""
    layout = _choose(path, open_sheets(path, encoding), fields, sheet)
    place = layout.sheet.place
    cells = layout.sheet.cells(layout.separator)
    headings, start = _headings(cells, layout.header)
    positions, notes = match_columns(headings, fields, place)
    captions = [_join(row) for row in cells[: layout.header]]
    body, rows = cells[start:], np.arange(start, len(cells)) + 1
    columns = {
        field.name: Column.of(place, headings[at], body[:, at], rows)
        for field in fields
        if (at := positions.get(field.name)) is not None
    }
    texts = [shape for each in columns.values() for shape in each.shapes[0][:100]]
    if encoding is None and layout.separator and _GARBLED.search(" ".join(texts)):
        notes.append("Some names look garbled; --encoding names the file's code page.")
    main = [columns[field.name] for field in fields if field.name in columns and not field.optional]
    if len(main) < 2:
        return Table(place, headings, columns, layout.separator, captions, notes)

    blank = np.all([column.where(_is_blank) for column in main], axis=0)
    totals = _totals(main[0], body) & ~blank
    remarks = _remarks(main) & ~blank & ~totals
    data = ~(blank | totals | remarks)
    for row, number in zip(body[remarks], rows[remarks], strict=True):
        if _join(row) == _join(cells[layout.header]):
            continue
        if count_fields(row, fields) >= 2 and data[rows > number].any():
            raise InputError(f"{place}, row {number}: a second table begins. Keep one to a sheet.")
        captions.append(_join(row))
    if totals.any():
        notes.append(f"Left out as totals or averages: {name_rows(rows[totals])}.")
    if remarks.any():
        notes.append(f"Left out as text, not data: {name_rows(rows[remarks])}.")

    if layout.separator is not None:
        _check_overflow(place, headings, body, rows, data)
    columns = {name: column.keep(data) for name, column in columns.items()}
    return Table(place, headings, columns, layout.separator, captions, notes)


def name_rows(rows: np.ndarray) -> str:
    more = f" and {len(rows) - 5:,} more" if len(rows) > 5 else ""
    return f"row{'s' * (len(rows) > 1)} {', '.join(map(str, rows[:5]))}{more}"


def _choose(path: Path, sheets: list[Sheet], fields: Sequence[Field], name: str | None) -> _Layout:
    if name is not None:
        named = [sheet for sheet in sheets if clean(sheet.name).lower() == clean(name).lower()]
        if not named:
            choices = list_headings([sheet.name for sheet in sheets])
            raise InputError(f"{path} has no sheet {quote(name)}. Give --sheet one of {choices}.")
        sheets = named[:1]
    layouts = [layout for sheet in sheets if (layout := _layout(sheet, fields))]
    if not layouts:
        raise InputError(f"{path} holds no table. Give a file with a header row and data below it.")
    # Beside a sheet that names many fields, one that names two is about something else.
    enough = max(2, max(layout.fields_named for layout in layouts) / 3)
    likely = [layout for layout in layouts if layout.fields_named >= enough]
    if len(likely) > 1:
        choices = list_headings([layout.sheet.name for layout in likely])
        raise InputError(f"{path} holds several tables: {choices}. Choose one with --sheet.")
    return max(layouts, key=lambda layout: layout.fields_named)


def _layout(sheet: Sheet, fields: Sequence[Field]) -> _Layout | None:
    """The separator and header row under which the sheet names the most fields."""
    layouts = []
    for separator, rows in sheet.heads():
        if any(clean(cell) for row in rows for cell in row):
            header, named = find_header(rows, fields)
            width = max((sum(map(is_figure, row)) for row in rows[header + 1 :]), default=0)
            # Spaces split any title into field names, so they count only over rows of figures.
            if separator != " " or width == len(rows[header]):
                layouts.append(_Layout(sheet, separator, header, named, width))
    return max(layouts, key=_merit, default=None)


def _merit(layout: _Layout) -> tuple[bool, int]:
    """Rows of figures show the right separator, and so does a header that names many fields."""
    return layout.width > 1 or layout.fields_named > 5, layout.fields_named


def _headings(cells: np.ndarray, header: int) -> tuple[list[str], int]:
    """The headings, joined to a row of units below them, and the position of the first data row."""
    headings = [clean(cell) for cell in cells[header]]
    below = [clean(cell) for cell in cells[header + 1]] if header + 1 < len(cells) else []
    figures = any(re.search(r"\d", _MULTIPLIER.sub("", cell)) for cell in below)
    if figures or not any(below[1:]):
        return headings, header + 1
    units = [cell.strip("()[]") for cell in below]
    joined = [
        f"{heading} ({unit})" if heading and unit else heading or unit
        for heading, unit in zip(headings, units, strict=True)
    ]
    return joined, header + 2


def _join(row: Sequence[Any]) -> str:
    return " ".join(clean(cell) for cell in row if cell != "")


def _totals(key: Column, body: np.ndarray) -> np.ndarray:
    """Rows labelled as a total or an average, in the key's column or in another."""
    totals = key.where(is_summary)
    keyless = key.where(_is_blank)
    for cells in body.T:
        if "tota" not in "".join(map(str, cells.tolist())).lower():
            continue
        labels = [v for v in pd.unique(cells) if isinstance(v, str) and _TOTAL.fullmatch(v.strip())]
        labelled = np.isin(cells, labels) if labels else np.zeros(len(cells), bool)
        # A label on most rows is a category, such as a "total" harvest, not a sum.
        if 2 * labelled.sum() < (~keyless).sum():
            totals |= labelled
    for position in np.flatnonzero(keyless)[-_MOST_NOTES:]:
        totals[position] |= any(map(is_summary, body[position]))
    return totals


def _is_blank(cell: Any) -> bool:
    return cell == ""


def is_summary(cell: Any) -> bool:
    worded = isinstance(cell, str) and _WORD.search(cell)
    return bool(worded and _SUMMARY.match(plain(cell[:60])))


def _remarks(main: list[Column]) -> np.ndarray:
    """Rows of words: footnotes, subheadings and repeats of the header."""
    key, *others = main
    figures = [column.where(is_figure) for column in others]
    no_figures = ~np.any(figures, axis=0)
    worded = key.where(lambda cell: isinstance(cell, str) and bool(not cell or _WORD.search(cell)))
    noted = key.where(lambda cell: isinstance(cell, str) and bool(_NOTE.match(cell)))
    remarks = (worded & no_figures) | noted
    return remarks if remarks.sum() <= _MOST_NOTES else np.zeros_like(remarks)


def _check_overflow(
    place: str, headings: list[str], body: np.ndarray, rows: np.ndarray, data: np.ndarray
) -> None:
    """A figure past the last heading means that a separator has split a cell in two."""
    width = max(position for position, heading in enumerate(headings) if heading) + 1
    for cells in body.T[width:]:
        for position in np.flatnonzero(data & (cells != "")):
            if is_figure(cells[position]):
                raise InputError(
                    f"{place}, row {rows[position]}: there are more cells than headings. Head "
                    'every column, and put quotes round a number that has a comma, as in "12,5".'
                )
