"""What the page offers, and the terms on which it runs."""

import functools

from abm.model.chart import territories
from abm.scenario import files
from abm.scenario.names import named
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario, policy_alone
from abm.translation import say

YEARS, REPLICATES, SEED = 30, 20, 1  # the command line's defaults
DRAWS = 40  # of a fitted fishery: all 200 would keep a meeting waiting
MOST_BYTES = 5_000_000  # of an uploaded file
FIRST_POLICY = "defeso"  # it has the most controls: dates, subsidy, patrols and fine
LAKE_POLICY = "lake-agreement"
_OWN = " (yours)"
POLICIES = sorted(files.shipped("policy"), key=lambda name: name != "open-access")
POLICIES.remove("landing-checks")  # no rule of its own: a slider adds it to one
_NAMED = {name: getattr(policy_alone(name).closed_season, "names", []) for name in POLICIES}


@functools.cache
def fisheries() -> dict[str, Scenario]:
    return {name: Scenario.load(name) for name in files.shipped("fishery")}


def own_label(fishery: Scenario) -> str:
    return fishery.name + _OWN


def shown(fishery: str) -> str:
    name = fishery.removesuffix(_OWN)
    return fishery if name == fishery else say("{name} (yours)", name=name)


def policies(fishery: Scenario) -> list[str]:
    return [CURRENT] * bool(fishery.history) + [name for name in POLICIES if _fits(fishery, name)]


def _fits(fishery: Scenario, policy: str) -> bool:
    """A policy that lists species needs one of them, and lake agreements need a lake."""
    if policy == LAKE_POLICY:
        return bool(territories(fishery.with_policy(policy)))
    names = _NAMED[policy]
    return not names or any(named(name, fishery.species or ()) for name in names)


def first_policy(fishery: Scenario) -> str:
    if fishery.history:  # today's rules are the baseline, so the page opens on a change to them
        return "total-quota" if (fishery.current or fishery).closed_season else FIRST_POLICY
    return next(
        name for name in (LAKE_POLICY, "defeso-amazonas", FIRST_POLICY) if _fits(fishery, name)
    )


def replicates(fishery: Scenario) -> int:
    return min(DRAWS, fishery.draws.count) if fishery.draws else REPLICATES
