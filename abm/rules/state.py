"""The model's state: columns for the agents and grounds, records for the rest."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

STEPS = 48  # a step is a quarter month

Column = NDArray[np.float64]
Record = Any  # a numpy record, whose fields are read by name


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
    former_lead: Column  # outlook above outsiders', before a community agreement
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
    held_back: Column  # 1 if a rule stood in the way, broken or not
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


def _floats(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


NOW = np.dtype(
    [
        ("seed", "u8"),
        ("step", "i8"),  # 0 at the start of year 1; negative in the spin-up
        ("week", "i8"),  # step within the year
        ("year", "i8"),
        ("fleet", "i8"),  # agents in the fishery
        # The river and what follows from it
        *_floats(
            "low peak ripple level height recruitment mortality catchability mixing detection"
        ),
        *_floats("spawning_mortality spawning_success flood_legacy"),
        # Money: per kg, per day, per day squared, per ground travelled, per step
        *_floats("usual_price price running_cost wage fatigue travel_cost fixed_cost"),
        *_floats("mean_price mean_running_cost mean_wage mean_travel_cost"),  # over this year
        # The rules in force
        *_floats("restricted closed rationed patrolled reserve_edge community_edge"),
        *_floats("total_quota total_quota_left individual_quota effort_cap places rights keep"),
        *_floats("subsidy advised_quota own_advice"),
        ("marked", "f8"),  # whether any trip of the last step met a rule
        *_floats("community_support community_lapsed community_days members dues watch"),
        # What outsiders heard of last year; and households' days this step
        *_floats("heard_revenue heard_costs heard_trips heard_risk subsistence_days"),
    ],
    align=True,
)

# The books of one step, for the whole fishery.
WEEK = np.dtype(
    _floats(
        "river_level biomass mean_biomass fishers growth catch reported_catch illegal_catch "
        "subsistence_catch seized effort reported_effort effective_effort trips revenue profit "
        "fines subsidy patrol_cost community_cost inspections held_back"
    )
)

# What is known once a year.
YEAR = np.dtype(
    _floats(
        "flood reported_catch reported_effort observed_effort revenue trip_costs trips fines "
        "gini quota lease_price leased community_support failed_assessment"
    )
)


class World(NamedTuple):
    fishers: Fishers
    trips: Trips
    grounds: Grounds
    patrols: Patrols
    now: Record
    params: Record
    gauge: Column  # a record's levels, a step each; empty unless the river replays one
    scratch: Column
    weeks: NDArray[Any]  # WEEK rows, from the start of the spin-up
    years: NDArray[Any]  # YEAR rows, likewise
