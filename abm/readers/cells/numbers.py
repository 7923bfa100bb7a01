"""Numbers as people write them: 1234.5, 1,234.5, 1.234,5, 1 234,5."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import time, timedelta
from itertools import compress
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.messages import Message
from abm.readers.cells.column import Column
from abm.readers.cells.words import plain, quote
from abm.translation import deferred

_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_FORMS = {
    mark: re.compile(
        rf"[-+−]?(?:(?:[1-9]\d{{0,2}}(?:[{group} '’]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][-+]?\d+)?",
        re.ASCII,
    )
    for mark, group in ((".", ","), (",", "."))
}
_TO_PYTHON = {".": str.maketrans("−", "-", ", '’"), ",": str.maketrans("−,", "-.", ". '’")}
_SMALLEST, _LARGEST = 1e-15, 1e15
_DURATION = re.compile(r"(\d{1,4})[:h]([0-5]\d)(?::([0-5]\d)|min)?")
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+)\.?")


def read_numbers(
    columns: Sequence[Column],
    decimal: str | None,
    separator: str | None,
    fractional: Sequence[Column] = (),
) -> tuple[list[np.ndarray], list[Message]]:
    """Each column as floats, NaN where blank, and notes on how "1.234" was settled.

    `fractional` are the columns in which three decimals would be no surprise, such as tonnes.
    """
    if decimal is not None:
        return [_parse(column, decimal_mark(decimal)) for column in columns], []
    marks = [_evident_mark(column) for column in columns]
    evident = {mark for mark in marks if mark}
    numbers, notes = [], []
    for column, mark in zip(columns, marks, strict=True):
        doubtful = None if mark else _first_doubtful(column)
        if doubtful and len(evident) == 1:
            (mark,) = evident
        elif doubtful:
            expected = any(column is other for other in fractional)
            mark = _likely_mark(column, doubtful, columns, separator, expected)
            notes.append(
                Message(
                    "In {heading}, {text} was read as {number:g}; --decimal changes that.",
                    heading=quote(column.heading),
                    text=doubtful,
                    number=as_number(doubtful, mark),
                )
            )
        numbers.append(_parse(column, mark or "."))
    return numbers, notes


def decimal_mark(decimal: str) -> str:
    if decimal.lower() not in _MARKS:
        raise InputError("--decimal is {value}. Give point or comma.", value=quote(decimal))
    return _MARKS[decimal.lower()]


def split_unit(column: Column) -> tuple[Column, str | None]:
    """Take off a unit that follows every figure, as in "12 kg"."""
    found = []
    for value in column.values:
        match = _WITH_UNIT.fullmatch(value) if isinstance(value, str) else None
        if match is None and value != "":
            return column, None
        found.append(match)
    units = {plain(match[2]) for match in found if match}
    if len(units) != 1:
        return column, None
    values = [match[1] if match else "" for match in found]
    return Column(column.place, column.heading, values, column.codes, column.rows), units.pop()


def clock_hours(column: Column) -> Column:
    """A column of durations such as 6:30, as hours."""
    if not column.by_shape(lambda cell: _hours(cell) is not None).any():
        return column
    values = [value if (hours := _hours(value)) is None else hours for value in column.values]
    return replace(column, values=values)


def _hours(cell: Any) -> float | None:
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 3600
    found = _DURATION.fullmatch(str(cell)) if isinstance(cell, str | time) else None
    return found and int(found[1]) + int(found[2] or 0) / 60 + int(found[3] or 0) / 3600


def check_range(column: Column, values: np.ndarray) -> None:
    column.refuse(
        values < 0,
        deferred("{value} is negative. Correct it, or leave the cell blank if it is not known."),
    )
    extreme = (values > _LARGEST) | ((values > 0) & (values < _SMALLEST))
    column.refuse(extreme, deferred("{value} is out of range. Check it."))


def _marked(column: Column) -> list[str]:
    return list(compress(column.values, column.by_shape(_is_marked)))


def _is_marked(cell: Any) -> bool:
    return isinstance(cell, str) and ("." in cell or "," in cell)


def _fits(cell: Any, mark: str) -> bool:
    return isinstance(cell, str) and bool(_FORMS[mark].fullmatch(cell))


def _evident_mark(column: Column) -> str | None:
    """The decimal mark, if some cell can be read in only one way."""
    examples: dict[str, str] = {}
    # One cell speaks for all of its shape, unless a first digit of 0 would decide: 0.876, 1.876.
    telling = column.by_shape(lambda shape: all(_fits(shape, mark) for mark in _FORMS))
    telling[np.unique(column.shapes[1], return_index=True)[1]] = True
    telling &= column.by_shape(_is_marked)
    for text in (column.values[at] for at in np.flatnonzero(telling)):
        point, comma = _FORMS["."].fullmatch(text), _FORMS[","].fullmatch(text)
        if bool(point) != bool(comma):
            examples.setdefault("." if point else ",", text)
    if len(examples) == 2:
        raise column.error(
            examples[","],
            deferred(
                "{value} has a decimal comma, but {other} in row {row} has a decimal point. Use "
                "one mark throughout."
            ),
            other=quote(examples["."]),
            row=column.row_of(examples["."]),
        )
    return next(iter(examples), None)


def _first_doubtful(column: Column) -> str | None:
    return next((text for text in _marked(column) if _FORMS["."].fullmatch(text)), None)


def _likely_mark(
    column: Column, text: str, columns: Sequence[Column], separator: str | None, expected: bool
) -> str:
    """Settle a column whose every mark is followed by three digits, or ask."""
    seen, other = (".", ",") if "." in text else (",", ".")
    if any(_groups_thousands(each, seen) for each in columns):
        return other
    usual = {",": ".", ";": ","}.get(separator or "")
    ungrouped = any(whole >= 1000 for each in columns for whole in _whole_numbers(each))
    if seen == usual and (expected or ungrouped):
        return seen
    raise column.error(
        text,
        deferred(
            "{value} could mean {one:g} or {other:g}. Say which mark is the decimal one: "
            "--decimal comma or --decimal point."
        ),
        one=as_number(text, other),
        other=as_number(text, seen),
    )


def _groups_thousands(column: Column, mark: str) -> bool:
    """Whether the column runs 451, 636, 1.320: as a decimal, the last would be far too small."""
    wholes = [whole for whole in _whole_numbers(column) if whole]
    marked = [as_number(text, mark) for text in _marked(column) if mark in text]
    if not wholes or not marked or not 100 <= max(wholes) < 1000:
        return False
    return bool(np.median(wholes) > 20 * np.median(marked))


def _whole_numbers(column: Column) -> list[float]:
    return [float(text) for text in column.values if isinstance(text, str) and text.isdecimal()]


def as_number(cell: Any, mark: str) -> float:
    """NaN for what is not a number."""
    if isinstance(cell, str):
        return float(cell.translate(_TO_PYTHON[mark])) if _FORMS[mark].fullmatch(cell) else math.nan
    return float(cell) if isinstance(cell, int | float) else math.nan


def _parse(column: Column, mark: str) -> np.ndarray:
    simple = re.compile(rf"-?[0-9]+([{mark}][0-9]*)?")
    bare = column.by_shape(lambda shape: isinstance(shape, str) and bool(simple.fullmatch(shape)))
    numbers = np.empty(len(bare))
    numbers[bare] = " ".join(compress(column.values, bare)).replace(",", ".").split()
    numbers[~bare] = [as_number(value, mark) for value in compress(column.values, ~bare)]
    for value in compress(column.values, ~np.isfinite(numbers)):
        if value != "":
            if math.isfinite(as_number(value, "," if mark == "." else ".")):
                raise column.error(
                    value,
                    deferred("{value} does not have {mark} as decimal mark. See --decimal."),
                    mark=quote(mark),
                )
            raise column.error(
                value, deferred("{value} is not a number. Correct it, or leave the cell blank.")
            )
    return column.spread(numbers, float)
