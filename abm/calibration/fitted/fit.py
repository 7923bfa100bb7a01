"""The whole fit: records, then the stock, then a fleet for each draw."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import qmc

from abm.calibration.fishery import ASSUMED, DATA, GIVEN, SOLVED, UNMOVED, Entry
from abm.calibration.fitted import assumed, grounds, habits, in_force, seasons
from abm.calibration.fitted.boats import logged_trips
from abm.calibration.fitted.ensemble import (
    OWN_SHARES,
    Evidence,
    as_draws,
    central_fleet,
    drawn_fleet,
)
from abm.calibration.fitted.fleet import DETERRENTS
from abm.calibration.fitted.records import RECENT, Records, records_of
from abm.calibration.fitted.replay import Replay, replay
from abm.calibration.fitted.response import responses
from abm.calibration.fitted.shifts import allow_for_shifts, collapses
from abm.calibration.fitted.species import (
    Landings,
    are_targeted,
    keep_apart,
    mixes,
    prices,
    records_by_species,
)
from abm.calibration.fitted.stock import StockFit, fit_stock, joint_history, record_of, side_by_side
from abm.calibration.fitted.trial import SPIN_UP, try_fleet
from abm.calibration.request import Request, settings_by_species
from abm.errors import InputError
from abm.messages import Message, about, joined
from abm.model.engine import draw_for_replicate
from abm.scenario import instruments
from abm.scenario.caveats import SAMPLES, SOURCES, Caveat, Origin, caveat, gist
from abm.scenario.changes import as_fitted
from abm.scenario.instruments import LandingChecks
from abm.scenario.keys import key_of, parse_key
from abm.scenario.money import LEGAL_SUBSIDY, MONEY_KEYS, usual_subsidy
from abm.scenario.names import named
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario
from abm.scenario.schema import STATED, stocks_of, validate, value_of
from abm.scenario.species import known_species

_FROM_STOCK_FIT = {  # each key, and its prior
    "growth_rate": "r", "capacity": "msy", "initial_share": "peak_fishing",
    "process_noise": "process_sd", "spawning_sensitivity": "spawning_sensitivity",
    "flood_effect": "flood_effect",
}  # fmt: skip
_UNSOLVED = {"growth_rate": 1.0, "capacity": 1.0, "catchability": 1e-3}
_GROWING = 0.05  # of effort, a year


@dataclass(frozen=True)
class Fitted:
    scenario: Scenario
    entries: dict[str, Entry]
    records: Records  # of all species together
    species: dict[str, Records]  # the plain stock is one, with no name
    stocks: dict[str, StockFit]
    replay: Replay
    trips: pd.DataFrame | None  # the last years', if the logbook has them
    grounds: grounds.LoggedGrounds | None


class _Unfit(Exception):
    """A species that cannot be fitted alone: its name, and why."""


def fit_fishery(request: Request) -> Fitted:
    days = request.days_per_effort or 1.0
    records = records_of(
        request.logbook, request.detail, days, request.coverage, request.rules, request.since
    )
    records.crew = request.crew.value if request.crew else 1.0
    unfit: list[str] = []
    while request.by_species:
        landings = keep_apart(request.detail, request.by_species, unfit)
        try:
            return _fit(request, records, landings)
        except _Unfit as failure:
            name, reason = failure.args
            if name == landings.pool:
                mend = Message("Or lower --by-species.")
                raise InputError(about(name, joined([reason, mend]))) from None
            unfit.append(landings.members[name][0])
    return _fit(request, records, None)


def _fit_stocks(request: Request, evidence: Evidence) -> dict[str, StockFit]:
    priors, found = dict(request.priors), {}
    if request.growth_rate:
        priors["r"] = 0.98 * request.growth_rate, 1.02 * request.growth_rate
    for s, (name, stock) in enumerate(stocks_of(evidence.fishery).items()):
        records, rules = evidence.species[name], request.rules.for_species(name)
        share = in_force.spawning_share(records, rules, stock.spawning_start, stock.spawning_end)
        priors_here = priors | request.priors_of(name)
        try:
            record = record_of(records, share, request.levels, request.measured_of(name))
            found[name] = fit_stock(records, record, priors_here, request.seed + s)
        except InputError as error:
            if len(evidence.species) == 1:
                raise
            raise _Unfit(name, error.message) from None
    return found


def _fit(request: Request, records: Records, landings: Landings | None) -> Fitted:
    places = (
        grounds.logged_grounds(request.detail.entries, request.by_ground)
        if request.by_ground
        else None
    )
    evidence, entries, caveats = _evidence(request, records, landings, places)
    stocks = _fit_stocks(request, evidence)
    history, middle = joint_history(stocks), side_by_side([fit.centre for fit in stocks.values()])
    fishery = evidence.fishery.model_copy(update={"history": history})
    fishery = fishery.with_settings({"spin_up_years": max(SPIN_UP, len(history.catch))})

    if places:
        rough = central_fleet(replace(evidence, fishery=fishery), middle, request.seed)[0]
        spread = grounds.solved_entries(
            fishery.with_settings(rough), places, evidence.fixed, request.seed
        )
        fishery = fishery.with_settings({key: entry.value for key, entry in spread.items()})
        entries |= spread
    centre, evidence = central_fleet(replace(evidence, fishery=fishery), middle, request.seed)
    entries |= _solved_entries(request, centre, entries, stocks)
    entries = {key: entry._replace(value=_rounded(entry.value)) for key, entry in entries.items()}
    spreads = [
        _spread_of(fit.draws, request.draws, request.seed + s)
        for s, fit in enumerate(stocks.values())
    ]
    draws = [side_by_side([spread.iloc[n] for spread in spreads]) for n in range(request.draws)]
    shares = qmc.LatinHypercube(OWN_SHARES + len(evidence.ranges), seed=request.seed).random(
        request.draws
    )

    def solve(draw: int) -> dict[str, Any]:
        return drawn_fleet(evidence, draws[draw], shares[draw], request.seed + 1 + draw)

    fleets = []
    with ThreadPoolExecutor(2) as threads:
        for fleet in threads.map(solve, range(request.draws)):
            fleets.append(fleet)
            if request.progress:
                request.progress(len(fleets), request.draws)
    fishery = fishery.with_settings({key: entry.value for key, entry in entries.items()})
    fishery = fishery.model_copy(update={"draws": as_draws(fishery, fleets)})

    first = np.array([draw["first_share"] / draw["share"] for draw in draws])
    beside = replay(fishery, records, evidence.species, first)
    of_stocks = _by_species({name: fit.caveats for name, fit in stocks.items()})
    doubts = [*records.caveats[:1], *of_stocks, *records.caveats[1:], *caveats]
    doubts += _doubts(request, evidence, fishery, beside)
    if doubts and doubts[0].name in SAMPLES and all(fit.measured for fit in stocks.values()):
        stated = doubts[0].name == "sample_stated"
        doubts[0] = caveat("sample_stated_measured" if stated else "sample_measured")
    msy = pd.Series([draw["r"] @ draw["k"] for draw in draws]) / (middle["r"] @ middle["k"])
    subsidy = fishery.subsidy.money if fishery.subsidy else fishery.subsidy_money
    paid = _subsidy(request, entries["economy.income"].value)
    entries["subsidy.money"] = paid._replace(value=subsidy)
    origin = Origin(
        source=SOURCES["state-space"].format(source=request.source),
        measured=tuple(key for key, e in entries.items() if e.origin in (DATA, GIVEN)),
        solved=tuple(key for key, e in entries.items() if e.origin == SOLVED),
        unmoved=tuple(key for key, e in entries.items() if e.origin == UNMOVED),
        msy_range=(round(msy.quantile(0.1), 2), round(msy.quantile(0.9), 2)),
        doubts=tuple(doubts),
    )
    fishery = fishery.model_copy(update={"origin": origin})
    fishery = as_fitted(fishery)
    trips = None
    if request.detail.are_trips:
        kg = landings.kg if landings else None
        trips = logged_trips(request.detail, request.days_per_effort or 1.0, kg)
        trips = trips.assign(ground=places.of_entries) if places else trips
    return Fitted(fishery, entries, records, evidence.species, stocks, beside, trips, places)


def _by_species(caveats: dict[str, list[Caveat]]) -> list[Caveat]:
    """Each caveat once, with the species that it is of, unless it is of all."""
    names: dict[tuple[str, ...], tuple[Caveat, list[str]]] = {}
    for name, of_species in caveats.items():
        for each in of_species:
            names.setdefault(gist(each), (each, []))[1].append(name)
    return [
        each if len(of) == len(caveats) else caveat(**each.model_dump(), species=", ".join(of))
        for each, of in names.values()
    ]


def _spread_of(draws: pd.DataFrame, count: int, seed: int) -> pd.DataFrame:
    """Evenly along today's stock, so that few cover its range; then in random order."""
    rng, ranked = np.random.default_rng(seed), draws.sort_values("share")
    places = (rng.permutation(count) + rng.random(count)) * len(draws) / count
    return ranked.iloc[places.astype(int)].reset_index(drop=True)


