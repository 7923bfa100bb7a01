"""A setup as a scenario's file, and back.

The file is the scenario that is shown, so every command and every release runs it. A last comment
holds the rest of the setup, and says how today's fishery differs from that scenario.
"""

import json
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from abm.dashboard.state import AS_IN_FILE, Choice, Setup, Tables, rules_of
from abm.scenario import files
from abm.scenario.policies import ADMINISTRATION
from abm.scenario.scenario import Scenario, Source

_MARK = "# piracema dashboard: "


class _Note(BaseModel):
    choice: Choice
    pinned: Choice
    own: dict[str, Tables]
    today: Tables  # a merge patch (RFC 7386) on the file's tables


def saved(setup: Setup) -> str:
    today = _difference(_tables(setup.scenario), _tables(setup.fishery))
    note = _Note(choice=setup.choice, pinned=setup.pinned, own=dict(setup.own), today=today)
    return f"{setup.scenario.to_toml()}\n{_MARK}{json.dumps(note.model_dump())}\n"


def opened(source: Scenario | Source) -> Setup:
    """Any fishery. What its tables say always stands, should they have been edited since."""
    if isinstance(source, Scenario):
        return Setup.of(source)
    scenario = Scenario.load(source)
    for line in files.read("fishery", source).text.split("\n"):
        if line.startswith(_MARK):
            with suppress(ValueError, TypeError):  # then it is a comment like any other
                setup = _restored(scenario, _Note.model_validate_json(line.removeprefix(_MARK)))
                if setup.scenario == scenario and setup.baseline:
                    return setup
    return Setup.of(scenario)


def policy_in(source: Source, fishery: Scenario) -> Tables | None:
    """The tables of a policy's file, checked against the fishery; None if it holds a fishery."""
    tables = files.read("policy", source).tables
    if tables.keys() & {"stock", "species"}:
        return None
    fishery.with_policy(source)  # so that a refusal names the file and the line
    return tables


def _restored(scenario: Scenario, note: _Note) -> Setup:
    tables = _tables(scenario)
    fishery = Scenario.model_validate(_patched(tables, note.today))
    setup = Setup(fishery, note.choice, note.pinned, note.own)
    if setup.scenario == scenario:
        return setup
    rules, edits = rules_of(scenario), _difference(_tables(fishery), tables)
    for section in ADMINISTRATION:
        rules[section] = {key: x for key, x in edits.get(section, {}).items() if x is not None}
    moved = {key: x for key, x in note.choice.moved.items() if key.startswith("economy.")}
    setup = setup.with_own(AS_IN_FILE, rules)
    return replace(setup, choice=setup.choice.model_copy(update={"moved": moved}))


def _tables(scenario: Scenario) -> Tables:
    return scenario.model_dump(mode="json", exclude_none=True)


def _difference(old: Any, new: Any) -> Any:
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    changed = (key for key in old | new if old.get(key) != new.get(key))
    return {key: _difference(old.get(key), new.get(key)) for key in changed}


def _patched(old: Any, patch: Any) -> Any:
    if not (isinstance(old, dict) and isinstance(patch, dict)):
        return patch
    merged = old | {key: _patched(old.get(key), value) for key, value in patch.items()}
    return {key: value for key, value in merged.items() if value is not None}
