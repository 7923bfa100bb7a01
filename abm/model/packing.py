"""A scenario as one flat record that compiled rules read by name: `params.stock.capacity`."""

import functools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.rules.parameters import Normal, Params
from abm.rules.records import fields_of, layout, new_record
from abm.rules.state import STEPS, Column
from abm.scenario.dates import first_step, steps_between, year_share
from abm.scenario.declare import Declaration
from abm.scenario.nature import Curves, River, Season
from abm.scenario.scenario import PARAMETERS, Scenario, in_money, value_of, yearly_income


def _copied(kind: type, prefix: str = "", start: int = 0) -> Iterator[tuple[int, Declaration]]:
    """Each field that is a parameter as it stands, with its place among the record's floats."""
    offsets: Any = layout(kind).fields
    for name, field in fields_of(kind).items():
        place = start + offsets[name][1] // 8
        if field is float:
            yield place, PARAMETERS[prefix + name]
        elif layout(field).names:
            yield from _copied(field, f"{prefix}{name}.", place)


_COPIED = list(_copied(Params))
_FOUNDING_SHARE = 0.75  # of the spin-up, in which the fleet builds up; a fitted one starts whole


def pack(scenario: Scenario, msy: float = math.inf, effort_msy: float = math.inf) -> Params:
    """The record for a scenario. Limits given as shares are taken of `msy` and `effort_msy`."""
    params = new_record(Params)
    floats = _floats(params)
    floats[:] = _usual_year(scenario.river, scenario.curves, scenario.season)
    for place, declared in _COPIED:
        value = value_of(scenario, declared.key)
        if declared.choices and value is not None:
            value = declared.choices.index(value)
        # An absent instrument starts in year infinity; an absent end is infinite too.
        floats[place] = math.inf if value is None else value
    if scenario.river.shape == "flat":
        flat = params.river
        flat.low = flat.peak = (scenario.river.low + scenario.river.peak) / 2
        flat.low_sd = flat.peak_sd = flat.noise_low = flat.noise_high = 0.0
    _pack_calendar(params.normal, scenario)
    _pack_money(params, scenario)

    fishers, stock = scenario.fishers, scenario.stock
    params.fishers.agents = fishers.agents
    params.fishers.per_agent = fishers.count / fishers.agents if fishers.count else 1.0
    founding = _FOUNDING_SHARE * scenario.spin_up_years
    params.fishers.founding_years = 1.0 if scenario.history else founding
    if stock.initial_biomass is not None:
        params.stock.initial_share = min(stock.initial_biomass / stock.capacity, 2.0)
    _pack_limits(params, scenario, msy, effort_msy)
    return params


def _floats(params: Params) -> Column:
    return np.asarray(params).reshape(1).view(np.float64)


def _pack_money(params: Params, scenario: Scenario) -> None:
    params.economy.income = yearly_income(scenario)
    params.patrols.fine_money = in_money(scenario, "patrols.fine")
    params.patrols.cost_money = in_money(scenario, "patrols.cost")
    if scenario.subsidy:
        params.subsidy.money = in_money(scenario, "subsidy.amount")
    if scenario.landing_checks:
        params.landing_checks.cost_money = in_money(scenario, "landing_checks.cost")


def _pack_limits(params: Params, scenario: Scenario, msy: float, effort_msy: float) -> None:
    def amount(given: float | None, share: float, whole: float) -> float:
        return share * whole if given is None else given

    if total := scenario.total_quota:
        params.total_quota.kg = amount(total.kg, total.share, msy)
    if individual := scenario.individual_quota:
        params.individual_quota.kg = amount(individual.kg, individual.share, msy)
    if cap := scenario.effort_cap:
        params.effort_cap.days = amount(cap.days, cap.share, effort_msy)
    if licences := scenario.licences:
        params.licences.count = amount(licences.count, licences.share, scenario.fishers.count)
    if scenario.reserve:
        params.reserve.grounds = reserved_grounds(scenario)
    if community := scenario.community:
        grounds = max(int(community.share * scenario.grounds.count + 0.5), 1)
        params.community.grounds = grounds
        part = grounds / scenario.grounds.count
        params.community.unrecorded_days = part * effort_msy / params.fishers.per_agent


