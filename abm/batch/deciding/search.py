"""Searching policy settings for the trade-off between objectives, with pymoo's NSGA-II."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.sampling.lhs import LHS
from pymoo.optimize import minimize

from abm.batch.deciding.pareto import Candidate, choose, costs_of, excesses, pareto_front
from abm.batch.deciding.ranking import can_lead, excess_breaking
from abm.batch.deciding.robustness import other_spawning
from abm.batch.deciding.statistics import Estimate, estimate
from abm.batch.running.design import Design, Settings, check_size, decode, ranges_to_explore
from abm.batch.running.experiment import Plan, Search
from abm.batch.running.policies import applies, with_own_settings
from abm.batch.running.runner import OpenRunner, Runner
from abm.batch.storing.journal import Journal
from abm.errors import InputError
from abm.messages import Message, Worded, in_words
from abm.model.engine import Prepared
from abm.model.output.cautions import draw_warnings
from abm.model.output.scores import SCORES
from abm.numerals import money
from abm.scenario import files
from abm.scenario.fitted import Draws
from abm.scenario.instruments import INSTRUMENTS, format_of
from abm.scenario.keys import parse_key
from abm.scenario.money import in_money
from abm.scenario.policies import ADMINISTRATION
from abm.scenario.scenario import Scenario
from abm.translation import deferred

_FRESH_REPLICATES = 20  # at the least


@dataclass(frozen=True)
class Choice:
    name: str
    why: Message
    case: str  # the one it was found in
    found: Candidate
    scenario: Scenario  # the stated fishery, under this policy
    fresh: dict[str, dict[str, Estimate]]  # by case, then score

    @property
    def reason(self) -> str:
        """As JSON and policy files hold it."""
        return self.why.english

    @property
    def means(self) -> dict[str, float]:
        """On fresh seeds, in the case that it was found in."""
        return {score: value.mean for score, value in self.fresh[self.case].items()}

    def to_toml(self, search: str) -> str:
        """As a policy's file. It leaves out the keys that are drawn, since it would fix them."""
        scenario, draws = self.scenario, self.scenario.draws or Draws()
        tables = scenario.model_dump(include={*INSTRUMENTS, *ADMINISTRATION}, exclude_none=True)
        for section, _, name in map(parse_key, draws.times | draws.plus):
            tables.get(section, {}).pop(name, None)
        about = f"From the search {search}: {self.reason} ({self.case})"
        return files.dumps({"name": self.name, "description": about} | tables, format_of(scenario))


@dataclass(frozen=True)
class TradeOff:
    plan: Plan
    tried: dict[str, list[Candidate]]  # by case
    fronts: dict[str, list[Candidate]]
    choices: list[Choice]
    open_access: dict[str, dict[str, Estimate]]
    today: dict[str, dict[str, Estimate]]  # under the fishery's own rules
    notes: list[Message]

    @property
    def warnings(self) -> list[str]:
        return in_words(self.notes)

    def to_dict(self) -> dict[str, Any]:
        def intervals(fresh: dict[str, dict[str, Estimate]]) -> dict[str, Any]:
            return {
                case: {s: e._asdict() for s, e in found.items()} for case, found in fresh.items()
            }

        return {
            "chosen": [
                {"name": c.name, "reason": c.reason, "case": c.case, "settings": c.found.settings,
                 "search_scores": c.found.scores, "scores": intervals(c.fresh)}
                for c in self.choices
            ],
            "open_access": intervals(self.open_access),
            "current": intervals(self.today),
            "front": [
                {"case": case, "policy": c.scenario.policy, "settings": c.settings,
                 "scores": c.scores}
                for case, front in self.fronts.items()
                for c in front
            ],
            "warnings": self.warnings,
        }  # fmt: skip


class _PolicyProblem(Problem):
    """One policy's settings as a point of the unit cube."""

    def __init__(self, plan: Plan, ranges: Mapping[str, Sequence[Any]], runner: Runner) -> None:
        self.search = search = plan.experiment.optimize
        limits = len(search.at_most) + len(search.at_least) + 1
        super().__init__(len(ranges), len(search.objectives), n_ieq_constr=limits, xl=0.0, xu=1.0)
        self.plan, self.ranges, self.runner = plan, ranges, runner
        self.tried: list[Candidate] = []

    def score(self, points: list[Settings]) -> list[dict[str, float]]:
        means = Design(self.plan, points).scores(self.runner).mean(axis=(1, 2))
        scores = [dict(zip(SCORES, row.tolist(), strict=True)) for row in means]
        scenario = self.plan.scenarios[0]
        self.tried += [Candidate(scenario, *pair) for pair in zip(points, scores, strict=True)]
        return scores

    def _evaluate(self, cube: NDArray[Any], out: dict[str, Any], *_: Any, **__: Any) -> None:
        scores = self.score([_rounded(self.ranges, point) for point in cube])
        out["F"] = np.array([costs_of(self.search, row) for row in scores])
        out["G"] = np.array([[*excesses(self.search, row), excess_breaking(row)] for row in scores])


def _rounded(ranges: Mapping[str, Sequence[Any]], point: Sequence[float]) -> Settings:
    """Settings to about a hundredth of their range: no law is written more finely."""
    settings = decode(ranges, point)
    for key, (low, high) in ranges.items():
        if isinstance(settings[key], float):
            digits = 2 - round(math.log10(high - low) - 0.3)
            settings[key] = float(min(max(round(settings[key], digits), low), high))
    return settings


