"""A yearly table, checked and turned into arrays."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from abm.errors import InputError
from abm.messages import Message, joined

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Series:
    """Arrays in order of year. NaN marks a gap in effort or index."""

    year: np.ndarray
    catch: np.ndarray
    effort: np.ndarray
    index: np.ndarray

    @classmethod
    def of(cls, table: pd.DataFrame) -> Series:
        """Effort and index stand in for each other, through index = catch ÷ effort."""
        if "effort" not in table and "index" not in table:
            raise InputError("The table needs a column named effort or index.")
        year, catch = numbers_of(table, "year", signed=True), numbers_of(table, "catch")
        if np.isnan(catch).any() or (year != np.round(year)).any():
            raise InputError("Every row of the table needs a whole year and a catch.")
        if len(np.unique(year)) < len(year):
            raise InputError("A year appears twice in the table. Sum its rows to one.")
        effort = numbers_of(table, "effort") if "effort" in table else None
        index = numbers_of(table, "index") if "index" in table else _ratio(catch, effort)
        if effort is None:
            effort = _ratio(catch, index)
        order = np.argsort(year)
        return cls(year[order].astype(int), catch[order], effort[order], index[order])

    @property
    def cpue(self) -> np.ndarray:
        return _ratio(self.catch, self.effort)


def name_years(years: Iterable[int]) -> Message:
    """A list of years short enough for a sentence."""
    names = [str(year) for year in years]
    if len(names) > 6:
        return Message(
            "{years} and {count} more years", years=", ".join(names[:5]), count=len(names) - 5
        )
    return joined(names, ", ")


def floats_of(table: pd.DataFrame, name: str) -> np.ndarray:
    """A column as floats, NaN where blank."""
    if name not in table:
        raise InputError("The table needs a column named {name}.", name=name)
    try:
        return table[name].to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError("The table's {name} column must hold numbers.", name=name) from None


def numbers_of(table: pd.DataFrame, name: str, signed: bool = False) -> np.ndarray:
    """The same, checked to be finite and, unless `signed`, not negative."""
    values = floats_of(table, name)
    if np.isinf(values).any() or (not signed and (values < 0).any()):
        raise InputError("The table's {name} must be finite and not negative.", name=name)
    return values


def _ratio(top: np.ndarray, bottom: np.ndarray | None) -> np.ndarray:
    assert bottom is not None
    return np.divide(top, bottom, out=np.full(len(top), np.nan), where=bottom > 0)
