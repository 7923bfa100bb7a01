"""Hidroweb's export of levels: a row per month and reading time, a column per day, in cm."""

from dataclasses import replace

import numpy as np
import pandas as pd

from abm.readers.cells.column import Column
from abm.readers.cells.dates import possible_dates, read_dates
from abm.readers.reading import Reading
from abm.readers.shape import stocks
from abm.readers.table.field import Field
from abm.readers.table.table import Table
from abm.translation import deferred

_DAYS = [f"cota{day:02}" for day in range(1, 32)]
FIELDS = (
    *(Field(day, "--sheet", (day,)) for day in _DAYS),
    *(Field(f"{day}status", "", (f"{day}status",), optional=True) for day in _DAYS),
    Field("checked", "", ("nivel consistencia", "nivelconsistencia"), optional=True),
    Field("daily_mean", "", ("media diaria", "mediadiaria"), optional=True),
)
_DOUBTFUL, _DRY = 3, 4  # the export's codes for a day's status


def is_export(table: Table) -> bool:
    return _DAYS[0] in table


def briefly(reading: Reading) -> Reading:
    """The reading, with the 31 columns of levels as one."""
    columns = reading.columns
    level = f"{columns[_DAYS[0]]} … {columns[_DAYS[-1]]}"
    return replace(reading, columns={"date": columns["date"], "level": level})


def daily_readings(table: Table) -> pd.Series:
    """Each day's mean level, checked rather than raw where the file has both."""
    for day in _DAYS:
        if day not in table:
            raise table.complaint(
                "{place}: {heading} is missing. Export the record again.", heading=day.title()
            )
    stocks.check_one_series(table, None, lambda _: True, apart=stocks.STATIONS, parts=frozenset())
    levels = table.numbers([table[day] for day in _DAYS])
    months = _months(table["date"], table.hints.date_order)
    dates = months.astype("datetime64[D]") + np.arange(len(_DAYS))[:, None]
    cells = pd.DataFrame(
        {
            "date": dates.ravel(),
            "level": np.ravel(levels),
            "status": np.ravel([_codes(table, f"{day}status") for day in _DAYS]),
            "checked": np.tile(_codes(table, "checked") == 2, len(_DAYS)),
            "daily_mean": np.tile(_codes(table, "daily_mean") == 1, len(_DAYS)),
        }
    )[(dates.astype("datetime64[M]") == months).ravel()]

    read = cells.dropna(subset="level")
    dry = cells["date"][(cells["status"] == _DRY) & ~cells["date"].isin(read["date"])].nunique()
    if read["daily_mean"].any():
        all_days, read = read["date"].nunique(), read[read["daily_mean"]]
        if spot_only := all_days - read["date"].nunique():
            table.note(
                "Days left out for having a reading but no daily mean: {days:,}.", days=spot_only
            )
    read = read[read["checked"] == read.groupby("date")["checked"].transform("max")]
    for days, note in (
        (
            read["date"][~read["checked"]].nunique(),
            deferred("Days with only raw, unchecked levels: {days:,}."),
        ),
        (
            read["date"][read["status"] == _DOUBTFUL].nunique(),
            deferred("Days kept though marked doubtful: {days:,}."),
        ),
        (
            dry,
            deferred(
                "Days with a dry gauge, and so no level, which makes low water look higher: "
                "{days:,}."
            ),
        ),
    ):
        if days:
            table.note(note, days=days)
    return read.set_index("date")["level"]


def _months(column: Column, order: str | None) -> np.ndarray:
    """Rows are dated the first of the month, which settles the order after any spreadsheet."""
    if "" in column.values:
        raise column.error("", deferred("{value} is not a date. Fill it in, or delete the row."))
    readings = possible_dates(column, order) or [read_dates(column, order)]
    dates = max(readings, key=lambda days: (days == days.astype("datetime64[M]")).sum())
    return dates.astype("datetime64[M]")


def _codes(table: Table, name: str) -> np.ndarray:
    if name not in table:
        return np.zeros(len(table.rows))
    return table[name].serials()
