"""What no logbook shows. Each has a range, from which every draw takes its own value."""

import math
from typing import Any, NamedTuple

import numpy as np

from abm.calibration.fishery import ASSUMED, DATA, DAYS_A_YEAR, GIVEN, Entry
from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.seasons import Seasons
from abm.errors import InputError
from abm.rules.state import STEPS
from abm.scenario.scenario import PARAMETERS

_AGENTS = 80
_LONGEST_TRIP, _USUAL_TRIP = 7.6, 7.0  # days in a step
_MOST_GOING, _LEAST_GOING = 0.7, 0.25  # share of fishers out in a step of the busiest month
_NEARLY_ALL = 0.8  # coverage at which a boat's logged days are near its real ones
_FISHERS_A_PATROL, _SMALL_FLEET = 100, 40
_SUBSISTENCE = 0.03  # of the logged effort
_ELASTICITY, _ELASTICITY_SD, ELASTICITY_RANGE = 1.8, 1.2, (1.15, 8.0)
CLOSED_SHOP = 0.25  # the chance that a fleet is held by a lack of entrants, and not by its costs
RIVER_SHIFT = 45  # days either way, of a river with no gauge
_REAIS = ("R$", "BRL")


class Range(NamedTuple):
    """Drawn evenly on a logarithmic scale."""

    low: float
    high: float
    source: str = ""

    def at(self, share: float) -> float:
        return self.low * (self.high / self.low) ** share

    @property
    def entry(self) -> Entry:
        note = f"{self.low:,.3g} to {self.high:,.3g}" if self.high < 1000 else (
            f"{float(f'{self.low:.2g}'):,.0f} to {float(f'{self.high:.2g}'):,.0f}"
        )  # fmt: skip
        return Entry(
            float(f"{self.at(0.5):.3g}"), ASSUMED, "; ".join(filter(None, (note, self.source)))
        )


def fleet_entries(
    records: Records, given: int | None, price: float, open_share: float
) -> dict[str, Entry]:
    """The fleet's size and habits, from the boats where the logbook names them."""
    effort, catch = records.recent["effort"].mean(), records.recent["catch"].mean()
    busiest = 1.3 / open_share if records.monthly is None else records.monthly["effort"].max()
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
            f"{count.value:,} fishers cannot fish the {effort:,.0f} days a year that are logged, "
            "even going every week. Check --fishers and --days-per-effort."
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
    if records.boats is not None and not records.sampled and records.coverage > _NEARLY_ALL:
        days = np.log(records.boats[records.boats > 0])
        uneven = (days - days.groupby("year").transform("mean")).std() ** 2
        # More skill means more days; what that leaves is put down to costs.
        spread = math.sqrt(max(np.nan_to_num(uneven) - (records.skill_spread or 0) ** 2, 0.1**2))
        entries["fishers.cost_spread"] = Entry(min(spread, 0.4), DATA, "boats' days; 0.4 at most")
    return entries


def _turnover(records: Records) -> Range:
    """Where every boat is logged, those that leave are a part of those that think of it."""
    if records.boats is None or records.sampled or records.coverage <= _NEARLY_ALL:
        return Range(0.12, 0.4)
    present = records.boats.unstack(fill_value=0).to_numpy() > 0
    leaving = (present[:-1] & ~present[1:]).sum() / max(present[:-1].sum(), 1)
    least = min(max(1.5 * leaving, 0.05), 0.3)
    return Range(least, 3 * least, f"{leaving:.0%} of the boats leave in a year")


def patrol_entries(records: Records, fishers: int, patrols: float | None) -> dict[str, Entry]:
    if patrols is not None:
        count = Entry(max(round(patrols), 1), DATA, "the seizures' patrol days")
    else:
        usual = min(max(round(_full_time(records) / _FISHERS_A_PATROL), 1), 20)
        count = Entry(usual, ASSUMED, "put in what you can afford")
    stops = 0.15 * fishers * _cover(records)
    return {"patrols.count": count, "patrols.inspections": Entry(stops, ASSUMED, "")}


