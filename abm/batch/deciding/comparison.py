"""Policies run on the same floods and the same fishers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from abm.batch.deciding import robustness
from abm.batch.deciding.decision import GOAL, MOST_RISK, Decision, check_goal
from abm.batch.deciding.paired import Digest, PairedRuns, spread_of
from abm.batch.deciding.ranking import leader
from abm.batch.deciding.statistics import Estimate
from abm.batch.running.execution import Progress, replicate_seed
from abm.batch.running.policies import OWN_RULES, check_keys, under_policies, with_own_settings
from abm.batch.running.runner import open_runner
from abm.errors import InputError
from abm.model.behaviour.classes import Behaviour
from abm.model.engine import Prepared, with_limits_fixed
from abm.model.output.places import GROUND_SCORES
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.model.world import check_run, check_whole
from abm.scenario.changes import changed
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario, Source
from abm.scenario.species import known_species
from abm.shown import Shown

if TYPE_CHECKING:
    import pandas as pd

USUAL_POLICIES = ("open-access", "closed-season", "defeso", "total-quota", "individual-quota")
MOST_YEARS_KEPT = 2_000_000  # policies × replicates × years


class Comparison(Shown):
    """The outcome of `compare`. The first policy is the one that the others are set against."""

    def __init__(self, runs: PairedRuns) -> None:
        self._runs, self.scenarios, self.truth = runs, runs.scenarios, runs.truth
        self.seed, self.replicates, self.years = runs.seed, runs.replicates, runs.years

    @property
    def results(self) -> pd.DataFrame:
        """A row for each run: `policy`, `replicate`, `seed`, any `draw`, and the scores."""
        return self._rows(self._runs.scores)

    @property
    def species(self) -> pd.DataFrame:
        """The same for each `species` of each run. A plain stock has none."""
        import pandas as pd

        rows = [self._rows(scores, species=name) for name, scores in self._runs.species.items()]
        empty = pd.DataFrame(columns=["policy", "species", "replicate", "seed", *SPECIES_SCORES])
        return pd.concat(rows, ignore_index=True) if rows else empty

    @property
    def grounds(self) -> pd.DataFrame:
        """The same for each named `ground`, with the grounds' own scores."""
        import pandas as pd

        rows = [self._rows(scores, ground=name) for name, scores in self._by_ground().items()]
        empty = pd.DataFrame(columns=["policy", "ground", "replicate", "seed", *GROUND_SCORES])
        return pd.concat(rows, ignore_index=True) if rows else empty

    def _by_ground(self) -> dict[str, robustness.Scores]:
        names = self._runs.fishery.ground or ()
        tables = {policy: self._runs.by_ground(policy) for policy in self.scenarios if names}
        return {
            name: {p: {score: x[:, g] for score, x in table.items()} for p, table in tables.items()}
            for g, name in enumerate(names)
        }

    def _rows(self, by_policy: robustness.Scores, **labels: str) -> pd.DataFrame:
        import pandas as pd

        replicates, draws = np.array(self._runs.turns), self._runs.fishery.draws
        seeds = [replicate_seed(self.seed, turn) for turn in self._runs.turns]
        runs = {"replicate": replicates, "seed": seeds}
        runs |= {"draw": replicates % draws.count} if draws else {}
        frames = [pd.DataFrame({"policy": p} | labels | runs | row) for p, row in by_policy.items()]
        return pd.concat(frames, ignore_index=True)

    def estimate(
        self, policy: str, score: str, against: str | None = None, species: str | None = None
    ) -> Estimate:
        """A score's `mean`, `low` and `high`; or those of its paired difference from `against`."""
        species = species and known_species("species", species, self._runs.species)
        return self._runs.estimate(policy, score, against, species)

    @property
    def decision(self) -> Decision:
        """The `choice`, what to `measure_next`, and by policy `chance_best`, `regret`, `risk`."""
        return self._runs.decision

    @property
    def warnings(self) -> list[str]:
        return self._runs.warnings

    def to_dict(self) -> dict[str, Any]:
        """What `piracema compare --json` prints."""
        runs = self._runs

        def by_policy(scores: Any, species: str | None = None) -> dict[str, Any]:
            return {
                policy: {
                    score: runs.spread(policy, score, None, species)
                    | {"difference": runs.spread(policy, score, runs.baseline, species)}
                    for score in scores
                }
                for policy in self.scenarios
            }

        def paired(scores: robustness.Scores) -> dict[str, Any]:
            first = scores[runs.baseline]
            return {
                policy: {
                    k: spread_of(x) | {"difference": spread_of(x - first[k])}
                    for k, x in row.items()
                }
                for policy, row in scores.items()
            }

        return {
            "fishery": runs.fishery.name,
            "years": self.years,
            "replicates": self.replicates,
            "seed": self.seed,
            "truth": asdict(self.truth),
            "policies": by_policy(SCORES),
            "species": {
                name: {
                    "truth": asdict(runs.prepared.species[name].truth),
                    "policies": by_policy(SPECIES_SCORES, name),
                }
                for name in runs.species
            },
            "grounds": {name: {"policies": paired(x)} for name, x in self._by_ground().items()},
            **{
                group: {
                    "homes": runs.fishery.network.names_of(homes),
                    "policies": paired({p: runs.of_group(group, p) for p in self.scenarios}),
                }
                for group, homes in runs.groups.items()
            },
            "decision": self.decision.to_dict(),
            "leaders": {score: leader(runs.means, score) for score in robustness.RANKED},
            "robustness": {
                score: {
                    "survives": not any(case.reversals[score] for case in runs.cases),
                    "cases": {
                        case.doubt.label.english: {
                            "means": {policy: row[score] for policy, row in case.means.items()},
                            "reversals": case.reversals[score],
                            "leader": leader(case.means, score),
                        }
                        for case in runs.cases
                    },
                }
                for score in robustness.RANKED
                if runs.cases
            },
            "settings": {
                k: x for each in self.scenarios.values() for k, x in changed(each).items()
            },
            "warnings": self.warnings,
        }


