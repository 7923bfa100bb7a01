"""What a logbook's row stands for; and its rows as trips or periods of one stock."""

from contextlib import suppress
from itertools import combinations

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import ROUTINE
from abm.readers.cells.dates import are_dates, month_number, read_dates
from abm.readers.cells.words import name_rows
from abm.readers.logbook.empty import fill_empty_trips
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

    dates = _dates(table)
    _set_months(table, dates)
    totals = _are_totals(table, dates)
    fill_empty_trips(table)
    trip = find_trips(table, when, table.figures["year"], trip_columns)
    catch = counted_catch(table, trip, repeated_catch)
    # A trip's total may stand on just one of its rows.
    uncaught = np.bincount(trip, ~np.isnan(catch))[trip] == 0
    table.leave_out(uncaught, "no_catch")
    when, trip = groups(when[~uncaught]), groups(trip[~uncaught])
    entries = join_trips(table, trip, catch[~uncaught])
    table.figures |= {"entry": trip, "counted": catch[~uncaught]}

    joined = len(entries) < len(table.rows)
    species = (
        count(groups(table["species"].kinds[table.figures["catch"] != 0]))
        if "species" in table
        else 0
    )
    are_trips = not periodic or (count(when) < len(entries) and "date" not in table.figures)
    are_trips &= not totals and len(table.rows) > entries["year"].nunique()
    _note_joining(table, species * pools, joined, len(entries))
    if joined:
        once = species > 1 and count(groups(trip, table["species"].kinds)) == len(trip)
        kind = ("species_of_trip" if are_trips else "species_of_period") if once else "part_of_trip"
    elif len(entries) == entries["year"].nunique():
        kind = "year"
    elif not periodic and not totals:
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
        return _are_months(pd.DatetimeIndex(table.figures["date"]))
    dated = "date" in table and "year" in table
    return not dated and not any(name in table for name in ("day", "trip", "fisher"))


def _are_months(dates: pd.DatetimeIndex) -> bool:
    # With the order unsettled, the first of each month may have been read as a day of January.
    return bool((dates.day == 1).all() or dates.is_month_end.all() or (dates.month == 1).all())


def _dates(table: Table) -> pd.DatetimeIndex | None:
    """Beside a column of years, dates are only a clue, and so raise no question."""
    if "date" in table.figures:
        return pd.DatetimeIndex(table.figures["date"])
    named = [table.positions[name][0] for name in ("date", "month", "day") if name in table]
    for at in [*named, *table.others()]:
        if are_dates(table.sample(at), full=at not in named):
            with suppress(InputError):
                dates = pd.DatetimeIndex(
                    read_dates(table.column(at), table.hints.date_order, year_only=True)
                )
                if (np.abs(dates.year - table.figures["year"]) <= 1).mean() > 0.9:
                    return dates
    return None


def _are_totals(table: Table, dates: pd.DatetimeIndex | None) -> bool:
    """Whether there is one row, and never two, for each time and place. Trips are not so even."""
    if any(name in table for name in ("trip", "fisher")):
        return False
    when, has_effort = _when(table), "effort" in table
    if dates is None:
        by_month, months = "day" not in table and "date" not in table, False
    else:
        months = _are_months(dates.dropna())
        by_month = months or dates.day.nunique() == 1
    if "species" in table:
        when = groups(when, table["species"].kinds)
    if count(when) == len(when):
        return months or (by_month and not has_effort)
    labels = [at for at in table.others() if stocks.is_label(table, at)][:_MOST_STOCKS]
    for chosen in (each for n in (1, 2, 3) for each in combinations(labels, n)):
        placed = any(stocks.headed(table, at, stocks.PLACES) for at in chosen)
        if not (by_month and placed if has_effort else by_month or placed):
            continue
        kinds = groups(*(table.column(at).kinds for at in chosen))
        filled = len(when) / count(when) / count(kinds)
        if filled >= (0.5 if by_month else 0.8) and count(groups(when, kinds)) == len(when):
            return True
    return months and not has_effort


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


def _set_months(table: Table, dates: pd.DatetimeIndex | None) -> None:
    """The figure `covered` is the month as anything at all tells it."""
    if "date" in table.figures:
        table.figures["month"] = pd.DatetimeIndex(table.figures["date"]).month.to_numpy(float)
    elif month := table.get("month"):
        named = month.spread([month_number(value) or np.nan for value in month.values], float)
        table.figures["month"] = np.where(np.isnan(named), month.serials(), named)
    if dates is not None and not (dates.month == 1).all():
        table.figures["covered"] = dates.month.to_numpy(float)
    elif "month" in table.figures:
        table.figures["covered"] = table.figures["month"]


def _note_joining(table: Table, species: int, joined: bool, trips: int) -> None:
    if joined and species > 1:
        table.note(
            "{species} species were pooled; effort was counted once for each of {trips:,} "
            "trips or periods.",
            ROUTINE,
            species=species,
            trips=trips,
        )
    elif joined:
        table.note("Effort was counted once for each of {trips:,} trips.", ROUTINE, trips=trips)
    elif species > 1:
        table.note(
            "{species} species were pooled, and each row's effort was counted as its own.",
            species=species,
        )
