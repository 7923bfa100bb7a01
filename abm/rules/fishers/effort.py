"""How much to fish: days at which the expected margin beats other work."""

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules import draws
from abm.rules.columns import target_of
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Now, Trips


@rule
def weigh_other_work(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> None:
    """A day costs fuel, ice and food, and the pay that it would bring elsewhere this step."""
    other_work = draws.uniform(now, draws.OTHER_WORK, fishers.person[i])
    offer = 1.0 + params.fishers.wage_swing * (2.0 * other_work - 1.0)
    wage = now.wage * fishers.outside_income[i] * offer
    trips.day_cost[i] = now.running_cost * fishers.running_cost[i] + wage
    # Reluctance is one-sided: noise on both sides would push an idle fleet past Gordon's point.
    trips.reluctance[i] = params.fishers.reluctance * other_work * trips.day_cost[i]


@rule
def expected_rate(fishers: Fishers, i: int, t: int, ground: float, now: Now) -> float:
    """Kg a day for target t. Of a new ground, fishers expect what their favourite gives."""
    poaches = ground == fishers.poaching_ground[i]
    belief = pick(poaches, fishers.poaching_belief[t, i], fishers.belief[t, i])
    return belief * now.targets[t].catchability * fishers.skill[i]


@rule
def expected_worth(fishers: Fishers, i: int, t: int, ground: float, now: Now) -> float:
    """Money a day."""
    return now.targets[t].price * expected_rate(fishers, i, t, ground, now)


@rule
def travel_cost(fishers: Fishers, i: int, ground: float, now: Now) -> float:
    return now.travel_cost * abs(ground - fishers.home[i])


@rule
def trip_cost(
    fishers: Fishers, trips: Trips, i: int, ground: float, days: float, now: Now
) -> float:
    cost = days * (trips.day_cost[i] + now.fatigue * days) + travel_cost(fishers, i, ground, now)
    return pick(days > 0.0, cost, 0.0)


@rule
def trip_gain(
    fishers: Fishers, trips: Trips, i: int, t: int, ground: float, days: float, now: Now
) -> float:
    """What a trip is expected to leave, beyond what other work would pay."""
    revenue = expected_worth(fishers, i, t, ground, now) * days
    return revenue - trip_cost(fishers, trips, i, ground, days, now)


@rule
def best_days(margin: float, fatigue: float, params: Params) -> float:
    """The trip's length at which one more day would cost what it brings."""
    return min(max(margin * (0.5 / max(fatigue, 1e-100)), 0.0), params.fishers.trip_days)


@rule
def days_for(
    fishers: Fishers, trips: Trips, i: int, t: int, ground: float, now: Now, params: Params
) -> float:
    margin = expected_worth(fishers, i, t, ground, now) - trips.day_cost[i]
    days = best_days(margin, now.fatigue, params)
    reluctance = trips.reluctance[i] * days
    return pick(trip_gain(fishers, trips, i, t, ground, days, now) > reluctance, days, 0.0)


@rule
def choose_days(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> float:
    """The days that the fisher would like on the chosen ground and target, rules aside."""
    return days_for(fishers, trips, i, target_of(fishers, i), trips.ground[i], now, params)
