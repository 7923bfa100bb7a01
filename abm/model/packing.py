"""A scenario as one flat record that compiled rules read by name: `params.stock.capacity`."""

import functools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.kernel.records import fields_of, floats_of, layout, new_record
from abm.model.chart import has_lake_agreements, spared
from abm.model.normal_year import usual_year
from abm.rules import parameters
from abm.rules.parameters import Normal, Params
from abm.rules.state import STEPS, Column
from abm.scenario.dates import first_step, steps_between
from abm.scenario.declare import Declaration
from abm.scenario.instrument import Basis
from abm.scenario.instruments import Agreement, in_force
from abm.scenario.keys import PLAIN_STOCK, parse_key
from abm.scenario.money import in_money, yearly_income
from abm.scenario.names import named
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, stocks_of
from abm.scenario.species import Species, opening_share


def _copied(kind: type, prefix: str = "", start: int = 0) -> Iterator[tuple[int, Declaration]]:
    """Each field that is a parameter as it stands, with its place among the record's floats."""
    offsets: Any = layout(kind).fields
    for name, field in fields_of(kind).items():
        place = start + offsets[name][1] // 8
        if field is float:
            yield place, PARAMETERS[prefix + name]
        elif layout(field).names:
            yield from _copied(field, f"{prefix}{name}.", place)


_COPIED = [(place, parse_key(each.key), each.choices) for place, each in _copied(Params)]
_OF_SPECIES = [name for name, field in fields_of(parameters.Species).items() if field is float]
_FOUNDING_SHARE = 0.75  # of the spin-up, in which the fleet builds up; a fitted one starts whole


def basis_of(
    scenario: Scenario,
    msy: Sequence[float] = (),
    effort_msy: Callable[[], float] = lambda: math.inf,
) -> Basis:
    """`msy` is each species'. Without it, a limit that is given as a share is infinite."""
    names = scenario.species or [PLAIN_STOCK]
    staying = tuple(name for name, fish in (scenario.species or {}).items() if fish.mixing < 1)
    return Basis(
        dict(zip(names, msy or [math.inf] * len(names), strict=True)), effort_msy,
        scenario.fishers.count, scenario.network, scenario.grounds.travel_km, staying,
        yearly_income(scenario), scenario.currency,
        advised=scenario.harvest_rule is not None,
    )  # fmt: skip


def pack(scenario: Scenario, basis: Basis | None = None) -> Params:
    basis = basis or basis_of(scenario)
    params, stocks = new_record(Params), stocks_of(scenario)
    floats = floats_of(params)
    seasons = tuple((stock.season, stock.price_season) for stock in stocks.values())
    floats[:] = usual_year(scenario.river, scenario.curves, scenario.season, seasons)
    tables = scenario.__dict__
    for place, (section, _, name), choices in _COPIED:
        table = tables[section] if section else scenario
        value = None if table is None else table.__dict__[name]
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
    for name, instrument in in_force(scenario).items():
        record = getattr(params, "terms" if isinstance(instrument, Agreement) else name)
        for field, amount in instrument.amounts(basis).items():
            record[field] = amount
        for field, values in instrument.by_species(basis).items():
            records[field] = values
    _pack_calendar(params.normal, records, scenario, stocks)
    params.economy.income = basis.income
    params.patrols.fine_money = in_money(scenario, "patrols.fine")
    params.patrols.cost_money = in_money(scenario, "patrols.cost")

    fishers, fleet = scenario.fishers, params.fishers
    fleet.agents = fishers.agents
    fleet.per_agent = fishers.count / fishers.agents if fishers.count else 1.0
    fleet.founding_years = 1.0 if scenario.history else _FOUNDING_SHARE * scenario.spin_up_years
    _pack_crew(params, fishers.crew)
    _pack_places(params, scenario)
    return params


def _pack_crew(params: Params, crew: float) -> None:
    """The rules' agent is a boat, and its days are fisher-days. So what a scenario gives for each
    person is multiplied here, and what it gives for each boat, such as a fine, is not."""
    params.fishers.trip_days *= crew
    params.fishers.subsistence_days *= crew
    params.economy.fixed_days *= crew
    params.economy.income *= crew
    params.subsidy.money *= crew


def _pack_places(params: Params, scenario: Scenario) -> None:
    waters, network, boats = scenario.grounds, scenario.network, params.town_boats
    params.grounds.named, params.grounds.lakes = network.named, bool(network.is_lake.any())
    params.grounds.portage = waters.portage_km / waters.travel_km
    params.grounds.canoe_range = (
        math.inf if waters.canoe_km is None else waters.canoe_km / waters.travel_km
    )
    boats.catchability = boats.running_cost = 1.0
    if town := scenario.town_boats:
        size = town.crew / scenario.fishers.crew
        boats.extra_crew, boats.extra_travel, boats.settled = size - 1, size * town.travel - 1, 1.0
        boats.catchability, boats.running_cost = town.catchability, town.running_cost
    for name in (partial := spared(scenario, network)):
        getattr(params, name).partial = 1.0
    params.patchy = bool(
        partial.keys() - {"subsidy", "landing_checks"} or has_lake_agreements(scenario)
    )


def exposures(stocks: Mapping[str, Species]) -> Column:
    """By species and target: its catchability under that target, against the mean of all."""
    table = np.ones((len(stocks), len(stocks)))
    for s, stock in enumerate(stocks.values()):
        stated = stock.bycatch_with or {}
        for t, target in enumerate(stocks):
            if t != s:
                table[s, t] = stated.get(named(target, stated) or "", stock.bycatch)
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


def _pack_calendar(
    normal: Normal, records: NDArray[Any], scenario: Scenario, stocks: Mapping[str, Species]
) -> None:
    normal.opening_week = opening = first_step(scenario.fishing_year_start)
    for s, stock in enumerate(stocks.values()):
        spawning = _spawning(stock.spawning_start, stock.spawning_end, opening)
        records["spawning"][s], records["last_spawning_week"][s] = spawning
    if not any(each.TRAITS.paced for each in in_force(scenario).values()):
        return
    # Days are saved for the steps whose best target is good.
    worth = records["unfished_rate"] * records["price"]
    good, left_open = records["season"] ** 2, 1 - records["closure"]
    weighted = good * (worth / worth.max() if worth.any() else worth + 1)[:, None] ** 2
    normal.ahead = _ahead(weighted.max(axis=0), opening)
    normal.open_ahead = _ahead((weighted * left_open).max(axis=0), opening)
    records["ahead"] = [_ahead(season, opening) for season in good]
    records["open_ahead"] = [_ahead(season, opening) for season in good * left_open]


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
