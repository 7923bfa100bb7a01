"""`piracema assess production`."""

from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
from abm.paths import check_out
from abm.readers import read_logbook


@flags_of(read_logbook)
def production(
    path: TablePath,
    price: Annotated[
        str | None, typer.Option(metavar="MONEY", help="The price of a kg of fish.")
    ] = None,
    cost: Annotated[
        str | None,
        typer.Option(metavar="MONEY", help="The whole cost of one unit of the table's effort."),
    ] = None,
    bootstrap: Annotated[int, typer.Option(help="Resamples for the intervals; 0 for none.")] = 2000,
    seed: Annotated[int, typer.Option(help="The seed of the resampling.")] = 1,
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Equilibrium MSY and economic yield, from year, catch and effort."""
    check_out(out, force)
    answer = abm.assess.production(
        path, price=price, cost=cost, bootstrap=bootstrap, seed=seed, **table
    )
    present(answer, as_json, out)
