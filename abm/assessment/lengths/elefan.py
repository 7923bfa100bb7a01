"""ELEFAN I (Pauly and David 1981): the growth curve through the most peaks of length frequency."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from abm.assessment.lengths.classes import Frequencies

K_RANGE = (0.05, 5.0)  # per year


@dataclass(frozen=True)
class Curve:
    """Von Bertalanffy growth with Somers's (1988) seasons. Dates are shares of the year."""

    linf: float
    k: float
    birth: float = 0.0  # when the curve leaves zero length
    amplitude: float = 0.0
    summer: float = 0.0  # when growth is fastest

    @property
    def phi_prime(self) -> float:
        return math.log10(self.k * self.linf**2)

    def length(self, age: np.ndarray) -> np.ndarray:
        phase = self.birth - self.summer
        season = np.sin(2 * np.pi * (phase + age)) - np.sin(2 * np.pi * phase)
        return -self.linf * np.expm1(-self.k * (age + self.amplitude * season / (2 * np.pi)))

    def age(self, length: np.ndarray | float) -> np.ndarray:
        """Years from zero length, without the seasons."""
        return -np.log1p(-length / self.linf) / self.k


class Peaks(NamedTuple):
    """Restructured samples, as the kernel takes them. The tables are samples × classes."""

    times: np.ndarray
    sines: np.ndarray
    cosines: np.ndarray
    scores: np.ndarray
    runs: np.ndarray  # each peak's number; 0 outside the peaks
    tops: np.ndarray  # the highest score of the class's peak
    start: float
    width: float

    @classmethod
    def of(cls, frequencies: Frequencies, window: int) -> Peaks:
        scores = np.array([restructure(counts, window) for counts in frequencies.counts])
        begins = np.diff(scores > 0, axis=1, prepend=False) & (scores > 0)
        runs = np.cumsum(begins).reshape(scores.shape) * (scores > 0)
        tops = np.zeros(runs.max() + 1)
        np.maximum.at(tops, runs, scores)
        times = frequencies.times
        turns = 2 * np.pi * times
        grid = float(frequencies.start), float(frequencies.width)
        return cls(times, np.sin(turns), np.cos(turns), scores, runs, tops[runs], *grid)

    @property
    def available(self) -> float:
        """The available sum of peaks: the most that any curve could explain."""
        return float(self.tops.flat[np.unique(self.runs, return_index=True)[1]].sum())


def restructure(counts: np.ndarray, window: int) -> np.ndarray:
    """One sample's classes, scored above zero on peaks and below it in troughs.

    The steps are FiSAT's (Gayanilo and Pauly 1997).
    """
    scores = np.zeros(len(counts))
    filled = np.flatnonzero(counts)
    if len(filled) < 2:
        return scores
    span = slice(filled[0], filled[-1] + 1)
    seen = counts[span]

    def moving_sum(values: np.ndarray) -> np.ndarray:
        return np.convolve(values, np.ones(window))[window // 2 :][: len(seen)]

    relative = np.divide(seen, moving_sum(seen), out=np.zeros(len(seen)), where=seen > 0)
    score = relative / relative.mean() - 1
    score[np.abs(score) < 1e-12] = 0
    # A peak among empty classes is a few stray fish: each empty neighbour halves it.
    score *= np.where(score > 0, 0.5 ** (window - moving_sum(seen > 0)), 1)
    # Old cohorts crowd together, so troughs among the largest fish say little.
    score[-2:] *= np.where(score[-2:] < 0, (0.5, 0), 1)
    if (score < 0).any():
        score[score < 0] *= score[score > 0].sum() / -score[score < 0].sum()
    scores[span] = np.where(seen > 0, score, 0)
    return scores


class Effort(NamedTuple):
    """How hard to search."""

    scattered: int  # curves tried at random
    climbers: int  # the best of them, which are then improved
    rounds: int
    trials: int  # per round, shared among the climbers that remain


THOROUGH = Effort(scattered=60_000, climbers=300, rounds=32, trials=4_000)
QUICK = Effort(scattered=1_500, climbers=20, rounds=12, trials=200)


@dataclass(frozen=True)
class Search:
    """The limits within which a curve is sought. Equal limits fix L∞ or K."""

    linf: tuple[float, float]
    k: tuple[float, float]
    seasonal: bool

    def best(self, peaks: Peaks, effort: Effort, rng: np.random.Generator) -> tuple[Curve, float]:
        """The best curve found, and its explained sum of peaks.

        The score is a staircase with many summits. So many curves climb at once, by random steps
        of mixed sizes, and the lowest drop out each round.
        """
        curves = rng.random((effort.scattered, 5))
        curves[:, 0] = np.interp(curves[:, 0], (0, 1), np.log(self.linf))
        ln_k = np.interp(curves[:, 1], (0, 1), np.log(self.k))
        curves[:, 1] = (ln_k + 2 * curves[:, 0]) / math.log(10)
        sums = _score(self._confine(curves), peaks)
        for count in np.geomspace(effort.climbers, 3, effort.rounds).astype(int):
            kept = np.argsort(-sums, kind="stable")[:count]
            curves, sums = curves[kept], sums[kept]
            shape = (count, effort.trials // count)
            steps = (rng.random((*shape, 5)) - 0.5) * 0.03 ** rng.random((*shape, 1))
            trials = self._confine((curves[:, None] + steps * _LONGEST_STEPS).reshape(-1, 5))
            tried = _score(trials, peaks)
            best = tried.reshape(shape).argmax(axis=1) + shape[1] * np.arange(count)
            better = tried[best] >= sums  # a level step crosses a stair
            curves[better], sums[better] = trials[best[better]], tried[best[better]]
        ln_linf, phi_prime, birth, amplitude, summer = map(float, curves[sums.argmax()])
        linf = float(np.clip(math.exp(ln_linf), *self.linf))
        k = float(np.clip(10**phi_prime / linf**2, *self.k))
        return Curve(linf, k, birth % 1, amplitude, summer % 1), float(sums.max())

    def _confine(self, curves: np.ndarray) -> np.ndarray:
        curves[:, 0] = np.clip(curves[:, 0], *np.log(self.linf))
        size = 2 * curves[:, 0] / math.log(10)
        curves[:, 1] = np.clip(curves[:, 1] - size, *np.log10(self.k)) + size
        curves[:, 3] = np.clip(curves[:, 3], 0, float(self.seasonal))
        return curves


_LONGEST_STEPS = np.array([0.4, 0.15, 0.5, 0.8, 0.4])  # in the kernel's coordinates


def _score(curves: np.ndarray, peaks: Peaks) -> np.ndarray:
    from abm.assessment.lengths.elefan_kernel import score_all

    sums = np.empty(len(curves))
    score_all(curves, tuple(peaks), sums)
    return sums
