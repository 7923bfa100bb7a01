"""The two layouts of a length table: long, or wide with a column for each sample date."""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import ORDERS, read_dates
from abm.readers.files.sheets import Rows, open_sheets
from abm.readers.table.header import Field, clean, is_figure, plain


@dataclass(frozen=True)
class _Headed(Field):
    """The column with exactly the heading `given`: dates differ only in their punctuation."""

    def rank(self, heading: str) -> int | None:
        return 0 if heading == self.given else None


@dataclass(frozen=True)
class WideHeader:
    row: int  # as a spreadsheet numbers it
    length: str
    dates: list[str]

    def fields(self) -> list[Field]:
        samples = [
            _Headed(f"sample of {date}", "--sheet", (), given=date)
            for date in dict.fromkeys(self.dates)
        ]
        return [_Headed("length", "--length", (), given=self.length), *samples]


def find_wide_header(
    path: Path, length: Field, sheet: str | None, encoding: str | None
) -> WideHeader | None:
    """The first row that names the lengths beside dates, with lengths under it."""
    for each in open_sheets(path, encoding):
        if sheet is None or clean(each.name).lower() == clean(sheet).lower():
            headers = [header for _, rows in each.heads() if (header := _header(rows, length))]
            if headers:
                return max(headers, key=lambda header: len(header.dates))
    return None


def _header(rows: Rows, length: Field) -> WideHeader | None:
    filled = [(number, row) for number, row in enumerate(rows, 1) if any(map(clean, row))]
    for (number, row), (_, below) in pairwise(filled):
        cells = [clean(cell) for cell in row]
        at = next((at for at, cell in enumerate(cells[:10]) if _names_length(cell, length)), None)
        if at is None or at >= len(below) or not is_figure(below[at]):
            continue
        dates = [cell for cell in cells[at + 1 :] if re.search(r"\d", cell)]
        if dates and 2 * sum(map(_is_date, dates)) >= len(dates):
            return WideHeader(number, cells[at], dates)
    return None


def _names_length(cell: str, length: Field) -> bool:
    """A corner cell may name both ways of the table, as in "Length / Date"."""
    if is_figure(cell) or not plain(cell):
        return False
    return any(length.rank(part) is not None for part in (cell, *re.split(r"[/\\]", cell)))


def _is_date(cell: str) -> bool:
    column = Column.of("", "", np.array([cell], object), np.array([0]))
    for order in ORDERS:
        try:
            read_dates(column, order)
        except InputError:
            continue
        return True
    return False
