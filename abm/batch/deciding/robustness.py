"""Whether a ranking of policies survives doubt about the fishery."""

from dataclasses import dataclass
from itertools import permutations
from typing import Any

import numpy as np

from abm.batch.deciding.ranking import contenders
from abm.batch.deciding.statistics import estimate
from abm.calibration.solve import match_stock
from abm.model.engine import Prepared
from abm.rules.state import Column
from abm.scenario.money import in_money, yearly_income
from abm.scenario.schema import within_limits
from abm.translation import deferred, relocated, say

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


@dataclass(frozen=True)
class Case:
    """The comparison run again on one other reading of the fishery."""

    name: str
    means: dict[str, dict[str, float]]  # by policy, then score
    reversals: dict[str, list[tuple[str, str]]]  # by score: (now clearly ahead, was clearly ahead)


def shown(name: str, brief: bool = False) -> str:
    """A case's name in the language in force. A `brief` one lacks its factor."""
    words, _, factor = name.partition(" (")
    return say(words) if brief or not factor else f"{say(words)} ({relocated(factor)}"


def doubts(base: Prepared) -> dict[str, dict[str, Any]]:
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
    for name, factor in zip(_PARTS["msy"], scenario.origin.msy_range or _MSY_RANGE, strict=True):
        cases[f"{name} (×{factor:g})"] = stock_of(factor)
    for name, factor in zip(_PARTS["growth_rate"], (0.5, 2.0), strict=True):
        growth = {"stock.growth_rate": stock.growth_rate * factor}
        cases[f"{name} (×{factor:g})"] = _matched(base, growth | stock_of(1 / factor))
    for name, factor in zip(_PARTS["entrants"], (0.5, 2.0), strict=True):
        # The same fishery shared among more or fewer people, with the same patrol budget.
        cases[f"{name} (×{factor:g})"] = _matched(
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
    off, on = _PARTS["spawning_sensitivity"]
    cases[off if stock.spawning_sensitivity else on] = other_spawning(base)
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
    for name, (lower, upper) in _PARTS.items():
        values = unknowns[name]
        low, high = np.quantile(values, [1 / 3, 2 / 3])
        for label, part in ((lower, values <= low), (upper, (values >= high) & (values > low))):
            if 1 < part.sum() < len(part):
                some = {p: {s: runs[part] for s, runs in row.items()} for p, row in scores.items()}
                cases.append(judge(label, scores, some))
    return cases


def mean_scores(scores: Scores) -> dict[str, dict[str, float]]:
    return {
        policy: {score: float(runs.mean()) for score, runs in by_score.items()}
        for policy, by_score in scores.items()
    }


def _clearly_ahead(scores: Scores, score: str) -> list[tuple[str, str]]:
    """The pairs whose first is clearly ahead. A mostly broken policy is behind any other."""
    kept, pairs = contenders(mean_scores(scores)), []
    for first, second in permutations(scores, 2):
        gaps = scores[first][score] - scores[second][score]
        clear = estimate(gaps).sign > 0 if len(gaps) > 1 else gaps[0] > 0
        if first in kept and (clear or second not in kept):
            pairs.append((first, second))
    return pairs


def judge(name: str, base: Scores, other: Scores) -> Case:
    before = {score: set(_clearly_ahead(base, score)) for score in RANKED}
    return Case(
        name,
        means=mean_scores(other),
        reversals={
            score: [pair for pair in _clearly_ahead(other, score) if pair[::-1] in before[score]]
            for score in RANKED
        },
    )
