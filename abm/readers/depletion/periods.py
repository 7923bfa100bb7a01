"""The rows of a depletion experiment, checked and put in order of time."""

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.dates import possible_dates, read_dates
from abm.readers.cells.numbers import check_range, read_numbers, split_unit
from abm.readers.cells.units import KG_PER, weight_unit
from abm.readers.table.header import plain, quote
from abm.readers.table.read import Table, is_summary, name_rows

MIN_PERIODS = 3
_TIMES = ("date", "period", "year")  # the first that a table has sets the order


def read_periods(
    table: Table, decimal: str | None, date_order: str | None
) -> tuple[pd.DataFrame, str | None, list[str]]:
    """The periods, the catch's unit if it is a weight, and notes."""
    catch, in_cells = split_unit(table.columns["catch"])
    effort, _ = split_unit(table.columns["effort"])
    try:
        unit = weight_unit(catch, in_cells, table.captions)
    except InputError:
        unit = None  # a count, or a measure that the estimate can simply share
    fractional = [catch] if unit in ("t", "kt") else []
    (catches, efforts), notes = read_numbers([catch, effort], decimal, table.separator, fractional)
    check_range(catch, catches)
    check_range(effort, efforts)
    if unit not in (None, "kg"):
        catches = catches * KG_PER[unit]
        notes.append(f"{quote(catch.heading)} was converted from {unit} to kg.")

    rows = pd.DataFrame({"row": catch.rows, "catch": catches, "effort": efforts})
    named = table.columns.get("species")
    rows["species"] = _species(named) if named else ""
    summaries = _summaries(table, rows)
    if summaries.any():
        notes.append(f"Left out as totals or averages: {name_rows(catch.rows[summaries])}.")
    wanted = ~summaries & ~(np.isnan(catches) & np.isnan(efforts))
    rows = rows[wanted]
    _check(rows, table)
    times = {name: table.columns[name].keep(wanted) for name in _TIMES if name in table.columns}
    if times and len(rows):
        rows, order_notes = _in_order(rows, times, date_order)
        notes += order_notes
    if (fished := (rows["effort"] > 0).sum()) < MIN_PERIODS:
        raise InputError(
            f"{table.place} has {fished} period{'s' * int(fished != 1)} with effort. "
            f"Give at least {MIN_PERIODS}."
        )
    kept = ["species"] * bool((rows["species"] != "").any()) + ["catch", "effort"]
    return rows[kept].reset_index(drop=True), unit and "kg", notes


def _species(column: Column) -> np.ndarray:
    """Names that differ only in case or accents take the first spelling."""
    spellings: dict[str, str] = {}
    labels = pd.Series(column.labels())
    same = {label: spellings.setdefault(plain(label) or label, label) for label in labels.unique()}
    return labels.map(same).to_numpy()


def _summaries(table: Table, rows: pd.DataFrame) -> np.ndarray:
    """Rows labelled as a total or an average, and a last one that sums the rest unlabelled."""
    found = np.zeros(len(rows), bool)
    unlabelled = True
    for name in table.columns.keys() - {"catch", "effort"}:
        column = table.columns[name]
        labelled = column.where(is_summary)
        found |= labelled & (2 * labelled.sum() < len(rows))
        unlabelled &= not len(rows) or column.values[column.codes[-1]] == ""
    amounts = rows[["catch", "effort"]].fillna(0).to_numpy()
    if unlabelled and len(rows) > MIN_PERIODS:
        found[-1] |= np.allclose(amounts[-1], amounts[:-1].sum(axis=0), rtol=1e-3, atol=0)
    return found


def _check(rows: pd.DataFrame, table: Table) -> None:
    for wrong, complaint in (
        (rows["catch"].isna(), "the catch is blank. Fill it in, with 0 if nothing was caught"),
        (rows["effort"].isna(), "the effort is blank. Fill it in: every removal counts"),
        ((rows["effort"] == 0) & (rows["catch"] > 0), "there is a catch but no effort. Correct it"),
        ((rows["species"] == "") & (rows["species"] != "").any(), "the species is blank. Name it"),
    ):
        if wrong.any():
            raise InputError(f"{table.place}, row {rows['row'][wrong].iloc[0]}: {complaint}.")


def _in_order(
    rows: pd.DataFrame, times: dict[str, Column], date_order: str | None
) -> tuple[pd.DataFrame, list[str]]:
    name, time = next(iter(times.items()))
    heading = quote(time.heading)
    as_filed = [f"{heading} does not settle the order of time, so the rows' own order was used."]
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
        notes.append(f"The rows were put in order of {heading}.")
    rows = rows.assign(first=rows.groupby("species")["row"].transform("min"))
    periods = rows.groupby(["first", "species", "time"], as_index=False)[["catch", "effort"]].sum()
    if len(periods) < len(rows):
        notes.append(f"Rows with the same {heading} were summed to {len(periods):,} periods.")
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
