"""The subsidy: what is due, to whom, and who claims it with no boat."""

from abm.kernel.compiler import phase, rule
from abm.rules.columns import row
from abm.rules.fishers.boats import size
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now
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
def offered(fishers: Fishers, grounds: Grounds, i: int) -> float:
    """The boat's crews, if it is based where the subsidy is paid."""
    return size(fishers, i) * (1.0 - grounds.free_of_subsidy[row(fishers.home[i])])


@rule
def subsidy_shares(fishers: Fishers, grounds: Grounds, i: int, now: Now) -> float:
    """The same, for one who may fish somewhere and has not been caught within a year; else 0."""
    entitled = max(fishers.licensed[i], now.partly_open) * (fishers.barred_until[i] <= now.step)
    return entitled * offered(fishers, grounds, i)


@rule
def claim_gain(fishers: Fishers, grounds: Grounds, i: int, subsidy: float, params: Params) -> float:
    """What claiming a year's subsidy with no boat is worth to a person; 0 if it is not worth it."""
    unease = params.claims.cost * params.economy.income * fishers.scruples[i]
    return max(params.claims.accepted * subsidy - unease, 0.0) * offered(fishers, grounds, i)


@phase
def count_claimants(fishers: Fishers, grounds: Grounds, now: Now, params: Params) -> None:
    """Those outside the fishery claim if it is worth it, and a share of their claims is paid."""
    subsidy, claims = yearly_subsidy(now, params), 0.0
    if params.claims.accepted * subsidy > 0.0:
        for i in range(now.fleet, len(fishers.person)):
            claims += size(fishers, i) * (claim_gain(fishers, grounds, i, subsidy, params) > 0.0)
    now.claimants = params.claims.accepted * claims * params.fishers.per_agent
