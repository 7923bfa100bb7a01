"""Holding the landings of each species within its quotas and the trip limit."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules.columns import row, target_of
from abm.rules.governance.regulation import is_offence, stops_with
from abm.rules.nature.harvest import catchability, species_rate, trip_haul
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Grounds, Now, Trips
from abm.rules.timing import in_force


@rule
def _opening_rate(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, s: int, now: Now, params: Params
) -> float:
    """Kg of species s that a trip lands in a day as the step opens: the most that it will see."""
    rate = catchability(grounds, s, now, params) * grounds.biomass[s, row(trips.ground[i])]
    exposure = params.species[s].exposure[target_of(fishers, i)]
    return rate * fishers.skill[i] * (exposure * (1.0 - now.species[s].protected))


@phase
def stop_at_own(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """A legal trip ends when the fisher's own quota of species s is filled."""
    for i in range(now.fleet):
        rate = _opening_rate(fishers, trips, grounds, i, s, now, params)
        left = max(fishers.quota_left[s, i], 0.0)
        if not trips.illegal[i] and rate * trips.days[i] > left:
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
        if not trips.illegal[i] and rate * trips.days[i] > params.trip_limit.kg:
            trips.days[i] = params.trip_limit.kg / rate
            trips.held_back[i] = 1.0


@phase
def stop_at_total(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """Legal trips for species s end when its total quota is filled. Those for other targets go
    on, unless the quota chokes them, and throw back what it cannot cover."""
    fish, aimed, beside = now.species[s], 0.0, 0.0
    for i in range(now.fleet):
        rate = _opening_rate(fishers, trips, grounds, i, s, now, params)
        most = rate * trips.days[i] * params.fishers.per_agent * (1.0 - trips.illegal[i])
        if stops_with(target_of(fishers, i), s, params):
            aimed += most
        else:
            beside += most
    if aimed + beside > fish.total_quota_left > 0.0:
        for i in range(now.fleet):
            stops = stops_with(target_of(fishers, i), s, params)
            if stops and trips.days[i] > 0.0 and not trips.illegal[i]:
                trips.days[i] *= max(fish.total_quota_left - beside, 0.0) / max(aimed, 1e-100)
                trips.held_back[i] = 1.0
        if beside > fish.total_quota_left:
            fish.protected, now.protected = 1.0 - fish.total_quota_left / beside, 1.0
        fish.total_quota_left = 0.0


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
    now.marked = now.restricted > 0.0 or now.total_quota < math.inf


@rule
def landing(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, s: int, now: Now, params: Params
) -> float:
    """The kg of species s that a trip lands, if it is legal."""
    rate = species_rate(grounds, target_of(fishers, i), s, row(trips.ground[i]), params)
    return rate * fishers.skill[i] * trips.days[i] * (1.0 - now.species[s].protected)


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
                legal = 1.0 - trips.illegal[i]
                room -= legal * landing(fishers, trips, grounds, i, s, now, params)
        now.species[s].room = room
    for i in range(now.fleet):
        if trips.illegal[i] and not is_offence(
            fishers, trips, i, trip_haul(fishers, trips, i), now
        ):
            fits, aboard = True, 0.0
            for s in range(fishers.species):
                kg = landing(fishers, trips, grounds, i, s, now, params)
                fits &= kg <= max(min(now.species[s].room, fishers.quota_left[s, i]), 0.0)
                aboard += params.species[s].trip_limited * kg
            if fits and aboard <= most:
                trips.illegal[i] = 0.0
                for s in range(fishers.species):
                    now.species[s].room -= landing(fishers, trips, grounds, i, s, now, params)


@phase
def use_own(
    fishers: Fishers, trips: Trips, grounds: Grounds, s: int, now: Now, params: Params
) -> None:
    """A legal trip counts against the fisher's own quota."""
    for i in range(now.fleet):
        legal = 1.0 - trips.illegal[i]
        fishers.quota_left[s, i] -= legal * landing(fishers, trips, grounds, i, s, now, params)
