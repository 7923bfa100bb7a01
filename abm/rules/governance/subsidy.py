"""The subsidy: what is due, to whom, and who claims it with no boat."""

from abm.kernel.compiler import phase, rule
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Now
from abm.rules.timing import in_force


@rule
def yearly_subsidy(now: Now, params: Params) -> float:
    return params.subsidy.money if in_force(params.subsidy, now.year) else 0.0


@rule
def subsidy_due(now: Now, params: Params) -> float:
    """The subsidy is paid over the closed season, or over the year if there is none."""
    if in_force(params.closed_season, now.year):
        share = params.closed_season.steps[now.week] / params.closed_season.length
        return yearly_subsidy(now, params) * share
    return yearly_subsidy(now, params) / STEPS


@rule
def eligible_for_subsidy(fishers: Fishers, i: int, now: Now) -> float:
    """1 for a licensed fisher who has not been caught within a year, else 0."""
    return fishers.licensed[i] * (fishers.barred_until[i] <= now.step)


@rule
def claim_gain(fishers: Fishers, i: int, subsidy: float, params: Params) -> float:
    """What claiming a year's subsidy with no boat is worth to a person; 0 if it is not worth it."""
    unease = params.claims.cost * params.economy.income * fishers.scruples[i]
    return max(params.claims.accepted * subsidy - unease, 0.0)


@phase
def count_claimants(fishers: Fishers, now: Now, params: Params) -> None:
    """Those outside the fishery claim if it is worth it, and a share of their claims is paid."""
    subsidy, claims = yearly_subsidy(now, params), 0.0
    if params.claims.accepted * subsidy > 0.0:
        for i in range(now.fleet, len(fishers.person)):
            claims += claim_gain(fishers, i, subsidy, params) > 0.0
    now.claimants = params.claims.accepted * claims * params.fishers.per_agent
