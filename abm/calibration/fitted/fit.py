"""The whole fit: records, then the stock, then a fleet for each draw."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import qmc

from abm.calibration.fishery import ASSUMED, DATA, GIVEN, SOLVED, Entry, nested
from abm.calibration.fitted import assumed, habits, in_force, seasons
from abm.calibration.fitted.ensemble import Evidence, as_draws, central_fleet, drawn_fleet
from abm.calibration.fitted.records import RECENT, Records, records_of
from abm.calibration.fitted.replay import Replay, replay
from abm.calibration.fitted.stock import StockFit, fit_stock
from abm.calibration.fitted.trial import SPIN_UP, try_fleet
from abm.calibration.request import Request
from abm.errors import InputError
from abm.model.engine import reading
from abm.scenario.caveats import Caveat, caveat
from abm.scenario.scenario import (
    CURRENT,
    MONEY_KEYS,
    PARAMETERS,
    STATE_RULES,
    Origin,
    Scenario,
    validate,
    value_of,
)

_FROM_STOCK_FIT = (
    "stock.growth_rate", "stock.capacity", "stock.initial_share", "stock.process_noise",
    "stock.spawning_sensitivity", "stock.flood_effect",
)  # fmt: skip
_UNSOLVED = {"stock.growth_rate": 1.0, "stock.capacity": 1.0, "stock.catchability": 1e-3,
             "economy.cost_per_day": 1.0}  # fmt: skip
_GROWING = 0.05  # of effort, a year


@dataclass(frozen=True)
class Fitted:
    scenario: Scenario
    entries: dict[str, Entry]
    records: Records
    stock: StockFit
    replay: Replay


def fit_fishery(request: Request) -> Fitted:
    days = request.days_per_effort or 1.0
    records = records_of(request.logbook, request.detail, days, request.coverage, request.rules)
    evidence, entries, caveats = _evidence(request, records)
    spawning = evidence.fishery.stock.spawning_start, evidence.fishery.stock.spawning_end
    share = in_force.spawning_share(records, request.rules, *spawning)
    priors = dict(request.priors)
    if request.growth_rate:
        priors["r"] = 0.98 * request.growth_rate, 1.02 * request.growth_rate
    stock = fit_stock(records, share, request.levels, priors, request.seed)
    fishery = evidence.fishery.model_copy(update={"history": stock.history})
    fishery = fishery.with_settings({"spin_up_years": max(SPIN_UP, len(stock.history.catch))})

    centre = central_fleet(replace(evidence, fishery=fishery), stock.centre, request.seed)
    entries |= _solved_entries(request, centre, entries)
    entries = {key: entry._replace(value=_rounded(entry.value)) for key, entry in entries.items()}
    shared = {key: value for key, value in centre.items() if key.startswith("season.")}
    evidence = replace(evidence, fishery=fishery.with_settings(shared))
    stocks = _spread_of(stock.draws, request.draws, request.seed)
    shares = qmc.LatinHypercube(4 + len(evidence.ranges), seed=request.seed).random(request.draws)

    def solve(draw: int) -> dict[str, Any]:
        return drawn_fleet(evidence, stocks.iloc[draw], shares[draw], request.seed + 1 + draw)

    fleets = []
    with ThreadPoolExecutor(2) as threads:
        for fleet in threads.map(solve, range(request.draws)):
            fleets.append(fleet)
            if request.progress:
                request.progress(len(fleets), request.draws)
    fishery = fishery.with_settings({key: entry.value for key, entry in entries.items()})
    fishery = fishery.model_copy(update={"draws": as_draws(fishery, fleets)})

    beside = replay(fishery, records, stocks["first_share"] / stocks["share"])
    doubts = [*records.caveats[:1], *stock.caveats, *records.caveats[1:], *caveats]
    doubts += _doubts(request, evidence, fishery, beside)
    msy = stocks["r"] * stocks["k"] / (stock.centre["r"] * stock.centre["k"])
    origin = Origin(
        source=f"{request.source}, by a state-space fit",
        measured=tuple(key for key, e in entries.items() if e.origin in (DATA, GIVEN)),
        solved=tuple(key for key, e in entries.items() if e.origin == SOLVED),
        msy_range=(round(msy.quantile(0.1), 2), round(msy.quantile(0.9), 2)),
        doubts=tuple(doubts),
    )
    return Fitted(fishery.model_copy(update={"origin": origin}), entries, records, stock, beside)


def _spread_of(draws: pd.DataFrame, count: int, seed: int) -> pd.DataFrame:
    """Evenly along today's stock, so that few cover its range; then in random order."""
    rng, ranked = np.random.default_rng(seed), draws.sort_values("share")
    places = (rng.permutation(count) + rng.random(count)) * len(draws) / count
    return ranked.iloc[places.astype(int)].reset_index(drop=True)


def _rounded(value: Any) -> Any:
    return float(f"{value:.5g}") if isinstance(value, float) else value


