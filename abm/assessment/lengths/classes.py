"""Measured fish, checked and counted into length classes of equal width."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from abm.assessment.series import floats_of
from abm.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

USUAL_CLASSES = 20
MAX_CLASSES = 500
MAX_SAMPLES = 240
_STRAY = 1e-3  # the share of fish at each end that does not count toward the range
_WEEK = 7
_ROUND_WIDTHS = (1, 2, 2.5, 3, 4, 5, 10)


@dataclass(frozen=True)
class Fish:
    """A row for each group of fish of one length. `step` is the table's own class width, or 0."""

    length: np.ndarray
    count: np.ndarray
    date: np.ndarray | None
    weight: np.ndarray | None
    step: float

    @classmethod
    def of(cls, table: pd.DataFrame) -> Fish:
        length = _numbers(table, "length")
        count = _numbers(table, "count") if "count" in table else np.ones(len(length))
        caught = count > 0
        if np.isnan(length).any() or np.isnan(count).any() or (length[caught] == 0).any():
            raise InputError("Every row of the table needs a length above zero and a count.")
        if not caught.any():
            raise InputError("The table holds no fish. Give some lengths with counts above zero.")
        date = _dates(table)[caught] if "date" in table else None
        weight = _numbers(table, "weight")[caught] if "weight" in table else None
        return cls(length[caught], count[caught], date, weight, _step(length))

    def quantile(self, share: float) -> float:
        order = np.argsort(self.length)
        below = np.cumsum(self.count[order])
        return float(self.length[order][np.searchsorted(below, share * below[-1])])

    @property
    def largest(self) -> float:
        return self.quantile(1 - _STRAY)

    def usual_width(self) -> float:
        """About 20 classes over the range, each a whole number of the table's own."""
        width = (self.largest - self.quantile(_STRAY)) / USUAL_CLASSES
        if width <= 10 * self.step:
            return max(1, round(width / self.step)) * self.step if self.step else 1.0
        decade = 10 ** math.floor(math.log10(width))
        width = min((decade * each for each in _ROUND_WIDTHS), key=lambda w: abs(w - width))
        return round(width / self.step) * self.step if self.step else width


@dataclass(frozen=True)
class Frequencies:
    """`counts` has a row per sample and a column per class, the first starting at `start` cm."""

    start: float
    width: float
    counts: np.ndarray
    dates: np.ndarray | None

    @classmethod
    def of(cls, fish: Fish, width: float) -> Frequencies:
        """Each date is a sample, unless there are many: see `_samples`."""
        if fish.step and not math.isclose(width / fish.step, round(width / fish.step)):
            raise InputError(
                "The lengths come in steps of {step:g} cm, so classes of {width:g} cm would "
                "hold unequal numbers of them. Give --class-width a multiple of {typed}.",
                step=fish.step,
                width=width,
                typed=format(fish.step, "g"),
            )
        smallest = float(fish.length.min())
        start = smallest - fish.step / 2 if fish.step else math.floor(smallest / width) * width
        if (fish.length.max() - start) / width >= MAX_CLASSES:
            raise InputError(
                "Lengths of {smallest:g} to {largest:g} cm make over {most} classes of "
                "{width:g} cm. Check the extremes, or give a wider --class-width.",
                smallest=smallest,
                largest=fish.length.max(),
                most=MAX_CLASSES,
                width=width,
            )
        classes = ((fish.length - start) / width + 1e-9).astype(int)
        samples, dates = _samples(fish)
        counts = np.zeros((samples.max() + 1, classes.max() + 1))
        np.add.at(counts, (samples, classes), fish.count)
        return cls(start, width, counts, dates)

    def resample(self, rng: np.random.Generator) -> Frequencies:
        """Samples drawn again from the samples, and fish from the fish of each."""
        assert self.dates is not None
        drawn = rng.integers(len(self.counts), size=len(self.counts))
        sizes = self.counts[drawn].sum(axis=1)
        counts = rng.multinomial(np.ceil(sizes).astype(int), self.counts[drawn] / sizes[:, None])
        return Frequencies(self.start, self.width, counts.astype(float), self.dates[drawn])

    @property
    def midpoints(self) -> np.ndarray:
        return np.round(self.start + self.width * (np.arange(self.counts.shape[1]) + 0.5), 9)

    @property
    def times(self) -> np.ndarray:
        """The samples' dates in years, such as 2012.5."""
        assert self.dates is not None
        year = self.dates.astype("datetime64[Y]")
        first = year.astype("datetime64[D]")
        next_first = (year + np.timedelta64(1, "Y")).astype("datetime64[D]")
        return year.astype(int) + 1970 + (self.dates - first) / (next_first - first)


def _samples(fish: Fish) -> tuple[np.ndarray, np.ndarray | None]:
    """Each row's sample, and the samples' dates.

    Dates under a week apart are landings, too small to show peaks alone, and are pooled by month.
    """
    if fish.date is None:
        return np.zeros(len(fish.length), int), None
    dates, samples = np.unique(fish.date, return_inverse=True)
    if len(dates) > MAX_SAMPLES or (np.diff(dates).astype(int) < _WEEK).any():
        _, samples = np.unique(fish.date.astype("datetime64[M]"), return_inverse=True)
        days = np.bincount(samples, fish.count * fish.date.astype(int))
        dates = np.rint(days / np.bincount(samples, fish.count)).astype("datetime64[D]")
    if len(dates) > MAX_SAMPLES:
        raise InputError(
            "The table has over {most} months. Assess a few years at a time.", most=MAX_SAMPLES
        )
    return samples, dates


def _step(length: np.ndarray) -> float:
    """The spacing of the grid on which the lengths lie; 0 if they are as good as continuous."""
    thousandths = length * 1000
    if np.abs(thousandths - np.rint(thousandths)).max() > 1e-6:
        return 0.0
    distinct = np.unique(np.rint(thousandths).astype(np.int64))
    step = int(np.gcd.reduce(np.diff(distinct)))
    return step / 1000 if step > 1 else 0.0


def _numbers(table: pd.DataFrame, name: str) -> np.ndarray:
    values = floats_of(table, name)
    if ((values < 0) | (values > 1e12)).any():
        raise InputError("The table's {name} must be from 0 to 1e12.", name=name)
    return values


def _dates(table: pd.DataFrame) -> np.ndarray:
    wrong = InputError("Every row of the table needs a date, such as 2024-03-15.")
    if table["date"].dtype.kind in "iuf":
        raise wrong
    try:
        dates = table["date"].to_numpy().astype("datetime64[D]")
    except (TypeError, ValueError):
        raise wrong from None
    if np.isnat(dates).any():
        raise wrong
    return dates
