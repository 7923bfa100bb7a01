"""What is open now, where and for whom; what the law leaves each fisher, and the fisher's plan."""

import math

from abm.rules.compiler import rule
from abm.rules.effort import expected_rate
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Now, Trips
from abm.rules.subsidy import subsidy_due
from abm.rules.timing import in_force


@rule
def closed_in(week: int, now: Now, params: Params) -> bool:
    in_closure = in_force(params.closed_season, now.year) and params.normal.closure[week] > 0
    return in_closure or in_force(params.ban, now.year)


@rule
def season_ahead(now: Now, params: Params) -> float:
    """The share of the fishing year's good fishing that is still to come after this step."""
    if in_force(params.ban, now.year):
        return 0.0
    normal, closure = params.normal, in_force(params.closed_season, now.year)
    return normal.open_ahead[now.week] if closure else normal.ahead[now.week]


@rule
def post_rules(now: Now, params: Params) -> None:
    """Set this step's closure, subsidy, patrols and checks."""
    now.closed = closed_in(now.week, now, params) or now.total_quota_left <= 0.0
    now.subsidy = subsidy_due(now, params)
    if now.rationed:
        now.keep = params.fishers.pacing * season_ahead(now, params)
    limited = min(now.individual_quota, now.effort_cap, now.places) < math.inf
    state_rule = now.closed > 0.0 or limited or now.reserve_edge < params.grounds.count
    agreed_rule = 0.0 < now.community_edge < math.inf or now.member_days < math.inf
    now.restricted = state_rule or agreed_rule
    # Patrols and checks work, and are paid, only while there is an offence that they could find.
    needed = state_rule and params.compliance.full == 0.0
    now.patrolled = needed and in_force(params.patrols, now.year)
    checks = needed and (now.closed > 0.0 or limited) and in_force(params.landing_checks, now.year)
    now.checked_share = params.landing_checks.share if checks else 0.0


@rule
def zoned(now: Now, params: Params) -> bool:
    """Whether some ground is off limits to somebody."""
    return min(now.reserve_edge, now.community_edge) < params.grounds.count


@rule
def is_member(fishers: Fishers, i: int, now: Now) -> bool:
    return fishers.home[i] >= now.community_edge


@rule
def first_closed_ground(fishers: Fishers, i: int, now: Now) -> float:
    """From the town, the river runs through open grounds, a community's, then the reserve."""
    for_members, for_others = now.reserve_edge, min(now.reserve_edge, now.community_edge)
    return for_members if is_member(fishers, i, now) else for_others


@rule
def nearest_open_ground(fishers: Fishers, i: int, ground: float, now: Now) -> float:
    return min(max(ground, 0.0), first_closed_ground(fishers, i, now) - 1.0)


@rule
def off_limits(fishers: Fishers, i: int, ground: float, now: Now) -> bool:
    return ground != nearest_open_ground(fishers, i, ground, now)


@rule
def limited_by_agreement(fishers: Fishers, i: int, now: Now) -> bool:
    """Whether the fisher's days are a community's limit, and not the state's."""
    agreed = (fishers.allowance[i] == now.member_days) & (now.member_days < math.inf)
    return agreed & is_member(fishers, i, now)


@rule
def may_fish(fishers: Fishers, i: int, now: Now) -> bool:
    return (now.closed == 0.0) & (fishers.licensed[i] > 0.0)


@rule
def passes_limit(fishers: Fishers, i: int, days: float, catch: float, now: Now) -> bool:
    """Whether a trip is out of season, unlicensed, or past what is left of own days or quota."""
    over = (days > fishers.allowance_left[i]) | (catch > fishers.quota_left[i])
    return over | (not may_fish(fishers, i, now))


@rule
def is_offence(fishers: Fishers, trips: Trips, i: int, catch: float, now: Now) -> bool:
    """The law: whether the fisher's trip, with that catch, breaks a rule."""
    forbidden = off_limits(fishers, i, trips.ground[i], now)
    return forbidden | passes_limit(fishers, i, trips.days[i], catch, now)


@rule
def spare(left: float, allocation: float, now: Now) -> float:
    """What a fisher plans to use now of a year's allocation, keeping some for the months ahead."""
    return max(left - now.keep * allocation, 0.0) if allocation < math.inf else math.inf


@rule
def planned_days(fishers: Fishers, i: int, ground: float, now: Now) -> float:
    """The days on an open ground that keep within the law, and within the fisher's own plan."""
    quota = spare(fishers.quota_left[i], fishers.quota[i], now)
    days = min(
        spare(fishers.allowance_left[i], fishers.allowance[i], now),
        quota / max(expected_rate(fishers, i, ground, now), 1e-100),
    )
    return days if may_fish(fishers, i, now) else 0.0
