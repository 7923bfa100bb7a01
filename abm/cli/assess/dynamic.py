"""`piracema assess dynamic`."""

from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
from abm.readers import read_logbook


@flags_of(read_logbook)
def dynamic(
    path: TablePath,
    first_depletion: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="Fix the first year's biomass at this share of K (1: unfished). "
            "By default it is estimated.",
        ),
    ] = None,
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """MSY and stock status, from year, catch, and index or effort."""
    from abm import assessment
    from abm.report.assessment.dynamic import summarise

    check_out(out, force)
    logbook = read_logbook(path, **table)
    result = assessment.dynamic(logbook.table, first_depletion=first_depletion)
    present(summarise(result, logbook, path.name, first_depletion), result.to_dict(), as_json, out)
