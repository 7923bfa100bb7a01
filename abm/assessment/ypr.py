"""Beverton and Holt's (1957) yield and biomass per recruit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from abm.assessment.limits import check_range
from abm.errors import InputError
from abm.messages import Message, Warnings

_CUBE = (1, -3, 3, -1)  # (1 − x)³, term by term
_HIGHEST_F = 1e4  # per year; a peak beyond it is none
_SHIFTS = (0.75, 1.25)
_LOW_BIOMASS = 0.2  # share of the unfished biomass per recruit


@dataclass(frozen=True)
class Cohort:
    """Fish counted at age `tr` and fished from age `tc`, with weight as the cube of length."""

    linf: float
    k: float
    m: float
    winf: float
    tc: float
    tr: float
    t0: float

    @property
    def best_age(self) -> float:
        """The age at which an unfished cohort weighs most."""
        return self.t0 + math.log1p(3 * self.k / self.m) / self.k

    def length(self, age: Any) -> Any:
        return -self.linf * np.expm1(-self.k * (age - self.t0))

    def biomass(self, f: Any) -> Any:
        """Mean biomass per recruit of the fish older than `tc`."""
        return sum(weight / (f + loss) for weight, loss in self._terms())

    def harvest(self, f: Any) -> Any:
        return f * self.biomass(f)

    def marginal(self, f: float) -> float:
        """The slope of yield per recruit on F."""
        return sum(weight * loss / (f + loss) ** 2 for weight, loss in self._terms())

    def f_at(self, share: float) -> float | None:
        """The F at which that slope has fallen to a share of its first value."""
        from scipy.optimize import brentq

        def excess(f: float) -> float:
            return self.marginal(f) / self.marginal(0) - share

        return float(brentq(excess, 0, _HIGHEST_F)) if excess(_HIGHEST_F) < 0 else None

    def _terms(self) -> list[tuple[float, float]]:
        start = self.winf * math.exp(-self.m * (self.tc - self.tr))
        to_grow = math.exp(-self.k * (self.tc - self.t0))
        return [(start * sign * to_grow**n, self.m + n * self.k) for n, sign in enumerate(_CUBE)]


@dataclass(frozen=True)
class AtRate:
    """The cohort at one F. `biomass_share` is of the unfished biomass per recruit."""

    f: float
    yield_per_recruit: float
    biomass_per_recruit: float
    biomass_share: float

    @classmethod
    def of(cls, cohort: Cohort, f: float) -> AtRate:
        biomass = cohort.biomass(f)
        return cls(f, f * biomass, biomass, biomass / cohort.biomass(0))


@dataclass(frozen=True)
class Shifted:
    """The reference points with one parameter moved to `value`."""

    parameter: str
    value: float
    f_max: float | None
    f_01: float | None


@dataclass(frozen=True)
class YieldPerRecruit:
    """The result of `ypr`. Rates are per year, and weights in the unit of `winf`."""

    f_max: float | None
    yield_max: float | None
    f_01: float | None
    yield_01: float | None
    best_age: float
    current: AtRate | None
    sensitivity: list[Shifted]
    inputs: Cohort
    warnings: Warnings = Warnings()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def ypr(
    *,
    linf: float,
    k: float,
    m: float,
    winf: float,
    tc: float,
    tr: float | None = None,
    t0: float = 0.0,
    f: float | None = None,
) -> YieldPerRecruit:
    """F_max and F0.1 for first capture at age `tc`, and how the fishing rate `f` compares.

    Ages are in years. Recruits are counted at age `tr`, which is `tc` unless given.
    """
    cohort = Cohort(linf, k, m, winf, tc, tc if tr is None else tr, t0)
    _check(cohort, f)
    f_max, f_01 = cohort.f_at(0), cohort.f_at(0.1)
    current = None if f is None else AtRate.of(cohort, f)
    return YieldPerRecruit(
        f_max=f_max,
        yield_max=f_max and cohort.harvest(f_max),
        f_01=f_01,
        yield_01=f_01 and cohort.harvest(f_01),
        best_age=cohort.best_age,
        current=current,
        sensitivity=list(_sensitivity(cohort)),
        inputs=cohort,
        warnings=list(_doubts(cohort, f_max, current)),
    )


def best_first_ages(cohort: Cohort, rates: np.ndarray, least: float, most: float) -> np.ndarray:
    """For each F, the age at first capture that yields most: the eumetric line."""
    ages = np.linspace(least, most, 1000)
    return ages[np.argmax([replace(cohort, tc=age).harvest(rates) for age in ages], axis=0)]


def _check(cohort: Cohort, f: float | None) -> None:
    check_range("--linf", cohort.linf, 0.1, 5000, "cm")
    check_range("--k", cohort.k, 0.01, 20, "a year")
    check_range("--m", cohort.m, 0.001, 20, "a year")
    check_range("--winf", cohort.winf, 1e-6, 1e9)
    check_range("--t0", cohort.t0, -20, 20, "years")
    check_range("--tc", cohort.tc, 0, 100, "years")
    check_range("--tr", cohort.tr, 0, 100, "years")
    check_range("--f", f, 0, 100, "a year")
    if cohort.tr > cohort.tc:
        raise InputError("Fish cannot be caught before they recruit. Give --tr at most --tc.")
    if cohort.tc < cohort.t0:
        raise InputError("Fish have no length before age t0. Give --tc at least --t0.")
    if cohort.m * cohort.tc > 50:
        raise InputError(
            "No fish lives to --tc {tc}. Give an age in years, not a length.",
            tc=format(cohort.tc, "g"),
        )


def _sensitivity(cohort: Cohort) -> Iterator[Shifted]:
    for name in ("m", "k"):
        for shift in _SHIFTS:
            value = shift * getattr(cohort, name)
            shifted = replace(cohort, **{name: value})
            yield Shifted(name, value, shifted.f_at(0), shifted.f_at(0.1))


def _doubts(cohort: Cohort, f_max: float | None, current: AtRate | None) -> Iterator[Message]:
    if f_max is None:
        yield Message(
            "Yield per recruit has no maximum: it rises with F without end, because fishing "
            "starts no earlier than the age at which a cohort weighs most ({best_age:.3g} years). "
            "That does not make any F safe; use F0.1.",
            best_age=cohort.best_age,
        )
    elif (share := AtRate.of(cohort, f_max).biomass_share) < _LOW_BIOMASS:
        yield Message(
            "F_max leaves {share:.0%} of the unfished biomass per recruit, at which recruitment "
            "may fail. It is a limit, not a target; use F0.1.",
            share=share,
        )
    if current and current.biomass_share < _LOW_BIOMASS:
        yield Message(
            "F = {f:g} leaves {share:.0%} of the unfished biomass per recruit. The method assumes "
            "that recruitment holds up, and it may not.",
            f=current.f,
            share=current.biomass_share,
        )
    if cohort.length(cohort.tc) > 0.95 * cohort.linf:
        yield Message(
            "At --tc the fish are over 95% of L∞. Check that it is an age in years, not a length."
        )
    if not 0.3 <= cohort.m / cohort.k <= 5:
        yield Message(
            "M ÷ K is {ratio:.3g}, which is rare in fish. Check both are per year.",
            ratio=cohort.m / cohort.k,
        )
