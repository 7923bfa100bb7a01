"""The built-in decisions, each a tight loop over EVERYONE, or over the one fisher in `row`.

Each leaves its answers in a column. The compiled engine takes them in turn for everyone; a user's
own rule takes the place of one, and can ask it for the usual answer.
"""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import snapshot
from abm.rules import draws
from abm.rules.columns import queue_up
from abm.rules.fishers import compliance, effort, entry_exit, location_choice, targeting
from abm.rules.governance import enforcement
from abm.rules.parameters import Params
from abm.rules.state import Column, Fishers, Grounds, Now, Patrols, Trips

EVERYONE = -1


@rule
def _rows(row: int, now: Now) -> tuple[int, int]:
    return max(row, 0), now.fleet if row == EVERYONE else row + 1


@phase
def choose_ground(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, nearby: Column, row: int,
    now: Now, params: Params,
) -> None:  # fmt: skip
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    first, end = _rows(row, now)
    for i in range(first, end):
        trips.working[i] = location_choice.keep_to_favourite(fishers, trips, i, now)
    whims, queue, habits = trips.working, trips.queue, params.fishers
    for k in range(queue_up(whims, 0.0, habits.exploration, queue, first, end)):
        i = int(queue[k])
        location_choice.explore(
            fishers, trips, grounds, distances, nearby, i, whims[i], now, params
        )
    for k in range(queue_up(whims, 1.0 - habits.imitation, 1.0, queue, first, end)):
        location_choice.imitate(fishers, trips, grounds, distances, int(queue[k]), now, params)
    if params.grounds.lakes:
        for i in range(first, end):
            location_choice.return_to_lake(fishers, trips, grounds, distances, i, now, params)
    if now.zoned:
        for i in range(first, end):
            trips.working[i] = location_choice.way_to_poach(fishers, grounds, distances, i, params)
        for i in range(first, end):
            location_choice.be_lured(fishers, trips, grounds, i, trips.working[i], now, params)


@phase
def find_ways(
    fishers: Fishers, trips: Trips, grounds: Grounds, distances: Column, row: int, now: Now,
    params: Params,
) -> None:  # fmt: skip
    for i in range(*_rows(row, now)):
        location_choice.find_way(fishers, trips, grounds, distances, i, now, params)


@phase
def choose_target(fishers: Fishers, trips: Trips, row: int, now: Now, params: Params) -> None:
    if fishers.species == 1:
        return
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    for i in range(*_rows(row, now)):
        targeting.think_again(fishers, trips, i, now, params)
    for t in range(fishers.species):
        for i in range(*_rows(row, now)):
            targeting.weigh_target(fishers, trips, i, t, now, params)


@phase
def choose_days(
    fishers: Fishers, trips: Trips, grounds: Grounds, row: int, now: Now, params: Params
) -> None:
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    for i in range(*_rows(row, now)):
        trips.days[i] = effort.choose_days(fishers, trips, grounds, i, now, params)


@phase
def will_break_rule(
    fishers: Fishers, trips: Trips, grounds: Grounds, row: int, now: Now, params: Params
) -> None:
    """Who is `held_back`, what legal trip they have instead, and who makes an `illegal` one."""
    if not now.restricted:
        return
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    if now.closed:  # there is no legal trip to look for
        for i in range(*_rows(row, now)):
            trips.held_back[i] = tempted = trips.days[i] > 0.0
            trips.fallback[i], trips.legal_days[i] = fishers.target[i], 0.0
            trips.illegal[i] = tempted & compliance.will_break_rule(
                fishers, trips, grounds, i, 0.0, now, params
            )
        return
    for i in range(*_rows(row, now)):
        trips.held_back[i] = tempted = compliance.is_tempted(fishers, trips, grounds, i, now)
        if tempted or not fishers.mixed:  # a plain fishery's loop is quicker with no branch
            trips.fallback[i] = targeting.choose_fallback(fishers, trips, grounds, i, now, params)
            trips.legal_days[i] = compliance.legal_days(fishers, trips, grounds, i, now, params)
    for i in range(*_rows(row, now)):
        breaks = trips.held_back[i] > 0.0
        if breaks or not fishers.mixed:
            legal = compliance.legal_gain(fishers, trips, grounds, i, now)
            breaks &= compliance.will_break_rule(fishers, trips, grounds, i, legal, now, params)
        trips.illegal[i] = breaks


@phase
def set_out(fishers: Fishers, trips: Trips, grounds: Grounds, row: int, now: Now) -> None:
    if not now.restricted:
        return
    if now.zoned:
        for i in range(*_rows(row, now)):
            compliance.turn_back(fishers, trips, grounds, i)
    for i in range(*_rows(row, now)):
        compliance.set_out(fishers, trips, i)


@phase
def will_keep_bycatch(
    fishers: Fishers, trips: Trips, grounds: Grounds, row: int, now: Now, params: Params
) -> None:
    if not (fishers.species > 1 and max(now.protected, now.barred) > now.closed):
        return
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    for i in range(*_rows(row, now)):
        trips.meets_bycatch[i] = meets = compliance.meets_bycatch(fishers, trips, grounds, i, now)
        trips.keeps_bycatch[i] = meets and compliance.will_keep_bycatch(
            fishers, trips, grounds, i, now, params
        )


@phase
def choose_home(fishers: Fishers, grounds: Grounds, row: int, now: Now, params: Params) -> None:
    for i in range(*_rows(row, now)):
        fishers.home[i] = location_choice.choose_home(fishers, grounds, i, now, params)


@phase
def will_leave(fishers: Fishers, row: int, now: Now, params: Params) -> None:
    for i in range(*_rows(row, now)):
        fishers.leaving[i] = entry_exit.will_leave(fishers, i, now, params)


@phase
def choose_beats(patrols: Patrols, grounds: Grounds, now: Now, params: Params) -> None:
    if not now.patrolled:
        return
    for k in range(len(patrols.ground)):
        patrols.ground[k] = enforcement.choose_beat(grounds, k, now, params)


@phase
def draw_for_user(fishers: Fishers, trips: Trips, row: int, now: Now) -> None:
    now = snapshot(now, fishers.mixed)
    for i in range(*_rows(row, now)):
        trips.user_draw[i] = draws.uniform(now, now.user_purpose, fishers.person[i])
