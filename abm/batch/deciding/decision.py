"""A choice among policies, under a stated goal and a stated risk."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from abm.batch.deciding.ranking import Means, contenders, leader
from abm.batch.deciding.robustness import Scores, mean_scores
from abm.errors import InputError
from abm.model.output.scores import SCORES
from abm.rules.state import Column

GOAL, MOST_RISK = "net_rent", 0.2
_NEAR_LEAST_RISK = 0.05  # where no policy is within the limit
_SURE = 0.8  # share of replicates in which one policy must beat another
_FEWEST_DRAWS = 20  # to learn anything of what an unknown is worth


@dataclass(frozen=True)
class Decision:
    """`regret` is the mean shortfall from each replicate's best policy, in the goal's unit. `risk`
    is the mean of `depleted`, in the `weakest` species. `worth` is what knowing each unknown would
    add to the goal."""

    goal: str
    most_risk: float
    choice: str | None
    chance_best: dict[str, float]
    regret: dict[str, float]
    risk: dict[str, float]
    rivals: list[str]  # that could be chosen, and that the choice does not surely beat
    measure_next: str | None
    worth: dict[str, float]
    weakest: dict[str, str] = field(default_factory=dict)  # by policy; none for a plain stock

    @property
    def passed_over(self) -> list[str]:
        """Those that would have been chosen, but for their risk."""
        chosen = self.regret[str(self.choice)]
        return [p for p, regret in self.regret.items() if regret < chosen and self.chance_best[p]]

    def to_dict(self) -> dict[str, Any]:
        by_policy = {"chance_best": self.chance_best, "regret": self.regret, "risk": self.risk}
        return {
            "choice": self.choice,
            "goal": self.goal,
            "most_risk": self.most_risk,
            "measure_next": self.measure_next,
            **by_policy,
            "weakest": self.weakest,
            "policies": {p: {key: row[p] for key, row in by_policy.items()} for p in self.risk},
        }


def check_goal(goal: str, most_risk: float) -> None:
    if goal not in SCORES:
        raise InputError(
            "--goal {goal} is not a score. Give net_rent, profit, income, catch, "
            "biomass_ratio, or another from the manual's reference.",
            goal=goal[:40],
        )
    if not 0 <= most_risk <= 1:
        raise InputError(
            "--risk {risk:g} is out of range. Give a chance from 0 to 1.", risk=most_risk
        )


def decide(
    scores: Scores,
    unknowns: Mapping[str, Column],
    goal: str,
    most_risk: float,
    species: Mapping[str, Mapping[str, Means]] | None = None,
) -> Decision:
    """A tie goes to the earlier policy, so the baseline stands unless something beats it.
    `species` has each one's mean scores, by policy."""
    means, sign = mean_scores(scores), 1 if SCORES[goal].better == "high" else -1
    gains = {policy: sign * runs[goal] for policy, runs in scores.items()}
    risk, kept = {policy: row["depleted"] for policy, row in means.items()}, contenders(means)
    weakest = {}
    for policy in scores if species else ():
        stocks = {name: row[policy] for name, row in (species or {}).items()}
        frailty = {name: (row["depleted"], -row["biomass_ratio"]) for name, row in stocks.items()}
        weakest[policy] = max(frailty, key=frailty.__getitem__)
        risk[policy] = stocks[weakest[policy]]["depleted"]
    table = np.array([gains[policy] for policy in kept or scores])
    winners = np.array(kept or [""])[table.argmax(axis=0) if kept else 0]
    least = min((risk[policy] for policy in kept), default=0.0)
    limit = most_risk if least <= most_risk else least + _NEAR_LEAST_RISK
    safe = [policy for policy in kept if risk[policy] <= limit + 1e-9]
    choice = leader({policy: means[policy] for policy in safe}, goal)
    beats = {p: float(np.mean(gains[choice] > gains[p])) for p in scores if choice and p != choice}
    worth, measure_next = _worth(table, unknowns) if len(kept) > 1 else ({}, None)
    return Decision(
        goal, most_risk, choice,
        chance_best={policy: float(np.mean(winners == policy)) for policy in scores},
        regret={p: float(np.maximum(table.max(axis=0) - gains[p], 0).mean()) for p in scores},
        risk=risk,
        rivals=[p for p in safe if beats.get(p, 1) < _SURE and means[p] != means[str(choice)]],
        measure_next=measure_next,
        worth=worth,
        weakest=weakest,
    )  # fmt: skip


def _worth(
    gains: np.ndarray, unknowns: Mapping[str, Column]
) -> tuple[dict[str, float], str | None]:
    """The expected value of perfect information on each unknown, by regression on its rank
    (Strong, Oakley and Brennan 2014). Each replicate's choice is made without it, so an unknown
    that only seems to matter earns nothing. If none would change the choice, the one named is
    that which most moves the gaps between policies."""
    gains, count = gains - gains.mean(axis=0), gains.shape[1]
    blind = gains[(gains.sum(axis=1, keepdims=True) - gains).argmax(axis=0), range(count)].mean()
    blind = max(blind, gains.mean(axis=1).max())
    worth, explained = {}, {}
    for name, values in unknowns.items():
        if len(np.unique(values)) < _FEWEST_DRAWS / 4 or count < _FEWEST_DRAWS:
            continue
        basis = np.vander(np.searchsorted(np.sort(values), values) / count, 3)
        hat = basis @ np.linalg.pinv(basis)
        foreseen = gains - (gains - gains @ hat) / np.maximum(1 - np.diag(hat), 1e-9)
        worth[name] = max(float(gains[foreseen.argmax(axis=0), range(count)].mean() - blind), 0.0)
        explained[name] = -float(((gains - foreseen) ** 2).sum())
    return worth, max(worth, key=lambda name: (worth[name], explained[name]), default=None)
