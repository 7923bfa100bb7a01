"""What a run leaves behind."""

from dataclasses import asdict
from functools import cached_property
from typing import Any

import pandas as pd

from abm import assessment
from abm.model import fieldwork, tables
from abm.model.cautions import fleet_warnings, policy_warnings
from abm.model.scores import score
from abm.model.truth import Truth
from abm.rules.state import STEPS
from abm.rules.world import World
from abm.scenario.dates import first_step
from abm.scenario.scenario import Scenario


class Result:
    """The tables, scores and reference points of one run. Later steps do not change it."""

    def __init__(self, scenario: Scenario, seed: int, truth: Truth, world: World) -> None:
        self.scenario, self.seed, self.truth = scenario, seed, truth
        spin_up = scenario.spin_up_years
        steps = spin_up * STEPS + int(world.now.step)
        self._history = world.weeks[:steps]  # a past step's row is never rewritten
        self._weeks = self._history[spin_up * STEPS :]
        straddles = first_step(scenario.fishing_year_start) > 0
        self._annual = tables.annual(self._weeks, world.years[spin_up:], straddles)
        self._informants = fieldwork.informants(world)

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each whole year after the spin-up."""
        return self._dated(self._annual)

    @cached_property
    def monthly(self) -> pd.DataFrame:
        """A row for each whole month after the spin-up."""
        return self._dated(tables.monthly(self._weeks))

    def _dated(self, table: tables.Table) -> pd.DataFrame:
        rows = pd.DataFrame(table)
        if history := self.scenario.history:
            rows.insert(1, "calendar_year", rows["year"] + history.next_year - 1)
        return rows

    @cached_property
    def scores(self) -> dict[str, float]:
        """The policy scores; none until a whole year has been run."""
        if not len(self._annual["year"]):
            return {}
        return score(self._annual, self.truth, self.scenario.discount_rate)

    @cached_property
    def logbook(self) -> pd.DataFrame:
        """Reported catch and effort, as an assessor has them. The spin-up's years end at 0."""
        return fieldwork.logbook(self._history, self.scenario)

    @cached_property
    def landings(self) -> pd.DataFrame:
        """Reported catch and effort by quarter month, in the last year's busiest three months."""
        return fieldwork.landings(self._weeks)

    @cached_property
    def interviews(self) -> pd.DataFrame:
        """Up to 48 fishers' answers at the end of the last year, from their own beliefs."""
        return fieldwork.interviews(self._informants, self.logbook, self.scenario)

    @cached_property
    def assessment(self) -> assessment.Production:
        """Schaefer, Fox and Gordon on that logbook, by the code that reads a real one."""
        return assess(self, bootstrap=500)

    @cached_property
    def warnings(self) -> list[str]:
        found = fleet_warnings(self.scenario)
        if self.truth.msy == 0:
            found.append("The stock dies out even unfished, so it has no MSY.")
        if self.scores:
            found += policy_warnings(self.scenario, self.scores, len(self._annual["year"]))
            if self.scenario.fishers.count and self._annual["fishers"][-1] == 0:
                found.append("The whole fleet left the fishery.")
        return found

    def to_dict(self) -> dict[str, Any]:
        """What `piracema run --json` prints."""
        return {
            "fishery": self.scenario.name,
            "policy": self.scenario.policy,
            "seed": self.seed,
            "annual": self.annual.to_dict("records"),
            "monthly": self.monthly.to_dict("records"),
            "truth": asdict(self.truth),
            "assessment": self.assessment.to_dict(),
            "scores": self.scores,
            "warnings": self.warnings + [f"Assessment: {w}" for w in self.assessment.warnings],
        }


def assess(result: Result, bootstrap: int) -> assessment.Production:
    logbook, economy = result.logbook, result.scenario.economy
    effort = logbook["effort"].to_numpy()
    effort = effort[effort > 0]
    if len(effort) < 3 or effort.max() < 2 * effort.min():
        reason = "Reported effort spans less than a factor of two, or under three years: no fit."
        return assessment.Production.unestimated(reason, logbook if len(logbook) else None)
    money: Any = {"price": economy.price, "cost": economy.cost_per_day} if economy.price else {}
    return assessment.production(logbook, bootstrap=bootstrap, **money)
