"""`piracema assess state-space`."""

from pathlib import Path
from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import Options, TablePath, flags_of, naming, read_river
from abm.errors import InputError
from abm.readers import read_gauge, read_logbook
from abm.readers.cells.words import parse_pairs, quote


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
    prior: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=LOW:HIGH", help="Your own 95% range, as in r=0.3:1.2."),
    ] = None,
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
    priors = {
        name: _range(texts[-1]) for name, texts in parse_pairs("--prior", prior or []).items()
    }
    logbook, indices = read_with_indices(path, index_table or [], table)
    gauge = read_river(river, river_table, table) if river else None
    with naming(path):
        result = assessment.state_space(
            logbook.table, indices=indices, index_timing=index_timing,
            levels=gauge.levels if gauge else None, priors=priors, seed=seed,
        )  # fmt: skip
    present(summarise(result, logbook, gauge, path.name), result.to_dict(), as_json, out)


def _range(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(":"))
    except ValueError:
        raise InputError(f"--prior has {quote(text)}. Write a range as in r=0.3:1.2.") from None
    return low, high
