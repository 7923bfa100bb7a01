"""`piracema assess depletion`."""

from typing import Annotated

import typer

from abm.cli import table_options as table
from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present


def depletion(
    path: table.TablePath,
    ricker: Annotated[
        bool, typer.Option("--ricker", help="Count half of each period as past (Ricker).")
    ] = False,
    absolute_slope: Annotated[
        bool,
        typer.Option("--absolute-slope", help="Use a rising slope too, as Lourenço et al. do."),
    ] = False,
    time: table.Time = None,
    catch: table.Catch = None,
    effort: table.Effort = None,
    species: table.Species = None,
    sheet: table.Sheet = None,
    decimal: table.Decimal = None,
    date_order: table.DateOrder = None,
    encoding: table.Encoding = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Population size from a falling catch rate: catch and effort, in order of time."""
    from abm import assessment
    from abm.readers import read_depletion
    from abm.report.assessment.depletion import summarise

    check_out(out, force)
    removals = read_depletion(
        path, time=time, catch=catch, effort=effort, species=species, sheet=sheet,
        decimal=decimal, date_order=date_order, encoding=encoding,
    )  # fmt: skip
    with table.naming(path):
        result = assessment.depletion(removals.table, ricker=ricker, absolute_slope=absolute_slope)
    present(summarise(result, removals, path.name, ricker), result.to_dict(), as_json, out)
