"""Where to fish, and where to live."""

import math

from abm.kernel.compiler import rule
from abm.rules import draws
from abm.rules.columns import first_above, row, target_of
from abm.rules.fishers.boats import journey, size, within_reach
from abm.rules.fishers.entry_exit import reconsiders
from abm.rules.governance.zoning import is_open, obstacle
from abm.rules.parameters import Params
from abm.rules.state import BORDER, Column, Fishers, Grounds, Now, Trips


@rule
def has_in_mind(fishers: Fishers, i: int, t: int, params: Params) -> bool:
    """A ground is judged by its best target, or by the fisher's own if nobody ever switches."""
    return t == target_of(fishers, i) or params.targeting.switching > 0.0


@rule
def promise(beliefs: Column, j: int, fishers: Fishers, i: int, now: Now, params: Params) -> float:
    """Money a day at usual skill that fisher i would expect, with the beliefs in row j."""
    best = 0.0
    for t in range(fishers.species):
        if has_in_mind(fishers, i, t, params):
            best = max(best, now.targets[t].price * now.targets[t].catchability * beliefs[t, j])
    return best


@rule
def appeal(
    fishers: Fishers, grounds: Grounds, i: int, g: int, worth: float, way: float, now: Now,
    params: Params,
) -> float:  # fmt: skip
    """A full trip's revenue at that worth of a day, less travel and what else the ground costs."""
    day = worth * fishers.skill[i] * (1.0 + grounds.extra_catchability[g])
    day -= grounds.extra_cost[g] * (now.running_cost + now.wage)
    return day * params.fishers.trip_days * size(fishers, i) - now.travel_cost * way


@rule
def beats_favourite(
    fishers: Fishers, grounds: Grounds, i: int, g: int, worth: float, way: float, now: Now,
    params: Params,
) -> bool:  # fmt: skip
    own, usual = row(fishers.favourite[i]), promise(fishers.belief, i, fishers, i, now, params)
    kept = appeal(fishers, grounds, i, own, usual, fishers.favourite_journey[i], now, params)
    return appeal(fishers, grounds, i, g, worth, way, now, params) > kept


@rule
def whim(fishers: Fishers, i: int, now: Now) -> float:
    """A low one explores, and a high one imitates."""
    return draws.uniform(now, draws.GROUND, fishers.person[i])


@rule
def keep_to_favourite(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> bool:
    """Plan on the favourite ground. True of the few who have a mind to look elsewhere."""
    trips.ground[i], trips.journey[i] = fishers.favourite[i], fishers.favourite_journey[i]
    fancy = whim(fishers, i, now)
    return (fancy < params.fishers.exploration) | (fancy > 1.0 - params.fishers.imitation)


@rule
def explored(
    fishers: Fishers, grounds: Grounds, nearby: Column, i: int, luck: float, params: Params
) -> int:
    """A ground near the favourite, by its size; for a canoe with a range, one near home."""
    around, canoes = fishers.favourite[i], len(nearby) - len(grounds.share)
    if not fishers.from_town[i]:
        around = canoes + (fishers.home[i] if params.grounds.canoe_range < math.inf else around)
    return first_above(nearby[row(around)], luck)


@rule
def look_elsewhere(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, nearby: Column, i: int,
    now: Now, params: Params,
) -> None:  # fmt: skip
    """Explore an open ground, or imitate a friend who does better."""
    fancy, friend = whim(fishers, i, now), i + now.friend
    friend -= now.fleet * (friend >= now.fleet)
    explores, g = fancy < params.fishers.exploration, int(fishers.favourite[friend])
    if explores:
        g = explored(fishers, grounds, nearby, i, fancy / params.fishers.exploration, params)
    way, told = (
        journey(fishers, distances, i, g),
        promise(fishers.belief, friend, fishers, i, now, params),
    )
    goes = explores | beats_favourite(fishers, grounds, i, g, told, way, now, params)
    if goes and (not now.zoned or is_open(fishers, grounds, distances, i, g, now, params)):
        trips.ground[i], trips.journey[i] = g, way


@rule
def be_lured(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, i: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """A lake that has joined the river again is tried. A closed ground that is kept in mind takes
    the trip's place, if it beats the favourite."""
    g = int(fishers.awaited[i]) - 1
    if g >= 0 and is_open(fishers, grounds, distances, i, g, now, params):
        trips.ground[i], trips.journey[i] = g, journey(fishers, distances, i, g)
    trips.obstacle[i], g = BORDER * fishers.stranded[i], int(fishers.poaching_ground[i])
    free = trips.ground[i] == fishers.favourite[i]  # one who is looking elsewhere goes on
    if g >= 0 and free and within_reach(fishers, grounds, distances, i, g, params):
        worth = promise(fishers.poaching_belief, i, fishers, i, now, params)
        way = journey(fishers, distances, i, g)
        if beats_favourite(fishers, grounds, i, g, worth, way, now, params):
            trips.ground[i], trips.journey[i] = g, way
            trips.obstacle[i] = obstacle(fishers, grounds, i, g, now, params)


@rule
def find_way(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, i: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """To a ground that a user's rule has chosen; or to the favourite, if that is out of reach."""
    if not within_reach(fishers, grounds, distances, i, int(trips.ground[i]), params):
        trips.ground[i] = fishers.favourite[i]
    g = int(trips.ground[i])
    trips.journey[i] = journey(fishers, distances, i, g)
    trips.obstacle[i] = obstacle(fishers, grounds, i, g, now, params)


@rule
def choose_home(fishers: Fishers, grounds: Grounds, i: int, now: Now, params: Params) -> float:
    """Move to the favourite ground if a year's travel there costs more than moving. No town's boat
    is based behind a sill."""
    trips_a_year = fishers.year_days[i] / params.fishers.trip_days
    saving = trips_a_year * now.travel_cost * fishers.favourite_journey[i]
    # Good work near home is a reason to stay.
    cost = params.fishers.moving_cost * params.economy.income * fishers.outside_income[i]
    stays = params.town_boats.settled or not grounds.channel[row(fishers.favourite[i])]
    if saving > cost and not (fishers.from_town[i] and stays):
        moves = reconsiders(fishers, i, draws.MOVE, now, params)
        return fishers.favourite[i] if moves else fishers.home[i]
    return fishers.home[i]
