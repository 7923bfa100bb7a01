"""How much to fish: days at which the expected margin beats other work."""

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules import draws
from abm.rules.columns import row, target_of
from abm.rules.fishers.boats import size
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Grounds, Now, Trips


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
def believed_rate(fishers: Fishers, i: int, t: int, ground: float, now: Now) -> float:
    """Kg a day for target t. Of a new ground, fishers expect the stock that their favourite has."""
    poaches = ground == fishers.poaching_ground[i]
    belief = pick(poaches, fishers.poaching_belief[t, i], fishers.belief[t, i])
    return belief * now.targets[t].catchability * fishers.skill[i]


@rule
def expected_rate(
    fishers: Fishers, grounds: Grounds, i: int, t: int, ground: float, now: Now
) -> float:
    """The same, with the ground's own catchability, which everyone knows."""
    place = 1.0 + grounds.extra_catchability[row(ground)]
    return believed_rate(fishers, i, t, ground, now) * place


@rule
def expected_worth(
    fishers: Fishers, grounds: Grounds, i: int, t: int, ground: float, now: Now
) -> float:
    """Money a day."""
    return now.targets[t].price * expected_rate(fishers, grounds, i, t, ground, now)


@rule
def day_cost(trips: Trips, grounds: Grounds, i: int, ground: float) -> float:
    return trips.day_cost[i] * (1.0 + grounds.extra_cost[row(ground)])


@rule
def trip_cost(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, ground: float, days: float, now: Now
) -> float:
    """Of a trip to the chosen ground, or else to the favourite."""
    journey = pick(ground == trips.ground[i], trips.journey[i], fishers.favourite_journey[i])
    fatigue = now.fatigue * (1.0 + grounds.extra_cost[row(ground)]) / size(fishers, i)
    cost = days * (day_cost(trips, grounds, i, ground) + fatigue * days)
    return pick(days > 0.0, cost + now.travel_cost * journey, 0.0)


@rule
def trip_gain(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, t: int, ground: float, days: float,
    now: Now,
) -> float:  # fmt: skip
    """What a trip is expected to leave, beyond what other work would pay."""
    revenue = expected_worth(fishers, grounds, i, t, ground, now) * days
    return revenue - trip_cost(fishers, trips, grounds, i, ground, days, now)


@rule
def best_days(margin: float, fatigue: float, params: Params) -> float:
    """The trip's length at which one more day would cost what it brings."""
    return min(max(margin * (0.5 / max(fatigue, 1e-100)), 0.0), params.fishers.trip_days)


@rule
def days_at(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, ground: float, worth: float,
    now: Now, params: Params,
) -> float:  # fmt: skip
    """The boat's best fisher-days, if each brings fish of that worth."""
    margin = worth / (1.0 + grounds.extra_cost[row(ground)]) - trips.day_cost[i]
    return size(fishers, i) * best_days(margin, now.fatigue, params)


@rule
def days_for(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, t: int, ground: float, now: Now,
    params: Params,
) -> float:  # fmt: skip
    worth = expected_worth(fishers, grounds, i, t, ground, now)
    days = days_at(fishers, trips, grounds, i, ground, worth, now, params)
    gain = trip_gain(fishers, trips, grounds, i, t, ground, days, now)
    return pick(gain > trips.reluctance[i] * days, days, 0.0)


@rule
def choose_days(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> float:
    """The days that the fisher would like on the chosen ground and target, rules aside."""
    t = target_of(fishers, i)
    return days_for(fishers, trips, grounds, i, t, trips.ground[i], now, params)
