"""`piracema assess state-space`."""

from pathlib import Path
from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import (
    Options,
    Priors,
    TablePath,
    flags_of,
    naming,
    parse_priors,
    read_river,
)
from abm.readers import read_gauge, read_logbook


@flags_of(read_logbook)
@flags_of(read_gauge, into="river_table")
def state_space(
    path: TablePath,
    index_table: Annotated[
        list[Path] | None,
        typer.Option(metavar="TABLE", help="Years, and a column for each further index."),
    ] = None,
    index_timing: Annotated[
        str, typer.Option(metavar="start|mean", help="The stock that an index measures in a year.")
    ] = "start",
    river: Annotated[
        Path | None, typer.Option(metavar="GAUGE", help="Let growth answer to earlier floods.")
    ] = None,
    prior: Priors = None,
    seed: Annotated[int, typer.Option(help="The seed of the sampler.")] = 1,
    *,
    table: Options,
    river_table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """MSY and stock status with their doubt, allowing for good and bad years."""
    from abm import assessment
    from abm.readers.logbook.indices import read_with_indices
    from abm.report.assessment.state_space import summarise

    check_out(out, force)
    priors = parse_priors(prior)
    logbook, indices = read_with_indices(path, index_table or [], table)
    gauge = read_river(river, river_table, table) if river else None
    with naming(path):
        result = assessment.state_space(
            logbook.table, indices=indices, index_timing=index_timing,
            levels=gauge.levels if gauge else None, priors=priors, seed=seed,
        )  # fmt: skip
    present(summarise(result, logbook, gauge, path.name), result.to_dict(), as_json, out)
