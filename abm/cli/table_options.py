"""The argument and flags of the commands that read a table, named as the readers have them."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from abm.errors import InputError


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on a complaint from a method, which sees only the table."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _option(flag: str, metavar: str, text: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=text)


TablePath = Annotated[Path, typer.Argument(metavar="TABLE", help="A CSV file or a workbook.")]
Year = Annotated[str | None, _option("--year", "COLUMN", "The column of years or dates.")]
Catch = Annotated[str | None, _option("--catch", "COLUMN", "The column of catches.")]
Effort = Annotated[str | None, _option("--effort", "COLUMN", "The column of effort.")]
Index = Annotated[str | None, _option("--index", "COLUMN", "The column of an abundance index.")]
Sheet = Annotated[str | None, _option("--sheet", "NAME", "A workbook's sheet, or a zip's file.")]
CatchUnit = Annotated[
    str | None, _option("--catch-unit", "kg|t|kt|g|lb", "The unit of the table's catches.")
]
Decimal = Annotated[str | None, _option("--decimal", "point|comma", "The table's decimal mark.")]
DateOrder = Annotated[
    str | None, _option("--date-order", "dmy|mdy|ymd", "The order of day, month and year.")
]
Encoding = Annotated[
    str | None, _option("--encoding", "NAME", "The text's encoding, such as mac-roman.")
]
Time = Annotated[str | None, _option("--time", "COLUMN", "The column of dates or period numbers.")]
Species = Annotated[str | None, _option("--species", "COLUMN", "The column of species.")]
Date = Annotated[str | None, _option("--date", "COLUMN", "The column of dates.")]
Level = Annotated[str | None, _option("--level", "COLUMN", "The column of river levels.")]
LevelUnit = Annotated[str | None, _option("--unit", "m|cm|mm|ft", "The unit of the river levels.")]
