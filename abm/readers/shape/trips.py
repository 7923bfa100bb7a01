"""Which rows are one trip, and which columns belong to the trip and not to the row.

The sign of a trip's column is that it repeats within trips, more than it does from one to the next.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.dates import are_dates
from abm.readers.cells.words import name_rows, quote, typed, words_of
from abm.readers.shape.copies import (
    entered_twice,
    note_copies,
    one_boat_a_trip,
    refuse_copies,
    repeated,
)
from abm.readers.shape.stocks import pooled_columns
from abm.readers.table.table import Table, count, groups, source_above

_SURE = math.log(100)  # log odds against chance
_NEARLY_ALL = 0.9
_JUDGED_ROWS = 20_000
_OF_THE_TRIP = {"total", "trip", "viagem", "viaje"}


@dataclass(frozen=True)
class Repeats:
    """How often a value is the same on the next row of its group, and on that of the next group."""

    pairs: int
    within: float
    between: float

    @classmethod
    def of(cls, values: np.ndarray, group: np.ndarray, *alike: np.ndarray) -> "Repeats":
        """Only groups that are `alike`, such as in year and boat, are set against each other."""
        kind = groups(*alike)
        order = np.lexsort((group, kind))
        order = order[~np.isnan(values[order])]
        same = np.diff(values[order]) == 0
        inside = np.diff(group[order]) == 0
        across = ~inside & (np.diff(kind[order]) == 0)
        between = max(same[across].mean(), 1 / (across.sum() + 2)) if across.any() else 1.0
        return cls(int(inside.sum()), same[inside].mean() if inside.any() else 0.0, between)

    @property
    def beyond_chance(self) -> bool:
        if self.within < self.between + 0.2:
            return False
        odds = self.within * math.log(self.within / self.between)
        if self.within < 1:
            odds += (1 - self.within) * math.log((1 - self.within) / (1 - self.between))
        return self.pairs * odds > _SURE


def find_trips(table: Table, when: np.ndarray, year: np.ndarray, given: str | None) -> np.ndarray:
    """Each row's trip, as a number. `given` is the user's --trip."""
    row_each = np.arange(len(when))
    if given is not None:
        headings = [given] if given in table.headings else given.split("+")
        if given.lower() == "row":
            return row_each
        return groups(when, *(table.column(table.find(each, "--trip")).kinds for each in headings))
    marks = [_filled(table, name) for name in ("trip", "fisher") if name in table]
    if len(marks) == 2:
        marks[1] = one_boat_a_trip(table, when, *marks)
    key = groups(when, *marks)
    if count(key) == len(key):
        return row_each
    effort = table.figures.get("effort")
    if effort is None or np.isnan(effort).all():
        marked = "trip" in table or ("fisher" in table and _has_items(table, key))
        return key if marked or _species_once(table, key) else _without_effort(table, key)
    if _given_once(table, key, effort):
        return np.cumsum((effort > 0) | (np.diff(key, prepend=-1) != 0)) - 1
    if _is_shared_out(key, effort):
        table.note(
            "{heading} seems shared out among a trip's rows, and was added up; --trip would "
            "count it once.",
            heading=quote(table["effort"].heading),
        )
        return row_each
    if not _share_effort(table, key, year, effort):
        return _by_values(table, key, year, effort)
    return key if "trip" in table else _told_apart(table, key, effort)


def _filled(table: Table, name: str) -> np.ndarray:
    """A column's kinds. A blank is as the row above if the effort is blank too; else a row with
    no trip's number is a trip of its own."""
    column, effort = table[name], table.figures.get("effort")
    kinds = column.kinds
    if name == "trip":
        kinds = np.where(column.blank, -1 - np.arange(len(kinds)), kinds)
    return kinds if effort is None else kinds[source_above(column.blank & np.isnan(effort))]


def _items(table: Table) -> list[np.ndarray]:
    positions = [table.positions[name][0] for name in ("species", "length") if name in table]
    return [table.column(at).kinds for at in (*positions, *pooled_columns(table))]


def _has_items(table: Table, key: np.ndarray) -> bool:
    """Whether species or lengths vary within these groups."""
    return count(groups(key, *_items(table))) > count(key)


def _species_once(table: Table, key: np.ndarray) -> bool:
    return _has_items(table, key) and count(groups(key, *_items(table))) == len(key)


def _given_once(table: Table, key: np.ndarray, effort: np.ndarray) -> bool:
    """Whether effort stands on a trip's first row, and is blank or 0 on the rest."""
    blank, goes_on = ~(effort > 0), np.diff(key, prepend=-1) == 0
    if not (blank & goes_on).any() or blank[~goes_on].mean() > 0.05:
        return False
    marked = "trip" in table or bool(_items(table))
    return bool(blank[goes_on].mean() >= 0.5 and (marked or (blank & goes_on).sum() >= 3))


