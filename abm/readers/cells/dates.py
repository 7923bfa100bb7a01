"""Dates and years as people write them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.messages import Worded
from abm.readers.cells.column import Column
from abm.readers.cells.words import plain, quote, word_set
from abm.translation import deferred, either

ORDERS = ("dmy", "mdy", "ymd")

_MONTH_NAMES = "jan ene,feb fev,mar,apr abr,may mai,jun,jul,aug ago,sep set,oct out,nov,dec dez dic"
_MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES.split(","), start=1)
    for name in names.split()
}
_FULL_MONTHS = word_set(
    "january february march april may june july august september october november december "
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro "
    "enero febrero marzo mayo junio julio septiembre setiembre octubre noviembre diciembre"
)
_CLOCK = re.compile(r"[T ,]+\d{1,2}[:h]\d\d.*")
_WEEKDAY = re.compile(
    r"^(mon|tue|wed|thu|fri|sat|sun|seg|ter|qua|qui|sex|s[aá]b|dom|lun|mar|mi[eé]|jue|vie)"
    r"[^\W\d]*(-feira)?[., ]+(?=\d+[-/.]\d+[-/.]\d+$)",
    re.I,
)
_GROUPED_YEAR = re.compile(r"(?<=[^\W\d] [12])\.(?=\d{3}$)")  # marzo de 2.020
_YEAR = re.compile(r"(\d{1,4}|[12][., ]\d{3})(?:[.,]0{1,2})?(?: ?[*†]+)?", re.ASCII)
_DECIMAL_YEAR = re.compile(r"((?:18|19|20)\d\d)[.,]\d+", re.ASCII)
_SEASON = re.compile(r"(\d{4}) ?[-/–] ?(\d\d|\d{4})", re.ASCII)
_ZONE = re.compile(r"\b(?:UTC|GMT) ?([-+−])(\d{1,2})(?::?(\d\d))?")
_ZONED_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d\S*?( ?(Z|UTC)|[-+]\d\d:?\d\d)")
_MONTH_AND_FIGURE = re.compile(r"([^\W\d]{3,})\W{0,2}(\d{1,2})")
_FIGURE_AND_MONTH = re.compile(r"(\d{1,2})[ºo°]?\W{0,2}(?:de |of )?([^\W\d]{3,})\.?")
_SERIALS = range(10_000, 80_000)  # a spreadsheet's day numbers, 1927 to 2119
_SERIAL_ZERO = date(1899, 12, 30)


def read_dates(column: Column, order: str | None, *, year_only: bool = False) -> np.ndarray:
    """Each row's date, NaT where blank. The order must be given, or settled by the column.

    With `year_only`, orders that agree on every year need not be told apart.
    """
    if days_of_year(column) is not None:
        raise column.error(
            next(value for value in column.values if value != ""),
            deferred(
                "{value} is a month and a day, with no year. Add the year, as in 2024-09-16; or, "
                "if it is a month and a year, write all four digits."
            ),
        )
    column, readings, faults = _readings(column, order)
    if all(faults):
        complaint = (
            deferred("{value} is not a date in the order {order}. Write it as in 2024-03-15.")
            if order
            else deferred("{value} is not a date that fits the others. Write it as in 2024-03-15.")
        )
        raise column.error(min(faults, key=len)[0], complaint, order=order)
    possible = [days for days, wrong in zip(readings, faults, strict=True) if not wrong]
    for value, *days in zip(column.values, *possible, strict=True):
        meanings = sorted({str(day and day.year if year_only else day) for day in days})
        if len(meanings) > 1:
            raise column.error(
                value,
                deferred("{value} could mean {dates}. Add --date-order with dmy, mdy or ymd."),
                dates=Worded(either, meanings),
            )
    return column.spread(possible[0], "datetime64[D]")


def month_number(cell: Any) -> int | None:
    """The month that a cell names, and nothing else."""
    word = plain(str(cell))
    known = word.isalpha() and any(name.startswith(word) for name in _FULL_MONTHS)
    return _MONTHS.get(word[:3]) if known else None


def is_date(cell: Any) -> bool:
    return any(_date(_without_clock(cell), order) for order in ORDERS)


def are_dates(column: Column, full: bool = False) -> bool:
    """Whether a column mostly holds dates; if `full`, ones that could be nothing else."""
    filled = [value for value in column.values[:20] if value != ""]
    if full:
        written = [v for v in filled if len(re.findall(r"\d+|[^\W\d]{3,}", str(v))) >= 3]
        dates = [v for v in written if not re.fullmatch(r"\d+([.,]\d{3})+([.,]\d+)?", str(v))]
    return 2 * sum(map(is_date, dates if full else filled)) > len(filled)


def days_of_year(column: Column) -> np.ndarray | None:
    """Each row's day, from 0, if the column holds months and days with no year.

    "Sep 16" may be September of 2016. It is, if the column then runs month after month or year
    after year, and not into the future.
    """
    filled = [value for value in column.values if value != ""]
    if not 0 < len(filled) <= 366 or None in (pairs := list(map(_month_and_figure, filled))):
        return None
    months, figures = np.array(pairs).T
    if figures.max() > 31 or figures.min() < 1:
        return None
    if str(filled[0])[0].isalpha() and 2000 + figures.max() <= date.today().year:
        elapsed = np.sort(12 * figures + months)
        by_years, by_days = np.diff(12 * figures + months), np.diff(31 * months + figures)
        dense = len(filled) < 2 or np.median(np.diff(elapsed)) <= 6 or np.ptp(months) == 0
        if dense or ((by_years > 0).all() and not (by_days > 0).all()):
            return None
    days = dict(zip(filled, 31 * (months - 1) + figures - 1, strict=True))
    return column.spread([days.get(value, np.nan) for value in column.values], float)


def _month_and_figure(cell: Any) -> tuple[int, int] | None:
    if found := _MONTH_AND_FIGURE.fullmatch(str(cell)):
        name, figure = found.groups()
    elif found := _FIGURE_AND_MONTH.fullmatch(str(cell)):
        figure, name = found.groups()
    else:
        return None
    month = month_number(name)
    return (month, int(figure)) if month else None


def possible_dates(column: Column, order: str | None) -> list[np.ndarray]:
    """Each row's date under every order that fits the whole column, day-first first."""
    column, readings, faults = _readings(column, order)
    return [
        column.spread(days, "datetime64[D]")
        for days, wrong in zip(readings, faults, strict=True)
        if not wrong
    ]


