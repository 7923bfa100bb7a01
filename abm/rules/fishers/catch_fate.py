"""What becomes of a haul: landed, hidden, seized, or thrown back."""

import math

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick
from abm.rules.columns import queue_up, row, target_of
from abm.rules.governance.regulation import protected_on
from abm.rules.ledger import SpeciesWeek, StockYear
from abm.rules.nature.harvest import species_rate, trip_haul
from abm.rules.parameters import Params
from abm.rules.state import (
    ILLEGAL,
    ILLEGAL_FOUND,
    LEGAL,
    OUTCOMES,
    SMUGGLED,
    SMUGGLED_FOUND,
    Fishers,
    Grounds,
    Now,
    Rows,
    Trips,
)


@rule
def offends(trips: Trips, i: int) -> float:
    """1 if the trip is an offence, or has protected fish aboard."""
    return pick(trips.smuggled[i] > 0.0, 1.0, trips.illegal[i])


@rule
def contraband(fishers: Fishers, trips: Trips, i: int) -> float:
    """The kg that an inspector would seize."""
    return pick(trips.illegal[i] > 0.0, trip_haul(fishers, trips, i), trips.smuggled[i])


@rule
def price_paid(trips: Trips, i: int, now: Now) -> float:
    """For each kg hauled in. A mix differs from ground to ground; one species does not."""
    return trips.price[i] if trips.mixed else now.species[0].price


@phase
def sort_hauls(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    """On a trip that is itself legal, protected fish are thrown back, or hidden for sale."""
    for t in range(grounds.species):
        for g in range(len(grounds.effort)):
            kg = 0.0
            for s in range(grounds.species):
                kg += species_rate(grounds, t, s, g, params) * protected_on(grounds, s, g, now)
            grounds.protected_share[t, g] = kg / max(grounds.catch_rate[t, g], 1e-100)
    for i in range(now.fleet):
        share = grounds.protected_share[target_of(fishers, i), row(trips.ground[i])]
        kg = share * trip_haul(fishers, trips, i) * (1.0 - trips.illegal[i])
        trips.smuggled[i] = kg * trips.keeps_bycatch[i]
        trips.discarded[i] = kg - trips.smuggled[i]


@phase
def price_hauls(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params) -> None:
    for t in range(grounds.species):
        for g in range(len(grounds.effort)):
            whole = protected = 0.0
            for s in range(grounds.species):
                worth = species_rate(grounds, t, s, g, params) * now.species[s].price
                whole, protected = (
                    whole + worth,
                    protected + worth * protected_on(grounds, s, g, now),
                )
            per_kg = 1.0 / max(grounds.catch_rate[t, g], 1e-100)
            grounds.legal_worth[t, g] = (whole - protected) * per_kg
            grounds.protected_worth[t, g] = protected * per_kg
    for i in range(now.fleet):
        t, g = target_of(fishers, i), row(trips.ground[i])
        kept = grounds.protected_worth[t, g] * max(trips.illegal[i], trips.keeps_bycatch[i])
        trips.price[i] = grounds.legal_worth[t, g] + kept
        trips.smuggled_worth[i] = kept * trip_haul(fishers, trips, i)


@phase
def tally_outcomes(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now) -> None:
    """Effort by target, outcome and ground. With no offender, all of it is legal."""
    for t in range(grounds.species):
        for outcome in range(OUTCOMES):
            all_legal = (outcome == LEGAL) & (now.offenders == 0.0)
            for g in range(len(grounds.effort)):
                effort = grounds.target_effort[t, g] if all_legal else 0.0
                grounds.outcome_effort[OUTCOMES * t + outcome, g] = effort
    if now.offenders:
        # Most are ashore in a closed season, and add nothing.
        for k in range(queue_up(trips.days, 0.0, math.inf, trips.queue, 0, now.fleet)):
            i = row(trips.queue[k])
            kind = ILLEGAL * trips.illegal[i] + SMUGGLED * (trips.smuggled[i] > 0.0)
            outcome = row(kind + offends(trips, i) * trips.inspected[i])  # found is the next one
            place = OUTCOMES * target_of(fishers, i) + outcome
            grounds.outcome_effort[place, row(trips.ground[i])] += fishers.skill[i] * trips.days[i]


@rule
def land(
    grounds: Grounds, s: int, now: Now, params: Params, books: SpeciesWeek, places: Rows[StockYear]
) -> None:
    """Enter one species' haul by its fate, and return to the river those that survive."""
    deaths, effort = params.species[s].discard_mortality, grounds.outcome_effort
    for g in range(len(grounds.effort)):
        protected = protected_on(grounds, s, g, now)
        reported = hidden = seized = thrown = 0.0
        for t in range(grounds.species):
            first, kg = (
                OUTCOMES * t,
                species_rate(grounds, t, s, g, params) * params.fishers.per_agent,
            )
            legal = effort[first + LEGAL, g]
            smuggled = effort[first + SMUGGLED, g] + effort[first + SMUGGLED_FOUND, g]
            illegal = effort[first + ILLEGAL, g] + effort[first + ILLEGAL_FOUND, g]
            found = effort[first + ILLEGAL_FOUND, g] + protected * effort[first + SMUGGLED_FOUND, g]
            reported += kg * (1.0 - protected) * (legal + smuggled)
            hidden += kg * (illegal + protected * smuggled)
            seized += kg * found
            thrown += kg * protected * legal
        books.reported_catch += reported
        books.illegal_catch += hidden
        books.seized += seized
        books.discarded += deaths * thrown
        books.released += (1.0 - deaths) * thrown
        grounds.biomass[s, g] += (1.0 - deaths) * thrown
        grounds.reported[s, g] = reported
        grounds.sold[s, g] = reported + (1.0 - params.economy.illegal_discount) * (hidden - seized)
        places[g].catch -= (1.0 - deaths) * thrown
        places[g].illegal_catch += hidden
    books.catch -= books.released
