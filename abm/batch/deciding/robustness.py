"""Whether a ranking of policies survives doubt about the fishery."""

from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from abm.batch.deciding.ranking import contenders
from abm.batch.deciding.statistics import margin
from abm.calibration.solve import match_stock
from abm.messages import Message, Worded
from abm.model.engine import Prepared
from abm.rules.state import Column
from abm.scenario.money import in_money, yearly_income
from abm.scenario.schema import within_limits
from abm.translation import deferred, numeral

# Each score, and its plain name.
RANKED = {
    "profit": deferred("profit"),
    "mean_biomass": deferred("stock"),
    "catch": deferred("catch"),
}
SPAWNING_ON = 2.0  # assumed: F = 0.15 in the spawning months then costs a quarter of the growth
_MSY_RANGE = (0.7, 1.3)  # assumed, for a fishery that states none
_SOLVED = ("capacity", "catchability")
_PARTS = {
    "msy": (deferred("low MSY"), deferred("high MSY")),
    "growth_rate": (deferred("low r"), deferred("high r")),
    "entrants": (deferred("small fleet"), deferred("large fleet")),
    "spawning_sensitivity": (deferred("spawning term off"), deferred("spawning term on")),
}

Scores = dict[str, dict[str, Column]]  # by policy, then score: a value for each replicate


class Doubt(NamedTuple):
    """One unknown, taken to be lower or higher than stated."""

    unknown: str
    high: bool
    factor: float | None = None

    @property
    def name(self) -> Message:
        return Message(_PARTS[self.unknown][self.high])

    @property
    def label(self) -> Message:
        """With its factor."""
        return self.name if self.factor is None else Worded(_times, self.name, self.factor)


def _times(name: Message, factor: float) -> str:
    return f"{name} (×{numeral(factor, 'g')})"


class Case(NamedTuple):
    """The comparison run again under one doubt."""

    doubt: Doubt
    means: dict[str, dict[str, float]]  # by policy, then score
    reversals: dict[str, list[tuple[str, str]]]  # by score: (now clearly ahead, was clearly ahead)

    def overtakes(self, policy: str, score: str) -> bool:
        return any(behind == policy for _, behind in self.reversals[score])


def doubts(base: Prepared) -> dict[Doubt, dict[str, Any]]:
    """The settings of each case. Those of r, the fleet and spawning keep MSY and its effort."""
    scenario = base.scenario
    stock, fishers = scenario.stock, scenario.fishers

    def stock_of(size: float) -> dict[str, Any]:
        # The unfished catch rate, q·K, is what a logbook shows best, so it stays.
        return {
            "stock.capacity": within_limits("stock.capacity", stock.capacity * size),
            "stock.catchability": within_limits("stock.catchability", stock.catchability / size),
        }

    cases = {}
    for high, factor in enumerate(scenario.origin.msy_range or _MSY_RANGE):
        cases[Doubt("msy", bool(high), factor)] = stock_of(factor)
    for factor in (0.5, 2.0):
        growth = {"stock.growth_rate": stock.growth_rate * factor}
        cases[Doubt("growth_rate", factor > 1, factor)] = _matched(
            base, growth | stock_of(1 / factor)
        )
    for factor in (0.5, 2.0):
        # The same fishery shared among more or fewer people, with the same patrol budget.
        cases[Doubt("entrants", factor > 1, factor)] = _matched(
            base,
            {
                "fishers.count": round(fishers.count * factor),
                "fishers.per_agent": fishers.per_agent * (factor if fishers.agents > 300 else 1),
                "fishers.subsistence_days": fishers.subsistence_days / factor,
                "economy.fixed_days": scenario.economy.fixed_days / factor,
                "economy.income": yearly_income(scenario) / factor,
                "patrols.cost_money": in_money(scenario, "patrols.cost"),
            },
        )
    cases[Doubt("spawning_sensitivity", not stock.spawning_sensitivity)] = other_spawning(base)
    return cases


def other_spawning(base: Prepared) -> dict[str, Any]:
    """The settings that turn the spawning term on if it is off, and off if it is on."""
    spawning = 0.0 if base.scenario.stock.spawning_sensitivity else SPAWNING_ON
    return _matched(base, {"stock.spawning_sensitivity": spawning})


def _matched(base: Prepared, settings: dict[str, Any]) -> dict[str, Any]:
    settings, truth = {key: within_limits(key, x) for key, x in settings.items()}, base.truth
    solved = match_stock(base.scenario.with_settings(settings), truth.msy, truth.effort_msy).stock
    return settings | {f"stock.{name}": getattr(solved, name) for name in _SOLVED}


def among_draws(scores: Scores, unknowns: dict[str, Column]) -> list[Case]:
    """A fitted fishery's cases need no more runs: each is a part of its draws."""
    cases = []
    for name in _PARTS:
        values = unknowns[name]
        low, high = np.quantile(values, [1 / 3, 2 / 3])
        for is_high, part in ((False, values <= low), (True, (values >= high) & (values > low))):
            if 1 < part.sum() < len(part):
                some = {p: {s: runs[part] for s, runs in row.items()} for p, row in scores.items()}
                cases.append(judge(Doubt(name, is_high), scores, some))
    return cases


def mean_scores(scores: Scores) -> dict[str, dict[str, float]]:
    return {
        policy: dict(zip(by_score, np.mean([*by_score.values()], axis=1).tolist(), strict=True))
        for policy, by_score in scores.items()
    }


def _clearly_ahead(scores: Scores, score: str) -> list[tuple[str, str]]:
    """The pairs whose first is clearly ahead. A widely broken policy is behind any other."""
    kept, runs = contenders(mean_scores(scores)), np.array([row[score] for row in scores.values()])
    gaps = runs[:, None] - runs
    clear = gaps.mean(axis=-1) > (margin(gaps) if runs.shape[1] > 1 else 0)
    return [
        (first, second)
        for (a, first), (b, second) in permutations(enumerate(scores), 2)
        if first in kept and (clear[a, b] or second not in kept)
    ]


def judge(doubt: Doubt, base: Scores, other: Scores) -> Case:
    before = {score: set(_clearly_ahead(base, score)) for score in RANKED}
    return Case(
        doubt,
        means=mean_scores(other),
        reversals={
            score: [pair for pair in _clearly_ahead(other, score) if pair[::-1] in before[score]]
            for score in RANKED
        },
    )
