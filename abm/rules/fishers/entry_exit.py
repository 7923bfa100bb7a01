"""Who the fishers are, and how they come and go each year."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.columns import first_above, row
from abm.rules.fishers.boats import size
from abm.rules.fishers.compliance import fine
from abm.rules.governance.regulation import banned
from abm.rules.governance.subsidy import claim_gain, offered, yearly_subsidy
from abm.rules.ledger import Year
from abm.rules.parameters import Params
from abm.rules.state import NOBODY, PROTECTED, STEPS, Column, Fishers, Grounds, Now, Trips

_OUTLOOK_MEMORY = 0.5  # weight of the last year


@rule
def reconsiders(fishers: Fishers, i: int, purpose: int, now: Now, params: Params) -> bool:
    """Only some people weigh a change of life in any one year."""
    turnover = params.fishers.turnover
    return draws.uniform_at(now, now.fishing_year, purpose, fishers.person[i]) < turnover


@rule
def will_leave(fishers: Fishers, i: int, now: Now, params: Params) -> bool:
    """Leave when fishing, with its subsidy and fines, has paid less than life ashore."""
    return reconsiders(fishers, i, draws.REVIEW, now, params) and fishers.outlook[i] < 0.0


@rule
def _trait(now: Now, which: int, person: int, spread: float) -> float:
    return draws.lognormal(draws.normal_at(now, which, draws.TRAIT, person), spread)


@phase
def populate(fishers: Fishers, grounds: Grounds, now: Now, params: Params) -> None:
    """Draw everyone's traits and home. Nobody is in the fishery yet."""
    people, boats = params.fishers, params.town_boats
    for i in range(len(fishers.person)):
        fishers.person[i] = i
        fishers.skill[i] = _trait(now, 0, i, people.skill_spread)
        fishers.running_cost[i] = _trait(now, 1, i, people.cost_spread)
        fishers.outside_income[i] = _trait(now, 2, i, people.cost_spread)
        fishers.caution[i] = _trait(now, 3, i, params.compliance.caution_spread)
        fishers.scruples[i] = _trait(now, 4, i, params.compliance.moral_spread)
        fishers.subsistence[i] = i < people.subsistence_share * people.agents
        # The golden ratio spreads any run of people evenly along the river.
        place = (draws.uniform_at(now, 0, draws.HOME, 0.0) + i * 0.6180339887498949) % 1.0
        home = first_above(grounds.homes_so_far, place)
        fishers.home[i], fishers.from_town[i] = home, grounds.in_town[home]
        if fishers.from_town[i]:
            fishers.extra_crew[i], fishers.extra_travel[i] = boats.extra_crew, boats.extra_travel
            fishers.skill[i] *= boats.catchability
            fishers.running_cost[i] *= boats.running_cost
        fishers.poaching_ground[i] = -1.0
        fishers.target[i] = i % fishers.species


@phase
def count_households(fishers: Fishers, grounds: Grounds, now: Now, params: Params) -> None:
    """Subsistence fishing goes on in the fishery or out of it, under any rule of the state. It is
    spread over the village's grounds by their size, but for a lake that the village protects."""
    days, count = (
        params.fishers.subsistence_days * params.fishers.per_agent / STEPS,
        len(grounds.share),
    )
    area, village_days, village_effort = grounds.allowed, grounds.aimed, grounds.beside  # to hand
    for g in range(count):
        area[g] = village_days[g] = village_effort[g] = 0.0
    for g in range(count):
        area[row(grounds.village[g])] += _for_the_table(grounds, g)
    for i in range(len(fishers.person)):
        if fishers.subsistence[i]:
            village = row(grounds.village[row(fishers.home[i])])
            village_days[village] += days * size(fishers, i)
            village_effort[village] += days * size(fishers, i) * fishers.skill[i]
    now.subsistence_days = 0.0
    for g in range(count):
        village = row(grounds.village[g])
        part = _for_the_table(grounds, g) / max(area[village], 1e-100)
        grounds.subsistence_days[g] = part * village_days[village]
        grounds.subsistence_effort[g] = part * village_effort[village]
        now.subsistence_days += grounds.subsistence_days[g]


