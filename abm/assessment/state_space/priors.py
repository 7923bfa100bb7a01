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

    def times(self, other: "Prior | None") -> "Prior":
        """What two independent lognormal readings say together."""
        if other is None:
            return self
        ours, theirs = self.spread**-2, other.spread**-2
        centre = (ours * self.centre + theirs * other.centre) / (ours + theirs)
        return Prior(math.exp(centre), (ours + theirs) ** -0.5)

    @property
    def range(self) -> tuple[float, float]:
        """The central 95%."""
        low, high = self.centre - _Z95 * self.spread, self.centre + _Z95 * self.spread
        return (math.exp(low), math.exp(high)) if self.lognormal else (low, high)


UNKNOWN = Prior(1.0, math.inf)
# r ÷ M: F_MSY is about 0.87 M in bony fish (Zhou et al. 2012). The spread is assumed.
GROWTH_PER_DEATH = Prior(2 * 0.87, 0.3)
_ON_REQUEST = {"last_depletion": UNKNOWN}  # the last year's mean B ÷ K


def priors_for(
    largest_catch: float, given: Mapping[str, tuple[float, float]], effort: str | None = None
) -> dict[str, Prior]:
    """The defaults, assumed unless a source is given, with the user's 95% ranges in their place.

    `effort` is a `FleetRecord`'s. With any, the first stock follows from the earlier effort, unless
    it is given a prior.
    """
    priors = {
        "r": Prior(0.5, 0.5),  # a year
        "msy": Prior(largest_catch, 1.0),  # kg a year
        "first_depletion": Prior(0.7, 0.4),  # B ÷ K as the first year opens
        "process_sd": Prior(0.05, 0.3),  # of ln B, a year; near JABBA's default
        "observation_sd": Prior(0.2, 0.7),  # of each ln index
        "flood_effect": Prior(0.0, 2.0, lognormal=False),  # on ln r, for a unit of height
    }
    if effort:
        priors["spawning_sensitivity"] = Prior(0.0, 2.0, lognormal=False)  # half its weight is at 0
    if by_effort := effort in ("whole", "sampled"):
        priors["earlier_effort"] = Prior(1.0, 0.35, lognormal=False)  # ÷ that of the first years
        # F ÷ F_MSY in the hardest-fished third of the years, which a sample does not pick out.
        priors["peak_fishing"] = Prior(2.0, 0.5) if effort == "whole" else Prior(1.1, 0.75)
    if effort == "whole":
        priors["effort_response"] = Prior(1.0, 1.0, lognormal=False)  # of ln F to ln B
        priors["effort_sd"] = Prior(0.15, 0.6)  # of ln F's other changes, a year
    for name, (low, high) in given.items():
        if name not in priors | _ON_REQUEST:
            raise InputError(
                "There is no prior for {name!r}. Give one of {names}.",
                name=name[:40],
                names=", ".join(priors | _ON_REQUEST),
            )
        lognormal = (priors | _ON_REQUEST)[name].lognormal
        if not (1e-9 if lognormal else -100) < low < high < 1e15:
            typed = {"name": name, "low": f"{low:g}", "high": f"{high:g}"}
            if lognormal:
                raise InputError(
                    "The prior for {name} runs from {low} to {high}. Give the low end first, and "
                    "two different numbers above zero.",
                    **typed,
                )
            raise InputError(
                "The prior for {name} runs from {low} to {high}. Give the low end first.", **typed
            )
        ends = (math.log(low), math.log(high)) if lognormal else (low, high)
        centre, spread = sum(ends) / 2, (ends[1] - ends[0]) / (2 * _Z95)
        priors[name] = Prior(math.exp(centre) if lognormal else centre, spread, lognormal)
    if (last := given.get("last_depletion")) and last[0] > 1.2:
        raise InputError(
            "The prior for last_depletion starts at {low:g}. Give shares of the unfished stock, "
            "as in 0.2:0.4.",
            low=last[0],
        )
    if by_effort:
        del priors["earlier_effort" if "first_depletion" in given else "first_depletion"]
    return priors
