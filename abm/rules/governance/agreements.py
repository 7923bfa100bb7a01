"""Lake agreements: each year a community founds one, renews it, or gives it up. Its members keep
outsiders off, share out its limits, and keep watch."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.columns import row
from abm.rules.fishers.boats import size
from abm.rules.governance.reckoning import is_managed, is_outside
from abm.rules.ledger import Year
from abm.rules.parameters import Params
from abm.rules.state import (
    MANAGED,
    MOST_SPECIES,
    NOBODY,
    OPEN,
    STEPS,
    Agreement,
    Column,
    Fishers,
    Grounds,
    Now,
    Rows,
)
from abm.rules.timing import in_force

_MOOD_MEMORY = 0.5  # weight of this year's count of supporters, and of this year's earnings
_GAIN_MEMORY = 0.5  # share of a member's reckoning that lasts a year
_MAJORITY = 0.5  # support that must be passed for an agreement to begin


@rule
def lives_in(fishers: Fishers, grounds: Grounds, i: int, a: int) -> bool:
    return grounds.claim[row(fishers.home[i])] == a + 1


@rule
def has_say(fishers: Fishers, grounds: Grounds, i: int, a: int) -> bool:
    """Newcomers abstain."""
    return lives_in(fishers, grounds, i, a) and fishers.closing_belief[i] > 0.0


@rule
def full_dues(agreement: Agreement, params: Params) -> float:
    """What a usual crew's turns on watch cost it in a year, the way to the lakes included."""
    return params.terms.dues * params.economy.income * agreement.remoteness


@rule
def _take_stock(agreement: Agreement, a: int, fishers: Fishers, grounds: Grounds, now: Now) -> None:
    """What the community earned last year, and what its members tell of their agreement."""
    crews = earned = gained = 0.0
    for i in range(now.fleet):
        if has_say(fishers, grounds, i, a):
            crews += size(fishers, i)
            earned += fishers.wealth[i] - fishers.opening_wealth[i]
            gained += fishers.agreement_gain[i] * (1.0 - _GAIN_MEMORY)
    agreement.gain = 0.0
    if crews:
        agreement.earnings += _MOOD_MEMORY * (earned / crews + agreement.dues - agreement.earnings)
        agreement.gain = agreement.stands * (gained / crews + agreement.dues)


@rule
def promise(agreements: Rows[Agreement], a: int, distances: Column, params: Params) -> float:
    """What a community with no agreement hopes that one would bring a usual crew in a year: the
    most that a neighbour tells of, or what it has itself lost since its own lapsed."""
    own, terms = agreements[a], params.terms
    if not (terms.restarts if own.since else terms.spreads):
        return 0.0
    most = own.earnings_then - own.earnings if own.since else 0.0
    for b in range(len(agreements) if terms.spreads else 0):
        if distances[row(own.seat), row(agreements[b].seat)] <= terms.news:
            most = max(most, agreements[b].gain)
    return most


