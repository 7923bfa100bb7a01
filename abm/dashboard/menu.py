"""What the page offers, and the terms on which it runs."""

from abm.scenario import files
from abm.scenario.instruments import in_force
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario, policy_alone
from abm.scenario.species import named
from abm.translation import current, deferred, say

YEARS, REPLICATES, SEED = 30, 20, 1  # the command line's defaults
DRAWS = 40  # of a fitted fishery: all 200 would keep a meeting waiting
MOST_BYTES = 5_000_000  # of an uploaded logbook
FIRST_POLICY = "defeso"  # it has the most controls: dates, subsidy, patrols and fine
OWN_POLICY, _OWN = deferred("as in the file"), " (yours)"
POLICIES = sorted(files.shipped("policy"), key=lambda name: name != "open-access")
POLICIES.remove("landing-checks")  # no rule of its own: a slider adds it to one
_NAMED = {name: getattr(policy_alone(name).closed_season, "names", []) for name in POLICIES}

# Filled once, before serving. A scenario cannot be changed, so visitors may share these.
FISHERIES: dict[str, Scenario] = {}
OPENING = {"language": "en"}


def open_with(fishery: Scenario) -> Scenario:
    """Put a fishery at the head of the shipped ones, and return the scenario first shown."""
    shipped = {name: Scenario.load(name) for name in files.shipped("fishery")}
    label = fishery.name if shipped.get(fishery.name) == fishery else own_label(fishery)
    OPENING["language"] = current()
    FISHERIES.clear()
    FISHERIES.update({label: fishery} | shipped)
    return under(fishery, first_policy(fishery))


def own_label(fishery: Scenario) -> str:
    return fishery.name + _OWN


def shown(fishery: str) -> str:
    name = fishery.removesuffix(_OWN)
    return fishery if name == fishery else say("{name} (yours)", name=name)


def policies(fishery: Scenario) -> list[str]:
    has_rules = bool(fishery.history or in_force(fishery))
    return [OWN_POLICY] * has_rules + [name for name in POLICIES if _fits(fishery, name)]


def _fits(fishery: Scenario, policy: str) -> bool:
    """A policy that lists species needs one of them."""
    names = _NAMED[policy]
    return not names or any(named(name, fishery.species or ()) for name in names)


def first_policy(fishery: Scenario) -> str:
    if fishery.history:  # today's rules are the baseline, so the page opens on a change to them
        return "total-quota" if fishery.closed_season else FIRST_POLICY
    offered = policies(fishery)
    return next(name for name in (OWN_POLICY, "defeso-amazonas", FIRST_POLICY) if name in offered)


def baseline(fishery: Scenario) -> Scenario:
    return fishery.with_policy(CURRENT if fishery.history else "open-access")


def replicates(fishery: Scenario) -> int:
    return min(DRAWS, fishery.draws.count) if fishery.draws else REPLICATES


def under(fishery: Scenario, policy: str) -> Scenario:
    return fishery if policy == OWN_POLICY else fishery.with_policy(policy)