def reserved_grounds(scenario: Scenario) -> int:
    count = scenario.grounds.count
    return min(int(scenario.reserve.share * count + 0.5), count - 1) if scenario.reserve else 0


@functools.lru_cache(maxsize=16)
def _usual_year(river: River, points_of: Curves, calendar: Season | None) -> Column:
    """The floats of a record that holds only the curves and the normal year's seasons."""
    params = new_record(Params)
    normal = params.normal
    normal.pulse, normal.nearest_low, normal.nearest_peak = _pulse(river)
    if river.shape == "flat":
        height = np.full(STEPS, 0.5)
    elif river.shape == "record":
        usual = gauge_levels(river).reshape(-1, STEPS).mean(axis=0)
        height = (usual - river.low) / (river.peak - river.low)
    else:
        height = normal.pulse
    normal.height, normal.mean_height = height, height.mean()

    curves, seasons = params.curves, {}
    for name, points in points_of:
        curve = np.array(points, dtype=float)
        season = np.interp(height, curve[:, 0], curve[:, 1])
        if not season.any():
            raise InputError(f"curves.{name} is 0 all through a normal year. Raise it.")
        curve[:, 1] /= season.mean()
        if name == "catchability":  # fishers divide by it to allow for the season
            curve[:, 1] = np.maximum(curve[:, 1], 1e-9)
        packed = getattr(curves, name)
        packed[:] = math.inf, curve[-1, 1]
        packed[: len(curve)] = curve
        seasons[name] = season
    for name, shift in (
        ("catchability", normal.catchability_shift),
        ("outside_income", normal.wage_shift),
        ("price", normal.price_shift),
    ):
        shift[:] = 1.0
        if months := getattr(calendar, name, ()):
            wanted, usual = by_step(np.array(months)), seasons[name] / seasons[name].mean()
            shift[:] = wanted / wanted.mean() / np.maximum(usual, 1e-9)
            seasons[name] = wanted
    normal.catchability, normal.outside_income = (
        seasons[name] / seasons[name].mean() for name in ("catchability", "outside_income")
    )
    return _floats(params)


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
    """A replayed record's level at each step."""
    return by_step(np.array(river.record)) if river.shape == "record" else np.zeros(0)


def by_step(monthly: Column) -> Column:
    """Values for each step, drawn straight between the months' middles, and round again."""
    months = len(monthly)
    steps = (np.arange(months * 4) + 0.5) / 4
    return np.interp(steps, np.arange(months) + 0.5, monthly, period=months)


def _pack_calendar(normal: Normal, scenario: Scenario) -> None:
    normal.opening_week = opening = first_step(scenario.fishing_year_start)
    spawning = np.array(steps_between(scenario.stock.spawning_start, scenario.stock.spawning_end))
    normal.spawning = spawning
    last = np.flatnonzero(spawning & ~np.roll(spawning, -1))
    normal.last_spawning_week = last[0] if len(last) else (opening - 1) % STEPS
    good = normal.catchability**2
    normal.ahead = _ahead(good, opening)
    if closure := scenario.closed_season:
        normal.closure, normal.closure_weeks = np.array(closure.steps), sum(closure.steps)
        normal.open_ahead = _ahead(good * (1 - normal.closure), opening)


def _ahead(worth: Column, opening: int) -> Column:
    """For each step, the share of a fishing year's worth that comes after it."""
    order = (opening + np.arange(STEPS)) % STEPS
    done, ahead = np.cumsum(worth[order]), np.zeros(STEPS)
    ahead[order] = 1 - done / done[-1] if done[-1] else 0.0
    return ahead
