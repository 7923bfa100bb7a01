"""A plain gauge table as dated readings of one station."""

import re

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message, Text
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates
from abm.readers.cells.numbers import split_unit
from abm.readers.cells.words import label, plain, quote, quote_all, typed, word_set, words_of
from abm.readers.gauge.levels import GAP_CODES, METRES_PER
from abm.readers.shape import stocks
from abm.readers.shape.undated import date_every_row, fill_years
from abm.readers.shape.units import row_units, sizes_of
from abm.readers.table.checks import OF_LEVEL
from abm.readers.table.table import Table, groups

_UNIT_NAMES = {
    "m": r"m|metres?|meters?|metros?|msnm|masl",
    "cm": r"cm|centimet\w+",
    "mm": r"mm|mill?imet\w+",
    "ft": r"ft|feet|foot|pies|pes",
}
_FLAGS = word_set("status flag quality qualidade calidad qc qa qualifier grade cd")
_BAD = re.compile(
    r"(bad|poor|suspe|doubt|duvid|dudos|ruim|mal[ao]|reprov|rechaz|reject|fail|inv[aá]lid|err)"
)
_LONGEST_GAP = 50  # years; a longer one is taken for a slip of the pen
_APART = 0.1  # of the river's swing: more than it moves within a day


def dated_readings(table: Table, given: str | None) -> tuple[pd.Series, str | None]:
    """The readings by date, and their unit, if the user or the table states it."""
    column, in_cells = split_unit(table["level"])
    stated = _unit_in(f"{column.heading} {in_cells or ''}")
    by_row = None if given else row_units(table, "level", _unit_alone, stated, "--unit")
    unit = given or stated or _described_unit(table) if by_row is None else by_row[0]
    fractional = [] if unit in ("cm", "mm") else [column]
    (levels,) = table.numbers([column], fractional)
    if by_row is not None:
        table.units["level"] = ", ".join(pd.unique(by_row))
        scale = sizes_of(by_row, METRES_PER) / METRES_PER[by_row[0]]
        levels = np.where(np.isin(levels, GAP_CODES), levels, levels * scale)
    table.figures["level"] = levels
    fill_years(table)
    if table.turned:
        _date_cells(table)
    table.figures["date"] = _dates(table)
    table.leave_out(np.isnan(table.figures["level"]), "no_level")
    date_every_row(table, (table.get("date") or table["month"]).heading, ["date"])
    _drop_flagged(table)
    readings = pd.Series(table.figures["level"], pd.DatetimeIndex(table.figures["date"]))
    _check_span(readings.index, table.rows, table.place)
    if len(readings):
        _check_one_station(table, readings)
    if repeats := readings.index[readings.index.duplicated()].nunique():
        table.note("Days with several readings, which were averaged: {repeats:,}.", repeats=repeats)
    return readings, unit


def _date_cells(table: Table) -> None:
    """In a yearbook's table, 30 February is blank, and the year may stand in the title."""
    table.keep(~np.isnan(table.figures["level"]))
    years = set(re.findall(r"\b(?:18|19|20)\d\d\b", " ".join(table.captions)))
    if "year" not in table and len(years) == 1:
        table.positions["year"] = [len(table.headings)]
        table.headings.append(years.pop())
        table.body = np.column_stack([table.body, np.full(len(table.rows), table.headings[-1])])


def _dates(table: Table) -> np.ndarray:
    """From one column of dates, or from those of year, month and perhaps day."""
    year, month, day = (table.get(name) for name in ("year", "month", "date"))
    if year and day and not month and table.turned:  # days of the year, down the side
        dated = Column.of(table.place, day.heading, day.labels() + "/" + year.labels(), year.rows)
        return read_dates(dated, table.hints.date_order)
    if day and not (month and np.all(day.where(lambda cell: len(str(cell)) <= 4))):
        return read_dates(day, table.hints.date_order)
    if year is None or month is None:
        raise table.lacks(Message("the year, or the whole date,"), "--date")
    cells = year.labels() + "-" + month.labels() + "-" + (day.labels() if day else "1")
    return read_dates(Column.of(table.place, (day or month).heading, cells, year.rows), "ymd")