def _is_shared_out(key: np.ndarray, effort: np.ndarray) -> bool:
    """Whether whole days were divided among a trip's rows, as 0.33 for each of three."""

    def whole(values: np.ndarray) -> np.ndarray:
        return np.abs(values - values.round()) < 0.04

    known = effort > 0
    thirds = known & ~whole(4 * effort) & (np.bincount(key)[key] > 1)
    sums = np.bincount(key, np.nan_to_num(effort))
    return count(groups(key[thirds])) >= 5 and bool(whole(sums[key[thirds]]).all())


def _markers(table: Table) -> Iterator[int]:
    """The unused columns that could name a trip or its boat."""
    for at in table.others():
        column = table.sample(at)
        if not (
            column.blank.any() or are_dates(column, full=True) or (column.serials() % 1 > 0).any()
        ):
            yield at


def _told_apart(table: Table, key: np.ndarray, effort: np.ndarray) -> np.ndarray:
    """With no trip's number, a day's rows that differ in effort are different trips."""
    known = ~np.isnan(effort)
    if count(groups(key[known], effort[known])) == count(groups(key[known])):
        return key
    by_effort = groups(key, pd.Series(effort).groupby(key).ffill().to_numpy())
    for at in _markers(table):
        marked = groups(key, table.column(at).kinds)
        if count(groups(marked, by_effort)) == count(marked) <= 1.25 * count(by_effort):
            table.positions["trip"] = [at]
            return marked
    table.note(
        "Trips of the same day were told apart only by {heading}. If a column marks them, "
        "name it with --trip.",
        heading=quote(table["effort"].heading),
    )
    return by_effort


def _without_effort(table: Table, key: np.ndarray) -> np.ndarray:
    """Trips will be counted, so rows of species or fish must not pass for them."""
    if _has_items(table, key):
        for at in _markers(table):
            kinds = table.column(at).kinds
            numbered = 3 < count(kinds) == count(groups(key, kinds)) <= 0.8 * len(key)
            if numbered and _has_items(table, kinds):
                table.positions["trip"] = [at]
                return groups(kinds)
        if "length" in table and _weight_follows_length(table):
            time = table.get("date") or table["year"]
            raise table.complaint(
                "{place}: each row seems to be a fish, and there is no effort. Name its "
                "column with --effort. Or, to count trips, name the columns that mark one, as "
                "in --trip {choice}.",
                choice=typed(time.heading),
            )
    return np.arange(len(key))


def _weight_follows_length(table: Table) -> bool:
    """A fish's weight does, and closely; a trip's catch hardly follows its boat's length."""
    both = pd.DataFrame({"length": table["length"].serials(), "catch": table.figures["catch"]})
    return bool(both[:_JUDGED_ROWS].corr("spearman", min_periods=20).iloc[0, 1] > 0.85)


def _share_effort(table: Table, key: np.ndarray, year: np.ndarray, effort: np.ndarray) -> bool:
    """Whether the rows that headings mark as one trip each repeat its effort."""
    items = _has_items(table, key)
    if not items and "trip" not in table:
        return False
    repeats = Repeats.of(effort, key, year, *(table[n].kinds for n in ("fisher",) if n in table))
    if repeats.within == 1 and (_species_once(table, key) or (items and "trip" in table)):
        return True
    if repeats.within < _NEARLY_ALL:
        return False
    if repeats.beyond_chance or ("trip" in table and _items(table)):
        return True
    if "trip" in table and np.nanmin(effort) < np.nanmax(effort):
        return True
    if count(key) < 0.95 * len(key) and any(name in table for name in ("trip", "fisher", "length")):
        if "trip" in table:
            refuse_copies(table, entered_twice(table, key, _items(table)))
        raise _ask(table, [table[n].heading for n in ("trip", "fisher") if n in table])
    return False


