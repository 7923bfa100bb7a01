"""Which parameters matter: Morris's screening and Sobol's indices, through SALib."""

import math
import warnings
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from SALib.analyze import morris as morris_analysis
from SALib.analyze import sobol as sobol_analysis
from SALib.sample import morris as morris_sample
from SALib.sample import sobol as sobol_sample

from abm.batch.running.design import Design, check_size, decode, ranges_to_explore
from abm.batch.running.experiment import Plan
from abm.batch.running.runner import OpenRunner
from abm.batch.storing.journal import Journal
from abm.errors import InputError
from abm.messages import Message, in_words
from abm.model.output.cautions import draw_warnings
from abm.model.output.scores import SCORES
from abm.translation import deferred

_MOST_RUNS = 1_000_000  # all are held in memory
_WIDE = 0.15  # half an interval, past which a Sobol index says little
# Our name for each index, and SALib's.
_INDICES = {"morris": {"mu_star": "mu_star"}, "sobol": {"first_order": "S1", "total": "ST"}}


@dataclass(frozen=True)
class Index:
    """`mu_star` is in the score's unit, for a parameter's whole range; the others are shares."""

    policy: str
    score: str
    index: str
    parameter: str
    value: float
    low: float
    high: float

    @property
    def vague(self) -> bool:
        return self.index != "mu_star" and self.high - self.value > _WIDE

    def may_pass(self, other: "Index") -> bool:
        return self.high > other.low


@dataclass(frozen=True)
class Indices:
    plan: Plan
    runs: int
    indices: list[Index]
    notes: list[Message]

    @property
    def warnings(self) -> list[str]:
        return in_words(self.notes)

    def to_dict(self) -> dict[str, Any]:
        rows = [asdict(index) for index in self.indices]
        return {"runs": self.runs, "indices": rows, "warnings": self.warnings}


def sensitivity(
    plan: Plan, method: str | None, start: OpenRunner, journal: Journal | None
) -> Indices:
    """Explain each score's mean over replicates. All points share their seeds."""
    experiment, ranges = plan.experiment, ranges_to_explore(plan)
    method = method or experiment.sensitivity.method
    if method not in (*_INDICES, "both"):
        raise InputError(
            "--method {method} is not a choice. Give morris, sobol or both.", method=method
        )
    problem = {"num_vars": len(ranges), "names": list(ranges), "bounds": [[0, 1]] * len(ranges)}
    sizes = {
        "morris": experiment.sensitivity.trajectories,
        "sobol": 2 ** math.ceil(math.log2(experiment.samples)),  # Sobol's sequence wants this
    }
    sizes = {name: size for name, size in sizes.items() if method in (name, "both")}
    runs = sum(sizes.values()) * (len(ranges) + 2) * experiment.replicates * len(plan.scenarios)
    check_size(plan, runs, _MOST_RUNS)
    Design(plan, [{}])  # checks the ends of the ranges
    cubes = {name: sample(name, problem, size, experiment.seed) for name, size in sizes.items()}
    designs = {
        name: Design(plan, [decode(ranges, point) for point in cube])
        for name, cube in cubes.items()
    }
    for design in designs.values():
        design.validate()
    runs = sum(design.size for design in designs.values())
    notes, indices = plan.notes + draw_warnings(plan.scenarios[0], experiment.replicates), []
    with start(runs) as runner:
        if journal:
            journal.follow(runner, method, plan.identity)
        means = {name: d.scores(runner).mean(axis=1) for name, d in designs.items()}
    for name, cube in cubes.items():
        for place, scenario in enumerate(plan.scenarios):
            for score in experiment.sensitivity.scores:
                values = means[name][:, place, list(SCORES).index(score)]
                if np.ptp(values) == 0:
                    note = deferred("{policy}: {score} never changes, so it has no indices.")
                    notes.append(Message(note, policy=scenario.policy, score=score))
                    continue
                for row in analyse(name, problem, cube, values, experiment.seed):
                    indices.append(Index(scenario.policy, score, *row))
    if any(row.vague for row in indices):
        note = deferred(
            "Some Sobol intervals are wider than ±{width}. Raise samples to narrow them."
        )
        notes.append(Message(note, width=_WIDE))
    return Indices(plan, runs, indices, list(dict.fromkeys(notes)))


def sample(method: str, problem: dict[str, Any], size: int, seed: int) -> Any:
    # SALib takes a seed of 0 for no seed.
    if method == "morris":
        return morris_sample.sample(problem, size, seed=seed or 1)
    return sobol_sample.sample(problem, size, calc_second_order=False, seed=seed or 1)


def analyse(
    method: str, problem: dict[str, Any], cube: Any, values: Any, seed: int
) -> list[tuple[str, str, float, float, float]]:
    """Rows of index, parameter, value, and a 95% bootstrap interval."""
    resampling: Any = {"num_resamples": 500, "seed": seed or 1}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # a resample with no variance
        if method == "morris":
            found = morris_analysis.analyze(problem, cube, values, **resampling)
        else:
            found = sobol_analysis.analyze(problem, values, calc_second_order=False, **resampling)
    return [
        (index, name, float(value), float(value - margin), float(value + margin))
        for index, key in _INDICES[method].items()
        for name, value, margin in zip(
            problem["names"], found[key], found[f"{key}_conf"], strict=True
        )
    ]
