"""Draws of a stock, in the field's own quantities."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cached_property

import numpy as np

from abm.assessment.state_space import kernel
from abm.assessment.state_space.priors import GROWTH_PER_DEATH, UNKNOWN, Prior
from abm.assessment.state_space.record import Record
from abm.assessment.state_space.sampler import Chains, Draws, Mixing, mixing


@dataclass(frozen=True)
class Standard:
    """How long to sample, and what counts as converged."""

    draws: int  # a chain
    r_hat: float
    effective_draws: float
    tries: int  # each doubles the chains' length
    tail_draws: float = 0


_UNUSED = Prior(0.0, 0.0, lognormal=False)
_MUTED = Prior(1.0, 0.05)  # the sd of an index that is set aside
COHORTS = 3  # years of fishing that a catch curve shows; assumed
_OF_FLEET = ("spawning_sensitivity", "earlier_effort", "effort_response", "effort_sd")
_ABOUT_SETTLED = Prior(1.0, 0.2)  # the first stock, against where earlier effort would leave it
FOR_ESTIMATES = Standard(750, 1.01, 400, 7, tail_draws=400)  # Vehtari et al. 2021
FOR_MEDIANS = Standard(150, 1.1, 50, 6)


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

    def pooled_with(self, others: Sequence[Posterior]) -> Posterior:
        """Half of the draws are its own, and the others share the rest."""
        count = self.draws.theta.shape[1] // len(others)
        parts = [astuple(self.draws)]
        for other in others:
            rows = np.linspace(0, other.draws.theta.shape[1] - 1, count).astype(int)
            parts.append(tuple(each[:, rows] for each in astuple(other.draws)))
        return Posterior(self.record, Draws(*map(np.hstack, zip(*parts, strict=True))))

    @cached_property
    def mixing(self) -> Mixing:
        """The worst among the parameters, K, and the last year's two ratios."""
        watched = [*self._theta.T[self._theta.any(axis=0)], self.parameters["k"]]
        watched.append(self.b_over_bmsy[:, -1])
        if self.record.catch[-1]:
            watched.append(self.f_over_fmsy[:, -1])
        found = np.array([mixing(each.reshape(len(self.draws.theta), -1)) for each in watched])
        return Mixing(float(found[:, 0].max()), *found[:, 1:].min(axis=0).tolist())

    def meets(self, standard: Standard) -> bool:
        r_hat, bulk, tail = self.mixing
        enough = bulk >= standard.effective_draws and tail >= standard.tail_draws
        return r_hat <= standard.r_hat and enough

    @cached_property
    def _theta(self) -> np.ndarray:
        return np.concatenate(self.draws.theta)

    @cached_property
    def b_over_bmsy(self) -> np.ndarray:
        """As each year opens. It is by draw and year, as those that follow are."""
        return 2 * np.exp(np.concatenate(self.draws.opening))

    @cached_property
    def biomass(self) -> np.ndarray:
        return self.b_over_bmsy * self.parameters["k"][:, None] / 2

    @cached_property
    def next_over_bmsy(self) -> np.ndarray:
        """By draw: as the year after the last opens, before that New Year's chance change."""
        stock, rate = self.mean_over_bmsy[:, -1] / 2, self.growth_rates[:, -1]
        fishing = self.record.catch[-1] / (stock * self.parameters["k"])
        return self.b_over_bmsy[:, -1] * np.exp(rate * (1 - stock) - fishing)

    @cached_property
    def spawning_factors(self) -> np.ndarray:
        """On r, from each year's fishing of spawners against the record's mean."""
        harm = self._spawning * np.exp(self._theta[:, kernel.INDICES]) / self.parameters["k"]
        return np.exp(-harm[:, None] * _spawning_catch(self.record))

    @cached_property
    def growth_rates(self) -> np.ndarray:
        floods = 0.0 if self.record.floods is None else self.record.floods
        rates = self.parameters["r"][:, None] * np.exp(self._theta[:, [kernel.FLOOD]] * floods)
        return rates * self.spawning_factors

    @cached_property
    def _spawning(self) -> np.ndarray:
        return np.maximum(self._theta[:, kernel.SPAWNING], 0.0)

    @cached_property
    def mean_over_bmsy(self) -> np.ndarray:
        return 2 * np.exp(np.concatenate(self.draws.mean))

    @cached_property
    def f_over_fmsy(self) -> np.ndarray:
        return self.record.catch / (self.mean_over_bmsy * self.parameters["msy"][:, None])

    def expected_index(self, name: str) -> np.ndarray:
        place = kernel.INDICES + 2 * list(self.record.indices).index(name)
        stock = self.b_over_bmsy if name in self.record.at_opening else self.mean_over_bmsy
        return np.exp(self._theta[:, [place]]) * stock / 2

    def observation_sd(self, name: str) -> np.ndarray:
        return np.exp(
            self._theta[:, kernel.INDICES + 2 * list(self.record.indices).index(name) + 1]
        )

    @cached_property
    def parameters(self) -> dict[str, np.ndarray]:
        theta, record = self._theta, self.record
        r, msy = np.exp(theta[:, kernel.R]), np.exp(theta[:, kernel.MSY]) * record.catch.max()
        found = {
            "r": r,
            "k": 4 * msy / r,
            "msy": msy,
            "first_depletion": self.b_over_bmsy[:, 0] / 2,
            "last_depletion": self.mean_over_bmsy[:, -1] / 2,
            "process_sd": np.exp(theta[:, kernel.PROCESS]),
        }
        if record.floods is not None:
            found["flood_effect"] = theta[:, kernel.FLOOD]
        if record.fleet:
            found["spawning_sensitivity"] = self._spawning
        if record.fleet and record.fleet.effort != "none":
            found["peak_fishing"] = _hardest(record) * np.exp(theta[:, kernel.INDICES]) / (2 * msy)
        return found


