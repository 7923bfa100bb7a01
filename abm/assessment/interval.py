"""The uncertainty of an estimate."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

TAIL = 0.025  # each side of a 95% interval


@dataclass(frozen=True)
class Interval:
    """A 95% interval. An end is None where the data set no limit."""

    low: float | None
    high: float | None

    @classmethod
    def of_draws(cls, draws: np.ndarray) -> Interval:
        """Percentiles, where an infinite draw stands for "no limit"."""
        low, high = np.quantile(draws, [TAIL, 1 - TAIL], method="nearest")
        return cls(finite(low), finite(high))


def finite(value: float | np.ndarray) -> float | None:
    return float(value) if math.isfinite(value) else None
