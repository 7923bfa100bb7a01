"""The runs behind a comparison: every policy on the same replicates. The reports read them here."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from abm.batch.deciding import robustness
from abm.batch.deciding.decision import GOAL, MOST_RISK, Decision, decide
from abm.batch.deciding.ranking import can_lead
from abm.batch.deciding.statistics import Estimate, band, estimate
from abm.batch.deciding.unknowns import unknowns_of
from abm.messages import Message, joined, ranked
from abm.model.engine import Prepared
from abm.model.output import places, tables
from abm.model.output.cautions import (
    draw_warnings,
    fleet_warnings,
    ground_warnings,
    policy_warnings,
    species_warnings,
    subsidy_warnings,
)
from abm.model.output.reference_points import MsyLevels
from abm.model.output.result import (
    Result,
    annual_columns,
    assessed_peak,
    ground_books,
    levels_of,
    usual_year,
)
from abm.rules.state import Column
from abm.scenario.network import Marks

_OF_SPECIES = ("mean_biomass", "catch", "effort", "revenue")


class Part(NamedTuple):
    """What is kept of one species in one run."""

    scores: dict[str, float]
    annual: tables.Table
    levels: MsyLevels


class Digest(NamedTuple):
    """What is kept of one run."""

    scores: dict[str, float]
    annual: tables.Table
    season: tables.Table  # the mean January, February, …
    assessed_msy: float  # NaN where there is no fit
    levels: MsyLevels
    unknowns: dict[str, float]
    species: dict[str, Part]
    grounds: Column | None  # by score and ground, if they have names
    final_shares: Column | None  # by species and ground, likewise

    @classmethod
    def of(cls, result: Result) -> "Digest":
        msy = None if result.scenario.history else assessed_peak(result, "schaefer").msy
        species = {
            name: Part(s.scores, {c: annual_columns(s)[c] for c in _OF_SPECIES}, levels_of(s))
            for name, s in result.species.items()
        }
        books = ground_books(result) if result.scenario.ground else None
        return cls(
            result.scores, annual_columns(result), usual_year(result), msy or np.nan,
            levels_of(result), unknowns_of(result.scenario), species,
            books.scores() if books else None, books.final_shares() if books else None,
        )  # fmt: skip


def stack(rows: Sequence[Mapping[str, Any]]) -> dict[str, Column]:
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def spread_of(values: Column) -> dict[str, Any]:
    points = zip(("q10", "q50", "q90"), band(values).tolist(), strict=True)
    return estimate(values)._asdict() | dict(points)


class PairedRuns:
    """The first policy is the baseline. `scores` are by policy and score, with a value for each
    replicate; `species` has the same for each one. `behaviour` names a user's own classes."""

    def __init__(
        self,
        runs: list[tuple[Prepared, list[Digest]]],
        seed: int,
        goal: str = GOAL,
        risk: float = MOST_RISK,
        behaviour: Sequence[str] = (),
        turns: Sequence[int] = (),
    ) -> None:
        self._goal, self._risk, self.behaviour = goal, risk, behaviour
        self.prepared, first = runs[0]
        self.fishery, self.truth, self.seed = self.prepared.scenario, self.prepared.truth, seed
        self.unknowns = stack([digest.unknowns for digest in first])
        self.scenarios = {prepared.scenario.policy: prepared.scenario for prepared, _ in runs}
        self.digests = {prepared.scenario.policy: digests for prepared, digests in runs}
        self.cases: list[robustness.Case] = []
        self.replicates, self.years = len(first), len(first[0].annual["year"])
        self.turns = turns or range(self.replicates)  # each one's seed and draw follow from it
        self._add_up()

    def _add_up(self) -> None:
        runs = self.digests.items()
        self.scores = {policy: stack([run.scores for run in digests]) for policy, digests in runs}
        self.means = robustness.mean_scores(self.scores)
        self.species = {
            name: {p: stack([run.species[name].scores for run in digests]) for p, digests in runs}
            for name in self.fishery.species or ()
            if all(name in digests[0].species for _, digests in runs)
        }
        self.species_means = {n: robustness.mean_scores(rows) for n, rows in self.species.items()}

    @property
    def baseline(self) -> str:
        return next(iter(self.scenarios))

    @property
    def broken(self) -> list[str]:
        return [policy for policy, means in self.means.items() if not can_lead(means)]

    def by_species(self, policy: str) -> dict[str, dict[str, float]]:
        return {name: means[policy] for name, means in self.species_means.items()}

    def _values(self, policy: str, score: str, against: str | None, species: str | None) -> Column:
        scores = self.species[species] if species else self.scores
        return scores[policy][score] - scores[against][score] if against else scores[policy][score]

    def estimate(
        self, policy: str, score: str, against: str | None = None, species: str | None = None
    ) -> Estimate:
        return estimate(self._values(policy, score, against, species))

    def spread(
        self, policy: str, score: str, against: str | None = None, species: str | None = None
    ) -> dict[str, Any]:
        return spread_of(self._values(policy, score, against, species))

    def series(self, policy: str, period: str = "annual") -> dict[str, Column]:
        """A policy's `annual` or `season` columns, with a row for each replicate."""
        return stack([getattr(digest, period) for digest in self.digests[policy]])

    def stock_ratios(self, policy: str) -> Column:
        """By replicate and year, against the B_MSY of that replicate's draw."""
        bmsy = [[digest.levels.bmsy] for digest in self.digests[self.baseline]]
        return self.series(policy)["mean_biomass"] / np.maximum(bmsy, 1e-300)

    def series_of(self, species: str, policy: str) -> dict[str, Column]:
        """The annual columns of one species, with its `biomass_ratio`."""
        parts = [digest.species[species] for digest in self.digests[policy]]
        annual, bmsy = stack([part.annual for part in parts]), [[p.levels.bmsy] for p in parts]
        return annual | {"biomass_ratio": annual["mean_biomass"] / np.maximum(bmsy, 1e-300)}

    def by_ground(self, policy: str) -> dict[str, Column]:
        """Each of the grounds' scores, by replicate and ground."""
        scores = np.array([digest.grounds for digest in self.digests[policy]])
        return dict(zip(places.GROUND_SCORES, scores.swapaxes(0, 1), strict=True))

    def final_shares(self, policy: str) -> Column:
        """By replicate, species and ground."""
        return np.array([digest.final_shares for digest in self.digests[policy]])

    @property
    def groups(self) -> dict[str, Marks]:
        """The homes of `members` and of `outsiders`, where grounds are named and have members."""
        if not self.fishery.ground:
            return {}
        members = places.members_among(self.scenarios.values())
        return {"members": members, "outsiders": ~members} if members.any() else {}

    def of_group(self, group: str, policy: str) -> dict[str, Column]:
        scores, homes = self.by_ground(policy), self.groups[group]
        return {name: scores[name][:, homes].sum(axis=1) for name in places.OF_RESIDENTS}

    @cached_property
    def decision(self) -> Decision:
        return decide(self.scores, self.unknowns, self._goal, self._risk, self.species_means)

    @property
    def cautions(self) -> list[Message]:
        """What befalls a policy that is neither advised nor the baseline weighs less."""
        found = fleet_warnings(self.fishery) + draw_warnings(self.fishery, self.replicates)
        found += subsidy_warnings(self.scenarios.values())
        for policy, scenario in self.scenarios.items():
            its = policy_warnings(scenario, self.means[policy], self.years)
            its += species_warnings(scenario, self.by_species(policy))
            if scenario.ground:
                means = {name: x.mean(axis=0) for name, x in self.by_ground(policy).items()}
                its += ground_warnings(scenario, means)
            matters = policy in (self.baseline, self.decision.choice, *self.decision.at_limit)
            found += [each.weighing(each.weight * (1.5 if matters else 0.5)) for each in its]
        return [*found, *self._ties()]

    @property
    def warnings(self) -> list[str]:
        return ranked(self.cautions)[0]

    def _ties(self) -> Iterator[Message]:
        if self.replicates == 1:
            yield Message(
                "One replicate gives no interval, so no difference can be judged."
            ).weighing(1)
        elif not self.fishery.draws:  # among draws, the decision says which cannot be told apart
            for first, second in combinations(self.scenarios, 2):
                alike = [
                    Message(name)
                    for score, name in robustness.RANKED.items()
                    if not self.estimate(first, score, second).sign
                ]
                if alike:
                    yield Message(
                        "{first} and {second} cannot be told apart on {scores}.",
                        first=first,
                        second=second,
                        scores=joined(alike, ", "),
                    )

    def renamed(self, names: Mapping[str, str]) -> "PairedRuns":
        """Only these policies, under new names."""

        def renamed(by_policy: Mapping[str, Any]) -> dict[str, Any]:
            return {new: by_policy[old] for old, new in names.items()}

        def among(pairs: list[tuple[str, str]]) -> list[tuple[str, str]]:
            return [(names[a], names[b]) for a, b in pairs if a in names and b in names]

        other = copy.copy(self)
        other.__dict__.pop("decision", None)
        other.scenarios, other.digests = renamed(self.scenarios), renamed(self.digests)
        other._add_up()
        other.cases = [
            robustness.Case(
                case.doubt, renamed(case.means), {s: among(x) for s, x in case.reversals.items()}
            )
            for case in self.cases
        ]
        return other
