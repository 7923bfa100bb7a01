"""A table as it is being understood: its columns, their figures, and what was left out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message, Text, Worded, joined
from abm.readers.cells.column import Column
from abm.readers.cells.dates import are_dates
from abm.readers.cells.numbers import read_numbers
from abm.readers.cells.words import is_figure, label, name_rows, quote, quote_all
from abm.readers.reading import LEFT_OUT, Lacking, Reading
from abm.readers.table.field import Hints, as_typed, spellings

_FIRST_ROWS = 8


@dataclass
class Table:
    place: Text
    headings: list[str]
    body: np.ndarray  # the cells below them
    rows: np.ndarray  # as a spreadsheet numbers them
    separator: str | None  # None in a workbook
    hints: Hints
    captions: list[str]  # the titles above and the footnotes below
    positions: dict[str, list[int]] = field(default_factory=dict)  # by field
    figures: dict[str, np.ndarray] = field(default_factory=dict)  # by field, a value for each row
    units: dict[str, str] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
    part_years: list[Message] = field(default_factory=list)  # those of the notes
    passed_over: list[Message] = field(default_factory=list)  # the notes on doubted columns
    doubted: set[int] = field(default_factory=set)  # their positions
    left_out: dict[str, list[int]] = field(default_factory=dict)
    header_row: int = 1
    turned: bool = False  # the file has it laid out across
    _columns: dict[int, Column] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    def __getitem__(self, name: str) -> Column:
        return self.column(self.positions[name][0])

    def get(self, name: str) -> Column | None:
        return self[name] if name in self.positions else None

    def column(self, at: int) -> Column:
        if at not in self._columns:
            self._columns[at] = Column.of(
                self.place, self.headings[at], self.body[:, at], self.rows
            )
        return self._columns[at]

    def sample(self, at: int, size: int = 200) -> Column:
        """A column's first rows, which are cheap to judge however long the table is."""
        return Column.of(self.place, self.headings[at], self.body[:size, at], self.rows[:size])

    def holds_numbers(self, at: int) -> bool:
        """Whether a column's first rows are mostly numbers, or are all blank."""
        sample = self.sample(at)
        figures = sample.where(lambda cell: is_figure(cell) or bool(re.match(r"[\[(<>]\d", cell)))
        return 2 * figures.sum() >= (~sample.blank).sum() and not are_dates(sample, full=True)

    def others(self) -> Iterator[int]:
        """The position of each headed column that serves as no field."""
        used = {at for positions in self.positions.values() for at in positions}
        return (at for at, heading in enumerate(self.headings) if heading and at not in used)

    def find(self, heading: str, flag: Text) -> int:
        """The position of the column that a flag names."""
        return self.find_all([heading], flag)[0]

    def find_all(self, headings: Sequence[str], flag: Text) -> list[int]:
        places: dict[tuple[int, str], int] = {}
        for at, each in enumerate(self.headings):
            for form in enumerate(spellings(each)):
                places.setdefault(form, at)
        found = []
        for heading in headings:
            forms = [form for form in enumerate(as_typed(heading)) if form[1] and form in places]
            if not forms:
                raise self._unheaded(heading, flag)
            found.append(places[forms[0]])
        return found

    def _unheaded(self, heading: str, flag: Text) -> Lacking:
        return Lacking(
            Message(
                "{place}: no column is headed {heading}. Give {flag} one of {names}.",
                place=self.place,
                heading=quote(heading),
                flag=flag,
                names=quote_all(self.headings),
            )
        )

    def note(self, sentence: str, /, weight: float = 0, **values: Any) -> None:
        self.notes.append(Message(sentence, **values).weighing(weight))

    def complaint(self, sentence: str, /, **values: Any) -> InputError:
        """An error whose sentence has a slot for this table's `place`."""
        return InputError(sentence, place=self.place, **values)

    def numbers(self, columns: list[Column], fractional: Sequence[Column] = ()) -> list[np.ndarray]:
        """`read_numbers`, with its notes kept."""
        numbers, notes = read_numbers(columns, self.hints.decimal, self.separator, fractional)
        self.notes += notes
        return numbers

    def keep(self, wanted: np.ndarray) -> None:
        if not wanted.all():
            self.body, self.rows = self.body[wanted], self.rows[wanted]
            self._columns = {at: column.keep(wanted) for at, column in self._columns.items()}
            self.figures = {name: values[wanted] for name, values in self.figures.items()}

    def leave_out(self, unwanted: np.ndarray, reason: str) -> None:
        """Drop rows, and say so. `reason` is a key of LEFT_OUT."""
        if unwanted.any():
            rows = pd.unique(self.rows[unwanted])
            self.left_out.setdefault(reason, []).extend(rows.tolist())
            if warning := LEFT_OUT[reason].warning:
                self.note(warning, rows=name_rows(rows))
            self.keep(~unwanted)

    def fill_down(self, at: int, wanted: np.ndarray) -> None:
        """Give these rows the cell of the nearest other row above."""
        if wanted.any():
            self.body[:, at] = self.body[source_above(wanted), at]
            self._columns.pop(at, None)

    def lacks(self, what: Text, flag: Text) -> InputError:
        """`what` is a noun phrase that can follow "a column for"."""
        named = [heading for heading in self.headings if heading]
        if all(re.fullmatch(r"[-+\d.,/: ]+", heading) for heading in named):
            return Lacking(
                Message(
                    "{place}: the headings are missing. Add a first row that names each column, "
                    "with one for {what}, which {flag} can name.",
                    place=self.place,
                    what=Worded(_without_last_comma, what),
                    flag=flag,
                )
            )
        lack = Message(
            "{place}: no column for {what} among {names}. Add one with a heading, or name it "
            "with {flag}.",
            place=self.place,
            what=what,
            names=quote_all(self.headings),
            flag=flag,
        )
        return Lacking(joined([lack, *self.passed_over]), len(self.positions))

    def reading(self, row_is: str, understood: pd.DataFrame) -> Reading:
        used = {name: [self.headings[at] for at in ats] for name, ats in self.positions.items()}
        return Reading(
            rows=len(pd.unique(self.rows)) if self.turned else len(self.rows),
            row_is="across" if self.turned else row_is,
            columns={n: (" × " if n == "effort" else " + ").join(h) for n, h in used.items()},
            units=self.units,
            left_out=self.left_out,
            unused=[self.headings[at] for at in self.others()],
            first_rows=_as_text(understood.head(_FIRST_ROWS)),
        )


def _without_last_comma(phrase: Text) -> str:
    return str(phrase).rstrip(",")


def _as_text(rows: pd.DataFrame) -> list[dict[str, str]]:
    def text(cell: Any) -> str:
        if pd.isna(cell):
            return ""
        if isinstance(cell, pd.Timestamp):
            return f"{cell:%Y-%m-%d}"
        return f"{cell:.10g}" if isinstance(cell, float) else label(cell)

    return [{key: text(cell) for key, cell in row.items()} for row in rows.to_dict("records")]


def source_above(gaps: np.ndarray) -> np.ndarray:
    """For each row, itself; but for a gap, the nearest row above that is none."""
    return np.maximum.accumulate(np.where(gaps, 0, np.arange(len(gaps))))


def groups(*keys: np.ndarray) -> np.ndarray:
    """A number for each row, from 0 in order of first appearance, shared by rows alike in all."""
    codes = pd.factorize(keys[0], use_na_sentinel=False)[0]
    for key in keys[1:]:
        more, distinct = pd.factorize(key, use_na_sentinel=False)
        codes = pd.factorize(codes * len(distinct) + more)[0]
    return codes


def count(codes: np.ndarray) -> int:
    """How many groups there are."""
    return int(codes.max(initial=-1)) + 1
