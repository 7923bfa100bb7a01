"""The controls that matter under a policy, built from the parameters' declarations."""

import math
from typing import Any, NamedTuple

from abm.report.summary import in_currency
from abm.scenario.dates import MONTHS, year_share
from abm.scenario.scenario import AMOUNTS, INSTRUMENTS, PARAMETERS, Scenario, value_of

_DAYS = [f"{day} {month}" for month in MONTHS for day in (1, 8, 15, 23)]  # a step apart
_UNPATROLLED = ("subsidy", "community")


class Control(NamedTuple):
    """A list of `choices`, or else a slider from `low` to `high`."""

    key: str
    label: str
    unit: str
    value: Any
    choices: tuple[str, ...] = ()
    low: float = 0
    high: float = 0
    step: float = 0


def controls(scenario: Scenario, fishery: Scenario) -> list[Control]:
    """The controls of a scenario. `fishery` is the same before any was moved."""
    present = [name for name in INSTRUMENTS if getattr(scenario, name)]
    sections = present + ["patrols"] * any(name not in _UNPATROLLED for name in present)
    keys = [
        _in_force(key, scenario)
        for section in sections
        for key, declared in PARAMETERS.items()
        if declared.usual and key.startswith(f"{section}.")
    ]
    dates = []
    if closure := scenario.closed_season:
        dates = [
            _day("closed_season.start", closure.start),
            _day("closed_season.end", closure.last_day),
        ]
    return dates + [_slider(key, scenario, fishery) for key in (*keys, "economy.price")]


def _in_force(key: str, scenario: Scenario) -> str:
    """A limit that a file gives as an amount overrules its share."""
    section = key.split(".")[0]
    amount = f"{section}.{AMOUNTS.get(section)}"
    return key if value_of(scenario, amount) is None else amount


def _day(key: str, day: str) -> Control:
    return Control(key, PARAMETERS[key].meaning, "", day, (*sorted({*_DAYS, day}, key=year_share),))


def _slider(key: str, scenario: Scenario, fishery: Scenario) -> Control:
    declared, value, own = PARAMETERS[key], value_of(scenario, key), value_of(fishery, key)
    own = value if own is None else own
    low, high = declared.usual or (own / 2, own * 2 or 1)
    low, high = min(low, own, value), max(high, own, value)
    step = 10.0 ** math.floor(math.log10((high - low) / 50))
    step = max(step, 1) if declared.whole else step
    low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    unit = in_currency(declared.unit, scenario.currency)
    return Control(key, declared.meaning, unit, value, (), round(low, 12), round(high, 12), step)
