"""Weighing policies against objectives and limits, and picking from the trade-off."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

from abm.batch.deciding.ranking import as_cost, can_lead
from abm.batch.running.design import Settings
from abm.batch.running.experiment import Search
from abm.messages import Message
from abm.model.output.scores import SCORES
from abm.scenario.scenario import Scenario
from abm.translation import deferred

_BEST = {"high": deferred("most {score}"), "low": deferred("least {score}")}


@dataclass(frozen=True)
class Candidate:
    scenario: Scenario  # under the policy that the search began from
    settings: Settings
    scores: dict[str, float]  # on the search's own seeds, which flatter the winners


def costs_of(search: Search, scores: Mapping[str, float]) -> list[float]:
    return [as_cost(name, scores) for name in search.objectives]


def excesses(search: Search, scores: Mapping[str, float]) -> list[float]:
    """How far past each limit, as a share of it. Zero or less keeps the limit."""
    over = [(scores[name] - most) / (abs(most) or 1) for name, most in search.at_most.items()]
    under = [(least - scores[name]) / (abs(least) or 1) for name, least in search.at_least.items()]
    return [excess - 1e-9 for excess in over + under]


def pareto_front(search: Search, tried: list[Candidate]) -> list[Candidate]:
    """Of the policies that can lead and keep the limits, those that no other beats on all."""
    kept = {
        tuple(costs_of(search, candidate.scores)): candidate
        for candidate in reversed(tried)
        if can_lead(candidate.scores)
        and all(excess <= 0 for excess in excesses(search, candidate.scores))
    }
    costs = sorted(kept)
    if not costs:
        return []
    best = NonDominatedSorting().do(np.array(costs), only_non_dominated_front=True)
    return [kept[costs[place]] for place in sorted(best)]


def choose(search: Search, front: list[Candidate]) -> list[tuple[Message, Candidate]]:
    """The most even compromise, the best on each objective, then those most unlike the rest."""
    if not front:
        return []
    costs = np.array([costs_of(search, candidate.scores) for candidate in front])
    regret = (costs - costs.min(axis=0)) / np.maximum(np.ptp(costs, axis=0), 1e-300)
    picks = {int(regret.max(axis=1).argmin()): Message("balanced")} if len(front) > 1 else {}
    for name, column in zip(search.objectives, regret.T, strict=True):
        picks.setdefault(int(column.argmin()), Message(_BEST[SCORES[name].better], score=name))
    while len(picks) < min(search.choose, len(front)):
        gaps = np.linalg.norm(regret[:, None] - regret[list(picks)], axis=2).min(axis=1)
        picks[int(gaps.argmax())] = Message("alternative {number}", number=len(picks) + 1)
    return [(reason, front[place]) for place, reason in picks.items()][: search.choose]
