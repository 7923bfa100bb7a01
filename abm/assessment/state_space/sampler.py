"""Running the chains, and judging whether they have converged."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from abm.assessment.state_space import kernel

CHAINS = 4
_WARM_UP = (30, 40, 60, 100)  # draws a chain, in each round
_THINNING = 12
_LAGGING = 10.0  # in log density: a chain so far behind is stuck, and starts again


@dataclass(frozen=True)
class Draws:
    """By chain and draw: theta, as the kernel has it; and each year's ln(B ÷ K), on average
    and as it opens."""

    theta: np.ndarray
    mean: np.ndarray
    opening: np.ndarray


class Chains:
    def __init__(self, data: kernel.Data, seed: int) -> None:
        self._data, self._rng = data, np.random.default_rng(seed)
        self._size = len(data.centres) - 1
        self._past = self._guesses(200)
        densities = np.array([self._density(theta) for theta in self._past])
        self._theta = self._past[np.argsort(-densities)[:CHAINS]]
        self._z = np.zeros((CHAINS, len(data.catch)))
        self._kept: np.ndarray | None = None
        self._thinning = _THINNING
        for turn, count in enumerate(_WARM_UP):
            rows = self._walk(count, _THINNING)[:, count // 3 :]
            level = rows[:, :, -1].mean(axis=1)
            lagging = (level < level.max() - _LAGGING) & (turn < len(_WARM_UP) - 1)
            self._theta[lagging] = self._theta[level.argmax()]
            self._z[lagging] = self._z[level.argmax()]
            self._remember(rows[~lagging])

    def draw(self, count: int) -> Draws:
        """So many draws a chain. Each later call doubles the chains' length, and thins them to as
        many draws again."""
        if self._kept is None:
            rows = self._walk(count, self._thinning)
        else:
            self._thinning *= 2
            earlier = self._kept[:, 1::2]
            rows = np.hstack([earlier, self._walk(count - earlier.shape[1], self._thinning)])
        self._kept = rows
        self._remember(rows)
        return Draws(rows[:, :, : self._size], *np.split(rows[:, :, self._size : -1], 2, axis=2))

    def _remember(self, rows: np.ndarray) -> None:
        past = rows[:, :, : self._size].reshape(-1, self._size)
        self._past = past + self._rng.normal(0, 1e-3, past.shape)

    def _guesses(self, count: int) -> np.ndarray:
        """Draws from the priors, with each index at a level that a stock could have."""
        data = self._data
        spreads = np.where(np.isfinite(data.spreads[:-1]), data.spreads[:-1], 0.0)
        theta = self._rng.normal(data.centres[:-1], spreads, (count, self._size))
        mean_share = np.log(self._rng.uniform(0.15, 0.9, (count, 1)))
        theta[:, kernel.INDICES :: 2] = data.filled.mean(axis=1) - mean_share
        return theta

    def _density(self, theta: np.ndarray) -> float:
        work = np.zeros((kernel.WORK_ROWS, len(self._data.catch)))
        kernel.best_path(theta, self._data, work)
        return kernel.log_density(theta, np.zeros(work.shape[1]), self._data, work)

    def _walk(self, count: int, thinning: int) -> np.ndarray:
        rows = np.zeros((CHAINS, count, self._size + 2 * self._z.shape[1] + 1))
        seeds = self._rng.integers(2**32, size=CHAINS).tolist()

        def walk(k: int) -> None:
            theta, z = self._theta[k], self._z[k]
            kernel.walk(theta, z, self._data, self._past, seeds[k], rows[k], thinning)

        with ThreadPoolExecutor(CHAINS) as threads:
            list(threads.map(walk, range(CHAINS)))
        return rows


class Mixing(NamedTuple):
    r_hat: float
    bulk: float  # effective draws, for the centre
    tail: float  # and for the worse of the 5% and 95% quantiles


def mixing(chains: np.ndarray) -> Mixing:
    """The rank-normalised split R-hat and the effective draws of Vehtari et al. (2021)."""
    halves = chains[:, : chains.shape[1] // 2 * 2].reshape(2 * len(chains), -1)
    bulk, folded = _normal_scores(halves), _normal_scores(np.abs(halves - np.median(halves)))
    tails = [1.0 * (halves <= end) for end in np.quantile(halves, [0.05, 0.95])]
    if not (bulk.std(axis=1).all() and folded.std(axis=1).all() and all(map(np.ptp, tails))):
        return Mixing(np.inf, 0.0, 0.0)
    r_hat = max(np.sqrt(pooled / within) for within, pooled in map(_variances, (bulk, folded)))
    return Mixing(float(r_hat), _effective(bulk), min(map(_effective, tails)))


def _normal_scores(values: np.ndarray) -> np.ndarray:
    from scipy.special import ndtri

    order = np.sort(values.ravel())
    ranks = (np.searchsorted(order, values) + np.searchsorted(order, values, "right") + 1) / 2
    return ndtri((ranks - 3 / 8) / (values.size + 1 / 4))


def _variances(chains: np.ndarray) -> tuple[float, float]:
    """Within the chains, and with that between them."""
    within = chains.var(axis=1, ddof=1).mean()
    return within, chains.var(axis=1).mean() + chains.mean(axis=1).var(ddof=1)


def _effective(chains: np.ndarray) -> float:
    (within, pooled), length = _variances(chains), chains.shape[1]
    spectra = np.abs(np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length)) ** 2
    lagged = 1 - (within - np.fft.irfft(spectra)[:, :length].mean(axis=0) / length) / pooled
    lagged[0] = 1
    pairs = lagged[: length // 2 * 2].reshape(-1, 2).sum(axis=1)  # Geyer's initial sequence
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(chains.size / max(time, 1.0))
