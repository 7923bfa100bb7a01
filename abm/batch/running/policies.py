"""One fishery under several policies."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from abm.errors import InputError
from abm.model.engine import draw_for_replicate
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.keys import parse_key
from abm.scenario.scenario import Scenario, Source
from abm.scenario.schema import check_key

MOST_POLICIES = 50
OWN_RULES = "own-rules"  # the instruments that a fishery's file already holds


def _under(fishery: Scenario, policy: Source | Scenario) -> Scenario:
    if policy == OWN_RULES:
        return fishery.model_copy(update={"policy": OWN_RULES})
    return policy if isinstance(policy, Scenario) else fishery.with_policy(policy)


def under_policies(fishery: Scenario, policies: Sequence[Source | Scenario]) -> list[Scenario]:
    if isinstance(policies, str) or not 1 <= len(policies) <= MOST_POLICIES:
        raise InputError("Give a list of 1 to {most} policies.", most=MOST_POLICIES)
    scenarios = [_under(fishery, policy) for policy in policies]
    names = [scenario.policy for scenario in scenarios]
    for name in names:
        if names.count(name) > 1:
            raise InputError(
                "Two policies are named {name}. List it once, or rename one.", name=name
            )
    return scenarios


def applies(key: str, scenario: Scenario) -> bool:
    section = parse_key(key).section
    return section not in INSTRUMENTS or getattr(scenario, section) is not None


def check_keys(keys: Iterable[str], scenarios: Sequence[Scenario]) -> None:
    for key in keys:
        check_key(key)
        if not any(applies(key, scenario) for scenario in scenarios):
            raise InputError(
                "{key} changes nothing: none of the policies has {instrument}. Add a policy "
                "that does.",
                key=key,
                instrument=parse_key(key).section,
            )


def with_own_settings(scenario: Scenario, settings: Mapping[str, Any]) -> Scenario:
    """An instrument's key changes only the policies that have it, so open access stays open."""
    applying = {key: value for key, value in settings.items() if applies(key, scenario)}
    return scenario.with_settings(applying) if applying else scenario


def for_run(scenario: Scenario, settings: Mapping[str, Any], turn: int) -> Scenario:
    """With draws, the manager sets the limits first, and knows neither the draw nor the rest."""
    if not scenario.draws:
        return with_own_settings(scenario, settings)
    rules = {key: value for key, value in settings.items() if parse_key(key).section in INSTRUMENTS}
    rest = {key: value for key, value in settings.items() if key not in rules}
    return with_own_settings(draw_for_replicate(with_own_settings(scenario, rules), turn), rest)
