"""Each fisher's money."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.columns import total
from abm.rules.fishers.boats import size
from abm.rules.fishers.catch_fate import contraband, offends, price_paid
from abm.rules.fishers.compliance import fine
from abm.rules.fishers.effort import trip_cost
from abm.rules.governance.regulation import days_count
from abm.rules.governance.subsidy import subsidy_shares
from abm.rules.ledger import Week
from abm.rules.nature.harvest import trip_haul
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Trips

_INCOME_MEMORY = 0.125  # weight of the last step: need is felt over about two months


@rule
def settle(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> None:
    """Sell the catch and pay the costs."""
    days, haul = trips.days[i], trip_haul(fishers, trips, i)
    trips.catch[i] = haul - trips.discarded[i]
    trips.cost[i] = trip_cost(fishers, trips, grounds, i, trips.ground[i], days, now)
    profit = price_paid(trips, i, now) * haul - trips.cost[i] - now.fixed_cost * size(fishers, i)
    take_home = profit + now.wage * fishers.outside_income[i] * days
    fishers.wealth[i] += profit
    fishers.recent_income[i] += _INCOME_MEMORY * (take_home - fishers.recent_income[i])
    fishers.year_days[i] += days
    fishers.year_catch[i] += trips.catch[i]


@rule
def settle_with_state(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> None:
    """Illegal fish sells for less, or is seized and fined. Subsidy is drawn, and dues are paid."""
    kg = contraband(fishers, trips, i)
    worth = pick(trips.illegal[i] > 0.0, price_paid(trips, i, now) * kg, trips.smuggled_worth[i])
    caught, unseen = worth + fine(kg, params), worth * params.economy.illegal_discount
    penalty = offends(trips, i) * pick(trips.inspected[i] > 0.0, caught, unseen)
    subsidy = now.subsidy * subsidy_shares(fishers, grounds, i, now)
    gain = subsidy - penalty - fishers.dues[i]
    fishers.wealth[i] += gain
    fishers.recent_income[i] += _INCOME_MEMORY * gain


@rule
def enter_on_record(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> None:
    """A legal trip counts against the fisher's days. An offender loses a year's subsidy."""
    legal, caught = 1.0 - trips.illegal[i], offends(trips, i) * trips.inspected[i]
    fishers.allowance_left[i] -= (
        legal * trips.days[i] * days_count(fishers, grounds, i, trips.ground[i])
    )
    fishers.barred_until[i] = pick(caught > 0.0, now.step + STEPS, fishers.barred_until[i])


@phase
def settle_all(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params, books: Week
) -> None:
    now, params = snapshot(now, fishers.mixed), snapshot(params, fishers.mixed)
    for i in range(now.fleet):
        settle(fishers, trips, grounds, i, now)
    if now.restricted or now.subsidy or now.dues:
        for i in range(now.fleet):
            settle_with_state(fishers, trips, grounds, i, now, params)
    if now.subsidy:
        for i in range(now.fleet):
            trips.working[i] = subsidy_shares(fishers, grounds, i, now)
        paid = total(trips.working, now.fleet)
        books.subsidy = params.fishers.per_agent * now.subsidy * paid
    if now.rationed or now.offenders:
        for i in range(now.fleet):
            enter_on_record(fishers, trips, grounds, i, now)
