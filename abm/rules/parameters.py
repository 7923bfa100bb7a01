"""What the rules know of a scenario: `params.economy.fatigue`, and so on.

A `float` is the scenario's parameter of the same key; a choice is its place in the list, and an
absent value is infinite. The other kinds of field are worked out in `abm/model/packing.py`, or by
an instrument's own `amounts` and `by_species`.
"""

from typing import Annotated

from abm.rules.state import MOST_SPECIES, Column, EachSpecies, Rows, Weekly

MOST_POINTS = 8

Derived = Annotated[float, ()]
Curve = Annotated[Column, (MOST_POINTS + 1, 2)]  # height, multiplier; the last is at infinity


class Timed:
    start_year: float  # year; infinite for an absent instrument
    end_year: float  # year


class Ruled(Timed):
    partial: Derived  # 1 if it spares some ground, else 0


class Species:
    """The keys of `[species.NAME]`, or of `[stock]`."""

    growth_rate: float  # per year
    capacity: float  # kg
    catchability: float  # share of the stock per fisher-day
    initial_share: float  # share of K
    mortality: float  # per year
    gross_rates: float  # 1 or 0
    process_noise: float  # per √year
    spawning_sensitivity: float  # per unit of F
    flood_effect: float  # per unit of height
    flood_memory: float  # years
    price: float  # money per kg
    mixing: float  # multiple of the river's
    discard_mortality: float  # share
    exposure: EachSpecies  # its catchability under each target, against the mean of all
    unfished_rate: Derived  # kg a day of all species, with this one as the target
    first_rate: Derived  # the same, of the stock that a run starts with

    season: Weekly  # catchability in a normal year, as a multiple of the mean
    catchability_shift: Weekly  # the calendar's season ÷ the curve's; 1 if there is none
    price_shift: Weekly  # the same, of the price
    closure: Weekly  # 1 or 0
    spawning: Weekly  # 1 or 0
    ahead: Weekly  # share of the fishing year's good fishing that comes after the step
    open_ahead: Weekly  # the same, of the steps that the closed season leaves open
    last_spawning_week: Derived  # step of the year

    banned: Derived  # 1 if the ban names it, else 0
    trip_limited: Derived  # 1 if the trip limit does
    advised: Derived  # 1 if the harvest rule does
    counted: Derived  # 1 if agreements count it, and give it a quota
    total_quota: Derived  # kg a year; infinite if the quota leaves it out
    individual_quota: Derived  # kg a year, likewise


class Economy:
    cost_per_day: float  # money per fisher-day
    daily_scale: float  # share
    fatigue: float  # share of the daily cost
    travel: float  # share of a full trip's daily costs
    fixed_days: float  # days' costs a year
    time_share: float  # share of the daily cost
    price_flexibility: float  # per r·K/4 of landings
    illegal_discount: float  # share of the price
    income: Derived  # money a year, of a boat's whole crew


class FleetTraits:
    agents: Derived  # agents at the start of year 1
    per_agent: Derived  # boats
    crew: float  # people a boat
    founding_years: Derived  # years of the spin-up in which the fleet builds up
    trip_days: float  # fisher-days
    skill_spread: float  # sd of log
    cost_spread: float  # sd of log
    wage_swing: float  # share
    reluctance: float  # share of the daily cost
    exploration: float  # chance a step
    imitation: float  # chance a step
    friends: float  # fishers
    learning: float  # weight
    word_of_mouth: float  # weight
    perception_error: float  # share
    optimism: float  # per year
    pacing: float  # share
    turnover: float  # chance a year
    moving_cost: float  # yearly incomes
    subsistence_share: float  # share
    subsistence_days: float  # days a year
    gear_improvement: float  # per year


class Targeting:
    switching: float  # chance a step
    swing: float  # share


class Compliance:
    full: float  # 1 or 0
    moral_cost: float  # yearly incomes
    moral_spread: float  # sd of log
    caution_spread: float  # sd of log
    peer_influence: float  # share
    need_effect: float  # share
    need_line: float  # yearly incomes
    initial_risk: float  # chance a trip
    risk_learning: float  # weight
    norm_learning: float  # weight


class Patrolling(Timed):
    strategy: float  # choice
    detection: float  # per trip
    inspections: float  # boats a step
    roaming: float  # share
    memory: float  # share
    fine_money: Derived  # money
    fine_per_kg: float  # money per kg
    fines_collected: float  # share
    small_fine: float  # money
    large_fines_collected: float  # share
    cost_money: Derived  # money a year


class Claims:
    accepted: float  # share
    cost: float  # yearly incomes


