"""A fishery from an uploaded logbook."""

import base64
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from abm.calibration.request import shares_of
from abm.calibration.workflow import fit_table
from abm.dashboard.menu import DRAWS, MOST_BYTES, POLICIES
from abm.errors import InputError
from abm.messages import Message, renamed
from abm.readers.amounts import read_amount, read_count
from abm.readers.cells.words import parse_pairs
from abm.readers.inspection import first_cells
from abm.readers.logbook.read import read_in_detail
from abm.scenario.scenario import Scenario
from abm.text import printable
from abm.translation import deferred

# The form's fields, named as the flags of `piracema calibrate`, which the messages mention.
FIGURES = {
    "price": deferred("Price of a kg of fish"),
    "cost": deferred("Whole cost of a unit of effort (fitted if blank)"),
    "days-per-effort": deferred("Fisher-days in a unit of effort (1 if blank)"),
    "fishers": deferred("Fishers in the fleet (assumed if blank)"),
    "coverage": deferred("Share of the landings that is logged, as 0.3"),
    "by-species": deferred("Species to fit apart (all are pooled if blank)"),
}
UNDER = [name for name in POLICIES if name not in ("open-access", "ban")]
COLUMNS = {
    "year": deferred("Year or date"),
    "catch": deferred("Catch"),
    "effort": deferred("Effort"),
    "index": deferred("Index"),
}
HINTS = {
    "only": deferred("Stock=North; Gear=net"),
    "pool": deferred("A heading"),
    "trip": deferred("A heading, or row"),
    "repeated-catch": deferred("once or each"),
    "undated": deferred("skip or above"),
    "sheet": deferred("Sheet of a workbook"),
    "catch-unit": deferred("kg, t, kt, g or lb"),
    "decimal": deferred("point or comma"),
    "date-order": deferred("dmy, mdy or ymd"),
    "encoding": deferred("Such as cp1252"),
}
WORDS = {
    "file": deferred("Logbook: a CSV file or a workbook, with year, catch and effort"),
    "found": deferred("As found"),
    "more": deferred("If a message asks for more"),
    "under": deferred("Rules while it was written"),
    "none": deferred("None"),
    "currency": deferred("Currency's sign"),
    "calibrate": deferred("Calibrate"),
}
_SHOWN_ROWS = 3


def preview(form: Mapping[str, Any]) -> dict[str, Any]:
    """How the form's file is read, or the question that it raises; and its headings."""
    shown: dict[str, Any] = {"headings": [], "lines": [], "rows": []}
    try:
        with _uploaded(form) as path:
            options = _options(form)
            shown["headings"] = [
                each for each in dict.fromkeys(first_cells(path, options)[0]) if each
            ]
            by_species = bool(str(form.get("by-species", "")).strip())
            reading = read_in_detail(path, by_species, **options)[0].reading
    except InputError as error:
        return shown | {"question": str(error)}
    assert reading is not None
    return shown | {"lines": reading.lines(), "rows": reading.shown_rows()[:_SHOWN_ROWS]}


def fishery_from(form: Mapping[str, Any]) -> tuple[Scenario, list[Message]]:
    """Calibrate to the form's file (`name`, `size`, base64 `content`); also give the warnings."""
    name, options = _name(form), _options(form)
    typed = (str(form.get(key, ""))[:40].strip() for key in FIGURES)
    price, cost, days, fishers, coverage, species = typed
    under = str(form.get("under", "")) or None
    if under not in (None, *UNDER):  # a visitor never names a file on the server
        raise InputError("Choose the rules from the list.")
    with _uploaded(form) as path:
        outcome = fit_table(
            path,
            name=_stem(name),
            source=name,
            price=price or None,
            cost=cost or None,
            days_per_effort=read_amount("--days-per-effort", days, options["decimal"], False),
            fishers=fishers or None,
            coverage=shares_of(coverage) if coverage else None,
            under=under,
            currency=printable(str(form.get("currency", ""))).strip()[:8],
            by_species=read_count("--by-species", species, None) if species else None,
            draws=DRAWS,
            **options,
        )
    return outcome.fit.scenario, outcome.messages


def _name(form: Mapping[str, Any]) -> str:
    return printable(str(form["name"]))[-80:]


def _stem(name: str) -> str:
    return re.sub(r"(?<=.)\.[A-Za-z]{1,4}$", "", name)


def _options(form: Mapping[str, Any]) -> dict[str, Any]:
    """The reader's arguments. Quotes copied from a message's flag are dropped."""
    typed = {key: str(form.get(key, "")).strip().strip('"') for key in HINTS}
    only, pool = ([part for part in typed.pop(key).split(";") if part] for key in ("only", "pool"))
    options = {key.replace("-", "_"): text or None for key, text in typed.items()}
    options |= {key: str(form.get(key, "")) or None for key in COLUMNS}
    return {**options, "only": parse_pairs("--only", only), "pool": pool}


@contextmanager
def _uploaded(form: Mapping[str, Any]) -> Iterator[Path]:
    """The file, on disk for as long as it is read. Errors give it the visitor's name for it."""
    name, content = _name(form), base64.b64decode(form["content"])
    if max(form["size"], len(content)) > MOST_BYTES:
        raise InputError(
            "{name} is over the page's limit of {most_bytes:g} MB. Use `piracema "
            "calibrate`, and open its file with `piracema dashboard`.",
            name=name,
            most_bytes=MOST_BYTES / 1000000.0,
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "logbook")  # the visitor's name for it is never a path
        path.write_bytes(content)
        try:
            yield path
        except InputError as error:
            raise InputError(renamed(error.message, {str(path): name})) from None