def _filled(record: Record) -> np.ndarray:
    years, logs = np.arange(len(record.years)), np.log(list(record.indices.values()))
    return np.array([np.interp(years, years[row == row], row[row == row]) for row in logs])


def _effort(record: Record) -> np.ndarray:
    """Kg ÷ the first index: with q, it is F."""
    # Smoothed, or an index's own error would pass for a loss of growth.
    index = np.exp(np.convolve(np.pad(_filled(record)[0], 1, "edge"), [1 / 3] * 3, "valid"))
    return record.catch / index


def _hardest(record: Record) -> float:
    return float(np.sort(_effort(record))[-max(len(record.years) // 3, 2) :].mean())


def _spawning_catch(record: Record) -> np.ndarray:
    """The effort of the spawning months, less its mean."""
    if record.fleet is None:
        return np.zeros(len(record.years))
    taken = record.fleet.spawning_share * _effort(record)
    taken = (taken + np.append(taken[0], taken[:-1])) / 2  # a season straddles New Year
    return taken - taken.mean()


def _of_lengths(record: Record) -> tuple[Prior | None, np.ndarray]:
    """What M says of r; and the kernel's `mortality`, in which r says the rest of M."""
    total, natural = record.readings.total_mortality, record.readings.natural_mortality
    if total is None or natural is None:
        return None, np.zeros(0)
    spread = float(np.hypot(natural.spread, GROWTH_PER_DEATH.spread))
    slope = (natural.spread / spread) ** 2
    level = (1 - slope) * natural.centre - slope * GROWTH_PER_DEATH.centre
    age = min(record.readings.measured_in, record.years[-1]) - record.years
    shown = (age >= 0) & (age < COHORTS)
    told = [total.centre, total.spread, level, slope, GROWTH_PER_DEATH.spread * slope**0.5]
    return Prior(GROWTH_PER_DEATH.median * natural.median, spread), np.r_[told, shown / shown.sum()]


def _data(record: Record, priors: dict[str, Prior]) -> kernel.Data:
    top, logs = record.catch.max(), np.log(list(record.indices.values()))
    msy = priors["msy"]._replace(median=priors["msy"].median / top)
    growth, mortality = _of_lengths(record)
    floods = _UNUSED if record.floods is None else priors["flood_effect"]
    order = [
        priors["r"].times(record.readings.growth).times(growth),
        msy,
        priors["process_sd"],
        floods,
    ]
    order += [priors.get(name, _UNUSED) for name in _OF_FLEET]
    for name in record.indices:  # q is not known at all
        order += [UNKNOWN, _MUTED if name in record.muted else priors["observation_sd"]]
    order += [priors.get("first_depletion", _ABOUT_SETTLED)]
    fleet = []
    if record.fleet and (peak := priors.get("peak_fishing")):
        effort = _effort(record)
        first = effort[:2].mean() if record.fleet.effort == "whole" else effort.mean()
        fleet = [first / top, _hardest(record) / top, peak.centre, peak.spread]
    changes = np.full(len(record.years), np.nan)
    if "effort_sd" in priors:
        changes[1:] = np.diff(np.log(np.where(record.catch > 0, record.catch, np.nan)))
    stock_seen = np.zeros((2, len(record.years)))
    if last := priors.get("last_depletion") or record.readings.depletion:
        last = last.times(record.readings.depletion) if "last_depletion" in priors else last
        stock_seen[:, -1] = last.centre, last.spread**-2
    return kernel.Data(
        record.catch / top,
        np.zeros(len(record.years)) if record.floods is None else record.floods.copy(),
        _spawning_catch(record) / top,
        logs,
        np.array([int(name in record.at_opening) for name in record.indices]),
        _filled(record),
        np.array([prior.centre for prior in order]),
        np.array([prior.spread for prior in order]),
        np.array(fleet, float),
        changes,
        stock_seen,
        mortality,
    )