def _cases(plan: Plan, ranges: Mapping[str, Any]) -> dict[str, Settings]:
    """Advice on a closure's dates depends on the spawning term, so it comes both ways. A fitted
    fishery's draws hold both already."""
    fishery = plan.scenarios[0]
    if fishery.history or not any(key.startswith("closed_season.") for key in ranges):
        return {deferred("as stated"): {}}
    on, other = fishery.stock.spawning_sensitivity, other_spawning(Prepared(fishery))
    return {
        deferred("spawning off"): other if on else {},
        deferred("spawning on"): {} if on else other,
    }


def optimize(plan: Plan, start: OpenRunner, journal: Journal | None) -> TradeOff:
    experiment, ranges, search = plan.experiment, ranges_to_explore(plan), plan.experiment.optimize
    for key in ranges:
        if parse_key(key).section not in (*INSTRUMENTS, *ADMINISTRATION):
            raise InputError(
                "{file}: no policy can set {key}. Move it to [uncertain].", file=plan.label, key=key
            )
    Design(plan, [{}])  # checks the ends of the ranges
    cases = _cases(plan, ranges)
    free = {s.policy: {k: r for k, r in ranges.items() if _matters(k, s)} for s in plan.scenarios}
    points = sum(search.population * search.generations if keys else 1 for keys in free.values())
    runs = len(cases) * points * experiment.replicates
    check_size(plan, runs)
    has_rules = any(getattr(plan.fishery, name) for name in INSTRUMENTS)
    fresh = max(experiment.replicates, _FRESH_REPLICATES)
    runs += len(cases) * fresh * (1 + has_rules + len(cases) * search.choose)

    with start(runs) as runner:
        if journal:
            journal.follow(runner, "optimize", plan.identity)
        tried: dict[str, list[Candidate]] = {case: [] for case in cases}
        for case, changes in cases.items():
            for scenario in plan.scenarios:
                single = replace(plan, scenarios=(scenario.with_settings(changes),))
                problem = _PolicyProblem(single, free[scenario.policy], runner)
                if problem.n_var:
                    algorithm = NSGA2(pop_size=search.population, sampling=LHS())
                    stop = ("n_gen", search.generations)
                    minimize(problem, algorithm, stop, seed=experiment.seed, copy_algorithm=False)
                else:
                    problem.score([{}])
                tried[case] += [replace(found, scenario=scenario) for found in problem.tried]
        fronts = {case: pareto_front(search, candidates) for case, candidates in tried.items()}

        def rescore(scenario: Scenario) -> dict[str, dict[str, Estimate]]:
            again = experiment.model_copy(update={"replicates": fresh, "ranges": {}})
            single = replace(plan, experiment=again, scenarios=(scenario,))
            values = Design(single, [*cases.values()], experiment.replicates).scores(runner)
            return {
                case: dict(zip(SCORES, map(estimate, table[:, 0].T), strict=True))
                for case, table in zip(cases, values, strict=True)
            }

        choices: list[Choice] = []
        for case, front in fronts.items():
            for reason, found in choose(search, front):
                name = f"choice-{len(choices) + 1}"
                scenario = with_own_settings(found.scenario, found.settings)
                choice = Choice(name, reason, case, found, scenario, rescore(scenario))
                if can_lead(choice.means):
                    choices.append(choice)
        baseline = rescore(plan.scenarios[0].with_policy("open-access"))
        today = rescore(plan.fishery) if has_rules else baseline
    notes = [*plan.notes, *draw_warnings(plan.scenarios[0], experiment.replicates)]
    notes += _budget_warnings(search, plan.scenarios[0])
    notes += _warnings(search, fronts, choices)
    return TradeOff(plan, tried, fronts, choices, baseline, today, notes)


def _matters(key: str, scenario: Scenario) -> bool:
    return applies(key, scenario) and any(getattr(scenario, name) for name in INSTRUMENTS)


def _budget_warnings(search: Search, scenario: Scenario) -> Iterator[Message]:
    cost = in_money(scenario, "patrols.cost")
    for score in ("patrol_cost", "public_cost"):
        if 0 < search.at_most.get(score, cost) < cost:
            yield Message(
                "The limit of {most} on {score} does not pay for one patrol all year, which costs "
                "{cost} in this fishery.",
                most=Worded(money, search.at_most[score], scenario.currency),
                score=score,
                cost=Worded(money, cost, scenario.currency),
            )


def _warnings(search: Search, cases: Iterable[str], choices: list[Choice]) -> Iterator[Message]:
    for case in cases:
        if not any(choice.case == case for choice in choices):
            yield Message(
                "No policy tried keeps the limits and is not widely broken ({case}). Loosen "
                "the limits, or widen the ranges.",
                case=Message(case),
            )
    for choice in choices:
        limited = [*search.at_most, *search.at_least]
        for score, excess in zip(limited, excesses(search, choice.means), strict=True):
            if excess > 0:
                yield Message(
                    "{policy} breaks the limit on {score} when scored on fresh seeds.",
                    policy=choice.name,
                    score=score,
                )
