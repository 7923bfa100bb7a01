"""The fields of the logbook's form, each named as its flag of `piracema calibrate`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from abm.dashboard.menu import POLICIES
from abm.report.policy.advice import PLAIN_NAMES
from abm.translation import deferred, say


class Field(NamedTuple):
    label: str
    blank: str = ""  # what it shows while it is empty
    choices: Mapping[str, str] = {}


_FOUND = deferred("As found")
UNDER = {
    name: PLAIN_NAMES.get(name, name) for name in POLICIES if name not in ("open-access", "ban")
}
# These tell of the fishery, and stay when another file is chosen.
FIGURES = {
    "price": Field(deferred("Price of a kg"), deferred("From the logbook, if blank")),
    "cost": Field(deferred("Whole cost of a unit of effort"), deferred("Fitted, if blank")),
    "days-per-effort": Field(deferred("Fisher-days in a unit of effort"), deferred("1, if blank")),
    "fishers": Field(deferred("Fishers in the fleet"), deferred("Assumed, if blank")),
    "coverage": Field(deferred("Share of the landings logged"), deferred("Such as 0.3 or 30%")),
    "by-species": Field(deferred("Species to fit apart"), deferred("All are pooled, if blank")),
    "under": Field(deferred("Rules while it was written"), deferred("None"), UNDER),
    "currency": Field(deferred("Currency's sign"), "R$"),
}
EXTRAS = {
    "cost-measured": Field(
        deferred("Cost's source"), deferred("A guess"), {"yes": deferred("It was measured")}
    ),
    "prior": Field(deferred("Known ranges"), "r=0.3:1.2"),
    "set": Field(deferred("Known values"), "patrols.count=4; subsidy.money=5000"),
}
# These are answers about one file, and go with it.
COLUMNS = {
    "year": Field(deferred("Year or date"), _FOUND),
    "catch": Field(deferred("Catch"), _FOUND),
    "effort": Field(deferred("Effort"), _FOUND),
    "index": Field(deferred("Index"), _FOUND),
}
HINTS = {
    "only": Field(deferred("Only these rows"), deferred("Stock=North; Gear=net")),
    "pool": Field(deferred("Pool by"), deferred("A heading")),
    "trip": Field(deferred("What marks a trip"), deferred("A heading, or row")),
    "repeated-catch": Field(
        deferred("A repeated catch"),
        _FOUND,
        {"once": deferred("counts once"), "each": deferred("counts on each row")},
    ),
    "undated": Field(
        deferred("Undated rows"),
        _FOUND,
        {"skip": deferred("are left out"), "above": deferred("go with the row above")},
    ),
    "sheet": Field(deferred("Sheet or table"), _FOUND),
    "catch-unit": Field(deferred("Unit of the catch"), deferred("kg, t, kt, g or lb")),
    "decimal": Field(
        deferred("Decimal mark"),
        _FOUND,
        {"point": deferred("a point"), "comma": deferred("a comma")},
    ),
    "date-order": Field(
        deferred("Order of dates"),
        _FOUND,
        {
            "dmy": deferred("day first"),
            "mdy": deferred("month first"),
            "ymd": deferred("year first"),
        },
    ),
    "encoding": Field(deferred("Encoding"), deferred("Such as cp1252")),
}
FIELDS = FIGURES | EXTRAS | COLUMNS | HINTS
_WORDS = {
    "file": deferred("Logbook: a CSV file or a workbook, with year, catch and effort"),
    "choose": deferred("Choose a file"),
    "more": deferred("If a message asks for more"),
    "calibrate": deferred("Calibrate"),
}


def shown() -> dict[str, Any]:
    """For `logbook.vue`, in the language in force."""

    def worded(fields: Mapping[str, Field]) -> dict[str, Any]:
        return {
            name: {
                "label": say(label),
                "blank": say(blank),
                "choices": {value: say(words) for value, words in choices.items()},
            }
            for name, (label, blank, choices) in fields.items()
        }

    groups = {"columns": COLUMNS, "more": HINTS | EXTRAS, "figures": FIGURES}
    return {
        "groups": {name: worded(fields) for name, fields in groups.items()},
        "answers": [*COLUMNS, *HINTS],
        "words": {name: say(words) for name, words in _WORDS.items()},
    }
