"""A fleet tried on today's stock, in a normal year."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from abm.model.past import held_run, past_params
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of

SPIN_UP, _MEASURED, _FREE = 16, 6, 4  # years
_CALM = {"river.low_sd": 0.0, "river.peak_sd": 0.0, "stock.process_noise": 0.0}


class Trial(NamedTuple):
    """Yearly means. What counts as logged is as below. Arrays are by species."""

    effort: float  # logged fisher-days
    rate: np.ndarray  # logged kg a day of the whole fleet, ÷ the mean share of K
    new_year: np.ndarray  # the stock at the year's two ends ÷ its mean: the season's doing
    unlogged: np.ndarray  # all catch ÷ the logged
    illegal: np.ndarray  # share of the catch that is sold
    trip_costs: float  # money, for a day fished legally or not
    days_each: float  # such days, of a boat
    trip_days: float  # and of a trip
    spawning_fishing: np.ndarray  # F of the spawning months
    seized_rate: float  # kg a patrol-day
    growth: float  # of ln fishers, a year, once they are free to come and go
    effort_by_month: np.ndarray  # of the whole fleet
    catch_by_month: np.ndarray


def logged_catch(books: Any, logs_all: bool) -> np.ndarray:
    """That landed openly, unless the logbook holds the illegal too."""
    return books["reported_catch"] + logs_all * books["illegal_catch"]


def logged_effort(books: Any, subsistence_days: float, logs_all: bool) -> np.ndarray:
    if logs_all:
        return np.maximum(books["effort"] - subsistence_days, 0.0)
    return books["reported_effort"]


def try_fleet(
    fishery: Scenario, settings: dict[str, Any], seed: int, logs_all: Sequence[bool] = ()
) -> Trial:
    """`logs_all` is by species."""
    fishery = fishery.with_settings(settings | _CALM | {"spin_up_years": SPIN_UP})
    world, stocks = held_run(fishery, past_params(fishery), seed, _FREE), stocks_of(fishery)
    measured = slice((SPIN_UP - _MEASURED) * STEPS, SPIN_UP * STEPS)
    weeks, books = world.weeks[measured], world.species_weeks[measured].T

    def total(name: str) -> float:
        return max(float(weeks[name].sum()) / _MEASURED, 1e-30)

    def by_month(column: np.ndarray) -> np.ndarray:
        return column.reshape(-1, 12, STEPS // 12).sum(axis=(0, 2)) / _MEASURED + 1e-30

    flags = logs_all or [False] * len(stocks)
    catch = np.array([by_month(logged_catch(*each)) for each in zip(books, flags, strict=True)])
    effort = by_month(logged_effort(weeks, world.now.subsistence_days, any(flags)))
    count, crew, economy = fishery.fishers.count, fishery.fishers.crew, fishery.economy
    days = max(total("effort") - world.now.subsistence_days * STEPS, 1e-30)
    fixed = economy.cost_per_day * economy.fixed_days * crew * total("fishers") / STEPS
    biomass = books["mean_biomass"].mean(axis=1)
    share = biomass / [stock.capacity for stock in stocks.values()]
    fishing = (books["catch"] / books["mean_biomass"]).reshape(len(stocks), -1, STEPS).mean(axis=1)
    patrol_days = fishery.patrols.count * 365 * np.mean(weeks["patrol_cost"] > 0)
    opening, last = books["biomass"][:, ::STEPS], books[:, STEPS - 1 :: STEPS]
    closing = last["biomass"] - last["catch"] + last["growth"]
    sold = logged_catch(books, True).sum(axis=1)
    fleet = world.weeks["fishers"][-STEPS:].mean() / count
    return Trial(
        effort=effort.sum(),
        rate=catch.sum(axis=1) / effort.sum() / share,
        new_year=np.sqrt(opening * closing).mean(axis=1) / biomass,
        unlogged=np.maximum(books["catch"].sum(axis=1) / _MEASURED, 1e-30) / catch.sum(axis=1),
        illegal=books["illegal_catch"].sum(axis=1) / np.maximum(sold, 1e-30),
        trip_costs=(weeks["revenue"] - weeks["profit"]).sum() / _MEASURED / days - fixed / days,
        days_each=days / count,
        trip_days=days / total("trips"),
        spawning_fishing=np.array(
            [steps @ world.params.species[s].spawning for s, steps in enumerate(fishing)]
        ),
        seized_rate=total("seized_on_river") / max(patrol_days, 1e-30),
        growth=float(np.log(max(fleet, 0.1))) / (_FREE - 1),
        effort_by_month=effort,
        catch_by_month=catch,
    )
