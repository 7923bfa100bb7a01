"""`piracema assess production`."""

from typing import Annotated

import typer

from abm.cli import table_options as table
from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present


def production(
    path: table.TablePath,
    price: Annotated[float | None, typer.Option(help="The price of a kg of fish.")] = None,
    cost: Annotated[
        float | None, typer.Option(help="The whole cost of one unit of the table's effort.")
    ] = None,
    bootstrap: Annotated[int, typer.Option(help="Resamples for the intervals; 0 for none.")] = 2000,
    seed: Annotated[int, typer.Option(help="The seed of the resampling.")] = 1,
    year: table.Year = None,
    catch: table.Catch = None,
    effort: table.Effort = None,
    index: table.Index = None,
    sheet: table.Sheet = None,
    catch_unit: table.CatchUnit = None,
    decimal: table.Decimal = None,
    date_order: table.DateOrder = None,
    encoding: table.Encoding = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Equilibrium MSY and economic yield, from year, catch and effort."""
    from abm import assessment
    from abm.readers import read_logbook
    from abm.report.assessment.production import summarise

    check_out(out, force)
    logbook = read_logbook(
        path, year=year, catch=catch, effort=effort, index=index, sheet=sheet,
        catch_unit=catch_unit, decimal=decimal, date_order=date_order, encoding=encoding,
    )  # fmt: skip
    result = assessment.production(
        logbook.table, price=price, cost=cost, bootstrap=bootstrap, seed=seed
    )
    present(summarise(result, logbook, path.name, price, cost), result.to_dict(), as_json, out)
