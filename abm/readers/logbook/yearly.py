"""A logbook's entries summed to years."""

import pandas as pd

from abm.errors import InputError
from abm.readers.logbook.entries import MEASURES
from abm.readers.table.header import list_headings
from abm.readers.table.read import Table, name_rows

_LONGEST_GAP = 30  # years; a longer one is taken for a slip of the pen
_MONTHS_SHORT = 3
_TRIP_CLUES = ("date", "day", "trip", "fisher")


def sum_to_years(entries: pd.DataFrame, table: Table) -> tuple[pd.DataFrame, list[str]]:
    """A row per year, and notes on how the entries were combined."""
    _check_years(entries, table.place)
    measures = [name for name in MEASURES if name in entries and entries[name].notna().any()]
    if entries.empty:
        return entries, []
    if entries["year"].is_unique:
        if measures == ["catch"]:
            raise table.lacks("effort or an index, with figures in it,", "--effort or --index")
        return entries.sort_values("year")[["year", *measures]].reset_index(drop=True), []

    _check_repeats(entries, table.place)
    notes = [f"{len(entries):,} rows were summed to {entries['year'].nunique()} years."]
    notes += _part_years(entries)
    if "species" in entries and entries["species"].nunique() > 1:
        entries, note = _pool_species(entries, measures)
        notes.append(note)
    years = entries.groupby("year")
    yearly = years[["catch"]].sum()
    if "effort" in measures:
        yearly["effort"] = _total_effort(entries)
        blank = entries["row"][entries["effort"].isna()].to_numpy()
        if len(blank):
            notes.append(f"Blank effort was filled at the year's catch rate: {name_rows(blank)}.")
        if "index" in measures:
            notes.append("The rows' index was not used: a year's index is its catch ÷ effort.")
    elif "index" in measures:
        yearly["index"] = years["index"].mean()
        notes.append("A year's index is the mean of its rows.")
    elif "effort" in entries or _by_period(entries):
        raise table.lacks("effort or an index, with figures in it,", "--effort or --index")
    else:
        yearly["effort"] = years.size().astype(float)
        notes.append(
            f"No effort column was found among {list_headings(table.headings)}, so each entry "
            "counts as one trip; --effort names a column."
        )
    return yearly.reset_index(), notes


def _part_years(entries: pd.DataFrame) -> list[str]:
    """A logbook starts and ends within a year, which would pass for one of light fishing."""
    if "date" in entries and entries["date"].dtype.kind == "M":
        months = entries["date"].dt.month
    elif "month" in entries:
        months = pd.to_numeric(entries["month"], errors="coerce")
    else:
        return []
    spans, notes = months.groupby(entries["year"]).agg(["min", "max"]), []
    for end, edge, verb in ((0, "min", "starts"), (-1, "max", "ends")):
        month = spans[edge].iloc[end]
        if len(spans) > 2 and abs(month - spans[edge].median()) >= _MONTHS_SHORT:
            notes.append(
                f"{spans.index[end]:.0f} {verb} in month {month:.0f}, unlike most "
                "years, but counts as a whole year. "
                "If the record covers only part of it, delete its rows: a part "
                "year distorts the fit."
            )
    return notes


def _check_years(entries: pd.DataFrame, place: str) -> None:
    years = entries.drop_duplicates("year").sort_values("year")
    for after in (years["year"].diff() > _LONGEST_GAP).to_numpy().nonzero()[0]:
        odd, near = (after - 1, after) if after <= len(years) / 2 else (after, after - 1)
        raise InputError(
            f"{place}, row {years['row'].iloc[odd]}: the year {years['year'].iloc[odd]} is over "
            f"{_LONGEST_GAP} years from the next, {years['year'].iloc[near]}. Correct it, with all "
            "four digits, or delete the row."
        )


def _check_repeats(entries: pd.DataFrame, place: str) -> None:
    """In a table that has mostly one row to a year, a second is a slip rather than a trip."""
    counts = entries["year"].value_counts()
    explained = any(name in entries for name in (*_TRIP_CLUES, "month", "species"))
    if not explained and (counts == 1).mean() >= 0.5:
        year = counts.idxmax()
        rows = entries["row"][entries["year"] == year].to_numpy()
        raise InputError(
            f"{place}, {name_rows(rows)}: the year {year} repeats, though most have one row. "
            "Correct the year, or join the rows."
        )


def _pool_species(entries: pd.DataFrame, measures: list[str]) -> tuple[pd.DataFrame, str]:
    """Join the rows of one trip's species, where each repeats the trip's effort."""
    pooled = f"{entries['species'].nunique()} species were pooled"
    keys = [name for name in ("year", "month", *_TRIP_CLUES) if name in entries]
    trips = entries.groupby(keys, sort=False, dropna=False)
    joinable = "trip" in entries or not entries.duplicated([*keys, "species"]).any()
    if "effort" in measures:
        joinable = joinable and trips["effort"].nunique().max() == 1
    if not joinable or trips.ngroups == len(entries):
        return entries, f"{pooled}, and each row's effort was counted as its own."
    how = {"row": "first", "catch": "sum", "effort": "first", "index": "sum"}
    joined = trips.agg({name: how[name] for name in how if name in entries}).reset_index()
    same = ", ".join(keys)
    return joined, f"{pooled}; effort was counted once for rows with the same {same}."


def _total_effort(entries: pd.DataFrame) -> pd.Series:
    """Each year's effort, raised to cover the catch of the rows that give none."""
    known = entries.dropna(subset="effort").groupby("year")[["catch", "effort"]].sum()
    raising = entries.groupby("year")["catch"].sum() / known["catch"].where(known["catch"] > 0)
    return known["effort"] * raising.fillna(1)


def _by_period(entries: pd.DataFrame) -> bool:
    """Whether rows stand for months or years, and so cannot be counted as trips."""
    if "date" in entries and entries["date"].dtype.kind == "M":
        dates = entries["date"].dt
        # With the order unsettled, the first of each month may have been read as a day of January.
        return bool((dates.day == 1).all() or dates.is_month_end.all() or (dates.month == 1).all())
    if any(name in entries for name in _TRIP_CLUES):
        return False
    return not entries.duplicated([name for name in ("year", "month") if name in entries]).any()
