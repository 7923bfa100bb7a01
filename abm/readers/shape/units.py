"""A column that states each row's unit."""

from collections.abc import Callable

import numpy as np

from abm.readers.cells.words import label, name_rows, plain, quote, quote_all, word_set, words_of
from abm.readers.reading import field_name
from abm.readers.table.table import Table
from abm.translation import deferred

_UNIT_WORDS = word_set("unit units unidade unidad unid und un uom medida measure")
_ALSO_WORDS = {"mt", "in", "pol", "pes"}  # a state, a tide, a port


def row_units(
    table: Table, name: str, unit_of: Callable[[str], str | None], stated: str | None, flag: str
) -> np.ndarray | None:
    """Each row's unit for a field, if a column gives it. `stated` is the heading's own."""
    for at in table.others():
        headed = bool(_UNIT_WORDS & {*words_of(table.headings[at])})
        first = [label(value) for value in table.sample(at).values[:20] if value != ""]
        telling = any(len(each) > 1 and plain(each) not in _ALSO_WORDS for each in first)
        if not headed and not (telling and all(map(unit_of, first))):
            continue
        column = table.column(at)
        units = [unit_of(label(value)) for value in column.values[:1000]]
        if len(units) < len(column.values) or not any(units):
            continue
        found, needed = sorted({unit for unit in units if unit}), ~table[name].blank
        each = column.spread([unit or "" for unit in units], object)
        column.refuse(
            needed & (each == "") & ~column.blank,
            deferred(
                "{value} is not a unit of the {field}. Convert those rows, or choose the others "
                "with --only."
            ),
            field=field_name(name),
        )
        if len(found) > 1 and (blank := needed & column.blank).any():
            raise table.complaint(
                "{place}, {rows}: {heading} is blank. Give each row its unit.",
                rows=name_rows(table.rows[blank]),
                heading=quote(column.heading),
            )
        if stated is not None and found != [stated]:
            raise table.complaint(
                "{place}: {heading} is in {stated}, but {other} says {names}. Correct one, or "
                "give {flag}.",
                heading=quote(table[name].heading),
                stated=stated,
                other=quote(column.heading),
                names=quote_all(found),
                flag=flag,
            )
        table.positions[f"{name} unit"] = [at]
        return np.where(each == "", found[0], each)
    return None


def sizes_of(units: np.ndarray, sizes: dict[str, float]) -> np.ndarray:
    return np.select([units == unit for unit in sizes], list(sizes.values()))


def check_one_effort_unit(table: Table, is_effort_unit: Callable[[str], bool]) -> None:
    """Days and hours cannot be added up."""
    for at in table.others():
        if _UNIT_WORDS & {*words_of(table.headings[at])}:
            column = table.column(at)
            units = {plain(label(v)).rstrip("s"): v for v in column.values[:50] if v != ""}
            if len(units) > 1 and any(is_effort_unit(label(each)) for each in units.values()):
                raise table.complaint(
                    "{place}: {heading} gives effort in several units: {names}. Convert them "
                    "to one, or choose with --only.",
                    heading=quote(column.heading),
                    names=quote_all(units.values()),
                )
