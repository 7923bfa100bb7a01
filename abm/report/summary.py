"""What a command has to show, in a form that the terminal and the page share."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from abm.messages import ROUTINE, messages_in
from abm.numerals import NONE, number
from abm.translation import deferred, say

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from abm.assessment.interval import Interval
    from abm.readers import Reading

_IN_MONEY = {
    "money": "{currency}",
    "money a year": deferred("{currency} a year"),
    "money per kg": deferred("{currency} per kg"),
    "money per fisher-day": deferred("{currency} per fisher-day"),
}

Records = dict[str, list[dict[str, Any]]]  # the rows of each CSV file, at full precision


@dataclass(frozen=True)
class Grid:
    """A table of finished text."""

    title: str
    headings: list[str]
    rows: list[list[str]]
    footnote: str = ""
    # On the page, "first" goes with the advice, and "lead" comes before the other figures. The
    # terminal leaves out an "appendix".
    place: Literal["first", "lead", "body", "appendix"] = "body"
    prose: bool = False  # sentences, to be set flush left
    star: str = ""  # what a starred row means, for where there is no room for the footnote


@dataclass(frozen=True)
class Chart:
    name: str
    caption: str
    draw: Callable[[Figure], None]


@dataclass(frozen=True)
class Summary:
    title: str
    findings: list[str]
    grids: list[Grid]
    charts: Callable[[], list[Chart]]  # put off until needed: matplotlib is slow to import
    assumptions: list[str]
    warnings: list[str]
    records: Records | Callable[[], Records]  # a function, where they are slow to make
    files: dict[str, str] = field(default_factory=dict)  # other text files, by name
    reading: Reading | None = None  # of the table behind it
    # With it, the page opens on these and the first figure, and the terminal shows little else.
    advice: list[str] = field(default_factory=list)
    urgent: int = 0  # how many of the warnings could change the advice, and lead
    figure_leads: bool = (
        True  # or it follows the "first" tables and the warnings, to leave them room
    )
    names: list[str] = field(default_factory=list)  # the user's own, which a page shows as code

    @property
    def leading(self) -> list[str]:
        return self.warnings[: self.urgent] if self.advice else self.warnings

    @property
    def further(self) -> list[str]:
        """The warnings that go under the detail."""
        return self.warnings[len(self.leading) :]


def of_assessment(result: Any, *tables: Any) -> list[str]:
    """Its warnings and those of the tables that it read. Their routine notes come last."""
    read = [table for table in tables if table is not None]
    routine = {str(x) for table in read for x in messages_in(table) if x.weight == ROUTINE}
    told = [each for table in read for each in table.warnings]
    return sorted([*told, *result.warnings], key=routine.__contains__)


def between(low: str, high: str) -> str:
    return say("{low} to {high}", low=low, high=high)


def span(interval: Interval | None) -> str:
    if interval is None:
        return NONE
    low, high = number(interval.low, 3), number(interval.high, 3)
    if interval.low is None:
        return say("no limits") if interval.high is None else say("up to {high}", high=high)
    return say("{low} or more", low=low) if interval.high is None else between(low, high)


def records_of(summary: Summary) -> Records:
    return summary.records() if callable(summary.records) else summary.records


def estimate_records(fits: Mapping[str, Mapping[str, Any]]) -> list[dict[str, Any]]:
    """A row for each number of each fit, from the fits' dictionaries."""
    return [
        {
            "model": model,
            "quantity": quantity,
            "value": value,
            **fit["intervals"].get(quantity, {"low": None, "high": None}),
            **({"identified": fit["identified"]} if "identified" in fit else {}),
        }
        for model, fit in fits.items()
        for quantity, value in fit.items()
        if value is None or isinstance(value, float)
    ]


def in_currency(unit: str, currency: str) -> str:
    """A declared unit, such as "money per kg", translated, and in the fishery's own currency."""
    return say(_IN_MONEY[unit], currency=currency) if currency and unit in _IN_MONEY else say(unit)
