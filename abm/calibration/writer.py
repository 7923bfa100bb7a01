"""The short, commented fishery file that `calibrate` writes."""

from itertools import groupby

from abm.calibration.fishery import Calibration
from abm.calibration.fitted.fit import Fitted
from abm.scenario.files import sealed, toml_heading, toml_value
from abm.scenario.keys import parse_key
from abm.scenario.listing import closing_tables
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, format_of

_LEGEND = [
    "# Each value is data (from the table), given (by you), solved (by simulation) or ASSUMED.",
    "# Mostly ASSUMED is one that was fitted, but that the table hardly moved from its prior.",
    "# Keys not shown have assumed defaults; `piracema show` on this file lists them all.",
]


def fishery_file(found: Calibration | Fitted) -> str:
    scenario = found.scenario
    lines = _fitted_opening(found) if isinstance(found, Fitted) else _opening(found)
    lines += [
        f"format = {format_of(scenario)}",
        f"name = {toml_value(scenario.name)}",
        f"currency = {toml_value(scenario.currency)}",
    ]
    if scenario.history:
        lines += ['policy = "current"', f"spin_up_years = {scenario.spin_up_years}"]
    entries, remarks = dict(found.entries), {}
    if paid := entries.pop("subsidy.money", None):
        remark = remarks["current.subsidy"] = ": ".join(filter(None, paid[1:]))
        if scenario.subsidy_money is not None:
            line = f"subsidy_money = {toml_value(paid.value)}"
            lines.append(f"{line:<26} # a year, under a policy with a subsidy; {remark}")
    order = list(Scenario.model_fields)

    def place(key: str) -> tuple[int, int]:
        section, which, _ = parse_key(key)
        table = list(getattr(scenario, section)).index(which) if which else 0
        return order.index(section) if section else -1, table

    keys = sorted(entries, key=place)
    for section, group in groupby(keys, lambda key: parse_key(key).table):
        lines += ["", toml_heading(section)] if section else []
        for key in group:
            value, source, note = entries[key]
            remark = ": ".join(filter(None, (source, note)))
            comment = "; ".join(filter(None, (PARAMETERS[key].unit, remark)))
            lines.append(f"{parse_key(key).name + ' = ' + toml_value(value):<26} # {comment}")
    return sealed("\n".join(lines + closing_tables(scenario, remarks=remarks)))


def _opening(calibration: Calibration) -> list[str]:
    return [
        f"# Schaefer's {calibration.fit.method} fit: MSY {calibration.fit.msy:,.6g} kg a year, "
        f"at {calibration.effort_msy:,.6g} fisher-days.",
        *_LEGEND,
        "# Edit freely, but for a new growth rate or fleet, calibrate again: K and q follow them.",
    ]


def _fitted_opening(fitted: Fitted) -> list[str]:
    assert fitted.scenario.history is not None
    return [
        f"# A fitted fishery. Runs start on 1 January {fitted.scenario.history.next_year}.",
        *_LEGEND,
        "# These are the central values. The draws below are relative, so an edit moves them all.",
        "# For a new growth rate, cost or fleet, calibrate again: the solved values follow them.",
    ]
