"""`piracema assess state-space`."""

from pathlib import Path
from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.table_options import Options, Priors, TablePath, flags_of, parse_priors
from abm.paths import check_out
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
    check_out(out, force)
    answer = abm.assess.state_space(
        path, index_tables=index_table or [], index_timing=index_timing, river=river,
        river_table=river_table, priors=parse_priors(prior), seed=seed, **table,
    )  # fmt: skip
    present(answer, as_json, out)
