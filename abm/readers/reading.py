"""What a reader made of a table, for the user to check."""

import re
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, NamedTuple

from abm.errors import InputError
from abm.messages import Message, Text
from abm.readers.cells.words import quote
from abm.translation import date_name, deferred, relocated, say


class Lacking(InputError):
    """The table has not what this reader needs, so it may be meant for another."""

    def __init__(self, message: Message, fields_found: int = 0) -> None:
        super().__init__(message)
        self.fields_found = fields_found


class Reason(NamedTuple):
    tally: str
    warning: str | None


LEFT_OUT = {
    "total": Reason(
        deferred("totals or averages ({count:,})"),
        deferred("Left out as totals or averages: {rows}."),
    ),
    "text": Reason(deferred("text ({count:,})"), deferred("Left out as text, not data: {rows}.")),
    "unselected": Reason(deferred("not selected ({count:,})"), None),
    "no_date": Reason(
        deferred("no date ({count:,})"), deferred("Left out for having no date: {rows}.")
    ),
    "no_catch": Reason(
        deferred("no catch ({count:,})"),
        deferred("Left out for having no catch: {rows}. Write 0 where nothing was caught."),
    ),
    "no_length": Reason(
        deferred("no length ({count:,})"), deferred("Left out for having no length: {rows}.")
    ),
    "no_count": Reason(
        deferred("no count ({count:,})"), deferred("Left out for having no count: {rows}.")
    ),
    "no_level": Reason(deferred("no level ({count:,})"), None),
    "flagged": Reason(
        deferred("flagged as bad ({count:,})"),
        deferred("Left out as flagged by the gauge's quality column: {rows}."),
    ),
}
TIMES_EFFORT = deferred("× effort")  # in the unit of a catch that was made from its rate
_NAMES = {
    deferred("row"), deferred("year"), deferred("month"), deferred("day"), deferred("date"),
    deferred("period"), deferred("catch"), deferred("effort"), deferred("index"),
    deferred("species"), deferred("species_columns"), deferred("trip"), deferred("fisher"),
    deferred("price"), deferred("value"), deferred("length"), deferred("count"),
    deferred("weight"), deferred("level"), deferred("quality"), deferred("coverage"),
    deferred("catch unit"), deferred("length unit"), deferred("weight unit"),
    deferred("level unit"), deferred("crew"), deferred("ground"),
}  # fmt: skip
_LABELS = ("species", "fisher")  # the user's own words, even if they look like figures
_ROWS = {
    "year": deferred("Rows read: {rows:,}, each a year."),
    "period": deferred("Rows read: {rows:,}, each a period."),
    "part_of_period": deferred("Rows read: {rows:,}, each a part of a period."),
    "part_of_year": deferred("Rows read: {rows:,}, each a part of a year."),
    "trip": deferred("Rows read: {rows:,}, each a trip."),
    "species_of_trip": deferred("Rows read: {rows:,}, each a species of a trip."),
    "species_of_period": deferred("Rows read: {rows:,}, each a species of a period."),
    "part_of_trip": deferred("Rows read: {rows:,}, each a fish or another part of a trip."),
    "fish": deferred("Rows read: {rows:,}, each a fish."),
    "class": deferred("Rows read: {rows:,}, each a length class."),
    "level": deferred("Rows read: {rows:,}, each a level."),
    "month_of_levels": deferred("Rows read: {rows:,}, each a month of daily levels."),
    "interview": deferred("Rows read: {rows:,}, each an interview."),
    "across": deferred("Rows read: {rows:,}, from a table laid out across."),
}


def field_name(name: str) -> Text:
    """A bare noun, which no word of a translation may have to agree with. The names of an
    interview's answers are typed after --column, so they stay."""
    return Message(name) if name in _NAMES else name


@dataclass(frozen=True)
class Reading:
    """`columns` and `units` are by field, as the file has them. `left_out` has the numbers of the
    rows, by reason. `first_rows` shows the result's own, as text."""

    rows: int
    row_is: str
    columns: dict[str, str]
    units: dict[str, str]
    left_out: dict[str, list[int]]
    unused: list[str]
    first_rows: list[dict[str, str]]

    def lines(self) -> list[str]:
        """The reading in two short lines."""
        left = "; ".join(
            say(LEFT_OUT[reason].tally, count=len(rows)) for reason, rows in self.left_out.items()
        )
        dropped = (
            say("Rows left out: {tallies}.", tallies=left) if left else say("None was left out.")
        )
        columns = "; ".join(
            f"{name} = {quote(heading)}" + (f" [{unit}]" if unit else "")
            for name, heading, unit in self.shown_columns()
        )
        rows = say(_ROWS[self.row_is], rows=self.rows)
        return [f"{rows} {dropped}", say("Columns: {columns}.", columns=columns)]

    def shown_columns(self) -> list[list[str]]:
        """Each field's name, heading and unit, in the language in force."""
        units = {
            key: unit.replace(TIMES_EFFORT, say(TIMES_EFFORT)) for key, unit in self.units.items()
        }
        return [
            [str(field_name(key)), name, units.get(key, "")] for key, name in self.columns.items()
        ]

    def shown_rows(self) -> list[dict[str, str]]:
        """`first_rows`, in the language in force."""
        return [
            {str(field_name(key)): _shown(key, cell) for key, cell in row.items()}
            for row in self.first_rows
        ]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"left_out": {why: len(rows) for why, rows in self.left_out.items()}}


def _shown(name: str, cell: str) -> str:
    if name == "date" and re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return date_name(date.fromisoformat(cell))
    return cell if name in _LABELS else relocated(cell)