def _rounded(value: Any) -> Any:
    return float(f"{value:.5g}") if isinstance(value, float) else value


def _evidence(
    request: Request,
    records: Records,
    landings: Landings | None,
    places: grounds.LoggedGrounds | None,
) -> tuple[Evidence, dict[str, Entry], list[Caveat]]:
    """The fishery but for what is solved, and the line of the file for each of its values."""
    entries, price_season = _price_entries(request)
    price, given = entries["economy.price"].value, dict(request.settings)
    species, caveats = {"": records}, list[Caveat]()
    if landings:
        _check_names(request, landings)
        species = records_by_species(records, request.detail, landings.kg, request.rules)
        assert request.detail.species is not None
        given = settings_by_species(given, species)
        shifts = allow_for_shifts(species, request.detail.species, request.detail.entries)
        of_species, caveats = _species_entries(
            request, landings, entries.pop("economy.price"), given
        )
        entries |= of_species
        caveats += shifts + collapses(request.detail.species, request.detail.entries)
        caveats += _by_species({name: each.caveats for name, each in species.items()}) * (
            not records.logs_all
        )
        landed = [each.recent["catch"].sum() for each in species.values()]
        price = float(
            np.average([entries[key_of(n, "price")].value for n in species], weights=landed)
        )
    open_share = 1.0 if records.logs_all else max(float(request.rules.open_steps.mean()), 0.02)
    entries |= habits.fleet_entries(records, request.fishers, price, open_share) | request.river
    entries |= {"fishers.crew": request.crew} if request.crew else {}
    if places:
        entries |= grounds.first_entries(places)
        given = _as_logged(given, places.table.index)
        caveats += [caveat("grounds_alike"), *[caveat("grounds_all_years")] * (not places.recent)]
    fishers, income = entries["fishers.count"].value, entries["economy.income"].value
    seized_rate, patrols = _seizures(request)
    entries |= assumed.patrol_entries(records, fishers, patrols)
    ranges = assumed.ranges(records, price, request.currency)
    ranges |= {
        key_of(name, "discard_mortality"): assumed.DISCARD_DEATHS for name in species if name
    }
    if checks := request.rules.landing_checks:
        if checks.cost is not None and "cost" in checks.model_fields_set:
            given.setdefault("landing_checks.cost_money", checks.cost * income)
        named = {f"landing_checks.{key}": getattr(checks, key) for key in checks.model_fields_set}
        given = {key: named[key] for key in STATED if named.get(key) is not None} | given
    fixed = {*given, *(MONEY_KEYS.get(key, key) for key in given)}
    fixed |= {"fishers.count"} if request.fishers else set()
    ranges = {key: span for key, span in ranges.items() if key not in fixed}
    entries |= {STATED.get(key, key): span.entry for key, span in ranges.items()}
    ranges = {STATED.get(key, key): span for key, span in ranges.items()}

    subsidy = _subsidy(request, income).value
    given = {STATED.get(key, key): value for key, value in given.items()}
    given.pop("subsidy.money", None)
    entries |= {key: Entry(value, GIVEN, "") for key, value in given.items()}
    rules, of_rules = in_force.with_amounts(request.rules, records, species, fishers, subsidy)

    entries["past_patrols"] = entries["patrols.count"]._replace(note="in the logged years")
    if checks:
        costs = {"cost_money": entries["check_money"].value, "reach": entries["check_reach"].value}
        rules = rules.model_copy(
            update={"landing_checks": LandingChecks(share=checks.share, **costs)}
        )

    tables: dict[str, Any] = (
        {"species": dict.fromkeys(species, _UNSOLVED)} if landings else {"stock": _UNSOLVED}
    )
    tables |= {"economy": {"price": price, "cost_per_day": 1.0}, "current": rules}
    if places:
        town, *others = places.table.index
        tables["ground"] = {town: {"share": 1}} | {n: {"share": 1, "joins": town} for n in others}
    names = {"name": request.name, "currency": request.currency, "subsidy_money": subsidy}
    fishery = validate(Scenario, tables | names, None)
    fishery = fishery.with_settings({key: entry.value for key, entry in entries.items()})
    coverage = request.coverage if isinstance(request.coverage, tuple) else (1, 1)
    evidence = Evidence(
        fishery.with_policy(CURRENT), records, species, ranges,
        responses=responses(records, price_season, fishers, fishery.fishers.most_days),
        limited=in_force.is_limited(rules, records, species),
        cost=request.day_cost,
        measured=request.cost_measured,
        seized_rate=seized_rate,
        river_known=any(key.startswith("river.") for key in entries),
        coverage_span=coverage[1] / coverage[0],
        fixed=frozenset(fixed),
    )  # fmt: skip
    return evidence, entries, caveats + of_rules


