"""The biomass-dynamic model with observation error (Polacheck, Hilborn and Punt 1993).

Projected forward on fixed catches, a stock below B_MSY magnifies any error in r or K year after
year, and the likelihood is a ridge too thin to find. So every year's biomass is an unknown here,
and the model's equation is a constraint that ties them together.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

# A point is ln r, ln K, and then ln B/K at the start of each year and after the last. K is in units
# of the largest catch, so that the search is the same in any units. These are the limits of the
# first three; past r = 2, yearly steps oscillate of themselves.
LOWEST = np.log([0.01, 1.0, 0.05])
HIGHEST = np.log([2.0, 2000.0, 2.0])
EXTINCT = math.log(1e-4)  # ln B/K of a stock that cannot supply the catch


@dataclass(frozen=True)
class BiomassModel:
    """B[t+1] = B[t] + growth(B[t]) − catch[t], and index[t] = q·B[t] with lognormal error."""

    fox: bool
    catch: np.ndarray  # each year's, over the largest
    observed: np.ndarray  # positions of the years that have an index
    log_index: np.ndarray
    first_depletion: float | None  # first-year B/K, when it is not estimated

    @property
    def size(self) -> int:
        """How many numbers are free, q aside."""
        return 3 if self.first_depletion is None else 2

    @property
    def bmsy_share(self) -> float:
        """B_MSY ÷ K."""
        return 1 / math.e if self.fox else 0.5

    @property
    def fmsy_share(self) -> float:
        """F_MSY ÷ r."""
        return 1.0 if self.fox else 0.5

    def depletion(self, point: np.ndarray) -> np.ndarray:
        """B/K at the start of each year."""
        return np.exp(point[2:-1])

    def room(self, level: np.ndarray) -> np.ndarray:
        """Growth for each kg, as a share of r, at these B/K."""
        return -np.log(level) if self.fox else 1 - level

    def imbalance(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By how much each year misses the model's equation, for each kg; and the Jacobian."""
        r, level, years = math.exp(point[0]), self.depletion(point), np.arange(len(self.catch))
        left, taken = np.exp(np.diff(point[2:])), self.catch / (math.exp(point[1]) * level)
        growth = r * self.room(level)
        slopes = np.zeros((len(point) - self.size, len(point)))
        slopes[years, 0], slopes[years, 1] = -growth, -taken
        slopes[years, years + 2] = r * (1 if self.fox else level) - left - taken
        slopes[years, years + 3] = left
        misses = left + taken - 1 - growth
        if self.first_depletion is None:
            return misses, slopes
        slopes[-1, 2] = 1
        return np.append(misses, point[2] - math.log(self.first_depletion)), slopes

    def residuals(self, point: np.ndarray) -> np.ndarray:
        """Log residuals at the best q."""
        gaps = self.log_index - point[2 + self.observed]
        return gaps - gaps.sum() / len(gaps)

    @cached_property
    def limits(self) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and the highest point."""
        count = len(self.catch) + 3
        lowest, highest = np.full(count, EXTINCT), np.full(count, np.inf)
        lowest[: self.size], highest[: self.size] = LOWEST[: self.size], HIGHEST[: self.size]
        return lowest, highest

    def log_estimates(self, point: np.ndarray) -> dict[str, float]:
        """The logarithm of each reported quantity; the ratios to MSY's are the last year's."""
        log_r, log_k, last = point[0], point[1], point[-2]
        log_fmsy = log_r + math.log(self.fmsy_share)
        log_q = (self.log_index - point[2 + self.observed]).mean() - log_k
        return {
            "r": log_r,
            "k": log_k,
            "q": log_q,
            "msy": log_fmsy + log_k + math.log(self.bmsy_share),
            "effort_msy": log_fmsy - log_q,
            "b_over_bmsy": last - math.log(self.bmsy_share),
            # Per unit of the last catch, which may be zero and so have no logarithm.
            "f_over_fmsy": -last - log_k - log_fmsy,
        }
