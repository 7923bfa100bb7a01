"""Putting a fishery under a policy, or under several joined by `+`."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from abm.errors import InputError
from abm.scenario import complaints, files
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.joining import Table, join, lost_values
from abm.scenario.keys import parse_key
from abm.scenario.schema import Schema, validate, value_of
from abm.scenario.settings import Kind, put_aside_by

CURRENT = "current"  # the policy that stands for today's rules
ADMINISTRATION = ("patrols", "claims")  # of the fishery, but a policy can change their keys
_ALLOWED = (*INSTRUMENTS, *ADMINISTRATION, "name", "description")


def joined_policy(fishery: Kind, policy: str | os.PathLike[str] | Table) -> tuple[Kind, Table]:
    """The fishery under the policy, and the tables that the policy itself states."""
    tables = {
        key: value
        for key, value in fishery.model_dump(exclude_none=True).items()
        if key not in INSTRUMENTS
    }
    if fishery.subsidy and fishery.subsidy.money is not None:
        tables.setdefault("subsidy_money", fishery.subsidy.money)
    names, stated, replaced = [], Table(), Table()
    scenario, draws, species = fishery, fishery.draws, fishery.species or ()
    parts: list[Any] = [policy] if isinstance(policy, dict) else files.policy_parts(policy)
    for part in parts:
        if part == CURRENT and not os.path.isfile(part):
            document, rules = None, _current_rules(fishery)
            if rules.get("subsidy", {}).get("money") == tables.get("subsidy_money"):
                tables.pop("subsidy_money", None)  # one law, one amount
        else:
            given = isinstance(part, dict) and files.document(
                "policy", Path("policy"), "", dict(part)
            )
            document = given or files.read("policy", part)
            rules = {"name": document.stem} | document.tables
        names.append(str(rules.pop("name")))
        rules.pop("description", None)
        for key, value in rules.items():
            if document and key not in _ALLOWED:
                raise InputError(complaints.not_in_policy(key, _ALLOWED, document))
            if key in ADMINISTRATION and isinstance(value, dict):
                for name in value:
                    tables[key].pop(put_aside_by(f"{key}.{name}"), None)
                draws = draws and draws.without([f"{key}.{name}" for name in value])
                value = tables[key] | value
            elif key == "landing_checks" and document and isinstance(value, dict):
                named = [*value, *map(put_aside_by, (f"{key}.{name}" for name in value))]
                draws = draws and draws.without([f"{key}.{name}" for name in named])
            tables[key] = value
        tables |= {"policy": "+".join(names), "draws": draws}
        # It is checked alone first, so that a fault names its file.
        before, scenario = scenario, validate(type(fishery), tables, document)
        for key in sorted(rules.keys() & stated.keys()):
            if key in INSTRUMENTS:
                tables[key] = rules[key] = join(key, stated[key], rules[key], species)
                scenario = validate(type(fishery), tables, document)
            lost = lost_values(key, getattr(before, key), getattr(scenario, key), species)
            if key == "subsidy" and not stated[key]:  # it named no amount, so has none to lose
                lost.pop("subsidy.amount", None)
            if key in ADMINISTRATION:
                lost = {k: old for k, old in lost.items() if parse_key(k).name in stated[key]}
                kept = stated[key].keys() - {put_aside_by(f"{key}.{name}") for name in rules[key]}
                rules[key] = {name: stated[key][name] for name in kept} | rules[key]
            replaced |= lost
        stated |= rules
    standing = {
        key: value
        for key, value in fishery.trail.settings.items()
        if value_of(scenario, key) == value_of(fishery, key)
    }
    trail = replace(fishery.trail, settings=standing, replaced=dict(sorted(replaced.items())))
    return scenario.model_copy(update={"trail": trail}), stated


def _current_rules(fishery: Schema) -> dict[str, Any]:
    """Those of a fitted fishery's `current`; in any other, those that it holds."""
    rules = (fishery.current or fishery).model_dump(include=set(INSTRUMENTS), exclude_none=True)
    return {"name": CURRENT} | rules
