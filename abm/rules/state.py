"""The model's state: columns for the agents and grounds, records for the rest."""

from typing import Annotated

import numpy as np

from abm.kernel.blocks import Block, BySpecies, ByTarget, Depth, Mixed, MixedBySpecies
from abm.kernel.blocks import Column as Column
from abm.kernel.records import Rows as Rows

STEPS = 48  # a step is a quarter month
MOST_SPECIES = 12
# What became of a trip: within the law; with protected bycatch hidden, or found; or the same of a
# trip that was itself an offence.
LEGAL, SMUGGLED, SMUGGLED_FOUND, ILLEGAL, ILLEGAL_FOUND = range(5)
OUTCOMES = 5
OPEN, MANAGED, FOOD_ONLY, PROTECTED = range(4)  # what an agreement makes of a ground
NOBODY, EVERYONE = -1, 0  # whom a ground admits; otherwise, the members of that community
# What keeps a fisher from a ground: nothing; a closure or a limit that holds there; or its border.
CLEAR, LIMIT, BORDER = range(3)

EachSpecies = Annotated[Column, (MOST_SPECIES,)]
Weekly = Annotated[Column, (STEPS,)]
WeeklyByTarget = Annotated[Column, (MOST_SPECIES, STEPS)]


class Fishers(Block):
    """Everyone who could fish. The first `now.fleet` rows are in the fishery."""

    person: Column  # a number that stays with the fisher when rows move
    skill: Column  # these five are multiples of the usual value
    running_cost: Column
    outside_income: Column
    caution: Column
    scruples: Column
    subsistence: Column  # 1 if the household fishes for its table
    from_town: Mixed  # 1 for a town's boat, 0 for a canoe
    extra_crew: Mixed  # the boat's people ÷ `fishers.crew`, less 1
    extra_travel: Mixed  # its cost of a km ÷ a canoe's, less 1
    home: Column  # ground
    favourite: Column  # ground
    favourite_journey: Column  # river's lengths in a canoe that cost as much as going there
    awaited: Column  # 1 + a favourite that was cut off, until it is tried again; or 0
    stranded: Column  # 1 if every ground within reach is off limits
    target: Mixed  # the species fished for
    belief: ByTarget  # kg a day on the favourite, at usual skill and catchability
    closing_belief: Column  # their mean at the end of the last year fished; 0 for a newcomer
    earlier_belief: Column  # a year before that
    risk: Column  # perceived chance that a trip is inspected
    poaching_ground: Column  # one that is closed to the fisher, and is kept in mind; or -1
    poaching_belief: ByTarget
    poaching_risk: Column  # as `risk`, beyond a border; 0 until one is first eyed
    cheating_seen: Column  # share of tempted friends
    recent_income: Column  # money a step, own time not deducted
    wealth: Column  # money gained beyond what other work would have paid
    opening_wealth: Column  # at the year's start
    outlook: Column  # yearly gain, smoothed
    community: Column  # the number, from 1, of the standing agreement that the fisher is in; or 0
    dues: Column  # money a step
    agreed_days: Column  # 1 if the limit on days is the community's, and not the state's
    loyalty: Mixed  # added multiple of the unease, on breaking a rule that one has voted for
    agreement_gain: Column  # money that a community's agreement has brought, old years fading
    year_days: Column
    year_catch: Column  # kg
    licensed: Column  # 1 or 0
    quota: BySpecies  # kg this year
    quota_left: BySpecies
    allowance: Column  # days this year
    allowance_left: Column
    barred_until: Column  # step; no subsidy before it
    leaving: Column  # 1 once the fisher has decided to go


