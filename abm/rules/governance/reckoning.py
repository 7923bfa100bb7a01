"""What the members of an agreement reckon that it brings them, step by step."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.columns import look_up_trips, row, target_of
from abm.rules.fishers.boats import size
from abm.rules.fishers.catch_fate import price_paid
from abm.rules.fishers.compliance import fine
from abm.rules.fishers.effort import days_at, trip_cost
from abm.rules.governance.regulation import closed_on, covered_haul, spare
from abm.rules.governance.subsidy import subsidy_shares, yearly_subsidy
from abm.rules.nature.harvest import trip_haul
from abm.rules.parameters import Params
from abm.rules.state import (
    BORDER,
    MANAGED,
    NOBODY,
    OPEN,
    Agreement,
    Fishers,
    Grounds,
    Now,
    Rows,
    Trips,
)

_FORMER_YEARS = 5  # whose catch rates are remembered as those before an agreement


@rule
def is_managed(grounds: Grounds, g: int) -> bool:
    return grounds.claim[g] > 0.0 and grounds.use[g] == MANAGED and grounds.admits[g] != NOBODY


@rule
def is_outside(grounds: Grounds, g: int) -> bool:
    return (not grounds.claim[g] or grounds.use[g] == OPEN) and grounds.admits[g] != NOBODY


@rule
def _judged_rate(grounds: Grounds, t: int, g: int, now: Now, params: Params) -> float:
    """Kg a day, with the season allowed for. Targets whose species is not counted go together."""
    rate = alike = 0.0
    for other in range(grounds.species):
        if other == t or not (params.species[t].counted or params.species[other].counted):
            rate += grounds.catch_rate[other, g] / now.targets[other].catchability
            alike += 1.0
    return rate / alike


@phase
def note_rates(agreements: Rows[Agreement], grounds: Grounds, now: Now, params: Params) -> None:
    """This step's mean catch rates, on each community's managed grounds and on the open ones.
    While it has no agreement, it remembers both for this season."""
    for t in range(grounds.species):
        target = now.targets[t]
        target.outside_rate = 0.0
        for a in range(len(agreements)):
            agreements[a].rate[t] = 0.0
        for g in range(len(grounds.share)):
            rate = _judged_rate(grounds, t, g, now, params) * grounds.share[g]
            if is_managed(grounds, g):
                agreement = agreements[row(grounds.claim[g] - 1.0)]
                agreement.rate[t] += rate / agreement.area
            elif is_outside(grounds, g):
                target.outside_rate += rate / now.open_area
    for a in range(len(agreements)):
        if not agreements[a].stands and now.fishing_year >= params.terms.start_year - _FORMER_YEARS:
            _remember(agreements[a], grounds.species, now)


@rule
def _remember(agreement: Agreement, species: int, now: Now) -> None:
    week, inside, outside = now.week, agreement.former_inside, agreement.former_outside
    agreement.years_noted[week] += 1.0
    weight = 1.0 / min(agreement.years_noted[week], _FORMER_YEARS)
    for t in range(species):
        inside[t, week] += weight * (agreement.rate[t] - inside[t, week])
        outside[t, week] += weight * (now.targets[t].outside_rate - outside[t, week])


@rule
def rate_without(agreement: Agreement, t: int, now: Now, params: Params) -> float:
    """The catch rate that the managed grounds would have had with no agreement.

    It is the former rate, moved as the open grounds' has moved since. With no open ground to go
    by, members credit the agreement with no more than the share of days that it has spared.
    """
    inside = outside = params.species[t].first_rate
    if agreement.years_noted[now.week]:
        inside = agreement.former_inside[t, now.week]
        outside = agreement.former_outside[t, now.week]
    if now.open_area:
        return inside * (now.targets[t].outside_rate / outside if outside > 0.0 else 1.0)
    wanted = now.days_fished + now.days_forgone
    return max(inside, agreement.rate[t] * (now.days_fished / wanted if wanted > 0.0 else 1.0))


@phase
def _credit(agreements: Rows[Agreement], grounds: Grounds, now: Now, params: Params) -> None:
    """An agreement is credited with a rise on its managed grounds, and is not blamed for a fall."""
    for g in range(len(grounds.share)):
        for t in range(grounds.species):
            grounds.rate_without[t, g] = 1.0
            if grounds.claim[g]:
                agreement, target = agreements[row(grounds.claim[g] - 1.0)], now.targets[t]
                rate = min(rate_without(agreement, t, now, params), agreement.rate[t])
                if agreement.stands and is_managed(grounds, g) and agreement.rate[t] > 0.0:
                    grounds.rate_without[t, g] = rate / agreement.rate[t]
                worth = rate * target.catchability * target.price
                grounds.former_worth[t, g] = worth * (1.0 - target.closed)


@rule
def _day_worth(fishers: Fishers, trips: Trips, i: int, now: Now) -> float:
    return price_paid(trips, i, now) * trips.catch_rate[i] * fishers.skill[i]


@rule
def _gain(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, worth: float, days: float, now: Now
) -> float:
    """What so many days leave, when each brings fish of that worth."""
    return worth * days - trip_cost(fishers, trips, grounds, i, trips.ground[i], days, now)


@rule
def _free_days(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, worth: float, now: Now, params: Params
) -> float:
    """The days that the fisher would choose at that worth, within the state's quotas alone."""
    rate, ground = max(trips.catch_rate[i] * fishers.skill[i], 1e-100), trips.ground[i]
    quota = covered_haul(fishers, grounds, i, target_of(fishers, i), ground, True, now)
    days = min(days_at(fishers, trips, grounds, i, ground, worth, now, params), quota / rate)
    pays = _gain(fishers, trips, grounds, i, worth, days, now) > trips.reluctance[i] * days
    return days * pays