class TownBoats:
    extra_crew: Derived  # multiple of a canoe's, less 1
    extra_travel: Derived  # likewise
    catchability: Derived  # multiple of a canoe's
    running_cost: Derived  # likewise
    settled: Derived  # 1 if the town has boats of its own kind


class Waters:
    mixing: float  # per year
    crowding: float  # multiple
    harmless_drop: float  # m
    low_water_travel: float  # share per m
    low_water_deaths: float  # per year
    canoe_range: Derived  # river's lengths
    portage: Derived  # river's lengths
    named: Derived  # 1 or 0
    lakes: Derived  # 1 if some ground has a sill, else 0


class River:
    low: float  # m
    peak: float  # m
    low_sd: float  # m
    peak_sd: float  # m
    noise_low: float  # m
    noise_high: float  # m
    noise_memory: float  # share


class Curves:
    recruitment: Curve
    mortality: Curve
    catchability: Curve
    mixing: Curve
    detection: Curve
    outside_income: Curve
    running_cost: Curve
    price: Curve


class Normal:
    """A normal year, by the calendar's steps."""

    pulse: Weekly  # 0 at low water, 1 at the peak
    height: Weekly  # the same, of the river as shaped or replayed
    lowness: Weekly  # 1 at its lowest step, 0 at its highest
    nearest_low: Weekly  # years (−1, 0 or 1) to the low water of this rise or fall
    nearest_peak: Weekly  # and to its peak
    outside_income: Weekly  # multiple of the mean
    wage_shift: Weekly  # the calendar's season of pay ÷ the curve's; 1 if there is none
    ahead: Weekly  # as a species has it, but of them all together
    open_ahead: Weekly  # likewise
    mean_height: Derived  # 0 to 1
    opening_week: Derived  # step of the year with which a fishing year starts


class ClosedSeason(Ruled):
    steps: Weekly  # 1 or 0, by its own dates
    length: Derived  # steps


class Subsidy(Ruled):
    money: Derived  # money a year


class TotalQuota(Ruled):
    choke: Derived  # 1 or 0


class IndividualQuota(Ruled):
    tradable: float  # 1 or 0


class EffortCap(Ruled):
    days: Derived  # fisher-days a year


class TripLimit(Ruled):
    kg: float  # kg a trip


class Licences(Ruled):
    count: Derived  # fishers


class HarvestRule(Ruled):
    kind: float  # choice
    lag: float  # years
    error: float  # sd of log
    first_share: float  # share
    most_change: float  # share
    fallback_cut: float  # share
    target: float  # share of assessed F_MSY
    trigger: float  # share of K
    limit: float  # share of K
    window: float  # years
    gain: float  # years


class Terms:
    """Those of `[community]` or of `[agreements]`."""

    start_year: Derived  # year; 0 with neither
    end_year: Derived  # year
    effort_share: Derived  # share; infinite for no limit
    effort_msy: Derived  # fisher-days a year, for a community that has no record of its own
    dues: Derived  # yearly incomes
    efficiency: Derived  # multiple
    patience: Derived  # years
    quorum: Derived  # share of members
    quota_share: Derived  # share of the count
    count_error: Derived  # sd of log
    loyalty: Derived  # multiple of the moral cost, less 1
    restarts: Derived  # 1 or 0
    spreads: Derived  # 1 or 0
    news: Derived  # river's lengths


class LandingChecks(Ruled):
    share: float  # share of landings
    cost_money: Derived  # money a check
    reach: float  # share


class Shock(Timed):
    every: float  # years
    factor: float  # multiple


class Drought(Shock):
    low_drop: float  # m


class Params:
    spin_up_years: float  # years
    held: Derived  # 1 in a fitted fishery's spin-up, else 0
    patchy: Derived  # 1 if a closure or a limit can hold on only some grounds, else 0
    economy: Economy
    fishers: FleetTraits
    targeting: Targeting
    compliance: Compliance
    patrols: Patrolling
    claims: Claims
    grounds: Waters
    town_boats: TownBoats
    river: River
    curves: Curves
    normal: Normal
    closed_season: ClosedSeason
    subsidy: Subsidy
    total_quota: TotalQuota
    individual_quota: IndividualQuota
    effort_cap: EffortCap
    licences: Licences
    reserve: Timed
    ban: Ruled
    harvest_rule: HarvestRule
    terms: Terms
    landing_checks: LandingChecks
    trip_limit: TripLimit
    drought: Drought
    dam: Shock
    price_shock: Shock
    fuel_shock: Shock
    species: Annotated[Rows[Species], (MOST_SPECIES,)]
