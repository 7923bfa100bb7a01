"""The model's state: columns for the agents and grounds, records for the rest."""

from typing import NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

STEPS = 48  # a step is a quarter month

Column = NDArray[np.float64]
Row = TypeVar("Row", covariant=True)


class Fishers(NamedTuple):
    """Everyone who could fish. The first `now.fleet` rows are in the fishery."""

    person: Column  # a number that stays with the fisher when rows move
    skill: Column  # these five are multiples of the usual value
    running_cost: Column
    outside_income: Column
    caution: Column
    scruples: Column
    subsistence: Column  # 1 if the household fishes for its table
    home: Column  # ground
    favourite: Column  # ground
    belief: Column  # kg a day there, at usual skill and catchability
    closing_belief: Column  # at the end of the last year fished; 0 for a newcomer
    earlier_belief: Column  # a year before that
    risk: Column  # perceived chance that a trip is inspected
    poaching_ground: Column  # an off-limits ground kept in mind, or -1
    poaching_belief: Column
    poaching_risk: Column
    cheating_seen: Column  # share of tempted friends
    recent_income: Column  # money a step, own time not deducted
    wealth: Column  # money gained beyond what other work would have paid
    opening_wealth: Column  # at the year's start
    outlook: Column  # yearly gain, smoothed
    agreement_gain: Column  # money that a community's agreement has brought, old years fading
    year_days: Column
    year_catch: Column  # kg
    licensed: Column  # 1 or 0
    quota: Column  # kg this year
    quota_left: Column
    allowance: Column  # days this year
    allowance_left: Column
    barred_until: Column  # step; no subsidy before it
    leaving: Column  # 1 once the fisher has decided to go


class Trips(NamedTuple):
    """This step's trip of each fisher in the fishery."""

    friend_favourite: Column  # what one friend tells of the last step
    friend_belief: Column
    friend_days: Column
    friend_held_back: Column
    friend_illegal: Column
    friend_inspected: Column
    day_cost: Column  # money, own time included
    reluctance: Column  # the margin a day asked before bothering to go
    ground: Column
    days: Column
    illegal: Column  # 1 or 0
    held_back: Column  # 1 if a rule changed the trip, or was broken by it
    catch_rate: Column  # kg a day at usual skill
    ground_effort: Column  # everyone's, on that ground; with none, there is no news of it
    inspection_chance: Column
    inspected: Column  # 1 or 0
    catch: Column  # kg
    cost: Column
    bid: Column  # kg of quota wanted, at the yearly lease market


class Grounds(NamedTuple):
    """Like stretches of river in a line. Ground 0 has the town."""

    biomass: Column  # kg
    subsistence_effort: Column  # skill × days a step
    effort: Column  # skill × days this step, subsistence included
    catch_rate: Column  # kg a day at usual skill
    boats: Column
    patrolling: Column  # patrols this step, shared over their beats
    inspection_chance: Column
    offences: Column  # the patrols' fading memory


class Patrols(NamedTuple):
    ground: Column  # the middle of this step's beat


