"""Means over replicates, with their intervals."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from abm.rules.state import Column


class Estimate(NamedTuple):
    """A mean and its 95% interval (Student's t). One replicate gives no interval: NaN."""

    mean: float
    low: float
    high: float

    @property
    def sign(self) -> int:
        """1 or -1 if the whole interval is on that side of zero, else 0."""
        return (self.low > 0) - (self.high < 0)


def quantiles(values: Column) -> dict[str, float]:
    """The median, and the range that holds 80% of the replicates."""
    return dict(
        zip(("q10", "q50", "q90"), np.quantile(values, [0.1, 0.5, 0.9]).tolist(), strict=True)
    )


def estimate(values: Column) -> Estimate:
    count, mean = len(values), float(np.mean(values))
    if count < 2:
        return Estimate(mean, math.nan, math.nan)
    margin = float(stdtrit(count - 1, 0.975) * np.std(values, ddof=1) / math.sqrt(count))
    return Estimate(mean, mean - margin, mean + margin)
