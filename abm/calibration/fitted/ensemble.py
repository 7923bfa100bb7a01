"""A fleet for each draw of the stock, and the draws as a fishery holds them."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from abm.calibration.fitted import assumed
from abm.calibration.fitted.assumed import Range
from abm.calibration.fitted.fleet import DETERRENTS, FleetSolver
from abm.calibration.fitted.habits import LONGEST_TRIP
from abm.calibration.fitted.records import Records
from abm.calibration.fitted.response import Response, Responses
from abm.calibration.fitted.seasons import Seasons
from abm.calibration.fitted.stock import Stocks
from abm.scenario.dates import day_at, year_share
from abm.scenario.fitted import Draws, Rules
from abm.scenario.instruments import in_force
from abm.scenario.keys import key_of
from abm.scenario.scenario import Scenario
from abm.scenario.schema import STATED, stocks_of, value_of

_GUESS_SD = 0.4  # of the ln of a cost that was not measured; assumed
_SEIZURES_SD = 0.7  # of the ln of kg seized a patrol-day; assumed
_ADDED = (".process_noise", ".spawning_sensitivity", ".flood_effect", ".reluctance")
_RIVER_DATES = ("river.low_date", "river.peak_date")
_CENTRE_AGENTS = 300
OWN_SHARES = 6  # uniform draws that a fleet takes, before one for each range
Settings = dict[str, Any]


@dataclass(frozen=True)
class Evidence:
    """All that bears on a fleet, but for the stock."""

    fishery: Scenario  # under today's rules
    records: Records  # of all species together
    species: dict[str, Records]  # the plain stock is one, with no name
    ranges: dict[str, Range]
    responses: Responses
    limited: bool
    cost: float | None  # of a fisher-day
    measured: bool
    seized_rate: float | None  # kg a patrol-day
    river_known: bool
    coverage_span: float  # the high end of its range ÷ the low
    fixed: frozenset[str]  # the keys that the user gave
    first_guess: Any = 1.0  # of each species' q·K, against its logged catch rate's
    leniency: float = 0.0  # the central fleet's


def central_fleet(evidence: Evidence, stock: Stocks, seed: int) -> tuple[Settings, Evidence]:
    """At the middle of every range. The draws then share its seasons, and start from its q."""
    fishery, seasons = evidence.fishery, evidence.records.seasons
    several = len(evidence.species) > 1
    fine = {"fishers.per_agent": max(fishery.fishers.count / _CENTRE_AGENTS, 1e-3)}
    evidence = _with_trips_matched(evidence, stock, seed)
    fleet = _fleet(evidence, stock, evidence.responses.centre, 0.5, fine, seed)
    if seasons:
        fleet.settings |= _first_seasons(evidence, seasons)
        fleet.earlier = _earlier_seasons(evidence, stock, fine, seed)
    fleet.settle((24 if seasons else 12) * (2 if several else 1), seasons)
    rng = np.random.default_rng(seed)
    costs = [_cost(evidence, fleet, rng) for _ in range(200)]
    _pay(evidence, fleet, float(np.median(costs)), evidence.records.growth[0])
    fleet.pay(fleet.cost, 6, seasons)
    found = _finished(evidence, fleet) | {"fishers.per_agent": fishery.fishers.per_agent}
    shared = {key: found[key] for key in (_first_seasons(evidence, seasons) if seasons else ())}
    guess = fleet.unfished_rate / stock["unfished_rate"] if several else 1.0
    fishery = fishery.with_settings(shared)
    return found, replace(evidence, fishery=fishery, first_guess=guess, leniency=fleet.leniency)


def _with_trips_matched(evidence: Evidence, stock: Stocks, seed: int) -> Evidence:
    """Few trips are as long as they could be, so the longest is solved for the logged mean."""
    logged, responses = evidence.records.trip_days, evidence.responses
    if not logged:
        return evidence
    for _ in range(3):
        fleet = _fleet(evidence, stock, responses.centre, 0.5, {}, seed)
        fleet.settle(6)
        times = min(logged / max(fleet.trial().trip_days, 1e-9), 2.0)
        most = LONGEST_TRIP * evidence.records.crew
        responses = responses._replace(trip_days=evidence.responses.trip_days).lengthened(
            times, most
        )
    return replace(evidence, responses=responses)


def _first_seasons(evidence: Evidence, seasons: Seasons) -> Settings:
    rates = {key_of(name, "season"): tuple(seasons.rate.tolist()) for name in evidence.species}
    return rates | {"season.outside_income": (1.0,) * 12}


def _earlier_seasons(evidence: Evidence, stock: Stocks, settings: Settings, seed: int) -> Settings:
    """The years before a closure show the wish to fish in its months."""
    fishery, seasons = evidence.fishery, evidence.records.earlier
    if not (seasons and fishery.current and fishery.current.closed_season):
        return {}
    species = {
        name: replace(records, seasons=records.earlier, logs_all=False, illegal_share=0.0)
        for name, records in evidence.species.items()
    }
    free = replace(
        evidence, fishery=fishery.model_copy(update={"current": Rules()}), species=species
    )
    first = _first_seasons(evidence, seasons)
    fleet = _fleet(free, stock, evidence.responses.centre, 0.0, settings | first, seed)
    fleet.settle(16, seasons)
    return {key: fleet.settings[key] for key in first}


def drawn_fleet(evidence: Evidence, stock: Stocks, shares: np.ndarray, seed: int) -> Settings:
    rng = np.random.default_rng(seed)
    settings: Settings = {
        key: span.at(share)
        for (key, span), share in zip(evidence.ranges.items(), shares[OWN_SHARES:], strict=True)
    }
    for key in () if evidence.river_known else _RIVER_DATES:
        shift = assumed.RIVER_SHIFT * (2 * shares[0] - 1) / 365
        settings[key] = day_at(year_share(value_of(evidence.fishery, key)) + shift)
    fleet = _fleet(evidence, stock, evidence.responses.at(shares[3:]), shares[2], settings, seed)
    if evidence.seized_rate is not None:
        fleet.settle(3)
        _heed_seizures(evidence, fleet, rng)
    fleet.settle(7)
    closed = rng.random() < assumed.CLOSED_SHOP and "fishers.pool" not in evidence.fixed
    growth = rng.normal(*evidence.records.growth)
    _pay(evidence, fleet, _cost(evidence, fleet, rng, closed), growth, closed)
    return _scaled(
        evidence, _finished(evidence, fleet), evidence.coverage_span ** (shares[1] - 0.5)
    )


def _fleet(
    evidence: Evidence,
    stock: Stocks,
    response: Response,
    wish: float,
    settings: Settings,
    seed: int,
) -> FleetSolver:
    """Under a limit, it is solved as if there were none, for the effort that it would like."""
    fishery, records = evidence.fishery, evidence.records
    effort = float(records.recent["effort"].mean())
    if evidence.limited and (rules := fishery.current):
        limits = {n: each for n, each in in_force(rules).items() if each.TRAITS.limits_effort}
        free = rules.model_copy(update=dict.fromkeys(limits))
        fishery = fishery.model_copy(update={"current": free})
        if (rules.total_quota and not records.quota_lasts) or any(
            each.TRAITS.paced and not each.TRAITS.starts_afresh for each in limits.values()
        ):
            effort *= 1 + 0.6 * wish
    fleet = FleetSolver(fishery, stock, evidence.species, effort, response, seed, dict(settings))
    fleet.unfished_rate = fleet.unfished_rate * evidence.first_guess
    fleet.deterrents = tuple(key for key in DETERRENTS if key in evidence.ranges)
    fleet.leniency = evidence.leniency
    return fleet


def _cost(
    evidence: Evidence, fleet: FleetSolver, rng: np.random.Generator, closed: bool = False
) -> float:
    """The whole cost, in days' earnings. A user's guess weighs on what the effort leaves open."""
    stated = evidence.cost and evidence.cost / fleet.earnings
    if stated and evidence.measured:
        return stated
    settled = fleet.cost * fleet.weighted(fleet.stock["recent_share"] / fleet.stock["share"])
    costs = settled * assumed.cost_ratios(evidence.records.growth, evidence.limited or closed, rng)
    return float(costs[_pick(np.log(costs / stated) / _GUESS_SD if stated else 0 * costs, rng)])


def _pick(misses: np.ndarray, rng: np.random.Generator) -> int:
    """One of the candidates, by the likelihood of its miss under Student's t with ν = 4."""
    weights = (1 + misses**2 / 4) ** -2.5
    return int(rng.choice(len(weights), p=weights / weights.sum()))


