"""A choice among policies, under a stated goal and a stated risk."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from abm.batch.deciding.ranking import Means, Name, contenders, leader
from abm.batch.deciding.robustness import Scores, mean_scores
from abm.errors import InputError
from abm.model.output.scores import SCORES
from abm.rules.state import Column

GOAL, MOST_RISK = "net_rent", 0.2
_NEAR_LEAST_RISK = 0.05  # where no policy is within the limit
_NEAR_LEAST_HARM = 0.9  # there, of the most stock that any of them leaves
_SURE = 0.8  # share of replicates in which one policy must beat another
_FEWEST_DRAWS = 20  # to learn anything of what an unknown is worth
_Z_RISK = 1.645  # standard errors within which a risk may lie on either side of its limit
_Z_WORTH = 3.0  # standard errors; chance passes it once in 70 times, among a dozen unknowns


@dataclass(frozen=True)
class Decision:
    """`regret` is the mean shortfall from each replicate's best policy, in the goal's unit. `risk`
    is the mean of `depleted`, in the `weakest` species. `worth` is what knowing each unknown would
    add to the goal. If a risk is too near the limit to tell, `at_limit` has the choice should it
    be within it, and the choice should it not be. `same_as` names an earlier policy with the same
    results."""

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
    at_limit: list[str] = field(default_factory=list)
    same_as: dict[str, str] = field(default_factory=dict)

    @property
    def passed_over(self) -> list[str]:
        """Those that would have been chosen, but for their risk."""
        chosen, baseline = self.regret[str(self.choice)], next(iter(self.risk))
        return [
            p
            for p, regret in self.regret.items()
            if regret < chosen
            if self.chance_best[p] or (p == baseline and self.risk[p] > self.most_risk)
        ]

    def to_dict(self) -> dict[str, Any]:
        by_policy = {"chance_best": self.chance_best, "regret": self.regret, "risk": self.risk}
        return {
            "choice": self.choice,
            "goal": self.goal,
            "most_risk": self.most_risk,
            "measure_next": self.measure_next,
            "worth": self.worth,
            **by_policy,
            "weakest": self.weakest,
            "at_limit": self.at_limit,
            "same_as": self.same_as,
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
    """Tied policies share their chance. The choice among them is the earlier one, so the baseline
    stands unless something beats it. `species` has each one's mean scores, by policy."""
    means, sign = mean_scores(scores), 1 if SCORES[goal].better == "high" else -1
    gains = {policy: sign * runs[goal] for policy, runs in scores.items()}
    stocks = {p: {n: row[p] for n, row in (species or {"": means}).items()} for p in scores}
    weakest = {policy: weakest_of(of_policy) for policy, of_policy in stocks.items()}
    risk, kept = {p: stocks[p][weakest[p]]["depleted"] for p in scores}, contenders(means)
    table = np.array([gains[policy] for policy in kept or scores])
    best = np.isclose(table, table.max(axis=0), rtol=1e-9, atol=0)
    chances = dict(zip(kept, (best / best.sum(axis=0)).mean(axis=1).tolist(), strict=False))

    def chosen(limit: float) -> tuple[str | None, list[str]]:
        safe = safe_enough({policy: stocks[policy] for policy in kept}, limit)
        return leader({policy: means[policy] for policy in safe}, goal), safe

    (choice, safe), margin = chosen(most_risk), risk_margin(most_risk, table.shape[1])
    either = [str(chosen(max(most_risk + side * margin, 0))[0]) for side in (1, -1)]
    unsure = choice and either[0] != either[1] and abs(risk[either[0]] - most_risk) <= margin
    beats = {p: float(np.mean(gains[choice] > gains[p])) for p in scores if choice and p != choice}
    worth, measure_next = worth_of(np.unique(table, axis=0), unknowns) if kept[1:] else ({}, None)
    runs = {policy: np.array([*row.values()]).tobytes() for policy, row in scores.items()}
    first = {policy: next(p for p in scores if runs[p] == runs[policy]) for policy in scores}
    return Decision(
        goal, most_risk, choice,
        chance_best=dict.fromkeys(scores, 0.0) | chances,
        regret={p: float(np.maximum(table.max(axis=0) - gains[p], 0).mean()) for p in scores},
        risk=risk,
        rivals=[p for p in safe if beats.get(p, 1) < _SURE and first[p] != first[str(choice)]],
        measure_next=measure_next,
        worth=worth,
        weakest=weakest if species else {},
        at_limit=list(dict.fromkeys([either[0], str(choice), either[1]])) if unsure else [],
        same_as={policy: other for policy, other in first.items() if other != policy},
    )  # fmt: skip


def weakest_of(species: Mapping[str, Means]) -> str:
    return max(species, key=lambda n: (species[n]["depleted"], -species[n]["biomass_ratio"]))


def risk_margin(limit: float, replicates: int) -> float:
    return _Z_RISK * math.sqrt(limit * (1 - limit) / replicates) if replicates > 1 else 0.0


def safe_enough(stocks: Mapping[Name, Mapping[str, Means]], limit: float) -> list[Name]:
    """The policies within the limit on risk, from their species' means. If none is: of those near
    the least risk, the ones that do least harm to any species that they leave at risk."""
    risk = {p: max(means["depleted"] for means in each.values()) for p, each in stocks.items()}
    if not risk or min(risk.values()) <= limit + 1e-9:
        return [policy for policy in risk if risk[policy] <= limit + 1e-9]
    near = [p for p in risk if risk[p] <= min(risk.values()) + _NEAR_LEAST_RISK + 1e-9]
    left = {
        policy: min(
            means["biomass_ratio"] / max(*(stocks[p][name]["biomass_ratio"] for p in near), 1e-9)
            for name, means in stocks[policy].items()
            if means["depleted"] > limit
        )
        for policy in near
    }
    return [policy for policy in near if left[policy] >= _NEAR_LEAST_HARM * max(left.values())]


def worth_of(
    gains: np.ndarray, unknowns: Mapping[str, Column]
) -> tuple[dict[str, float], str | None]:
    """The expected value of perfect information on each unknown, by regression on its rank
    (Strong, Oakley and Brennan 2014). Each replicate's choice is made without it. One is named
    only if its worth stands clear of chance."""
    gains, count = gains - gains.mean(axis=0), gains.shape[1]
    blind, worth, clear = gains[gains.mean(axis=1).argmax()], {}, []
    for name, values in unknowns.items():
        if len(np.unique(values)) < _FEWEST_DRAWS / 4 or count < _FEWEST_DRAWS:
            continue
        basis = np.vander(np.searchsorted(np.sort(values), values) / count, 3)
        hat = basis @ np.linalg.pinv(basis)
        foreseen = gains - (gains - gains @ hat) / np.maximum(1 - np.diag(hat), 1e-9)
        added = gains[foreseen.argmax(axis=0), range(count)] - blind
        worth[name] = max(float(added.mean()), 0.0)
        if worth[name] > _Z_WORTH * added.std(ddof=1) / math.sqrt(count):
            clear.append(name)
    return worth, max(clear, key=worth.__getitem__, default=None)
