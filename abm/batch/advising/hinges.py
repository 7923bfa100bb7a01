"""What the advice turns on: each assumed value is taken to the ends of its range."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from abm.batch.advising.menu import Rule
from abm.batch.advising.trials import PLACE, Trials, error_of, run_all
from abm.model.output.cautions import MOST_ILLEGAL
from abm.scenario.changes import not_assumed
from abm.scenario.money import MONEY_KEYS, in_money
from abm.scenario.scenario import Scenario
from abm.scenario.schema import STATED, value_of, within_limits

# With the range to try where a fishery's draws give none: in multiples, or else in full. Assumed.
KEYS: dict[str, Any] = {
    "landing_checks.reach": (0.2, 1.0),
    "landing_checks.cost_money": 3.0,
    "patrols.cost_money": 3.0,
    "patrols.detection": 2.5,
    "patrols.fines_collected": 2.0,
    "compliance.moral_cost": 3.0,
    "economy.illegal_discount": (0.0, 0.4),
    "fishers.pool": (1.15, 2.5),
}
_CLEARLY, _TRIFLE = 2.0, 0.05  # standard errors; and the share of the gain at stake
_RISKIER = 0.15  # the least rise in risk that counts
_IN_INCOMES = {money: key for key, money in MONEY_KEYS.items()}


class Hinge(NamedTuple):
    """With `key` `below` or above `value`, the `rival` does better than the advice. With no rival,
    the advice passes a limit: at `value`, its `risk` or its `illegal` share is that."""

    key: str
    assumed: float
    below: bool
    value: float
    rival: str | None
    risk: float | None = None
    illegal: float | None = None


def assumed_ranges(fishery: Scenario) -> dict[str, tuple[float, float, float]]:
    """The low, central and high values of those that the user has not given."""
    checked = fishery if fishery.landing_checks else fishery.with_policy("landing-checks")
    given, found = not_assumed(fishery), {}
    for key, span in KEYS.items():
        if given & {key, STATED.get(key), _IN_INCOMES.get(key)}:
            continue
        value = (
            in_money(checked, _IN_INCOMES[key]) if key in _IN_INCOMES else value_of(checked, key)
        )
        ends = span if isinstance(span, tuple) else (value / span, value * span)
        if fishery.draws and (times := fishery.draws.times.get(key)):
            ends = value * min(times), value * max(times)
        low, high = (within_limits(key, end) for end in ends)
        found[key] = min(low, value), value, max(high, value)
    return found


def hinges(
    trials: Trials,
    advised: Rule,
    rivals: Mapping[str, Rule],
    count: int,
    stake: float,
    most_risk: float,
) -> list[Hinge]:
    """Those of a limit come first, and then the one at which a rival leads by most."""
    rules, turns = [advised, *rivals.values()], trials.turns[:count]
    used = {
        "landing_checks": any(r.checks for r in rules),
        "patrols.detection": any(r.patrols for r in rules),
    }
    used["patrols.cost"] = used["patrols.detection"]
    cases = [
        (key, value, end)
        for key, (low, value, high) in assumed_ranges(trials.menu.today).items()
        if all(is_used for part, is_used in used.items() if key.startswith(part))
        for end in (low, high)
        if end != value
    ]
    runs = [trials.of(r, t, {key: end}) for key, _, end in cases for t in turns for r in rules]
    if not runs:
        return []
    found = {}
    rows = np.array(run_all(trials.runner, runs)).reshape(len(cases), len(turns), len(rules), -1)
    standing = trials.standing(advised)
    weakest = len(PLACE) + 2 * list(standing.species).index(standing.weakest)
    central = [(trials.standing(r).gains - trials.standing(advised).gains).mean() for r in rules]
    usual = np.stack([trials.table(rule, len(turns)) for rule in rules], axis=1)
    cheating = np.array([trials.standing(rule).illegal for rule in rules])
    for (key, value, end), scores in zip(cases, rows, strict=True):
        added = scores[:, 0, weakest] - usual[:, 0, weakest]
        risk = min(standing.risk + float(added.mean()), 1.0)
        if risk > most_risk and added.mean() > max(_CLEARLY * error_of(added), _RISKIER):
            found[Hinge(key, value, end < value, float(f"{end:.2g}"), None, risk)] = np.inf
            continue
        # The change is measured on a few draws, and added to what all of them show.
        illegal = cheating + (scores - usual)[:, :, PLACE["illegal_share"]].mean(axis=0)
        if illegal[0] > MOST_ILLEGAL >= cheating[0]:
            shown = float(f"{end:.2g}")
            found[Hinge(key, value, end < value, shown, None, illegal=float(illegal[0]))] = np.inf
            continue
        table = trials.sign * (scores - usual)[:, :, PLACE[trials.goal]]
        moved, least = (table - table[:, :1]).T, _TRIFLE * stake
        leads = (central + moved.mean(axis=1)) * (
            np.less(central, least) & (illegal <= MOST_ILLEGAL)
        )
        lead = leads[place := int(leads.argmax())]
        if lead > max(_CLEARLY * error_of(moved[place]), least):
            crossing = _crossing(key, value, end, max(-central[place], 0.0), lead)
            found[Hinge(key, value, end < value, crossing, [*rivals][place - 1])] = lead
    return sorted(found, key=lambda hinge: -found[hinge])


def _crossing(key: str, value: float, end: float, behind: float, lead: float) -> float:
    """Where a rival draws level, that is `behind` at the assumed `value` and leads at the `end`."""
    part = behind / (behind + lead)
    straight = key.endswith("cost_money") or not end * value  # a price acts in proportion
    found = value + part * (end - value) if straight else value * (end / value) ** part
    return float(f"{found:.2g}")
