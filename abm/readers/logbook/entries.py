"""A logbook's rows as checked figures, each with its year."""

import numpy as np

from abm.messages import Message
from abm.readers.cells.dates import read_dates, read_years
from abm.readers.cells.units import KG_PER, effort_unit, rate_unit
from abm.readers.cells.words import plain, quote
from abm.readers.logbook.measures import read_measures
from abm.readers.reading import TIMES_EFFORT
from abm.readers.shape.totals import drop_running_totals
from abm.readers.shape.undated import date_every_row, fill_years
from abm.readers.table.table import Table, count, groups

MEASURES = ("catch", "effort", "index")
_RATES = {"cpue", "rate", "per", "por", "rendimento"}


def read_entries(table: Table, catch_unit: str | None) -> None:
    """Set the figures `year`, `date` if there is one, and the measures."""
    if "year" not in table and "date" not in table:
        raise table.lacks(Message("the year or date"), "--year")
    if "catch" not in table and not _has_rate(table):
        raise table.lacks(Message("the catch"), "--catch")
    read_measures(table, catch_unit)
    if "catch" not in table:
        _catch_from_rate(table, catch_unit)

    fill_years(table)
    time = table.get("year") or table["date"]
    figures = table.figures
    if (years := read_years(time)) is not None:
        figures["year"] = years
        _date_fractions(table, time.serials() - years)
    else:
        dates = figures["date"] = read_dates(time, table.hints.date_order, year_only=True)
        whole = dates.astype("datetime64[Y]").astype(int) + 1970
        figures["year"] = np.where(np.isnat(dates), np.nan, whole)
    empty = np.all([np.isnan(figures[name]) for name in MEASURES if name in figures], axis=0)
    table.keep(~(empty & np.isnan(figures["year"])))
    drop_running_totals(table, table.figures["catch"], np.isnan(table.figures["year"]))
    times = [name for name in ("year", "date") if name in table.figures]
    date_every_row(table, time.heading, times, _goes_on(table))


def _date_fractions(table: Table, fractions: np.ndarray) -> None:
    """1998.5 is a year; but beside 1998.25, it is a month of one."""
    years = table.figures["year"]
    within = (fractions >= 0) & (fractions < 1)
    if (within | np.isnan(years)).all() and count(groups(years, fractions)) > count(groups(years)):
        months = 12 * (years - 1970) + np.minimum(np.floor(12 * fractions + 0.1), 11)
        table.figures["date"] = months.astype("datetime64[M]").astype("datetime64[D]")


def _goes_on(table: Table) -> np.ndarray | None:
    """The rows that belong to the trip above: they have its number, or name only a species."""
    undated, effort = np.isnan(table.figures["year"]), table.figures.get("effort")
    if "trip" in table and not table["trip"].blank[undated].all():
        return np.diff(table["trip"].kinds, prepend=-1) == 0
    marks = [table[name].blank for name in ("trip", "fisher") if name in table]
    marks += [] if effort is None else [np.isnan(effort)]
    if not marks or not ("species" in table or "length" in table):
        return None
    return np.all(marks, axis=0)


def _has_rate(table: Table) -> bool:
    """A catch rate, unlike an index of any scale, gives the catch."""
    if "index" not in table or "effort" not in table:
        return False
    return bool(_RATES & {*plain(table["index"].heading.replace("/", " per ")).split()})


def _catch_from_rate(table: Table, catch_unit: str | None) -> None:
    rate, effort = table["index"], table["effort"]
    per, counted = effort_unit(rate.heading), effort_unit(effort.heading)
    if per and per != counted and (counted or per == "hours"):
        raise table.complaint(
            "{place} has no catch, and {heading} is not a rate for each {other}. Add a column "
            "of catches, or choose the effort with --effort.",
            heading=quote(rate.heading),
            other=quote(effort.heading),
        )
    unit = catch_unit or rate_unit(rate, None)
    table.figures["catch"] = table.figures["index"] * table.figures["effort"] * KG_PER[unit or "kg"]
    table.figures.pop("index")
    table.positions = {n.replace("index", "catch"): at for n, at in table.positions.items()}
    table.units["catch"] = f"{unit or 'kg'}, {TIMES_EFFORT}"
    table.note(
        "With no column for the catch, it was taken as {heading} × {other}, in {unit}; "
        "--catch-unit changes that.",
        heading=quote(rate.heading),
        other=quote(effort.heading),
        unit=unit or "kg",
    )
