"""The year's limits, and who gets what share of them."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.fishers.boats import size
from abm.rules.parameters import Params, Species
from abm.rules.state import Fish, Fishers, Grounds, Now
from abm.rules.timing import in_force


@rule
def _set_quotas(fish: Fish, stock: Species, year: int, params: Params) -> None:
    total, individual = in_force(params.total_quota, year), in_force(params.individual_quota, year)
    fish.total_quota = stock.total_quota if total else math.inf
    fish.individual_quota = stock.individual_quota if individual else math.inf
    if stock.advised and in_force(params.harvest_rule, year):
        # It sets individual quotas, if there are any.
        if fish.individual_quota < math.inf:
            fish.individual_quota = fish.advised_quota
        else:
            fish.total_quota = min(fish.total_quota, fish.advised_quota)
    fish.total_quota_left = fish.total_quota


@rule
def with_quota(others: float, quota: float) -> float:
    """A sum of quotas. It is infinite only while there is none."""
    return others + quota if max(others, quota) < math.inf else min(others, quota)


@rule
def needs_right(grounds: Grounds, g: int, now: Now, params: Params) -> bool:
    by_quota = now.individual_quota < math.inf and not grounds.free_of_individual_quota[g]
    by_days = now.effort_cap < math.inf and not grounds.free_of_effort_cap[g]
    by_licence = in_force(params.licences, now.fishing_year) and not grounds.free_of_licences[g]
    return by_quota or by_days or by_licence


@phase
def set_limits(fishers: Fishers, grounds: Grounds, now: Now, params: Params) -> None:
    """The fleet's limits this year, and the number of places that share them."""
    now.total_quota = now.individual_quota = covered = math.inf
    for s in range(fishers.species):
        fish = now.species[s]
        _set_quotas(fish, params.species[s], now.fishing_year, params)
        now.total_quota = with_quota(now.total_quota, fish.total_quota)
        now.individual_quota = with_quota(now.individual_quota, fish.individual_quota)
        covered = min(covered, fish.individual_quota / max(fish.landed_share, 1e-100))
    cap = params.effort_cap
    now.effort_cap = cap.days if in_force(cap, now.fishing_year) else math.inf

    people = params.fishers.per_agent
    now.places = math.inf
    if min(now.individual_quota, now.effort_cap) < math.inf:
        # Shares go to the fleet of the first year. More are issued only while an equal share
        # would still be more than anyone used, so a slack limit keeps nobody out.
        if not now.rights:
            now.rights = params.fishers.agents if now.fishing_year <= 1 else max(now.fleet, 1)
        room = math.inf
        for i in range(now.fleet):
            room = min(room, covered / (people * fishers.year_catch[i] + 1e-100))
            room = min(room, now.effort_cap / (people * fishers.year_days[i] + 1e-100))
        now.places = max(now.rights, min(room, len(fishers.person)) // 1.0)
    if in_force(params.licences, now.fishing_year):
        now.places = min(now.places, (params.licences.count / people + 0.5) // 1.0)

    now.partly_open = 0.0
    for g in range(len(grounds.share) if grounds.mixed else 0):
        grounds.needs_no_right[g] = now.places < math.inf and not needs_right(
            grounds, g, now, params
        )
        now.partly_open = max(now.partly_open, grounds.needs_no_right[g])


@phase
def issue_licences(fishers: Fishers, now: Now) -> None:
    """Holders keep their places. A lottery fills the free ones, or withdraws those too many."""
    if now.places >= now.fleet:
        for i in range(now.fleet):
            fishers.licensed[i] = 1.0
        return
    held = 0.0
    for i in range(now.fleet):
        held += fishers.licensed[i]
    # Selection sampling: each candidate's chance is what is left to give over who is left.
    candidate = 1.0 if held > now.places else 0.0
    changes = abs(now.places - held)
    candidates = held if candidate else now.fleet - held
    for i in range(now.fleet):
        if fishers.licensed[i] == candidate:
            if draws.uniform(now, draws.LICENCE, fishers.person[i]) * candidates < changes:
                fishers.licensed[i] = 1.0 - candidate
                changes -= 1.0
            candidates -= 1.0


@rule
def _own_part(limit: float, share: float, now: Now) -> float:
    """One who holds no right has nothing, unless some ground needs none and there is no limit."""
    if limit == math.inf and (share or now.partly_open):
        return math.inf
    return limit * share if share else 0.0


@phase
def allocate(fishers: Fishers, now: Now, params: Params) -> None:
    """Open each fisher's year, with an equal share of any individual limit for each person."""
    holders = 0.0
    for i in range(now.fleet):
        holders += fishers.licensed[i] * size(fishers, i)
    holders = max(holders, 1.0) * params.fishers.per_agent
    now.rationed = min(now.individual_quota, now.effort_cap) < math.inf
    for i in range(now.fleet):
        share = fishers.licensed[i] * size(fishers, i) / holders
        for s in range(fishers.species):
            quota = _own_part(now.species[s].individual_quota, share, now)
            fishers.quota[s, i] = fishers.quota_left[s, i] = quota
        fishers.allowance[i] = fishers.allowance_left[i] = _own_part(now.effort_cap, share, now)
        fishers.opening_wealth[i] = fishers.wealth[i]
        fishers.year_catch[i] = fishers.year_days[i] = 0.0
