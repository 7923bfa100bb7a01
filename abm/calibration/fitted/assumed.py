"""What no logbook shows. Each has a range, from which every draw takes its own value."""

import math
from typing import NamedTuple

import numpy as np

from abm.calibration.fishery import ASSUMED, DATA, DAYS_A_YEAR, Entry
from abm.calibration.fitted import habits
from abm.calibration.fitted.records import Records
from abm.scenario.money import in_reais

_FISHERS_A_PATROL, _SMALL_FLEET = 100, 40
CLOSED_SHOP = 0.25  # the chance that a fleet is held by a lack of entrants, and not by its costs
RIVER_SHIFT = 45  # days either way, of a river with no gauge


class Range(NamedTuple):
    """Drawn evenly on a logarithmic scale."""

    low: float
    high: float
    source: str = ""

    def at(self, share: float) -> float:
        return self.low * (self.high / self.low) ** share

    @property
    def entry(self) -> Entry:
        low, high = (f"{float(f'{end:.2g}'):,.12g}" for end in (self.low, self.high))
        notes = [f"{low} to {high}"] * (low != high) + [self.source] * bool(self.source)
        return Entry(float(f"{self.at(0.5):.3g}"), ASSUMED, "; ".join(notes))


DISCARD_DEATHS = Range(0.25, 1.0)


def _turnover(records: Records) -> Range:
    """Where every boat is logged, those that leave are a part of those that think of it."""
    if records.boats is None or records.sampled or records.coverage <= habits.NEARLY_ALL:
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
        "patrols.fines_collected": Range(0.35, 0.7, "53% of small fines, in IBAMA's open data"),
        "patrols.small_fine": Range(0.2 * income, 0.2 * income, "a fifth of a fisher's revenue"),
        "landing_checks.reach": Range(0.2, 0.8),
        "landing_checks.cost_money": Range(
            0.002 * income,
            0.012 * income,
            "an inspector on 1 to 3 fishers' revenue, at 1 to 2 a day",
        ),
        "patrols.cost_money": Range(
            2 * income * size,
            6 * income * size,
            f"2 to 6 fishers' revenue × {size:.2g} of a patrol",
        ),
        "patrols.fine_money": Range(0.1 * income, income, "a tenth to all of a fisher's revenue"),
        "patrols.fine_per_kg": Range(0.2 * price, 2 * price, "a fifth to twice the price"),
    }
    if in_reais(currency):
        source = "the least in Decreto 6.514/2008, and Amapá's median in IBAMA's open data"
        found["patrols.fine_money"] = Range(700, 6700, source)
        found["patrols.small_fine"] = Range(2000, 2000, "IBAMA's open data")
        found["patrols.fine_per_kg"] = Range(20, 20, "Decreto 6.514/2008")
    return found


def cost_ratios(growth: tuple[float, float], limited: bool, rng: np.random.Generator) -> np.ndarray:
    """Draws of the whole cost, against that at which the fleet would hold its size. A fleet that
    has been growing has been earning more than its costs."""
    count = 16
    if limited:
        return rng.uniform(0.35, 1.05, count)
    gain = rng.normal(*growth, count) * rng.uniform(1, 5, count) + rng.normal(0, 0.08, count)
    return np.exp(-np.clip(gain, -math.log(1.3), -np.log(rng.uniform(0.35, 0.6, count))))
