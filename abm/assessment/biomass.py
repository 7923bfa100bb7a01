"""The biomass-dynamic model with observation error (Polacheck, Hilborn and Punt 1993)."""

import math
from dataclasses import dataclass

import numpy as np

# A point is (ln r, ln K, ln of first-year B/K), with K in units of the largest catch, so that
# the search is the same in any units. Past r = 2, yearly steps oscillate of themselves.
LOWEST = np.log([0.01, 1.0, 0.05])
HIGHEST = np.log([2.0, 2000.0, 2.0])

_FLOOR = 1e-4  # B/K at which a stock that cannot supply the catch is held
_SHORTFALL_WEIGHT = 100.0  # steers the search away from such stocks


@dataclass(frozen=True)
class BiomassModel:
    """B[t+1] = B[t] + growth(B[t]) − catch[t], and index[t] = q·B[t] with lognormal error."""

    fox: bool
    catch: list[float]  # each year's, over the largest
    observed: np.ndarray  # positions of the years that have an index
    log_index: np.ndarray
    first_depletion: float | None  # first-year B/K, when it is not estimated

    @property
    def size(self) -> int:
        """How many numbers make a point."""
        return 3 if self.first_depletion is None else 2

    @property
    def bmsy_share(self) -> float:
        """B_MSY ÷ K."""
        return 1 / math.e if self.fox else 0.5

    @property
    def fmsy_share(self) -> float:
        """F_MSY ÷ r."""
        return 1.0 if self.fox else 0.5

    def project(self, point: np.ndarray) -> tuple[np.ndarray, float]:
        """B/K at the start of each year, and the catch that the stock could not supply, over K."""
        r, k = math.exp(point[0]), math.exp(point[1])
        level = self.first_depletion or math.exp(point[2])
        levels, shortfall = [], 0.0
        for catch in self.catch:
            levels.append(level)
            level += r * level * (-math.log(level) if self.fox else 1 - level) - catch / k
            if level < _FLOOR:
                shortfall += _FLOOR - level
                level = _FLOOR
        return np.array(levels), shortfall

    def residuals(self, point: np.ndarray) -> np.ndarray:
        """Log residuals at the best q, then the penalty for a shortfall."""
        levels, shortfall = self.project(point)
        gaps = self.log_index - np.log(levels[self.observed])
        return np.concatenate([gaps - gaps.sum() / len(gaps), [_SHORTFALL_WEIGHT * shortfall]])

    def misfit(self, point: np.ndarray) -> float:
        """The sum of squares; the likelihood is greatest where this is least."""
        residuals = self.residuals(point)
        return float(residuals @ residuals)

    def log_estimates(self, point: np.ndarray) -> dict[str, float]:
        """The logarithm of each reported quantity; the ratios to MSY's are the last year's."""
        log_r, log_k = point[:2]
        log_levels = np.log(self.project(point)[0])
        log_fmsy = log_r + math.log(self.fmsy_share)
        log_q = (self.log_index - log_levels[self.observed]).mean() - log_k
        return {
            "r": log_r,
            "k": log_k,
            "q": log_q,
            "msy": log_fmsy + log_k + math.log(self.bmsy_share),
            "effort_msy": log_fmsy - log_q,
            "b_over_bmsy": log_levels[-1] - math.log(self.bmsy_share),
            # Per unit of the last catch, which may be zero and so have no logarithm.
            "f_over_fmsy": -log_levels[-1] - log_k - log_fmsy,
        }
