"""A lake agreement: its members keep outsiders off, limit their own days, and keep watch."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.columns import target_of
from abm.rules.fishers.catch_fate import price_paid
from abm.rules.fishers.compliance import fine
from abm.rules.fishers.effort import best_days, trip_cost
from abm.rules.governance.regulation import covered_haul, is_member, limited_by_agreement, spare
from abm.rules.governance.subsidy import eligible_for_subsidy, yearly_subsidy
from abm.rules.ledger import Week
from abm.rules.nature.harvest import trip_haul
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Rows, Trips
from abm.rules.timing import fishing_week, in_force

_MOOD_MEMORY = 0.5  # weight of this year's count of supporters
_GAIN_MEMORY = 0.5  # share of a member's reckoning that lasts a year
_FORMER_YEARS = 5  # whose catch rates are remembered as those before the agreement


@rule
def first_ground(now: Now, params: Params) -> float:
    return max(now.reserve_edge - params.community.grounds, 0.0)


@phase
def note_rates(grounds: Grounds, now: Now, params: Params, books: Week) -> None:
    """This step's mean catch rates, on the community's grounds and on the open ones."""
    first, end = int(first_ground(now, params)), int(now.reserve_edge)
    for g in range(end):
        rate = 0.0
        for s in range(grounds.species):
            rate += grounds.species_rate[s, g] / now.species[s].catchability
        if g < first:
            books.rate_outside += rate / first
        else:
            books.rate_inside += rate / (end - first)


@rule
def former_rates(weeks: Rows[Week], now: Now, params: Params) -> tuple[float, float]:
    """Those two rates as remembered of this season, in the years before the agreement."""
    years = int(params.community.start_year + params.spin_up_years) - 1
    remembered = min(years, _FORMER_YEARS)
    if not remembered:
        return params.first_rate, params.first_rate
    week = int(params.normal.opening_week) + fishing_week(now.step, params)
    inside = outside = 0.0
    for y in range(years - remembered, years):
        inside += weeks[y * STEPS + week].rate_inside / remembered
        outside += weeks[y * STEPS + week].rate_outside / remembered
    return inside, outside


@rule
def share_without(weeks: Rows[Week], books: Week, now: Now, params: Params) -> float:
    """The share of this step's catch rate that members would have had with no agreement.

    It is the former rate, moved as the open grounds' has moved since. With no open ground to go
    by, they credit the agreement with no more than the share of days that it has spared.
    """
    inside, outside = former_rates(weeks, now, params)
    if not books.rate_inside > 0.0:
        return 1.0
    if now.community_edge > 0.0:
        moved = books.rate_outside / outside if outside > 0.0 else 1.0
        return min(inside * moved / books.rate_inside, 1.0)
    wanted = now.days_fished + now.days_forgone
    least = now.days_fished / wanted if wanted > 0.0 else 1.0
    return min(max(inside / books.rate_inside, least), 1.0)


@rule
def _day_worth(fishers: Fishers, trips: Trips, i: int, now: Now) -> float:
    return price_paid(trips, i, now) * trips.catch_rate[i] * fishers.skill[i]


@rule
def _gain(fishers: Fishers, trips: Trips, i: int, worth: float, days: float, now: Now) -> float:
    """What so many days leave, when each brings fish of that worth."""
    return worth * days - trip_cost(fishers, trips, i, trips.ground[i], days, now)


@rule
def _days_without(
    fishers: Fishers, trips: Trips, i: int, worth: float, now: Now, params: Params
) -> float:
    """The days of this step with no agreement: the trip as it was, unless the agreement cut it."""
    planned = spare(fishers.allowance_left[i], fishers.allowance[i], now.keep)
    short = (trips.held_back[i] > trips.illegal[i]) & (planned < params.fishers.trip_days)
    t = target_of(fishers, i)
    cut = short & limited_by_agreement(fishers, i, now) & (now.targets[t].closed == 0.0)
    rate = max(trips.catch_rate[i] * fishers.skill[i], 1e-100)
    quota = covered_haul(fishers, i, t, True, now)
    days = min(best_days(worth - trips.day_cost[i], now.fatigue, params), quota / rate)
    pays = _gain(fishers, trips, i, worth, days, now) > trips.reluctance[i] * days
    return pick(cut, days * pays, trips.days[i])


@rule
def _penalty(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> float:
    """What passing the agreed days has cost a member on this trip."""
    catch, price = trip_haul(fishers, trips, i), price_paid(trips, i, now)
    caught = price * catch + fine(catch, params)
    caught += yearly_subsidy(now, params) * eligible_for_subsidy(fishers, i, now)
    unseen = params.economy.illegal_discount * price * catch
    over = limited_by_agreement(fishers, i, now) & (trips.days[i] > fishers.allowance_left[i])
    return over * pick(trips.inspected[i] > 0.0, caught, unseen)


@phase
def reckon(fishers: Fishers, trips: Trips, share: float, now: Now, params: Params) -> None:
    """Each member sets this step's gain against that of the same step with no agreement, at
    `share` of the catch rate."""
    now, params = snapshot(now), snapshot(params)
    for i in range(now.fleet):
        days, worth = trips.days[i], _day_worth(fishers, trips, i, now)
        gain, lower = _gain(fishers, trips, i, worth, days, now), worth * share
        free_days = _days_without(fishers, trips, i, lower, now, params)
        without = max(
            _gain(fishers, trips, i, lower, days, now),
            _gain(fishers, trips, i, lower, free_days, now),
            min(gain, 0.0),  # a trip that paid only thanks to the agreement would not be made
        )
        net = gain - without - now.dues - _penalty(fishers, trips, i, now, params)
        fishers.agreement_gain[i] += net * is_member(fishers, i, now)


@phase
def count_days(fishers: Fishers, trips: Trips, now: Now, params: Params) -> None:
    """The days fished, and those given up, where the whole fleet is in the agreement."""
    for i in range(now.fleet):
        worth = _day_worth(fishers, trips, i, now)
        wanted = _days_without(fishers, trips, i, worth, now, params)
        now.days_fished += trips.days[i]
        now.days_forgone += max(wanted - trips.days[i], 0.0)


@phase
def _found(fishers: Fishers, now: Now, params: Params) -> None:
    terms, days = params.community, 0.0
    for i in range(now.fleet):
        days += fishers.year_days[i] * is_member(fishers, i, now)
    unrecorded = terms.unrecorded_days / params.fishers.per_agent
    now.community_days = terms.effort_share * (days if days else unrecorded)
    now.community_support = 1.0


@phase
def _vote(fishers: Fishers, now: Now) -> None:
    """A member backs the agreement unless it has cost more than it gave. Newcomers abstain."""
    voters = backers = 0.0
    for i in range(now.fleet):
        if is_member(fishers, i, now) and fishers.closing_belief[i] > 0.0:
            voters += 1.0
            backers += fishers.agreement_gain[i] >= 0.0
    now.community_support += _MOOD_MEMORY * (backers / max(voters, 1.0) - now.community_support)


@phase
def convene(fishers: Fishers, now: Now, params: Params) -> None:
    """The yearly meeting: found the agreement, renew it, or give it up."""
    terms = params.community
    if in_force(terms, now.fishing_year) and not now.community_lapsed:
        now.community_edge = first_ground(now, params)
        if now.fishing_year == terms.start_year:
            _found(fishers, now, params)
            return
        if now.fishing_year >= terms.start_year + terms.patience:
            _vote(fishers, now)
        now.community_lapsed = now.community_support < terms.quorum
        if not now.community_lapsed:
            now.days_fished *= _GAIN_MEMORY
            now.days_forgone *= _GAIN_MEMORY
            for i in range(now.fleet):
                fishers.agreement_gain[i] *= _GAIN_MEMORY
            return
    now.community_edge, now.community_support = math.inf, 0.0


@phase
def share_duties(fishers: Fishers, now: Now, params: Params) -> None:
    """Split the agreed days among the members, and set the dues and the watch that they buy."""
    now.members = now.dues = now.watch = 0.0
    now.member_days = math.inf
    if now.community_edge == math.inf:
        return
    for i in range(now.fleet):
        now.members += is_member(fishers, i, now)
    if now.community_days < now.members * STEPS * params.fishers.trip_days:  # or none could use it
        now.member_days, now.rationed = now.community_days / now.members, 1.0
    for i in range(now.fleet):
        if is_member(fishers, i, now):
            allowance = min(fishers.allowance[i], now.member_days)
            fishers.allowance[i] = fishers.allowance_left[i] = allowance
    dues = params.community.dues * params.economy.income * now.community_support  # a year, each
    now.dues = dues / STEPS
    spent = dues * now.members * params.fishers.per_agent
    patrol = max(params.patrols.cost_money, 1e-9 * params.economy.income)
    now.watch = params.community.efficiency * spent / patrol