def _pay(
    evidence: Evidence, fleet: FleetSolver, cost: float, growth: float, closed: bool = False
) -> None:
    """If the cost is not the one at which the fleet would settle, then something else has
    kept its effort as logged: few can enter, or few leave."""
    held: Settings = {}
    if (evidence.measured or closed) and not evidence.limited:
        if cost < 0.9 * fleet.cost:
            held = {"fishers.pool": 1 + min(6 * max(growth, 0.0), 1.5)}
        elif cost > 1.1 * fleet.cost:
            held = {"fishers.turnover": min(max(-growth, 0.005), 0.25)}
    fleet.settings |= {key: value for key, value in held.items() if key not in evidence.fixed}
    fleet.pay(cost, 3)


def _heed_seizures(evidence: Evidence, fleet: FleetSolver, rng: np.random.Generator) -> None:
    assert evidence.seized_rate is not None
    keys = [key for key in DETERRENTS if key in evidence.ranges]
    options = [{key: evidence.ranges[key].at(rng.random()) for key in keys} for _ in range(8)]
    rates = np.array([fleet.trial(evidence.fishery, **each).seized_rate for each in options])
    least = 0.01 * fleet.stock["unfished_rate"] @ fleet.stock["share"]  # none seized is no proof
    misses = np.log((rates + least) / (evidence.seized_rate + least)) / _SEIZURES_SD
    fleet.settings |= options[_pick(misses, rng)]