class Now:
    """This step's conditions, and what the fishery as a whole remembers."""

    seed: np.uint64
    step: int  # 0 on 1 January of year 1; negative in the spin-up
    week: int  # step of the calendar year
    year: int  # calendar year
    fishing_year: int  # numbered by the calendar year in which it opened
    fleet: int  # agents in the fishery

    low: float  # m: this cycle's low water
    peak: float  # m: and its peak
    ripple: float  # m
    level: float  # m
    height: float  # 0 at usual low water, 1 at the usual peak
    recruitment: float  # multiple of the yearly mean
    mortality: float  # multiple of the yearly mean
    catchability: float  # multiple of the yearly mean
    mixing: float  # multiple of the yearly mean
    detection: float  # multiple of the yearly mean
    spawning_mortality: float  # F so far in this spawning season
    spawning_success: float  # multiple of growth
    flood_legacy: float  # multiple of growth

    usual_price: float  # money per kg, at usual landings
    price: float  # money per kg: as expected until the catch is landed, then as paid
    scarcity: float  # log of the expected price ÷ the usual one
    other_scarcity: float  # the same, for a closed fishery while it is open, and the reverse
    was_closed: float  # 1 if the last step was closed
    price_surprise: float  # log of the last price paid ÷ that expected
    price_learning: float  # weight of the next surprise
    running_cost: float  # money a day
    wage: float  # money a day
    fatigue: float  # money per day squared
    travel_cost: float  # money per ground travelled
    fixed_cost: float  # money a step
    mean_price: float  # money per kg, over this year
    mean_running_cost: float  # money a day, over this year
    mean_wage: float  # money a day, over this year
    mean_travel_cost: float  # money per ground, over this year

    restricted: float  # 1 if some rule could be broken
    closed: float  # 1 under a closed season, a ban or a filled quota
    rationed: float  # 1 if fishers have limits of their own
    patrolled: float  # 1 if patrols are out
    checked_share: float  # share of this step's landings that are inspected
    marked: float  # 1 if any trip of the last step met a rule
    reserve_edge: float  # ground: the first of the reserve
    total_quota: float  # kg this fishing year; infinite for none, as are the next four
    total_quota_left: float  # kg
    individual_quota: float  # kg, of all holders together
    effort_cap: float  # fisher-days, of all holders together
    places: float  # agents who may hold a right
    rights: float  # agents who were given one in the first year
    keep: float  # share of a personal limit that is saved for later steps
    advised_quota: float  # kg a year, from the harvest rule
    own_advice: float  # kg a year, from a user's function
    subsidy: float  # money a fisher, this step
    claimants: float  # people with no boat who draw it

    community_edge: float  # ground: the first of the community's; infinite with no agreement
    community_support: float  # share of members
    community_lapsed: float  # 1 or 0
    community_days: float  # agent-days a year, of all members together
    member_days: float  # days a year, of each; infinite with no agreement
    members: float  # agents
    dues: float  # money a member, this step
    watch: float  # patrols' worth
    days_fished: float  # agent-days, by members; old years fade
    days_forgone: float  # agent-days that they gave up for the agreement, likewise

    heard_revenue: float  # money a year, at usual skill: what outsiders heard of last year
    heard_catch: float  # kg a year, at usual skill
    heard_costs: float  # money a year, at usual costs
    heard_trips: float  # trips a year
    heard_risk: float  # chance a trip
    subsistence_days: float  # fisher-days a step, of all households


class Week:
    """The books of one step, for the whole fishery."""

    river_level: float  # m
    biomass: float  # kg, at the start
    mean_biomass: float  # kg
    fishers: float  # people
    growth: float  # kg
    catch: float  # kg
    reported_catch: float  # kg
    illegal_catch: float  # kg
    subsistence_catch: float  # kg
    seized: float  # kg
    effort: float  # fisher-days
    reported_effort: float  # fisher-days
    effective_effort: float  # fisher-days × skill
    trips: float  # trips
    revenue: float  # money
    profit: float  # money
    fines: float  # money
    subsidy: float  # money, to fishers
    patrol_cost: float  # money
    community_cost: float  # money
    inspections: float  # boats stopped on the river
    held_back: float  # trips
    seized_on_river: float  # kg
    seized_at_landing: float  # kg
    landings_checked: float  # landings
    landing_check_cost: float  # money
    claimants: float  # people with no boat who draw the subsidy
    claimant_subsidy: float  # money, to them
    rate_inside: float  # kg a day on a community's grounds, with the season allowed for
    rate_outside: float  # kg a day on the open grounds, likewise


class Year:
    """The books of one fishing year."""

    flood: float  # mean height
    landed: float  # kg, legally or not
    reported_catch: float  # kg
    reported_effort: float  # fisher-days
    observed_effort: float  # fisher-days, as the manager has them
    revenue: float  # money
    trip_costs: float  # money
    trips: float  # trips
    fines: float  # money
    subsidy: float  # money offered to each fisher
    gini: float  # 0 to 1
    quota: float  # kg
    lease_price: float  # money per kg
    leased: float  # kg
    failed_assessment: float  # 1 or 0
    community_support: float  # share of members


class Rows(Protocol[Row]):
    """An array of records."""

    def __getitem__(self, row: int, /) -> Row: ...
