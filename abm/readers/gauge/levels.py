"""A gauge's readings as daily levels in metres, without the values no river could have."""

import re

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates
from abm.readers.cells.numbers import read_numbers, split_unit
from abm.readers.table.header import list_headings, plain, quote
from abm.readers.table.read import Table

METRES_PER = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}

_UNIT_NAMES = {
    "m": r"m|metres|meters|metros?|msnm|masl",
    "cm": r"cm|centimet\w+",
    "mm": r"mm|mill?imet\w+",
    "ft": r"ft|feet|pies|pes",
}
# What people and loggers write for "no reading".
_GAP_CODES = (
    0, -1, -9, -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -99999, -999999,
    99.9, 99.99, 999, 999.9, 999.99, 9999, 99999, 999999,
)  # fmt: skip
_WIDEST_SWING = 40.0  # m; about twice that of the Amazon's widest-swinging tributaries
_IMPOSSIBLE_JUMP = 10.0  # m, away from the same week's level
_LONGEST_GAP = 50  # years; a longer one is taken for a slip of the pen


def check_one_station(table: Table) -> None:
    if "station" in table.columns:
        stations = [str(value) for value in table.columns["station"].values if value != ""]
        if len(stations) > 1:
            raise InputError(
                f"{table.place} holds several stations: {list_headings(stations)}. Keep one."
            )


def dated_readings(
    table: Table, unit: str | None, decimal: str | None, date_order: str | None
) -> tuple[pd.Series, str | None, list[str]]:
    """A plain table's readings by date, the unit that it states, and notes."""
    column, in_cells = split_unit(table.columns["level"])
    stated = _stated_unit(f"{column.heading} {in_cells or ''}", table.captions)
    fractional = [] if (unit or stated) in ("cm", "mm") else [column]
    (levels,), notes = read_numbers([column], decimal, table.separator, fractional)
    dates, known = _dates(table, date_order), ~np.isnan(levels)
    if (undated := np.isnat(dates) & known).any():
        raise InputError(
            f"{table.place}, row {column.rows[undated][0]}: the level has no date. "
            "Fill it in, or delete the row."
        )
    readings = pd.Series(levels[known], pd.DatetimeIndex(dates[known]))
    _check_span(readings.index, column.rows[known], table.place)
    if repeats := readings.index[readings.index.duplicated()].nunique():
        notes.append(f"Days with several readings, which were averaged: {repeats:,}.")
    return readings, stated, notes


def daily_metres(readings: pd.Series, unit: str | None, place: str) -> tuple[pd.Series, list[str]]:
    if unit is not None and unit not in METRES_PER:
        raise InputError(f"--unit is {quote(unit)}. Give one of {', '.join(METRES_PER)}.")
    readings, notes = readings.sort_index(kind="stable"), []
    coded = _stand_for_gaps(readings.to_numpy())
    if coded.all():
        raise InputError(f"{place}: every level is a code for a gap, such as 0. Check the column.")
    if coded.any():
        codes = " and ".join(f"{code:g}" for code in readings[coded].unique())
        notes.append(f"Removed {codes} as standing for a gap: {_name_days(readings[coded])}.")
    readings = readings[~coded]
    if unit is None:
        unit = _likely_unit(readings.to_numpy(), place)
        notes.append(f"The levels state no unit and were read as {unit}; --unit changes that.")
    levels = (readings * METRES_PER[unit]).round(6)

    wild = (levels - levels.median()).abs() > _WIDEST_SWING
    if wild.mean() > 0.05:
        raise InputError(
            f"{place}: read as {unit}, the levels run from {levels.min():g} to {levels.max():g} m, "
            "which no river does. Use one unit throughout, and name it with --unit."
        )
    impossible = (wild | (_jumps(levels) > _IMPOSSIBLE_JUMP)).to_numpy()
    if impossible.all():
        raise InputError(f"{place}: the levels jump as no river does. Check them, and --unit.")
    if impossible.any():
        notes.append(f"Removed as impossible: {_name_days(levels[impossible])}.")
    daily = levels[~impossible].groupby(level=0).mean().rename("level").rename_axis("date")
    odd = _jumps(daily) > max(1.0, 20 * daily.diff().abs().quantile(0.95))
    if odd.any():
        notes.append(f"Kept, though far from the same week's level: {_name_days(daily[odd])}.")
    return daily, notes


def _dates(table: Table, order: str | None) -> np.ndarray:
    """From one column of dates, or from those of year, month and perhaps day."""
    year, month, day = (table.columns.get(name) for name in ("year", "month", "date"))
    if day and not (year and month and np.all(day.where(lambda cell: len(str(cell)) <= 4))):
        return read_dates(day, order)
    assert year is not None
    assert month is not None
    joined = year.labels() + "-" + month.labels() + "-" + (day.labels() if day else "1")
    return read_dates(Column.of(table.place, (day or month).heading, joined, year.rows), "ymd")


def _check_span(dates: pd.DatetimeIndex, rows: np.ndarray, place: str) -> None:
    years = dates.year.to_numpy()
    distinct = np.unique(years)
    odd = [year for year in distinct if not 1700 <= year <= 2200]
    for at in np.flatnonzero(np.diff(distinct) > _LONGEST_GAP):
        odd.append(distinct[at if (years <= distinct[at]).mean() < 0.5 else at + 1])
    if odd:
        raise InputError(
            f"{place}, row {rows[years == odd[0]][0]}: the year {odd[0]} does not fit a gauge's "
            "record. Correct it, with all four digits, or delete the row."
        )


def _stated_unit(heading: str, captions: list[str]) -> str | None:
    # In a title a lone "m" could be anything, so it counts only in brackets or after "in".
    clue = r"[(\[][^()\[\]]{1,20}[)\]]|\b(?:in|em|en|unit|unidade|unidad)\b:? \w+"
    for text in (heading, " ".join(re.findall(clue, " ".join(captions)[:5000], re.I))):
        words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
        units = [unit for unit, form in _UNIT_NAMES.items() if re.search(rf"\b({form})\b", words)]
        if len(units) == 1:
            return units[0]
    return None


def _likely_unit(values: np.ndarray, place: str) -> str:
    """Centimetres swing further than any river could in metres, or are whole and large."""
    low, middle, high = np.quantile(values, [0.02, 0.5, 0.98], method="nearest")
    whole = (values == values.round()).all()
    if high - low > _WIDEST_SWING or (whole and middle > 300):
        return "cm"
    if not whole and middle < 300:
        return "m"
    raise InputError(
        f"{place}: levels of {low:g} to {high:g} could be metres or centimetres. "
        "Add --unit m or --unit cm."
    )


def _stand_for_gaps(values: np.ndarray) -> np.ndarray:
    """A code such as 0 is a true level only where the river comes close to it on one side."""
    suspect = np.isin(values, _GAP_CODES)
    others = pd.Series(values).mask(suspect)
    if suspect.all():
        return suspect
    swing = others.quantile(0.98) - others.quantile(0.02)
    near = np.fmax(0.1 * swing, 5 * others.dropna().diff().abs().median())
    distance = np.fmin((others.ffill() - values).abs(), (others.bfill() - values).abs())
    return suspect & (distance > near).to_numpy()


def _jumps(levels: pd.Series) -> pd.Series:
    return (levels - levels.rolling("7D", center=True, min_periods=3).median()).abs()


def _name_days(readings: pd.Series) -> str:
    days = ", ".join(f"{day:%Y-%m-%d}" for day in readings.index[:3])
    count = len(readings)
    return f"{count:,} reading{'s' * (count > 1)}, on {days}{' and later' * (count > 3)}"
