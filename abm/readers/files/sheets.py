"""A text file, a workbook, a zip of text files or a web export, as grids of cells."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message, Text
from abm.readers.files.exports import exported_tables, refuse_foreign
from abm.readers.files.text import MB, decode, read_bytes

MAX_BYTES = 200 * MB
MAX_UNPACKED_BYTES = 500 * MB
MAX_ROWS = 2_000_000
MAX_CELLS = 40_000_000
HEAD_ROWS = 100  # the header must be among these

_SEPARATORS = (";", "\t", ",", "|", " ")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"

Rows = list[list[Any]]


@dataclass(frozen=True)
class TextSheet:
    name: str
    place: Text
    text: str
    hidden = False
    merged_down = ()

    def heads(self) -> Iterator[tuple[str | None, Rows]]:
        """The first rows, as each possible separator would split them."""
        head = self.text[:500_000]
        comments = sum(1 for _ in takewhile(lambda line: line[:1] == "#", io.StringIO(head)))
        declared = re.match(r'"?sep=([;\t,|:])', head)
        for separator in declared.groups() if declared else _SEPARATORS:
            reader = csv.reader(io.StringIO(head), delimiter=separator, skipinitialspace=True)
            try:
                yield separator, list(islice(reader, HEAD_ROWS + comments))
            except csv.Error:
                continue

    def cells(self, separator: str | None) -> np.ndarray:
        assert separator is not None
        height = self.text.count("\n") + 1
        _check_size(self.place, height, 1)
        width = 1 + max(line.count(separator) for line in self.text.split("\n"))
        width = max(width, *map(len, dict(self.heads())[separator]))
        _check_size(self.place, height, width)
        try:
            cells = pd.read_csv(
                io.BytesIO(self.text.encode(errors="replace")),
                sep=separator,
                names=range(width),
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
            ).to_numpy(copy=True)
        except pd.errors.ParserError as error:
            found = re.search(r"starting at row (\d+)", str(error))
            raise self._open_quote(int(found[1]) + 1 if found else None) from None
        if len(cells) < height - 1:
            self._check_no_row_swallowed(cells, separator)
        return cells

    def _check_no_row_swallowed(self, cells: np.ndarray, separator: str) -> None:
        """Two stray quotation marks turn the rows between them into one cell."""
        swallowed = re.compile(
            rf"\n(?:[^\n]*{re.escape(separator)})?[\d/.-]+{re.escape(separator)}"
        )
        for column in cells.T:
            for cell in pd.unique(column):
                if "\n" in cell and cell.count(separator) > 1 and swallowed.search(cell):
                    raise self._open_quote(int(np.argmax(column == cell)) + 1)

    def _open_quote(self, row: int | None) -> InputError:
        place = Message("{place}, row {row}", place=self.place, row=row) if row else self.place
        return InputError(
            '{place}: a quotation mark (") is left open. Close it or remove it.', place=place
        )


@dataclass(frozen=True)
class WorkbookSheet:
    name: str
    place: Text
    sheet: Any
    hidden: bool

    @cached_property
    def merged_down(self) -> list[tuple[int, int, int]]:
        """The first row, last row and column of each cell that is merged down several rows."""
        ranges = self.sheet.merged_cell_ranges or []
        return [(top, bottom, left) for (top, left), (bottom, _) in ranges if bottom > top]

    def heads(self) -> Iterator[tuple[str | None, Rows]]:
        yield None, self._rows(HEAD_ROWS)

    def cells(self, separator: str | None) -> np.ndarray:
        return np.array(self._rows(None), dtype=object)

    def _rows(self, count: int | None) -> Rows:
        last_row, last_column = self.sheet.end or (0, 0)
        _check_size(self.place, last_row + 1, last_column + 1)
        return self.sheet.to_python(skip_empty_area=False, nrows=count)


Sheet = TextSheet | WorkbookSheet


def open_sheets(path: Path, encoding: str | None) -> list[Sheet]:
    """Every table a file may hold. Its content says what kind of file it is, not its name."""
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(_OLD_EXCEL):
        return _workbook(path, content)
    if not content.startswith(b"PK\x03\x04"):
        refuse_foreign(content, str(path))
        text = decode(content, str(path), encoding)
        tables = exported_tables(text, str(path)) or {"": text}
        if len(tables) == 1:
            return [TextSheet(path.name, str(path), *tables.values())]
        return [
            TextSheet(n, Message("{path}, table {n}", path=path, n=n), each)
            for n, each in tables.items()
        ]
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _check_unpacked(path, [archive])
            if not any(name.startswith("xl/") or name == "mimetype" for name in archive.namelist()):
                return _zipped_texts(path, archive, encoding)
            _check_extent(path, archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
        raise _damaged(path) from None
    return _workbook(path, content)


def _zipped_texts(path: Path, archive: zipfile.ZipFile, encoding: str | None) -> list[Sheet]:
    # Hidroweb may put a zip of each kind of record inside the one it sends.
    inner = [zipfile.ZipFile(io.BytesIO(archive.read(name))) for name in _members(archive, ".zip")]
    _check_unpacked(path, [archive, *inner])
    sheets: list[Sheet] = []
    for each in (archive, *inner):
        for name in _members(each, ".csv", ".tsv", ".txt"):
            place = Message("{path}, file {name}", path=path, name=name)
            sheets.append(TextSheet(name, place, decode(each.read(name), place, encoding)))
    if not sheets:
        raise InputError(
            "{path} holds no CSV file. Unpack it and name the table's own file.", path=path
        )
    return sheets


def _members(archive: zipfile.ZipFile, *endings: str) -> list[str]:
    names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
    return [name for name in names if name.lower().endswith(endings)]


def _check_unpacked(path: Path, archives: list[zipfile.ZipFile]) -> None:
    if (
        sum(member.file_size for each in archives for member in each.infolist())
        > MAX_UNPACKED_BYTES
    ):
        raise InputError(
            "{path} unpacks to over {most} MB. Give a smaller file.",
            path=path,
            most=MAX_UNPACKED_BYTES // MB,
        )


def _workbook(path: Path, content: bytes) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            WorkbookSheet(
                each.name,
                Message("{path}, sheet {name}", path=path, name=each.name),
                book.get_sheet_by_name(each.name),
                each.visible != SheetVisibleEnum.Visible,
            )
            for each in book.sheets_metadata
        ]
    except CalamineError:
        raise _damaged(path) from None


def _check_extent(path: Path, archive: zipfile.ZipFile) -> None:
    """A sheet is loaded as a full rectangle, so one stray far cell could take all memory."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            xml = archive.read(name)
            far_columns = set(re.findall(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>', xml))
            if far_columns:
                letters = max(far_columns, key=lambda column: (len(column), column))
                width = sum((code - 64) * 26**power for power, code in enumerate(letters[::-1]))
                rows = re.findall(rb'<c r="[A-Z]+(\d+)"[^>/]*>', xml)
                _check_size(str(path), int(rows[-1]), width)


def _check_size(place: Text, height: int, width: int) -> None:
    if height > MAX_ROWS or height * width > MAX_CELLS:
        raise InputError(
            "{place} is over the limit of {rows:,} rows or {cells:,} cells. Delete the rows "
            "and columns that are not needed.",
            place=place,
            rows=MAX_ROWS,
            cells=MAX_CELLS,
        )


def _damaged(path: Path) -> InputError:
    return InputError(
        "{path} is damaged, locked by a password or not a workbook. Save it again, or as CSV.",
        path=path,
    )
