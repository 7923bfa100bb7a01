"""The books of the whole fishery. True, reported and seized catches are kept apart."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick
from abm.rules.columns import count_positive, target_of, total
from abm.rules.fishers.catch_fate import contraband, offends
from abm.rules.fishers.compliance import fine
from abm.rules.ledger import SpeciesWeek, SpeciesYear, Week, Year
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Now, Trips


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
        if fishers.several:
            for i in range(now.fleet):
                trips.counted_days[i] = pick(target_of(fishers, i) == t, trips.days[i], 0.0)
            target.days = total(trips.counted_days, now.fleet)
        else:
            target.days = total(trips.days, now.fleet)
        target.reported_days = 0.0 if target.closed else target.days
        if now.offenders and not target.closed:
            for i in range(now.fleet):
                legal = (target_of(fishers, i) == t) & (trips.illegal[i] == 0.0)
                trips.counted_days[i] = pick(legal, trips.days[i], 0.0)
            target.reported_days = total(trips.counted_days, now.fleet)


@rule
def enter_species(
    s: int, count: int, now: Now, params: Params, part: SpeciesWeek, year: SpeciesYear, books: Week
) -> None:
    """Close one species' books, and add them to the fishery's."""
    people, fish = params.fishers.per_agent, now.species[s]
    part.effort = people * now.targets[s].days
    for t in range(count):
        weight = params.species[s].exposure[t] * (1.0 - fish.protected)
        part.reported_effort += people * weight * now.targets[t].reported_days
    fish.total_quota_left = max(fish.total_quota_left - part.reported_catch, 0.0)
    year.landed += part.reported_catch + part.illegal_catch
    year.reported_catch += part.reported_catch
    year.reported_effort += part.reported_effort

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
    fishers: Fishers, trips: Trips, now: Now, params: Params, books: Week, year: Year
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
    books.profit = books.revenue - people * (cost + now.fixed_cost * fleet)
    books.fines = fine(books.seized, params, people * caught)
    if caught and params.patrols.small_fine < math.inf:  # the sum then turns on each one's size
        books.fines = 0.0
        for i in range(fleet):
            paid = fine(contraband(fishers, trips, i), params)
            books.fines += people * paid * offends(trips, i) * trips.inspected[i]
    books.community_cost = people * now.dues * now.members
    books.claimants = now.claimants * params.fishers.crew
    books.claimant_subsidy = now.claimants * now.subsidy

    year.flood += now.height / STEPS
    year.landed += books.reported_catch + books.illegal_catch
    year.revenue += books.revenue
    year.trip_costs += people * cost
    year.trips += books.trips
    year.fines += books.fines
    year.subsidy += now.subsidy
