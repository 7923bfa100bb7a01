"""The one table reader: from a file to its wanted columns, with all that is not data left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from abm.errors import InputError
from abm.readers.cells.words import clean, is_figure, quote, quote_all
from abm.readers.files.sheets import Sheet, open_sheets
from abm.readers.shape.across import Across, Turn, find_across, turn
from abm.readers.shape.selection import select
from abm.readers.shape.spans import gather_parts
from abm.readers.table import clutter
from abm.readers.table.field import Field, Hints
from abm.readers.table.header import find_header, read_headings
from abm.readers.table.match import match_columns
from abm.readers.table.table import Table

# What Windows-1252 makes of text in another alphabet.
_GARBLED = re.compile("[\xa1-\xffƒ‘’“”•]{4}")


@dataclass(frozen=True)
class _Layout:
    sheet: Sheet
    separator: str | None
    header: int
    fields_named: int
    width: int
    across: Across | None
    columns: int  # that the header and the next row both have
    rivals: tuple[str, ...] = ()  # the other sheets that name as many fields


def read_table(
    path: Path, fields: Sequence[Field], hints: Hints, turning: Turn | None = None
) -> Table:
    """Read the columns of `fields`. The first field found is the key that every row must have.

    `turning` says what may run across the top of this kind of table.
    """
    layout = _choose(path, open_sheets(path, hints.encoding), fields, hints.sheet, turning)
    cells = layout.sheet.cells(layout.separator)
    headings, spans, start = read_headings(cells, layout.header)
    table = Table(
        layout.sheet.place, headings, cells[start:], np.arange(start, len(cells)) + 1,
        layout.separator, hints, [clutter.join(row) for row in cells[: layout.header]],
        header_row=layout.header + 1,
    )  # fmt: skip
    if layout.rivals:
        table.note(
            "Only {place} was read, and not {names}. Save the one that is meant in a file of its "
            "own.",
            place=table.place,
            names=quote_all(layout.rivals),
        )
    if layout.across:
        _unmerge(table, layout.sheet, start, layout.across.columns)
        select(table)
        table, spans = turn(table, layout.across, fields), {}
    match_columns(table, fields)
    gather_parts(table, fields, spans)
    if not layout.across:
        amounts = [
            at for f in fields if f.holds == "number" for at in table.positions.get(f.name, [])
        ]
        _unmerge(table, layout.sheet, start, amounts)
    texts = [shape for name in table.positions for shape in table[name].shapes[0][:100]]
    if hints.encoding is None and layout.separator and _GARBLED.search(" ".join(map(str, texts))):
        table.note("Some names look garbled; --encoding names the file's code page.")

    main = [at for f in fields if not f.optional for at in table.positions.get(f.name, [])]
    if main:
        table.keep(~np.all([table.column(at).blank for at in main], axis=0))
        main = [0, main[-1]] if table.turned else main  # labels run down the side
    if len(main) > 1:
        header = clutter.join(cells[layout.header])
        clutter.drop_remarks(table, [table.column(at) for at in main], fields, header)
    if not layout.across:
        select(table)
    if len(main) > 1:
        table.leave_out(clutter.labelled_totals(table, table.column(main[0])), "total")
        if layout.separator is not None:
            clutter.check_overflow(table)
    return table


def peek(path: Path, fields: Sequence[Field], hints: Hints) -> tuple[list[str], np.ndarray]:
    """A table's headings, and the first rows below them."""
    layout = _choose(path, open_sheets(path, hints.encoding), fields, hints.sheet, None)
    rows = dict(layout.sheet.heads())[layout.separator]
    width = max(map(len, rows))
    cells = np.array([[*row, *[""] * (width - len(row))] for row in rows], object)
    headings, _, start = read_headings(cells, layout.header)
    return headings, cells[start:]


def _unmerge(table: Table, sheet: Sheet, start: int, amounts: list[int]) -> None:
    """A date or a name that is merged down several rows holds for each; an amount, only once."""
    gaps = np.zeros(table.body.shape if sheet.merged_down else (0, 0), bool)
    for first, last, at in sheet.merged_down:
        if first >= start and at < len(table.headings) and at not in amounts:
            gaps[first - start + 1 : last - start + 1, at] = True
    for at, column in enumerate(gaps.T):
        table.fill_down(at, column)


def _choose(
    path: Path, sheets: list[Sheet], fields: Sequence[Field], name: str | None, turning: Turn | None
) -> _Layout:
    if name is not None:
        named = [sheet for sheet in sheets if clean(sheet.name).lower() == clean(name).lower()]
        if not named:
            choices = quote_all(sheet.name for sheet in sheets)
            raise InputError(
                "{path} has no sheet {value}. Give --sheet one of {choices}.",
                path=path,
                value=quote(name),
                choices=choices,
            )
        sheets = named[:1]
    else:
        sheets = [sheet for sheet in sheets if not sheet.hidden] or sheets
    layouts = [layout for sheet in sheets if (layout := _layout(sheet, fields, turning))]
    if not layouts:
        raise InputError(
            "{path} holds no table. Give a file with a header row and data below it.", path=path
        )
    # Beside a sheet that names many fields, one that names two is about something else.
    enough = max(2, max(layout.fields_named for layout in layouts) / 3)
    likely = [layout for layout in layouts if layout.fields_named >= enough]
    if len(likely) > 1:
        choices = quote_all(layout.sheet.name for layout in likely)
        raise InputError(
            "{path} holds several tables: {choices}. Choose one with --sheet.",
            path=path,
            choices=choices,
        )
    best = max(layouts, key=lambda layout: layout.fields_named)
    alike = [each for each in layouts if each.fields_named == best.fields_named > 0]
    return replace(best, rivals=tuple(each.sheet.name for each in alike[1:]))


def _layout(sheet: Sheet, fields: Sequence[Field], turning: Turn | None) -> _Layout | None:
    """The separator and header row under which the sheet names the most fields."""
    layouts = []
    for separator, rows in sheet.heads():
        if any(clean(cell) for row in rows for cell in row):
            header, named = find_header(rows, fields)
            above = rows[: header + 1] if named >= 2 else rows
            across = find_across(above, turning, fields) if turning else None
            if across:
                header, named = across.header, max(named, across.fields_named)
            width = max((sum(map(is_figure, row)) for row in rows[header + 1 :]), default=0)
            # Spaces split any title into field names, so they count only over rows of figures.
            if separator != " " or width == len(rows[header]):
                columns = min(map(len, rows[header : header + 2]))
                layouts.append(_Layout(sheet, separator, header, named, width, across, columns))
    return max(layouts, key=_merit, default=None)


def _merit(layout: _Layout) -> tuple[bool, int, int]:
    """Rows of figures show the right separator, and so does a header that names many fields."""
    return (
        layout.width > 1 or layout.fields_named > 5,
        layout.fields_named,
        layout.columns * (layout.separator != " "),
    )
