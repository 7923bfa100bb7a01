"""What a command has to show, in a form that the terminal and the page share."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from abm.translation import numeral, plural, relocated, say

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from abm.assessment.interval import Interval
    from abm.readers import Reading

NONE = "–"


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
    records: dict[str, list[dict[str, Any]]]  # the rows of each CSV file, at full precision
    files: dict[str, str] = field(default_factory=dict)  # other text files, by name
    reading: Reading | None = None  # of the table behind it
    # With it, the page opens on these and the first figure, and the terminal shows little else.
    advice: list[str] = field(default_factory=list)
    urgent: int = 0  # the first warnings, which even a brief output shows
    names: list[str] = field(default_factory=list)  # the user's own, which a page shows as code


def number(value: float | None, digits: int = 4) -> str:
    """So many significant digits, but never fewer than the whole part has."""
    if value is None:
        return NONE
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e12:
        return numeral(value, f".{digits - 1}e")
    if abs(value) >= 1e6:
        millions = float(f"{abs(value) / 1e6:.{digits}g}")
        return plural("{x} million", "{x} million", millions, x=number(value / 1e6, digits))
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return relocated(text.rstrip("0").rstrip(".") if decimals else text)


def between(low: str, high: str) -> str:
    return say("{low} to {high}", low=low, high=high)


def span(interval: Interval | None) -> str:
    if interval is None:
        return NONE
    low, high = number(interval.low, 3), number(interval.high, 3)
    if interval.low is None:
        return say("no limits") if interval.high is None else say("up to {high}", high=high)
    return say("{low} or more", low=low) if interval.high is None else between(low, high)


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


def rough(value: float, digits: int = 3) -> str:
    """Only so many significant digits, for a figure that chance would move anyway."""
    return number(float(f"{value:.{digits}g}"), digits)


def in_currency(unit: str, currency: str) -> str:
    """A declared unit, such as "money per kg", translated, and in the fishery's own currency."""
    return say(unit).replace(say("money"), currency or say("money"))


def money(value: float, currency: str, digits: int = 3) -> str:
    return ("−" if value < 0 else "") + f"{currency} {rough(abs(value), digits)}".strip()
