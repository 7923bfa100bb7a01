"""Where to fish, and where to live."""

import math

import numpy as np

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules import draws
from abm.rules.columns import target_of
from abm.rules.fishers.effort import travel_cost
from abm.rules.fishers.entry_exit import reconsiders
from abm.rules.governance.regulation import nearest_open_ground
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Now, Trips

_REACH = 0.25  # of the river's length, for exploring; assumed


@rule
def beats_favourite(
    fishers: Fishers, i: int, t: int, ground: float, belief: float, now: Now, params: Params
) -> bool:
    """Whether a full trip at that catch rate brings more than the favourite, net of travel."""
    worth = now.targets[t].price * now.targets[t].catchability * params.fishers.trip_days
    farther = abs(ground - fishers.home[i]) - abs(fishers.favourite[i] - fishers.home[i])
    return worth * fishers.skill[i] * (belief - fishers.belief[t, i]) > now.travel_cost * farther


@rule
def choose_open_ground(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> float:
    """Explore a ground nearby, imitate a friend who does better, or exploit the favourite."""
    favourite, friends, habits = fishers.favourite[i], trips.friend_favourite[i], params.fishers
    whim = draws.uniform(now, draws.GROUND, fishers.person[i])
    t = target_of(fishers, i)
    does_better = beats_favourite(fishers, i, t, friends, trips.friend_belief[i], now, params)
    ground = pick((whim > 1.0 - habits.imitation) & does_better, friends, favourite)
    reach = _REACH * params.grounds.count
    heading = whim * (2.0 * reach / habits.exploration) - reach
    nearby = favourite + math.copysign(np.ceil(abs(heading)), heading)
    ground = pick(whim < habits.exploration, nearby, ground)
    return nearest_open_ground(fishers, i, ground, now)


@rule
def lured(fishers: Fishers, i: int, ground: float, now: Now, params: Params) -> float:
    """The off-limits ground in mind takes that one's place, if it beats the favourite."""
    forbidden, t = fishers.poaching_ground[i], target_of(fishers, i)
    better = beats_favourite(fishers, i, t, forbidden, fishers.poaching_belief[t, i], now, params)
    return pick((forbidden >= 0.0) & better, forbidden, ground)


@rule
def choose_home(fishers: Fishers, i: int, now: Now, params: Params) -> float:
    """Move to the favourite ground if a year's travel there costs more than moving."""
    trips_a_year = fishers.year_days[i] / params.fishers.trip_days
    saving = trips_a_year * travel_cost(fishers, i, fishers.favourite[i], now)
    # Good work near home is a reason to stay.
    cost = params.fishers.moving_cost * params.economy.income * fishers.outside_income[i]
    moves = reconsiders(fishers, i, draws.MOVE, now, params) and saving > cost
    return fishers.favourite[i] if moves else fishers.home[i]