def _readings(
    column: Column, order: str | None
) -> tuple[Column, list[list[date | None]], list[list[Any]]]:
    """The column without times of day; and for each order, its values' dates and its misfits."""
    if order is not None and order not in ORDERS:
        raise InputError("--date-order is {value}. Give dmy, mdy or ymd.", value=quote(order))
    days_only = _days_only(column)
    column = Column.of(column.place, column.heading, column.spread(days_only, object), column.rows)
    orders = [order] if order else list(ORDERS)
    readings = [[_date(value, each) for value in column.values] for each in orders]
    faults = [
        [value for value, day in zip(column.values, days, strict=True) if not day and value != ""]
        for days in readings
    ]
    return column, readings, faults


def read_years(column: Column) -> np.ndarray | None:
    """Each row's year, NaN where blank; None if the column mostly holds something else."""
    timed = column.by_shape(
        lambda shape: isinstance(shape, str) and bool(_CLOCK.search(shape[:60]))
    )
    if 2 * timed.sum() > len(timed):
        return None
    years = [as_year(value) for value in column.values]
    wrong = [v for v, year in zip(column.values, years, strict=True) if year is None and v != ""]
    if not wrong:
        return column.spread(years, float)
    if 2 * len(wrong) > len(years) and is_date(wrong[0]):
        return None
    raise column.error(
        wrong[0], deferred("{value} is not a year. Write it as in 2024, or delete the row.")
    )


def as_year(cell: Any) -> int | None:
    if found := _DECIMAL_YEAR.fullmatch(str(cell)):
        return int(found[1])
    if isinstance(cell, int | float):
        return int(cell) if 0 <= cell < 10_000 and cell == int(cell) else None
    if not isinstance(cell, str):
        return None
    if found := _YEAR.fullmatch(cell):
        return int(re.sub(r"\D", "", found[1]))
    season = _SEASON.fullmatch(cell)  # 2003/04 counts as 2003
    if season and str(int(season[1]) + 1).endswith(season[2]):
        return int(season[1])
    return None


def _days_only(column: Column) -> list[Any]:
    if zone := _ZONE.search(column.heading):
        offset = timedelta(hours=int(zone[2]), minutes=int(zone[3] or 0))
        return [_local_day(value, offset if zone[1] == "+" else -offset) for value in column.values]
    ends = column.by_shape(lambda cell: isinstance(cell, str) and len(_without_clock(cell)), int)
    return [
        value[:end] if end else _without_clock(value)
        for value, end in zip(column.values, ends.tolist(), strict=True)
    ]


def _local_day(cell: Any, offset: timedelta) -> Any:
    """The day in the heading's time zone, of a stamp that states its own."""
    if isinstance(cell, str) and _ZONED_STAMP.fullmatch(cell):
        with suppress(ValueError, OverflowError):
            stamp = datetime.fromisoformat(re.sub(" ?(UTC|Z)$", "Z", cell))
            return (stamp.astimezone(UTC) + offset).date()
    return _without_clock(cell)


def _without_clock(cell: Any) -> Any:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    return _CLOCK.sub("", cell[:60]) if isinstance(cell, str) else cell


def _date(cell: Any, order: str) -> date | None:
    if isinstance(cell, date):
        return cell
    text = _GROUPED_YEAR.sub("", _WEEKDAY.sub("", str(cell)))
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        return _SERIAL_ZERO + timedelta(int(serial[1])) if int(serial[1]) in _SERIALS else None
    if compact := re.fullmatch(r"((?:19|20)\d\d)([01]\d)(\d\d)?(\.0)?", text):
        text = "-".join(compact.groups("01")[:3])
    parts = _parts(text, order)
    if parts is None or len(parts["y"]) not in (2, 4):
        return None
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000 if year < 50 else 1900
    try:
        return date(year, int(parts["m"]), int(parts.get("d", 1)))
    except (ValueError, OverflowError):
        return None


def _parts(text: str, order: str) -> dict[str, str] | None:
    """The figures for "y", "m" and, unless only a month is given, "d"."""
    figures = re.findall(r"[0-9]+", text)
    words = re.findall(r"[a-z]{3,}", plain(text))
    months = [_MONTHS[word[:3]] for word in words if word[:3] in _MONTHS]
    if words and not months:
        return None
    if len(figures) + bool(months) not in (2, 3):
        return None
    if len(figures[0]) == 4:
        order = "ymd"
    elif len(figures[-1]) == 4 and order == "ymd" and len(figures) < 3:
        order = "dmy"
    if len(figures) + bool(months) == 2:
        # "15/03" and "15 March" lack a year; "03/2024" and "mar/24" only a day.
        if max(map(len, figures)) < 4 and not (months and text[0].isalpha()):
            return None
        order = order.replace("d", "")
    if months:
        return {"m": str(months[-1]), **dict(zip(order.replace("m", ""), figures, strict=True))}
    return dict(zip(order, figures, strict=True))
