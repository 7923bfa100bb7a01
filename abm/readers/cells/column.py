"""One column of a table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message, Text, about
from abm.readers.cells.words import clean, label, plain, quote

MISSING = frozenset(
    {"", "-", "--", "–", "—", ".", "..", "...", "…", "?", "na", "n/a", "n.a.", "#n/a", "nan"}
    | {"null", "none", "nd", "n/d", "n.d.", "#n/d", "s/d", "sd", "s/i", "sem dados", "sin datos"}
    | {"no data", "missing", "unknown", "don't know", "não sei", "não sabe", "no sé", "no sabe"}
)
_MOST_NAMES = 20_000  # more are codes, which nobody spells in two ways
_ONES = str.maketrans("0123456789", "1" * 10)


@dataclass(frozen=True)
class Column:
    """Cells kept as their distinct values and a code per row, so each value is parsed once."""

    place: Text
    heading: str
    values: list[Any]  # trimmed text, or a workbook's number or date; "" for a missing value
    codes: np.ndarray
    rows: np.ndarray  # as a spreadsheet numbers them

    @classmethod
    def of(cls, place: Text, heading: str, cells: np.ndarray, rows: np.ndarray) -> "Column":
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        column = cls(place, heading, distinct.tolist(), codes, rows)
        untidy = np.flatnonzero(column.by_shape(lambda shape: _trim(shape) != shape))
        if not len(untidy):
            return column
        distinct[untidy] = [_trim(cell) for cell in distinct[untidy]]
        return cls(place, heading, distinct.tolist(), codes, rows)

    @cached_property
    def shapes(self) -> tuple[list[Any], np.ndarray]:
        """The distinct shapes, and each value's. A shape is a text with every digit made 1.

        A million weights or times have only a few shapes, so a rule that does not care which
        digits they hold need be tried only a few times.
        """
        try:
            shapes = "\0".join(self.values).translate(_ONES).split("\0")
        except TypeError:  # a workbook's numbers and dates
            shapes = []
        if len(shapes) != len(self.values):
            return self.values, np.arange(len(self.values))
        codes, distinct = pd.factorize(np.array(shapes, dtype=object))
        return distinct.tolist(), codes

    def by_shape(self, rule: Callable[[Any], Any], dtype: Any = bool) -> np.ndarray:
        """For each distinct value, the result of a rule that treats all digits alike."""
        shapes, codes = self.shapes
        return np.array([rule(shape) for shape in shapes], dtype=dtype)[codes]

    def where(self, rule: Callable[[Any], Any]) -> np.ndarray:
        """The rows that meet a rule that treats all digits alike."""
        return self.by_shape(rule)[self.codes]

    @cached_property
    def blank(self) -> np.ndarray:
        return self.spread([value == "" for value in self.values], bool)

    @cached_property
    def kinds(self) -> np.ndarray:
        """A number for each row, shared by names that differ only in case, accents or spacing."""
        fold = plain if len(self.values) < _MOST_NAMES else str.casefold
        keys = [(fold(text) if text[:1].isalpha() else text) for text in map(label, self.values)]
        return self.spread(pd.factorize(np.array(keys, object))[0], int)

    def keep(self, wanted: np.ndarray) -> "Column":
        if wanted.all():
            return self
        codes, used = pd.factorize(self.codes[wanted])
        values = [self.values[code] for code in used.tolist()]
        return Column(self.place, self.heading, values, codes, self.rows[wanted])

    def spread(self, per_value: list[Any] | np.ndarray, dtype: Any = None) -> np.ndarray:
        """From a result for each distinct value to a result for each row."""
        return np.array(per_value, dtype=dtype)[self.codes]

    def labels(self) -> np.ndarray:
        """Each row's cell as a name: a workbook's 7.0 is "7"."""
        return self.spread([label(value) for value in self.values], object)

    def serials(self) -> np.ndarray:
        """Each row's code or serial number, which has no thousands mark; NaN for anything else."""
        texts = [str(value).replace(",", ".") for value in self.values]
        return self.spread(pd.to_numeric(texts, errors="coerce"), float)

    def row_of(self, value: Any) -> int:
        return int(self.rows[np.argmax(self.codes == self.values.index(value))])

    def error(self, value: Any, complaint: str, **slots: Any) -> InputError:
        """An error that points at the first cell holding this value. The `complaint` is a deferred
        message, with a slot for the `value`."""
        place = Message(
            "{place}, row {row}, column {heading}",
            place=self.place,
            row=self.row_of(value),
            heading=quote(self.heading),
        )
        return InputError(about(place, Message(complaint, value=quote(value), **slots)))

    def refuse(self, wrong: np.ndarray, complaint: str, **slots: Any) -> None:
        """Stop at the first row that is wrong, if any is."""
        if wrong.any():
            only = self.keep(wrong)
            raise only.error(only.values[0], complaint, **slots)


def _trim(cell: Any) -> Any:
    if not isinstance(cell, str | bool):
        return cell
    text = clean(cell)
    if text.startswith(("'", '="')):  # a spreadsheet's ways of keeping a figure as text
        text = text.strip("'=\"")
    return "" if text.casefold() in MISSING else text
