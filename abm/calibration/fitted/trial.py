"""A fleet tried on today's stock, in a normal year."""

from typing import Any, NamedTuple

import numpy as np

from abm.model.past import held_run, past_params
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario

SPIN_UP, _MEASURED, _FREE = 16, 6, 4  # years
_CALM = {"river.low_sd": 0.0, "river.peak_sd": 0.0, "stock.process_noise": 0.0}


class Trial(NamedTuple):
    """Yearly means. What counts as logged is as `logged` has it."""

    effort: float  # logged fisher-days
    rate: float  # logged kg a day, ÷ the mean share of K
    new_year: float  # the stock at the year's two ends ÷ its mean: the season's doing
    unlogged: float  # all catch ÷ the logged
    trip_costs: float  # money, for a day fished legally or not
    days_each: float  # such days, of a fisher
    spawning_fishing: float  # F of the spawning months
    seized_rate: float  # kg a patrol-day
    growth: float  # of ln fishers, a year, once they are free to come and go
    effort_by_month: np.ndarray
    rate_by_month: np.ndarray


def logged(books: Any, subsistence_days: float, logs_all: bool) -> tuple[np.ndarray, np.ndarray]:
    """Catch and effort: those landed openly, unless the logbook holds the illegal too."""
    if logs_all:
        days = np.maximum(books["effort"] - subsistence_days, 0.0)
        return books["reported_catch"] + books["illegal_catch"], days
    return books["reported_catch"], books["reported_effort"]


def try_fleet(
    fishery: Scenario, settings: dict[str, Any], seed: int, logs_all: bool = False
) -> Trial:
    fishery = fishery.with_settings(settings | _CALM | {"spin_up_years": SPIN_UP})
    world = held_run(fishery, past_params(fishery), seed, _FREE)
    weeks = world.weeks[(SPIN_UP - _MEASURED) * STEPS : SPIN_UP * STEPS]

    def total(name: str) -> float:
        return max(float(weeks[name].sum()) / _MEASURED, 1e-30)

    catch, effort = (
        column.reshape(-1, 12, STEPS // 12).sum(axis=(0, 2)) / _MEASURED + 1e-30
        for column in logged(weeks, world.now.subsistence_days, logs_all)
    )
    count, economy = fishery.fishers.count, fishery.economy
    days = max(total("effort") - world.now.subsistence_days * STEPS, 1e-30)
    fixed = economy.cost_per_day * economy.fixed_days * total("fishers") / STEPS
    share = weeks["mean_biomass"].mean() / fishery.stock.capacity
    fishing = (weeks["catch"] / weeks["mean_biomass"]).reshape(-1, STEPS).mean(axis=0)
    patrol_days = fishery.patrols.count * 365 * np.mean(weeks["patrol_cost"] > 0)
    opening, last = weeks["biomass"][::STEPS], weeks[STEPS - 1 :: STEPS]
    closing = last["biomass"] - last["catch"] + last["growth"]
    fleet = world.weeks["fishers"][-STEPS:].mean() / count
    return Trial(
        effort=effort.sum(),
        rate=catch.sum() / effort.sum() / share,
        new_year=float(np.sqrt(opening * closing).mean() / weeks["mean_biomass"].mean()),
        unlogged=total("catch") / catch.sum(),
        trip_costs=(weeks["revenue"] - weeks["profit"]).sum() / _MEASURED / days - fixed / days,
        days_each=days / count,
        spawning_fishing=float(fishing @ world.params.species[0].spawning),
        seized_rate=total("seized_on_river") / max(patrol_days, 1e-30),
        growth=float(np.log(max(fleet, 0.1))) / (_FREE - 1),
        effort_by_month=effort,
        rate_by_month=catch / effort,
    )