def paired_runs(comparison: Comparison) -> PairedRuns:
    """What the reports are made from. It is no part of the public interface."""
    return comparison._runs


def compare(
    fishery: Scenario | Source,
    policies: Sequence[Source | Scenario] | None = None,
    *,
    years: int = 30,
    replicates: int | None = None,
    seed: int = 1,
    settings: Mapping[str, Any] | None = None,
    robustness_check: bool = True,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    goal: str = GOAL,
    risk: float = MOST_RISK,
    fisher_class: Any = None,
    patrol_class: Any = None,
    fleet_class: Any = None,
) -> Comparison:
    """Run each policy on the same replicates: 20, or one for each draw of a fitted fishery. Any
    other is then run again for other readings of it. The choice is the best on `goal`, of those
    that are not widely broken and whose chance of depleting any one species is within `risk`. The
    classes are those of `run`, and `scheduler` is the address of a Dask cluster."""
    check_run(years, seed)
    check_goal(goal, risk)
    behaviour = Behaviour(fisher_class, patrol_class, fleet_class)
    fishery = fishery if isinstance(fishery, Scenario) else Scenario.load(fishery)
    if replicates is None:
        replicates = fishery.draws.count if fishery.draws and fishery.draws.count > 1 else 20
    check_whole("replicates", replicates, 1, 10_000)
    if policies is None:
        has_rules = any(
            rule != getattr(fishery.current, name, None)
            for name in INSTRUMENTS
            if (rule := getattr(fishery, name))
        )
        policies = [*[CURRENT] * bool(fishery.history), *USUAL_POLICIES, *[OWN_RULES] * has_rules]
    scenarios = under_policies(fishery, policies)
    check_keys(settings or {}, scenarios)
    scenarios = [with_own_settings(scenario, settings or {}) for scenario in scenarios]
    if len(scenarios) * replicates * years > MOST_YEARS_KEPT:
        raise InputError(
            "Policies × replicates × years passes the limit of {most:,}. Lower one.",
            most=MOST_YEARS_KEPT,
        )
    prepared = [Prepared(scenario) for scenario in scenarios]
    in_doubt = robustness_check and len(prepared) > 1 and prepared[0].truth.msy > 0
    cases = robustness.doubts(prepared[0]) if in_doubt and not scenarios[0].history else {}
    total, turns = (1 + len(cases)) * len(prepared) * replicates, range(replicates)
    with open_runner(years, behaviour, workers, scheduler, progress, total) as runner:
        runner.raises = True
        digests = zip(prepared, runner.paired(scenarios, seed, turns, Digest.of), strict=True)
        runs = PairedRuns(list(digests), seed, goal, risk, behaviour.names)
        if in_doubt and scenarios[0].draws:
            runs.cases = robustness.among_draws(runs.scores, runs.unknowns)
        for doubt, changes in cases.items():
            group = [with_limits_fixed(scenario).with_settings(changes) for scenario in scenarios]
            other = {
                policy: dict(zip(SCORES, np.column_stack(rows), strict=True))
                for policy, rows in zip(
                    runs.scenarios, runner.paired(group, seed, turns), strict=True
                )
            }
            runs.cases.append(robustness.judge(doubt, runs.scores, other))
    return Comparison(runs)
