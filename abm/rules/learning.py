"""What fishers come to believe, from their own trips, a friend and the talk at the landing."""

from abm.rules import draws
from abm.rules.compiler import phase, rule, snapshot
from abm.rules.landings import either
from abm.rules.migration import beats_favourite
from abm.rules.parameters import Params
from abm.rules.regulation import nearest_open_ground, zoned
from abm.rules.state import STEPS, Column, Fishers, Grounds, Now, Trips


@rule
def friend_offset(now: Now, params: Params) -> int:
    """Fishers stand in a ring, with friends 1, 4, 9, … places away. One is met each step."""
    friend = int(draws.uniform(now, draws.FRIEND, 0.0) * params.fishers.friends)
    distance = (friend // 2 + 1) ** 2
    return (distance if friend % 2 else -distance) % now.fleet


@rule
def _pass_along(told: Column, heard: Column, offset: int, fleet: int) -> None:
    # Two straight runs, rather than one that wraps around the ring, can be vectorised.
    first, second = told[offset:fleet], heard[fleet - offset : fleet]
    for i in range(len(first)):
        heard[i] = first[i]
    for i in range(len(second)):
        second[i] = told[i]


@phase
def meet_friends(fishers: Fishers, trips: Trips, now: Now, params: Params) -> None:
    """Everyone hears at once, so the order of fishers does not matter."""
    if now.fleet:
        offset = friend_offset(now, params)
        _pass_along(fishers.favourite, trips.friend_favourite, offset, now.fleet)
        _pass_along(fishers.belief, trips.friend_belief, offset, now.fleet)
        if now.restricted:
            _pass_along(trips.days, trips.friend_days, offset, now.fleet)
            _pass_along(trips.held_back, trips.friend_held_back, offset, now.fleet)
            _pass_along(trips.illegal, trips.friend_illegal, offset, now.fleet)
            _pass_along(trips.inspected, trips.friend_inspected, offset, now.fleet)


@rule
def unfished_rate(params: Params) -> float:
    """Kg a day on a ground that nobody has touched: the lore that hope returns to."""
    return params.stock.catchability * params.stock.capacity


@rule
def perceive(fishers: Fishers, i: int, rate: float, now: Now, params: Params) -> float:
    """A catch rate as the fisher judges it, with the season allowed for."""
    error, season = params.fishers.perception_error, now.catchability
    share = draws.uniform(now, draws.PERCEPTION, fishers.person[i])
    return rate * ((1.0 - error) / season + 2.0 * error / season * share)


@rule
def updated_belief(belief: float, seen: float, fished: bool, news: bool, params: Params) -> float:
    """Move toward the news. With none, suppose that the rested ground is filling up."""
    own, hearsay = params.fishers.learning, params.fishers.word_of_mouth
    informed = belief + (own if fished else hearsay) * (seen - belief)
    hopeful = belief + params.fishers.optimism / STEPS * (unfished_rate(params) - belief)
    return informed if news else hopeful


@rule
def learn_catch_rate(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> None:
    """Revise the belief about the favourite ground, or trade it for a better one."""
    ground, favourite, belief = trips.ground[i], fishers.favourite[i], fishers.belief[i]
    seen = perceive(fishers, i, trips.catch_rate[i], now, params)
    # A new ground is sounded with a test cast, whose catch is too small to count.
    scouts = ground != favourite
    news = scouts | (trips.ground_effort[i] > 0.0)
    revised = updated_belief(belief, seen, scouts | (trips.days[i] > 0.0), news, params)
    better = beats_favourite(fishers, i, ground, seen, now, params)
    switches = scouts & better & (ground == nearest_open_ground(fishers, i, ground, now))
    fishers.belief[i] = revised if switches | (ground == favourite) else belief
    fishers.favourite[i] = ground if switches else favourite


@rule
def updated_risk(risk: float, chance: float, fished: bool, stopped: float, params: Params) -> float:
    """Own trips teach most; on other weeks, patrols are seen passing or talked about."""
    pace = params.compliance.risk_learning
    sighting = params.fishers.word_of_mouth * (chance - risk)
    return risk + pace * (stopped - risk if fished else sighting)


@rule
def learn_enforcement(fishers: Fishers, trips: Trips, i: int, params: Params) -> None:
    """Learn the risk from own and friends' inspections, and the norm from friends' conduct."""
    compliance, risk = params.compliance, fishers.risk[i]
    own = updated_risk(
        risk, trips.inspection_chance[i], trips.days[i] > 0.0, trips.inspected[i], params
    )
    risk = risk if trips.ground[i] == fishers.poaching_ground[i] else own
    told = compliance.risk_learning * (trips.friend_inspected[i] - risk)
    fishers.risk[i] = risk + (told if trips.friend_days[i] > 0.0 else 0.0)
    # Only a friend who was tempted sets an example, good or bad.
    example = trips.friend_held_back[i] * (trips.friend_illegal[i] - fishers.cheating_seen[i])
    fishers.cheating_seen[i] += compliance.norm_learning * example


@rule
def learn_poaching(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> None:
    """The same learning, about the off-limits ground that the fisher has in mind."""
    g = int(fishers.poaching_ground[i])
    fished = (trips.ground[i] == g) & (trips.days[i] > 0.0)
    seen = perceive(fishers, i, grounds.catch_rate[g], now, params)
    belief, news = fishers.poaching_belief[i], grounds.effort[g] > 0.0
    fishers.poaching_belief[i] = updated_belief(belief, seen, fished, news, params)
    chance = either(grounds.inspection_chance[g], now.checked_share * now.closed)
    fishers.poaching_risk[i] = updated_risk(
        fishers.poaching_risk[i], chance, fished, trips.inspected[i], params
    )


@phase
def learn(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    now, params = snapshot(now), snapshot(params)
    for i in range(now.fleet):
        learn_catch_rate(fishers, trips, i, now, params)
    if now.restricted:
        for i in range(now.fleet):
            learn_enforcement(fishers, trips, i, params)
    if zoned(now, params):
        for i in range(now.fleet):
            if fishers.poaching_ground[i] >= 0.0:
                learn_poaching(fishers, trips, grounds, i, now, params)
