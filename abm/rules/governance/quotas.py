"""Holding the landings of each species within its quotas and the trip limit."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules.columns import row, target_of
from abm.rules.governance.regulation import is_offence, protected_on, stops_with
from abm.rules.nature.harvest import catchability, species_rate, trip_haul
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Grounds, Now, Trips
from abm.rules.timing import in_force


@rule
def _opening_rate(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, s: int, now: Now, params: Params
) -> float:
    """Kg of species s that a trip lands in a day as the step opens: the most that it will see."""
    g = row(trips.ground[i])
    rate = catchability(grounds, s, g, now, params) * grounds.biomass[s, g]
    exposure = params.species[s].exposure[target_of(fishers, i)]
    return rate * fishers.skill[i] * (exposure * (1.0 - protected_on(grounds, s, g, now)))


@phase
def stop_at_own(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """A legal trip ends when the fisher's own quota of species s is filled."""
    for i in range(now.fleet):
        rate = _opening_rate(fishers, trips, grounds, i, s, now, params)
        left = max(fishers.quota_left[s, i], 0.0)
        spared = trips.illegal[i] or grounds.free_of_individual_quota[row(trips.ground[i])]
        if not spared and rate * trips.days[i] > left:
            trips.days[i] = left / max(rate, 1e-100)
            trips.held_back[i] = 1.0


@phase
def stop_at_trip_limit(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params
) -> None:
    """A legal trip ends when it holds the limit."""
    for i in range(now.fleet):
        rate = 0.0
        for s in range(fishers.species):
            counts = params.species[s].trip_limited
            rate += counts * _opening_rate(fishers, trips, grounds, i, s, now, params)
        spared = trips.illegal[i] or grounds.free_of_trip_limit[row(trips.ground[i])]
        if not spared and rate * trips.days[i] > params.trip_limit.kg:
            trips.days[i] = params.trip_limit.kg / rate
            trips.held_back[i] = 1.0


