"""What a run leaves behind."""

from __future__ import annotations

from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from abm import assessment
from abm.assessment.production.fit import peak_alone
from abm.assessment.production.yield_curve import Curve
from abm.messages import Message, in_words
from abm.model.output import fieldwork, places, tables
from abm.model.output.cautions import (
    fleet_warnings,
    ground_warnings,
    policy_warnings,
    species_warnings,
    subsidy_warnings,
)
from abm.model.output.reference_points import MsyLevels, ReferencePoints, Truth
from abm.model.output.scores import score, score_species
from abm.rules.state import STEPS
from abm.rules.world import World
from abm.scenario.changes import changed
from abm.scenario.dates import first_step
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of
from abm.shown import Shown
from abm.translation import say

if TYPE_CHECKING:
    import pandas as pd


class _Books:
    """What is kept alike of the whole fishery and of each species."""

    def __init__(
        self, scenario: Scenario, points: ReferencePoints, weeks: NDArray[Any], years: NDArray[Any]
    ) -> None:
        self.scenario, self._points = scenario, points
        spin_up = scenario.spin_up_years
        self._history = weeks  # a past step's row is never rewritten
        self._weeks = weeks[spin_up * STEPS :]
        straddles = first_step(scenario.fishing_year_start) > 0
        self._annual = tables.annual(self._weeks, years[spin_up:], straddles)

    @property
    def truth(self) -> Truth:
        return self._points.truth

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each whole year after the spin-up."""
        return tables.dated(self._annual, self.scenario)

    @cached_property
    def monthly(self) -> pd.DataFrame:
        """A row for each whole month after the spin-up."""
        return tables.dated(tables.monthly(self._weeks), self.scenario)


class SpeciesResult(_Books):
    """One species' part of a run. Its `effort` is that of trips for it."""

    def __init__(
        self, scenario: Scenario, name: str, points: ReferencePoints, world: World
    ) -> None:
        self.name, s = name, list(stocks_of(scenario)).index(name)
        steps = scenario.spin_up_years * STEPS + int(world.now.step)
        super().__init__(scenario, points, world.species_weeks[:steps, s], world.species_years[s])
        self._whole = world.weeks[:steps]

    @cached_property
    def scores(self) -> dict[str, float]:
        """Those of the policy scores that concern a stock, and `revenue`."""
        return score_species(self._annual, self._points.levels) if len(self._annual["year"]) else {}

    @cached_property
    def logbook(self) -> pd.DataFrame:
        """Its reported catch, beside the whole fleet's reported effort."""
        effort = fieldwork.logbook(self._whole, self.scenario)["effort"]
        return fieldwork.logbook(self._history, self.scenario).assign(effort=effort)

    @cached_property
    def assessment(self) -> assessment.Production:
        """Schaefer, Fox and Gordon on that logbook. It bears its revenue's share of the cost."""
        share = self._history["revenue"].sum() / max(self._whole["revenue"].sum(), 1e-300)
        price, cost = stocks_of(self.scenario)[self.name].price, self.scenario.economy.cost_per_day
        return _assess(self.logbook, price, share * cost)

    def to_dict(self) -> dict[str, Any]:
        return {
            "annual": self.annual.to_dict("records"),
            "monthly": self.monthly.to_dict("records"),
            "truth": asdict(self.truth),
            "assessment": self.assessment.to_dict(),
            "scores": self.scores,
        }


