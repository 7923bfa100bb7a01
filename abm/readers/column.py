"""One column of a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.header import clean, quote

MISSING = frozenset(
    {"", "-", "--", "–", "—", ".", "..", "...", "…", "?", "na", "n/a", "n.a.", "#n/a", "nan"}
    | {"null", "none", "nd", "n/d", "n.d.", "#n/d", "s/d", "sd", "s/i", "sem dados", "sin datos"}
    | {"no data", "missing", "unknown", "don't know", "não sei", "não sabe", "no sé", "no sabe"}
)


@dataclass(frozen=True)
class Column:
    """Cells kept as their distinct values and a code per row, so each value is parsed once."""

    place: str
    heading: str
    values: list[Any]  # trimmed text, or a workbook's number or date; "" for a missing value
    codes: np.ndarray
    rows: np.ndarray  # as a spreadsheet numbers them

    @classmethod
    def of(cls, place: str, heading: str, cells: np.ndarray, rows: np.ndarray) -> "Column":
        codes, distinct = pd.factorize(cells, use_na_sentinel=False)
        return cls(place, heading, [_trim(cell) for cell in distinct], codes, rows)

    def keep(self, wanted: np.ndarray) -> "Column":
        codes, used = pd.factorize(self.codes[wanted])
        values = [self.values[code] for code in used]
        return Column(self.place, self.heading, values, codes, self.rows[wanted])

    def spread(self, per_value: list[Any], dtype: Any = None) -> np.ndarray:
        """From a result for each distinct value to a result for each row."""
        return np.array(per_value, dtype=dtype)[self.codes]

    def labels(self) -> np.ndarray:
        """Each row's cell as a name: a workbook's 7.0 is "7"."""
        texts = [v if isinstance(v, str) else str(v).removesuffix(".0") for v in self.values]
        return self.spread(texts, object)

    def row_of(self, value: Any) -> int:
        return int(self.rows[np.argmax(self.codes == self.values.index(value))])

    def error(self, value: Any, complaint: str) -> InputError:
        """An error that points at the first cell holding this value."""
        return InputError(
            f"{self.place}, row {self.row_of(value)}, column {quote(self.heading)}: "
            f"{quote(value)} {complaint}"
        )


def _trim(cell: Any) -> Any:
    if not isinstance(cell, str | bool):
        return cell
    text = clean(cell)
    if text.startswith(("'", '="')):  # a spreadsheet's ways of keeping a figure as text
        text = text.strip("'=\"")
    return "" if text.casefold() in MISSING else text
