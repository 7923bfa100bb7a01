"""The model that a visitor watches, and a still picture of it."""

import threading
from itertools import islice
from typing import NamedTuple

import numpy as np

from abm.dashboard.menu import SEED, YEARS
from abm.model.behaviour.attributes import world_of
from abm.model.behaviour.fishery import REPORTED, FisheryModel
from abm.rules.state import EVERYONE, NOBODY, OPEN, PROTECTED, STEPS
from abm.scenario.scenario import Scenario

MOST_BOATS = 200  # more would hide the river


class Boat(NamedTuple):
    number: int
    ground: int
    doing: str  # home, legal, illegal or caught


class Frame(NamedTuple):
    scenario: Scenario
    steps: int
    level: float  # m
    closed: bool
    biomass: list[float]  # kg, by ground
    uses: list[int]  # OPEN, MANAGED, FOOD_ONLY or PROTECTED, by ground
    fleet: int  # agents, of whom `boats` are a sample
    boats: list[Boat]
    patrols: list[int]  # their grounds
    history: dict[str, list[float]]  # a value for the start, then one for each step
    species: dict[str, float]  # kg
    protected: list[str]


class Watched:
    """A run of the page's length and seed. One thread may play it while another draws it."""

    def __init__(self, scenario: Scenario) -> None:
        self.running, self._model = True, _Pictured(scenario, rng=SEED)
        self._busy = threading.Lock()

    def step(self) -> None:
        with self._busy:
            if self.running:
                self._model.december = None
                self._model.step()
            if self._model.year > YEARS:
                self.running = False

    def frame(self) -> Frame:
        with self._busy:
            return self._model.december or self._model.picture()


class _Pictured(FisheryModel):
    december: Frame | None = None

    def _open_year(self) -> None:
        # The new year changes the fleet and the rules, so picture the old one's last step first.
        if hasattr(self, "datacollector"):
            self.december = self.picture()
        super()._open_year()

    def picture(self) -> Frame:
        now, grounds = world_of(self).now, world_of(self).grounds
        reserved = (grounds.admits == NOBODY) & (grounds.in_reserve > 0)
        uses = np.select([reserved, grounds.admits == EVERYONE], [PROTECTED, OPEN], grounds.use)
        history = {name: list(self.datacollector.model_vars[name]) for name in REPORTED}
        steps, boats = len(history["biomass"]) - 1, []
        for fisher in islice(self.fishers, 0, None, len(self.fishers) // (MOST_BOATS + 1) + 1):
            if not (steps and fisher.days):
                boats.append(Boat(fisher.unique_id, fisher.home, "home"))
                continue
            doing = ("caught" if fisher.inspected else "illegal") if fisher.illegal else "legal"
            boats.append(Boat(fisher.unique_id, fisher.ground, doing))
        patrols = islice(self.patrols, MOST_BOATS if steps and now.patrolled else 0)
        return Frame(
            self.parameters, steps, self.river_level, bool(steps) and self.closed,
            self.biomass_by_ground.tolist(), uses.astype(int).tolist(),
            len(self.fishers), boats, [patrol.ground for patrol in patrols], history,
            self.biomass_by_species, self.protected if steps else [],
        )  # fmt: skip


def date(steps: int) -> tuple[int, int]:
    """The year and month, from 1, of the last step taken."""
    year, week = divmod(max(steps - 1, 0), STEPS)
    return year + 1, week // 4 + 1
