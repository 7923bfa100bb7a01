"""What each source says of the stock alone, and which of them disagree."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from abm.assessment.state_space.posterior import COHORTS, FOR_MEDIANS, Posterior
from abm.assessment.state_space.priors import GROWTH_PER_DEATH, Prior
from abm.assessment.state_space.record import Readings, Record

LOGBOOK, SURVEYS, PRIOR, INTERVIEWS, LENGTHS = (
    "logbook",
    "surveys",
    "prior",
    "interviews",
    "lengths",
)
_RARE = 0.025  # of the draws: two sources that change places less often than this disagree
_DRAWS = 2000
_LOOSE = 3.0  # times the spread of the prior on fishing, where the logbook is set aside
_SETTLED = (0.02, 1.0)  # the least and most B ÷ K that lengths alone are taken to show


class Sources(NamedTuple):
    alone: dict[str, np.ndarray]  # draws of the last year's B ÷ K
    disputes: list[tuple[str, str]]
    without: list[Posterior]  # each source that is in most disputes, set aside in turn
    overruling: tuple[str, ...] = ()  # those at odds with the general priors, but not the logbook
    old_lengths: int = 0  # their year, if they tell of an earlier stock than the last


def weigh(record: Record, priors: Mapping[str, Prior], seed: int) -> Sources:
    """Nothing, if the logbook is the only source. The record's first index is the logbook's."""
    rng, readings, alone = np.random.default_rng(seed), record.readings, {}

    def drawn(reading: Prior) -> np.ndarray:
        return rng.lognormal(reading.centre, reading.spread, _DRAWS)

    if last := priors.get("last_depletion"):
        alone[PRIOR] = drawn(last)
    if readings.depletion:
        alone[INTERVIEWS] = drawn(readings.depletion)
    if readings.total_mortality and readings.natural_mortality:
        natural = drawn(readings.natural_mortality)
        pressure = (drawn(readings.total_mortality) - natural) / (natural * drawn(GROWTH_PER_DEATH))
        alone[LENGTHS] = np.clip(1 - pressure, *_SETTLED)  # where that F ÷ r would leave it
    indexed = [LOGBOOK, SURVEYS][: len(record.indices)]
    if len(names := {*indexed, *alone}) == 1:
        return Sources({}, [], [])

    def without(aside: set[str]) -> Posterior:
        return Posterior.of(*_set_aside(record, priors, aside), seed, FOR_MEDIANS)

    paths = {
        name: rng.choice(without(names - {name}).mean_over_bmsy / 2, _DRAWS) for name in indexed
    }
    alone = {name: path[:, -1] for name, path in paths.items()} | alone
    then = min(readings.measured_in, record.years[-1]) - record.years[0]
    old = LENGTHS in alone and record.years[-1] - readings.measured_in >= COHORTS

    def disagree(one: str, other: str) -> bool:
        """Old lengths are held against the stock of their own year, where a source shows it."""
        if old and other == LENGTHS:
            return one in paths and _apart(paths[one][:, then], alone[other])
        return _apart(alone[one], alone[other])

    disputes = [pair for pair in combinations(alone, 2) if disagree(*pair)]
    overruling = [other for one, other in disputes if one == LOGBOOK]
    if overruling:  # a general prior is no evidence, and so is no reason to doubt a measurement
        loose = Posterior.of(
            *_set_aside(record, _loosened(priors), names - {LOGBOOK}), seed, FOR_MEDIANS
        )
        allowed = rng.choice(loose.mean_over_bmsy[:, -1] / 2, _DRAWS)
        overruling = [name for name in overruling if not _apart(allowed, alone[name])]
        disputes = [pair for pair in disputes if pair[0] != LOGBOOK or pair[1] not in overruling]
    if SURVEYS in paths and (LOGBOOK, SURVEYS) not in disputes and _trends_apart(record):
        disputes.append((LOGBOOK, SURVEYS))
    # One source against several that agree is the one to doubt.
    counts = Counter(name for pair in disputes for name in pair)
    aside = [name for name in counts if counts[name] == max(counts.values())]
    rivals = [without({name}) for name in dict.fromkeys(aside + [LOGBOOK] * bool(overruling))]
    return Sources(alone, disputes, rivals, tuple(overruling), readings.measured_in * old)


def _loosened(priors: Mapping[str, Prior]) -> dict[str, Prior]:
    if not (peak := priors.get("peak_fishing")):
        return dict(priors)
    return {**priors, "peak_fishing": peak._replace(spread=_LOOSE * peak.spread)}


def _apart(one: np.ndarray, other: np.ndarray) -> bool:
    """Lengths cannot pass their bounds, so nothing is apart from them for lying beyond."""
    one, other = np.clip(one, *_SETTLED), np.clip(other, *_SETTLED)
    return bool(min(np.mean(one >= other), np.mean(one <= other)) < _RARE)


def _trends_apart(record: Record) -> bool:
    """Whether any survey's ratio to the catch rate drifts by half, and by more than chance."""
    rate, *surveys = np.log(list(record.indices.values()))
    for gaps in surveys - rate:
        years, gaps = record.years[gaps == gaps], gaps[gaps == gaps]
        if len(years) > 3:
            (slope, _), variances = np.polyfit(years, gaps, 1, cov=True)
            if abs(slope) > max(3 * variances[0, 0] ** 0.5, np.log(1.5) / np.ptp(years)):
                return True
    return False


def _set_aside(
    record: Record, priors: Mapping[str, Prior], aside: set[str]
) -> tuple[Record, dict[str, Prior]]:
    """The catches stay in any case."""
    rate, *surveys = record.indices
    muted, readings, kept = {*[rate] * (LOGBOOK in aside)}, record.readings, dict(priors)
    if SURVEYS in aside:
        muted |= {*surveys}
    if LOGBOOK in aside:
        kept = _loosened(kept)
    if PRIOR in aside:
        del kept["last_depletion"]
    if INTERVIEWS in aside:
        readings = readings._replace(depletion=None, growth=None)
    if LENGTHS in aside:
        readings = Readings(readings.depletion, readings.growth)
    return replace(record, readings=readings, muted=frozenset(muted)), kept
