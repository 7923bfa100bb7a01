"""The books of the whole fishery. True, reported and seized catches are kept apart."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick
from abm.rules.columns import add_by_ground, count_positive, row, target_of, total
from abm.rules.fishers.boats import size
from abm.rules.fishers.catch_fate import contraband, offends
from abm.rules.fishers.compliance import fine
from abm.rules.ledger import GroundYear, SpeciesWeek, SpeciesYear, StockYear, Week, Year
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Rows, Trips


@phase
def count_offenders(trips: Trips, now: Now) -> None:
    found = 0
    if now.restricted:
        for i in range(now.fleet):
            found += offends(trips, i) > 0.0
    now.offenders = found


@phase
def count_days(fishers: Fishers, trips: Trips, now: Now) -> None:
    """The days fished for each target, and those of them that are reported."""
    for t in range(fishers.species):
        target = now.targets[t]
        if fishers.species > 1:
            for i in range(now.fleet):
                trips.working[i] = pick(target_of(fishers, i) == t, trips.days[i], 0.0)
            target.days = total(trips.working, now.fleet)
        else:
            target.days = total(trips.days, now.fleet)
        target.reported_days = 0.0 if target.closed else target.days
        if now.offenders and not target.closed:
            for i in range(now.fleet):
                legal = (target_of(fishers, i) == t) & (trips.illegal[i] == 0.0)
                trips.working[i] = pick(legal, trips.days[i], 0.0)
            target.reported_days = total(trips.working, now.fleet)


@rule
def _known_to_manager(
    grounds: Grounds, s: int, params: Params, part: SpeciesWeek
) -> tuple[float, float]:
    """Reported catch and effort, on the grounds that the harvest rule covers."""
    if not params.harvest_rule.partial:
        return part.reported_catch, part.reported_effort
    catch = effort = whole = 0.0
    for g in range(len(grounds.share)):
        covered, rate = 1.0 - grounds.free_of_harvest_rule[g], grounds.species_rate[s, g]
        days = grounds.reported[s, g] / max(rate, 1e-100)
        catch += covered * grounds.reported[s, g]
        effort, whole = effort + covered * days, whole + days
    return catch, part.reported_effort * effort / max(whole, 1e-100)


@rule
def enter_species(
    grounds: Grounds, s: int, now: Now, params: Params, part: SpeciesWeek, year: SpeciesYear,
    books: Week,
) -> None:  # fmt: skip
    """Close one species' books, and add them to the fishery's."""
    people, fish = params.fishers.per_agent, now.species[s]
    part.effort = people * now.targets[s].days
    for t in range(grounds.species):
        weight = params.species[s].exposure[t] * (1.0 - fish.protected)
        part.reported_effort += people * weight * now.targets[t].reported_days
    year.landed += part.reported_catch + part.illegal_catch
    catch, effort = _known_to_manager(grounds, s, params, part)
    year.reported_catch += catch
    year.reported_effort += effort

    books.biomass += part.biomass
    books.mean_biomass += part.mean_biomass
    books.growth += part.growth
    books.catch += part.catch
    books.reported_catch += part.reported_catch
    books.illegal_catch += part.illegal_catch
    books.subsistence_catch += part.subsistence_catch
    books.discarded += part.discarded
    books.released += part.released
    books.seized += part.seized
    books.revenue += part.revenue
    books.effort += part.effort
    books.reported_effort += people * now.targets[s].reported_days


@phase
def enter_fleet(
    fishers: Fishers,
    trips: Trips,
    now: Now,
    params: Params,
    books: Week,
    year: Year,
) -> None:
    """What belongs to no one species."""
    people, fleet, caught = params.fishers.per_agent, now.fleet, 0
    cost = total(trips.cost, fleet)
    if now.marked:
        books.held_back = people * count_positive(trips.held_back, fleet)
    if now.offenders:
        for i in range(fleet):
            caught += offends(trips, i) * trips.inspected[i] > 0.0
    books.river_level = now.level
    books.fishers = people * fleet
    if not now.checked_share:
        books.seized_on_river = books.seized
    books.effort += now.subsistence_days
    books.trips = people * count_positive(trips.days, fleet)
    books.profit = books.revenue - people * (cost + now.fixed_cost * now.crews)
    books.fines = fine(books.seized, params, people * caught)
    if caught and params.patrols.small_fine < math.inf:  # the sum then turns on each one's size
        books.fines = 0.0
        for i in range(fleet):
            paid = fine(contraband(fishers, trips, i), params)
            books.fines += people * paid * offends(trips, i) * trips.inspected[i]
    books.community_cost = people * now.dues
    books.claimants = now.claimants * params.fishers.crew
    books.claimant_subsidy = now.claimants * now.subsidy

    year.flood += now.height / STEPS
    year.landed += books.reported_catch + books.illegal_catch
    year.revenue += books.revenue
    year.trip_costs += people * cost
    year.trips += books.trips
    year.fines += books.fines
    year.subsidy += now.subsidy


@phase
def enter_grounds(
    trips: Trips, grounds: Grounds, now: Now, params: Params, books: Rows[GroundYear],
    stocks: Rows[Rows[StockYear]],
) -> None:  # fmt: skip
    people = params.fishers.per_agent
    # These two run on through the year, and are written in the books at its end.
    add_by_ground(trips.days, trips.ground, grounds.days, now.fleet)
    add_by_ground(trips.cost, trips.ground, grounds.costs, now.fleet)
    for g in range(len(grounds.share)):
        grounds.days[g] += grounds.subsistence_days[g] * (1.0 / people)
    for g in range(len(grounds.share) if params.grounds.lakes else 0):
        books[g].cut_off += grounds.cut_off[g] * (1.0 / STEPS)
    for g in range(len(grounds.share) if now.week == STEPS - 1 else 0):
        books[g].effort, books[g].trip_costs = people * grounds.days[g], people * grounds.costs[g]
        grounds.days[g] = grounds.costs[g] = 0.0
    for s in range(grounds.species):
        places = stocks[s]
        for g in range(len(grounds.share)):
            places[g].revenue += now.species[s].price * grounds.sold[s, g]


@phase
def enter_homes(fishers: Fishers, now: Now, params: Params, books: Rows[GroundYear]) -> None:
    """The fishing year of those who have lived on each ground."""
    boats = params.fishers.per_agent
    for i in range(now.fleet):
        home = books[row(fishers.home[i])]
        home.fishers += boats
        home.people += boats * size(fishers, i) * params.fishers.crew
        home.landed += boats * fishers.year_catch[i]
        home.income += boats * (fishers.wealth[i] - fishers.opening_wealth[i])