def _by_values(table: Table, key: np.ndarray, year: np.ndarray, effort: np.ndarray) -> np.ndarray:
    """With no heading to go by: look for groups of rows, in the first ones, that repeat effort."""
    row_each, head = np.arange(len(key)), slice(_JUDGED_ROWS)
    samples = {at: table.sample(at, _JUDGED_ROWS) for at in range(len(table.headings))}
    first = ~repeated(*(column.codes for column in samples.values()))
    key_, effort_ = groups(key[head][first]), effort[head][first]
    alike = [year[head][first], *(table[n].kinds[head][first] for n in ("fisher",) if n in table)]
    items = _has_items(table, key)

    def enough(group: np.ndarray) -> bool:
        return count(group) <= 0.8 * len(group)

    for at in table.others():
        column = samples[at]
        if column.blank.any() or are_dates(column, full=True) or (column.serials() % 1 > 0).any():
            continue
        kinds = groups(column.kinds[first])
        group = groups(key_, kinds)
        is_number = count(group) == count(kinds) > 3  # each value falls on one day
        repeats = Repeats.of(effort_, group, *alike, *([] if is_number else [kinds]))
        if enough(group) and repeats.within >= 0.98:
            if is_number and (repeats.beyond_chance or _items(table)):
                table.positions["trip"] = [at]
                return groups(key, table.column(at).kinds)
            if repeats.beyond_chance or (is_number and np.nanstd(effort_) > 0):
                raise _ask(table, [column.heading])
    repeats = Repeats.of(effort_, key_, *alike)
    if enough(key_) and repeats.beyond_chance and (items or repeats.within >= 0.95):
        raise _ask(table, [table["effort"].heading])
    if "fisher" in table or "trip" in table:  # one boat seldom makes the same trip twice a day
        note_copies(table, repeated(key, *table.figures.values(), *_items(table)))
    return row_each


def _ask(table: Table, headings: list[str]) -> InputError:
    marks = typed("+".join(headings or [table["effort"].heading]))
    return table.complaint(
        "{place}: {heading} repeats on rows of the same time. If those are parts of one trip, "
        "whose effort counts once, add --trip {choice}. If each row is a trip of its own, add "
        "--trip row.",
        heading=quote(table["effort"].heading),
        choice=marks,
    )


def counted_catch(table: Table, trip: np.ndarray, given: str | None) -> np.ndarray:
    """Each row's catch; but a total that a trip's rows repeat is kept on the first alone."""
    catch = table.figures["catch"]
    if given not in (None, "once", "each"):
        raise InputError("--repeated-catch is {value}. Give once or each.", value=quote(given))
    tally = given is None and (catch[catch > 0] == 1).all()  # a 1 for each fish
    if given == "each" or tally or count(trip) == len(trip):
        return catch
    by_species = [groups(trip, table["species"].kinds)] if "species" in table else []
    for group in (trip, *by_species):
        repeats = Repeats.of(np.where(catch > 0, catch, np.nan), group, np.zeros(len(trip)))
        if repeats.within >= _NEARLY_ALL and (given or _is_repeated_total(table, group, repeats)):
            table.note(
                "{heading} repeats, and was counted once.", heading=quote(table["catch"].heading)
            )
            return np.where(repeated(group, catch), 0 * catch, catch)
    note_copies(table, entered_twice(table, trip, _items(table)) & (catch > 0))
    return catch


def _is_repeated_total(table: Table, group: np.ndarray, repeats: Repeats) -> bool:
    heading, sizes = table["catch"].heading, np.bincount(group)
    measured = "length" in table and count(groups(group, table["length"].kinds)) > count(group)
    if repeats.pairs > 1 and (measured or _OF_THE_TRIP & {*words_of(heading)}):
        return True
    if _species_once(table, group) and sizes.min() == sizes.max():
        table.note(
            "Every species has the same {heading}, and they were added up. If it is their "
            "total, add --repeated-catch once.",
            weight=7,
            heading=quote(heading),
        )
        return False
    if repeats.pairs < 2 and _items(table):
        return False
    # Where nearly every trip repeats its row, that is the table's layout and no slip.
    copies = entered_twice(table, group, _items(table))
    if count(groups(group[copies])) < count(group) / 2 or sizes.max() == sizes.min() == 2:
        refuse_copies(table, copies)
    raise table.complaint(
        "{place}: {heading} is the same on all the rows of a trip. If it is the trip's total, "
        "add --repeated-catch once. If each row caught that, add --repeated-catch each.",
        heading=quote(heading),
    )


def join_trips(table: Table, trip: np.ndarray, catch: np.ndarray) -> pd.DataFrame:
    """The table's figures, with a row for each trip."""
    rows = pd.DataFrame({"row": table.rows, **table.figures, "catch": catch})
    if count(trip) == len(trip):
        return rows
    trips = rows.groupby(trip, sort=False)
    joined = trips.first()
    joined["catch"] = trips["catch"].sum(min_count=1)
    if "index" in rows and Repeats.of(rows["index"].to_numpy(), trip, trip * 0).within < 1:
        joined["index"] = trips["index"].sum(min_count=1)
    if "effort" not in rows:
        return joined.reset_index(drop=True)
    joined["effort"] = trips["effort"].max()
    if (uneven := rows["effort"].replace(0, np.nan).groupby(trip, sort=False).nunique() > 1).any():
        table.note(
            "A trip's rows differ in effort, and the largest was taken: {rows}.",
            rows=name_rows(joined["row"][uneven].to_numpy()),
        )
    return joined.reset_index(drop=True)