@rule
def _best_gain(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, worth: float, now: Now, params: Params
) -> float:
    days = _free_days(fishers, trips, grounds, i, worth, now, params)
    return _gain(fishers, trips, grounds, i, worth, days, now)


@rule
def _days_without(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, worth: float, now: Now, params: Params
) -> float:
    """The days of this step with no agreement: the trip as it was, unless the agreement cut it."""
    planned = spare(fishers.allowance_left[i], fishers.allowance[i], now.keep)
    short = planned < params.fishers.trip_days * size(fishers, i)
    short &= (trips.held_back[i] > trips.illegal[i]) & (fishers.agreed_days[i] > 0.0)
    cut = short & (not closed_on(grounds, target_of(fishers, i), trips.ground[i], now))
    return pick(cut, _free_days(fishers, trips, grounds, i, worth, now, params), trips.days[i])


@rule
def _penalty(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> float:
    """What passing the agreed days has cost a member on this trip."""
    catch, price = trip_haul(fishers, trips, i), price_paid(trips, i, now)
    caught = price * catch + fine(catch, params)
    caught += yearly_subsidy(now, params) * subsidy_shares(fishers, grounds, i, now)
    unseen = params.economy.illegal_discount * price * catch
    over = (fishers.agreed_days[i] > 0.0) & (trips.days[i] > fishers.allowance_left[i])
    return over * pick(trips.inspected[i] > 0.0, caught, unseen)


@rule
def net_gain(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, share: float, now: Now, params: Params
) -> float:
    """This step's gain, less dues and penalties, against that of the same step with no agreement,
    at `share` of the catch rate."""
    days, worth = trips.days[i], _day_worth(fishers, trips, i, now)
    gain, lower = _gain(fishers, trips, grounds, i, worth, days, now), worth * share
    free_days = _days_without(fishers, trips, grounds, i, lower, now, params)
    without = max(
        _gain(fishers, trips, grounds, i, lower, days, now),
        _gain(fishers, trips, grounds, i, lower, free_days, now),
        min(gain, 0.0),  # a trip that paid only thanks to the agreement would not be made
    )
    if fishers.mixed and share < 1.0 and params.species[target_of(fishers, i)].counted:
        for t in range(fishers.species):  # with no recovery, the trip might have been for another
            other = grounds.former_worth[t, row(trips.ground[i])] * fishers.skill[i]
            without = max(
                without, (days > 0.0) * _best_gain(fishers, trips, grounds, i, other, now, params)
            )
    if trips.turned_away[i]:  # the lakes would have been open, and as poor as they used to be
        former = (
            grounds.former_worth[target_of(fishers, i), row(fishers.home[i])] * fishers.skill[i]
        )
        there = _best_gain(fishers, trips, grounds, i, former, now, params)
        without += max(there - _best_gain(fishers, trips, grounds, i, worth, now, params), 0.0)
    return gain - without - fishers.dues[i] - _penalty(fishers, trips, grounds, i, now, params)


@phase
def _count_days(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    """The days fished, and those given up, where agreements hold every ground."""
    for i in range(now.fleet):
        worth = _day_worth(fishers, trips, i, now)
        wanted = _days_without(fishers, trips, grounds, i, worth, now, params)
        now.days_fished += trips.days[i]
        now.days_forgone += max(wanted - trips.days[i], 0.0)


@phase
def _add_up(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    look_up_trips(grounds.rate_without, fishers, trips.ground, trips.working, now.fleet)
    for i in range(now.fleet):
        share = pick(trips.obstacle[i] == BORDER, 1.0, trips.working[i])
        member = fishers.community[i] > 0.0
        if member or not fishers.mixed:  # in a plain fishery, a branch costs more
            gain = net_gain(fishers, trips, grounds, i, share, now, params)
            fishers.agreement_gain[i] += pick(member, gain, 0.0)


@rule
def reckon(
    agreements: Rows[Agreement], fishers: Fishers, trips: Trips, grounds: Grounds, now: Now,
    params: Params,
) -> None:  # fmt: skip
    note_rates(agreements, grounds, now, params)
    if now.members:
        if not now.open_area:
            _count_days(fishers, trips, grounds, now, params)
        _credit(agreements, grounds, now, params)
        _add_up(fishers, trips, grounds, now, params)