def _evidence(
    request: Request, records: Records
) -> tuple[Evidence, dict[str, Entry], list[Caveat]]:
    """The fishery but for what is solved, and the line of the file for each of its values."""
    entries, price_season = _price_entries(request)
    price, given = entries["economy.price"].value, dict(request.settings)
    open_share = 1.0 if records.logs_all else max(float(request.rules.open_steps.mean()), 0.02)
    entries |= habits.fleet_entries(records, request.fishers, price, open_share) | request.river
    fishers, income = entries["fishers.count"].value, entries["economy.income"].value
    seized_rate, patrols = _seizures(request)
    entries |= assumed.patrol_entries(records, fishers, patrols)
    ranges = assumed.ranges(records, price, request.currency)
    fixed = {*given, *(MONEY_KEYS.get(key, key) for key in given)}
    fixed |= {"fishers.count"} if request.fishers else set()
    ranges = {key: span for key, span in ranges.items() if key not in fixed}
    entries |= {key: span.entry for key, span in ranges.items()}

    own, months = request.rules.subsidy, PARAMETERS["subsidy.amount"]
    if (paid := given.pop("subsidy.money", own and own.money)) is not None:
        subsidy = Entry(paid, GIVEN, "")
    else:
        share = own.amount if own and own.amount is not None else months.default
        subsidy = Entry(float(f"{share * income:.3g}"), ASSUMED, months.source)
    entries |= {key: Entry(value, GIVEN, "") for key, value in given.items()}
    rules, caveats = in_force.with_amounts(request.rules, records, fishers, subsidy.value)

    tables = nested(_UNSOLVED | {"economy.price": price}) | {"current": rules}
    names = {"name": request.name, "currency": request.currency, "subsidy_money": subsidy.value}
    fishery = validate(Scenario, tables | names, None)
    fishery = fishery.with_settings({key: entry.value for key, entry in entries.items()})
    coverage = request.coverage if isinstance(request.coverage, tuple) else (1, 1)
    evidence = Evidence(
        fishery.with_policy(CURRENT), records, ranges,
        elasticity=habits.elasticity(records.seasons, price_season),
        limited=in_force.is_limited(rules, records),
        cost=request.day_cost,
        measured=request.cost_measured,
        seized_rate=seized_rate,
        river_known=any(key.startswith("river.") for key in entries),
        coverage_span=coverage[1] / coverage[0],
        fixed=frozenset(fixed),
    )  # fmt: skip
    return evidence, entries, caveats


def _price_entries(request: Request) -> tuple[dict[str, Entry], np.ndarray | None]:
    sales = request.detail.sales
    price, season = (None, None) if sales is None else seasons.price_of(sales, RECENT)
    entries = {
        "economy.price": Entry(request.price, GIVEN, "")
        if request.price
        else Entry(price, DATA, "the last years' mean")
    }
    if season is not None:
        entries["season.price"] = Entry(tuple(season.round(3).tolist()), DATA, "")
    return entries, season


def _seizures(request: Request) -> tuple[float | None, float | None]:
    """Kg seized a patrol-day, and the patrols that those days amount to."""
    if request.seizures is None:
        return None, None
    rules = [name for name in STATE_RULES if getattr(request.rules, name)]
    if not rules:
        raise InputError("--seizures needs a rule to have been broken. State it with --under.")
    closure = request.rules.closed_season
    days = 365 * np.mean(closure.steps) if closure and len(rules) == 1 else 365
    totals, latest = request.seizures.tail(2 * RECENT).sum(), request.seizures.tail(RECENT).mean()
    return totals["seized"] / max(totals["patrol_days"], 1e-9), latest["patrol_days"] / days


def _solved_entries(
    request: Request, centre: dict[str, Any], entries: dict[str, Entry]
) -> dict[str, Entry]:
    notes = {
        "stock.capacity": "with what is fished and not logged",
        "stock.initial_share": "as the year after the logbook opens",
        "stock.process_noise": "beyond what the floods give",
        "stock.catchability": "to match the last years' catch rate",
        "economy.cost_per_day": "from the last years' effort",
        "season.catchability": "to match the catch rate's season",
        "season.outside_income": "to match the season of effort",
    }
    found = {
        key: Entry(value, DATA if key in _FROM_STOCK_FIT else SOLVED, notes.get(key, ""))
        for key, value in centre.items()
        if key not in entries or value != entries[key].value
    }
    if request.levels is None:
        del found["stock.flood_effect"]
    if request.growth_rate:
        found["stock.growth_rate"] = Entry(request.growth_rate, GIVEN, "")
    if request.cost and request.cost_measured:
        found["economy.cost_per_day"] = Entry(request.day_cost, GIVEN, "measured")
    return found


def _doubts(
    request: Request, evidence: Evidence, fishery: Scenario, beside: Replay
) -> list[Caveat]:
    records, found = evidence.records, []
    if request.days_per_effort is None:
        found.append(caveat("effort_as_days"))
    if records.seasons is None:
        found.append(caveat("no_dates"))
    elif not records.seasons.seen.all():
        found.append(caveat("closed_unseen"))

    recent = records.recent.mean()
    cost = value_of(fishery, "economy.cost_per_day")
    earned = fishery.economy.price * recent["catch"] / recent["effort"]
    if request.cost_measured:
        found += [caveat("cost_past_revenue", times=cost / earned)] * bool(cost > 1.5 * earned)
    elif evidence.limited:
        found.append(caveat("cost_under_limit"))
    elif records.growth[0] > _GROWING and not records.sampled:
        found.append(caveat("fleet_growing", rate=float(np.expm1(records.growth[0]))))
    if request.cost and evidence.cost and not 0.8 < cost / evidence.cost < 1.25:
        found.append(
            caveat("cost_moved", fitted=request.cost * cost / evidence.cost, stated=request.cost)
        )
    ratio = float(beside.first_effort.mean() / recent["effort"])
    if not 0.7 < ratio < 1.3:
        found.append(caveat("fleet_misses", ratio=ratio))
    if evidence.seized_rate:
        rates = [try_fleet(reading(fishery, run), {}, run).seized_rate for run in range(20)]
        if not np.quantile(rates, 0.1) / 2 < evidence.seized_rate < 2 * np.quantile(rates, 0.9):
            times = evidence.seized_rate / max(float(np.median(rates)), 1e-9)
            found.append(caveat("seizures_unmatched", times=float(times)))
    return found