def _as_logged(settings: dict[str, Any], names: pd.Index) -> dict[str, Any]:
    """With each ground's name as the table spells it."""
    keys = {key: parse_key(key) for key in settings}
    return {
        f"ground.{named(which, names) or which}.{name}" if section == "ground" else key: settings[
            key
        ]
        for key, (section, which, name) in keys.items()
    }


def _subsidy(request: Request, income: float) -> Entry:
    """What a policy's subsidy pays a person in a year."""
    rule = request.rules.subsidy
    if (paid := request.settings.get("subsidy.money", rule and rule.money)) is not None:
        return Entry(paid, GIVEN, "")
    if rule and "amount" in rule.model_fields_set and rule.amount is not None:
        return Entry(float(f"{rule.amount * income:.3g}"), GIVEN, "")
    paid = usual_subsidy(income, request.currency)
    if paid == LEGAL_SUBSIDY:
        return Entry(paid, ASSUMED, "four minimum wages of 2019 (Silva et al. 2020), a person")
    return Entry(paid, ASSUMED, "four months of a person's revenue")


def _check_names(request: Request, landings: Landings) -> None:
    for name in request.species_priors:
        known_species("--prior", name, [n for group in landings.members.values() for n in group])
    apart = {its[0] for its in landings.members.values() if len(its) == 1}
    for name in request.measurements.keys() - apart:
        raise InputError(
            "{name} is pooled with other species, so its own table cannot be used. Raise "
            "--by-species, or leave that table out.",
            name=name,
        )
    for _, rule in request.rules:
        for name in getattr(rule, "names", ()):
            pooled = any(named(name, group) for group in landings.members.values())
            if pooled and not named(name, landings.members) and not rule.skip_unknown:
                raise InputError(
                    "--under names {name}, which is pooled with other species. Raise "
                    "--by-species, or add skip_unknown = true to that rule.",
                    name=name,
                )


