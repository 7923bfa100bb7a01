"""The argument and flags of every command that reads a table, named as `read_logbook` has them."""

from pathlib import Path
from typing import Annotated, Any

import typer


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