class Result(_Books, Shown):
    """The tables, scores and reference points of one run. Later steps do not change it.

    They are of the whole fishery. `species` has each one's own, by name; a plain stock has none.
    """

    trips: pd.DataFrame | None = None  # if the run was asked for them

    def __init__(
        self, scenario: Scenario, seed: int, points: ReferencePoints, world: World
    ) -> None:
        steps = scenario.spin_up_years * STEPS + int(world.now.step)
        super().__init__(scenario, points, world.weeks[:steps], world.years)
        self.seed, self._informants = seed, fieldwork.informants(world)
        self.species = {
            name: SpeciesResult(scenario, name, part, world)
            for name, part in zip(scenario.species or (), points.species, strict=False)
        }
        self._places = places.Books(scenario, world)

    @cached_property
    def grounds(self) -> dict[str, places.GroundResult]:
        """By name. Like grounds are numbered from "0", the town's."""
        names = self.scenario.network.names
        return {name: places.GroundResult(self._places, g) for g, name in enumerate(names)}

    @cached_property
    def members(self) -> places.GroupResult:
        """Those who live in a community that has an agreement to decide on; with none in the
        policy, in one that has a lake."""
        return places.GroupResult(self._places, places.members_homes(self.scenario))

    @cached_property
    def outsiders(self) -> places.GroupResult:
        return places.GroupResult(self._places, ~places.members_homes(self.scenario))

    @property
    def lowest_level(self) -> float | None:
        """The lowest that the river stood in any step since year 1 opened, in metres."""
        return float(self._weeks["river_level"].min()) if len(self._weeks) else None

    @cached_property
    def scores(self) -> dict[str, float]:
        """The policy scores; none until a whole year has been run."""
        if not len(self._annual["year"]):
            return {}
        species = [each.scores for each in self.species.values()]
        return score(self._annual, self._points.levels, self.scenario.discount_rate, species)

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
        economy = self.scenario.economy
        landed = [each._history["reported_catch"].sum() for each in self.species.values()]
        prices = [stock.price for stock in stocks_of(self.scenario).values()]
        price = float(np.average(prices, weights=landed)) if any(landed) else economy.price
        return _assess(self.logbook, price, economy.cost_per_day)

    @property
    def warnings(self) -> list[str]:
        found = fleet_warnings(self.scenario)
        if self._points.levels.msy == 0:
            found.append(Message("The stock dies out even unfished, so it has no MSY."))
        if self.scores:
            found += policy_warnings(self.scenario, self.scores, len(self._annual["year"]))
            by_species = {name: each.scores for name, each in self.species.items()}
            found += species_warnings(self.scenario, by_species)
            if self.scenario.ground:
                by_ground = dict(zip(places.GROUND_SCORES, self._places.scores(), strict=True))
                found += ground_warnings(self.scenario, by_ground)
            found += subsidy_warnings([self.scenario])
            if self.scenario.fishers.count and self._annual["fishers"][-1] == 0:
                found.append(Message("The whole fleet left the fishery."))
        return in_words(found)

    def to_dict(self) -> dict[str, Any]:
        """What `piracema run --json` prints."""
        of_fit = [say("Assessment: {warning}", warning=each) for each in self.assessment.warnings]
        return {
            "fishery": self.scenario.name,
            "policy": self.scenario.policy,
            "seed": self.seed,
            "annual": self.annual.to_dict("records"),
            "monthly": self.monthly.to_dict("records"),
            "truth": asdict(self.truth),
            "assessment": self.assessment.to_dict(),
            "scores": self.scores,
            "species": {name: each.to_dict() for name, each in self.species.items()},
            "grounds": {name: each.to_dict() for name, each in self.grounds.items()},
            "members": self.members.to_dict(),
            "outsiders": self.outsiders.to_dict(),
            "lowest_level": self.lowest_level,
            "settings": changed(self.scenario),
            "warnings": self.warnings + of_fit,
        }


def annual_columns(books: Result | SpeciesResult) -> tables.Table:
    """`annual` as arrays, for those who cannot wait for a DataFrame."""
    return books._annual


def ground_books(result: Result) -> places.Books:
    return result._places


def levels_of(books: Result | SpeciesResult) -> MsyLevels:
    return books._points.levels


def usual_year(books: Result | SpeciesResult) -> tables.Table:
    """The mean January, February, and so on."""
    weeks = books._weeks[: len(books._weeks) // STEPS * STEPS]
    steps = np.ascontiguousarray(weeks).view(np.float64).reshape(len(weeks) // STEPS, -1)
    return tables.monthly(steps.mean(axis=0).view(weeks.dtype))


def assessed_peak(result: Result, model: str) -> Curve:
    """MSY and its effort as `result.assessment` has them, without the rest of its work."""
    years = fieldwork.logged(result._history, result.scenario)
    if not _has_contrast(effort := years["effort"]):
        return Curve()
    return peak_alone(model, effort[effort > 0], years["catch"][effort > 0] / effort[effort > 0])


def _has_contrast(effort: NDArray[Any]) -> bool:
    effort = effort[effort > 0]
    return len(effort) >= 3 and effort.max() >= 2 * effort.min()


def _assess(logbook: pd.DataFrame, price: float, cost: float) -> assessment.Production:
    if not _has_contrast(logbook["effort"].to_numpy()):
        reason = Message(
            "No curve can be fitted, because the reported effort varies by less than a factor of "
            "two, or covers fewer than three years."
        )
        return assessment.Production.unestimated(reason, logbook if len(logbook) else None)
    money: Any = {"price": price, "cost": cost} if price else {}
    return assessment.production(logbook, bootstrap=500, **money)
