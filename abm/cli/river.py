"""`piracema river`."""

from pathlib import Path
from typing import Annotated

import typer

from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.table_options import Options, flags_of
from abm.readers import read_gauge


@flags_of(read_gauge)
def river(
    path: Annotated[
        Path,
        typer.Argument(metavar="GAUGE", help="A Hidroweb export, or a table of dates and levels."),
    ],
    *,
    table: Options,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Describe the flood pulse in a gauge record, and its gaps."""
    from abm.assessment import flood_pulse
    from abm.report.assessment.river import summarise

    check_out(out, force)
    gauge = read_gauge(path, **table)
    pulse = flood_pulse(gauge.levels)
    present(summarise(pulse, gauge, path.name), pulse.to_dict(), as_json, out)
