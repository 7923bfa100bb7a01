"""`piracema assess dynamic`."""

from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
from abm.paths import check_out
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
    check_out(out, force)
    answer = abm.assess.dynamic(path, first_depletion=first_depletion, **table)
    present(answer, as_json, out)
