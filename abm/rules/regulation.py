"""What is open now, where and for whom; the quota left; the subsidy due."""

import math

from abm.rules.compiler import rule
from abm.rules.effort import expected_rate
from abm.rules.state import STEPS, Fishers, Record
from abm.rules.timing import in_force


@rule
def closed_in(week: int, now: Record, params: Record) -> bool:
    in_closure = in_force(params.closed_season, now.year) and params.normal.closure[week] > 0
    return in_closure or in_force(params.ban, now.year)


@rule
def yearly_subsidy(now: Record, params: Record) -> float:
    due = in_force(params.subsidy, now.year)
    return params.subsidy.amount * params.economy.income if due else 0.0


@rule
def subsidy_due(now: Record, params: Record) -> float:
    """The subsidy is paid over the closed season, or over the year if there is none."""
    if in_force(params.closed_season, now.year):
        share = params.normal.closure[now.week] / params.normal.closure_weeks
        return yearly_subsidy(now, params) * share
    return yearly_subsidy(now, params) / STEPS


@rule
def season_ahead(now: Record, params: Record) -> float:
    """The share of the year's good fishing that is still to come after this step."""
    ahead = whole = 0.0
    for week in range(STEPS):
        if not closed_in(week, now, params):
            worth = params.normal.catchability[week] ** 2
            whole += worth
            ahead += worth * (week > now.week)
    return ahead / whole if whole > 0 else 0.0


@rule
def post_rules(now: Record, params: Record) -> None:
    """Set this step's closure, subsidy and patrols."""
    now.closed = closed_in(now.week, now, params) or now.total_quota_left <= 0.0
    now.subsidy = subsidy_due(now, params)
    if now.rationed:
        now.keep = params.fishers.pacing * season_ahead(now, params)
    limited = min(now.individual_quota, now.effort_cap, now.places) < math.inf
    state_rule = now.closed > 0.0 or limited or now.reserve_edge < params.grounds.count
    now.restricted = state_rule or now.community_edge < math.inf
    # Patrols go out, and are paid, only while the state has a rule that someone could break.
    needed = state_rule and params.compliance.full == 0.0
    now.patrolled = needed and in_force(params.patrols, now.year)


@rule
def zoned(now: Record, params: Record) -> bool:
    """Whether some ground is off limits to somebody."""
    return min(now.reserve_edge, now.community_edge) < params.grounds.count


@rule
def is_member(fishers: Fishers, i: int, now: Record) -> bool:
    return fishers.home[i] >= now.community_edge


@rule
def first_closed_ground(fishers: Fishers, i: int, now: Record) -> float:
    """From the town, the river runs through open grounds, a community's, then the reserve."""
    for_members, for_others = now.reserve_edge, min(now.reserve_edge, now.community_edge)
    return for_members if is_member(fishers, i, now) else for_others


@rule
def nearest_open_ground(fishers: Fishers, i: int, ground: float, now: Record) -> float:
    return min(max(ground, 0.0), first_closed_ground(fishers, i, now) - 1.0)


@rule
def spare(left: float, allocation: float, now: Record) -> float:
    """What a fisher will use now of a year's allocation, keeping some for the months ahead."""
    return max(left - now.keep * allocation, 0.0) if allocation < math.inf else math.inf


@rule
def allowed_days(fishers: Fishers, i: int, ground: float, now: Record) -> float:
    """The days that the fisher can spend on an open ground within every rule."""
    quota = spare(fishers.quota_left[i], fishers.quota[i], now)
    days = min(
        spare(fishers.allowance_left[i], fishers.allowance[i], now),
        quota / max(expected_rate(fishers, i, ground, now), 1e-100),
    )
    return days if (now.closed == 0.0) & (fishers.licensed[i] > 0.0) else 0.0


@rule
def eligible_for_subsidy(fishers: Fishers, i: int, now: Record) -> float:
    """1 for a licensed fisher who has not been caught within a year, else 0."""
    return fishers.licensed[i] * (fishers.barred_until[i] <= now.step)
