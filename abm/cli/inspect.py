"""`piracema inspect`."""

from pathlib import Path
from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson
from abm.cli.present import present
from abm.cli.table_options import Options, flags_of
from abm.errors import InputError
from abm.readers.inspection import READERS


@flags_of(*READERS.values())
def inspect(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV file or a workbook.")],
    table: Options,
    as_json: AsJson = False,
) -> None:
    """Show how a table is read, and which command it is for."""
    answer = abm.inspect(path, **table)
    present(answer, as_json, None)
    if answer.result.complaint:
        raise InputError(answer.result.complaint)
