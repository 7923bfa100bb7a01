"""Putting a fishery under a policy, or under several joined by `+`."""

import os
from typing import Any

from abm.errors import InputError
from abm.scenario import complaints, files
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.schema import Schema, validate
from abm.scenario.settings import Kind, put_aside_by

CURRENT = "current"  # the policy that stands for today's rules
ADMINISTRATION = ("patrols", "claims")  # of the fishery, but a policy can change their keys


def with_policy(fishery: Kind, policy: str | os.PathLike[str]) -> Kind:
    tables = {
        key: value
        for key, value in fishery.model_dump(exclude_none=True).items()
        if key not in INSTRUMENTS
    }
    if fishery.subsidy and fishery.subsidy.money is not None:
        tables.setdefault("subsidy_money", fishery.subsidy.money)
    names, scenario, draws = [], fishery, fishery.draws
    for part in files.policy_parts(policy):
        if part == CURRENT and not os.path.isfile(part):
            document, rules = None, _current_rules(fishery)
            if rules.get("subsidy", {}).get("money") == tables.get("subsidy_money"):
                tables.pop("subsidy_money", None)  # one law, one amount
        else:
            document = files.read("policy", part)
            rules = {"name": document.stem} | document.tables
        allowed = (*INSTRUMENTS, *ADMINISTRATION, "name", "description")
        for key, value in rules.items():
            if document and key not in allowed:
                raise InputError(complaints.not_in_policy(key, allowed, document))
            if key in ADMINISTRATION and isinstance(value, dict):
                for name in value:
                    tables[key].pop(put_aside_by(f"{key}.{name}"), None)
                tables[key] |= value
                draws = draws and draws.without([f"{key}.{name}" for name in value])
            elif key not in ("name", "description"):
                tables[key] = value
        names.append(str(rules["name"]))
        changed = {"policy": "+".join(names), "draws": draws}
        scenario = validate(type(fishery), tables | changed, document)
    return scenario


def _current_rules(fishery: Schema) -> dict[str, Any]:
    """Those of a fitted fishery's `current`; in any other, those that it holds."""
    rules = (fishery.current or fishery).model_dump(include=set(INSTRUMENTS), exclude_none=True)
    return {"name": CURRENT} | rules
