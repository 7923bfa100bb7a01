"""The short, commented fishery file that `calibrate` writes."""

import json
import textwrap
from itertools import groupby
from typing import Any

from abm.calibration.fishery import Calibration
from abm.scenario.files import FORMAT
from abm.scenario.scenario import PARAMETERS, Scenario


def fishery_file(calibration: Calibration) -> str:
    scenario, fit, origin = calibration.scenario, calibration.fit, calibration.scenario.origin
    lines = [
        f"# Schaefer's {fit.method} fit: MSY {fit.msy:,.6g} kg a year, "
        f"at {calibration.effort_msy:,.6g} fisher-days.",
        "# Each value is data (from the table), given (by you), solved (by simulation) or ASSUMED.",
        "# Keys not shown have assumed defaults; `piracema show` on this file lists them all.",
        "# Edit freely, but for a new growth rate or fleet, calibrate again: K and q follow them.",
        f"format = {FORMAT}",
        f"name = {_toml(scenario.name)}",
        f"currency = {_toml(scenario.currency)}",
    ]
    order = list(Scenario.model_fields)
    keys = sorted(calibration.entries, key=lambda key: order.index(key.split(".")[0]))
    for section, group in groupby(keys, lambda key: key.split(".")[0]):
        lines += ["", f"[{section}]"]
        for key in group:
            value, source, note = calibration.entries[key]
            remark = ": ".join(filter(None, (source, note)))
            comment = "; ".join(filter(None, (PARAMETERS[key].unit, remark)))
            lines.append(f"{key.split('.')[1] + ' = ' + _toml(value):<26} # {comment}")
    lines += ["", "[origin]  # for the report"]
    lines += [f"{key} = {_toml(value)}" for key, value in origin if value]
    return "\n".join(lines) + "\n"


def _toml(value: Any) -> str:
    if isinstance(value, str):  # a JSON string is a TOML string, once it is printable
        return json.dumps("".join(c for c in value if c.isprintable()), ensure_ascii=False)
    if not isinstance(value, tuple | list):
        return repr(value)
    items = [_toml(item) for item in value]
    if len(line := ", ".join(items)) <= 84:
        return f"[{line}]"
    rows = textwrap.wrap(line, 96, break_on_hyphens=False)
    if any(" " in item for item in items):
        rows = [f"{item}," for item in items]
    return "[\n" + "".join(f"    {row}\n" for row in rows) + "]"
