"""Running the chains, and judging whether they have converged."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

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
        self._kept: list[np.ndarray] = []
        for turn, count in enumerate(_WARM_UP):
            rows = self._walk(count, _THINNING)[:, count // 3 :]
            level = rows[:, :, -1].mean(axis=1)
            lagging = (level < level.max() - _LAGGING) & (turn < len(_WARM_UP) - 1)
            self._theta[lagging] = self._theta[level.argmax()]
            self._z[lagging] = self._z[level.argmax()]
            self._remember(rows[~lagging])

    def draw(self, count: int) -> Draws:
        """So many draws a chain. A second call starts afresh from where the first ended, and
        takes four times as many steps for each."""
        rows = self._walk(count, _THINNING * 4 ** len(self._kept))
        self._kept.append(rows)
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


def mixing(chains: np.ndarray) -> tuple[float, float]:
    """The rank-normalised split R-hat and the effective number of draws (Vehtari et al. 2021)."""
    from scipy.special import ndtri

    def normal_halves(values: np.ndarray) -> np.ndarray:
        halves = values[:, : values.shape[1] // 2 * 2].reshape(2 * len(values), -1)
        order = np.sort(halves.ravel())
        ranks = (np.searchsorted(order, halves) + np.searchsorted(order, halves, "right")) / 2
        return ndtri(ranks / halves.size)

    def variances(halves: np.ndarray) -> tuple[float, float]:
        within = halves.var(axis=1, ddof=1).mean()
        return within, halves.var(axis=1).mean() + halves.mean(axis=1).var(ddof=1)

    bulk, tails = normal_halves(chains), normal_halves(np.abs(chains - np.median(chains)))
    if not (bulk.std(axis=1).all() and tails.std(axis=1).all()):
        return np.inf, 0.0
    r_hat = max(np.sqrt(pooled / within) for within, pooled in map(variances, (bulk, tails)))
    (within, pooled), length = variances(bulk), bulk.shape[1]
    spectra = np.abs(np.fft.rfft(bulk - bulk.mean(axis=1, keepdims=True), 2 * length)) ** 2
    lagged = 1 - (within - np.fft.irfft(spectra)[:, :length].mean(axis=0) / length) / pooled
    pairs = lagged[: length // 2 * 2].reshape(-1, 2).sum(axis=1)  # Geyer's initial sequence
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum() - 1
    return float(r_hat), float(bulk.size / max(time, 1.0))