def _full_time(records: Records) -> float:
    """The fishers that the effort would keep busy."""
    return float(records.recent["effort"].mean()) / DAYS_A_YEAR


def _patrol_size(records: Records) -> float:
    """In real patrols. One stands for many in a great fishery. It is part-time in a small one, and
    a sample has its share of one."""
    fishers = _full_time(records)
    least = min(fishers / (_FISHERS_A_PATROL if records.steady else _SMALL_FLEET), 1.0)
    return max(fishers / _FISHERS_A_PATROL / 20, least)


def _cover(records: Records) -> float:
    """How often one patrol meets a boat, against one that has the usual fleet to watch."""
    return _FISHERS_A_PATROL * _patrol_size(records) / _full_time(records)


def ranges(records: Records, price: float, currency: str) -> dict[str, Range]:
    day = price * records.recent["catch"].sum() / records.recent["effort"].sum()
    income, size, cover = day * DAYS_A_YEAR, _patrol_size(records), _cover(records)
    found = {
        "economy.illegal_discount": Range(0.04, 0.4),
        "fishers.pool": Range(1.15, 2.5),
        "fishers.turnover": _turnover(records),
        "grounds.mixing": Range(0.3, 3.0),
        "compliance.moral_cost": Range(0.004, 0.06),
        "patrols.detection": Range(0.04 * cover, 0.3 * cover),
        "patrols.fines_collected": Range(0.15, 0.5, "by state, in IBAMA's open data"),
        "patrols.cost_money": Range(
            2 * income * size,
            6 * income * size,
            f"2 to 6 fishers' revenue × {size:.2g} of a patrol",
        ),
        "patrols.fine_money": Range(0.1 * income, income, "a tenth to all of a fisher's revenue"),
        "patrols.fine_per_kg": Range(0.2 * price, 2 * price, "a fifth to twice the price"),
    }
    if currency.strip().upper() in _REAIS:
        source = "the least in Decreto 6.514/2008, and Amapá's median in IBAMA's open data"
        found["patrols.fine_money"] = Range(700, 6700, source)
        found["patrols.fine_per_kg"] = Range(20, 20, "Decreto 6.514/2008")
    return found


def elasticity(seasons: Seasons | None, price: Any) -> tuple[float, float]:
    """Of effort in what a day earns: the assumed one, moved by how the two vary over the year.
    Also the most at which the leanest month that is fished would still pay."""
    if seasons is None:
        return _ELASTICITY, ELASTICITY_RANGE[1]
    fished = seasons.seen & (seasons.effort > 0.15)
    earned, effort = (
        (seasons.rate * (1 if price is None else price))[fished],
        seasons.effort[fished],
    )
    earned, effort = (
        earned / np.average(earned, weights=effort),
        effort / np.average(effort, weights=effort),
    )
    x, y = earned - earned.mean(), effort - effort.mean()
    scatter = max(np.mean((y - (x @ y) / max(x @ x, 1e-9) * x) ** 2), 0.05**2) * 4  # months cohere
    precision = _ELASTICITY_SD**-2
    mean = (x @ y / scatter + precision * _ELASTICITY) / (x @ x / scatter + precision)
    least, most = ELASTICITY_RANGE
    most = min(max(1 / (1 - 0.8 * min(earned.min(), 1)), least), most)
    return float(min(max(mean, least), most)), float(most)


def cost_ratios(growth: tuple[float, float], limited: bool, rng: np.random.Generator) -> np.ndarray:
    """Draws of the whole cost, against that at which the fleet would hold its size. A fleet that
    has been growing has been earning more than its costs."""
    count = 16
    if limited:
        return rng.uniform(0.35, 1.05, count)
    gain = rng.normal(*growth, count) * rng.uniform(1, 5, count) + rng.normal(0, 0.08, count)
    return np.exp(-np.clip(gain, -math.log(1.3), -np.log(rng.uniform(0.35, 0.6, count))))
