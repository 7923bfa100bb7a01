"""What fishers come to believe, from their own trips, a friend and the talk at the landing."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules import draws
from abm.rules.columns import look_up, queue_up, row, target_of
from abm.rules.fishers.location_choice import beats_favourite, has_in_mind
from abm.rules.governance.landings import chance_at_landing, either
from abm.rules.governance.zoning import admitted
from abm.rules.parameters import Params
from abm.rules.state import BORDER, CLEAR, STEPS, Column, Fishers, Grounds, Now, Target, Trips


@rule
def friend_offset(now: Now, params: Params) -> int:
    """Fishers stand in a ring, with friends 1, 4, 9, … places away. One is met each step."""
    friend = int(draws.uniform(now, draws.FRIEND, 0.0) * params.fishers.friends)
    distance = (friend // 2 + 1) ** 2
    return (distance if friend % 2 else -distance) % now.fleet


@rule
def _pass_along(told: Column, heard: Column, offset: int, fleet: int) -> None:
    # Two straight runs, rather than one that wraps around the ring, can be vectorised.
    for i in range(fleet - offset):
        heard[i] = told[i + offset]
    for i in range(fleet - offset, fleet):
        heard[i] = told[i + offset - fleet]


@phase
def meet_friends(trips: Trips, now: Now, params: Params) -> None:
    """Everyone hears at once, so the order of fishers does not matter."""
    if now.fleet:
        offset = now.friend = friend_offset(now, params)
        if now.restricted:
            _pass_along(trips.days, trips.friend_days, offset, now.fleet)
            _pass_along(trips.held_back, trips.friend_held_back, offset, now.fleet)
            _pass_along(trips.illegal, trips.friend_illegal, offset, now.fleet)
            _pass_along(trips.inspected, trips.friend_inspected, offset, now.fleet)


@rule
def perceive(trips: Trips, i: int, rate: float, season: float, params: Params) -> float:
    """A catch rate as the fisher judges it, with the season allowed for."""
    error = params.fishers.perception_error
    return rate * ((1.0 - error) / season + 2.0 * error / season * trips.judgement[i])


@rule
def updated_belief(
    belief: float, seen: float, fished: bool, news: bool, target: Target, params: Params
) -> float:
    """Move toward the news. With none, suppose that the rested ground is filling up."""
    first_hand, hearsay = params.fishers.learning, params.fishers.word_of_mouth
    informed = belief + pick(fished, first_hand, hearsay) * (seen - belief)
    hopeful = belief + params.fishers.optimism / STEPS * (target.unfished_rate - belief)
    return pick(news, informed, hopeful)


@rule
def learn_catch_rate(
    fishers: Fishers, trips: Trips, i: int, t: int, now: Now, params: Params
) -> None:
    """Revise the belief about target t on the favourite ground. A target that was not fished for
    is known by hearsay."""
    aimed, target, favourite = fishers.target[i] == t, now.targets[t], fishers.favourite[i]
    belief = fishers.belief[t, i]
    # In a plain fishery the trip's own figures serve, and save looking up the favourite's.
    rate = trips.heard_rate[i] if fishers.mixed else trips.catch_rate[i]
    effort = trips.heard_effort[i] if fishers.mixed else trips.ground_effort[i]
    seen, news = (
        perceive(trips, i, rate, target.catchability, params),
        (effort > 0.0) | (now.unfished == 0.0),
    )
    revised = updated_belief(belief, seen, aimed & (trips.days[i] > 0.0), news, target, params)
    fishers.belief[t, i] = pick(aimed & (trips.ground[i] != favourite), belief, revised)


@rule
def sound(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> None:
    """A new ground is tried with a test cast, whose catch is too small to count. It becomes the
    favourite if it appeals more."""
    g, worth = row(trips.ground[i]), 0.0
    if now.zoned and fishers.awaited[i] == g + 1:
        fishers.awaited[i] = 0.0
    for t in range(fishers.species):
        day = now.targets[t].price * grounds.usual_rate[t, g]
        worth = max(worth, pick(has_in_mind(fishers, i, t, params), day, 0.0))
    worth = perceive(trips, i, worth, 1.0, params)
    better = beats_favourite(fishers, grounds, i, g, worth, trips.journey[i], now, params)
    fishers.favourite[i] = pick(better, g, fishers.favourite[i])
    fishers.favourite_journey[i] = pick(better, trips.journey[i], fishers.favourite_journey[i])
    if fishers.poaching_ground[i] == g and better:
        fishers.poaching_ground[i] = -1.0
    for t in range(fishers.species if better or not fishers.mixed else 0):
        target, belief = now.targets[t], fishers.belief[t, i]
        seen = perceive(trips, i, grounds.usual_rate[t, g], target.catchability, params)
        revised = updated_belief(belief, seen, True, True, target, params)
        fishers.belief[t, i] = pick(better, revised, belief)


@rule
def updated_risk(risk: float, chance: float, fished: bool, stopped: float, params: Params) -> float:
    """Own trips teach most; on other weeks, patrols are seen passing or talked about."""
    pace = params.compliance.risk_learning
    sighting = params.fishers.word_of_mouth * (chance - risk)
    return risk + pace * pick(fished, stopped - risk, sighting)


@rule
def learn_enforcement(fishers: Fishers, trips: Trips, i: int, params: Params) -> None:
    """Learn the risk from own and friends' inspections, and the norm from friends' conduct."""
    compliance, risk = params.compliance, fishers.risk[i]
    revised = updated_risk(
        risk, trips.inspection_chance[i], trips.days[i] > 0.0, trips.inspected[i], params
    )
    risk = pick(trips.obstacle[i] == BORDER, risk, revised)
    told = compliance.risk_learning * (trips.friend_inspected[i] - risk)
    fishers.risk[i] = risk + pick(trips.friend_days[i] > 0.0, told, 0.0)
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
    aim, news = target_of(fishers, i), grounds.effort[g] > 0.0
    for t in range(fishers.species):
        target, belief = now.targets[t], fishers.poaching_belief[t, i]
        seen = perceive(trips, i, grounds.usual_rate[t, g], target.catchability, params)
        tried = fished & (t == aim)
        fishers.poaching_belief[t, i] = updated_belief(belief, seen, tried, news, target, params)
    chance = either(
        grounds.inspection_chance[g], chance_at_landing(now, params) * now.targets[aim].closed
    )
    if not admitted(fishers, grounds, i, g):
        risk = fishers.poaching_risk[i]
        fishers.poaching_risk[i] = updated_risk(risk, chance, fished, trips.inspected[i], params)


@phase
def learn(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    for i in range(now.fleet):
        trips.judgement[i] = draws.uniform(now, draws.PERCEPTION, fishers.person[i])
        trips.working[i] = pick(trips.ground[i] != fishers.favourite[i], 1.0, 0.0)
    if now.zoned:
        for i in range(now.fleet):
            trips.working[i] = pick(trips.obstacle[i] == CLEAR, trips.working[i], 0.0)
    if now.unfished:
        look_up(grounds.effort, fishers.favourite, trips.heard_effort, now.fleet)
    for t in range(fishers.species):
        look_up(grounds.usual_rate[t], fishers.favourite, trips.heard_rate, now.fleet)
        for i in range(now.fleet):
            learn_catch_rate(fishers, trips, i, t, now, params)
    if now.restricted:
        for i in range(now.fleet):
            learn_enforcement(fishers, trips, i, params)
    if now.zoned:
        for i in range(now.fleet):
            if fishers.poaching_ground[i] >= 0.0:
                learn_poaching(fishers, trips, grounds, i, now, params)
    for k in range(queue_up(trips.working, 0.0, 2.0, trips.queue, 0, now.fleet)):
        sound(fishers, trips, grounds, row(trips.queue[k]), now, params)
