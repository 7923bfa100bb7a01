"""Rows that say in words that they are not data: notes, labelled totals and repeated headers."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from abm.readers.cells.column import Column
from abm.readers.cells.words import clean, is_figure, plain, quote
from abm.readers.table.field import Field
from abm.readers.table.header import named_fields
from abm.readers.table.table import Table, count, groups

_SUMMARY = re.compile(
    r"(grand |sub ?)?(total|totals|totais|totales|sum|soma|suma|somatorio|all|todos|mean|average"
    r"|media|promedio|min|max|minimo|maximo|sd|desvio|acumulado)\b|.* total$"
)
_TOTAL = re.compile(r"(grand |sub ?)?tota(l|ls|is|les)( geral| general| anual| \d{4})?", re.I)
# "#DIV/0!" is a spreadsheet's error, not a comment.
_NOTE = re.compile(
    r"[*†¹²]|#(?![\w/¡¿]+[!?]$)|\(\w\)|(sources?|fontes?|fuentes?|not[ae]s?|obs\w*)\b", re.I
)
_WORD = re.compile(r"[^\W\d]{2}")
_TIMES = ("year", "date", "month", "day")
_MOST_NOTES = 1000  # rows of words among the data; more means a wrong column, not footnotes


def join(row: Sequence[Any]) -> str:
    return " ".join(clean(cell) for cell in row if cell != "")


def is_summary(cell: Any) -> bool:
    worded = isinstance(cell, str) and _WORD.search(cell)
    return bool(worded and _SUMMARY.match(plain(cell[:60])))


def labelled_totals(table: Table, key: Column) -> np.ndarray:
    """Rows labelled as a total or an average, in the key's column or in another."""
    totals = key.where(is_summary)
    for cells in table.body.T:
        if "tota" not in "".join(map(str, cells.tolist())).lower():
            continue
        labels = [v for v in pd.unique(cells) if isinstance(v, str) and _TOTAL.fullmatch(v.strip())]
        labelled = np.isin(cells, labels) if labels else np.zeros(len(cells), bool)
        # A label on most rows is a category, such as a "total" harvest, not a sum.
        if 2 * labelled.sum() < (~key.blank).sum():
            totals |= labelled
    for position in np.flatnonzero(key.blank)[-_MOST_NOTES:]:
        totals[position] |= any(map(is_summary, table.body[position]))
    return totals


def drop_remarks(table: Table, main: list[Column], fields: Sequence[Field], header: str) -> None:
    """Leave out footnotes, subheadings and repeats of the header."""
    key, *others = main
    figures = np.any([column.where(is_figure) for column in others], axis=0)
    worded = key.where(lambda cell: isinstance(cell, str) and bool(not cell or _WORD.search(cell)))
    noted = key.where(lambda cell: isinstance(cell, str) and bool(_NOTE.match(cell)))
    remarks = (worded & ~figures) | noted
    if remarks.sum() > _MOST_NOTES:
        return
    pages = []
    for row, number in zip(table.body[remarks], table.rows[remarks], strict=True):
        if join(row) == header:
            pages.append(number)
            continue
        if len(named_fields(row, fields)) >= 2 and not remarks[table.rows > number].all():
            raise table.complaint(
                "{place}, row {number}: a second table begins. Keep one to a sheet.", number=number
            )
        table.captions.append(join(row))
    table.leave_out(remarks, "text")
    if pages and "catch" in table:
        _check_pages(table, key.heading, pages)


def _check_pages(table: Table, key: str, starts: list[int]) -> None:
    """Under repeated headings a table goes on. A second table goes over the same times again,
    row after row, with no label to tell the two apart."""
    amounts = {at for name in ("catch", "effort", "index") for at in table.positions.get(name, [])}
    amounts |= {
        at
        for at in table.others()
        if table.holds_numbers(at) and 4 * len(table.column(at).values) > len(table.rows)
    }
    labels = [table.column(at).kinds for at in range(len(table.headings)) if at not in amounts]
    alike, page = groups(*labels), np.searchsorted(starts, table.rows)
    if count(groups(alike, page)) < 0.9 * len(page):  # rows are alike as a matter of course
        return
    times = groups(*(table[name].kinds for name in _TIMES if name in table), page)
    again = page > pd.Series(page).groupby(alike).transform("min").to_numpy()
    for number in np.unique(page[again]):
        run = np.flatnonzero(again[page == number])
        if len(np.unique(times[page == number][run])) >= 3 and np.ptp(run) < len(run):
            raise table.complaint(
                "{place}, row {number}: a second table begins, and repeats the {heading} of "
                "earlier rows. Keep one; or, to add them up, delete this row of headings.",
                number=starts[number - 1],
                heading=quote(key),
            )


def check_overflow(table: Table) -> None:
    """A figure past the last heading lacks one, or a separator has split a cell in two."""
    width = max(position for position, heading in enumerate(table.headings) if heading) + 1
    for at, cells in enumerate(table.body.T[width:], width + 1):
        for position in np.flatnonzero(cells != ""):
            if is_figure(cells[position]):
                raise table.complaint(
                    "{place}, row {row}: there are more cells than headings, so the heading "
                    "of column {at} is missing. Head every column, and put quotes round a "
                    'number that has a comma, as in "12,5".',
                    row=table.rows[position],
                    at=at,
                )
