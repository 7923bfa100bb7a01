"""What a logbook's row stands for; and its rows as trips or periods of one stock."""

import numpy as np
import pandas as pd

from abm.readers.cells.dates import month_number
from abm.readers.cells.words import name_rows
from abm.readers.shape import stocks
from abm.readers.shape.totals import drop_totals
from abm.readers.shape.trips import counted_catch, find_trips, join_trips
from abm.readers.table.table import Table, count, groups

_MOST_STOCKS = 12  # more labels than this are taken for boats or people


def understand_rows(
    table: Table, trip_columns: str | None, repeated_catch: str | None, pools: bool = True
) -> tuple[pd.DataFrame, str, bool]:
    """A row for each trip or period; what the table's own rows are; and whether those are trips.
    It sets the figures `entry`, each row's place among them, and `counted`, its part of the catch.
    """
    labels = [table.positions[name][0] for name in ("species", "fisher", "trip") if name in table]
    drop_totals(table, "catch", _when(table), labels)
    if "month" in table and "date" not in table.figures:  # a year's own row, among its months
        drop_totals(table, "catch", groups(table.figures["year"]), table.positions["month"])
    when, periodic = _when(table), _by_period(table)
    _check_one_stock(table, when if periodic else None)
    _check_repeats(table)

    _set_months(table)
    trip = find_trips(table, when, table.figures["year"], trip_columns)
    catch = counted_catch(table, trip, repeated_catch)
    # A trip's total may stand on just one of its rows.
    uncaught = np.bincount(trip, ~np.isnan(catch))[trip] == 0
    table.leave_out(uncaught, "no_catch")
    when, trip = groups(when[~uncaught]), groups(trip[~uncaught])
    entries = join_trips(table, trip, catch[~uncaught])
    table.figures |= {"entry": trip, "counted": catch[~uncaught]}

    joined = len(entries) < len(table.rows)
    species = count(groups(table["species"].kinds)) if "species" in table else 0
    are_trips = not periodic or (count(when) < len(entries) and "date" not in table.figures)
    are_trips &= len(table.rows) > entries["year"].nunique()
    _note_joining(table, species * pools, joined, len(entries))
    if joined:
        once = species > 1 and count(groups(trip, table["species"].kinds)) == len(trip)
        kind = ("species_of_trip" if are_trips else "species_of_period") if once else "part_of_trip"
    elif len(entries) == entries["year"].nunique():
        kind = "year"
    elif not periodic:
        kind = "trip"
    else:
        kind = "period" if count(when) == len(entries) else "part_of_period"
    return entries, kind, are_trips


def _when(table: Table) -> np.ndarray:
    """A number for each time that the table tells apart."""
    keys = [table.figures[name] for name in ("year", "date") if name in table.figures]
    finer = ["month", "day", *(["date"] if "year" in table else [])]
    return groups(*keys, *(table[name].kinds for name in finer if name in table))


def _by_period(table: Table) -> bool:
    """Whether times are months or years, and nothing marks a row as a trip."""
    if "date" in table.figures:
        dates = pd.DatetimeIndex(table.figures["date"])
        # With the order unsettled, the first of each month may have been read as a day of January.
        return bool((dates.day == 1).all() or dates.is_month_end.all() or (dates.month == 1).all())
    dated = "date" in table and "year" in table
    return not dated and not any(name in table for name in ("day", "trip", "fisher"))


def _check_one_stock(table: Table, when: np.ndarray | None) -> None:
    figures = table.figures
    if "effort" in figures or "index" not in figures:
        effort = figures.get("effort", np.zeros(len(table.rows)))
        rates = stocks.rates_differ(_when(table), figures["catch"], effort)

        def differ(kinds: np.ndarray) -> bool:
            return count(groups(kinds)) <= _MOST_STOCKS and rates(kinds)

        stocks.check_one_series(table, when, differ, apart=stocks.STOCKS, parts=stocks.PORTS)
        return

    def unshared(_: np.ndarray) -> bool:
        """Indices add up, or average, only if they are rates of one and the same effort."""
        with np.errstate(all="ignore"):
            implied = pd.Series(np.log(figures["catch"] / figures["index"]))
        return bool(implied.where(np.isfinite(implied)).groupby(when).std().median() > 0.02)

    stocks.check_one_series(
        table, when, unshared, apart=stocks.STOCKS, parts=stocks.TIMES, also=("species",)
    )


def _check_repeats(table: Table) -> None:
    """In a table that has mostly one row to a year, a second is a slip rather than a trip."""
    years = table.figures["year"][~np.isnan(table.figures["catch"])]
    counts = pd.Series(years).value_counts()
    clues = any(name in table for name in ("day", "trip", "fisher", "month", "species"))
    explained = clues or "date" in table.figures or ("date" in table and "year" in table)
    if not (explained or table.hints.pool) and counts.max() > 1 and (counts == 1).mean() >= 0.5:
        year = counts.idxmax()
        raise table.complaint(
            "{place}, {rows}: the year {year:.0f} repeats, though most have one row. Correct "
            "the year, or join the rows.",
            rows=name_rows(table.rows[table.figures["year"] == year]),
            year=year,
        )


def _set_months(table: Table) -> None:
    if "date" in table.figures:
        table.figures["month"] = pd.DatetimeIndex(table.figures["date"]).month.to_numpy(float)
    elif month := table.get("month"):
        named = month.spread([month_number(value) or np.nan for value in month.values], float)
        table.figures["month"] = np.where(np.isnan(named), month.serials(), named)


def _note_joining(table: Table, species: int, joined: bool, trips: int) -> None:
    if joined and species > 1:
        table.note(
            "{species} species were pooled; effort was counted once for each of {trips:,} "
            "trips or periods.",
            species=species,
            trips=trips,
        )
    elif joined:
        table.note("Effort was counted once for each of {trips:,} trips.", trips=trips)
    elif species > 1:
        table.note(
            "{species} species were pooled, and each row's effort was counted as its own.",
            species=species,
        )
