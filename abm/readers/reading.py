"""What a reader made of a table, for the user to check."""

from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from abm.errors import InputError
from abm.readers.cells.words import quote


class Lacking(InputError):
    """The table has not what this reader needs, so it may be meant for another."""

    def __init__(self, message: str, fields_found: int = 0) -> None:
        super().__init__(message)
        self.fields_found = fields_found


class Reason(NamedTuple):
    tally: str
    warning: str | None


LEFT_OUT = {
    "total": Reason("totals or averages ({count})", "Left out as totals or averages: {rows}."),
    "text": Reason("text ({count})", "Left out as text, not data: {rows}."),
    "unselected": Reason("not selected ({count})", None),
    "no_date": Reason("no date ({count})", "Left out for having no date: {rows}."),
    "no_catch": Reason(
        "no catch ({count})",
        "Left out for having no catch: {rows}. Write 0 where nothing was caught.",
    ),
    "no_length": Reason("no length ({count})", "Left out for having no length: {rows}."),
    "no_count": Reason("no count ({count})", "Left out for having no count: {rows}."),
    "no_level": Reason("no level ({count})", None),
    "flagged": Reason(
        "flagged as bad ({count})", "Left out as flagged by the gauge's quality column: {rows}."
    ),
}
_ROWS = {
    "year": "Rows read: {rows}, each a year.",
    "period": "Rows read: {rows}, each a period.",
    "part_of_period": "Rows read: {rows}, each a part of a period.",
    "part_of_year": "Rows read: {rows}, each a part of a year.",
    "trip": "Rows read: {rows}, each a trip.",
    "species_of_trip": "Rows read: {rows}, each a species of a trip.",
    "species_of_period": "Rows read: {rows}, each a species of a period.",
    "part_of_trip": "Rows read: {rows}, each a fish or another part of a trip.",
    "fish": "Rows read: {rows}, each a fish.",
    "class": "Rows read: {rows}, each a length class.",
    "level": "Rows read: {rows}, each a level.",
    "month_of_levels": "Rows read: {rows}, each a month of daily levels.",
    "interview": "Rows read: {rows}, each an interview.",
    "across": "Rows read: {rows}, from a table laid out across.",
}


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
        left = [
            LEFT_OUT[reason].tally.format(count=f"{len(rows):,}")
            for reason, rows in self.left_out.items()
        ]
        dropped = f"Rows left out: {'; '.join(left)}." if left else "None was left out."
        columns = [
            f"{name} = {quote(heading)}" + (f" [{self.units[name]}]" if name in self.units else "")
            for name, heading in self.columns.items()
        ]
        rows = _ROWS[self.row_is].format(rows=f"{self.rows:,}")
        return [f"{rows} {dropped}", f"Columns: {'; '.join(columns)}."]

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"left_out": {why: len(rows) for why, rows in self.left_out.items()}}