def _species_entries(
    request: Request, landings: Landings, common: Entry, given: dict[str, Any]
) -> tuple[dict[str, Entry], list[Caveat]]:
    detail, kg, entries, caveats = request.detail, landings.kg, {}, list(landings.caveats)
    priced, unpriced = {} if request.price else prices(detail.sales, landings), []
    for name in kg:
        key, (price, season) = key_of(name, "price"), priced.get(name, (None, None))
        entries[key] = Entry(price, DATA, "the last years' mean") if price else common
        if key in given:
            entries[key] = Entry(given[key], GIVEN, "")
        elif not price:
            unpriced.append(name)
        if season is not None:
            entries[key_of(name, "price_season")] = Entry(tuple(season.round(3).tolist()), DATA, "")
    if kg.shape[1] == 1:
        return entries, caveats
    caveats += [caveat("one_price", names=", ".join(unpriced))] * bool(unpriced)
    if not detail.are_trips:
        return entries, [*caveats, caveat("no_trips")]
    for name, mix in mixes(detail, kg).items():
        if key_of(name, "bycatch") not in given:
            entries[key_of(name, "bycatch_with")] = Entry(mix, DATA, "by the trips' main species")
    return entries, caveats + [caveat("no_targeting")] * (not are_targeted(detail, kg))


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
    rules = [each for each in instruments.in_force(request.rules).values() if each.by_state]
    if not rules:
        raise InputError("--seizures needs a rule to have been broken. State it with --under.")
    closure = request.rules.closed_season
    days = 365 * np.mean(closure.steps) if closure and len(rules) == 1 else 365
    totals, latest = request.seizures.tail(2 * RECENT).sum(), request.seizures.tail(RECENT).mean()
    return totals["seized"] / max(totals["patrol_days"], 1e-9), latest["patrol_days"] / days


