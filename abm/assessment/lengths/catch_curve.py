"""The length-converted catch curve (Pauly 1983), and the gear's selection that it implies."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from abm.assessment.lengths.classes import Frequencies
from abm.assessment.lengths.elefan import Curve
from abm.assessment.regression import Line, fit_line, student, varies

_OLDEST = 0.9  # share of L∞, above which a length says little about age
_FEWEST = 5  # fish in a class


@dataclass(frozen=True)
class CatchCurve:
    """A point for each class that holds fish and lies below L∞, and the line through `used`."""

    length: np.ndarray
    age: np.ndarray
    log_rate: np.ndarray  # ln(fish ÷ the years it takes to grow through the class)
    used: np.ndarray
    line: Line | None
    plus_group: float | None = None  # the midpoint of a last class that holds all larger fish

    @classmethod
    def of(
        cls, frequencies: Frequencies, growth: Curve, chosen: tuple[float, float] | None
    ) -> CatchCurve:
        """`chosen` gives the first and last midpoint of the line; otherwise a rule does."""
        half, count = frequencies.width / 2, frequencies.counts.sum(axis=0)
        plus_group = _plus_group(frequencies.midpoints, count)
        aged = (count > 0) & (frequencies.midpoints + half < growth.linf)
        length, count = frequencies.midpoints[aged], count[aged]
        log_rate = np.log(count / (growth.age(length + half) - growth.age(length - half)))
        if chosen:
            used = (length >= chosen[0]) & (length <= chosen[1])
        else:
            ageable = length + half <= _OLDEST * growth.linf
            used = ageable & (count >= _FEWEST) & (length != plus_group)
            if used.any():  # the highest point may itself be short of full selection
                used &= length > length[used][log_rate[used].argmax()]
        age = growth.age(length)
        return cls(length, age, log_rate, used, fit_line(age[used], log_rate[used]), plus_group)

    @property
    def z(self) -> float | None:
        return -self.line.slope if self.line and self.line.slope < 0 else None

    def plausible_z(self, count: int) -> np.ndarray:
        """Evenly spaced quantiles of Z's Student distribution; none if there is no line."""
        if self.line is None:
            return np.empty(0)
        error, freedom = slope_error(self.age[self.used], self.log_rate[self.used], self.line)
        return -self.line.slope + error * student((np.arange(count) + 0.5) / count, freedom)

    def first_half_kept(self) -> float | None:
        """The midpoint of the first class in which the gear keeps at least half the fish."""
        if self.line is None or self.z is None:
            return None
        shortfall = self.line.intercept + self.line.slope * self.age - self.log_rate
        return float(self.length[np.argmax(shortfall <= math.log(2))])

    def half_selected(self) -> float | None:
        """The age at which the gear keeps half the fish, by a logistic through the young classes.

        A class's share kept is its point over the line carried back to its age.
        """
        if self.line is None or self.z is None:
            return None
        shortfall = self.line.intercept + self.line.slope * self.age - self.log_rate
        young = (self.length < self.length[self.used][0]) & (shortfall > 0)
        age, shortfall = self.age[young], shortfall[young]
        if len(age) < 2 or not varies(age):
            return None
        slope, intercept = np.polyfit(age, shortfall + np.log(-np.expm1(-shortfall)), 1)
        half = -intercept / slope if slope < 0 else math.nan
        return float(half) if 0 < half < self.age[self.used][-1] else None


def _plus_group(midpoints: np.ndarray, count: np.ndarray) -> float | None:
    """The last class, if it breaks a steady fall in numbers by more than chance would."""
    last = np.flatnonzero(count)[-1]
    if last < 4:
        return None
    third, second, before, final = count[last - 3 : last + 1]
    falling = before > 0 and second + before < 2 * third and 2 * before < count.max()
    expected = before * min(math.sqrt(before / third), 1.0) if falling else math.inf
    heaped = final > 1.25 * expected and final - expected > 3 * math.sqrt(final + expected)
    return float(midpoints[last]) if heaped else None


def slope_error(x: np.ndarray, y: np.ndarray, line: Line) -> tuple[float, int]:
    """The standard error of a line's slope, and its degrees of freedom."""
    freedom = len(x) - 2
    residuals = y - line.intercept - line.slope * x
    return math.sqrt(residuals @ residuals / freedom / (len(x) * x.var())), freedom