def _finished(evidence: Evidence, fleet: FleetSolver) -> Settings:
    for _ in range(3 * evidence.limited):
        fleet.match_stock(fleet.trial(evidence.fishery))
    noise = fleet.stock["noise"] ** 2 - _river_noise(evidence.fishery, fleet) ** 2
    return fleet.solved() | {
        **fleet.each("process_noise", np.sqrt(noise.clip(0, 1))),
        **fleet.each("flood_effect", fleet.stock["flood_effect"].clip(-10, 10)),
    }


def _river_noise(fishery: Scenario, fleet: FleetSolver) -> np.ndarray | float:
    """The sd of ln biomass that a year's flood gives: a part of the fitted process error."""
    river, curves = fishery.river, fishery.curves
    if river.shape == "flat":
        return 0.0
    # A year's mean height is half that of its peak, and half that of the lows on either side.
    height = math.hypot(river.peak_sd, 0.8 * river.low_sd) / (2 * (river.peak - river.low))

    def slope(curve: Any) -> float:
        low, middle, high = np.interp([0.25, 0.5, 0.75], *np.transpose(curve))
        return float(2 * (high - low) / max(middle, 1e-9))

    growth = fleet.stock["r"] * (1 - fleet.stock["share"]) * slope(curves.recruitment)
    deaths = np.array([stock.mortality for stock in stocks_of(fishery).values()])
    return height * abs(growth - deaths * slope(curves.mortality))


def _scaled(evidence: Evidence, settings: Settings, size: float) -> Settings:
    """The same fishery, were the logbook a smaller or a larger share of it."""
    powers = {key_of(name, "capacity"): 1 for name in evidence.species}
    powers |= {key_of(name, "catchability"): -1 for name in evidence.species}
    if "fishers.count" in evidence.fixed:
        powers |= {"fishers.trip_days": 1, "economy.fixed_days": 1}
    else:
        powers |= {"fishers.count": 1, "fishers.per_agent": 1}
    for key, power in powers.items():
        settings[key] = settings.get(key, value_of(evidence.fishery, key)) * size**power
    return settings


def as_draws(centre: Scenario, fleets: list[Settings]) -> Draws:
    times, plus = {}, {}
    for key in dict.fromkeys(key for fleet in fleets for key in fleet):
        central = value_of(centre, key)
        values = [fleet.get(key, central) for fleet in fleets]
        if isinstance(central, str):
            shifts = ((year_share(day) - year_share(central) + 0.5) % 1 - 0.5 for day in values)
            plus[key] = tuple(float(round(365 * shift)) for shift in shifts)
        elif np.allclose(values, central, rtol=1e-3, atol=0):
            continue
        elif key.endswith(_ADDED) or not central:
            plus[key] = tuple(round(value - central, 3) + 0.0 for value in values)
        else:
            times[key] = tuple(float(f"{value / central:.3g}") for value in values)
    names = {stated: key for key, stated in STATED.items()}  # they act on any policy's checks
    return Draws(times={names.get(key, key): x for key, x in times.items()}, plus=plus)
