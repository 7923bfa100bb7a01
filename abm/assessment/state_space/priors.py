"""What is assumed before the table is seen."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from abm.errors import InputError

_Z95 = 1.959964


class Prior(NamedTuple):
    """Lognormal, by its median and the sd of its logarithm; or else normal."""

    median: float
    spread: float
    lognormal: bool = True

    @property
    def centre(self) -> float:
        return math.log(self.median) if self.lognormal else self.median

    @property
    def range(self) -> tuple[float, float]:
        """The central 95%."""
        low, high = self.centre - _Z95 * self.spread, self.centre + _Z95 * self.spread
        return (math.exp(low), math.exp(high)) if self.lognormal else (low, high)


def priors_for(largest_catch: float, given: Mapping[str, tuple[float, float]]) -> dict[str, Prior]:
    """The defaults, assumed unless a source is given, with the user's 95% ranges in their place."""
    priors = {
        "r": Prior(0.5, 0.5),  # a year
        "msy": Prior(largest_catch, 1.0),  # kg a year
        "first_depletion": Prior(0.7, 0.4),  # B ÷ K as the first year opens
        "process_sd": Prior(0.05, 0.3),  # of ln B, a year; near JABBA's default
        "observation_sd": Prior(0.2, 0.7),  # of each ln index
        "flood_effect": Prior(0.0, 2.0, lognormal=False),  # on ln r, for a unit of height
        "spawning_sensitivity": Prior(
            0.0, 2.0, lognormal=False
        ),  # below 0 it is 0: half its weight
    }
    for name, (low, high) in given.items():
        if name not in priors:
            raise InputError(
                f"There is no prior for {name[:40]!r}. Give one of {', '.join(priors)}."
            )
        lognormal = priors[name].lognormal
        if not (1e-9 if lognormal else -100) < low < high < 1e15:
            raise InputError(
                f"The prior for {name} runs from {low:g} to {high:g}. Give the low end first, and "
                "two different numbers; only flood_effect and spawning_sensitivity can be 0 or less."
            )
        ends = (math.log(low), math.log(high)) if lognormal else (low, high)
        centre, spread = sum(ends) / 2, (ends[1] - ends[0]) / (2 * _Z95)
        priors[name] = Prior(math.exp(centre) if lognormal else centre, spread, lognormal)
    return priors