def _drop_flagged(table: Table) -> None:
    """Leave out the readings that a column of quality marks as bad: in words, or by not being 0."""
    of_level = {*words_of(table["level"].heading)} | {"data", "dado", "dados", "code", "codigo"}
    for at in list(table.others()):
        words = {*words_of(table.headings[at])}
        if not words & _FLAGS or not words - _FLAGS <= of_level | {
            "de",
            "do",
            "da",
            "level",
            "nivel",
        }:
            continue
        column = table.column(at)
        codes = column.serials()
        bad = column.spread([bool(_BAD.match(plain(label(v)))) for v in column.values], bool)
        if 2 * (codes == 0).sum() > (~column.blank).sum():
            bad |= ~column.blank & (codes != 0)
        elif not bad.any() and len(column.values) > 1:
            commonest = np.bincount(column.codes).argmax()
            bad = (column.codes != commonest) & _spikes(table.figures["level"])
            usual = label(column.values[commonest])
            table.note(
                "But for any sudden jump, readings were kept whatever their {heading}: "
                "{names}. To choose, add --only {choice}.",
                heading=quote(column.heading),
                names=quote_all(column.values),
                choice=typed(column.heading, usual),
            )
        table.positions["quality"] = [at]
        table.leave_out(bad, "flagged")


def _spikes(values: np.ndarray) -> np.ndarray:
    """Readings far from their neighbours, in whatever unit."""
    level = pd.Series(values)
    jumps = (level - level.rolling(7, center=True, min_periods=3).median()).abs()
    swing = level.quantile(0.98) - level.quantile(0.02)
    return (jumps > max(_APART * swing, 20 * level.diff().abs().quantile(0.95))).to_numpy()


def _check_one_station(table: Table, readings: pd.Series) -> None:
    """Two stations show as levels of the same day that lie far apart, day after day."""
    level = readings.mask(readings.isin(GAP_CODES[1:])).reset_index(drop=True)
    day = groups(table.figures["date"])
    far = _APART * (level.quantile(0.98) - level.quantile(0.02))

    def differ(kinds: np.ndarray) -> bool:
        by_day = level.groupby([day, kinds]).mean().groupby(level=0)
        gaps = (by_day.max() - by_day.min())[by_day.count() > 1]
        return len(gaps) >= 3 and bool(gaps.median() > far / 2)

    stocks.check_one_series(
        table, day, differ, apart=stocks.STATIONS, parts=stocks.TIMES, one_row_each=False
    )
    time = table.get("date") or table["month"]
    timed = any(stocks.headed(table, at, stocks.TIMES) for at in table.others())
    stamps = groups(day, time.codes)
    if not (timed or table.hints.pool) and (np.bincount(stamps) > 1).mean() > 0.3:
        turn = pd.Series(stamps).groupby(stamps).cumcount().to_numpy()
        if differ(turn):
            raise table.complaint(
                "{place}: dates repeat with levels far apart, as if of several stations. Keep "
                "one; or, to average them, add --pool {choice}.",
                choice=typed(time.heading),
            )


def _check_span(dates: pd.DatetimeIndex, rows: np.ndarray, place: Text) -> None:
    years = dates.year.to_numpy()
    distinct = np.unique(years)
    odd = [year for year in distinct if not 1700 <= year <= 2200]
    for at in np.flatnonzero(np.diff(distinct) > _LONGEST_GAP):
        odd.append(distinct[at if (years <= distinct[at]).mean() < 0.5 else at + 1])
    if odd:
        raise InputError(
            "{place}, row {row}: the year {year} does not fit a gauge's record. Correct it, "
            "with all four digits, or delete the row.",
            place=place,
            row=rows[years == odd[0]][0],
            year=odd[0],
        )


def _unit_in(text: str) -> str | None:
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    units = [unit for unit, form in _UNIT_NAMES.items() if re.search(rf"\b({form})\b", words)]
    return units[0] if len(units) == 1 else None


def _unit_alone(text: str) -> str | None:
    return _unit_in(text) if len(plain(text).split()) == 1 else None


def _described_unit(table: Table) -> str | None:
    """From a title, or else a column that says the same of every row, as "level (cm)"."""
    columns = (table.column(at) for at in table.others() if len(table.sample(at).values) == 1)
    same = [label(column.values[0]) for column in columns if len(column.values) == 1]
    of_level = [text for text in same if OF_LEVEL.search(plain(text))]
    return _captioned_unit(table.captions) or _captioned_unit(of_level)


def _captioned_unit(captions: list[str]) -> str | None:
    # In a title a lone "m" could be anything, so it counts only in brackets or after "in".
    clue = r"[(\[][^()\[\]]{1,20}[)\]]|\b(?:in|em|en|unit|unidade|unidad)\b:? \w+"
    return _unit_in(" ".join(re.findall(clue, " ".join(captions)[:5000], re.I)))