class Trips(Block):
    """This step's trip of each fisher in the fishery."""

    friend_days: Column  # what one friend tells of the last step
    friend_held_back: Column
    friend_illegal: Column
    friend_inspected: Column
    day_cost: Column  # money, own time included
    reluctance: Column  # the margin a day asked before bothering to go
    judgement: Column  # 0 to 1: how high this step's catch rates will be judged
    ground: Column
    journey: Column  # as `favourite_journey`
    obstacle: Column  # CLEAR, LIMIT or BORDER
    days: Column
    appeal: Mixed  # money a day: the most that a target has offered so far
    fallback: Mixed  # the best target within the rules
    legal_days: Column  # of the best trip within them
    illegal: Column  # 1 or 0
    meets_bycatch: Mixed  # 1 if the trip will haul in protected fish
    keeps_bycatch: Mixed  # 1 if protected fish will be sold, and not thrown back
    held_back: Column  # 1 if a rule changed the trip, or was broken by it
    turned_away: Mixed  # 1 if the fisher's own agreement did, and was obeyed
    catch_rate: Column  # kg a day at usual skill
    ground_effort: Column  # everyone's on that ground, if some had none and so gave no news
    heard_rate: Mixed  # those two again, of any target on the favourite
    heard_effort: Mixed
    inspection_chance: Column
    inspected: Column  # 1 or 0
    price: Mixed  # money for each kg hauled in
    discarded: Mixed  # kg of protected fish, on a trip that is itself legal
    smuggled: Mixed  # kg of it that were kept
    smuggled_worth: Mixed  # money
    catch: Column  # kg kept
    cost: Column
    working: Column  # whatever one phase needs for a moment, such as bids
    queue: Column  # the rows of the few fishers whom it has more to do with
    user_draw: Column  # 0 to 1, for a user's own rule


class Grounds(Block):
    """Stretches of river, and lakes. `abm/model/chart.py` fills the first two groups."""

    share: Column  # of each stock's capacity
    shares_so_far: Column  # the same, summed up to this ground
    homes_so_far: Column  # and the share of boats whose first home is on those
    in_town: Column  # 1 where those who live have town boats
    village: Column  # the ground whose households fish here for their table
    channel: Column  # its share of the river's capacity; 0 for a lake
    outlet: Column  # the ground that a lake drains to
    mouth: Column  # m: the level at which it stops doing so
    sill: Column  # m: the level at which it loses the river
    shallowness: Column  # per m of depth; 0 if the river's lows do it no harm
    usual_ease: Column  # its catchability ÷ its share
    extra_catchability: Mixed  # multiple of the usual, less 1
    extra_cost: Mixed  # of a day, likewise

    in_reserve: Column  # 1 or 0
    claim_alone: Column  # the number of the community whose ground it is, or 0
    claim_by_reserve: Column  # the same, while the reserve is in force
    use: Column  # OPEN, MANAGED, FOOD_ONLY or PROTECTED
    free_of_closed_season: Mixed  # 1 where the instrument does not hold
    free_of_ban: Mixed
    free_of_total_quota: Mixed
    free_of_individual_quota: Mixed
    free_of_effort_cap: Mixed
    free_of_licences: Mixed
    free_of_trip_limit: Mixed
    free_of_harvest_rule: Mixed
    free_of_subsidy: Mixed
    free_of_landing_checks: Mixed

    claim: Column  # this year's
    admits: Column  # NOBODY, EVERYONE, or a community's number
    needs_no_right: Mixed  # 1 if the unlicensed may fish here
    watch: Column  # a community's, in patrols' worth
    cut_off: Column  # 1 or 0
    ease: Column  # as `usual_ease`, at this step's level
    barred: MixedBySpecies  # share of a legal haul that may not be landed from here in particular
    closed: MixedBySpecies  # 1 if the target is closed here in particular
    lake_quota_left: MixedBySpecies  # kg; infinite for none
    aimed: Column  # kg of one species that trips may be about to land: those that a quota stops
    beside: Column  # and the rest
    allowed: Column  # share of the former's days that the quota leaves

    biomass: BySpecies  # kg
    subsistence_days: Column  # a step
    subsistence_effort: Column  # skill × days a step
    effort: Column  # skill × days this step, subsistence included
    target_effort: ByTarget  # skill × agent-days this step
    outcome_effort: Annotated[Column, Depth(OUTCOMES)]  # the same, by target and outcome
    species_rate: BySpecies  # kg a day at usual skill, over all targets
    catch_rate: ByTarget  # kg a day at usual skill, of all species
    usual_rate: ByTarget  # the same, were the ground's catchability the usual
    protected_share: ByTarget  # share of those kg that may not be landed
    protected_worth: ByTarget  # money for each kg hauled in, from that share
    legal_worth: ByTarget  # and from the rest
    reported: BySpecies  # kg landed legally this step
    sold: BySpecies  # kg, with the illegal ones weighed by their price
    rate_without: ByTarget  # share of its catch rate that members think it would have had anyway
    former_worth: MixedBySpecies  # money a day that its community's lakes would have given
    days: Column  # agent-days so far this year
    costs: Column  # money, of its agents' trips so far this year
    boats: Column
    based: Column  # patrols whose beat has its middle here
    patrolling: Column  # patrols this step, shared over their beats
    inspection_chance: Column
    offences: Column  # the patrols' fading memory


