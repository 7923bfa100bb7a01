"""`piracema assess depletion`."""

from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of, naming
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
    from abm import assessment
    from abm.report.assessment.depletion import summarise

    check_out(out, force)
    removals = read_depletion(path, **table)
    with naming(path):
        result = assessment.depletion(removals.table, ricker=ricker, absolute_slope=absolute_slope)
    present(summarise(result, removals, path.name, ricker), result.to_dict(), as_json, out)
