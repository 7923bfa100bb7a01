"""A normal year: the river's pulse, and the seasons that follow from it or from the calendar."""

import functools
import math
from typing import Any

import numpy as np

from abm.errors import InputError
from abm.kernel.records import floats_of, new_record
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column
from abm.scenario.dates import year_share
from abm.scenario.nature import Curves, River, Season


@functools.lru_cache(maxsize=16)
def usual_year(
    river: River,
    points_of: Curves,
    calendar: Season | None,
    by_species: tuple[tuple[Any, Any], ...],
) -> Column:
    """The floats of a record that holds only the curves and the normal year's seasons. `by_species`
    has each species' months of catchability and of price."""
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
    normal.lowness = (height.max() - height) / np.ptp(height) if np.ptp(height) else np.ones(STEPS)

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
    for s, (catchability, price) in enumerate(by_species):
        stock = params.species[s]
        stock.season, stock.catchability_shift = by_calendar("catchability", catchability)
        stock.price_shift = by_calendar("price", price)[1]
    return floats_of(params)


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
