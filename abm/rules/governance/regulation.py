"""What is open now, where and for whom; what the law leaves each fisher, and the fisher's plan."""

import math

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules.columns import target_of
from abm.rules.fishers.effort import expected_rate
from abm.rules.governance.subsidy import subsidy_due
from abm.rules.parameters import Normal, Params, Species
from abm.rules.state import Fishers, Now, Trips
from abm.rules.timing import in_force


@rule
def banned(stock: Species, year: int, params: Params) -> bool:
    return stock.banned > 0.0 and in_force(params.ban, year)


@rule
def closed_in(stock: Species, week: int, now: Now, params: Params) -> bool:
    in_closure = in_force(params.closed_season, now.year) and stock.closure[week] > 0
    return in_closure or banned(stock, now.year, params)


@rule
def stops_with(t: int, s: int, params: Params) -> bool:
    """Whether target t must stop once the total quota of species s is filled."""
    return t == s or params.total_quota.choke * params.species[s].exposure[t] > 0.0


@rule
def saved_share(calendar: Normal | Species, now: Now, params: Params) -> float:
    """Of a personal limit: it follows the share of the year's good fishing that is to come."""
    closure = in_force(params.closed_season, now.year)
    ahead = calendar.open_ahead[now.week] if closure else calendar.ahead[now.week]
    return params.fishers.pacing * ahead


@rule
def post_closures(species: int, now: Now, params: Params) -> None:
    """Which species may not be landed, and which targets may not be fished for."""
    now.closed, now.protected = 1.0, 0.0
    for s in range(species):
        fish = now.species[s]
        fish.protected = closed_in(params.species[s], now.week, now, params)
        fish.protected = now.targets[s].closed = fish.protected or fish.total_quota_left <= 0.0
        now.protected = max(now.protected, fish.protected)
    for t in range(species):
        for s in range(species):
            if now.species[s].total_quota_left <= 0.0 and stops_with(t, s, params):
                now.targets[t].closed = 1.0
        now.closed = min(now.closed, now.targets[t].closed)


@rule
def post_trip_limit(species: int, now: Now, params: Params) -> bool:
    """The limit ÷ the share of each target's mix that counts against it. True if it is in force."""
    limited = in_force(params.trip_limit, now.year)
    for t in range(species):
        target, share = now.targets[t], 0.0
        for s in range(species if limited else 0):
            landed = target.mix[s] * (1.0 - now.species[s].protected)
            share += params.species[s].trip_limited * landed
        target.most_haul = params.trip_limit.kg / share if share > 0.0 else math.inf
    return limited


@rule
def post_rules(species: int, now: Now, params: Params) -> None:
    """Set this step's subsidy, limits, patrols and checks."""
    now.subsidy = subsidy_due(now, params)
    if now.rationed:
        now.keep = saved_share(params.normal, now, params)
        for s in range(species):
            now.species[s].keep = saved_share(params.species[s], now, params)
    limited = post_trip_limit(species, now, params)
    limited |= min(now.individual_quota, now.effort_cap, now.places) < math.inf
    state_rule = now.protected > 0.0 or limited or now.reserve_edge < params.grounds.count
    agreed_rule = 0.0 < now.community_edge < math.inf or now.member_days < math.inf
    now.restricted = state_rule or agreed_rule
    # Patrols and checks work, and are paid, only while there is an offence that they could find.
    needed = state_rule and params.compliance.full == 0.0
    now.patrolled = needed and in_force(params.patrols, now.year)
    shows = now.protected > 0.0 or limited
    checks = needed and shows and in_force(params.landing_checks, now.year)
    now.checked_share = params.landing_checks.share if checks else 0.0


@rule
def zoned(now: Now, params: Params) -> bool:
    """Whether some ground is off limits to somebody."""
    return min(now.reserve_edge, now.community_edge) < params.grounds.count


@rule
def is_member(fishers: Fishers, i: int, now: Now) -> bool:
    return fishers.home[i] >= now.community_edge


@rule
def first_closed_ground(fishers: Fishers, i: int, now: Now) -> float:
    """From the town, the river runs through open grounds, a community's, then the reserve."""
    for_members, for_others = now.reserve_edge, min(now.reserve_edge, now.community_edge)
    return pick(is_member(fishers, i, now), for_members, for_others)


@rule
def nearest_open_ground(fishers: Fishers, i: int, ground: float, now: Now) -> float:
    return min(max(ground, 0.0), first_closed_ground(fishers, i, now) - 1.0)


@rule
def off_limits(fishers: Fishers, i: int, ground: float, now: Now) -> bool:
    return ground != nearest_open_ground(fishers, i, ground, now)


@rule
def nearest_legal_ground(fishers: Fishers, trips: Trips, i: int, now: Now) -> float:
    """The wanted ground, or the favourite if that one is off limits."""
    wanted = trips.ground[i]
    return pick(off_limits(fishers, i, wanted, now), fishers.favourite[i], wanted)


@rule
def limited_by_agreement(fishers: Fishers, i: int, now: Now) -> bool:
    """Whether the fisher's days are a community's limit, and not the state's."""
    agreed = (fishers.allowance[i] == now.member_days) & (now.member_days < math.inf)
    return agreed & is_member(fishers, i, now)


@rule
def may_fish(fishers: Fishers, i: int, t: int, now: Now) -> bool:
    return (now.targets[t].closed == 0.0) & (fishers.licensed[i] > 0.0)


@rule
def spare(left: float, allocation: float, keep: float) -> float:
    """What a fisher plans to use now of a year's allocation, keeping some for the months ahead."""
    return pick(allocation < math.inf, max(left - keep * allocation, 0.0), math.inf)


@rule
def covered_haul(fishers: Fishers, i: int, t: int, paced: bool, now: Now) -> float:
    """The kg of target t's mix that the trip limit and own quotas cover. The first to run out
    chokes the rest."""
    haul = now.targets[t].most_haul
    if now.individual_quota < math.inf or not fishers.several:  # for one, a branch costs more
        for s in range(fishers.species):
            left, per_kg = fishers.quota_left[s, i], now.targets[t].haul_per_kg[s]
            left = spare(left, fishers.quota[s, i], now.species[s].keep) if paced else left
            haul = pick(per_kg > 0.0, min(haul, left * per_kg), haul)
    return haul


@rule
def passes_limit(fishers: Fishers, i: int, days: float, haul: float, now: Now) -> bool:
    """Whether a trip is out of season, unlicensed, too heavy, or past own days or quota."""
    t = target_of(fishers, i)
    over = (days > fishers.allowance_left[i]) | (haul > covered_haul(fishers, i, t, False, now))
    return over | (not may_fish(fishers, i, t, now))


@rule
def is_offence(fishers: Fishers, trips: Trips, i: int, haul: float, now: Now) -> bool:
    """The law: whether the fisher's trip, with that haul, breaks a rule."""
    forbidden = off_limits(fishers, i, trips.ground[i], now)
    return forbidden | passes_limit(fishers, i, trips.days[i], haul, now)


@rule
def planned_days(fishers: Fishers, i: int, t: int, ground: float, now: Now) -> float:
    """The days on an open ground that keep within the law, and within the fisher's own plan."""
    days = spare(fishers.allowance_left[i], fishers.allowance[i], now.keep)
    rate = max(expected_rate(fishers, i, t, ground, now), 1e-100)
    days = min(days, covered_haul(fishers, i, t, True, now) / rate)
    return pick(may_fish(fishers, i, t, now), days, 0.0)
