"""What a logbook shows of its fleet: its size, its differences, and how it answers to earnings."""

import math

import numpy as np

from abm.calibration.fishery import ASSUMED, DATA, DAYS_A_YEAR, GIVEN, Entry
from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.seasons import Seasons
from abm.errors import InputError
from abm.rules.state import STEPS
from abm.scenario.schema import PARAMETERS

# All assumed.
_AGENTS = 80
_LONGEST_TRIP, _USUAL_TRIP = 7.6, 7.0  # days in a step
_MOST_GOING, _LEAST_GOING = 0.7, 0.25  # share of fishers out in a step of the busiest month
NEARLY_ALL = 0.8  # coverage at which a boat's logged days are near its real ones
_BUSIEST = 1.3  # of the mean open month's effort, where there are no dates
_SUBSISTENCE = 0.03  # of the logged effort
_ELASTICITY, _ELASTICITY_SD, ELASTICITY_RANGE = 1.8, 1.2, (1.15, 8.0)


def fleet_entries(
    records: Records, given: int | None, price: float, open_share: float
) -> dict[str, Entry]:
    """The fleet's size and habits, from the boats where the logbook names them."""
    effort, catch = records.recent["effort"].mean(), records.recent["catch"].mean()
    busiest = _BUSIEST / open_share if records.monthly is None else records.monthly["effort"].max()
    most_days = STEPS * _LONGEST_TRIP * _MOST_GOING / busiest
    days, origin = min(DAYS_A_YEAR, most_days), ASSUMED
    note = f"at {days:.0f} days each; give --fishers"
    if records.boats is not None and not records.sampled:
        latest = records.boats.index.unique("year")[-RECENT:]
        logged = records.boats.loc[latest].mean()
        # The share logged may be one of the boats, or of each boat's trips.
        days = min(max(days, logged), logged / min(records.coverage, 1), most_days)
        origin, note = DATA, "the boats of the last years"
    count = Entry(given, GIVEN, "") if given else Entry(max(round(effort / days), 1), origin, note)
    peak_days = effort / count.value * busiest / STEPS
    if effort / count.value > _LONGEST_TRIP * STEPS * open_share:
        raise InputError(
            "{fishers:,} fishers cannot fish the {effort:,.0f} days a year that are logged, "
            "even going every week. Check --fishers and --days-per-effort.",
            fishers=count.value,
            effort=effort,
        )
    trip = np.clip(
        records.trip_days or _USUAL_TRIP, peak_days / _MOST_GOING, peak_days / _LEAST_GOING
    )
    households = count.value * PARAMETERS["fishers.subsistence_share"].default
    entries = {
        "economy.income": Entry(price * catch / count.value, DATA, "a fisher's recent revenue"),
        "fishers.count": count,
        "fishers.per_agent": Entry(
            max(count.value / _AGENTS, 1e-3), ASSUMED, "for speed and smoothness"
        ),
        "fishers.trip_days": Entry(
            min(float(trip), _LONGEST_TRIP), ASSUMED, "days fished in a week"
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


def elasticity(seasons: Seasons | None, price: np.ndarray | None) -> tuple[float, float]:
    """Of effort in what a day earns: the assumed one, moved by how the two vary over the year.
    Also the most at which the leanest month that is fished would still pay."""
    if seasons is None:
        return _ELASTICITY, ELASTICITY_RANGE[1]
    fished = seasons.seen & (seasons.effort > 0.15)
    effort = seasons.effort[fished]
    earned = (seasons.rate if price is None else seasons.rate * price)[fished]
    earned = earned / np.average(earned, weights=effort)
    effort = effort / np.average(effort, weights=effort)
    x, y = earned - earned.mean(), effort - effort.mean()
    scatter = max(np.mean((y - (x @ y) / max(x @ x, 1e-9) * x) ** 2), 0.05**2) * 4  # months cohere
    precision = _ELASTICITY_SD**-2
    mean = (x @ y / scatter + precision * _ELASTICITY) / (x @ x / scatter + precision)
    least, most = ELASTICITY_RANGE
    most = min(max(1 / (1 - 0.8 * min(earned.min(), 1)), least), most)
    return float(min(max(mean, least), most)), float(most)
