"""How a stock stands: in a run, and by a fitted fishery's records."""

import math
from datetime import date

import numpy as np

from abm.model.output.reference_points import MsyLevels
from abm.model.output.tables import Table
from abm.rules.state import Column
from abm.scenario.caveats import SAMPLES
from abm.scenario.changes import changed
from abm.scenario.fitted import Draws
from abm.scenario.keys import PLAIN_STOCK, key_of, parse_key
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of
from abm.scenario.species import opening_share


def status(biomass_ratio: float) -> str:
    return "collapsed" if biomass_ratio < 0.1 else "overfished" if biomass_ratio < 1 else "sound"


def has_doubt(fishery: Scenario, *names: str) -> bool:
    return any(doubt.name in names for doubt in fishery.origin.doubts)


def is_sampled(fishery: Scenario) -> bool:
    return has_doubt(fishery, *SAMPLES)


def logged_status(fishery: Scenario) -> str:
    """As a fitted fishery's runs start, if its records can say."""
    assert fishery.history is not None
    measured = any(d.name == "stock_measured" and not d.model_extra for d in fishery.origin.doubts)
    if is_sampled(fishery) and not measured:
        return "short_sample" if has_doubt(fishery, "few_years") else "sample"
    if has_doubt(fishery, "few_years", "msy_unlearnt") and not measured:
        return "thin"
    if fishery.history.stock_high[-1] < 1:
        return "overfished"
    sound = fishery.history.stock_low[-1] > 1 and not has_doubt(fishery, "start_unknown")
    return "sound" if sound else "unsettled"


def record_age(fishery: Scenario) -> int:
    """Years from the last logged one until now; 0 if its years are not a calendar's."""
    assert fishery.history is not None
    last = fishery.history.next_year - 1
    return max(date.today().year - last, 0) if last >= 1900 else 0


def moved_start(fishery: Scenario) -> tuple[float, float] | None:
    """The 80% range of B ÷ B_MSY as the runs open, if a setting or an edit has taken it from the
    records'. The two differ a little in any case, by the season of the stock."""
    assert fishery.history is not None
    stocks, draws, sizes, shares = stocks_of(fishery), fishery.draws or Draws(), [], []
    logged, moved = fishery.history.species or {PLAIN_STOCK: fishery.history}, False
    for name, stock in stocks.items():
        key, share = key_of(name, "initial_share"), opening_share(stock)
        times = draws.times.get(key) if stock.initial_biomass is None else None
        shares.append(share * np.array(times or [1.0] * draws.count))
        sizes.append(stock.capacity)
        moved |= not 0.5 < 2 * share / max(logged[name].stock[-1], 2e-3) < 1.5
    moved |= any(parse_key(key).name.startswith("initial_") for key in changed(fishery)
                 if parse_key(key).section in ("stock", "species"))  # fmt: skip
    low, high = np.quantile(2 * np.average(shares, axis=0, weights=sizes), [0.1, 0.9])
    return (float(low), float(high)) if moved else None


def kobe_trail(annual: Table, truth: MsyLevels) -> tuple[Column, Column, bool]:
    """B ÷ B_MSY and F ÷ F_MSY of columns with a row for each replicate, and whether they end
    healthy. They are of year 1, then of periods of about five years: single years would tangle."""

    def by_period(runs: Column) -> Column:
        first, *rest = runs.mean(axis=0)
        periods = np.array_split(rest, math.ceil(len(rest) / 5)) if rest else []
        return np.array([first, *(period.mean() for period in periods)])

    biomass, catch = by_period(annual["mean_biomass"]), by_period(annual["catch"])
    stock, pressure = biomass / truth.bmsy, catch / np.maximum(biomass, 1e-300) / truth.fmsy
    return stock, pressure, bool(stock[-1] >= 1 and pressure[-1] <= 1)
