"""What a user has set, or has edited in a fitted fishery's file; and what a `+` replaced."""

import json
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from abm.messages import Message, Text, joined
from abm.scenario.files import toml_value
from abm.scenario.instruments import INSTRUMENTS, in_force
from abm.scenario.keys import parse_key
from abm.scenario.schema import PARAMETERS, Schema, keys_of, value_of
from abm.scenario.settings import Kind
from abm.scenario.shocks import SHOCKS


def stated_values(fishery: Schema) -> dict[str, Any]:
    """All that a fit decides and that is not a default, as a file holds it."""
    keys = [k for k in keys_of(fishery) if parse_key(k).section not in (*INSTRUMENTS, *SHOCKS)]
    values = {key: x for key in keys if (x := value_of(fishery, key)) != PARAMETERS[key].default}
    for name, rule in in_force(fishery.current).items() if fishery.current else ():
        values |= {f"current.{name}.{k}": x for k, x in rule if (k, x) != ("start_year", 1)}
    if not (fishery.current and fishery.current.subsidy):
        values["subsidy_money"] = fishery.subsidy_money
    return dict(json.loads(json.dumps({k: x for k, x in values.items() if x is not None})))


def as_fitted(fishery: Kind) -> Kind:
    """With a record of its values, against which later edits show."""
    origin = fishery.origin.model_copy(update={"fitted": stated_values(fishery)})
    return fishery.model_copy(update={"origin": origin, "trail": type(fishery.trail)()})


def with_edits_noted(fishery: Kind) -> Kind:
    if not (then := fishery.origin.fitted):
        return fishery
    now = stated_values(fishery)
    if "subsidy_money" not in now:  # a rule in force holds it
        then = {key: value for key, value in then.items() if key != "subsidy_money"}
    edits = {key: now.get(key) for key in now | then if now.get(key) != then.get(key)}
    return fishery.model_copy(update={"trail": replace(fishery.trail, edits=edits)})


def changed(scenario: Schema) -> dict[str, Any]:
    """By dotted key, the values that were edited or set."""
    trail = scenario.trail
    return {
        key: value_of(scenario, key) if value is None and key in PARAMETERS else value
        for key, value in {**trail.edits, **trail.settings}.items()
    }


def not_assumed(scenario: Schema) -> set[str]:
    """The keys that came from the records, or from the user."""
    return {*scenario.origin.measured, *changed(scenario)}


def as_listed(values: Mapping[str, Any]) -> Message:
    return joined([joined([key, _typed(x)], " = ") for key, x in values.items()], "; ")


def _typed(value: Any) -> Text:
    return Message("unset") if value is None else toml_value(value)


def replacements(scenario: Schema) -> list[Message]:
    """What the later rules of a joined policy put aside."""
    if not scenario.trail.replaced:
        return _reopened(scenario)
    told = Message(
        "In {policy}, a later rule replaces these values of an earlier one: {values}.",
        policy=scenario.policy,
        values=as_listed(scenario.trail.replaced),
    )
    # Even of a policy that is not advised: its row would be read as what its name says.
    return [told.weighing(20), *_reopened(scenario)]


def _reopened(scenario: Schema) -> list[Message]:
    """A species' own dates stand in place of the general closure, and not on top of it."""
    rule = scenario.closed_season
    if not rule or rule.species or "+" not in scenario.policy:
        return []
    names = [
        name
        for name in rule.dates or ()
        if any(usual > own for usual, own in zip(rule.steps, rule.steps_of(name), strict=True))
    ]
    told = Message(
        "In {policy}, these species have only their own dates, and are open while the rest are "
        "closed: {species}.",
        policy=scenario.policy,
        species=", ".join(names),
    )
    return [told.weighing(7)] * bool(names)