class Patrols(Block):
    ground: Column  # the middle of this step's beat


class Agreement:
    """One community's. The first three are set before the run."""

    founder: float  # 1 if it begins in the first year, else 0
    seat: float  # ground
    remoteness: float  # multiple of the dues, for the way to its lakes

    stands: float  # 1 or 0
    since: float  # fishing year in which it last began; 0 if it never has
    support: float  # share of members
    days: float  # agent-days a year, of all members together
    dues: float  # money a year, for each usual crew
    earnings: float  # money a year, likewise and before dues; old years fade
    earnings_then: float  # the same, as the agreement lapsed
    gain: float  # money a year, likewise: what members say that it brings; 0 unless it stands
    area: float  # share of the capacity that its managed grounds have
    rate: EachSpecies  # kg a day on them, by target, with the season allowed for
    years_noted: Weekly  # years in which it did not stand
    former_inside: WeeklyByTarget  # that rate in those years
    former_outside: WeeklyByTarget  # and the open grounds'


class Fish:
    """One species, this step."""

    catchability: float  # multiple of the yearly mean
    spawning_mortality: float  # F so far in this spawning season
    spawning_success: float  # multiple of growth
    flood_legacy: float  # multiple of growth

    mean_price: float  # money per kg, over this year
    usual_price: float  # money per kg, at usual landings
    price: float  # money per kg: as expected until the catch is landed, then as paid
    scarcity: float  # log of the expected price ÷ the usual one
    other_scarcity: float  # the same, for a closed fishery while it is open, and the reverse
    was_closed: float  # 1 if the last step was closed
    price_surprise: float  # log of the last price paid ÷ that expected
    price_learning: float  # weight of the next surprise

    protected: float  # share of a legal trip's haul of it that may not be landed
    total_quota: float  # kg this fishing year; infinite for none, as are the next two
    total_quota_left: float  # kg
    individual_quota: float  # kg, of all holders together
    keep: float  # share of a personal quota that is saved for later steps
    advised_quota: float  # kg a year, from the harvest rule
    user_advice: float  # kg a year, from a user's function
    landed_share: float  # share of last year's landings
    room: float  # kg of the total quota that an agent could still land


class Target:
    """One way of fishing, this step. It aims at the species of its own number, and takes a mix."""

    closed: float  # 1 or 0
    usual_mix: EachSpecies  # shares of the kg hauled in, were there no seasons
    mix: EachSpecies  # and now
    haul_per_kg: EachSpecies  # kg hauled in for each kg of it landed; 0 if none is
    most_haul: float  # kg that a trip can haul in within the trip limit; infinite for none
    catchability: float  # multiple of the yearly mean
    unfished_rate: float  # kg a day
    price: float  # money for each kg hauled in; on an open target, of what may be landed
    protected: float  # share of the kg hauled in that may not be landed
    protected_worth: float  # money for each kg hauled in, from that share
    outside_rate: float  # kg a day on the open grounds, with the season allowed for
    days: float  # agent-days fished
    reported_days: float  # agent-days, on legal trips
    mean_price: float  # money per kg, over this year
    under_quota: float  # share of the usual mix that needs a personal quota
    open_weeks: float  # steps, of the month that bidders for quota have in mind


