"""Means over replicates, with their intervals."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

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


def band(values: Column) -> Column:
    """The median, between the ends of the range that holds 80% of the replicates, or rows."""
    return np.quantile(values, [0.1, 0.5, 0.9], axis=0)


def by_year(annual: Mapping[str, Column]) -> list[dict[str, float]]:
    """Each year's means, of columns with a row for each replicate."""
    means = {name: [float(year.mean()) for year in runs.T] for name, runs in annual.items()}
    means.pop("year", None)
    rows = enumerate(zip(*means.values(), strict=True), 1)
    return [{"year": year} | dict(zip(means, row, strict=True)) for year, row in rows]


def estimate(values: Column) -> Estimate:
    count, mean = len(values), float(np.mean(values))
    if count < 2:
        return Estimate(mean, math.nan, math.nan)
    half = float(margin(values))
    return Estimate(mean, mean - half, mean + half)


def margin(values: Column) -> Column:
    """Half the 95% interval of the means along the last axis."""
    from scipy.special import stdtrit  # a single run need not wait for it

    count = np.shape(values)[-1]
    return np.asarray(stdtrit(count - 1, 0.975) * np.std(values, -1, ddof=1) / math.sqrt(count))
