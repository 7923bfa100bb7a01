"""The yearly tables that can go with a logbook: its coverage, and the patrols' seizures."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from abm.messages import Message, about
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates, read_years
from abm.readers.cells.numbers import check_range, read_numbers
from abm.readers.cells.words import name_rows, names, quote
from abm.readers.logbook.fields import logbook_fields
from abm.readers.logbook.measures import read_measures
from abm.readers.shape.across import Turn
from abm.readers.shape.totals import drop_totals
from abm.readers.table.field import Field, Hints
from abm.readers.table.read import read_table
from abm.readers.table.table import Table, groups
from abm.translation import deferred

_SHARE = Field(
    "coverage", "", names("coverage, cobertura, share, fraction, fracao, proporcao, proporcion"),
    holds="number", loose_without=(),
)  # fmt: skip
_SEIZED = Field(
    "catch", "",
    names("seized, seizures, apreendido, apreensao, apreensoes, decomisado, decomiso, decomisos"),
    names("kg, t, weight, peso"), holds="number", loose_without=(),
)  # fmt: skip
_PATROL_DAYS = Field(
    "effort", "",
    names("patrol days, patrol effort, dias fiscalizacao, dias patrulha, dias patrulla"),
    names("days, dias, effort, esforco, patrols, patrulhas"), holds="number", loose_without=(),
)  # fmt: skip


def read_coverage(path: Path, hints: Hints) -> tuple[pd.DataFrame, list[Message]]:
    """By year, either `coverage`, the share of landings logged, or `catch`, all landings in kg."""
    catch = next(field for field in logbook_fields() if field.name == "catch")
    table = _yearly(path, [_SHARE, catch], hints)
    if "coverage" in table:
        cells = table["coverage"].labels()
        bare = np.array([cell.removesuffix("%").strip() for cell in cells], object)
        column = Column.of(table.place, table["coverage"].heading, bare, table.rows)
        shares = read_numbers([column], hints.decimal, table.separator, [column])[0][0]
        check_range(column, shares)
        percent = "%" in column.heading or (bare != cells).any() or np.nanmax(shares, initial=0) > 2
        shares = shares / (100 if percent else 1)
        column.refuse(
            (shares == 0) | (shares > 1),
            deferred("{value} is no share. Give over 0%, and up to 100%."),
        )
        rows = pd.DataFrame({"coverage": shares}, table.figures["year"]).dropna()
        if not rows.index.is_unique:
            raise table.complaint("{place}: a year repeats. Give one share for each year.")
    elif "catch" in table:
        read_measures(table, None)
        drop_totals(table, "catch", groups(table.figures["year"]), [])
        rows = pd.DataFrame({"catch": table.figures["catch"]}, table.figures["year"]).dropna()
        rows = rows.groupby(level=0).sum()
    else:
        raise table.complaint(
            "{place} needs a column headed coverage, or one of all landings headed catch."
        )
    if rows.empty:
        raise table.complaint("{place} has no figures. Give one for each year.")
    rows.index = rows.index.astype(int)
    return rows.sort_index(), [about(path.name, note) for note in table.notes]


def read_seizures(path: Path, hints: Hints) -> tuple[pd.DataFrame, list[Message]]:
    """By year, `seized` in kg and `patrol_days`."""
    table = _yearly(path, [_SEIZED, _PATROL_DAYS], hints)
    if "catch" not in table or "effort" not in table:
        raise table.complaint(
            '{place} needs columns headed "seized (kg)" and "patrol days". Add them.'
        )
    read_measures(table, None)
    figures = {"seized": table.figures["catch"], "patrol_days": table.figures["effort"]}
    rows = pd.DataFrame(figures, table.figures["year"].astype(int)).dropna().groupby(level=0).sum()
    if not rows["patrol_days"].sum():
        raise table.complaint("{place} has no patrol days. Give them for each year's seizures.")
    # That flag is the logbook's, and would not change this table's unit.
    notes = [note for note in table.notes if note.values.get("flag") != "--catch-unit"]
    return rows, [about(path.name, note) for note in notes]


def _yearly(path: Path, fields: Sequence[Field], hints: Hints) -> Table:
    table = read_table(path, [*logbook_fields()[:2], *fields], hints, Turn(("year",), None))
    if not (time := table.get("year") or table.get("date")):
        raise table.complaint("{place} needs a column of years, headed year.")
    if (years := read_years(time)) is None:
        dates = pd.DatetimeIndex(read_dates(time, hints.date_order, year_only=True))
        years = dates.year.to_numpy(float)
    if (undated := np.isnan(years)).any():
        raise table.complaint(
            "{place}, {rows}: {heading} is blank. Give each row its year.",
            rows=name_rows(table.rows[undated]),
            heading=quote(time.heading),
        )
    table.figures["year"] = years
    return table
