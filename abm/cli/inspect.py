"""`piracema inspect`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from abm.cli.output import AsJson
from abm.cli.present import present
from abm.cli.table_options import Options, flags_of
from abm.errors import InputError
from abm.readers.inspection import READERS, first_cells, inspect_table


@flags_of(*READERS.values())
def inspect(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A CSV file or a workbook.")],
    table: Options,
    as_json: AsJson = False,
) -> None:
    """Show how a table is read, and which command it is for."""
    from abm.report.inspection import commands, summarise

    found = inspect_table(path, table)
    cells = None if found.reading else first_cells(path, table)
    payload: dict[str, Any] = {"kind": found.kind, "commands": commands(found)}
    payload["question"] = found.question
    payload["reading"] = found.reading and found.reading.to_dict()
    present(summarise(found, path.name, cells), payload, as_json, None)
    if found.question:
        raise InputError(found.question)
