"""What a logbook shows of its fleet: its size, its differences, and how it answers to earnings."""

import math

import numpy as np

from abm.calibration.fishery import ASSUMED, DATA, DAYS_A_YEAR, GIVEN, Entry
from abm.calibration.fitted.records import RECENT, Records
from abm.errors import InputError
from abm.rules.state import STEPS
from abm.scenario.schema import PARAMETERS

# All assumed.
_AGENTS = 80
LONGEST_TRIP, _USUAL_TRIP = 7.6, 7.0  # days in a step
_MOST_GOING, _LEAST_GOING = 0.7, 0.25  # share of boats out in a step of the busiest month
_LEAST_SEEN_GOING = 0.05  # the same, where the logbook shows how long trips are
NEARLY_ALL = 0.8  # coverage at which a boat's logged days are near its real ones
_DAILY = 2  # days: a simulated trip stands for a week of shorter ones
_BUSIEST = 1.3  # of the mean open month's effort, where there are no dates
_SUBSISTENCE = 0.03  # of the logged effort


def fleet_entries(
    records: Records, given: int | None, price: float, open_share: float
) -> dict[str, Entry]:
    """The fleet's size and habits, from the boats where the logbook names them. Days here are a
    boat's."""
    effort, catch = (records.recent[name].mean() / records.crew for name in ("effort", "catch"))
    busiest = _BUSIEST / open_share if records.monthly is None else records.monthly["effort"].max()
    most_days = STEPS * LONGEST_TRIP * _MOST_GOING / busiest
    days, origin = min(DAYS_A_YEAR, most_days), ASSUMED
    if (logged_trip := (records.trip_days or 0) / records.crew) >= _DAILY:
        days = min(days, most_days * logged_trip / LONGEST_TRIP)  # what such trips leave room for
    note = f"at {days:.0f} days each; give --fishers"
    if records.boats is not None and not records.sampled:
        latest = records.boats.index.unique("year")[-RECENT:]
        logged = records.boats.loc[latest].mean() / records.crew
        # The share logged may be one of the boats, or of each boat's trips.
        days = min(max(days, logged), logged / min(records.coverage, 1), most_days)
        origin, note = DATA, "the boats of the last years"
    count = Entry(given, GIVEN, "") if given else Entry(max(round(effort / days), 1), origin, note)
    peak_days = effort / count.value * busiest / STEPS
    if effort / count.value > LONGEST_TRIP * STEPS * open_share:
        raise InputError(
            "{fishers:,} boats cannot fish the {effort:,.0f} days a year that are logged, "
            "even going every week. Check --fishers, --crew and --days-per-effort.",
            fishers=count.value,
            effort=effort,
        )
    trip, least = _USUAL_TRIP, _LEAST_GOING
    if records.trip_days:
        trip, least = records.trip_days / records.crew, _LEAST_SEEN_GOING
    trip = np.clip(trip, peak_days / _MOST_GOING, peak_days / least)
    households = count.value * PARAMETERS["fishers.subsistence_share"].default
    entries = {
        "economy.income": Entry(price * catch / count.value, DATA, "a person's recent revenue"),
        "fishers.count": count,
        "fishers.per_agent": Entry(
            max(count.value / _AGENTS, 1e-3), ASSUMED, "for speed and smoothness"
        ),
        "fishers.trip_days": Entry(
            min(float(trip), LONGEST_TRIP), ASSUMED, "days fished in a week"
        ),
        "fishers.wage_swing": Entry(1.0, ASSUMED, "so that effort answers smoothly to catch rates"),
        "fishers.subsistence_days": Entry(
            min(_SUBSISTENCE * effort / households, 50), ASSUMED, "3% of the logged effort"
        ),
    }
    if records.skill_spread is not None:
        spread = min(max(records.skill_spread, 0.03), 0.6)
        entries["fishers.skill_spread"] = Entry(spread, DATA, "the boats' catch rates; 0.6 at most")
    if records.boats is not None and not records.sampled and records.coverage > NEARLY_ALL:
        days = np.log(records.boats[records.boats > 0])
        uneven = (days - days.groupby("year").transform("mean")).std() ** 2
        # More skill means more days; what that leaves is put down to costs.
        spread = math.sqrt(max(np.nan_to_num(uneven) - (records.skill_spread or 0) ** 2, 0.1**2))
        entries["fishers.cost_spread"] = Entry(min(spread, 0.4), DATA, "boats' days; 0.4 at most")
    return entries
