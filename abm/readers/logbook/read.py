"""A logbook of catch and effort, by year or by trip."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from inspect import signature
from pathlib import Path
from typing import TYPE_CHECKING, Any

from abm.messages import Counted, Message, Warnings
from abm.readers.cells.words import quote
from abm.readers.logbook.fields import WEAK_EFFORT, logbook_fields
from abm.readers.reading import Lacking, Reading
from abm.readers.table.field import Field, Hints
from abm.translation import deferred

if TYPE_CHECKING:
    import pandas as pd

    from abm.readers.logbook.detail import Detail
    from abm.readers.table.table import Table

MIN_YEARS = 3


@dataclass(frozen=True)
class Logbook:
    """`table` has a row per year, in order: `year`, `catch` (kg), and `effort` or `index` or both.

    Effort and index may have gaps (NaN). `warnings` says what was converted, assumed or left out.
    """

    table: pd.DataFrame
    warnings: Warnings = Warnings()
    effort_unit: str | None = None  # as the file words it
    reading: Reading | None = None
    _detail: Detail | None = field(default=None, repr=False)
    _joined: Message | None = field(default=None, repr=False)  # the warning of an index in parts


def read_logbook(
    path: str | Path,
    *,
    year: str | None = None,
    catch: str | None = None,
    effort: str | None = None,
    index: str | None = None,
    sheet: str | None = None,
    catch_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    only: Mapping[str, str | Sequence[str]] | None = None,
    pool: Sequence[str] = (),
    undated: str | None = None,
    trip: str | None = None,
    repeated_catch: str | None = None,
) -> Logbook:
    """Read a CSV file, a workbook or a zipped CSV file of three years or more.

    `year` (a column of years or of dates), `catch`, `effort` and `index` name columns whose
    headings are not recognised. The rest settle what the file leaves open: `catch_unit` is kg, t,
    kt, g or lb; `decimal` is point or comma; `date_order` is dmy, mdy or ymd.

    `only` keeps the rows with these values, by heading, and `pool` names columns whose values are
    parts of one stock. Rows with no date are left out if `undated` is skip, and go with the row
    above if it is above. `trip` names the columns that mark one trip, as in "Boat+Gear", or is row.
    A catch that a trip's rows repeat counts once, or for each, as `repeated_catch` says.
    """
    return logbook_of(**locals())


def logbook_of(
    path: str | Path,
    bare: bool = False,
    detailed: bool = False,
    by_species: bool | Path = False,
    species_names: Mapping[str, str] | None = None,
    ground: bool | str = False,
    **given: Any,
) -> Logbook:
    """`read_logbook`, given all its options. If `bare`, catches alone will do. `by_species` may be
    the table that has them, and `ground` the heading of the grounds."""
    from abm.readers.logbook import species
    from abm.readers.logbook.detail import read_detail, renamed
    from abm.readers.logbook.entries import read_entries
    from abm.readers.logbook.grounds import grounds_of
    from abm.readers.logbook.rows import understand_rows
    from abm.readers.logbook.yearly import note_joined_series, sum_to_years
    from abm.readers.shape.across import Turn
    from abm.readers.table.read import read_table

    fields = logbook_fields(given["year"], given["catch"], given["effort"], given["index"])
    hints = Hints(**{name: given[name] for name in Hints.__annotations__})
    columns, total = (
        species.species_columns(Path(path), fields, hints) if by_species is True else ([], "")
    )
    if columns:
        catch = total or "+".join(columns)
        fields = logbook_fields(given["year"], catch, given["effort"], given["index"])
    table = read_table(Path(path), fields, hints, Turn(("year",), None))
    if total:
        table.positions["species_columns"] = [table.headings.index(each) for each in columns]
    read_entries(table, given["catch_unit"])
    entries, row_is, are_trips = understand_rows(
        table, given["trip"], given["repeated_catch"], pools=not by_species
    )
    yearly = sum_to_years(entries, table, are_trips, bare)
    if len(yearly) < MIN_YEARS:
        raise Lacking(
            Counted(
                "{place}: {heading} covers {n} year. Give at least {least}.",
                "{place}: {heading} covers {n} years. Give at least {least}.",
                len(yearly),
                place=table.place,
                heading=quote(table["catch"].heading),
                least=MIN_YEARS,
            ),
            len(table.positions),
        )
    unit = _effort_unit(table) if "effort" in yearly else None
    shown = entries.filter(["row", "year", "date", "catch", "effort", "index"])
    kg = None
    if isinstance(by_species, Path):
        kg = species.by_trip_number(table, by_species, entries)
    elif columns:
        kg = species.by_column(table, columns, total, given["catch_unit"])
    elif by_species:
        kg = species.by_row(table)
    grounds = grounds_of(table, None if ground is True else ground) if ground else None
    detail = read_detail(table, entries, are_trips, kg, grounds) if detailed else None
    if detail and species_names:
        detail = renamed(table, detail, species_names)
    joined = note_joined_series(table) if row_is == "year" else None
    return Logbook(yearly, table.notes, unit, table.reading(row_is, shown), detail, joined)


def read_in_detail(
    path: str | Path,
    by_species: bool | Path = False,
    species_names: Mapping[str, str] | None = None,
    ground: bool | str = False,
    **given: Any,
) -> tuple[Logbook, Detail]:
    """`read_logbook`, and all that a fit can use beyond the yearly sums. `species_names` says which
    species each of the logbook's own codes is."""
    arguments = signature(read_logbook).bind(path, **given)
    arguments.apply_defaults()
    logbook = logbook_of(
        **arguments.arguments,
        detailed=True,
        by_species=by_species,
        species_names=species_names,
        ground=ground,
    )
    assert logbook._detail is not None
    return logbook, logbook._detail


def _effort_unit(table: Table) -> str | None:
    if "effort" not in table:
        return deferred("trips")
    heading = table["effort"].heading
    if len(factors := table.positions["effort"]) > 1:
        return " × ".join(quote(table.headings[at].lower())[1:-1] for at in factors)
    if bracketed := re.search(r"[(\[](.{1,30})[)\]]", heading):
        return quote(bracketed[1])[1:-1]
    counted = Field("", "", (), WEAK_EFFORT)
    named = counted.rank(heading) is not None or counted.fits_loosely(heading)
    return quote(heading.lower())[1:-1] if named else None
