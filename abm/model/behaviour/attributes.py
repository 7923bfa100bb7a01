"""What the rule of a `Fisher` or a `Fleet` can read of a fisher, and of the fishery."""

from typing import Any, NamedTuple

import numpy as np

from abm.model.behaviour import choices
from abm.model.behaviour.stepper import Stepper
from abm.model.output.result import Result
from abm.rules.state import STEPS, Column
from abm.rules.world import World
from abm.scenario.scenario import Scenario


class Attribute(NamedTuple):
    """A column of `table`. With a `check`, it can be set."""

    table: str
    meaning: str
    kind: type = float
    check: choices.Check | None = None


ATTRIBUTES = {
    "skill": Attribute("fishers", "Catch rate, against the usual", check=choices.amounts),
    "running_cost": Attribute("fishers", "Against the usual", check=choices.amounts),
    "outside_income": Attribute("fishers", "Against the usual", check=choices.amounts),
    "caution": Attribute("fishers", "Fear of penalties, against the usual", check=choices.amounts),
    "scruples": Attribute("fishers", "Moral cost, against the usual", check=choices.amounts),
    "belief": Attribute("fishers", "Kg a day expected of the favourite", check=choices.amounts),
    "risk": Attribute("fishers", "Perceived chance of inspection", check=choices.amounts),
    "wealth": Attribute("fishers", "Money gained", check=choices.money),
    "recent_income": Attribute("fishers", "Take-home pay a step, over the last two months or so"),
    "home": Attribute("fishers", "The ground where the fisher lives", int),
    "favourite": Attribute("fishers", "The open ground thought best", int),
    "licensed": Attribute("fishers", "Whether the fisher holds a right to fish", bool),
    "quota": Attribute("fishers", "This year's quota in kg; infinite if there is none"),
    "quota_left": Attribute("fishers", "What is left of it"),
    "ground": Attribute("trips", "This step's ground", int, choices.grounds),
    "days": Attribute("trips", "This step's fisher-days", check=choices.days),
    "day_cost": Attribute("trips", "Money that a day costs this step, own time included"),
    "illegal": Attribute("trips", "Whether this step's trip breaks a rule", bool),
    "inspected": Attribute("trips", "Whether it was stopped", bool),
    "catch": Attribute("trips", "Kg caught in the last step"),
}
FLOWS = ("catch", "reported_catch", "illegal_catch", "seized", "effort", "revenue", "profit")


def _flow(name: str, meaning: str) -> Any:
    def read(model: "Conditions") -> float:
        stepper = model._stepper
        row = stepper.scenario.spin_up_years * STEPS + stepper.step - 1
        return float(stepper.world.weeks[name][row]) if stepper.step else 0.0

    return property(read, doc=f"{meaning} in the last step.")


class Conditions:
    """The fishery as it stands: the `model` of a user's rule."""

    _stepper: Stepper

    catch = _flow("catch", "Kg caught")
    reported_catch = _flow("reported_catch", "Kg landed legally")
    illegal_catch = _flow("illegal_catch", "Kg caught against a rule")
    seized = _flow("seized", "Kg seized")
    effort = _flow("effort", "Fisher-days")
    revenue = _flow("revenue", "Revenue")
    profit = _flow("profit", "Profit")

    @property
    def parameters(self) -> Scenario:
        """The scenario."""
        return self._stepper.scenario

    @parameters.setter
    def parameters(self, _: Any) -> None:
        raise AttributeError(
            "parameters cannot change during a run. Make a new model, or give the change a "
            "start_year."
        )

    @property
    def year(self) -> int:
        """The year under way, from 1."""
        return int(self._stepper.world.now.year)

    @property
    def month(self) -> int:
        """The month, 1 to 12, of the step under way or else of the next."""
        return self._stepper.step % STEPS // 4 + 1

    @property
    def river_level(self) -> float:
        """Metres."""
        return float(self._stepper.world.now.level)

    @property
    def closed(self) -> bool:
        """Whether a closed season, a ban or a filled quota has shut the whole fishery."""
        return bool(self._stepper.world.now.closed)

    @property
    def protected(self) -> list[str]:
        """The species that may not be landed now."""
        fish = self._stepper.world.now.species
        return [name for s, name in enumerate(self.parameters.species or ()) if fish[s].protected]

    @property
    def biomass(self) -> float:
        """The true stock, in kg."""
        return float(self._stepper.world.grounds.biomass.sum())

    @property
    def biomass_by_ground(self) -> Column:
        return np.asarray(self._stepper.world.grounds.biomass.sum(axis=0))

    @property
    def biomass_by_species(self) -> dict[str, float]:
        """Kg, by name; empty for a plain stock."""
        kg = self._stepper.world.grounds.biomass.sum(axis=1).tolist()
        return dict(zip(self.parameters.species or (), kg, strict=False))

    def result(self) -> Result:
        """The tables and scores so far."""
        return self._stepper.prepared.result(self._stepper.seed, self._stepper.world)


def world_of(model: Conditions) -> World:
    """For the dashboard's picture."""
    return model._stepper.world
