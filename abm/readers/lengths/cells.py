"""The cells of a length table as checked numbers: lengths in cm, counts, and weights in g."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from abm.messages import Worded
from abm.readers.cells.column import Column
from abm.readers.cells.numbers import split_unit
from abm.readers.cells.words import check_choice, plain, quote
from abm.readers.shape.codes import without_codes
from abm.readers.shape.totals import add_up
from abm.readers.shape.units import row_units, sizes_of
from abm.readers.table.table import Table
from abm.translation import deferred, either

# Each unit's size in the first, and its names. In a title, only the long names and "(mm)" count.
_UNITS = {
    "length": {
        "cm": (1.0, r"cms?|centimet\w+"),
        "mm": (0.1, r"mm|mill?imet\w+"),
        "m": (100.0, r"m|met(er|re|ro)s?"),
        "in": (2.54, r"in$|inch(es)?|pol|polegadas?|pulgadas?"),
    },
    "weight": {
        "g": (1.0, r"g|gr|gram[ao]?s?"),
        "kg": (1e3, r"kgs?|(kilo|quilo)\w*"),
        "lb": (453.59237, r"lbs?|pounds?|libras?"),
    },
}
_IN_CAPTION = re.compile(r"[(\[](cm|mm|kg)[)\]]|\b(?:in|em|en) (\w\w+)", re.I)
_CLASS = re.compile(r"[\[(]?([\d.,]+) ?(?:[-–—⊢]|\|-+|-+\||to|a) ?<? ?([\d.,]+)[\])\[]?")
_LOWER_LIMIT = re.compile(r"\b(lower|inferior)\b")
_UPPER_LIMIT = re.compile(r"\b(upper|superior)\b")
_LARGEST = {"length": 5000, "weight": 1e8, "count": 1e12}


def read_cells(table: Table, units: dict[str, str | None]) -> None:
    """Set the table's figures, NaN where blank. `units` has the user's word on each unit."""
    columns = {name: table[name] for name in _UNITS if name in table}
    sizes = {}
    for name in columns:
        columns[name], in_cells = split_unit(columns[name])
        stated = f"{columns[name].heading} {in_cells or ''}"
        sizes[name] = _size(name, units[name], stated.strip(), table)
    columns["length"], upper = _split_classes(columns["length"])
    counts = [table.column(at) for at in table.positions.get("count", [])]
    measured = [*columns.values(), *upper]
    numbers = table.numbers([*measured, *counts], measured)
    values = {
        name: without_codes(table, table[name], each)
        for name, each in zip(columns, numbers, strict=False)
    }
    if upper:
        values["length"] = _midpoints(table["length"], values["length"], numbers[len(columns)])
    elif shift := _shift_from_limit(columns["length"].heading, values["length"]):
        values["length"] = values["length"] + shift
        table.note(
            "{heading} was moved from limits to midpoints.", heading=quote(table["length"].heading)
        )
    if counts:
        values["count"] = add_up(table, "count", numbers[len(measured) :])
    for name in filter(values.__contains__, ("length", "count", "weight")):
        figures = table.figures[name] = np.round(values[name] * sizes.get(name, 1), 9)
        table[name].refuse(
            figures < 0, deferred("{value} is negative. Correct it, or leave the cell blank.")
        )
        table[name].refuse(
            figures > _LARGEST[name], deferred("{value} is out of range. Check it and its unit.")
        )


def _size(name: str, given: str | None, stated: str, table: Table) -> float | np.ndarray:
    """The size of the column's unit, or of each row's, in cm or g."""
    units, flag = _UNITS[name], f"--{name}-unit"
    usual, heading = next(iter(units)), quote(table[name].heading)
    check_choice(flag, given, units)

    def named(text: str) -> list[str]:
        words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
        return [unit for unit, (_, names) in units.items() if re.search(rf"\b({names})\b", words)]

    def alone(text: str) -> str | None:
        return next(iter(named(text)), None) if len(plain(text).split()) == 1 else None

    in_heading = next(iter(named(stated)), None)
    by_row = None if given else row_units(table, name, alone, in_heading, flag)
    if by_row is not None:
        found = list(pd.unique(by_row))
    else:
        phrases = _IN_CAPTION.findall(" ".join(table.captions)[:5000])
        found = [given] if given else named(stated) or named(" ".join(map("".join, phrases)))
        if len(found) > 1:
            raise table.complaint(
                "{place}: {heading} may be in {units}. Add {flag}.",
                heading=heading,
                units=Worded(either, found),
                flag=flag,
            )
    if not found:
        table.note(
            "{heading} states no unit and was read as {usual}; {flag} changes that.",
            heading=heading,
            usual=usual,
            flag=flag,
        )
        return 1.0
    table.units[name] = ", ".join(found)
    if found != [usual]:
        table.note(
            "{heading} was converted from {unit} to {usual}.",
            heading=heading,
            unit=table.units[name],
            usual=usual,
        )
    sizes = {unit: size for unit, (size, _) in units.items()}
    return sizes[found[0]] if by_row is None else sizes_of(by_row, sizes)


def _split_classes(column: Column) -> tuple[Column, list[Column]]:
    """Classes such as "10-12" as their lower limits and, if they are such, their upper ones."""
    found = [_CLASS.fullmatch(str(value)) for value in column.values]
    if 2 * sum(map(bool, found)) <= len(found):
        return column, []
    for value, match in zip(column.values, found, strict=True):
        if not match and value != "":
            raise column.error(
                value, deferred("{value} is not a class like the others. Give both its limits.")
            )
    lower, upper = (
        replace(column, values=[match[end] if match else "" for match in found]) for end in (1, 2)
    )
    return lower, [upper]


def _midpoints(column: Column, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    widths = np.round(upper - lower, 6)
    uneven = (widths != np.nanmedian(widths)) & ~np.isnan(widths)
    column.refuse(
        uneven | (widths <= 0),
        deferred("{value} differs in width from the other classes. Even them."),
    )
    # "10-11.9" is followed by 12, so the spacing is the true width.
    return lower + (_spacing(lower) or widths) / 2


def _shift_from_limit(heading: str, limits: np.ndarray) -> float:
    side = bool(_LOWER_LIMIT.search(plain(heading))) - bool(_UPPER_LIMIT.search(plain(heading)))
    return side * _spacing(limits) / 2


def _spacing(values: np.ndarray) -> float:
    gaps = np.diff(np.unique(values[~np.isnan(values)]))
    return float(gaps.min()) if len(gaps) else 0.0
