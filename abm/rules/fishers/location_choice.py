"""Where to fish, and where to live."""

import math

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules import draws
from abm.rules.columns import first_above, row, target_of
from abm.rules.fishers.boats import journey, size, within_reach
from abm.rules.fishers.entry_exit import reconsiders
from abm.rules.governance.regulation import planned_days
from abm.rules.governance.zoning import is_open, obstacle
from abm.rules.parameters import Params
from abm.rules.state import BORDER, LIMIT, Column, Fishers, Grounds, Now, Trips


@rule
def has_in_mind(fishers: Fishers, i: int, t: int, params: Params) -> bool:
    """A ground is judged by its best target, or by the fisher's own if nobody ever switches."""
    return (t == target_of(fishers, i)) | (params.targeting.switching > 0.0)


@rule
def promise(beliefs: Column, j: int, fishers: Fishers, i: int, now: Now, params: Params) -> float:
    """Money a day at usual skill that fisher i would expect, with the beliefs in row j."""
    best = 0.0
    for t in range(fishers.species):
        worth = now.targets[t].price * now.targets[t].catchability * beliefs[t, j]
        best = max(best, pick(has_in_mind(fishers, i, t, params), worth, 0.0))
    return best


@rule
def days_forgone(
    fishers: Fishers, grounds: Grounds, i: int, g: int, now: Now, params: Params
) -> float:
    """The share of a full trip that a limit of only some grounds would cut off there. A ground
    that leaves no trip at all is judged rules aside, as a temptation."""
    if not (
        params.trip_limit.partial or params.effort_cap.partial or params.individual_quota.partial
    ):
        return 0.0
    most = 0.0
    for t in range(fishers.species):
        most = max(most, planned_days(fishers, grounds, i, t, g, now))
    return max(1.0 - most / (params.fishers.trip_days * size(fishers, i)), 0.0) if most else 0.0


@rule
def appeal(
    fishers: Fishers, grounds: Grounds, i: int, g: int, worth: float, way: float, now: Now,
    params: Params,
) -> float:  # fmt: skip
    """A full trip's revenue at that worth of a day, ÷ how dear the ground is, less travel. A day
    that a limit forbids is worth only what it would have cost."""
    day = (
        worth
        * fishers.skill[i]
        * (1.0 + grounds.extra_catchability[g])
        / (1.0 + grounds.extra_cost[g])
    )
    days = params.fishers.trip_days * size(fishers, i)
    if fishers.mixed and params.patchy:
        day -= (day - now.running_cost - now.wage) * days_forgone(
            fishers, grounds, i, g, now, params
        )
    return day * days - now.travel_cost * way


@rule
def beats_favourite(
    fishers: Fishers, grounds: Grounds, i: int, g: int, worth: float, way: float, now: Now,
    params: Params,
) -> bool:  # fmt: skip
    own, usual = row(fishers.favourite[i]), promise(fishers.belief, i, fishers, i, now, params)
    kept = appeal(fishers, grounds, i, own, usual, fishers.favourite_journey[i], now, params)
    return appeal(fishers, grounds, i, g, worth, way, now, params) > kept


@rule
def keep_to_favourite(fishers: Fishers, trips: Trips, i: int, now: Now) -> float:
    """Plan on the favourite ground. Gives the step's whim: a low one explores, and a high one
    imitates."""
    trips.ground[i], trips.journey[i] = fishers.favourite[i], fishers.favourite_journey[i]
    return draws.uniform(now, draws.GROUND, fishers.person[i])


@rule
def _head_for(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, i: int, g: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    if not now.zoned or is_open(fishers, grounds, distances, i, g, now, params):
        trips.ground[i], trips.journey[i] = g, journey(fishers, distances, i, g)


@rule
def explore(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, nearby: Column, i: int,
    whim: float, now: Now, params: Params,
) -> None:  # fmt: skip
    """Try a ground near the favourite, by its size; in a canoe with a range, one near home."""
    canoe, around = 1.0 - fishers.from_town[i], fishers.favourite[i]
    if params.grounds.canoe_range < math.inf and canoe:
        around = fishers.home[i]
    chances = nearby[row(around + canoe * (len(nearby) - len(grounds.share)))]
    g = first_above(chances, whim / params.fishers.exploration)
    _head_for(fishers, trips, grounds, distances, i, g, now, params)


@rule
def imitate(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, i: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """Follow a friend whose favourite, by the friend's account, beats one's own."""
    friend = i + now.friend - now.fleet * (i + now.friend >= now.fleet)
    g, told = (
        row(fishers.favourite[friend]),
        promise(fishers.belief, friend, fishers, i, now, params),
    )
    better = beats_favourite(
        fishers, grounds, i, g, told, journey(fishers, distances, i, g), now, params
    )
    _head_for(
        fishers,
        trips,
        grounds,
        distances,
        i,
        row(pick(better, g, fishers.favourite[i])),
        now,
        params,
    )


@rule
def return_to_lake(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, i: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """A former favourite that has joined the river again is tried."""
    if fishers.awaited[i]:
        _head_for(fishers, trips, grounds, distances, i, int(fishers.awaited[i]) - 1, now, params)


@rule
def way_to_poach(
    fishers: Fishers, grounds: Grounds, distances: Column, i: int, params: Params
) -> float:
    """The journey to the closed ground that is kept in mind; or -1, with none in reach."""
    g = int(fishers.poaching_ground[i])
    hindered = params.grounds.lakes or params.grounds.canoe_range < math.inf
    if g < 0 or (hindered and not within_reach(fishers, grounds, distances, i, g, params)):
        return -1.0
    return journey(fishers, distances, i, g)


@rule
def be_lured(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, way: float, now: Now, params: Params
) -> None:
    """That ground takes the place of the favourite, if it beats it."""
    ground = max(fishers.poaching_ground[i], 0.0)
    worth = promise(fishers.poaching_belief, i, fishers, i, now, params)
    lured = (way >= 0.0) & (trips.ground[i] == fishers.favourite[i])
    lured &= beats_favourite(fishers, grounds, i, row(ground), worth, way, now, params)
    trips.ground[i] = pick(lured, ground, trips.ground[i])
    trips.journey[i] = pick(lured, way, trips.journey[i])
    trips.obstacle[i] = BORDER * pick(lured, 1.0, fishers.stranded[i])
    if fishers.mixed and params.patchy and lured:
        trips.obstacle[i] = obstacle(fishers, grounds, i, row(ground), now, params)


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
def is_displaced(fishers: Fishers, grounds: Grounds, i: int, now: Now, params: Params) -> bool:
    """Whether the favourite only stands in for one that low water or a season's rule has shut."""
    g = int(fishers.poaching_ground[i])
    shut = g >= 0 and obstacle(fishers, grounds, i, g, now, params) == LIMIT
    return shut or fishers.awaited[i] > 0.0


@rule
def choose_home(fishers: Fishers, grounds: Grounds, i: int, now: Now, params: Params) -> float:
    """Move to the favourite ground if a year's travel there costs more than moving. The town's
    boats stay there."""
    trips_a_year = fishers.year_days[i] / params.fishers.trip_days
    saving = trips_a_year * now.travel_cost * fishers.favourite_journey[i]
    # Good work near home is a reason to stay.
    cost = params.fishers.moving_cost * params.economy.income * fishers.outside_income[i]
    stays = fishers.from_town[i] > 0.0 or is_displaced(fishers, grounds, i, now, params)
    if saving > cost and not stays:
        moves = reconsiders(fishers, i, draws.MOVE, now, params)
        return fishers.favourite[i] if moves else fishers.home[i]
    return fishers.home[i]
