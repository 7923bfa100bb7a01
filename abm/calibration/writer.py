"""The short, commented fishery file that `calibrate` writes."""

from itertools import groupby

from abm.calibration.fishery import Calibration
from abm.scenario.files import FORMAT, toml_value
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
        f"name = {toml_value(scenario.name)}",
        f"currency = {toml_value(scenario.currency)}",
    ]
    order = list(Scenario.model_fields)
    keys = sorted(calibration.entries, key=lambda key: order.index(key.split(".")[0]))
    for section, group in groupby(keys, lambda key: key.split(".")[0]):
        lines += ["", f"[{section}]"]
        for key in group:
            value, source, note = calibration.entries[key]
            remark = ": ".join(filter(None, (source, note)))
            comment = "; ".join(filter(None, (PARAMETERS[key].unit, remark)))
            lines.append(f"{key.split('.')[1] + ' = ' + toml_value(value):<26} # {comment}")
    lines += ["", "[origin]  # for the report"]
    lines += [f"{key} = {toml_value(value)}" for key, value in origin if value]
    return "\n".join(lines) + "\n"
