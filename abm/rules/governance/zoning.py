"""Who may fish where, and what becomes of those who are shut out of their ground."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.columns import row
from abm.rules.fishers.boats import journey, within_reach
from abm.rules.governance.regulation import planned_days
from abm.rules.parameters import Params
from abm.rules.state import (
    BORDER,
    CLEAR,
    EVERYONE,
    LIMIT,
    NOBODY,
    STEPS,
    Column,
    Fishers,
    Grounds,
    Now,
    Trips,
)
from abm.rules.timing import in_force


@phase
def post_reserve(grounds: Grounds, now: Now, params: Params) -> None:
    """Open the year's map with the state's reserve alone. Agreements then add to it."""
    reserve = in_force(params.reserve, now.fishing_year)
    now.reserved = 0.0
    for g in range(len(grounds.share)):
        closed = reserve and grounds.in_reserve[g] > 0.0
        now.reserved = max(now.reserved, 1.0 * closed)
        grounds.admits[g] = NOBODY if closed else EVERYONE
        grounds.claim[g] = grounds.claim_by_reserve[g] if reserve else grounds.claim_alone[g]
    ranged = params.grounds.canoe_range < math.inf
    now.zoned = max(now.reserved, params.grounds.lakes, params.patchy, 1.0 * ranged)


@rule
def admitted(fishers: Fishers, grounds: Grounds, i: int, g: int) -> bool:
    return (grounds.admits[g] == EVERYONE) | (grounds.admits[g] == fishers.community[i])


@rule
def obstacle(fishers: Fishers, grounds: Grounds, i: int, g: int, now: Now, params: Params) -> int:
    """Its BORDER; or a LIMIT, where a rule of some grounds leaves the fisher no trip here."""
    if not admitted(fishers, grounds, i, g):
        return BORDER
    if fishers.mixed and params.patchy and not now.closed:
        for t in range(fishers.species):
            if planned_days(fishers, grounds, i, t, g, now) > 0.0:
                return CLEAR
        return LIMIT
    return CLEAR


@rule
def is_open(
    fishers: Fishers, grounds: Grounds, distances: Column, i: int, g: int, now: Now, params: Params
) -> bool:
    reached = within_reach(fishers, grounds, distances, i, g, params)
    return reached and obstacle(fishers, grounds, i, g, now, params) == CLEAR


@phase
def _move_on(
    fishers: Fishers, grounds: Grounds, distances: Column, i: int, now: Now, params: Params
) -> None:
    """Take as favourite the nearest of the grounds within reach that have least in the way."""
    old, least, nearest = row(fishers.favourite[i]), BORDER + 1, math.inf
    for g in range(len(grounds.share)):
        if within_reach(fishers, grounds, distances, i, g, params):
            barrier = obstacle(fishers, grounds, i, g, now, params)
            way = -1.0 if g == old else distances[old, g]
            if barrier < least or (barrier == least and way < nearest):
                least, nearest, fishers.favourite[i] = barrier, way, g
    fishers.favourite_journey[i] = journey(fishers, distances, i, int(fishers.favourite[i]))
    fishers.stranded[i] = least == BORDER


@rule
def _keep_in_mind(fishers: Fishers, i: int) -> None:
    for t in range(fishers.species):
        fishers.poaching_belief[t, i] = fishers.belief[t, i]


@phase
def _off_limits_ground(
    fishers: Fishers, grounds: Grounds, distances: Column, i: int, now: Now, params: Params
) -> float:
    """One of those in the fisher's range that are off limits, by its size; or -1."""
    reach = math.inf if fishers.from_town[i] else params.grounds.canoe_range
    home, mark = row(fishers.home[i]), 0.0
    for g in range(len(grounds.share)):
        if distances[home, g] <= reach and obstacle(fishers, grounds, i, g, now, params):
            mark += grounds.share[g]
    mark *= draws.uniform(now, draws.POACHING, fishers.person[i])
    for g in range(len(grounds.share)):
        if distances[home, g] <= reach and obstacle(fishers, grounds, i, g, now, params):
            mark -= grounds.share[g]
            if mark < 0.0:
                return float(g)
    return -1.0


@rule
def _eye(fishers: Fishers, i: int, g: float) -> None:
    if fishers.poaching_ground[i] < 0.0:
        _keep_in_mind(fishers, i)
    if not fishers.poaching_risk[i]:
        fishers.poaching_risk[i] = fishers.risk[i]
    fishers.poaching_ground[i] = g


@phase
def give_way(
    fishers: Fishers, grounds: Grounds, distances: Column, now: Now, params: Params
) -> None:
    """A fisher whose favourite is cut off or closed goes elsewhere, and keeps it in mind. Each
    month, the rest hear of any ground that a rule has closed since the year opened."""
    news = fishers.mixed and params.patchy and now.restricted and now.week % (STEPS // 12) == 0
    for i in range(now.fleet):
        old = fishers.favourite[i]
        if not is_open(fishers, grounds, distances, i, int(old), now, params):
            _move_on(fishers, grounds, distances, i, now, params)
            if not within_reach(fishers, grounds, distances, i, int(old), params):
                fishers.awaited[i] = old + 1.0
            elif fishers.favourite[i] != old:
                _keep_in_mind(fishers, i)
                fishers.poaching_ground[i] = old
        if news and fishers.poaching_ground[i] < 0.0:
            eyed = _off_limits_ground(fishers, grounds, distances, i, now, params)
            if eyed >= 0.0:
                _eye(fishers, i, eyed)


@phase
def redraw_map(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, now: Now, params: Params
) -> None:
    """As a year opens, those who are shut out of their favourite move on. All eye a closed one."""
    for i in range(now.fleet):
        g = int(fishers.favourite[i])
        fishers.favourite_journey[i] = journey(fishers, distances, i, g)
        if fishers.stranded[i]:
            fishers.stranded[i] = 0.0
        trips.obstacle[i], eyed = CLEAR, -1.0
        if now.reserved or now.members or now.agreed:
            eyed = _off_limits_ground(fishers, grounds, distances, i, now, params)
        if eyed >= 0.0:
            _eye(fishers, i, eyed)
        elif not params.patchy and fishers.poaching_ground[i] >= 0.0:
            # It has been opened, and so is worth a try.
            fishers.awaited[i] = (fishers.poaching_ground[i] + 1.0) * params.grounds.lakes
            fishers.poaching_ground[i] = -1.0
        reached = within_reach(fishers, grounds, distances, i, g, params)
        if not (reached and admitted(fishers, grounds, i, g)):
            _move_on(fishers, grounds, distances, i, now, params)