def _solved_entries(
    request: Request, centre: dict[str, Any], entries: dict[str, Entry], stocks: dict[str, StockFit]
) -> dict[str, Entry]:
    notes = {
        "capacity": "with what is fished and not logged",
        "initial_share": "as the year after the logbook opens",
        "process_noise": "beyond what the floods give",
        "catchability": "to match the last years' catch rate",
        "season": "to match the season of its catch",
        "economy.cost_per_day": "from the last years' effort",
        "season.catchability": "to match the catch rate's season",
        "fishers.trip_days": "to match the logged trips",
        "season.outside_income": "to match the season of effort",
        **dict.fromkeys(DETERRENTS, "to match the catch logged in closed months"),
    }
    found = {}
    for key, value in centre.items():
        section, species, name = parse_key(key)
        name = name if section in ("stock", "species") else key
        if name == "growth_rate" and request.growth_rate:
            found[key] = Entry(request.growth_rate, GIVEN, "")
        elif name == "flood_effect" and request.levels is None:
            continue
        elif key not in entries or value != entries[key].value:
            origin = DATA if name in _FROM_STOCK_FIT else SOLVED
            if origin == DATA and _FROM_STOCK_FIT[name] in stocks[species].assessment.mostly_prior:
                stated = _FROM_STOCK_FIT[name] in (*request.priors, *request.priors_of(species))
                origin = GIVEN if stated else UNMOVED
            found[key] = Entry(value, origin, notes.get(name, ""))
    if request.cost and request.cost_measured:
        found["economy.cost_per_day"] = Entry(request.day_cost, GIVEN, "measured")
    return found


def _doubts(
    request: Request, evidence: Evidence, fishery: Scenario, beside: Replay
) -> list[Caveat]:
    records, found = evidence.records, list(request.doubts)
    if request.days_per_effort is None:
        found.append(caveat("effort_as_days"))
    if (days := (records.trip_days or 0) / records.crew) > 1.1 * habits.LONGEST_TRIP:
        found.append(caveat("trips_cut", days=days))
    if records.since:
        found.append(caveat("rules_since", year=records.since))
    if records.seasons is None:
        found.append(caveat("no_dates"))
    elif not (records.seasons.seen.all() or records.earlier):
        found.append(caveat("closed_unseen"))

    cost = value_of(fishery, "economy.cost_per_day")
    stocks = zip(stocks_of(fishery).values(), evidence.species.values(), strict=True)
    revenue = sum(each.price * logged.recent["catch"].mean() for each, logged in stocks)
    earned = revenue / records.recent.mean()["effort"]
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
    ratio = beside.first_effort_share(records)
    if not 0.7 < ratio < 1.3:
        found.append(caveat("fleet_misses", ratio=ratio))
    for name, replayed in beside.species.items():
        landed = np.median(replayed.months["catch"].sum(axis=1))
        ratio = float(landed / evidence.species[name].recent["catch"].mean())
        if not 0.6 < ratio < 1.6:
            found.append(caveat("catch_misses", ratio=ratio, species=name))
    if evidence.seized_rate:
        rates = [
            try_fleet(draw_for_replicate(fishery, run), {}, run).seized_rate for run in range(20)
        ]
        if not np.quantile(rates, 0.1) / 2 < evidence.seized_rate < 2 * np.quantile(rates, 0.9):
            times = evidence.seized_rate / max(float(np.median(rates)), 1e-9)
            found.append(caveat("seizures_unmatched", times=float(times)))
    return found
