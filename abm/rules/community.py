"""A lake agreement: its members keep outsiders off, limit their own days, and keep watch."""

import math

from abm.rules.compiler import phase, rule
from abm.rules.regulation import is_member
from abm.rules.state import STEPS, Fishers, Record
from abm.rules.timing import in_force

_MOOD_MEMORY = 0.5  # weight of this year's count of supporters


@phase
def _outsiders_outlook(fishers: Fishers, now: Record) -> float:
    total = count = 0.0
    for i in range(now.fleet):
        if not is_member(fishers, i, now):
            total += fishers.outlook[i]
            count += 1.0
    return total / count if count else 0.0


@rule
def supports(fishers: Fishers, i: int, outsiders: float) -> bool:
    """A member backs the agreement while doing no worse, beside outsiders, than before it."""
    return fishers.outlook[i] - outsiders >= fishers.former_lead[i]


@phase
def convene(fishers: Fishers, now: Record, params: Record) -> None:
    """The yearly meeting: found the agreement, renew it, or let it lapse for good."""
    terms = params.community
    if not in_force(terms, now.year) or now.community_lapsed:
        now.community_edge, now.community_support = math.inf, 0.0
        return
    now.community_edge = max(now.reserve_edge - terms.grounds, 0.0)
    outsiders = _outsiders_outlook(fishers, now)
    members = backers = days = 0.0
    for i in range(now.fleet):
        if is_member(fishers, i, now):
            if now.year == terms.start_year:
                fishers.former_lead[i] = fishers.outlook[i] - outsiders
            members += 1.0
            backers += supports(fishers, i, outsiders)
            days += fishers.year_days[i]
    if now.year == terms.start_year:
        now.community_support = 1.0
        now.community_days = terms.effort_share * days
        if not days:  # with no past to go by, they take their grounds' part of the effort at MSY
            now.community_days = terms.effort_share * terms.unrecorded_days
    elif now.year >= terms.start_year + terms.patience:
        now.community_support += _MOOD_MEMORY * (
            backers / max(members, 1.0) - now.community_support
        )
        if now.community_support < terms.quorum:
            now.community_lapsed = 1.0
            now.community_edge, now.community_support = math.inf, 0.0


@phase
def share_duties(fishers: Fishers, now: Record, params: Record) -> None:
    """Split the agreed days among the members, and set the dues and the watch that they buy."""
    now.members = now.dues = now.watch = 0.0
    if now.community_edge == math.inf:
        return
    for i in range(now.fleet):
        now.members += is_member(fishers, i, now)
    for i in range(now.fleet):
        if is_member(fishers, i, now):
            allowance = min(fishers.allowance[i], now.community_days / now.members)
            fishers.allowance[i] = fishers.allowance_left[i] = allowance
    now.rationed = 1.0
    dues = params.community.dues * now.community_support  # yearly incomes, each
    now.dues = dues * params.economy.income / STEPS
    spent = dues * now.members * params.fishers.per_agent
    now.watch = params.community.efficiency * spent / max(params.patrols.cost, 1e-9)
