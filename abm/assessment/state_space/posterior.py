"""Draws of a stock, in the field's own quantities."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from abm.assessment.state_space import kernel
from abm.assessment.state_space.priors import Prior
from abm.assessment.state_space.record import Record
from abm.assessment.state_space.sampler import Chains, Draws, mixing


@dataclass(frozen=True)
class Standard:
    """How long to sample, and what counts as converged."""

    draws: int  # a chain
    r_hat: float
    effective_draws: float
    tries: int  # each four times as long as the last


FOR_ESTIMATES = Standard(750, 1.02, 400, 3)
FOR_MEDIANS = Standard(150, 1.1, 50, 3)


@dataclass(frozen=True)
class Posterior:
    record: Record
    draws: Draws

    @classmethod
    def of(
        cls, record: Record, priors: dict[str, Prior], seed: int, standard: Standard
    ) -> Posterior:
        chains = Chains(_data(record, priors), seed)
        for _ in range(standard.tries):
            posterior = cls(record, chains.draw(standard.draws))
            if posterior.meets(standard):
                break
        return posterior

    @cached_property
    def mixing(self) -> tuple[float, float]:
        """The worst R-hat and effective number of draws, of the parameters and the last stock."""
        watched = np.concatenate([self.draws.theta, self.draws.opening[:, :, -1:]], axis=2)
        r_hats, sizes = zip(*(mixing(each) for each in np.moveaxis(watched, 2, 0)), strict=True)
        return max(r_hats), min(sizes)

    def meets(self, standard: Standard) -> bool:
        return self.mixing[0] <= standard.r_hat and self.mixing[1] >= standard.effective_draws

    @cached_property
    def _theta(self) -> np.ndarray:
        return np.concatenate(self.draws.theta)

    @cached_property
    def b_over_bmsy(self) -> np.ndarray:
        """As each year opens. It is by draw and year, as those that follow are."""
        return 2 * np.exp(np.concatenate(self.draws.opening))

    @cached_property
    def _mean_over_bmsy(self) -> np.ndarray:
        return 2 * np.exp(np.concatenate(self.draws.mean))

    @cached_property
    def f_over_fmsy(self) -> np.ndarray:
        return self.record.catch / (self._mean_over_bmsy * self.parameters["msy"][:, None])

    def expected_index(self, name: str) -> np.ndarray:
        place = kernel.INDICES + 2 * list(self.record.indices).index(name)
        stock = self.b_over_bmsy if name in self.record.at_opening else self._mean_over_bmsy
        return np.exp(self._theta[:, [place]]) * stock / 2

    def observation_sd(self, name: str) -> np.ndarray:
        return np.exp(
            self._theta[:, kernel.INDICES + 2 * list(self.record.indices).index(name) + 1]
        )

    @cached_property
    def parameters(self) -> dict[str, np.ndarray]:
        theta, record = self._theta, self.record
        r, msy = np.exp(theta[:, kernel.R]), np.exp(theta[:, kernel.MSY]) * record.catch.max()
        return {
            "r": r,
            "k": 4 * msy / r,
            "msy": msy,
            "first_depletion": self.b_over_bmsy[:, 0] / 2,
            "process_sd": np.exp(theta[:, kernel.PROCESS]),
            **({} if record.floods is None else {"flood_effect": theta[:, kernel.FLOOD]}),
        }


def _data(record: Record, priors: dict[str, Prior]) -> kernel.Data:
    top, years = record.catch.max(), np.arange(len(record.years))
    logs = np.log(list(record.indices.values()))
    filled = np.array([np.interp(years, years[row == row], row[row == row]) for row in logs])
    msy = priors["msy"]._replace(median=priors["msy"].median / top)
    level = Prior(1.0, np.inf)  # q is not known at all
    order = [priors["r"], msy, priors["process_sd"], priors["flood_effect"]]
    order += [level, priors["observation_sd"]] * len(logs) + [priors["first_depletion"]]
    return kernel.Data(
        record.catch / top,
        np.zeros(len(years)) if record.floods is None else record.floods.copy(),
        logs,
        np.array([int(name in record.at_opening) for name in record.indices]),
        filled,
        np.array([prior.centre for prior in order]),
        np.array([prior.spread for prior in order]),
    )
