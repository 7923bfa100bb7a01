"""Where to fish, where to live, and whether to stay in the fishery."""

import numpy as np

from abm.rules import draws
from abm.rules.compiler import rule
from abm.rules.effort import travel_cost
from abm.rules.regulation import nearest_open_ground
from abm.rules.state import Fishers, Record, Trips

_REACH = 0.25  # of the river's length, for exploring; assumed


@rule
def appeal(
    fishers: Fishers, i: int, ground: float, belief: float, now: Record, params: Record
) -> float:
    """A full trip's revenue at that catch rate, less the travel from home."""
    catch = belief * now.catchability * fishers.skill[i] * params.fishers.trip_days
    return now.price * catch - travel_cost(fishers, i, ground, now)


@rule
def choose_ground(fishers: Fishers, trips: Trips, i: int, now: Record, params: Record) -> float:
    """Explore a ground nearby, imitate a friend who does better, or exploit the favourite."""
    favourite, friends = fishers.favourite[i], trips.friend_favourite[i]
    own_appeal = appeal(fishers, i, favourite, fishers.belief[i], now, params)
    friends_appeal = appeal(fishers, i, friends, trips.friend_belief[i], now, params)
    whim = draws.uniform(now, draws.GROUND, fishers.person[i])

    ground = favourite
    if (whim > 1.0 - params.fishers.imitation) & (friends_appeal > own_appeal):
        ground = friends
    if whim < params.fishers.exploration:
        heading = 2.0 * whim * (1.0 / params.fishers.exploration) - 1.0  # from -1 to 1
        distance = np.ceil(abs(heading) * _REACH * params.grounds.count)
        ground = favourite + (distance if heading > 0.0 else -distance)
    ground = nearest_open_ground(fishers, i, ground, now)

    forbidden = fishers.poaching_ground[i]
    lure = appeal(fishers, i, forbidden, fishers.poaching_belief[i], now, params)
    return forbidden if (forbidden >= 0.0) & (lure > own_appeal) else ground


@rule
def reconsiders(fishers: Fishers, i: int, purpose: int, now: Record, params: Record) -> bool:
    """Only some people weigh a change of life in any one year."""
    return draws.uniform_at(now, now.year, purpose, fishers.person[i]) < params.fishers.turnover


@rule
def choose_home(fishers: Fishers, i: int, now: Record, params: Record) -> float:
    """Move to the favourite ground if a year's travel there costs more than moving."""
    trips_a_year = fishers.year_days[i] / params.fishers.trip_days
    saving = trips_a_year * travel_cost(fishers, i, fishers.favourite[i], now)
    # Good work near home is a reason to stay.
    cost = params.fishers.moving_cost * params.economy.income * fishers.outside_income[i]
    moves = reconsiders(fishers, i, draws.MOVE, now, params) and saving > cost
    return fishers.favourite[i] if moves else fishers.home[i]


@rule
def will_leave(fishers: Fishers, i: int, now: Record, params: Record) -> bool:
    """Leave when fishing, with its subsidy and fines, has paid less than other work."""
    return reconsiders(fishers, i, draws.REVIEW, now, params) and fishers.outlook[i] < 0.0
