"""Checks on what a user's rule returns or sets. Compiled code checks no bounds of its own.

Each takes one value or many, and gives floats.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from abm.rules.state import Column
from abm.scenario.scenario import Scenario

Check = Callable[[Any, Scenario], Column]


def _within(given: Any, low: float, high: float, message: str, whole: bool = False) -> Column:
    values = np.asarray(given)
    if values.dtype.kind in "biuf" and values.size:
        fine = low <= values.min() and values.max() <= high
        if fine and not (whole and values.dtype.kind == "f" and (values % 1).any()):
            return values
    for value in np.asarray(given, object).ravel().tolist():
        is_number = isinstance(value, int | float | np.number | np.bool_)
        if not (is_number and low <= value <= high and not (whole and value % 1)):
            raise ValueError(message.format(value=value, high=high))
    return values.astype(float)


def grounds(given: Any, scenario: Scenario) -> Column:
    message = "{value!r} is not a ground; the grounds are 0 to {high}"
    return _within(given, 0, scenario.grounds.count - 1, message, whole=True)


def days(given: Any, scenario: Scenario) -> Column:
    message = "a trip of {value!r} days is impossible; give 0 to {high:g}"
    longest, town = scenario.fishers.most_days, scenario.town_boats
    longest = max(longest, town.crew * scenario.fishers.trip_days) if town else longest
    return _within(given, 0, longest, message)


def amounts(given: Any, _: Scenario) -> Column:
    message = "{value!r} is out of range; give a finite number, 0 or more"
    return _within(given, 0, math.nextafter(math.inf, 0), message)


def money(given: Any, _: Scenario) -> Column:
    return _within(given, -math.inf, math.inf, "{value!r} is not an amount of money")


def yes_or_no(given: Any, _: Scenario) -> Column:
    values = np.asarray(given)
    if values.dtype.kind == "O" and any(value is None for value in values.flat):
        raise ValueError("a decision returned None; return True or False")
    return values.astype(bool)


def targets(given: Any, scenario: Scenario) -> Column:
    names, values = list(scenario.species or ()), np.asarray(given)
    places = np.full(values.shape, -1.0)
    for place, name in enumerate(names if values.dtype.kind in "UO" else ()):
        places[values == name] = place
    for value in values[places < 0].tolist():
        raise ValueError(f"{value!r} is not a species; the species are {', '.join(names)}")
    return places
