"""How near does the fit come to a known stock, with each kind of evidence? About ten minutes."""

from concurrent.futures import ProcessPoolExecutor
from typing import Any

import known_evidence as evidence
import numpy as np
from known_fisheries import known
from study import publish, table

from abm.assessment.state_space.fit import beliefs_of
from abm.assessment.state_space.posterior import Posterior, Standard
from abm.assessment.state_space.sources import weigh
from abm.calibration.fitted.in_force import spawning_share
from abm.calibration.fitted.records import records_of
from abm.calibration.fitted.stock import record_of
from abm.calibration.measurements import Measurements, read_measurements
from abm.errors import InputError
from abm.readers.frames import as_file
from abm.readers.logbook.read import read_in_detail
from abm.readers.table.field import Hints
from abm.scenario.fitted import Rules

FISHERIES = range(100)  # those of advice_worth.py
MISLED = range(30)  # those that are given biased evidence too
SHORT = Standard(200, 1.1, 50, 2)  # chains long enough for a median and an 80% range


def trial(number: int) -> dict[str, list[float]]:
    """By kind of evidence: the true B ÷ K, three points of the fitted one, and 1 for a dispute.
    This is `calibrate` without its fleets or its checks."""
    case, rng = known(number), np.random.default_rng([22, number])
    stock, found = case.today.stock, {}
    answers = evidence.interviews(case.shares, stock.growth_rate, rng)
    sample = evidence.lengths(case.fishing, stock.growth_rate, rng)
    kinds: dict[str, dict[str, Any]] = {
        "The logbook alone": {},
        "With interviews": {"interviews": answers},
        "With lengths": sample,
        "With both": sample | {"interviews": answers},
        "With a survey good to 20%": {"priors": evidence.depletion_survey(case.shares[-1], rng)},
    }
    biased: dict[str, dict[str, Any]] = {
        "Interviews that put the unfished river 50% too high": {
            "interviews": evidence.interviews(case.shares, stock.growth_rate, rng, 1.5)
        },
        "Lengths, with M given as half its value": sample | {"m": sample["m"] / 2},
        "Lengths, with M given as double": sample | {"m": sample["m"] * 2},
    }
    kinds |= biased if number in MISLED else {}
    with as_file(case.logbook) as path:
        records = records_of(*read_in_detail(path, False), 1.0, None, Rules())
    spawning = spawning_share(records, Rules(), stock.spawning_start, stock.spawning_end)
    for kind, given in kinds.items():
        tables = {name: given.get(name) for name in ("index-table", "interviews", "lengths")}
        growth, years = {key: given.get(key) for key in ("linf", "k", "m")}, records.years.index
        try:
            measured = read_measurements(tables, growth, [], (years[0], years[-1]), Hints(), [])
        except InputError:
            continue
        record = record_of(records, spawning, None, measured.get("", Measurements()))
        priors = beliefs_of(record, given.get("priors", {}))
        fit, sources = Posterior.of(record, priors, 1, SHORT), weigh(record, priors, 1)
        fit = fit.pooled_with(sources.without) if sources.without else fit
        points = np.quantile(fit.mean_over_bmsy[:, -1] / 2, [0.1, 0.5, 0.9])
        found[kind] = [case.shares[-1], *points, bool(sources.without)]
    return found


def main() -> None:
    with ProcessPoolExecutor(2) as pool:
        trials = list(pool.map(trial, FISHERIES))
    rows = []
    for kind in max(trials, key=len):
        true, low, middle, high, disputed = np.transpose([t[kind] for t in trials if kind in t])
        rows.append(
            [
                kind, f"{len(true)}", f"{np.corrcoef(true, middle)[0, 1]:.2f}",
                f"{np.abs(middle - true).mean():.2f}",
                f"{np.mean(middle - true):+.2f}".replace("-", "−"),
                f"{((low < true) & (true < high)).mean():.0%}", f"{disputed.mean():.0%}",
            ]
        )  # fmt: skip
    true = np.array([next(iter(each.values()))[0] for each in trials if each])
    headings = [
        "Evidence",
        "Fits",
        "Correlation",
        "Error, as a share of K",
        "Bias, as a share of K",
        "80% range holds",
        "Warned that sources disagree",
    ]
    off = np.abs(true - np.median(true)).mean()
    blind = f"Guessing the median of these stocks, for each of them, is off by {off:.2f} K."
    publish("known_stocks", "validation.md", [table(headings, rows), blind])


if __name__ == "__main__":
    main()
