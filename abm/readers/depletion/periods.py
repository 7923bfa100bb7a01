"""The rows of a depletion experiment, checked and put in order of time."""

import numpy as np
import pandas as pd

from abm.messages import Counted, Message
from abm.readers.cells.column import Column
from abm.readers.cells.dates import days_of_year, possible_dates, read_dates
from abm.readers.cells.words import plain, quote
from abm.readers.logbook.measures import read_measures
from abm.readers.reading import Lacking
from abm.readers.shape import stocks
from abm.readers.shape.totals import drop_totals
from abm.readers.shape.trips import counted_catch, find_trips, join_trips
from abm.readers.table.clutter import is_summary
from abm.readers.table.table import Table, groups
from abm.translation import deferred

MIN_PERIODS = 3
_YEAR_DAYS = 12 * 31  # as `days_of_year` counts
_TIMES = ("date", "period", "year")  # the first that a table has sets the order


def read_periods(
    table: Table, trip_columns: str | None, repeated_catch: str | None
) -> pd.DataFrame:
    read_measures(table, None, may_count=True)
    table.leave_out(_summaries(table), "total")
    table.keep(~(np.isnan(table.figures["catch"]) & np.isnan(table.figures["effort"])))
    rows = _one_row_a_trip(table, trip_columns, repeated_catch)
    _check(rows, table)
    first = np.isin(table.rows, rows["row"])
    times = {name: table[name].keep(first) for name in _TIMES if name in table}
    if times and len(rows):
        rows, notes = _in_order(rows, times, table.hints.date_order)
        table.notes += notes
    if (fished := (rows["effort"] > 0).sum()) < MIN_PERIODS:
        raise Lacking(
            Counted(
                "{place} has {n} period with effort. Give at least {least}.",
                "{place} has {n} periods with effort. Give at least {least}.",
                int(fished),
                place=table.place,
                least=MIN_PERIODS,
            )
        )
    kept = ["species"] * bool((rows["species"] != "").any()) + ["catch", "effort"]
    return rows[kept].reset_index(drop=True)


def _when(table: Table, *also: str) -> np.ndarray:
    """Rows with no time at all are each a period."""
    times = [table[name] for name in _TIMES if name in table]
    if not times or times[0].blank.any() or len(times[0].values) < MIN_PERIODS:
        return np.arange(len(table.rows))
    return groups(*(each.kinds for each in times), *(table[n].kinds for n in also if n in table))


def _one_row_a_trip(table: Table, trip_columns: str | None, repeated: str | None) -> pd.DataFrame:
    labels = [table.positions[name][0] for name in ("species", "fisher") if name in table]
    drop_totals(table, "catch", _when(table), labels)
    when, figures = _when(table, "species"), table.figures
    differ = stocks.rates_differ(when, figures["catch"], figures["effort"])
    closed = stocks.STOCKS | stocks.PONDS  # the method needs one closed population
    stocks.check_one_series(table, when, differ, apart=closed, parts=stocks.FLEETS)
    trip = find_trips(table, when, np.zeros(len(when)), trip_columns)
    rows = join_trips(table, trip, counted_catch(table, trip, repeated))
    first = np.isin(table.rows, rows["row"])
    return rows.assign(species=_species(table["species"])[first] if "species" in table else "")


def _species(column: Column) -> np.ndarray:
    """Names that differ only in case or accents take the first spelling."""
    spellings: dict[str, str] = {}
    labels = pd.Series(column.labels())
    same = {label: spellings.setdefault(plain(label) or label, label) for label in labels.unique()}
    return labels.map(same).to_numpy()


def _summaries(table: Table) -> np.ndarray:
    """Rows labelled as a total or an average, and a last one that sums the rest unlabelled."""
    size = len(table.rows)
    found, unlabelled = np.zeros(size, bool), size > MIN_PERIODS
    for name in table.positions.keys() & {*_TIMES, "species"}:
        labelled = table[name].where(is_summary)
        found |= labelled & (2 * labelled.sum() < size)
        unlabelled = unlabelled and table[name].blank[-1]
    if unlabelled:
        amounts = np.nan_to_num([table.figures["catch"], table.figures["effort"]]).T
        found[-1] |= np.allclose(amounts[-1], amounts[:-1].sum(axis=0), rtol=1e-3, atol=0)
    return found


