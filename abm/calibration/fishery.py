"""A whole fishery from a logbook's fit, a price and a cost."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from abm.calibration.logbook import LogbookFit
from abm.calibration.solve import match_fishery
from abm.messages import Message
from abm.model.engine import Prepared
from abm.model.output.reference_points import true_points
from abm.rules.state import STEPS
from abm.scenario.caveats import SOURCES
from abm.scenario.keys import parse_key
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, validate, value_of

GROWTH_RATE = 0.74  # per year; assumed
DAYS_A_YEAR = 160  # that a fisher spends fishing; assumed
_MOST_AGENTS = 300
_YEARS, _DEPLETED = 20, 0.4  # of the trial run; and its B ÷ B_MSY below which the cost is doubted
_FISHERS_A_PATROL = 20
_SUBSISTENCE_SHARE = 0.03  # of effort at MSY; assumed


DATA, GIVEN, SOLVED, ASSUMED = "data", "given", "solved", "ASSUMED"
UNMOVED = "mostly ASSUMED"  # fitted, but the data left it much as its prior had it


class Entry(NamedTuple):
    """A line of the fishery file: where the value came from, and a word about it."""

    value: Any
    origin: str
    note: str


@dataclass(frozen=True)
class Calibration:
    scenario: Scenario
    entries: dict[str, Entry]
    fit: LogbookFit
    effort_msy: float  # the fit's, in fisher-days


def calibrate(
    fit: LogbookFit,
    *,
    name: str,
    source: str,
    price: float,
    cost: float,
    days_per_effort: float | None = None,
    fishers: int | None = None,
    growth_rate: float | None = None,
    currency: str = "",
    river: dict[str, Entry] | None = None,
) -> Calibration:
    """Scale the fleet and its costs to the fit, then solve K, q and the shares of cost."""
    days = days_per_effort or 1.0
    effort_msy = fit.effort_msy * days
    # Gordon's stock under open access, as a share of K: c/(p·q·K).
    left = cost / (price * 2 * fit.msy / fit.effort_msy)
    open_access = 2 * effort_msy * max(1 - left, 0.1)

    entries = _stock(fit, growth_rate, effort_msy)
    entries["economy.price"] = Entry(price, GIVEN, "")
    entries["economy.cost_per_day"] = Entry(cost / days, GIVEN, f"{cost:g} ÷ {days:g}")
    entries |= _fleet(fishers, open_access, effort_msy, price * fit.msy)
    entries |= river or {}
    required = {key: entries[key].value for key in entries if PARAMETERS[key].default is ...}
    scenario = validate(Scenario, nested(required) | {"name": name, "currency": currency}, None)
    scenario = scenario.with_settings({key: entry.value for key, entry in entries.items()})

    solved = match_fishery(scenario, fit.msy, effort_msy)
    for key, entry in entries.items():
        if entry.origin == SOLVED:
            entries[key] = entry._replace(value=_digits(value_of(solved, key), 5))
    scenario = scenario.with_settings({key: entry.value for key, entry in entries.items()})

    caveats = [*fit.caveats, *_doubts(scenario, fit, effort_msy, left, days_per_effort)]
    origin = {
        "source": SOURCES[fit.method].format(source=source),
        "measured": tuple(key for key, e in entries.items() if e.origin in (DATA, GIVEN)),
        "solved": tuple(key for key, e in entries.items() if e.origin == SOLVED),
        "msy_range": fit.msy_range,
        "caveats": tuple(each.english for each in caveats),
    }
    scenario = scenario.model_copy(update={"origin": scenario.origin.model_copy(update=origin)})
    return Calibration(scenario, entries, fit, effort_msy)


def nested(settings: dict[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for key, value in settings.items():
        section, _, name = parse_key(key)
        tables.setdefault(section, {})[name] = value
    return tables


def _stock(fit: LogbookFit, given: float | None, effort_msy: float) -> dict[str, Entry]:
    if given is not None:
        growth = Entry(given, GIVEN, "")
    elif fit.growth_rate is not None:
        growth = Entry(_digits(fit.growth_rate, 4), DATA, "the dynamic fit")
    else:
        growth = Entry(GROWTH_RATE, ASSUMED, "this table cannot fix it; give --growth-rate")
    return {
        "stock.growth_rate": growth,
        "stock.capacity": Entry(4 * fit.msy / max(growth.value, 1e-9), SOLVED, "to match MSY"),
        "stock.catchability": Entry(growth.value / (2 * effort_msy), SOLVED, "to match its effort"),
    }


def _fleet(
    given: int | None, open_access: float, effort_msy: float, revenue: float
) -> dict[str, Entry]:
    """The fleet, and all that is in proportion to it. `open_access` is in days a year."""
    count = given or max(10, int(_digits(open_access / DAYS_A_YEAR, 2)))
    days_each = open_access / count
    patrols = min(max(round(count / _FISHERS_A_PATROL), 2), 20)
    scale = count / (patrols * _FISHERS_A_PATROL)
    subsistence = _SUBSISTENCE_SHARE * effort_msy / (count * _default("fishers.subsistence_share"))
    fixed_days = min(0.2 * days_each, 60)
    entries = {
        "economy.daily_scale": Entry(0.7, SOLVED, "so that all costs sum to cost_per_day"),
        "economy.fixed_days": Entry(fixed_days, SOLVED, "so the fleet holds its size"),
        "economy.income": Entry(_digits(revenue / count), ASSUMED, "price × MSY ÷ fishers"),
        "fishers.count": Entry(count, GIVEN, "")
        if given
        else Entry(count, ASSUMED, "it can change the answer; give --fishers"),
        "fishers.pool": Entry(_default("fishers.pool"), ASSUMED, "1 admits nobody new"),
        "fishers.subsistence_days": Entry(
            _digits(min(subsistence, 50)), ASSUMED, "about 3% of effort at MSY"
        ),
        "patrols.count": Entry(patrols, ASSUMED, "put in what you can afford"),
    }
    if count > _MOST_AGENTS:
        entries["fishers.per_agent"] = Entry(math.ceil(count / _MOST_AGENTS), ASSUMED, "for speed")
    if days_each < 28:
        entries["fishers.trip_days"] = Entry(_digits(days_each / 4), ASSUMED, "few days to share")
    # The same cover of the fleet, and the same cost for each fisher, at any scale.
    detection = _default("patrols.detection") * 2 / patrols
    entries["patrols.detection"] = Entry(_digits(detection), ASSUMED, "")
    for key in ("patrols.inspections", "patrols.cost"):
        entries[key] = Entry(_digits(_default(key) * scale), ASSUMED, "")
    for key in ("patrols.fine", "compliance.moral_cost"):
        entries[key] = Entry(_default(key), ASSUMED, "chosen so that some cheat, but not all")
    return entries


def _doubts(
    scenario: Scenario,
    fit: LogbookFit,
    effort_msy: float,
    left: float,
    days_per_effort: float | None,
) -> Iterator[Message]:
    fishers, truth = scenario.fishers, true_points(scenario).truth
    if days_per_effort is None:
        yield Message(
            "A unit of effort is taken as one fisher-day; if not, give --days-per-effort."
        )
    if left >= 1:
        yield Message(
            "At this price and cost, fishing does not pay on average, even on an unfished "
            "stock. Check that the cost is per unit of the table's effort, and the price per "
            "kg."
        )
    settled = Prepared(scenario).run(_YEARS, seed=1).scores
    if left < 1 and (
        settled["biomass_ratio"] < _DEPLETED
        or not 0.5 < settled["catch"] / (fit.recent_catch or 1) < 2
    ):
        yield Message(
            "Runs start from where open access settles at this price and cost: {catch:,.0f} "
            "kg a year, with the stock at {stock:.0%} of B_MSY. The table's last years land "
            "{landed:,.0f} kg. If those are settled, check --cost: it must include the "
            "fishers' time, boat and gear.",
            catch=settled["catch"],
            stock=settled["biomass_ratio"],
            landed=fit.recent_catch,
        )
    if fishers.count * fishers.trip_days * STEPS < effort_msy:
        yield Message(
            "{fishers:,} fishers cannot exert the effort at MSY even fishing every week. "
            "Check --fishers and --days-per-effort.",
            fishers=fishers.count,
        )
    if abs(truth.msy / fit.msy - 1) > 0.1 or abs(truth.effort_msy / effort_msy - 1) > 0.15:
        yield Message(
            "The simulated fishery misses the fit: its MSY is {msy:,.0f} kg at {effort:,.0f} "
            "fisher-days.",
            msy=truth.msy,
            effort=truth.effort_msy,
        )


def _default(key: str) -> Any:
    return PARAMETERS[key].default


def _digits(value: float, count: int = 3) -> float:
    return float(f"{value:.{count}g}")
