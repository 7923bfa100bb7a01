"""What is open now, where and for whom; what the law leaves each fisher, and the fisher's plan."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick
from abm.rules.columns import row, target_of
from abm.rules.fishers.effort import expected_rate
from abm.rules.governance.subsidy import subsidy_due
from abm.rules.parameters import Normal, Params, Species
from abm.rules.state import BORDER, CLEAR, Fishers, Grounds, Now, Trips
from abm.rules.timing import in_force


@rule
def banned(stock: Species, year: int, params: Params) -> bool:
    return stock.banned > 0.0 and in_force(params.ban, year)


@rule
def out_of_season(stock: Species, week: int, now: Now, params: Params) -> bool:
    return in_force(params.closed_season, now.year) and stock.closure[week] > 0


@rule
def closed_in(stock: Species, week: int, now: Now, params: Params) -> bool:
    """On every ground."""
    in_closure = out_of_season(stock, week, now, params) and not params.closed_season.partial
    return in_closure or (banned(stock, now.year, params) and not params.ban.partial)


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
    """Which species may not be landed, and which targets may not be fished for, anywhere."""
    now.closed, now.protected, whole = 1.0, 0.0, params.total_quota.partial == 0.0
    for s in range(species):
        fish = now.species[s]
        fish.protected = closed_in(params.species[s], now.week, now, params)
        fish.protected = now.targets[s].closed = fish.protected or (
            whole and fish.total_quota_left <= 0.0
        )
        now.protected = max(now.protected, fish.protected)
    for t in range(species):
        for s in range(species):
            if whole and now.species[s].total_quota_left <= 0.0 and stops_with(t, s, params):
                now.targets[t].closed = 1.0
        now.closed = min(now.closed, now.targets[t].closed)


@phase
def post_local_closures(grounds: Grounds, now: Now, params: Params) -> bool:
    """The same for each ground, by rules that name some and by lakes' quotas. True if the state
    has closed anything."""
    now.barred, by_state = 0.0, False
    for g in range(len(grounds.share)):
        for t in range(grounds.species):
            grounds.closed[t, g] = 0.0
        for s in range(grounds.species):
            stock = params.species[s]
            filled = now.species[s].total_quota_left <= 0.0 and not grounds.free_of_total_quota[g]
            law = filled or (banned(stock, now.year, params) and not grounds.free_of_ban[g])
            law |= (
                out_of_season(stock, now.week, now, params) and not grounds.free_of_closed_season[g]
            )
            by_state |= law
            grounds.barred[s, g] = law or grounds.lake_quota_left[s, g] <= 0.0
            now.barred = max(now.barred, grounds.barred[s, g])
            for t in range(grounds.species if grounds.barred[s, g] else 0):
                if t == s or (filled and stops_with(t, s, params)):
                    grounds.closed[t, g] = 1.0
    return by_state


@rule
def protected_on(grounds: Grounds, s: int, g: int, now: Now) -> float:
    """The share of a legal trip's haul of species s that may not be landed from ground g."""
    return max(now.species[s].protected, grounds.barred[s, g])


@rule
def closed_on(grounds: Grounds, t: int, ground: float, now: Now) -> bool:
    return (now.targets[t].closed > 0.0) | (grounds.closed[t, row(ground)] > 0.0)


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
def post_rules(grounds: Grounds, now: Now, params: Params) -> None:
    """Set this step's subsidy, limits, patrols and checks."""
    species = grounds.species
    now.subsidy = subsidy_due(now, params)
    if now.rationed:
        now.keep = saved_share(params.normal, now, params)
        for s in range(species):
            now.species[s].keep = saved_share(params.species[s], now, params)
    by_trip, by_rights = post_trip_limit(species, now, params), now.places < math.inf
    state_rule = now.protected > 0.0 or by_trip or by_rights or now.reserved > 0.0
    if grounds.mixed and params.patchy:
        state_rule |= post_local_closures(grounds, now, params)
    now.restricted = state_rule or now.agreed > 0.0
    # Patrols and checks work, and are paid, only while there is an offence that they could find.
    needed = state_rule and params.compliance.full == 0.0
    now.patrolled = needed and in_force(params.patrols, now.year)
    shows = now.protected > 0.0 or (by_rights and not now.partly_open)
    shows |= by_trip and not params.trip_limit.partial
    checks = needed and shows and in_force(params.landing_checks, now.year)
    now.checked_share = params.landing_checks.share if checks else 0.0


