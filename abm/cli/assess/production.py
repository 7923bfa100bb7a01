"""`piracema assess production`."""

from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of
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
    from abm import assessment
    from abm.readers.amounts import read_price_and_cost
    from abm.report.assessment.production import summarise

    check_out(out, force)
    logbook = read_logbook(path, **table)
    a_kg, an_effort = read_price_and_cost(price, cost, logbook.table, table["decimal"])
    result = assessment.production(
        logbook.table, price=a_kg, cost=an_effort, bootstrap=bootstrap, seed=seed
    )
    present(summarise(result, logbook, path.name, a_kg, an_effort), result.to_dict(), as_json, out)
