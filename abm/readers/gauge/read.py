"""A river gauge's record: a Hidroweb export, or a table of dates and levels."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.errors import InputError
from abm.readers.table.header import Field, names

if TYPE_CHECKING:
    import pandas as pd

_DATE = names("date, data, fecha, datetime, data hora, fecha hora, timestamp")
_WEAK_DATE = names("day, dia, time")
_LEVEL = names(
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
    warnings: list[str]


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
) -> Gauge:
    """Read a Hidroweb export of levels (or its zip), or any table of dates and levels.

    `date` and `level` name columns whose headings are not recognised. `unit` is m, cm, mm or ft;
    the rest are as in `read_logbook`.
    """
    from abm.readers.gauge import hidroweb, levels
    from abm.readers.table.read import read_table

    fields = [
        Field("date", "--date", _DATE, _WEAK_DATE, given=date),
        Field("level", "--level", _LEVEL, _WEAK_LEVEL, given=level),
        Field("year", "", names("year, ano"), optional=True),
        Field("month", "", names("month, mes"), optional=True),
        *hidroweb.FIELDS,
    ]
    table = read_table(Path(path), fields, sheet=sheet, encoding=encoding)
    by_month = {"year", "month"} <= table.columns.keys() and not hidroweb.is_export(table)
    if "date" not in table.columns and not by_month:
        raise table.lacks("the date", "--date")
    levels.check_one_station(table)
    if hidroweb.is_export(table):
        readings, notes = hidroweb.daily_readings(table, decimal, date_order)
        stated: str | None = "cm"
    elif "level" in table.columns:
        readings, stated, notes = levels.dated_readings(table, unit, decimal, date_order)
    else:
        raise table.lacks("the river's level", "--level")
    if readings.empty:
        raise InputError(f"{table.place} holds no levels. Give a record with dates and levels.")
    daily, more_notes = levels.daily_metres(readings, unit or stated, table.place)
    return Gauge(daily, [*table.notes, *notes, *more_notes])
