"""Each fisher's money."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.fishers.catch_fate import contraband, offends, price_paid
from abm.rules.fishers.compliance import fine
from abm.rules.fishers.effort import trip_cost
from abm.rules.governance.regulation import is_member
from abm.rules.governance.subsidy import eligible_for_subsidy
from abm.rules.ledger import Week
from abm.rules.nature.harvest import trip_haul
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Now, Trips

_INCOME_MEMORY = 0.125  # weight of the last step: need is felt over about two months


@rule
def settle(fishers: Fishers, trips: Trips, i: int, now: Now) -> None:
    """Sell the catch and pay the costs."""
    days, haul = trips.days[i], trip_haul(fishers, trips, i)
    trips.catch[i] = haul - trips.discarded[i]
    trips.cost[i] = trip_cost(fishers, trips, i, trips.ground[i], days, now)
    profit = price_paid(trips, i, now) * haul - trips.cost[i] - now.fixed_cost
    take_home = profit + now.wage * fishers.outside_income[i] * days
    fishers.wealth[i] += profit
    fishers.recent_income[i] += _INCOME_MEMORY * (take_home - fishers.recent_income[i])
    fishers.year_days[i] += days
    fishers.year_catch[i] += trips.catch[i]


@rule
def settle_with_state(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> None:
    """Illegal fish sells for less, or is seized and fined. Subsidy is drawn, and dues are paid."""
    kg = contraband(fishers, trips, i)
    worth = pick(trips.illegal[i] > 0.0, price_paid(trips, i, now) * kg, trips.smuggled_worth[i])
    caught, unseen = worth + fine(kg, params), worth * params.economy.illegal_discount
    penalty = offends(trips, i) * pick(trips.inspected[i] > 0.0, caught, unseen)
    subsidy = now.subsidy * eligible_for_subsidy(fishers, i, now)
    gain = subsidy - penalty - now.dues * is_member(fishers, i, now)
    fishers.wealth[i] += gain
    fishers.recent_income[i] += _INCOME_MEMORY * gain


@rule
def enter_on_record(fishers: Fishers, trips: Trips, i: int, now: Now) -> None:
    """A legal trip counts against the fisher's days. An offender loses a year's subsidy."""
    legal, caught = 1.0 - trips.illegal[i], offends(trips, i) * trips.inspected[i]
    fishers.allowance_left[i] -= legal * trips.days[i]
    fishers.barred_until[i] = pick(caught > 0.0, now.step + STEPS, fishers.barred_until[i])


@phase
def settle_all(fishers: Fishers, trips: Trips, now: Now, params: Params, books: Week) -> None:
    now, params = snapshot(now), snapshot(params)
    for i in range(now.fleet):
        settle(fishers, trips, i, now)
    if now.restricted or now.subsidy or now.dues:
        for i in range(now.fleet):
            settle_with_state(fishers, trips, i, now, params)
    if now.subsidy:
        paid = 0
        for i in range(now.fleet):
            paid += eligible_for_subsidy(fishers, i, now) > 0.0
        books.subsidy = params.fishers.per_agent * now.subsidy * paid
    if now.restricted:
        for i in range(now.fleet):
            enter_on_record(fishers, trips, i, now)
