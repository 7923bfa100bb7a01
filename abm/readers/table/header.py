"""Finding a table's header, and putting its headings together."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from abm.readers.cells.words import clean, is_figure
from abm.readers.table.field import Field

_MULTIPLIER = re.compile(r"(1[ .,]?000|'000|10\^?3)(?= ?[a-z])", re.I)
_FIELD_WIDTH = re.compile(r"\d+[sdn]")  # as under the headings of the US Geological Survey


def named_fields(row: Sequence[Any], fields: Sequence[Field]) -> set[str]:
    """The fields that a row would name, were it the header."""
    headings = [clean(cell) for cell in row[:500] if cell != ""]
    worded = [heading for heading in headings if not heading.isdecimal()]
    return {
        field.name
        for field in fields
        if not field.optional
        and any(field.rank(each) is not None for each in (headings if field.given else worded))
    }


def find_header(rows: Sequence[Sequence[Any]], fields: Sequence[Field]) -> tuple[int, int]:
    """The position of the likeliest header, and the number of fields it names."""
    position, best, past_data = 0, (0, False), False
    for number, row in enumerate(rows):
        filled = [cell for cell in row if clean(cell)]
        if _is_comment(row) and not _are_figures(rows[number + 1 : number + 2]):
            continue
        count = min(len(named_fields(row, fields)), len(filled))
        if count < 2 and (sum(map(is_figure, filled)) >= 2 or (best[0] and _are_figures([row]))):
            past_data = best[0] >= 2
            continue
        # A title may name the fields too, so of two such rows the one nearer the data wins.
        score = (count, len(filled) > 1)
        if (
            filled
            and score >= best
            and not past_data
            and (count or not _are_figures(rows[:number]))
        ):
            position, best = number, score
    if position and _heads_the_header(rows[position - 1], rows[position], fields):
        return position - 1, best[0] + 1
    return position, best[0]


def _is_comment(row: Sequence[Any]) -> bool:
    return bool(len(row)) and str(row[0]).startswith("#") and not _are_figures([row[1:]])


def _are_figures(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether some row is mostly figures."""
    filled = ([cell for cell in row if clean(cell)] for row in rows)
    return any(cells and 2 * sum(map(is_figure, cells)) >= len(cells) for cells in filled)


def _heads_the_header(upper: Sequence[Any], lower: Sequence[Any], fields: Sequence[Field]) -> bool:
    """Whether the upper row has, past its corner, a heading that the lower one lacks."""
    summed = [field for field in fields if field.summed]
    cornerless = len(upper) > 1 and not clean(upper[0])
    return cornerless and bool(named_fields(upper, summed) - named_fields(lower, summed))


def read_headings(cells: np.ndarray, header: int) -> tuple[list[str], dict[int, list[str]], int]:
    """The headings, joined to any row of units or subheadings below them; the subheadings under
    each heading that spans several columns; and the position of the first data row."""
    headings = [_described(clean(cell), cells[:header]) for cell in cells[header]]
    below = [clean(cell) for cell in cells[header + 1]] if header + 1 < len(cells) else []
    if any(below) and all(_FIELD_WIDTH.fullmatch(cell) for cell in below if cell):
        return headings, {}, header + 2
    figures = any(re.search(r"\d", _MULTIPLIER.sub("", cell)) for cell in below)
    if figures or not any(below[1:]):
        return headings, {}, header + 1
    lower = [cell[1:-1] if re.fullmatch(r"[(\[].*[)\]]", cell) else cell for cell in below]
    spans: dict[int, list[str]] = {}
    first = None
    for at, (heading, under) in enumerate(zip(headings, lower, strict=True)):
        first = at if heading and under else first if under else None
        if first is not None:
            spans.setdefault(first, []).append(under)
    joined = [
        f"{heading} ({under})" if heading and under else heading or under
        for heading, under in zip(headings, lower, strict=True)
    ]
    return joined, {at: under for at, under in spans.items() if len(under) > 1}, header + 2


def _described(heading: str, above: np.ndarray) -> str:
    """A heading that is only a code, such as 11_00065, takes its meaning from a legend above."""
    if re.fullmatch(r"\d+(_\d+)+", heading):
        for row in above:
            line = " ".join(clean(cell) for cell in row if cell != "")
            if set(heading.split("_")) <= set(line.split()):
                return re.sub(r"^[\W\d]+", "", line) or heading
    return heading