class Now:
    """This step's conditions, and what the fishery as a whole remembers."""

    seed: np.uint64
    step: int  # 0 on 1 January of year 1; negative in the spin-up
    week: int  # step of the calendar year
    year: int  # calendar year
    fishing_year: int  # numbered by the calendar year in which it opened
    fleet: int  # agents in the fishery
    friend: int  # rows on, round the ring, to the friend who is met this step
    user_purpose: int  # of the draws that a user's rule has asked for

    low: float  # m: this cycle's low water
    peak: float  # m: and its peak
    ripple: float  # m
    level: float  # m
    height: float  # 0 at usual low water, 1 at the usual peak
    shortfall: float  # m by which the river is below a harmless low
    shifting: float  # 1 if a lake has just joined or left the river
    recruitment: float  # multiple of the yearly mean
    mortality: float  # multiple of the yearly mean
    mixing: float  # multiple of the yearly mean
    detection: float  # multiple of the yearly mean

    running_cost: float  # money a day
    wage: float  # money a day
    fatigue: float  # money per day squared
    travel_cost: float  # money per river's length
    fixed_cost: float  # money a step
    mean_running_cost: float  # money a day, over this year
    mean_wage: float  # money a day, over this year
    mean_travel_cost: float  # money per river's length, over this year

    restricted: float  # 1 if some rule could be broken
    closed: float  # 1 if a closed season, a ban or a filled quota has shut every target
    protected: float  # 1 if some species may not be landed
    barred: float  # 1 if the same holds of some ground in particular
    zoned: float  # 1 if some ground can be off limits or out of reach to somebody
    rationed: float  # 1 if fishers have limits of their own
    patrolled: float  # 1 if patrols are out
    checked_share: float  # share of this step's landings that are inspected
    unfished: float  # 1 if nobody has fished some ground this step
    brief: float  # 1 while each ground's days and costs are not wanted
    marked: float  # 1 if any trip of the last step met a rule
    offenders: float  # agents, this step
    reserved: float  # 1 if a reserve closes some ground
    partly_open: float  # 1 if rights are needed on only some grounds
    crews: float  # the fleet's people ÷ `fishers.crew`, in agents
    total_quota: float  # kg this fishing year, of all species; infinite for none, as are the next 3
    individual_quota: float  # kg, of all holders together
    effort_cap: float  # fisher-days, of all holders together
    places: float  # agents who may hold a right
    rights: float  # agents who were given one in the first year
    keep: float  # share of a personal limit on days that is saved for later steps
    subsidy: float  # money a fisher, this step
    claimants: float  # crews with no boat who draw it

    agreed: float  # 1 if a standing agreement has a rule that could be broken
    members: float  # agents, of all standing agreements
    dues: float  # money, of all those agents this step
    open_area: float  # share of the capacity that no agreement or reserve claims
    days_fished: float  # agent-days, by members; old years fade
    days_forgone: float  # agent-days that they gave up for the agreement, likewise

    heard_revenue: float  # money a year, at usual skill: what outsiders heard of last year
    heard_catch: float  # kg a year, at usual skill
    heard_costs: float  # money a year, at usual costs
    heard_trips: float  # trips a year
    heard_risk: float  # chance a trip
    canoes_edge: float  # money a year, for each usual crew: what they gained above the whole fleet
    town_edge: float  # the same, of the town's boats
    subsistence_days: float  # fisher-days a step, of all households

    species: Annotated[Rows[Fish], (MOST_SPECIES,)]
    targets: Annotated[Rows[Target], (MOST_SPECIES,)]
