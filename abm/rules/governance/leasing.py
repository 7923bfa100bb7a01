"""The yearly lease market for quota, which clears on fishers' own valuations.

The quotas of several species are leased as one bundle, since no trip takes just one of them.
"""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick
from abm.rules.fishers.boats import size
from abm.rules.fishers.effort import best_days
from abm.rules.governance.regulation import closed_in
from abm.rules.ledger import Year
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column, Fishers, Now, Trips

_HALVINGS = 16  # of the price's bracket
_STRIDE = 4  # fishers picture the year month by month
_LEAST_SHARE = 0.05  # of a haul; it caps the lease of a species that only ever chokes others


@rule
def wanted_catch(
    fishers: Fishers, i: int, week: int, lease: float, now: Now, params: Params
) -> float:
    """Kg of quota that the fisher expects to want in a normal month, for its best target, if each
    kg also costs the lease."""
    wage = now.mean_wage * params.normal.outside_income[week] * fishers.outside_income[i]
    cost = now.mean_running_cost * fishers.running_cost[i] + wage
    wanted, most = 0.0, 0.0
    for t in range(fishers.species):
        target = now.targets[t]
        rate = fishers.belief[t, i] * params.species[t].season[week] * fishers.skill[i]
        margin = (target.mean_price - lease * target.under_quota) * rate - cost
        kg = target.under_quota * rate * best_days(margin, now.fatigue, params)
        gain = target.open_weeks * margin
        wanted, most = pick(gain > most, target.open_weeks * kg, wanted), max(gain, most)
    return fishers.licensed[i] * wanted * size(fishers, i)


@phase
def _bid(fishers: Fishers, bids: Column, lease: float, now: Now, params: Params) -> float:
    """Everyone's demand for the year at one lease price, and its sum."""
    for i in range(now.fleet):
        bids[i] = 0.0
    opening = int(params.normal.opening_week)
    for month in range(opening, opening + STEPS, _STRIDE):
        for t in range(fishers.species):
            weeks = 0.0
            for week in range(month, month + _STRIDE):
                weeks += not closed_in(params.species[t], week % STEPS, now, params)
            now.targets[t].open_weeks = weeks
        middle = (month + _STRIDE // 2) % STEPS
        for i in range(now.fleet):
            bids[i] += wanted_catch(fishers, i, middle, lease, now, params)
    demand = 0.0
    for i in range(now.fleet):
        demand += bids[i]
    return demand


@rule
def _value_targets(species: int, now: Now) -> float:
    """Set each target's worth and its need of quota. Gives a lease that nobody would pay."""
    ceiling = 0.0
    for t in range(species):
        target = now.targets[t]
        target.mean_price = target.under_quota = 0.0
        for s in range(species):
            target.mean_price += target.usual_mix[s] * now.species[s].mean_price
            target.under_quota += target.usual_mix[s] * (now.species[s].individual_quota < math.inf)
        ceiling = max(ceiling, target.mean_price / max(target.under_quota, _LEAST_SHARE))
    return ceiling


@rule
def _bundle(fishers: Fishers, i: int, now: Now) -> float:
    kg = 0.0
    for s in range(fishers.species):
        kg += fishers.quota[s, i] if now.species[s].individual_quota < math.inf else 0.0
    return kg


@phase
def clear(fishers: Fishers, trips: Trips, now: Now, params: Params, year: Year) -> None:
    """Find the price at which demand meets the quota, and trade. Quota and money are conserved."""
    bids, supply = trips.working, 0.0
    for i in range(now.fleet):
        supply += _bundle(fishers, i, now)
    low, high = 0.0, _value_targets(fishers.species, now)
    demand = _bid(fishers, bids, 0.0, now, params)
    if demand > supply:
        for _ in range(_HALVINGS):
            lease = 0.5 * (low + high)
            if _bid(fishers, bids, lease, now, params) > supply:
                low = lease
            else:
                high = lease
        demand = _bid(fishers, bids, low, now, params)
    if not supply > 0.0:
        return
    year.lease_price = low
    for i in range(now.fleet):
        # Demand left over at that price is rationed; quota that nobody bid for stays shared.
        allotted = _bundle(fishers, i, now)
        holding = bids[i] * supply / max(demand, supply) + allotted * max(
            1.0 - demand / supply, 0.0
        )
        fishers.wealth[i] -= low * (holding - allotted)
        year.leased += params.fishers.per_agent * max(holding - allotted, 0.0)
        for s in range(fishers.species):
            if now.species[s].individual_quota < math.inf:
                share = now.species[s].individual_quota / now.individual_quota
                fishers.quota[s, i] = fishers.quota_left[s, i] = share * holding
