"""The yearly lease market for quota, which clears on fishers' own valuations."""

from abm.rules.compiler import phase, rule
from abm.rules.effort import best_days
from abm.rules.parameters import Params
from abm.rules.regulation import closed_in
from abm.rules.state import STEPS, Column, Fishers, Now, Trips, Year

_HALVINGS = 16  # of the price's bracket
_STRIDE = 4  # fishers picture the year month by month


@rule
def wanted_catch(
    fishers: Fishers, i: int, week: int, lease: float, now: Now, params: Params
) -> float:
    """Kg that the fisher expects to want in a normal week, if each kg also costs the lease."""
    rate = fishers.belief[i] * params.normal.catchability[week] * fishers.skill[i]
    wage = now.mean_wage * params.normal.outside_income[week] * fishers.outside_income[i]
    cost = now.mean_running_cost * fishers.running_cost[i] + wage
    days = best_days((now.mean_price - lease) * rate - cost, now.fatigue, params)
    return fishers.licensed[i] * rate * days


@phase
def _bid(fishers: Fishers, bids: Column, lease: float, now: Now, params: Params) -> float:
    """Everyone's demand for the year at one lease price, and its sum."""
    for i in range(now.fleet):
        bids[i] = 0.0
    opening = int(params.normal.opening_week)
    for month in range(opening, opening + STEPS, _STRIDE):
        open_weeks = 0.0
        for week in range(month, month + _STRIDE):
            open_weeks += not closed_in(week % STEPS, now, params)
        middle = (month + _STRIDE // 2) % STEPS
        for i in range(now.fleet):
            bids[i] += open_weeks * wanted_catch(fishers, i, middle, lease, now, params)
    demand = 0.0
    for i in range(now.fleet):
        demand += bids[i]
    return demand


@phase
def clear(fishers: Fishers, trips: Trips, now: Now, params: Params, year: Year) -> None:
    """Find the price at which demand meets the quota, and trade. Quota and money are conserved."""
    bids, supply = trips.bid, 0.0
    for i in range(now.fleet):
        supply += fishers.quota[i]
    demand = _bid(fishers, bids, 0.0, now, params)
    low, high = 0.0, now.mean_price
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
        unsold = fishers.quota[i] * max(1.0 - demand / supply, 0.0)
        holding = bids[i] * supply / max(demand, supply) + unsold
        fishers.wealth[i] -= low * (holding - fishers.quota[i])
        year.leased += params.fishers.per_agent * max(holding - fishers.quota[i], 0.0)
        fishers.quota[i] = fishers.quota_left[i] = holding
