"""A river gauge's record: a Hidroweb export, or a table of dates and levels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.messages import Message, Warnings
from abm.readers.cells.words import check_choice, names
from abm.readers.reading import Reading
from abm.readers.table.field import MONTH, YEAR, Field, Hints

if TYPE_CHECKING:
    import pandas as pd

_DATE = names("date, data, fecha, datetime, data hora, fecha hora, timestamp")
_WEAK_DATE = names("day, dia, time")
LEVEL = names(
    "level, levels, water level, river level, stage, river stage, height, gauge height, "
    "gage height, cota, cotas, nivel, nivel rio, nivel agua, nivel d agua, altura"
)
_WEAK_LEVEL = names(
    "mean level, cota media, nivel medio, gauge, regua, leitura, lectura, elevation, value, valor, "
    "m, metres, meters, metros, cm"
)


@dataclass(frozen=True)
class Gauge:
    """`levels` has a level in metres for each day that has one, indexed by date, in order.

    `warnings` says what was converted, assumed or removed.
    """

    levels: pd.Series
    warnings: Warnings = Warnings()
    reading: Reading | None = None


def read_gauge(
    path: str | Path,
    *,
    date: str | None = None,
    level: str | None = None,
    unit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    only: Mapping[str, str | Sequence[str]] | None = None,
    pool: Sequence[str] = (),
    undated: str | None = None,
) -> Gauge:
    """Read a Hidroweb export of levels (or its zip), or any table of dates and levels.

    `date` and `level` name columns whose headings are not recognised. `unit` is m, cm, mm or ft;
    the rest are as in `read_logbook`.
    """
    from abm.readers.gauge import hidroweb, levels, readings
    from abm.readers.shape.across import Turn
    from abm.readers.table.read import read_table

    fields = [
        Field(
            "date", "--date", _DATE, _WEAK_DATE, given=date, holds="date", loose_without=("month",)
        ),
        Field(
            "level", "--level", LEVEL, _WEAK_LEVEL, given=level, holds="number",
            loose_without=("cota01",), unlike=("other quantity", "code"),
        ),
        YEAR,
        MONTH,
        *hidroweb.FIELDS,
    ]  # fmt: skip
    check_choice("--unit", unit, levels.METRES_PER)
    turning = None if level else Turn(("month", "day", "year"), "level")
    hints = Hints(sheet, encoding, decimal, date_order, only, pool, undated)
    table = read_table(Path(path), fields, hints, turning)
    exported = hidroweb.is_export(table)
    if "date" not in table and (exported or "month" not in table):
        raise table.lacks(Message("the date"), "--date")
    if exported:
        found, unit = hidroweb.daily_readings(table), unit or "cm"
    elif "level" in table:
        found, unit = readings.dated_readings(table, unit)
    else:
        raise table.lacks(Message("the river's level"), "--level")
    if found.empty:
        raise table.complaint("{place} holds no levels. Give a record with dates and levels.")
    daily = levels.daily_metres(found, unit, table)
    reading = table.reading("month_of_levels" if exported else "level", daily.reset_index())
    return Gauge(daily, table.notes, hidroweb.briefly(reading) if exported else reading)