@rule
def _for_the_table(grounds: Grounds, g: int) -> float:
    protected = grounds.use[g] == PROTECTED and grounds.admits[g] == NOBODY
    return 0.0 if protected else grounds.share[g]


@phase
def look_back(fishers: Fishers, grounds: Grounds, year: Year, now: Now, params: Params) -> None:
    """Weigh the year against life ashore, where the subsidy too can perhaps be had."""
    for i in range(now.fleet):
        gain = fishers.wealth[i] - fishers.opening_wealth[i]
        gain -= claim_gain(fishers, grounds, i, year.subsidy, params)
        fishers.outlook[i] += _OUTLOOK_MEMORY * (gain - fishers.outlook[i])
        fishers.earlier_belief[i] = fishers.closing_belief[i]
        mean = 0.0
        for t in range(fishers.species):
            mean += fishers.belief[t, i] / fishers.species
        fishers.closing_belief[i] = mean


@phase
def forget_part_year(fishers: Fishers, now: Now) -> None:
    """The weeks before the first fishing year are no record to set a limit by."""
    for i in range(now.fleet):
        fishers.year_days[i] = fishers.year_catch[i] = 0.0


@phase
def _swap(columns: Column, i: int, j: int) -> None:
    for k in range(len(columns)):
        if columns[k, i] != columns[k, j]:  # a column that is never written takes no memory
            columns[k, i], columns[k, j] = columns[k, j], columns[k, i]


@phase
def let_go(fishers: Fishers, trips: Trips, now: Now) -> None:
    """Move the leavers' rows behind the fleet's, so that a step spends nothing on them."""
    for i in range(now.fleet - 1, -1, -1):
        if fishers.leaving[i]:
            fishers.leaving[i] = fishers.licensed[i] = 0.0
            now.fleet -= 1
            _swap(fishers.every, i, now.fleet)
            _swap(trips.every, i, now.fleet)


@phase
def _join(fishers: Fishers, trips: Trips, i: int, veterans: int, now: Now, params: Params) -> None:
    """A newcomer starts at home, with the beliefs of someone already fishing."""
    fishers.favourite[i] = fishers.home[i]
    fishers.outlook[i] = fishers.agreement_gain[i] = 0.0
    if fishers.awaited[i]:
        fishers.awaited[i] = 0.0
    fishers.year_days[i] = fishers.year_catch[i] = 0.0
    fishers.closing_belief[i] = fishers.earlier_belief[i] = 0.0
    if veterans:
        mentor = int(veterans * draws.uniform(now, draws.MENTOR, fishers.person[i]))
        for t in range(fishers.species):
            fishers.belief[t, i] = fishers.belief[t, mentor]
        fishers.risk[i] = fishers.risk[mentor]
        fishers.cheating_seen[i] = fishers.cheating_seen[mentor]
        fishers.recent_income[i] = fishers.recent_income[mentor]
    else:
        for t in range(fishers.species):
            fishers.belief[t, i] = params.species[t].first_rate
        fishers.risk[i] = params.compliance.initial_risk
    if i != now.fleet:
        _swap(fishers.every, i, now.fleet)
    for k in range(len(trips.every)):
        trips.every[k, now.fleet] = 0.0
    now.fleet += 1


@rule
def _relative_cost(fishers: Fishers, i: int, params: Params) -> float:
    time = params.economy.time_share
    return (1.0 - time) * fishers.running_cost[i] + time * fishers.outside_income[i]


@phase
def _compare_kinds(fishers: Fishers, now: Now, params: Params) -> None:
    """How far each kind of boat has done better than its skill and costs alone would say."""
    town = canoes = town_crews = 0.0
    for i in range(now.fleet):
        gain = fishers.wealth[i] - fishers.opening_wealth[i]
        costs = now.heard_costs * _relative_cost(fishers, i, params)
        gain -= size(fishers, i) * (now.heard_revenue * fishers.skill[i] - costs)
        town += gain * fishers.from_town[i]
        canoes += gain * (1.0 - fishers.from_town[i])
        town_crews += size(fishers, i) * fishers.from_town[i]
    canoe_crews, mean = now.crews - town_crews, (town + canoes) / now.crews
    now.town_edge = town / town_crews - mean if town_crews else 0.0
    now.canoes_edge = canoes / canoe_crews - mean if canoe_crews > 0.5 else 0.0


