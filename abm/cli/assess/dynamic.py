"""`piracema assess dynamic`."""

from typing import Annotated

import typer

from abm.cli import table_options as table
from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present


def dynamic(
    path: table.TablePath,
    first_depletion: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="Fix the first year's biomass at this share of K (1: unfished). "
            "By default it is estimated.",
        ),
    ] = None,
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
    """MSY and stock status, from year, catch, and index or effort."""
    from abm import assessment
    from abm.readers import read_logbook
    from abm.report.assessment.dynamic import summarise

    check_out(out, force)
    logbook = read_logbook(
        path, year=year, catch=catch, effort=effort, index=index, sheet=sheet,
        catch_unit=catch_unit, decimal=decimal, date_order=date_order, encoding=encoding,
    )  # fmt: skip
    result = assessment.dynamic(logbook.table, first_depletion=first_depletion)
    present(summarise(result, logbook, path.name, first_depletion), result.to_dict(), as_json, out)