@rule
def nearest_legal_ground(fishers: Fishers, trips: Trips, i: int) -> float:
    """The wanted ground, or the favourite if something keeps the fisher from that one."""
    return pick(trips.obstacle[i] != CLEAR, fishers.favourite[i], trips.ground[i])


@rule
def may_fish(fishers: Fishers, grounds: Grounds, i: int, t: int, ground: float, now: Now) -> bool:
    entitled = (fishers.licensed[i] > 0.0) | (grounds.needs_no_right[row(ground)] > 0.0)
    return entitled & (not closed_on(grounds, t, ground, now))


@rule
def days_count(fishers: Fishers, grounds: Grounds, i: int, ground: float) -> bool:
    """Whether the fisher's limit on days holds there. A community's holds everywhere."""
    return (grounds.free_of_effort_cap[row(ground)] == 0.0) | (fishers.agreed_days[i] > 0.0)


@rule
def spare(left: float, allocation: float, keep: float) -> float:
    """What a fisher plans to use now of a year's allocation, keeping some for the months ahead."""
    return pick(allocation < math.inf, max(left - keep * allocation, 0.0), math.inf)


@rule
def covered_haul(
    fishers: Fishers, grounds: Grounds, i: int, t: int, ground: float, paced: bool, now: Now
) -> float:
    """The kg of target t's mix that the trip limit and own quotas cover. The first to run out
    chokes the rest."""
    haul = pick(grounds.free_of_trip_limit[row(ground)] > 0.0, math.inf, now.targets[t].most_haul)
    rationed = now.individual_quota < math.inf and not grounds.free_of_individual_quota[row(ground)]
    if rationed or not fishers.mixed:  # in a plain fishery, a branch costs more
        for s in range(fishers.species):
            left, per_kg = fishers.quota_left[s, i], now.targets[t].haul_per_kg[s]
            left = spare(left, fishers.quota[s, i], now.species[s].keep) if paced else left
            counts = (per_kg > 0.0) & (grounds.barred[s, row(ground)] < 1.0)
            haul = pick(counts, min(haul, left * per_kg), haul)
    return haul


@rule
def passes_limit(
    fishers: Fishers, grounds: Grounds, i: int, ground: float, days: float, haul: float, now: Now
) -> bool:
    """Whether a trip is out of season, unlicensed, too heavy, or past own days or quota."""
    t = target_of(fishers, i)
    over = (days > fishers.allowance_left[i]) & days_count(fishers, grounds, i, ground)
    over |= haul > covered_haul(fishers, grounds, i, t, ground, False, now)
    return over | (not may_fish(fishers, grounds, i, t, ground, now))


@rule
def is_offence(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, haul: float, now: Now
) -> bool:
    """The law: whether the fisher's trip, with that haul, breaks a rule."""
    over = passes_limit(fishers, grounds, i, trips.ground[i], trips.days[i], haul, now)
    return over | (trips.obstacle[i] == BORDER)


@rule
def planned_days(
    fishers: Fishers, grounds: Grounds, i: int, t: int, ground: float, now: Now
) -> float:
    """The days on an open ground that keep within the law, and within the fisher's own plan."""
    days = spare(fishers.allowance_left[i], fishers.allowance[i], now.keep)
    days = pick(days_count(fishers, grounds, i, ground), days, math.inf)
    rate = max(expected_rate(fishers, grounds, i, t, ground, now), 1e-100)
    days = min(days, covered_haul(fishers, grounds, i, t, ground, True, now) / rate)
    return pick(may_fish(fishers, grounds, i, t, ground, now), days, 0.0)
