"""What a converged fit's own checks hold against it, each as a name with values."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.translation import deferred

if TYPE_CHECKING:
    from abm.assessment.state_space.fit import StateSpace

_RETROSPECTIVE = (-0.22, 0.30)  # Mohn's ρ for short-lived fish (Hurtado-Ferro et al. 2015)
_ABOVE_K = 1.2  # assumed: more than good years would add to an unfished stock
SENTENCES = {
    "starts_above_k": deferred(
        "The fit starts the stock at {start:.1f} times its unfished size, so the early fall of the "
        "index is not put down to fishing, and the status may be too hopeful. If it was unfished "
        "then, give --prior first_depletion=0.9:1.1."
    ),
    "msy_unlearnt": deferred(
        "The data say little about MSY: its range is mostly that of its prior."
    ),
    "start_unknown": deferred(
        "The data fit as well if the stock was already depleted in the first year; it would then "
        "end at {stock:.1f} times its size at MSY. If you know how it stood, give --prior "
        "first_depletion=LOW:HIGH, as shares of K."
    ),
    "against_prior": deferred(
        "The estimate of {parameter} lies outside its prior's 95% range, which still pulls on it. "
        "Look for a change in how the data were kept, or give --prior {parameter}=LOW:HIGH."
    ),
    "index_strays": deferred(
        "{index!r} stays above or below the fit for years on end (autocorrelation "
        "{autocorrelation:.2f}). It may not follow the stock, and the ranges may be too narrow."
    ),
    "no_hindcast": deferred(
        "The record is too short to test the fit on years that it has not seen."
    ),
    "poor_hindcast": deferred(
        'On years that it had not seen, the fit predicted the index worse than "the same as last '
        'year" did (MASE {mase:.2f}).'
    ),
    "retrospective": deferred(
        "Fits to fewer years put the last stock {rho:+.0%} from where the whole record does "
        "(Mohn's rho), so the latest estimate may move as much."
    ),
}


def doubts(result: StateSpace) -> Iterator[tuple[str, dict[str, Any]]]:
    if {"msy", "peak_fishing"} & {*result.mostly_prior}:
        yield "msy_unlearnt", {}
    start = result.estimates.get("first_depletion")
    if start and start.median > _ABOVE_K:
        yield "starts_above_k", {"start": start.median}
    if result.if_started_low:
        yield "start_unknown", {"stock": result.if_started_low}
    for name in ("r", "msy", "first_depletion", "process_sd", "peak_fishing"):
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
    rho = result.mohns_rho
    if rho is not None and not _RETROSPECTIVE[0] <= rho <= _RETROSPECTIVE[1]:
        yield "retrospective", {"rho": rho}
