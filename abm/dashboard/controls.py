"""The controls that matter under a policy, built from the parameters' declarations."""

import math
from typing import Any, NamedTuple

from abm.report.advice.changes import capitalised, kind_name
from abm.report.summary import in_currency
from abm.scenario.dates import MONTHS, year_share
from abm.scenario.declare import REQUIRED
from abm.scenario.instruments import INSTRUMENTS, in_force
from abm.scenario.keys import parse_key
from abm.scenario.money import MONEY_KEYS, in_money, yearly_income
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import day_name, say

_DAYS = [f"{day} {month}" for month in MONTHS for day in (1, 8, 15, 23)]  # a step apart
_ENFORCEMENT = (
    "patrols.count", "patrols.cost", "patrols.fine", "patrols.fine_per_kg",
    "economy.illegal_discount",
)  # fmt: skip
_MOST_FINE_PER_KG = 5  # times the price of a kg


class Control(NamedTuple):
    """A list of `choices`, a slider from `low` to `high`, or, with no `step`, a line to type in."""

    key: str
    label: str
    unit: str
    value: Any
    choices: tuple[str, ...] = ()
    low: float = 0
    high: float = 0
    step: float = 0
    labels: tuple[str, ...] = ()  # of the choices, if they are not shown as they are
    currency: str | None = None  # None, unless it is money


def controls(scenario: Scenario, fishery: Scenario) -> list[Control]:
    """The controls of a scenario. `fishery` is the same scenario before any was moved."""
    present = in_force(scenario)
    keys = [
        _as_given(key, scenario)
        for key, declared in PARAMETERS.items()
        if (declared.usual or declared.default is REQUIRED)
        and parse_key(key).section in set(present) - {"landing_checks"}
    ]
    if scenario.subsidy:
        keys.append("claims.accepted")
    if any(each.by_state for each in present.values()):
        keys += _ENFORCEMENT
    if any(each.at_landing for each in present.values()):
        keys.append("landing_checks.share")
    dates = []
    if closure := scenario.closed_season:
        dates = [
            _day("closed_season.start", closure.start),
            _day("closed_season.end", closure.last_day),
        ]
    return dates + [_slider(key, scenario, fishery) for key in (*keys, "economy.price")]


def _as_given(key: str, scenario: Scenario) -> str:
    """A limit that a file gives as an amount overrules its share."""
    section = parse_key(key).section
    amount = f"{section}.{getattr(scenario, section).amount_key}"
    return key if value_of(scenario, amount) is None else amount


def _day(key: str, day: str) -> Control:
    days = tuple(sorted({*_DAYS, day}, key=year_share))
    label = say(PARAMETERS[key].meaning)
    return Control(key, label, "", day, days, labels=tuple(map(day_name, days)))


def _value(key: str, scenario: Scenario) -> Any:
    """As the page shows it: what can be given in money is."""
    value = value_of(scenario, key)
    if key in MONEY_KEYS and getattr(scenario, parse_key(key).section):
        return float(f"{in_money(scenario, key):.6g}")
    return value


def _span(key: str, own: float, fishery: Scenario) -> tuple[float, float]:
    if key == "patrols.fine_per_kg":
        return 0, _MOST_FINE_PER_KG * fishery.economy.price or 1
    if key == "patrols.cost":
        return 0, 10 * yearly_income(fishery)
    scale = yearly_income(fishery) if key in MONEY_KEYS else 1
    usual = PARAMETERS[key].usual
    return (usual[0] * scale, usual[1] * scale) if usual else (own / 2, own * 2 or 1)


def _slider(key: str, scenario: Scenario, fishery: Scenario) -> Control:
    declared, value, own = PARAMETERS[key], _value(key, scenario) or 0, _value(key, fishery)
    own = value if own is None else own
    low, high = _span(key, own, fishery)
    least, most = declared.limits or (0, math.inf)
    # There is room to move either way from where it starts.
    low = min(value, low if own > low else max(own / 2, least))
    high = max(value, high if own < high else min(own * 2, most))
    step = 10.0 ** math.floor(math.log10((high - low) / 50))
    step = max(step, 1) if declared.whole else step
    low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    key = MONEY_KEYS.get(key, key)
    label, unit = say(declared.meaning), PARAMETERS[key].unit
    section, name = parse_key(key).section, parse_key(key).name
    if section in INSTRUMENTS and INSTRUMENTS[section].RIVALS.get("share") == name:
        label = capitalised(kind_name(section))  # its meaning is worded for one who knows `share`
    slider = Control(key, label, say(unit), value, (), round(low, 12), round(high, 12), step)
    if unit.startswith("money"):  # its sign goes before the number
        return slider._replace(unit=in_currency(unit, " ").strip(), currency=scenario.currency)
    return slider._replace(unit="") if declared.whole else slider  # the label names what is counted
