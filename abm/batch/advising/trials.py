"""Rules run on paired draws, and how each stands against the goal and the user's limits."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from abm.batch.advising.menu import Menu, Rule
from abm.batch.deciding.decision import GOAL, MOST_RISK, check_goal, weakest_of
from abm.batch.running.chunks import Run, keep_scores
from abm.batch.running.execution import replicate_seed
from abm.batch.running.runner import Runner
from abm.errors import InputError
from abm.model.output.cautions import MOST_ILLEGAL
from abm.model.output.result import Result
from abm.model.output.scores import SCORES
from abm.rules.state import Column

KEEP = 0.8
PLACE = {score: place for place, score in enumerate(SCORES)}
_OF_SPECIES = ("depleted", "biomass_ratio")
_LOW = 0.6  # × B_MSY: below it a stock at risk counts for more, so that sure risks still differ


@dataclass(frozen=True)
class Limits:
    """What the user asks. `budget` is money a year, for patrols and checks."""

    goal: str = GOAL
    risk: float = MOST_RISK
    budget: float | None = None
    keep: float = KEEP
    illegal: float = MOST_ILLEGAL

    def __post_init__(self) -> None:
        check_goal(self.goal, self.risk)
        if not 0 <= self.keep <= 1:
            raise InputError(
                "--keep {keep:g} is out of range. Give a share from 0 to 1.", keep=self.keep
            )
        if self.budget is not None and not 0 <= self.budget < math.inf:
            raise InputError(
                "--budget {budget:g} is out of range. Give money a year, from 0.",
                budget=self.budget,
            )


LIFTED: dict[str, Any] = {"risk": 1.0, "budget": None, "keep": 0.0}  # each limit, where it is none


class Standing(NamedTuple):
    """A rule's means over some draws. `gains` are by draw, over today's rules; more is better."""

    gains: Column
    cost: float  # of patrols and checks, a year
    kept: float  # fishers, against today's rules
    illegal: float
    species: dict[str, dict[str, float]]  # the plain stock is one
    watch: float = 0.0  # what communities' watches cost their members, a year

    @property
    def gain(self) -> float:
        return float(self.gains.mean())

    @property
    def weakest(self) -> str:
        return weakest_of(self.species)

    @property
    def risk(self) -> float:
        return self.species[self.weakest]["depleted"]

    def excesses(self, limits: Limits) -> dict[str, float]:
        """How far it is past each limit that it breaks, as a share."""
        budget = math.inf if limits.budget is None else limits.budget
        found = {
            "budget": 0.2 * (1 - budget / self.cost) if self.cost > budget else 0.0,
            "keep": limits.keep - self.kept,
            "illegal": self.illegal - limits.illegal,
            "risk": self.risk - limits.risk,
        }
        if found["risk"] > 1e-9:
            found["risk"] += 0.3 * max(_LOW - self.species[self.weakest]["biomass_ratio"], 0)
        return {name: excess for name, excess in found.items() if excess > 1e-9}


def keep_with_species(result: Result) -> Column:
    parts = [each.scores for each in result.species.values()] or [result.scores]
    return np.append(keep_scores(result), [part[name] for part in parts for name in _OF_SPECIES])


def run_all(runner: Runner, runs: Sequence[Run], keep: Any = keep_with_species) -> list[Any]:
    """Runs of one turn should be neighbours, since those of a chunk share a spin-up."""
    size = min(max(len(runs) // 8, 4), 8 if runner.behaviour.needs_mesa else 48)
    return list(runner.run(list(runs), keep, size)) if runs else []


class Trials:
    """Every rule meets the `turns` in the same order, and is run on each only once."""

    def __init__(
        self, runner: Runner, menu: Menu, seed: int, turns: Sequence[int], goal: str
    ) -> None:
        self.runner, self.menu, self.seed, self.turns, self.goal = runner, menu, seed, turns, goal
        self.sign = 1 if SCORES[goal].better == "high" else -1
        self.tried: dict[str, Rule] = {}
        self._rows: dict[str, list[Column]] = {}

    def add(self, rule: Rule, rows: Iterable[Column]) -> None:
        self.tried.setdefault(key := self.menu.key(rule), rule)
        self._rows.setdefault(key, []).extend(rows)

    def count(self, rule: Rule) -> int:
        return len(self._rows.get(self.menu.key(rule), ()))

    def run(self, wanted: Mapping[Rule, int]) -> None:
        """Bring each rule up to so many draws."""
        most = {self.menu.key(r): (r, n) for r, n in sorted(wanted.items(), key=lambda x: x[1])}
        due = [
            (rule, turn)
            for place, turn in enumerate(self.turns)
            for rule, count in most.values()
            if self.count(rule) <= place < count
        ]
        runs = [self.of(rule, turn) for rule, turn in due]
        for (rule, _), row in zip(due, run_all(self.runner, runs), strict=True):
            self.add(rule, [row])

    def of(self, rule: Rule, turn: int, settings: Mapping[str, Any] = {}) -> Run:
        return Run(self.menu.scenario(rule), replicate_seed(self.seed, turn), turn, settings)

    def table(self, rule: Rule, count: int | None = None) -> Column:
        """By draw and score."""
        return np.array(self._rows[self.menu.key(rule)][:count])

    def standing(self, rule: Rule, count: int | None = None) -> Standing:
        rows = self.table(rule, count)
        today = self.table(self.menu.unchanged, len(rows))
        means = dict(zip(SCORES, rows.mean(axis=0).tolist(), strict=False))
        parts = rows[:, len(SCORES) :].mean(axis=0).reshape(-1, len(_OF_SPECIES)).tolist()
        boats, fishers = today[:, PLACE["fishers"]].mean(), means["fishers"]
        tables = self.menu.tables(rule)
        if tables.get("licences") not in (None, self.menu.rules.get("licences")):
            # One who has lost a licence is slow to leave, but is no fisher kept.
            fishers = min(fishers, tables["licences"]["count"])
        return Standing(
            self.sign * (rows - today)[:, PLACE[self.goal]],
            cost := means["patrol_cost"] + means["landing_check_cost"],
            float(fishers / boats) if boats else 1.0,
            means["illegal_share"],
            {
                name: dict(zip(_OF_SPECIES, part, strict=True))
                for name, part in zip(self.menu.basis.msy, parts, strict=True)
            },
            means["profit"] - means["net_rent"] - cost,
        )


def error_of(gaps: Column) -> float:
    """The standard error of their mean."""
    return float(gaps.std(ddof=1) / math.sqrt(len(gaps)))


def spread_evenly(values: Sequence[float]) -> list[int]:
    """An order in which any first few cover the range of the values."""
    left = list(np.argsort(values, kind="stable"))
    ranks = {int(place): (rank + 0.5) / len(left) for rank, place in enumerate(left)}
    order = []
    for step in range(len(left)):
        wanted = (0.5 + step * 0.6180339887498949) % 1
        order.append(min(ranks, key=lambda place: abs(ranks[place] - wanted)))
        del ranks[order[-1]]
    return order