def _check(rows: pd.DataFrame, table: Table) -> None:
    for wrong, complaint in (
        (
            rows["catch"].isna(),
            deferred(
                "{place}, row {row}: the catch is blank. Fill it in, with 0 if nothing was caught."
            ),
        ),
        (
            rows["effort"].isna(),
            deferred("{place}, row {row}: the effort is blank. Fill it in: every removal counts."),
        ),
        (
            (rows["effort"] == 0) & (rows["catch"] > 0),
            deferred("{place}, row {row}: there is a catch but no effort. Correct it."),
        ),
        (
            (rows["species"] == "") & (rows["species"] != "").any(),
            deferred("{place}, row {row}: the species is blank. Name it."),
        ),
    ):
        if wrong.any():
            raise table.complaint(complaint, row=rows["row"][wrong].iloc[0])


def _in_order(
    rows: pd.DataFrame, times: dict[str, Column], date_order: str | None
) -> tuple[pd.DataFrame, list[Message]]:
    name, time = next(iter(times.items()))
    heading = quote(time.heading)
    as_filed = [
        Message(
            "{heading} does not settle the order of time, so the rows' own order was used.",
            heading=heading,
        )
    ]
    if "" in time.values:
        return rows, as_filed
    numbers = time.serials()
    if not np.isnan(numbers).any():
        if name == "year" and rows.assign(time=numbers).duplicated(["species", "time"]).any():
            return rows, as_filed
        if name == "period" and "year" in times and not np.isnan(times["year"].serials()).any():
            numbers = times["year"].serials() * (np.ptp(numbers) + 1) + numbers
        by_species = pd.Series(numbers, rows.index).groupby(rows["species"])
        if not all(_orders_time(each.to_numpy()) for _, each in by_species):
            return rows, as_filed
        rows = rows.assign(time=numbers)
    elif (days := days_of_year(time)) is not None:
        distinct = np.unique(days)  # the experiment began after the year's longest pause
        start = distinct[np.argmax(np.diff(distinct, prepend=distinct[-1] - _YEAR_DAYS))]
        rows = rows.assign(time=(days - start) % _YEAR_DAYS)
    elif readings := possible_dates(time, date_order):
        # Day-first or month-first matters only if it changes the order.
        ranks = {np.unique(dates, return_inverse=True)[1].tobytes() for dates in readings}
        rows = rows.assign(time=readings[0] if len(ranks) == 1 else read_dates(time, date_order))
    elif any(possible_dates(time.keep(time.codes == code), None) for code in time.codes[[0, -1]]):
        rows = rows.assign(time=read_dates(time, date_order))  # to name the cell at fault
    else:
        return rows, as_filed

    notes = []
    if not rows.groupby("species")["time"].is_monotonic_increasing.all():
        notes.append(Message("The rows were put in order of {heading}.", heading=heading))
    rows = rows.assign(first=rows.groupby("species")["row"].transform("min"))
    periods = rows.groupby(["first", "species", "time"], as_index=False)[["catch", "effort"]].sum()
    if len(periods) < len(rows):
        notes.append(
            Counted(
                "Rows with the same {heading} were summed to {n:,} period.",
                "Rows with the same {heading} were summed to {n:,} periods.",
                len(periods),
                heading=heading,
            )
        )
    return periods, notes


def _orders_time(numbers: np.ndarray) -> bool:
    """Not so if they never change, or start again, as the days of a month do: 30, 31, 1, 2."""
    steps = np.diff(numbers)
    if len(steps) and not steps.any():
        return False
    if (steps >= 0).all() or (steps <= 0).all():
        return True
    onward = np.sign(numbers[0] - numbers[-1]) * steps
    wraps = (onward < 0).sum() == 1
    return len(np.unique(numbers)) == len(numbers) and not wraps
