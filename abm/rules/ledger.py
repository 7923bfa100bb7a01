"""The columns of the books. Each one's kind says how it enters the tables of months and years."""

from typing import Annotated

Flow = Annotated[float, "sum"]
LateFlow = Annotated[float, "sum, last"]  # it follows the columns that format 1 had
Level = Annotated[float, "mean"]
Opening = Annotated[float, "first"]
Yearly = Annotated[float, "opens"]  # of the fishing year that opens in a calendar year
LateYearly = Annotated[float, "opens, last"]
Limit = Annotated[float, "opens, or 0"]  # the same; it is infinite for none, which tables give as 0
Closing = Annotated[float, "ends"]  # of the fishing year that ends in it
Internal = Annotated[float, "left out"]


class SpeciesWeek:
    """The books of one step, for one species."""

    biomass: Opening  # kg, at the start
    mean_biomass: Level  # kg
    growth: Flow  # kg
    catch: Flow  # kg killed
    reported_catch: Flow  # kg
    illegal_catch: Flow  # kg
    subsistence_catch: Flow  # kg
    discarded: LateFlow  # kg thrown back that died
    released: LateFlow  # kg thrown back that lived
    seized: Flow  # kg
    revenue: Flow  # money
    effort: Flow  # fisher-days, of trips for it
    reported_effort: Flow  # fisher-days of legal trips, weighted by how well each takes it
    effective_effort: Internal  # fisher-days × skill, weighted likewise


class Week:
    """The books of one step, for the whole fishery."""

    river_level: Level  # m
    biomass: Opening  # kg, at the start
    mean_biomass: Level  # kg
    fishers: Level  # boats
    growth: Flow  # kg
    catch: Flow  # kg
    reported_catch: Flow  # kg
    illegal_catch: Flow  # kg
    subsistence_catch: Flow  # kg
    seized: Flow  # kg
    effort: Flow  # fisher-days
    reported_effort: Flow  # fisher-days
    trips: Flow  # trips
    revenue: Flow  # money
    profit: Flow  # money
    fines: Flow  # money
    subsidy: Flow  # money, to fishers
    patrol_cost: Flow  # money
    community_cost: Flow  # money
    inspections: Flow  # boats stopped on the river
    held_back: Flow  # trips
    seized_on_river: Flow  # kg
    seized_at_landing: Flow  # kg
    landings_checked: Flow  # landings
    landing_check_cost: Flow  # money
    claimants: Level  # people with no boat who draw the subsidy
    claimant_subsidy: Flow  # money, to them
    discarded: LateFlow  # kg thrown back that died
    released: LateFlow  # kg thrown back that lived


class Year:
    """The books of one fishing year."""

    flood: Internal  # mean height
    landed: Internal  # kg, legally or not
    revenue: Internal  # money
    trip_costs: Internal  # money
    trips: Internal  # trips
    fines: Internal  # money
    subsidy: Internal  # money offered to each fisher
    gini: Closing  # 0 to 1
    quota: Limit  # kg
    lease_price: Yearly  # money per kg
    leased: Yearly  # kg
    failed_assessment: Yearly  # 1 or 0
    community_support: Yearly  # share of members
    agreements: LateYearly  # share of the communities whose agreement stands


class SpeciesYear:
    """The manager's books of one fishing year, for one species."""

    landed: Internal  # kg, legally or not
    reported_catch: Internal  # kg
    reported_effort: Internal  # fisher-days
    observed_effort: Internal  # fisher-days, as the manager has them
    quota: Limit  # kg
    failed_assessment: Yearly  # 1 or 0


class GroundYear:
    """The books of one calendar year, for one ground."""

    effort: Flow  # fisher-days
    trip_costs: Flow  # money
    cut_off: Level  # share of the year
    # Of those who live here, wherever they fish, in the fishing year that ends in this one:
    fishers: Closing  # boats
    people: Closing  # people
    landed: Closing  # kg
    income: Closing  # money: profit and subsidy, less fines, dues and leases


class StockYear:
    """The same, for one species on one ground."""

    biomass: Opening  # kg, at the start
    mean_biomass: Level  # kg
    growth: Flow  # kg
    migration: Flow  # kg that came, less those that left
    catch: Flow  # kg killed
    illegal_catch: Flow  # kg
    revenue: Flow  # money
