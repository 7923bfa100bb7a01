"""`piracema river`."""

from pathlib import Path
from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, flags_of
from abm.paths import check_out
from abm.readers import read_gauge


@flags_of(read_gauge)
def river(
    path: Annotated[
        Path,
        typer.Argument(metavar="GAUGE", help="A Hidroweb export, or a table of dates and levels."),
    ],
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Describe the flood pulse in a gauge record, and its gaps."""
    check_out(out, force)
    present(abm.river(path, **table), as_json, out)
