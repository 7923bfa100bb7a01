"""The state-space assessment: its estimates, its checks and its doubts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, astuple, dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.assessment.interval import TAIL, finite
from abm.assessment.limits import check_range
from abm.assessment.state_space.doubts import SENTENCES
from abm.assessment.state_space.priors import Prior, priors_for
from abm.assessment.state_space.record import Readings, Record, index_name
from abm.messages import Message, Warnings, messages_in

if TYPE_CHECKING:
    import pandas as pd

    from abm.assessment.state_space.hindsight import Peel
    from abm.assessment.state_space.posterior import Posterior

_UNLEARNT = 0.7  # of a prior's width, past which the posterior is mostly that prior
_HALF_NORMAL = 0.584  # the sd of a standard normal whose lower half is put at 0
_RETROSPECTIVE = (-0.22, 0.30)  # Mohn's ρ for short-lived fish (Hurtado-Ferro et al. 2015)
_ABOVE_K = 1.2  # assumed: more than good years would add to an unfished stock
_HEADLINE = ("r", "k", "msy", "b_over_bmsy", "f_over_fmsy")


@dataclass(frozen=True)
class Estimate:
    """A median, and the ends of its 95% range."""

    median: float
    low: float
    high: float

    @classmethod
    def of(cls, draws: np.ndarray) -> Estimate:
        return cls(*np.quantile(draws, [0.5, TAIL, 1 - TAIL]).tolist())


@dataclass(frozen=True)
class StockYear:
    """Biomass is at the year's start, and F is catch ÷ the year's mean biomass."""

    year: int
    catch: float
    biomass: Estimate
    b_over_bmsy: Estimate
    f_over_fmsy: Estimate


@dataclass(frozen=True)
class IndexFit:
    """By year: what was seen, what the fit expects, and the logarithm of their ratio."""

    observation_sd: Estimate
    observed: list[float | None]
    fitted: list[Estimate]
    residuals: list[float | None]


@dataclass(frozen=True)
class StateSpace:
    """The result of `state_space`. Unless it `converged`, it holds no estimate.

    `estimates` has the parameters, and the last year's two ratios to MSY's levels. `draws` has
    the posterior draws of each.
    """

    converged: bool
    r_hat: float | None
    effective_draws: float
    priors: dict[str, Estimate]
    warnings: Warnings = Warnings()
    estimates: dict[str, Estimate] = field(default_factory=dict)
    draws: dict[str, np.ndarray] = field(default_factory=dict)
    p_overfished: float | None = None
    p_overfishing: float | None = None
    mase: float | None = None
    mohns_rho: float | None = None  # of B ÷ B_MSY
    if_started_low: float | None = None  # the last B ÷ B_MSY, where that would be under 1
    mostly_prior: list[str] = field(default_factory=list)
    annual: list[StockYear] = field(default_factory=list)
    indices: dict[str, IndexFit] = field(default_factory=dict)
    retrospective: list[Peel] = field(default_factory=list)
    mohns_rho_biomass: float | None = None
    effective_tail_draws: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        whole = asdict(self)
        del whole["draws"]
        unknown = {name: dict.fromkeys(("median", "low", "high")) for name in _HEADLINE}
        return unknown | whole.pop("estimates") | whole


def state_space(
    table: pd.DataFrame,
    *,
    indices: pd.DataFrame | None = None,
    index_timing: str = "start",
    levels: pd.Series | None = None,
    priors: Mapping[str, tuple[float, float]] | None = None,
    seed: int = 1,
) -> StateSpace:
    """Fit a logistic stock to a table of `year`, `catch`, and perhaps `index` or `effort`.

    `indices` has `year` and a column for each further index. An index measures the stock at the
    year's start, or its mean if `index_timing` says so; catch per effort always measures the mean.
    `levels` is a gauge record in metres, by date. `priors` replaces defaults by 95% ranges.
    """
    check_range("--seed", seed, 0, 2**64)
    result = assess(Record.of(table, indices, levels, index_timing), priors or {}, seed)[0]
    warnings = messages_in(result)
    if result.converged:
        for name, values in doubts(result):
            if "index" in values:
                values["index"] = index_name(values["index"])
            warnings.append(Message(SENTENCES[name], **values))
    return replace(result, warnings=warnings)


def beliefs_of(record: Record, priors: Mapping[str, tuple[float, float]]) -> dict[str, Prior]:
    return priors_for(float(record.catch.max()), priors, record.fleet and record.fleet.effort)


def assess(
    record: Record,
    priors: Mapping[str, tuple[float, float]],
    seed: int,
    rivals: Sequence[Posterior] = (),
) -> tuple[StateSpace, Posterior]:
    """The draws of any `rivals`, which are other readings of this record, widen its ranges."""
    beliefs = beliefs_of(record, priors)

    from abm.assessment.state_space import hindsight
    from abm.assessment.state_space.posterior import FOR_ESTIMATES, Posterior

    fit = Posterior.of(record, beliefs, seed, FOR_ESTIMATES)
    r_hat, effective, tail = fit.mixing
    shown = {name: Estimate(each.median, *each.range) for name, each in beliefs.items()}
    shown = {name: shown[name] for name in shown if name in (*fit.parameters, "observation_sd")}
    if spawning := shown.get("spawning_sensitivity"):
        shown["spawning_sensitivity"] = Estimate(*(max(x, 0.0) for x in astuple(spawning)))
    if not fit.meets(FOR_ESTIMATES):
        failure = Message(
            "The fit did not converge (R-hat {r_hat:.3f}, {effective:.0f} effective draws), so "
            "there is no estimate. Drop an index that contradicts the rest, or narrow a --prior.",
            r_hat=r_hat,
            effective=min(effective, tail),
        )
        told = [*record.warnings, failure]
        return StateSpace(
            False, finite(r_hat), effective, shown, told, effective_tail_draws=tail
        ), fit

    fit = fit.pooled_with(rivals) if rivals else fit
    stock, fishing = fit.b_over_bmsy, fit.f_over_fmsy
    draws = fit.parameters | {"b_over_bmsy": stock[:, -1], "f_over_fmsy": fishing[:, -1]}
    yearly = (fit.biomass, stock, fishing)
    peels = hindsight.peels(fit, {n: x for n, x in beliefs.items() if n != "last_depletion"}, seed)
    # The earlier fits lack what was measured of the last year, so to differ is no fault of theirs.
    alike = [] if "last_depletion" in beliefs or record.readings != Readings() else peels
    low_start = None
    if "first_depletion" in beliefs.keys() - priors.keys() and np.median(stock[:, -1]) > 1:
        low_start = hindsight.if_started_low(fit, beliefs, seed)
    result = StateSpace(
        True, r_hat, effective, shown, record.warnings,
        estimates={name: Estimate.of(values) for name, values in draws.items()},
        draws=draws,
        p_overfished=float((stock[:, -1] < 1).mean()),
        p_overfishing=float((fishing[:, -1] > 1).mean()),
        mase=hindsight.mase(fit, peels),
        mohns_rho=hindsight.mohns_rho(stock, [peel.b_over_bmsy for peel in alike]),
        mohns_rho_biomass=hindsight.mohns_rho(fit.biomass, [peel.biomass for peel in alike]),
        effective_tail_draws=tail,
        if_started_low=low_start if low_start and low_start < 1 else None,
        mostly_prior=[
            name
            for name in draws
            if name in beliefs.keys() - {"last_depletion"}
            and _unlearnt(draws[name], beliefs[name], name)
        ],
        annual=[
            StockYear(int(year), float(catch), *(Estimate.of(each[:, at]) for each in yearly))
            for at, (year, catch) in enumerate(zip(record.years, record.catch, strict=True))
        ],
        indices={name: _index_fit(fit, name) for name in record.indices},
        retrospective=peels,
    )  # fmt: skip
    return result, fit


def doubts(result: StateSpace) -> Iterator[tuple[str, dict[str, Any]]]:
    if {"msy", "peak_fishing"} & {*result.mostly_prior}:
        yield "msy_unlearnt", {}
    start = result.estimates.get("first_depletion")
    if start and start.median > _ABOVE_K:
        yield "starts_above_k", {"start": start.median}
    if result.if_started_low:
        yield "start_unknown", {"stock": result.if_started_low}
    for name in ("r", "msy", "first_depletion", "last_depletion", "process_sd", "peak_fishing"):
        if name not in result.priors:
            continue
        prior, median = result.priors[name], result.estimates[name].median
        if not prior.low < median < prior.high:
            yield "against_prior", {"parameter": name}
    for name, index in result.indices.items():
        misses = np.array([each for each in index.residuals if each is not None])
        lagged = float(misses[1:] @ misses[:-1] / max(misses @ misses, 1e-12))
        if misses.std() > 0.05 and lagged > 2 / math.sqrt(len(misses)):
            yield "index_strays", {"index": name, "autocorrelation": lagged}
    if result.mase is None:
        yield "no_hindcast", {}
    elif result.mase > 1:
        yield "poor_hindcast", {"mase": result.mase}
    for name, rho in (
        ("retrospective", result.mohns_rho),
        ("retrospective_biomass", result.mohns_rho_biomass),
    ):
        if rho is not None and not _RETROSPECTIVE[0] <= rho <= _RETROSPECTIVE[1]:
            yield name, {"rho": rho}
            break  # a doubt of the status is one of the stock's size too


def _unlearnt(draws: np.ndarray, prior: Prior, name: str) -> bool:
    """MSY is judged by its upper side: the catches alone cut off the lower, and that is no news."""
    values = np.log(draws) if prior.lognormal else draws
    spread = np.ptp(np.quantile(values, [0.5, 0.977])) / 2 if name == "msy" else values.std()
    halved = _HALF_NORMAL if name == "spawning_sensitivity" else 1
    return bool(spread > _UNLEARNT * prior.spread * halved)


def _index_fit(fit: Posterior, name: str) -> IndexFit:
    seen, fitted = fit.record.indices[name], list(map(Estimate.of, fit.expected_index(name).T))
    residuals = np.log(seen / [each.median for each in fitted])
    sd = Estimate.of(fit.observation_sd(name))
    return IndexFit(sd, list(map(finite, seen)), fitted, list(map(finite, residuals)))
