"""Each fisher's money, and the books of the whole fishery."""

from abm.rules.columns import count_positive, total
from abm.rules.compiler import phase, rule, snapshot
from abm.rules.compliance import fine
from abm.rules.effort import trip_cost
from abm.rules.harvest import trip_catch
from abm.rules.parameters import Params
from abm.rules.regulation import is_member
from abm.rules.state import STEPS, Fishers, Now, Trips, Week, Year
from abm.rules.subsidy import eligible_for_subsidy

_INCOME_MEMORY = 0.125  # weight of the last step: need is felt over about two months


@rule
def settle(fishers: Fishers, trips: Trips, i: int, now: Now) -> None:
    """Sell the catch and pay the costs."""
    days = trips.days[i]
    trips.catch[i] = trip_catch(fishers, trips, i)
    trips.cost[i] = trip_cost(fishers, trips, i, trips.ground[i], days, now)
    profit = now.price * trips.catch[i] - trips.cost[i] - now.fixed_cost
    take_home = profit + now.wage * fishers.outside_income[i] * days
    fishers.wealth[i] += profit
    fishers.recent_income[i] += _INCOME_MEMORY * (take_home - fishers.recent_income[i])
    fishers.year_days[i] += days
    fishers.year_catch[i] += trips.catch[i]


@rule
def settle_with_state(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> None:
    """Illegal fish sells for less, or is seized and fined. Subsidy is drawn, and dues are paid."""
    worth = now.price * trips.catch[i]
    caught, unseen = worth + fine(trips.catch[i], params), worth * params.economy.illegal_discount
    penalty = trips.illegal[i] * (caught if trips.inspected[i] > 0.0 else unseen)
    subsidy = now.subsidy * eligible_for_subsidy(fishers, i, now)
    gain = subsidy - penalty - now.dues * is_member(fishers, i, now)
    fishers.wealth[i] += gain
    fishers.recent_income[i] += _INCOME_MEMORY * gain


@rule
def enter_on_record(fishers: Fishers, trips: Trips, i: int, now: Now) -> None:
    """A legal trip counts against the fisher's limits. An offender loses a year's subsidy."""
    legal, caught = 1.0 - trips.illegal[i], trips.illegal[i] * trips.inspected[i]
    fishers.quota_left[i] -= legal * trips.catch[i]
    fishers.allowance_left[i] -= legal * trips.days[i]
    barred_until = fishers.barred_until[i]
    fishers.barred_until[i] = float(now.step + STEPS) if caught > 0.0 else barred_until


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


@phase
def keep_books(trips: Trips, now: Now, params: Params, books: Week, year: Year) -> None:
    """Add up the step. True, reported and seized catches are kept apart."""
    fleet = now.fleet
    catch, days, cost = (
        total(trips.catch, fleet),
        total(trips.days, fleet),
        total(trips.cost, fleet),
    )
    boats = count_positive(trips.days, fleet)
    hidden = hidden_days = seized = caught = 0.0
    held_back = offenders = 0
    now.marked = now.restricted > 0.0 or now.total_quota_left <= 0.0
    if now.marked:
        held_back = count_positive(trips.held_back, fleet)
        offenders = count_positive(trips.illegal, fleet)
    if offenders:
        for i in range(fleet):
            hidden += trips.catch[i] * trips.illegal[i]
            hidden_days += trips.days[i] * trips.illegal[i]
            seized += trips.catch[i] * trips.illegal[i] * trips.inspected[i]
            caught += trips.illegal[i] * trips.inspected[i]
    # With no legal trip, nothing is reported: not even a rounding error.
    landed = max(catch - hidden, 0.0) if boats > offenders else 0.0
    reported_days = max(days - hidden_days, 0.0) if boats > offenders else 0.0

    people = params.fishers.per_agent
    revenue = now.price * (landed + (1.0 - params.economy.illegal_discount) * (hidden - seized))
    books.river_level = now.level
    books.fishers = people * now.fleet
    books.reported_catch = people * landed
    books.illegal_catch = people * hidden
    books.seized = people * seized
    if not now.checked_share:
        books.seized_on_river = books.seized
    books.reported_effort = people * reported_days
    books.effort = people * days + now.subsistence_days
    books.trips = people * boats
    books.held_back = people * held_back
    books.revenue = people * revenue
    books.profit = people * (revenue - cost - now.fixed_cost * now.fleet)
    books.fines = people * fine(seized, params, caught)
    books.community_cost = people * now.dues * now.members
    books.claimants = now.claimants
    books.claimant_subsidy = now.claimants * now.subsidy

    now.total_quota_left = max(now.total_quota_left - books.reported_catch, 0.0)
    year.flood += now.height / STEPS
    year.landed += people * catch
    year.reported_catch += books.reported_catch
    year.reported_effort += books.reported_effort
    year.revenue += books.revenue
    year.trip_costs += people * cost
    year.trips += books.trips
    year.fines += books.fines
    year.subsidy += now.subsidy
