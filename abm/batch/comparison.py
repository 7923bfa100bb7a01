"""Policies run on the same floods and the same fishers."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import cached_property
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from abm.batch import robustness
from abm.batch.decision import GOAL, MOST_RISK, Decision, check_goal, decide
from abm.batch.execution import Progress, count_workers, counter, in_parallel, replicate_seed
from abm.batch.policies import OWN_RULES, check_keys, under_policies, with_own_settings
from abm.batch.ranking import leader
from abm.batch.statistics import Estimate, estimate, quantiles
from abm.batch.unknowns import unknowns_of
from abm.errors import InputError
from abm.model import tables
from abm.model.cautions import draw_warnings, fleet_warnings, policy_warnings
from abm.model.engine import Prepared, reading, with_limits_fixed
from abm.model.result import Result, assess
from abm.model.scores import SCORES
from abm.model.truth import Truth
from abm.model.world import check_run, check_whole
from abm.rules.state import Column
from abm.scenario.scenario import CURRENT, INSTRUMENTS, Scenario, Source

USUAL_POLICIES = ("open-access", "closed-season", "defeso", "total-quota", "individual-quota")
MOST_YEARS_KEPT = 2_000_000  # policies × replicates × years


class Digest(NamedTuple):
    """What a comparison keeps of one run."""

    scores: dict[str, float]
    annual: tables.Table
    season: tables.Table  # the mean January, February, …
    assessed_msy: float  # NaN where there is no fit
    truth: Truth
    unknowns: dict[str, float]

    @classmethod
    def of(cls, result: Result) -> "Digest":
        months = tables.monthly(result._weeks)
        season = {name: column.reshape(-1, 12).mean(axis=0) for name, column in months.items()}
        msy = None if result.scenario.history else assess(result, bootstrap=0).schaefer.msy
        unknowns = unknowns_of(result.scenario)
        return cls(result.scores, result._annual, season, msy or np.nan, result.truth, unknowns)


class Comparison:
    """The outcome of `compare`. The first policy is the one that the others are set against."""

    def __init__(
        self,
        runs: list[tuple[Prepared, list[Digest]]],
        seed: int,
        goal: str = GOAL,
        risk: float = MOST_RISK,
    ) -> None:
        self._goal, self._risk, self._fishery = goal, risk, runs[0][0].scenario
        self._unknowns = _stack([digest.unknowns for digest in runs[0][1]])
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
        """A row for each run: `policy`, `replicate`, `seed`, any `draw`, and the scores."""
        seeds = [replicate_seed(self.seed, replicate) for replicate in range(self.replicates)]
        draws = self._fishery.draws
        drawn = {"draw": np.arange(len(seeds)) % draws.count} if draws else {}
        frames = [
            pd.DataFrame(
                {"policy": policy, "replicate": range(len(seeds)), "seed": seeds} | drawn | scores
            )
            for policy, scores in self._scores.items()
        ]
        return pd.concat(frames, ignore_index=True)

    def estimate(self, policy: str, score: str, against: str | None = None) -> Estimate:
        """A score's `mean`, `low` and `high`; or those of its paired difference from `against`."""
        return estimate(self._values(policy, score, against))

    def _values(self, policy: str, score: str, against: str | None = None) -> Column:
        values = self._scores[policy][score]
        return values - self._scores[against][score] if against else values

    def _spread(self, policy: str, score: str, against: str | None = None) -> dict[str, Any]:
        values = self._values(policy, score, against)
        return estimate(values)._asdict() | quantiles(values)

    @cached_property
    def decision(self) -> Decision:
        """The `choice`, what to `measure_next`, and by policy `chance_best`, `regret`, `risk`."""
        return decide(self._scores, self._unknowns, self._goal, self._risk)

    @property
    def warnings(self) -> list[str]:
        found = self._cautions()
        if self.replicates == 1:
            return [*found, "One replicate gives no interval, so no difference can be judged."]
        # Among draws, the decision says which policies cannot be told apart.
        for first, second in () if self._fishery.draws else combinations(self.scenarios, 2):
            alike = [
                name
                for score, name in robustness.RANKED.items()
                if not self.estimate(first, score, second).sign
            ]
            if alike:
                found.append(f"{first} and {second} cannot be told apart on {', '.join(alike)}.")
        return found

    def _renamed(self, names: Mapping[str, str]) -> "Comparison":
        """Only these policies, under new names."""

        def renamed(by_policy: Mapping[str, Any]) -> dict[str, Any]:
            return {new: by_policy[old] for old, new in names.items()}

        other = copy.copy(self)
        other.__dict__.pop("decision", None)
        for field in ("scenarios", "_digests", "_scores", "_means"):
            setattr(other, field, renamed(getattr(self, field)))
        other._cases = [
            robustness.Case(
                case.name,
                renamed(case.means),
                {
                    score: [(names[a], names[b]) for a, b in pairs if a in names and b in names]
                    for score, pairs in case.reversals.items()
                },
            )
            for case in self._cases
        ]
        return other

    def _cautions(self) -> list[str]:
        found = fleet_warnings(self._fishery) + draw_warnings(self._fishery, self.replicates)
        for policy, scenario in self.scenarios.items():
            found += policy_warnings(scenario, self._means[policy], self.years)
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
                    score: self._spread(policy, score)
                    | {"difference": self._spread(policy, score, baseline)}
                    for score in SCORES
                }
                for policy in self.scenarios
            },
            "decision": self.decision.to_dict(),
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
    replicates: int | None = None,
    seed: int = 1,
    settings: Mapping[str, Any] | None = None,
    robustness_check: bool = True,
    workers: int | None = None,
    progress: Progress | None = None,
    goal: str = GOAL,
    risk: float = MOST_RISK,
) -> Comparison:
    """Run each policy on the same replicates: 20, or one for each draw of a fitted fishery. Any
    other is then run again for other readings of it. The choice is the best on `goal`, of those
    that are mostly obeyed and whose chance of depleting the stock is within `risk`."""
    check_run(years, seed)
    check_goal(goal, risk)
    workers = count_workers(workers)
    fishery = fishery if isinstance(fishery, Scenario) else Scenario.load(fishery)
    if replicates is None:
        replicates = fishery.draws.count if fishery.draws and fishery.draws.count > 1 else 20
    check_whole("replicates", replicates, 1, 10_000)
    if policies is None:
        own = any(
            rule != getattr(fishery.current, name, None)
            for name in INSTRUMENTS
            if (rule := getattr(fishery, name))
        )
        policies = [*[CURRENT] * bool(fishery.history), *USUAL_POLICIES, *[OWN_RULES] * own]
    scenarios = under_policies(fishery, policies)
    check_keys(settings or {}, scenarios)
    scenarios = [with_own_settings(scenario, settings or {}) for scenario in scenarios]
    if len(scenarios) * replicates * years > MOST_YEARS_KEPT:
        raise InputError(
            f"Policies × replicates × years passes the limit of {MOST_YEARS_KEPT:,}. Lower one."
        )
    prepared = [Prepared(scenario) for scenario in scenarios]
    in_doubt = robustness_check and len(prepared) > 1 and prepared[0].truth.msy > 0
    cases = robustness.doubts(prepared[0]) if in_doubt and not scenarios[0].history else {}
    advance = counter(progress, (1 + len(cases)) * len(prepared) * replicates)

    def run_all(group: list[Scenario], keep: Any) -> list[list[Any]]:
        def run(task: tuple[int, Scenario]) -> Any:
            replicate, scenario = task
            one = Prepared(reading(scenario, replicate))
            return keep(one.run(years, replicate_seed(seed, replicate)))

        # Today's rules are often another policy's too, and need only be run once.
        unnamed = [scenario.model_copy(update={"policy": ""}) for scenario in group]
        kept, distinct = [], list(dict.fromkeys(unnamed))
        for outcome in in_parallel(run, product(range(replicates), distinct), workers):
            kept.append(outcome)
            advance(1)
        advance(replicates * (len(group) - len(distinct)))
        return [kept[distinct.index(scenario) :: len(distinct)] for scenario in unnamed]

    runs = list(zip(prepared, run_all(scenarios, Digest.of), strict=True))
    comparison = Comparison(runs, seed, goal, risk)
    if in_doubt and scenarios[0].draws:
        comparison._cases = robustness.among_draws(comparison._scores, comparison._unknowns)
    for name, changes in cases.items():
        group = [with_limits_fixed(scenario).with_settings(changes) for scenario in scenarios]
        scores = map(_stack, run_all(group, lambda result: result.scores))
        other = dict(zip(comparison.scenarios, scores, strict=True))
        comparison._cases.append(robustness.judge(name, comparison._scores, other))
    return comparison
