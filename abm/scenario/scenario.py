"""A scenario: a fishery, and the policy that it is under."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, ClassVar, Self

from abm.scenario import files
from abm.scenario.changes import with_edits_noted
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.joining import Table
from abm.scenario.policies import CURRENT, joined_policy
from abm.scenario.schema import PARAMETERS, Schema, format_of, validate
from abm.scenario.settings import with_settings

Source = str | os.PathLike[str]


class Scenario(Schema):
    """Every parameter of a run. It cannot be changed; `with_settings` gives a changed copy.

    With `species`, `stock` and `economy.price` are what they pool to.
    """

    @classmethod
    def load(
        cls,
        fishery: Source,
        policy: Source | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> Self:
        """Load a shipped name or a TOML file; then apply a policy, then settings by dotted key."""
        document = files.read("fishery", fishery)
        scenario = validate(cls, {"name": document.stem} | document.tables, document)
        scenario = with_edits_noted(scenario)
        rules = {name: document.tables[name] for name in INSTRUMENTS if name in document.tables}
        if scenario.subsidy and rules == {"subsidy": {"money": scenario.subsidy.money}}:
            # An amount and no rule: the file says what the law would pay, not that it is paid.
            stated: dict[str, Any] = {"subsidy": None, "subsidy_money": scenario.subsidy.money}
            if (current := scenario.current) and current.subsidy:
                stated["current"] = current.model_copy(update={"subsidy": scenario.subsidy})
            scenario, rules = scenario.model_copy(update=stated), {}
        if scenario.current and scenario.policy == CURRENT and not rules:
            scenario = scenario.with_policy(CURRENT)
        if policy is not None:
            scenario = scenario.with_policy(policy)
        return scenario.with_settings(settings) if settings else scenario

    def with_policy(self, policy: Source | Table) -> Self:
        """The same fishery under another policy. "a+b" combines two policies' instruments, and
        "current" stands for today's. A dictionary holds the tables of a policy's file."""
        return joined_policy(self, policy)[0]

    def with_settings(self, settings: Mapping[str, Any]) -> Self:
        """A copy with dotted keys changed. A key of an absent instrument adds that instrument.
        In a fitted fishery, a key that is set has that value in every draw."""
        typed = {k: x.item() if hasattr(x, "item") else x for k, x in settings.items()}
        noted = {**self.trail.settings, **{k: x for k, x in typed.items() if k in PARAMETERS}}
        trail = replace(self.trail, settings=noted)
        return with_settings(self.model_copy(update={"trail": trail}), settings)

    def to_toml(self) -> str:
        """Every parameter, as a file that `load` reads back to an equal scenario."""
        text = files.dumps(self.model_dump(exclude_none=True), format_of(self))
        return files.sealed(text) if self.history or self.draws else text


class _AnyFishery(Scenario):
    _KNOWS_NAMES: ClassVar = False


def policy_alone(policy: Source) -> Scenario:
    """A policy, checked in all but the names of its species and grounds, on a stand-in fishery."""
    return _AnyFishery.load("gordon", policy)


def policy_tables(policy: Source) -> Table:
    """What a policy states, with its parts joined."""
    return joined_policy(_AnyFishery.load("gordon"), policy)[1]