@phase
def note_prospects(fishers: Fishers, year: Year, now: Now, params: Params) -> None:
    """What outsiders hear of the year: the mean fisher's revenue, costs and risk."""
    skill = cost = risk = 0.0
    for i in range(now.fleet):
        skill += fishers.skill[i] * size(fishers, i)
        cost += _relative_cost(fishers, i, params) * size(fishers, i)
        risk += fishers.risk[i]
    people = params.fishers.per_agent
    if now.fleet:
        now.heard_revenue = year.revenue / (people * skill)
        now.heard_catch = year.landed / (people * skill)
        now.heard_costs = (year.trip_costs + year.fines) / (people * cost)
        now.heard_trips = year.trips / (people * now.fleet)
        now.heard_risk = risk / now.fleet
        if params.town_boats.settled:
            _compare_kinds(fishers, now, params)
    else:
        # With nobody to ask, people picture a year on an unfished river.
        economy, days = params.economy, STEPS * params.fishers.trip_days
        now.heard_revenue = now.heard_catch = now.canoes_edge = now.town_edge = 0.0
        for s in range(fishers.species):
            stock = params.species[s]
            if params.ban.partial or not banned(stock, now.fishing_year + 1, params):
                catch = days * stock.catchability * stock.capacity
                now.heard_revenue += now.species[s].usual_price * catch
                now.heard_catch += catch
        now.heard_costs = days * economy.cost_per_day * economy.daily_scale * (1 + economy.fatigue)
        now.heard_trips = STEPS


@rule
def entry_gain(
    fishers: Fishers, grounds: Grounds, i: int, licensed: bool, now: Now, params: Params
) -> float:
    """What an outsider expects from a year of fishing, beyond life ashore."""
    crews, subsidy = size(fishers, i), yearly_subsidy(now, params)
    revenue = crews * now.heard_revenue * fishers.skill[i]
    edge = now.town_edge if fishers.from_town[i] else now.canoes_edge
    costs = crews * (now.heard_costs * _relative_cost(fishers, i, params) - edge)
    fixed_cost = crews * params.economy.cost_per_day * params.economy.fixed_days
    ashore = claim_gain(fishers, grounds, i, subsidy, params)
    if licensed or now.partly_open:
        paid = subsidy * offered(fishers, grounds, i)
        return max(revenue - costs, 0.0) - fixed_cost + paid - ashore
    if params.compliance.full:
        return -math.inf
    revenue *= 1.0 - params.economy.illegal_discount
    fines = fine(crews * now.heard_catch * fishers.skill[i], params, now.heard_trips)
    penalty = fishers.caution[i] * now.heard_risk * (revenue + fines)
    unease = params.compliance.moral_cost * params.economy.income * crews * fishers.scruples[i]
    return revenue - costs - fixed_cost - penalty - now.heard_trips * unease - ashore


@rule
def _founding_fleet(now: Now, params: Params) -> int:
    """The spin-up builds the fleet up, slowly at first, to its stated size."""
    if now.year >= 1:
        return int(params.fishers.agents)
    share = min((now.year + params.spin_up_years) / params.fishers.founding_years, 1.0)
    return math.ceil(params.fishers.agents * share**2)


@phase
def admit(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    """Outsiders who expect to gain come in, with a licence while any is free."""
    veterans, everyone = now.fleet, len(fishers.person)
    founding = now.year <= 1
    limit = _founding_fleet(now, params) if founding else everyone
    for i in range(veterans, everyone):
        if (
            veterans + (not founding) > 0
            and now.fleet < limit
            and reconsiders(fishers, i, draws.ENTRY, now, params)
            and entry_gain(fishers, grounds, i, founding or now.fleet < now.places, now, params) > 0
        ):
            _join(fishers, trips, i, veterans, now, params)
    while founding and now.fleet < limit:
        pick = int((everyone - now.fleet) * draws.uniform(now, draws.LOTTERY, now.fleet))
        # The first people are in random order already, and millions join quickest in that order.
        _join(fishers, trips, now.fleet + pick * (veterans > 0), veterans, now, params)
    now.crews = 0.0
    for i in range(now.fleet):
        now.crews += size(fishers, i)