@phase
def _foresee(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """The most that legal trips could land of species s, from each ground."""
    for g in range(len(grounds.share)):
        grounds.aimed[g] = grounds.beside[g] = 0.0
    for i in range(now.fleet):
        rate = _opening_rate(fishers, trips, grounds, i, s, now, params)
        most = rate * trips.days[i] * params.fishers.per_agent * (1.0 - trips.illegal[i])
        if stops_with(target_of(fishers, i), s, params):
            grounds.aimed[row(trips.ground[i])] += most
        else:
            grounds.beside[row(trips.ground[i])] += most


@rule
def _last_trips(aimed: float, beside: float, left: float) -> tuple[float, float]:
    """As a shared quota is filled: the share of their days that the trips for its species keep.
    Those for other targets go on, and throw back the second share of it."""
    return max(left - beside, 0.0) / max(aimed, 1e-100), 1.0 - left / max(beside, left)


@phase
def _cut_short(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    for i in range(now.fleet):
        allowed, stops = (
            grounds.allowed[row(trips.ground[i])],
            stops_with(target_of(fishers, i), s, params),
        )
        if allowed < 1.0 and stops and trips.days[i] > 0.0 and not trips.illegal[i]:
            trips.days[i] *= allowed
            trips.held_back[i] = 1.0


@rule
def stop_at_total(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """Legal trips for species s end when its total quota is filled."""
    _foresee(fishers, trips, grounds, s, now, params)
    fish, aimed, beside = now.species[s], 0.0, 0.0
    for g in range(len(grounds.share)):
        aimed += grounds.aimed[g] * (1.0 - grounds.free_of_total_quota[g])
        beside += grounds.beside[g] * (1.0 - grounds.free_of_total_quota[g])
    if aimed + beside > fish.total_quota_left:
        allowed, thrown = _last_trips(aimed, beside, fish.total_quota_left)
        for g in range(len(grounds.share)):
            grounds.allowed[g] = 1.0 if grounds.free_of_total_quota[g] else allowed
            if thrown and params.total_quota.partial and not grounds.free_of_total_quota[g]:
                grounds.barred[s, g], now.barred = max(grounds.barred[s, g], thrown), 1.0
        _cut_short(fishers, trips, grounds, s, now, params)
        if thrown and not params.total_quota.partial:
            fish.protected, now.protected = thrown, 1.0
        fish.total_quota_left = 0.0


@rule
def stop_at_lakes(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """The same, at each managed lake's own quota."""
    _foresee(fishers, trips, grounds, s, now, params)
    for g in range(len(grounds.share)):
        grounds.allowed[g], left = 1.0, grounds.lake_quota_left[s, g]
        if grounds.aimed[g] + grounds.beside[g] > left > 0.0:
            grounds.allowed[g], thrown = _last_trips(grounds.aimed[g], grounds.beside[g], left)
            grounds.barred[s, g], now.barred = max(grounds.barred[s, g], thrown), 1.0
            grounds.lake_quota_left[s, g] = 0.0
    _cut_short(fishers, trips, grounds, s, now, params)


@rule
def stop_at_limits(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params
) -> None:
    """Own limits come first, so that the total quota is not spent on what they forbid."""
    if in_force(params.trip_limit, now.year):
        stop_at_trip_limit(fishers, trips, grounds, now, params)
    for s in range(fishers.species):
        if now.species[s].individual_quota < math.inf:
            stop_at_own(fishers, trips, grounds, s, now, params)
    for s in range(fishers.species):
        if 0.0 < now.species[s].total_quota_left < math.inf:
            stop_at_total(fishers, trips, grounds, s, now, params)
        if grounds.mixed and now.members and params.species[s].counted:
            stop_at_lakes(fishers, trips, grounds, s, now, params)
    now.marked = now.restricted > 0.0 or now.total_quota < math.inf


@rule
def landing(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, s: int, now: Now, params: Params
) -> float:
    """The kg of species s that a trip lands, if it is legal."""
    g = row(trips.ground[i])
    rate = species_rate(grounds, target_of(fishers, i), s, g, params)
    return rate * fishers.skill[i] * trips.days[i] * (1.0 - protected_on(grounds, s, g, now))


@rule
def _under_total(trips: Trips, grounds: Grounds, i: int) -> float:
    return 1.0 - grounds.free_of_total_quota[row(trips.ground[i])]


@phase
def weigh_catches(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params
) -> None:
    """A fisher who meant to pass a limit, but caught no more than it allows, lands it openly."""
    most = params.trip_limit.kg if in_force(params.trip_limit, now.year) else math.inf
    if min(now.individual_quota, most) == math.inf:
        return
    for s in range(fishers.species):
        room = now.species[s].total_quota_left / params.fishers.per_agent
        if room < math.inf:
            for i in range(now.fleet):
                legal = (1.0 - trips.illegal[i]) * _under_total(trips, grounds, i)
                room -= legal * landing(fishers, trips, grounds, i, s, now, params)
        now.species[s].room = room
    for i in range(now.fleet):
        if trips.illegal[i] and not is_offence(
            fishers, trips, grounds, i, trip_haul(fishers, trips, i), now
        ):
            g, fits, aboard = row(trips.ground[i]), True, 0.0
            for s in range(fishers.species):
                kg = landing(fishers, trips, grounds, i, s, now, params)
                room = math.inf if grounds.free_of_total_quota[g] else now.species[s].room
                own = math.inf if grounds.free_of_individual_quota[g] else fishers.quota_left[s, i]
                fits &= kg <= max(min(room, own), 0.0)
                aboard += params.species[s].trip_limited * kg
            if fits and (aboard <= most or grounds.free_of_trip_limit[g]):
                trips.illegal[i] = 0.0
                for s in range(fishers.species):
                    kg = landing(fishers, trips, grounds, i, s, now, params)
                    now.species[s].room -= kg * _under_total(trips, grounds, i)


@phase
def use_own(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """A legal trip counts against the fisher's own quota."""
    for i in range(now.fleet):
        counts = 1.0 - max(trips.illegal[i], grounds.free_of_individual_quota[row(trips.ground[i])])
        fishers.quota_left[s, i] -= counts * landing(fishers, trips, grounds, i, s, now, params)


@rule
def use_shared(grounds: Grounds, s: int, now: Now) -> None:
    """And against the total quota, and the lake's."""
    fish = now.species[s]
    for g in range(len(grounds.share) if fish.total_quota < math.inf or now.members else 0):
        kg = grounds.reported[s, g]
        fish.total_quota_left = max(
            fish.total_quota_left - kg * (1.0 - grounds.free_of_total_quota[g]), 0.0
        )
        grounds.lake_quota_left[s, g] -= kg
