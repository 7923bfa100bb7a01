"""Policies run on the same floods and the same fishers."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from abm.batch import robustness
from abm.batch.execution import Progress, count_workers, counter, in_parallel, replicate_seed
from abm.batch.policies import OWN_RULES, check_keys, under_policies, with_own_settings
from abm.batch.ranking import leader
from abm.batch.statistics import Estimate, estimate
from abm.errors import InputError
from abm.model import tables
from abm.model.cautions import fleet_warnings, policy_warnings
from abm.model.engine import Prepared
from abm.model.result import Result, assess
from abm.model.scores import SCORES
from abm.model.world import check_run, check_whole
from abm.rules.state import Column
from abm.scenario.scenario import INSTRUMENTS, Scenario, Source

USUAL_POLICIES = ("open-access", "closed-season", "defeso", "total-quota", "individual-quota")
MOST_YEARS_KEPT = 2_000_000  # policies × replicates × years


class Digest(NamedTuple):
    """What a comparison keeps of one run."""

    scores: dict[str, float]
    annual: tables.Table
    season: tables.Table  # the mean January, February, …
    assessed_msy: float  # NaN where there is no fit

    @classmethod
    def of(cls, result: Result) -> "Digest":
        months = tables.monthly(result._weeks)
        season = {name: column.reshape(-1, 12).mean(axis=0) for name, column in months.items()}
        msy = assess(result, bootstrap=0).schaefer.msy
        return cls(result.scores, result._annual, season, msy or np.nan)


class Comparison:
    """The outcome of `compare`. The first policy is the one that the others are set against."""

    def __init__(self, runs: list[tuple[Prepared, list[Digest]]], seed: int) -> None:
        self.scenarios = {prepared.scenario.policy: prepared.scenario for prepared, _ in runs}
        self.truth, self.seed = runs[0][0].truth, seed
        self._digests = {prepared.scenario.policy: digests for prepared, digests in runs}
        self._scores = {
            policy: _stack([digest.scores for digest in digests])
            for policy, digests in self._digests.items()
        }
        self._means = robustness.mean_scores(self._scores)
        self._cases: list[robustness.Case] = []
        self.replicates, self.years = len(runs[0][1]), len(runs[0][1][0].annual["year"])

    @property
    def results(self) -> pd.DataFrame:
        """A row for each run: `policy`, `replicate`, `seed` and the scores."""
        seeds = [replicate_seed(self.seed, replicate) for replicate in range(self.replicates)]
        frames = [
            pd.DataFrame(
                {"policy": policy, "replicate": range(len(seeds)), "seed": seeds, **scores}
            )
            for policy, scores in self._scores.items()
        ]
        return pd.concat(frames, ignore_index=True)

    def estimate(self, policy: str, score: str, against: str | None = None) -> Estimate:
        """A score's `mean`, `low` and `high`; or those of its paired difference from `against`."""
        values = self._scores[policy][score]
        return estimate(values - self._scores[against][score] if against else values)

    @property
    def warnings(self) -> list[str]:
        found = fleet_warnings(next(iter(self.scenarios.values())))
        for policy, scenario in self.scenarios.items():
            found += policy_warnings(scenario, self._means[policy], self.years)
        if self.replicates == 1:
            return [*found, "One replicate gives no interval, so no difference can be judged."]
        for first, second in combinations(self.scenarios, 2):
            alike = [
                name
                for score, name in robustness.RANKED.items()
                if not self.estimate(first, score, second).sign
            ]
            if alike:
                found.append(f"{first} and {second} cannot be told apart on {', '.join(alike)}.")
        return found

    def to_dict(self) -> dict[str, Any]:
        """What `piracema compare --json` prints."""
        baseline = next(iter(self.scenarios))
        return {
            "fishery": self.scenarios[baseline].name,
            "years": self.years,
            "replicates": self.replicates,
            "seed": self.seed,
            "truth": asdict(self.truth),
            "policies": {
                policy: {
                    score: self.estimate(policy, score)._asdict()
                    | {"difference": self.estimate(policy, score, baseline)._asdict()}
                    for score in SCORES
                }
                for policy in self.scenarios
            },
            "leaders": {score: leader(self._means, score) for score in robustness.RANKED},
            "robustness": {
                score: {
                    "survives": not any(case.reversals[score] for case in self._cases),
                    "cases": {
                        case.name: {
                            "means": {policy: row[score] for policy, row in case.means.items()},
                            "reversals": case.reversals[score],
                            "leader": leader(case.means, score),
                        }
                        for case in self._cases
                    },
                }
                for score in robustness.RANKED
                if self._cases
            },
            "warnings": self.warnings,
        }


def _stack(rows: Sequence[Mapping[str, Any]]) -> dict[str, Column]:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def series(comparison: Comparison, policy: str, period: str = "annual") -> dict[str, Column]:
    """A policy's `annual` or `season` columns, with a row for each replicate."""
    return _stack([getattr(digest, period) for digest in comparison._digests[policy]])


def compare(
    fishery: Scenario | Source,
    policies: Sequence[Source | Scenario] | None = None,
    *,
    years: int = 30,
    replicates: int = 20,
    seed: int = 1,
    settings: Mapping[str, Any] | None = None,
    robustness_check: bool = True,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Run each policy on the same replicates; then again for other readings of the fishery."""
    check_run(years, seed)
    check_whole("replicates", replicates, 1, 10_000)
    workers = count_workers(workers)
    fishery = fishery if isinstance(fishery, Scenario) else Scenario.load(fishery)
    if policies is None:
        has_rules = any(getattr(fishery, name) for name in INSTRUMENTS)
        policies = [*USUAL_POLICIES, *[OWN_RULES] * has_rules]
    scenarios = under_policies(fishery, policies)
    check_keys(settings or {}, scenarios)
    scenarios = [with_own_settings(scenario, settings or {}) for scenario in scenarios]
    if len(scenarios) * replicates * years > MOST_YEARS_KEPT:
        raise InputError(
            f"Policies × replicates × years passes the limit of {MOST_YEARS_KEPT:,}. Lower one."
        )
    prepared = [Prepared(scenario) for scenario in scenarios]
    seeds = [replicate_seed(seed, replicate) for replicate in range(replicates)]
    in_doubt = robustness_check and len(prepared) > 1 and prepared[0].truth.msy > 0
    cases = robustness.doubts(prepared[0]) if in_doubt else {}
    advance = counter(progress, (1 + len(cases)) * len(prepared) * replicates)

    def run_all(group: list[Prepared], keep: Any) -> list[list[Any]]:
        kept = []
        tasks = product(group, seeds)
        for outcome in in_parallel(lambda task: keep(task[0].run(years, task[1])), tasks, workers):
            kept.append(outcome)
            advance(1)
        return [kept[start : start + replicates] for start in range(0, len(kept), replicates)]

    comparison = Comparison(list(zip(prepared, run_all(prepared, Digest.of), strict=True)), seed)
    fixed = [robustness.with_limits_fixed(one) for one in prepared] if cases else []
    for name, changes in cases.items():
        group = [Prepared(scenario.with_settings(changes)) for scenario in fixed]
        scores = map(_stack, run_all(group, lambda result: result.scores))
        other = dict(zip(comparison.scenarios, scores, strict=True))
        comparison._cases.append(robustness.judge(name, comparison._scores, other))
    return comparison
