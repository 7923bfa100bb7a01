"""`piracema river`."""

from pathlib import Path
from typing import Annotated, Any

import typer

import abm
from abm.cli.table_options import Options, flags_of, reported
from abm.readers import read_gauge


@flags_of(read_gauge)
@reported
def river(
    path: Annotated[
        Path,
        typer.Argument(metavar="GAUGE", help="A Hidroweb export, or a table of dates and levels."),
    ],
    *,
    table: Options,
) -> Any:
    """Describe the flood pulse in a gauge record, and its gaps."""
    return abm.river(path, **table)
