"""The runs of an experiment, each worked out from its number so that none need be stored."""

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.batch.running.chunks import Run
from abm.batch.running.execution import replicate_seed
from abm.batch.running.experiment import Plan
from abm.batch.running.policies import with_own_settings
from abm.batch.running.runner import Runner, chunk_size
from abm.errors import InputError
from abm.messages import about
from abm.model.engine import draw_for_replicate
from abm.model.output.scores import SCORES
from abm.scenario.dates import day_at, tidy_day, year_share
from abm.scenario.schema import PARAMETERS

MOST_RUNS = 10_000_000
Settings = dict[str, Any]


def decode(ranges: Mapping[str, Sequence[Any]], shares: Sequence[float]) -> Settings:
    """A point of the unit cube as settings. Dates run forward from the first to the second."""
    settings: Settings = {}
    for (key, (low, high)), share in zip(ranges.items(), shares, strict=True):
        if PARAMETERS[key].unit == "date":
            start, end = year_share(tidy_day(low)), year_share(tidy_day(high))
            settings[key] = day_at(start + share * ((end - start) % 1))
        elif PARAMETERS[key].whole:
            settings[key] = min(int(low + share * (high - low + 1)), int(high))
        else:
            settings[key] = float(f"{low + share * (high - low):.8g}")
    return settings


def _sample(design: str, count: int, dimensions: int, rng: np.random.Generator) -> Any:
    if not dimensions:
        return np.zeros((1, 0))
    from scipy.stats import qmc  # slow to import, and a grid does without it

    sampler = qmc.Sobol if design == "sobol" else qmc.LatinHypercube
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")
        return sampler(dimensions, seed=rng).random(count)


class Design:
    """Points × replicates × policies, in that order. Every point has the same seeds."""

    def __init__(self, plan: Plan, points: Sequence[Settings] | None = None, first: int = 0):
        """`points` replace the plan's grid and ranges. Replicates count from `first`."""
        self.plan, self._points, self._first = plan, points, first
        experiment = plan.experiment
        self._shape = [len(values) for values in experiment.grid.values()]
        self._shape.append(experiment.samples if experiment.ranges else 1)
        count = math.prod(self._shape) if points is None else len(points)
        self.size = count * experiment.replicates * len(plan.scenarios)
        check_size(plan, self.size)
        self._check_ends()
        rng = np.random.default_rng([experiment.seed, first])
        self._draws = _sample("", experiment.replicates, len(experiment.uncertain), rng)
        dimensions = len(experiment.ranges) if points is None else 0
        self._samples = _sample(experiment.design, experiment.samples, dimensions, rng)

    def _check_ends(self) -> None:
        experiment = self.plan.experiment
        for key, ends in (experiment.ranges | experiment.uncertain).items():
            for end in ends:
                self._check({key: end})

    def _check(self, settings: Mapping[str, Any]) -> None:
        try:
            for scenario in self.plan.scenarios:
                with_own_settings(scenario, settings)
        except InputError as error:
            raise InputError(about(self.plan.label, error.message)) from None

    def validate(self) -> None:
        """Check every scenario of the design, before any is run."""
        experiment = self.plan.experiment
        stride = len(self.plan.scenarios) * (1 if experiment.uncertain else experiment.replicates)
        for number in range(0, self.size, stride):
            self._check(self[number : number + 1][0].settings)

    def seed(self, replicate: int) -> int:
        return replicate_seed(self.plan.experiment.seed, self._first + replicate)

    @property
    def chunk_size(self) -> int:
        plan = self.plan
        return chunk_size(self, plan.experiment.years, plan.behaviour, len(plan.scenarios))

    def scores(self, runner: Runner) -> NDArray[np.float64]:
        """By point, replicate, policy and score."""
        row: Any = np.dtype((float, len(SCORES)))
        table = np.fromiter(runner.run(self, size=self.chunk_size), row)
        return table.reshape(
            -1, self.plan.experiment.replicates, len(self.plan.scenarios), len(SCORES)
        )

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, part: slice) -> list[Run]:
        experiment, policies = self.plan.experiment, len(self.plan.scenarios)
        runs: list[Run] = []
        for number in range(self.size)[part]:
            group, policy = divmod(number, policies)
            if policy == 0 or not runs:
                point, replicate = divmod(group, experiment.replicates)
                drawn = self._draws[replicate % len(self._draws)]
                settings = self._holding_msy(
                    self._point(point) | decode(experiment.uncertain, drawn), replicate
                )
                seed = self.seed(replicate)
            runs.append(Run(self.plan.scenarios[policy], seed, self._first + replicate, settings))
        return runs

    def _point(self, point: int) -> Settings:
        if self._points is not None:
            return self._points[point]
        experiment = self.plan.experiment
        *levels, sample = np.unravel_index(point, self._shape)
        grid = zip(experiment.grid.items(), levels, strict=True)
        on_grid = {key: values[level] for (key, values), level in grid}
        return on_grid | decode(experiment.ranges, self._samples[sample])

    def _holding_msy(self, settings: Settings, replicate: int) -> Settings:
        """A logbook fixes r·K and q·K, so doubt about r is doubt about all three together."""
        experiment = self.plan.experiment
        growth = settings.get("stock.growth_rate")
        held = experiment.hold_msy
        held = "stock.growth_rate" in experiment.uncertain if held is None else held
        if not held or not isinstance(growth, int | float) or growth <= 0:
            return settings
        stock = draw_for_replicate(self.plan.scenarios[0], self._first + replicate).stock
        factor = growth / stock.growth_rate
        return settings | {
            "stock.capacity": settings.get("stock.capacity", stock.capacity) / factor,
            "stock.catchability": settings.get("stock.catchability", stock.catchability) * factor,
        }


def check_size(plan: Plan, runs: int, most: int = MOST_RUNS) -> None:
    if runs > most:
        raise InputError(
            "{file}: {runs:,} runs is past the limit of {most:,}. Ask for fewer replicates or "
            "points.",
            file=plan.label,
            runs=runs,
            most=most,
        )


def ranges_to_explore(plan: Plan) -> dict[str, Sequence[Any]]:
    """The ranges, and each list of the grid as the range that it spans."""
    ranges = dict(plan.experiment.ranges)
    for key, values in plan.experiment.grid.items():
        if len(values) < 2 or not all(type(value) in (int, float) for value in values):
            raise InputError(
                "{file}: {key} spans no range. Move it to [ranges] or [set].",
                file=plan.label,
                key=key,
            )
        ranges[key] = [min(values), max(values)]
    if not ranges:
        raise InputError(
            '{file}: nothing varies. Add [ranges], with lines like "patrols.count" = [0, 8].',
            file=plan.label,
        )
    return ranges
