"""Tables laid out across: a column for each year, month, day, date or length."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from abm.messages import Message
from abm.readers.cells.dates import is_date, month_number
from abm.readers.cells.words import clean, is_figure, label, quote, quote_all
from abm.readers.table.clutter import is_summary
from abm.readers.table.field import Field
from abm.readers.table.header import named_fields
from abm.readers.table.table import Table

# FAO heads a year [2018] or Y2018, and R heads it X2018.
_YEAR = re.compile(r"[\[XYxy]?((?:18|19|20)\d\d(?: ?[-/] ?\d\d(?:\d\d)?)?)[\]*]?")
_LENGTH = re.compile(
    r"(?:(?:[xl]|[tsf]l|c[tp]|lt|len|length|comp|talla)[ _.]?)?"
    r"((\d+(?:[.,]\d+)?)(?: ?- ?\d+(?:[.,]\d+)?)?(?: ?[cm]m)?)",
    re.I,
)


@dataclass(frozen=True)
class Turn:
    """What may run across the top of one kind of table."""

    axes: tuple[str, ...]
    value: str | None  # the field that the cells then hold; None if each row is a field of its own
    beside: str | None = None  # a field that must run down the side, unless it is the axis


@dataclass(frozen=True)
class Across:
    header: int
    axis: str
    columns: list[int]
    steps: list[str]  # the year, month or so of each column
    value: str | None
    fields_named: int


def find_across(
    rows: Sequence[Sequence[Any]], turning: Turn, fields: Sequence[Field]
) -> Across | None:
    """The first row that has a run of years or the like, to the right of headings."""
    for number, row in enumerate(rows):
        cells = [label(cell) if isinstance(cell, float) else clean(cell) for cell in row[:2000]]
        for axis in turning.axes:
            steps = _AXES[axis](cells)
            side = cells[: min(steps, default=0)]
            if not side or any(map(is_figure, side)):
                continue
            # A corner cell may name both ways of the table, as in "Length / Date".
            named = named_fields([*side, *re.split(r"[/\\]", side[-1])], fields)
            if turning.beside in (None, axis, *named) and (
                axis != "length" or named or _heads_samples(steps, rows[:number])
            ):
                count = min(len(named), 1) + 1 + bool(turning.beside)
                return Across(number, axis, list(steps), list(steps.values()), turning.value, count)
    return None


def _heads_samples(classes: dict[int, str], above: Sequence[Sequence[Any]]) -> bool:
    """Beside labels of any kind, classes are known by being a header, and not days or years."""
    first = next(iter(classes.values()))
    in_data = any(sum(map(is_figure, row)) > 1 for row in above)
    return not in_data and first not in ("1", "01") and not _YEAR.fullmatch(first)


def months_across(cells: Sequence[str]) -> dict[int, str]:
    named = {at: str(month) for at, cell in enumerate(cells) if (month := month_number(cell))}
    numbered = _counting(cells)
    return named if len(named) >= 3 else numbered if len(numbered) == 12 else {}


def _counting(cells: Sequence[str]) -> dict[int, str]:
    """The cells that are whole numbers, if they run 1, 2, 3."""
    wholes = {at: str(int(cell)) for at, cell in enumerate(cells) if re.fullmatch(r"\d\d?", cell)}
    return wholes if [*wholes.values()] == [str(n + 1) for n in range(len(wholes))] else {}


def _days(cells: Sequence[str]) -> dict[int, str]:
    return days if 28 <= len(days := _counting(cells)) <= 31 else {}


def _years(cells: Sequence[str]) -> dict[int, str]:
    years = {at: found[1] for at, cell in enumerate(cells) if (found := _YEAR.fullmatch(cell))}
    steps = np.diff([int(year[:4]) for year in years.values()])
    ordered = (steps > 0).all() or (steps < 0).all()
    return (
        years
        if ordered and len(years) == sum(map(_has_digit, cells[min(years, default=0) :]))
        else {}
    )


def _dates(cells: Sequence[str]) -> dict[int, str]:
    figures = {at: cell for at, cell in enumerate(cells) if _has_digit(cell)}
    dated = [at for at, cell in figures.items() if is_date(cell)]
    if not dated or 2 * len(dated) < len(figures):
        return {}
    return {at: cell for at, cell in figures.items() if at > 0}


def _lengths(cells: Sequence[str]) -> dict[int, str]:
    found = {at: match for at, cell in enumerate(cells) if (match := _LENGTH.fullmatch(cell))}
    classes = {at: match[1] for at, match in found.items()}
    starts = [float(match[2].replace(",", ".")) for match in found.values()]
    gaps = {round(high - low, 6) for low, high in pairwise(starts)}
    return classes if len(classes) >= 5 and len(gaps) == 1 and min(gaps) > 0 else {}


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


_AXES: dict[str, Callable[[Sequence[str]], dict[int, str]]] = {
    "year": _years,
    "month": months_across,
    "day": _days,
    "date": _dates,
    "length": _lengths,
}


def turn(table: Table, across: Across, fields: Sequence[Field]) -> Table:
    """The same table, with what ran across running down."""
    table.keep((table.body != "").any(axis=1))
    for step, times in Counter(across.steps).items():
        if times > 1:
            raise table.complaint(
                "{place}: two columns are headed {heading}. Rename one.", heading=quote(step)
            )
    if across.value is None:
        return _transposed(table, across, fields)
    side = min(across.columns)
    headings = [_corner(heading, fields) for heading in table.headings[:side]]
    if others := [
        h for at, h in enumerate(table.headings) if at > side and at not in across.columns and h
    ]:
        table.note("Left out as not headed like the rest: {names}.", names=quote_all(others))
    times = len(across.columns)
    body = np.column_stack(
        [
            np.tile(table.body[:, :side], (times, 1)),
            np.repeat(np.array(across.steps, object), len(table.rows)),
            table.body[:, across.columns].T.ravel(),
        ]
    )
    return replace(
        table, headings=[*headings, across.axis, across.value], body=body,
        rows=np.tile(table.rows, times), turned=True, _columns={},
    )  # fmt: skip


def _corner(heading: str, fields: Sequence[Field]) -> str:
    """Of "Length / Date" or "Dia/Mês", the part that runs down."""
    parts = [part.strip() for part in re.split(r"[/\\]", heading)]
    named = [part for part in parts if any(field.rank(part) is not None for field in fields)]
    lengths = [part for part in named if named_fields([part], fields) == {"length"}]
    return [*lengths, *named, heading][0] if len(parts) > 1 else heading


def _transposed(table: Table, across: Across, fields: Sequence[Field]) -> Table:
    """Each row becomes a column, headed by its labels."""
    side = min(across.columns)
    figures = np.array([any(map(is_figure, row)) for row in table.body[:, across.columns]], bool)
    table.captions += [" ".join(map(clean, row)) for row in table.body[~figures]]
    table.leave_out(~figures, "text")
    headings = []
    for row in table.body[:, :side]:
        labels = [clean(label(cell)) for cell in row if clean(cell)] or ["?"]
        labels.sort(key=lambda each: not named_fields([each], fields) and not is_summary(each))
        headings.append(f"{labels[0]} ({', '.join(labels[1:])})" if labels[1:] else labels[0])
    body = np.column_stack([np.array(across.steps, object), table.body[:, across.columns].T])
    place = Message(
        "{place} (laid out across, so that a row here is a column there)", place=table.place
    )
    return replace(
        table, place=place, headings=[across.axis, *headings], body=body,
        rows=np.array(across.columns) + 1, turned=True, _columns={},
    )  # fmt: skip
