"""Catch, effort and index as numbers, with the catch in kg. A depletion table has them too."""

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import ROUTINE
from abm.readers.cells.column import Column
from abm.readers.cells.numbers import check_range, clock_hours, split_unit
from abm.readers.cells.units import KG_PER, captioned_weight, effort_unit, plain_weight, weight_unit
from abm.readers.cells.words import check_choice, quote
from abm.readers.shape.codes import without_codes
from abm.readers.shape.totals import add_up
from abm.readers.shape.units import check_one_effort_unit, row_units, sizes_of
from abm.readers.table.table import Table


def read_measures(
    table: Table, catch_unit: str | None, may_count: bool = False
) -> list[np.ndarray]:
    """Set the table's figures, and give each column of catches. If it `may_count`, a catch with no
    unit of weight is left as is."""
    check_choice("--catch-unit", catch_unit, KG_PER)
    split = [split_unit(table.column(at)) for at in table.positions.get("catch", [])]
    catches = [column for column, _ in split]
    others = {name: split_unit(table[name])[0] for name in ("effort", "index") if name in table}
    if "effort" in others:
        others["effort"] = clock_hours(others["effort"])
        check_one_effort_unit(table, lambda text: effort_unit(text) is not None)
    units = _catch_units(table, split, catch_unit, may_count)

    named = [] if units is None else list(pd.unique(units.ravel()))
    fractional = [*catches] if {"t", "kt"} & {*named} else []
    fractional += [others["index"]] if "index" in others else []
    factors = [split_unit(table.column(at))[0] for at in table.positions.get("effort", [])[1:]]
    columns = [*catches, *others.values(), *factors]
    numbers = table.numbers(columns, fractional)
    for at, column in enumerate(columns):
        numbers[at] = without_codes(table, column, numbers[at])
        check_range(column, numbers[at])
    table.figures |= dict(zip(others, numbers[len(catches) :], strict=False))
    for factor in numbers[len(catches) + len(others) :]:
        table.figures["effort"] = table.figures["effort"] * factor
    if not catches:
        return []

    parts, heading = numbers[: len(catches)], quote(catches[0].heading)
    if units is not None:
        parts = list(parts * sizes_of(units, KG_PER))
        table.units["catch"] = ", ".join(named)
        if named != ["kg"]:
            table.note(
                "{heading} was converted from {unit} to {usual}.",
                ROUTINE,
                heading=heading,
                unit=", ".join(named),
                usual="kg",
            )
            if list(others) == ["index"]:
                table.note("The index was left in its own unit.")
    elif not may_count:
        table.note(
            "{heading} states no unit and was read as {usual}; {flag} changes that.",
            heading=heading,
            usual="kg",
            flag="--catch-unit",
        )
    table.figures = {"catch": add_up(table, "catch", parts)} | table.figures
    return parts


def _catch_units(
    table: Table, split: list[tuple[Column, str | None]], given: str | None, may_count: bool
) -> np.ndarray | None:
    """The unit of each column of catches, or of each row, to be broadcast against their figures."""
    if given or not split:
        return np.array([[given]], object) if given else None
    try:
        stated = [weight_unit(*each, wordy=len(split) > 1 or table.turned) for each in split]
    except InputError:
        if may_count:
            return None  # a count, or a measure that the estimate can simply share
        raise
    by_row = row_units(table, "catch", plain_weight, stated[0], "--catch-unit")
    if by_row is not None:
        return by_row[None, :]
    first = next(filter(None, stated), None) or captioned_weight(split[0][0], table.captions)
    return np.array([[unit or first] for unit in stated], object) if first else None