@rule
def _vote(
    agreement: Agreement, a: int, hope: float, fishers: Fishers, grounds: Grounds, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """A member backs a standing agreement unless it has cost more than it gave; and a new one, if
    the hope is of more than the dues."""
    voters = backers = 0.0
    for i in range(now.fleet):
        if has_say(fishers, grounds, i, a):
            voters += 1.0
            if agreement.stands:
                backers += fishers.agreement_gain[i] >= 0.0
            else:
                backers += hope * fishers.skill[i] > full_dues(agreement, params)
    agreement.support += _MOOD_MEMORY * (backers / max(voters, 1.0) - agreement.support)


@rule
def _found(
    agreement: Agreement, a: int, fishers: Fishers, grounds: Grounds, now: Now, params: Params
) -> None:
    days = 0.0
    for i in range(now.fleet):
        if lives_in(fishers, grounds, i, a):
            days += fishers.year_days[i]
            fishers.agreement_gain[i] = 0.0
    unrecorded = agreement.area * params.terms.effort_msy / params.fishers.per_agent
    agreement.days = params.terms.effort_share * max(days if days else unrecorded, 1e-100)
    agreement.stands, agreement.since, agreement.support = 1.0, now.fishing_year, 1.0


@rule
def _measure(agreements: Rows[Agreement], grounds: Grounds, now: Now) -> None:
    now.open_area = 0.0
    for a in range(len(agreements)):
        agreements[a].area = 0.0
    for g in range(len(grounds.share)):
        now.open_area += grounds.share[g] * is_outside(grounds, g)
        if is_managed(grounds, g):
            agreements[row(grounds.claim[g] - 1.0)].area += grounds.share[g]


@phase
def convene(
    agreements: Rows[Agreement], fishers: Fishers, grounds: Grounds, distances: Column, now: Now,
    params: Params,
) -> None:  # fmt: skip
    """The yearly meetings. Each community has heard of the others' last year."""
    terms, year = params.terms, now.fishing_year
    _measure(agreements, grounds, now)
    for a in range(len(agreements)):
        _take_stock(agreements[a], a, fishers, grounds, now)
    for a in range(len(agreements)):
        agreement = agreements[a]
        if not in_force(terms, year):
            agreement.stands = agreement.support = 0.0
        elif year == terms.start_year:
            if agreement.founder:
                _found(agreement, a, fishers, grounds, now, params)
        elif not agreement.stands:
            hope = promise(agreements, a, distances, params)
            _vote(agreement, a, hope, fishers, grounds, now, params)
            if agreement.support > max(_MAJORITY, terms.quorum):
                _found(agreement, a, fishers, grounds, now, params)
        elif year >= agreement.since + terms.patience:
            _vote(agreement, a, 0.0, fishers, grounds, now, params)
            if agreement.support < terms.quorum:
                agreement.stands = agreement.support = 0.0
                agreement.earnings_then = agreement.earnings
    now.days_fished *= _GAIN_MEMORY
    now.days_forgone *= _GAIN_MEMORY
    for i in range(now.fleet):
        fishers.agreement_gain[i] *= _GAIN_MEMORY


@rule
def counted_quota(grounds: Grounds, s: int, g: int, now: Now, params: Params) -> float:
    """A share of the year's count of a managed lake, which has a lognormal error."""
    error = draws.normal_at(now, now.fishing_year, draws.COUNT, float(MOST_SPECIES * g + s))
    count = grounds.biomass[s, g] * draws.lognormal(error, params.terms.count_error)
    return params.terms.quota_share * count


@rule
def _guards(grounds: Grounds, g: int, a: int, now: Now) -> bool:
    reserved = now.reserved > 0.0 and grounds.in_reserve[g] > 0.0
    return grounds.claim[g] == a + 1 and grounds.use[g] != OPEN and not reserved


@phase
def close_lakes(agreements: Rows[Agreement], grounds: Grounds, now: Now, params: Params) -> None:
    """Managed grounds are for members, within any quota. Nobody may sell from the other lakes."""
    for g in range(len(grounds.share)):
        a = int(grounds.claim[g]) - 1
        guarded = a >= 0 and agreements[a].stands > 0.0 and _guards(grounds, g, a, now)
        if guarded:
            grounds.admits[g], now.zoned = a + 1 if grounds.use[g] == MANAGED else NOBODY, 1.0
        for s in range(grounds.species):
            counted = guarded and grounds.use[g] == MANAGED and params.species[s].counted > 0.0
            quota = counted_quota(grounds, s, g, now, params) if counted else math.inf
            grounds.lake_quota_left[s, g] = quota


@rule
def _enrol(
    agreement: Agreement, a: int, fishers: Fishers, grounds: Grounds, now: Now, params: Params
) -> float:
    """Split the agreed days among the members, and set their dues. Gives their crews."""
    crews = 0.0
    for i in range(now.fleet):
        crews += size(fishers, i) * lives_in(fishers, grounds, i, a)
    limited = agreement.days < crews * STEPS * params.fishers.trip_days  # or none could use them
    for i in range(now.fleet):
        if lives_in(fishers, grounds, i, a):
            fishers.community[i] = a + 1
            fishers.dues[i] = agreement.dues * size(fishers, i) / STEPS
            fishers.loyalty[i] = params.terms.loyalty * (fishers.agreement_gain[i] >= 0.0)
            now.members += 1.0
            now.dues += fishers.dues[i]
            days = agreement.days * size(fishers, i) / crews
            if limited and days <= fishers.allowance[i]:
                fishers.allowance[i] = fishers.allowance_left[i] = days
                fishers.agreed_days[i] = 1.0
    if limited:
        now.rationed = now.agreed = 1.0
    return crews


@rule
def _keep_watch(
    agreement: Agreement, a: int, crews: float, grounds: Grounds, now: Now, params: Params
) -> None:
    """The dues buy a watch over the agreement's lakes, but for what the way there takes."""
    spent = agreement.dues / agreement.remoteness * crews * params.fishers.per_agent
    patrol = max(params.patrols.cost_money, 1e-9 * params.economy.income)
    area = 0.0
    for g in range(len(grounds.share)):
        area += grounds.share[g] * _guards(grounds, g, a, now)
    for g in range(len(grounds.share)):
        if _guards(grounds, g, a, now):
            grounds.watch[g] = params.terms.efficiency * spent / patrol * grounds.share[g] / area


@phase
def share_duties(
    agreements: Rows[Agreement], fishers: Fishers, grounds: Grounds, now: Now, params: Params,
    year: Year,
) -> None:  # fmt: skip
    now.members = now.dues = now.agreed = 0.0
    for g in range(len(grounds.share)):
        grounds.watch[g] = 0.0
    for i in range(now.fleet):
        fishers.community[i] = fishers.dues[i] = fishers.agreed_days[i] = fishers.loyalty[i] = 0.0
    for a in range(len(agreements)):
        agreement = agreements[a]
        agreement.dues = agreement.stands * agreement.support * full_dues(agreement, params)
        if agreement.stands:
            crews = _enrol(agreement, a, fishers, grounds, now, params)
            _keep_watch(agreement, a, crews, grounds, now, params)
            if params.patchy or now.open_area or len(agreements) > 1:
                now.agreed = 1.0
            year.agreements += 1.0 / len(agreements)
            year.community_support += agreement.support / len(agreements)
