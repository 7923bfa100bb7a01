"""All that a visitor has set, as one value that is never changed, only replaced.

It holds no words in any language, and nothing that can be worked out from the rest. So a control
cannot be lost, left out of a download or left untranslated by itself.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from pydantic import BaseModel, ConfigDict

from abm.dashboard import menu
from abm.dashboard.controls import controls
from abm.dashboard.counsel import Counsel, Limits
from abm.dashboard.logbook import Upload
from abm.errors import InputError
from abm.messages import Message
from abm.report.answer import Answer
from abm.scenario.instruments import INSTRUMENTS, in_force
from abm.scenario.policies import ADMINISTRATION, CURRENT
from abm.scenario.scenario import Scenario
from abm.scenario.schema import validate
from abm.translation import deferred

Tables = dict[str, Any]  # those of a policy's file, with its `name`
AS_IN_FILE = deferred("as in the file")
ADVISED = deferred("the advised rules")


class Choice(BaseModel):
    """A policy, and the controls that were moved. The policy is a shipped name, or else a label
    for its `tables`. A moved control keeps its value, and counts under any policy that shows it."""

    model_config = ConfigDict(frozen=True, extra="forbid")
    policy: str
    tables: Tables | None = None
    moved: dict[str, int | float | str] = {}

    def unmoved(self, fishery: Scenario) -> Scenario:
        if self.tables is None:
            if self.policy not in (CURRENT, *menu.POLICIES):  # never a file on the server
                raise InputError("Choose the rules from the list.")
            return fishery.with_policy(self.policy)
        bare = fishery.with_policy("open-access").model_dump(exclude_none=True)
        rules = {name: self.tables[name] for name in INSTRUMENTS if name in self.tables}
        named = {"policy": self.tables.get("name", self.policy)}
        settings = {
            f"{section}.{key}": value
            for section in ADMINISTRATION
            for key, value in dict(self.tables.get(section, {})).items()
        }
        return validate(Scenario, bare | rules | named, None).with_settings(settings)

    def of(self, fishery: Scenario) -> Scenario:
        unmoved = self.unmoved(fishery)
        shown = {control.key for control in controls(unmoved, unmoved)}
        settings = {key: self.moved[key] for key in sorted(shown & set(self.moved))}
        return unmoved.with_settings(settings) if settings else unmoved


def rules_of(scenario: Scenario) -> Tables:
    rules = scenario.model_dump(mode="json", include=set(INSTRUMENTS), exclude_none=True)
    return {"name": scenario.policy} | rules


@dataclass(frozen=True)
class Setup:
    """One fishery as it is today, and what is tried on it. `own` has the policies that are not
    shipped, by label."""

    fishery: Scenario
    choice: Choice
    pinned: Choice
    own: Mapping[str, Tables] = field(default_factory=dict)

    @classmethod
    def of(cls, fishery: Scenario) -> "Setup":
        """On its file's own rules, or else on a change to its baseline's."""
        pinned = Choice(policy=CURRENT if fishery.history else "open-access")
        setup = cls(fishery, Choice(policy=menu.first_policy(fishery)), pinned)
        if in_force(fishery) != in_force(setup.baseline):
            return setup.with_own(AS_IN_FILE, rules_of(fishery))
        return setup

    @cached_property
    def scenario(self) -> Scenario:
        return self.choice.of(self.fishery)

    @cached_property
    def baseline(self) -> Scenario:
        return self.pinned.of(self.fishery)

    @cached_property
    def unmoved(self) -> Scenario:
        return self.choice.unmoved(self.fishery)

    @property
    def policies(self) -> list[str]:
        return [*self.own, *menu.policies(self.fishery)]

    def _chosen(self, **changes: Any) -> "Setup":
        setup = replace(self, choice=self.choice.model_copy(update=changes))
        _ = setup.scenario  # a refusal comes now, and the old settings stand
        return setup

    def with_policy(self, policy: str) -> "Setup":
        return self._chosen(policy=policy, tables=self.own.get(policy))

    def with_own(self, label: str, tables: Tables) -> "Setup":
        """Offer any policy, and choose it just as it is given."""
        return replace(self, own={**self.own, label: tables})._chosen(
            policy=label, tables=tables, moved={}
        )

    def with_moved(self, key: str, value: Any) -> "Setup":
        moved, start = self.choice.moved | {key: value}, controls(self.unmoved, self.unmoved)
        if (key, value) in [(control.key, control.value) for control in start]:
            del moved[key]
        return self._chosen(moved=moved)

    def put_back(self) -> "Setup":
        return self._chosen(moved={})

    def pin(self) -> "Setup":
        return replace(self, pinned=self.choice)


@dataclass(frozen=True)
class State:
    """Each fishery keeps its own setup, since amounts are in its own money and kg."""

    setups: Mapping[str, Setup]
    fishery: str
    upload: Upload = field(default_factory=Upload)
    counsels: Mapping[str, Counsel] = field(default_factory=dict)  # by fishery
    tab: str = "watch"
    pace: str = "one week"
    narrow: bool = False  # the window is a phone's

    @classmethod
    def opening(cls, own: Setup) -> "State":
        """With the shipped fisheries after the one that is given."""
        shipped = {name: Setup.of(fishery) for name, fishery in menu.fisheries().items()}
        if shipped.get(name := own.fishery.name) == own:
            return cls({name: own} | shipped, name)
        return cls({menu.own_label(own.fishery): own} | shipped, menu.own_label(own.fishery))

    @property
    def setup(self) -> Setup:
        return self.setups[self.fishery]

    def with_setup(self, setup: Setup) -> "State":
        return replace(self, setups={**self.setups, self.fishery: setup})

    def adopting(self, setup: Setup) -> "State":
        chosen = replace(self, fishery=menu.own_label(setup.fishery))
        return chosen.with_setup(setup).with_counsel(Counsel())

    @property
    def counsel(self) -> Counsel:
        return self.counsels.get(self.fishery, Counsel())

    def with_counsel(self, counsel: Counsel) -> "State":
        return replace(self, counsels={**self.counsels, self.fishery: counsel})

    def advised(self, asked: Limits, answer: Answer | Message) -> "State":
        state = self.with_counsel(replace(self.counsel, asked=asked, answer=answer))
        if not isinstance(answer, Answer):
            return state
        tables = {"name": answer.result.policy} | answer.to_dict()["policy"]
        return state.with_setup(self.setup.with_own(ADVISED, tables))
