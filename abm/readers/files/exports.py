"""Files that are not spreadsheets: web pages and JSON are read, and the rest are named."""

import csv
import io
import json
import re
from html.parser import HTMLParser
from typing import Any

from abm.errors import InputError
from abm.translation import deferred

_R_DATA = deferred(
    "{place} is an R data file, or another packed file. In R, save the table with "
    'write.csv(table, "table.csv", row.names = FALSE); otherwise unpack it.'
)
_FOREIGN = {
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"): _R_DATA,
    (b"%PDF-",): deferred("{place} is a PDF. Copy its table into a spreadsheet, and save that."),
    (b"PAR1",): deferred("{place} is a Parquet file. Save its table as CSV."),
    (b"SQLite format", b"\0\1\0\0Standard "): deferred(
        "{place} is a database. Export the table as CSV."
    ),
    (b"$FL2", b"$FL3", b"<stata_dta>"): deferred(
        "{place} is an SPSS or Stata file. Export the table as CSV."
    ),
    (b"\x89PNG", b"\xff\xd8\xff"): deferred(
        "{place} is a picture. Type its table into a spreadsheet."
    ),
}
_WIDEST_SPAN = 400  # rows or columns of one cell


def refuse_foreign(content: bytes, name: str) -> None:
    for marks, complaint in _FOREIGN.items():
        if content.startswith(marks):
            raise InputError(complaint, place=name)


def exported_tables(text: str, name: str) -> dict[str, str] | None:
    """The tables of a web page or of JSON, by name, as delimited text; None for any other text."""
    opening = text[:2000].lstrip()
    if re.match(r'\[\s*[\[{]|\{\s*"', opening):
        tables = _json_tables(text, name)
    elif re.match(r"<[!?]?[a-z]", opening, re.I) and re.search(r"<(table|html)\b", text, re.I):
        page = _Page()
        page.feed(text)
        tables = {str(n): rows for n, rows in enumerate(filter(None, page.tables), 1)}
        if not tables:
            raise InputError(
                "{place} is a web page or XML, with no plain table. Open it in a spreadsheet, "
                "and save it as xlsx or CSV.",
                place=name,
            )
    else:
        return None
    return {key: _delimited(rows) for key, rows in tables.items()}


def _delimited(rows: list[list[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _json_tables(text: str, name: str) -> dict[str, list[list[Any]]]:
    """Each list of records or of rows, however deep it lies, by its keys; the longest first."""

    def lists(value: Any, *keys: str) -> list[tuple[str, list[Any]]]:
        if isinstance(value, dict):
            return [found for key, item in value.items() for found in lists(item, *keys, key)]
        return [(".".join(keys), value)] if isinstance(value, list) and value else []

    try:
        found = lists(json.loads(text, parse_float=_unmistakable))
    except (ValueError, RecursionError):
        found = []
    tables = {}
    for key, records in sorted(found, key=lambda each: -len(each[1])):
        if all(isinstance(record, list) for record in records):
            tables[key] = records
        elif all(isinstance(record, dict) for record in records):
            headings = list(dict.fromkeys(each for record in records for each in record))
            if len(headings) <= _WIDEST_SPAN:
                tables[key] = [headings, *([*map(record.get, headings)] for record in records)]
    if not tables:
        raise InputError(
            "{place} is JSON, but not one list of records. Save its table as CSV.", place=name
        )
    return tables


def _unmistakable(number: str) -> str:
    """In JSON, 1.234 is never a thousand."""
    return number + "0" if re.fullmatch(r"-?\d+\.\d{3}", number) else number


class _Page(HTMLParser):
    """Each table's cells. One that spans several leaves the others blank, as in a CSV export."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[list[list[Any]]] = []
        self._open: list[list[list[Any]]] = []
        self._covered: dict[int, int] = {}  # by column, the last row that a cell above spans
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._open.append([])
            self.tables.append(self._open[-1])
            self._covered, self._cell = {}, None
        elif tag == "tr" and self._open:
            self._open[-1].append([])
            self._cell = None
        elif tag in ("td", "th") and self._open and self._open[-1]:
            rows, sizes = self._open[-1], dict(attrs)
            while self._covered.get(len(rows[-1]), 0) >= len(rows):
                rows[-1].append("")
            self._cell = len(rows[-1])
            for _ in range(_span(sizes.get("colspan"))):
                self._covered[len(rows[-1])] = len(rows) + _span(sizes.get("rowspan")) - 1
                rows[-1].append("")
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "table"):
            self._cell = None
        if tag == "table" and self._open:
            self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self._open[-1][-1][self._cell] += re.sub(r"\s+", " ", data)


def _span(size: str | None) -> int:
    return min(max(int(size), 1), _WIDEST_SPAN) if size and size.isdecimal() else 1
