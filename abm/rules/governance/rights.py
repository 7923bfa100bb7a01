"""The year's limits, and who gets what share of them."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.governance.regulation import first_closed_ground, nearest_open_ground
from abm.rules.parameters import Params, Species
from abm.rules.state import Fish, Fishers, Now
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


@phase
def set_limits(fishers: Fishers, now: Now, params: Params) -> None:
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

    count = params.grounds.count
    reserved = params.reserve.grounds if in_force(params.reserve, now.fishing_year) else 0.0
    now.reserve_edge = count - reserved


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


@phase
def allocate(fishers: Fishers, now: Now, params: Params) -> None:
    """Open each fisher's year, with an equal share of any individual limit."""
    holders = max(min(now.places, now.fleet), 1.0) * params.fishers.per_agent
    now.rationed = min(now.individual_quota, now.effort_cap) < math.inf
    for i in range(now.fleet):
        for s in range(fishers.species):
            quota = now.species[s].individual_quota / holders if fishers.licensed[i] else 0.0
            fishers.quota[s, i] = fishers.quota_left[s, i] = quota
        allowance = now.effort_cap / holders if fishers.licensed[i] else 0.0
        fishers.allowance[i] = fishers.allowance_left[i] = allowance
        fishers.opening_wealth[i] = fishers.wealth[i]
        fishers.year_catch[i] = fishers.year_days[i] = 0.0


@rule
def _off_limits_ground(fishers: Fishers, i: int, now: Now, params: Params) -> float:
    """One of the grounds that are closed to this fisher, or -1."""
    first = first_closed_ground(fishers, i, now)
    closed = params.grounds.count - first
    pick = int(closed * draws.uniform(now, draws.POACHING, fishers.person[i]))
    return first + pick if closed else -1.0


@phase
def redraw_map(fishers: Fishers, now: Now, params: Params) -> None:
    """Fishers shut out of their favourite take the nearest open ground. All eye a closed one."""
    for i in range(now.fleet):
        if fishers.poaching_ground[i] < 0.0:
            for t in range(fishers.species):
                fishers.poaching_belief[t, i] = fishers.belief[t, i]
            fishers.poaching_risk[i] = fishers.risk[i]
        fishers.poaching_ground[i] = _off_limits_ground(fishers, i, now, params)
        fishers.favourite[i] = nearest_open_ground(fishers, i, fishers.favourite[i], now)
