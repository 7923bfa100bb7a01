"""A report's tables as a workbook. Text is written as text, so none can run as a formula."""

import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from abm.report.summary import Summary, records_of
from abm.translation import relocated, say

_MOST_CELLS = 200_000  # of a sheet of data; the CSV file has a larger one
_LONGEST_NAME, _WIDEST = 31, 60  # of a sheet; of a column


def workbook(summary: Summary) -> bytes:
    """The page's tables as they are shown, and its words; then the data files as they are."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})  # so that reruns agree
        sheets = _Sheets(book)
        for place, grid in enumerate(summary.grids, 1):
            # The first column holds names, whatever they look like.
            cells = ([row[0], *map(_as_shown, row[1:])] for row in grid.rows)
            rows = grid.rows if grid.prose else cells
            sheets.add(f"{place} {grid.title}", grid.headings, rows, grid.title, grid.footnote)
        if told := [*summary.advice, *summary.findings, *summary.warnings]:
            sheets.add(say("The report in words"), [summary.title], ([each] for each in told))
        for name, records in records_of(summary).items():
            if records and len(records) * len(records[0]) <= _MOST_CELLS:
                headings = list(records[0])
                sheets.add(name, headings, ([row.get(key) for key in headings] for row in records))
    return file.getvalue()


class _Shown(float):
    """A number, with the format that shows it as the page does."""

    form: str


def _as_shown(cell: str) -> Any:
    group, point = relocated(","), relocated(".")
    pattern = rf"([-+−]?)([1-9]\d{{0,2}}(?:[{group}]\d{{3}})*|0)(?:[{point}](\d+))?\s?(%?)"
    if not (found := re.fullmatch(pattern, cell)):
        return cell
    sign, whole, decimals, percent = found.groups("")
    size = float(f"{whole.replace(group, '')}.{decimals}0") / (100 if percent else 1)
    number = _Shown(-size if sign in ("-", "−") else size)
    number.form = "#,##0" + f".{'0' * len(decimals)}" * bool(decimals) + percent
    return number


class _Sheets:
    def __init__(self, book: Any) -> None:
        self._book, self._bold = book, book.add_format({"bold": True})
        self._forms: dict[str, Any] = {}

    def add(
        self,
        name: str,
        headings: Sequence[str],
        rows: Iterable[Sequence[Any]],
        title: str = "",
        footnote: str = "",
    ) -> None:
        name = re.sub(r"[][:*?/\\'\x00-\x1f]", " ", name)[:_LONGEST_NAME].strip()
        sheet, at = self._book.add_worksheet(name), 2 * bool(title)
        widths = [len(str(heading)) for heading in headings]
        if title:
            sheet.write_string(0, 0, title, self._bold)
        for column, heading in enumerate(headings):
            sheet.write_string(at, column, str(heading), self._bold)
        sheet.freeze_panes(at + 1, 0)
        for row in rows:
            at += 1
            for column, cell in enumerate(row):
                self._write(sheet, at, column, cell)
                widths[column] = max(widths[column], len(cell) if isinstance(cell, str) else 11)
        if footnote:
            sheet.write_string(at + 2, 0, footnote)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, min(width + 2, _WIDEST))

    def _write(self, sheet: Any, row: int, column: int, cell: Any) -> None:
        if isinstance(cell, _Shown):
            if cell.form not in self._forms:
                self._forms[cell.form] = self._book.add_format({"num_format": cell.form})
            sheet.write_number(row, column, cell, self._forms[cell.form])
        elif isinstance(cell, bool):
            sheet.write_boolean(row, column, cell)
        elif isinstance(cell, int | float) or hasattr(cell, "dtype"):
            if math.isfinite(cell):
                sheet.write_number(row, column, float(cell))
        elif cell is not None:
            sheet.write_string(row, column, str(cell))
