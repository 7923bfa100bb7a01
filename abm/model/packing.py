"""A scenario as one flat record that compiled rules read by name: `params.stock.capacity`."""

import functools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.errors import InputError
from abm.kernel.records import fields_of, layout, new_record
from abm.rules import parameters
from abm.rules.parameters import Normal, Params
from abm.rules.state import STEPS, Column
from abm.scenario.dates import first_step, steps_between, year_share
from abm.scenario.declare import Declaration
from abm.scenario.nature import Curves, River, Season
from abm.scenario.scenario import PARAMETERS, Scenario, in_money, stocks_of, yearly_income
from abm.scenario.species import Species, named, opening_share


def _copied(kind: type, prefix: str = "", start: int = 0) -> Iterator[tuple[int, Declaration]]:
    """Each field that is a parameter as it stands, with its place among the record's floats."""
    offsets: Any = layout(kind).fields
    for name, field in fields_of(kind).items():
        place = start + offsets[name][1] // 8
        if field is float:
            yield place, PARAMETERS[prefix + name]
        elif layout(field).names:
            yield from _copied(field, f"{prefix}{name}.", place)


_COPIED = [(place, *each.key.rpartition(".")[::2], each.choices) for place, each in _copied(Params)]
_OF_SPECIES = [name for name, field in fields_of(parameters.Species).items() if field is float]
_PACED = ("individual_quota", "effort_cap", "community")  # these give fishers limits of their own
_FOUNDING_SHARE = 0.75  # of the spin-up, in which the fleet builds up; a fitted one starts whole


def pack(scenario: Scenario, msy: Sequence[float] = (), effort_msy: float = math.inf) -> Params:
    """The record for a scenario. Limits given as shares are taken of each species' `msy`, and of
    `effort_msy`."""
    params, stocks = new_record(Params), stocks_of(scenario)
    floats = _floats(params)
    seasons = tuple((stock.season, stock.price_season) for stock in stocks.values())
    floats[:] = _usual_year(scenario.river, scenario.curves, scenario.season, seasons)
    for place, section, name, choices in _COPIED:
        value = getattr(getattr(scenario, section) if section else scenario, name, None)
        if choices and value is not None:
            value = choices.index(value)
        # An absent instrument starts in year infinity; an absent end is infinite too.
        floats[place] = math.inf if value is None else value
    if scenario.river.shape == "flat":
        flat = params.river
        flat.low = flat.peak = (scenario.river.low + scenario.river.peak) / 2
        flat.low_sd = flat.peak_sd = flat.noise_low = flat.noise_high = 0.0
    records = _species_records(params)[: len(stocks)]
    _pack_species(records, stocks)
    params.first_rate = records["first_rate"].sum() / len(stocks)
    _pack_calendar(params.normal, records, scenario, stocks)
    _pack_money(params, scenario)

    fishers, fleet = scenario.fishers, params.fishers
    fleet.agents = fishers.agents
    fleet.per_agent = fishers.count / fishers.agents if fishers.count else 1.0
    fleet.founding_years = 1.0 if scenario.history else _FOUNDING_SHARE * scenario.spin_up_years
    _pack_species_rules(records, scenario, list(stocks), msy or [math.inf] * len(stocks))
    _pack_limits(params, scenario, effort_msy)
    return params


def exposures(stocks: Mapping[str, Species]) -> Column:
    """By species and target: its catchability under that target, against the mean of all."""
    table = np.ones((len(stocks), len(stocks)))
    for s, stock in enumerate(stocks.values()):
        own = stock.bycatch_with or {}
        for t, target in enumerate(stocks):
            if t != s:
                table[s, t] = own.get(
                    target if target in own else named(target, own) or "", stock.bycatch
                )
    return table * len(stocks) / table.sum(axis=1, keepdims=True)


def _species_records(params: Any) -> NDArray[Any]:
    return np.asarray(params["species"])


def _pack_species(records: NDArray[Any], stocks: Mapping[str, Species]) -> None:
    for name in _OF_SPECIES:
        records[name] = [getattr(stock, name) for stock in stocks.values()]
    records["initial_share"] = [opening_share(stock) for stock in stocks.values()]
    records["exposure"][:, : len(stocks)] = exposure = exposures(stocks)
    unfished = records["catchability"] * records["capacity"]
    records["unfished_rate"] = np.einsum("s,st->t", unfished, exposure)
    records["first_rate"] = np.einsum("s,st->t", unfished * records["initial_share"], exposure)


