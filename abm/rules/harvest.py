"""The simultaneous harvest: nobody is first, and the stock never goes below zero."""

import math

from abm.rules.columns import look_up, row
from abm.rules.compiler import phase, rule
from abm.rules.parameters import Params
from abm.rules.regulation import is_offence
from abm.rules.state import Fishers, Grounds, Now, Trips, Week


@rule
def catchability(grounds: Grounds, now: Now, params: Params) -> float:
    """q·m(t)·K/Kⱼ: the share of one ground's stock that a day at usual skill takes."""
    return params.stock.catchability * now.catchability * len(grounds.biomass)


@phase
def stop_at_quota(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params
) -> None:
    """Legal trips end when a quota is filled: the fisher's own, or the whole fleet's.

    The step's opening catch rate is the highest it will see, so no quota is overshot.
    """
    q = catchability(grounds, now, params)
    most = 0.0
    for i in range(now.fleet):
        rate = q * grounds.biomass[row(trips.ground[i])] * fishers.skill[i]
        if not trips.illegal[i]:
            if rate * trips.days[i] > fishers.quota_left[i]:
                trips.days[i] = max(fishers.quota_left[i], 0.0) / max(rate, 1e-100)
                trips.held_back[i] = 1.0
            most += rate * trips.days[i] * params.fishers.per_agent
    if most > now.total_quota_left > 0.0:
        for i in range(now.fleet):
            if trips.days[i] > 0.0 and not trips.illegal[i]:
                trips.days[i] *= now.total_quota_left / most
                trips.held_back[i] = 1.0
        now.total_quota_left = 0.0


@phase
def take(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params, books: Week
) -> None:
    """Each ground loses B·(1 − e^(−F)), shared by skill × days."""
    for g in range(len(grounds.biomass)):
        grounds.effort[g] = 0.0
    for i in range(now.fleet):
        grounds.effort[row(trips.ground[i])] += fishers.skill[i] * trips.days[i]

    q = catchability(grounds, now, params)
    for g in range(len(grounds.biomass)):
        effort = grounds.effort[g] * params.fishers.per_agent + grounds.subsistence_effort[g]
        taken = -grounds.biomass[g] * math.expm1(-q * effort)
        books.biomass += grounds.biomass[g]
        grounds.biomass[g] -= taken
        grounds.effort[g] = effort
        grounds.catch_rate[g] = taken / effort if effort > 0.0 else q * grounds.biomass[g]
        books.catch += taken
        books.effective_effort += effort
        books.subsistence_catch += grounds.catch_rate[g] * grounds.subsistence_effort[g]

    look_up(grounds.catch_rate, trips.ground, trips.catch_rate, now.fleet)
    look_up(grounds.effort, trips.ground, trips.ground_effort, now.fleet)


@rule
def trip_catch(fishers: Fishers, trips: Trips, i: int) -> float:
    return trips.catch_rate[i] * fishers.skill[i] * trips.days[i]


@phase
def weigh_catches(fishers: Fishers, trips: Trips, now: Now, params: Params) -> None:
    """A fisher who meant to pass a quota, but caught no more than was left, lands it openly."""
    room = now.total_quota_left / params.fishers.per_agent
    if room < math.inf:
        for i in range(now.fleet):
            room -= trip_catch(fishers, trips, i) * (1.0 - trips.illegal[i])
    for i in range(now.fleet):
        if trips.illegal[i]:
            catch = trip_catch(fishers, trips, i)
            if catch <= room and not is_offence(fishers, trips, i, catch, now):
                trips.illegal[i] = 0.0
                room -= catch
