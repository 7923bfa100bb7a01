"""`piracema assess depletion`."""

from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
from abm.paths import check_out
from abm.readers import read_depletion


@flags_of(read_depletion)
def depletion(
    path: TablePath,
    ricker: Annotated[
        bool, typer.Option("--ricker", help="Count half of each period as past (Ricker).")
    ] = False,
    absolute_slope: Annotated[
        bool,
        typer.Option("--absolute-slope", help="Use a rising slope too, as Lourenço et al. do."),
    ] = False,
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Population size from a falling catch rate: catch and effort, in order of time."""
    check_out(out, force)
    answer = abm.assess.depletion(path, ricker=ricker, absolute_slope=absolute_slope, **table)
    present(answer, as_json, out)