def _pack_species_rules(
    records: NDArray[Any], scenario: Scenario, names: list[str], msy: Sequence[float]
) -> None:
    for field, rule in (("banned", scenario.ban), ("advised", scenario.harvest_rule)):
        if rule:
            records[field] = [rule.covers(name) for name in names]
    for field in ("total_quota", "individual_quota"):
        quota, records[field] = getattr(scenario, field), math.inf
        if quota:
            kg = quotas_by_species(quota, dict(zip(names, msy, strict=True)))
            records[field] = [kg.get(name, math.inf) for name in names]


def quotas_by_species(quota: Any, msy: Mapping[str, float]) -> dict[str, float]:
    """Kg a year, for the species that a quota covers."""
    weights = {name: own for name, own in msy.items() if quota.covers(name)}
    if quota.kg is None:
        return {name: quota.share * own for name, own in weights.items()}
    if quota.split and "" not in msy:
        weights = {name: quota.split[named(name, quota.split)] for name in weights}
    whole = sum(weights.values())
    if not 0 < whole < math.inf:
        return dict.fromkeys(weights, quota.kg / len(weights))
    return {name: quota.kg * (weight / whole) for name, weight in weights.items()}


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


def _pack_limits(params: Params, scenario: Scenario, effort_msy: float) -> None:
    def amount(given: float | None, share: float, whole: float) -> float:
        return share * whole if given is None else given

    if total := scenario.total_quota:
        params.total_quota.choke = bool(total.choke)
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
def _usual_year(
    river: River, points_of: Curves, calendar: Season | None, own: tuple[tuple[Any, Any], ...]
) -> Column:
    """The floats of a record that holds only the curves and the normal year's seasons. `own` has
    each species' months of catchability and of price."""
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
            raise InputError("curves.{name} is 0 all through a normal year. Raise it.", name=name)
        curve[:, 1] /= season.mean()
        if name == "catchability":  # fishers divide by it to allow for the season
            curve[:, 1] = np.maximum(curve[:, 1], 1e-9)
        packed = getattr(curves, name)
        packed[:] = math.inf, curve[-1, 1]
        packed[: len(curve)] = curve
        seasons[name] = season

    def by_calendar(name: str, months: tuple[float, ...] = ()) -> tuple[Column, Column]:
        """The season, and the multiple of its curve that gives it."""
        usual = seasons[name] / seasons[name].mean()
        if not (months := months or getattr(calendar, name, ())):
            return usual, np.ones(STEPS)
        wanted = by_step(np.array(months))
        return wanted / wanted.mean(), wanted / wanted.mean() / np.maximum(usual, 1e-9)

    normal.outside_income, normal.wage_shift = by_calendar("outside_income")
    for s, (catchability, price) in enumerate(own):
        stock = params.species[s]
        stock.season, stock.catchability_shift = by_calendar("catchability", catchability)
        stock.price_shift = by_calendar("price", price)[1]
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


def _pack_calendar(
    normal: Normal, records: NDArray[Any], scenario: Scenario, stocks: Mapping[str, Species]
) -> None:
    normal.opening_week = opening = first_step(scenario.fishing_year_start)
    closure = scenario.closed_season
    for s, (name, stock) in enumerate(stocks.items()):
        spawning = _spawning(stock.spawning_start, stock.spawning_end, opening)
        records["spawning"][s], records["last_spawning_week"][s] = spawning
        if closure:
            records["closure"][s] = closure.steps_of(name)
    if closure:
        normal.closure, normal.closure_weeks = np.array(closure.steps), sum(closure.steps)
    if not any(getattr(scenario, name) for name in _PACED):
        return
    # Days are saved for the steps whose best target is good.
    worth = records["unfished_rate"] * records["price"]
    good, left_open = records["season"] ** 2, 1 - records["closure"]
    weighted = good * (worth / worth.max() if worth.any() else worth + 1)[:, None] ** 2
    normal.ahead = _ahead(weighted.max(axis=0), opening)
    normal.open_ahead = _ahead((weighted * left_open).max(axis=0), opening)
    records["ahead"] = [_ahead(own, opening) for own in good]
    records["open_ahead"] = [_ahead(own, opening) for own in good * left_open]


@functools.lru_cache(maxsize=64)
def _spawning(start: str, end: str, opening: int) -> tuple[NDArray[np.bool_], int]:
    """Whether each step is in the spawning season, and the one that ends it."""
    spawning = np.array(steps_between(start, end))
    last = np.flatnonzero(spawning & ~np.roll(spawning, -1))
    return spawning, last[0] if len(last) else (opening - 1) % STEPS


def _ahead(worth: Column, opening: int) -> Column:
    """For each step, the share of a fishing year's worth that comes after it."""
    order = (opening + np.arange(STEPS)) % STEPS
    done, ahead = np.cumsum(worth[order]), np.zeros(STEPS)
    ahead[order] = 1 - done / done[-1] if done[-1] else 0.0
    return ahead
