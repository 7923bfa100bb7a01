"""A scenario as one flat record that compiled rules read by name: `params.stock.capacity`."""

import functools
import math
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.rules.state import STEPS, Column, Record
from abm.scenario.dates import steps_between, year_share
from abm.scenario.nature import MOST_POINTS, Curves, River
from abm.scenario.scenario import PARAMETERS, Scenario, value_of

# The normal year, a value a step, and what the rules would otherwise work out again and again.
_WEEKLY = "pulse height nearest_low nearest_peak catchability outside_income closure spawning"
_DERIVED = "fishers.agents reserve.grounds normal.mean_height normal.closure_weeks " \
    "normal.last_spawning_week community.grounds community.unrecorded_days"  # fmt: skip
_NUMBERS = [
    declared
    for declared in PARAMETERS.values()
    if declared.limits or declared.choices or isinstance(declared.default, bool)
]


def _dtype() -> np.dtype[Any]:
    sections: dict[str, list[Any]] = {
        "normal": [(name, "f8", (STEPS,)) for name in _WEEKLY.split()],
        "curves": [(name, "f8", (MOST_POINTS + 1, 2)) for name in Curves.model_fields],
    }
    for key in [declared.key for declared in _NUMBERS] + _DERIVED.split():
        section, _, name = key.rpartition(".")
        sections.setdefault(section, []).append((name, "f8"))
    top = sections.pop("")
    return np.dtype([*top, *sections.items()], align=True)


_PARAMS = _dtype()


def new_record(dtype: np.dtype[Any]) -> Record:
    return np.zeros(1, dtype).view(np.recarray)[0]


def pack(scenario: Scenario, msy: float = math.inf, effort_msy: float = math.inf) -> Record:
    """The record for a scenario. Limits given as shares are taken of `msy` and `effort_msy`."""
    params = new_record(_PARAMS)
    fields = np.asarray(params).view(_PARAMS)[()]
    for declared in _NUMBERS:
        section, _, name = declared.key.rpartition(".")
        value = value_of(scenario, declared.key)
        if declared.choices and value is not None:
            value = declared.choices.index(value)
        # An absent instrument starts in year infinity; an absent end or amount is infinite too.
        (fields[section] if section else fields)[name] = math.inf if value is None else value
    _pack_river(fields, scenario)
    _pack_calendar(fields["normal"], scenario)

    fishers, stock = scenario.fishers, scenario.stock
    fields["fishers"]["agents"] = fishers.agents
    fields["fishers"]["per_agent"] = fishers.count / fishers.agents if fishers.count else 1.0
    revenue = scenario.economy.price * stock.growth_rate * stock.capacity / 4
    fields["economy"]["income"] = scenario.economy.income or revenue / max(fishers.count, 1) or 1.0
    if stock.initial_biomass is not None:
        fields["stock"]["initial_share"] = min(stock.initial_biomass / stock.capacity, 2.0)
    fields["reserve"]["grounds"] = reserved_grounds(scenario)
    if community := scenario.community:
        grounds = max(int(community.share * scenario.grounds.count + 0.5), 1)
        fields["community"]["grounds"] = grounds
        part = grounds / scenario.grounds.count
        fields["community"]["unrecorded_days"] = part * effort_msy / fields["fishers"]["per_agent"]
    for section, amount, whole in (
        ("total_quota", "kg", msy),
        ("individual_quota", "kg", msy),
        ("effort_cap", "days", effort_msy),
        ("licences", "count", fishers.count),
    ):
        instrument = getattr(scenario, section)
        if instrument and getattr(instrument, amount) is None:
            fields[section][amount] = instrument.share * whole
    return params


def reserved_grounds(scenario: Scenario) -> int:
    count = scenario.grounds.count
    return min(int(scenario.reserve.share * count + 0.5), count - 1) if scenario.reserve else 0


def _pack_river(fields: Any, scenario: Scenario) -> None:
    river, normal = scenario.river, fields["normal"]
    normal["pulse"], normal["nearest_low"], normal["nearest_peak"] = _pulse(river)
    if river.shape == "flat":
        fields["river"]["low"] = fields["river"]["peak"] = (river.low + river.peak) / 2
        for name in ("low_sd", "peak_sd", "noise_low", "noise_high"):
            fields["river"][name] = 0.0
        normal["height"] = 0.5
    elif river.shape == "record":
        usual = gauge_levels(river).reshape(-1, STEPS).mean(axis=0)
        normal["height"] = (usual - river.low) / (river.peak - river.low)
    else:
        normal["height"] = normal["pulse"]
    normal["mean_height"] = normal["height"].mean()

    for name, points in scenario.curves:
        curve = np.array(points, dtype=float)
        season = np.interp(normal["height"], curve[:, 0], curve[:, 1])
        if not season.any():
            raise InputError(f"curves.{name} is 0 all through a normal year. Raise it.")
        curve[:, 1] /= season.mean()
        if name == "catchability":  # fishers divide by it to allow for the season
            curve[:, 1] = np.maximum(curve[:, 1], 1e-9)
        fields["curves"][name] = math.inf, curve[-1, 1]
        fields["curves"][name][: len(curve)] = curve
        if name in _WEEKLY.split():
            normal[name] = season / season.mean()


def _pulse(river: River) -> tuple[Column, Column, Column]:
    """The normal year from 0 to 1, and the year (-1, 0 or 1) of the low and peak on either side."""
    peak = year_share(river.peak_date)
    low = year_share(river.low_date) if river.shape == "pulse" else (peak + 0.5) % 1
    time = (np.arange(STEPS) + 0.5) / STEPS
    rise = (peak - low) % 1
    since_low, since_peak = (time - low) % 1, (time - peak) % 1
    rising = since_low < rise
    # Two half cosines, a long one up and a short one down.
    pulse = 0.5 + 0.5 * np.where(
        rising, -np.cos(np.pi * since_low / rise), np.cos(np.pi * since_peak / (1 - rise))
    )
    low_time = np.where(rising, time - since_low, time - since_low + 1)
    peak_time = np.where(rising, time - since_peak + 1, time - since_peak)
    return pulse, np.round(low_time - low), np.round(peak_time - peak)


@functools.lru_cache(maxsize=8)
def gauge_levels(river: River) -> Column:
    """A replayed record's level at each step, drawn straight between its monthly means."""
    months = len(river.record)
    if river.shape != "record":
        return np.zeros(0)
    steps = (np.arange(months * 4) + 0.5) / 4
    return np.interp(steps, np.arange(months) + 0.5, river.record, period=months)


def _pack_calendar(normal: Any, scenario: Scenario) -> None:
    spawning = np.array(steps_between(scenario.stock.spawning_start, scenario.stock.spawning_end))
    normal["spawning"] = spawning
    last = np.flatnonzero(spawning & ~np.roll(spawning, -1))
    normal["last_spawning_week"] = last[0] if len(last) else STEPS - 1
    if closure := scenario.closed_season:
        normal["closure"] = closure.steps
        normal["closure_weeks"] = normal["closure"].sum()
