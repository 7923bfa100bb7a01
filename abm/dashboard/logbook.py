"""A fishery from an uploaded logbook."""

import base64
import re
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from abm.calibration.fishery import calibrate
from abm.calibration.logbook import fit_logbook
from abm.dashboard.menu import MOST_BYTES
from abm.errors import InputError
from abm.readers import read_logbook
from abm.scenario.scenario import Scenario
from abm.text import printable

# The form's fields, named as the flags of `piracema calibrate`, which the messages mention.
FIGURES = {
    "price": "Price of a kg of fish",
    "cost": "Whole cost of a unit of effort, time included",
    "days-per-effort": "Fisher-days in a unit of effort (1 if blank)",
    "fishers": "Fishers in the fleet (assumed if blank)",
}
HINTS = {
    "year": "Heading of the years",
    "catch": "Heading of the catch",
    "effort": "Heading of the effort",
    "sheet": "Sheet of a workbook",
    "catch-unit": "kg, t, kt, g or lb",
    "decimal": "point or comma",
    "date-order": "dmy, mdy or ymd",
    "encoding": "Such as cp1252",
}


def fishery_from(form: Mapping[str, Any]) -> tuple[Scenario, list[str]]:
    """Calibrate to the form's file (`name`, `size`, base64 `content`); also give the warnings."""
    name = printable(str(form["name"]))[-80:]
    content = base64.b64decode(form["content"])
    if max(form["size"], len(content)) > MOST_BYTES:
        raise InputError(
            f"{name} is over the page's limit of {MOST_BYTES / 1e6:g} MB. "
            "Use `piracema calibrate`, and open its file with `piracema dashboard`."
        )
    stem = re.sub(r"(?<=.)\.[A-Za-z]{1,4}$", "", name)
    ending = name.removeprefix(stem)
    hints = {key.replace("-", "_"): str(form.get(key, "")).strip() or None for key in HINTS}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"logbook{ending}")  # the visitor's name for it is never a path
        path.write_bytes(content)
        try:
            logbook = read_logbook(path, **hints)
        except InputError as error:
            raise InputError(str(error).replace(str(path), name)) from None
    fit = fit_logbook(logbook.table, name)
    price, cost, days, fishers = (_figure(form, key) for key in FIGURES)
    if price is None or cost is None:
        raise InputError("Fill in the price and the cost, then press Calibrate.")
    if fishers is not None and not fishers.is_integer():
        raise InputError(f"{fishers:g} is not a number of fishers. Give a whole number.")
    fishery = calibrate(
        fit, name=stem, source=name, price=price, cost=cost, days_per_effort=days,
        fishers=None if fishers is None else int(fishers),
        currency=printable(str(form.get("currency", ""))).strip()[:8],
    ).scenario  # fmt: skip
    warnings = [warning.replace(str(path), name) for warning in logbook.warnings]
    return fishery, warnings + list(fishery.origin.caveats)


def _figure(form: Mapping[str, Any], key: str) -> float | None:
    """A typed number, with a decimal point or comma."""
    text = str(form.get(key, "")).strip()
    if not text:
        return None
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", text):
        raise InputError(
            f"--{key} {text} could be thousands or decimals. Drop the mark, or add a last 0."
        )
    if not re.fullmatch(r"\d{0,12}[.,]?\d{1,12}", text):
        raise InputError(f"--{key} {text[:20]} is not a plain number. Write it like 1234.5.")
    return float(text.replace(",", "."))
