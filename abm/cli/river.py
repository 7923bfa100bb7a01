"""`piracema river`."""

from pathlib import Path
from typing import Annotated

import typer

from abm.cli import table_options as table
from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present


def river(
    path: Annotated[
        Path,
        typer.Argument(metavar="GAUGE", help="A Hidroweb export, or a table of dates and levels."),
    ],
    unit: table.LevelUnit = None,
    date: table.Date = None,
    level: table.Level = None,
    sheet: table.Sheet = None,
    decimal: table.Decimal = None,
    date_order: table.DateOrder = None,
    encoding: table.Encoding = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Describe the flood pulse in a gauge record, and its gaps."""
    from abm.assessment import flood_pulse
    from abm.readers import read_gauge
    from abm.report.assessment.river import summarise

    check_out(out, force)
    gauge = read_gauge(
        path, date=date, level=level, unit=unit, sheet=sheet, decimal=decimal,
        date_order=date_order, encoding=encoding,
    )  # fmt: skip
    pulse = flood_pulse(gauge.levels)
    present(summarise(pulse, gauge, path.name), pulse.to_dict(), as_json, out)
