"""The fishery as a Mesa model, stepped agent by agent."""

import numbers
import os
from collections.abc import Mapping
from typing import Any

import mesa
import numpy as np
from mesa.discrete_space import OrthogonalVonNeumannGrid

from abm.errors import InputError
from abm.model import schedule
from abm.model.advice import HarvestRule, consult
from abm.model.agents import Fisher, Patrol
from abm.model.engine import Prepared
from abm.model.result import Result
from abm.model.world import check_run, extend_books
from abm.rules.compiler import compiled
from abm.rules.state import STEPS, Column
from abm.rules.timing import fishing_week
from abm.scenario.scenario import Scenario, Source

MOST_OBJECTS = 200_000
_FLOWS = ("catch", "reported_catch", "illegal_catch", "seized", "effort", "revenue", "profit")


def _flow(name: str, meaning: str) -> Any:
    def read(model: "FisheryModel") -> float:
        world = model._world
        row = model.parameters.spin_up_years * STEPS + world.now.step - 1
        return float(world.weeks[name][row]) if world.now.step > 0 else 0.0

    return property(read, doc=f"{meaning} in the last step.")


class FisheryModel(mesa.Model):
    """A scenario after its spin-up. A step is a quarter month, 48 to the year.

    The spin-up runs compiled, with the built-in rules; a subclass's decisions apply from year 1.
    `rng` is the seed, and gives the numbers that `abm.run` gives for it. `parameters` is the
    scenario.
    """

    # Newer Mesa keeps a class of its own under this name, and SolaraViz fails on any other.
    scenario = None

    catch = _flow("catch", "Kg caught")
    reported_catch = _flow("reported_catch", "Kg landed legally")
    illegal_catch = _flow("illegal_catch", "Kg caught against a rule")
    seized = _flow("seized", "Kg seized")
    effort = _flow("effort", "Fisher-days")
    revenue = _flow("revenue", "Revenue")
    profit = _flow("profit", "Profit")

    def __init__(
        self,
        scenario: Scenario | Source = "araguari",
        *,
        rng: Any = None,
        fisher_class: type[Fisher] = Fisher,
        patrol_class: type[Patrol] = Patrol,
        policy: Source | None = None,
        settings: Mapping[str, Any] | None = None,
        harvest_rule: HarvestRule | None = None,
    ) -> None:
        if isinstance(rng, numbers.Integral):
            self._run_seed = int(rng)
        else:
            self._run_seed = int(np.random.default_rng(rng).integers(2**31))
        check_run(1, self._run_seed)
        super().__init__(rng=self._run_seed)
        self.scenario = None
        if isinstance(scenario, str | os.PathLike):
            scenario = Scenario.load(scenario)
        scenario = scenario if policy is None else scenario.with_policy(policy)
        scenario = scenario.with_settings(settings) if settings else scenario
        if scenario.fishers.most_agents > MOST_OBJECTS:
            raise InputError(
                f"Stepping through Mesa takes at most {MOST_OBJECTS:,} agents. "
                "Use the compiled engine, or raise fishers.per_agent."
            )
        prepared = Prepared(scenario, harvest_rule)
        self.parameters = scenario = prepared.scenario
        self._prepared = prepared
        self._world = prepared.start(self._run_seed, 1)
        compiled(schedule.run_steps)(self._world, -int(self._world.now.step))

        self.grid = OrthogonalVonNeumannGrid((scenario.grounds.count, 1), random=self.random)
        self.fishers = mesa.agent.AgentSet([], random=self.random)
        self.patrols = mesa.agent.AgentSet([], random=self.random)
        self._fisher_class = fisher_class
        self._by_person: dict[int, Fisher] = {}
        for row in range(scenario.patrols.count):
            patrol = self._create(patrol_class, row, scenario.fishers.most_agents + row)
            patrol.cell = self.grid[0, 0]
            self.patrols.add(patrol)
        self._open_year()
        reporters = ("biomass", "river_level", *_FLOWS)
        self.datacollector = mesa.DataCollector({name: name for name in reporters})
        self.datacollector.collect(self)

    @property
    def year(self) -> int:
        """The year under way, from 1."""
        return int(self._world.now.year)

    @property
    def month(self) -> int:
        """The month, 1 to 12, of the step under way or else of the next."""
        return int(self._world.now.step) % STEPS // 4 + 1

    @property
    def river_level(self) -> float:
        """Metres."""
        return float(self._world.now.level)

    @property
    def closed(self) -> bool:
        """Whether a closed season, a ban or a filled quota has shut the fishery."""
        return bool(self._world.now.closed)

    @property
    def biomass(self) -> float:
        """The true stock, in kg."""
        return float(self._world.grounds.biomass.sum())

    @property
    def biomass_by_ground(self) -> Column:
        return np.asarray(self._world.grounds.biomass.sum(axis=0))

    @property
    def biomass_by_species(self) -> dict[str, float]:
        """Kg, by name; empty for a plain stock."""
        kg = self._world.grounds.biomass.sum(axis=1).tolist()
        return dict(zip(self.parameters.species or (), kg, strict=False))

    @property
    def protected(self) -> list[str]:
        """The species that may not be landed now."""
        fish = self._world.now.species
        return [name for s, name in enumerate(self.parameters.species or ()) if fish[s].protected]

    def step(self) -> None:
        compiled(schedule.open_step)(self._world)
        self.fishers.do("step")
        if self._world.now.patrolled:
            self.patrols.do("step")
        compiled(schedule.close_step)(self._world)
        self.datacollector.collect(self)
        step = self._world.now.step
        if turning := fishing_week(step, self._world.params) == 0:
            self.fishers.do("_review")
            compiled(schedule.close_fishing_year)(self._world)
        if turning or step % STEPS == 0:
            self._open_year()

    def result(self) -> Result:
        """The tables and scores so far."""
        return self._prepared.result(self._run_seed, self._world)

    def _open_year(self) -> None:
        """Start a calendar or a fishing year, and match the agents to those now in the fishery."""
        self._world = world = extend_books(self._world)
        if rule := self._prepared.harvest_rule:
            consult(rule, world, list(self._prepared.truths))
        compiled(schedule.open_year)(world)
        rows = np.argsort(world.fishers.person).tolist()
        for person, fisher in list(self._by_person.items()):
            fisher._row = rows[person]
            if fisher._row >= world.now.fleet:
                fisher.remove()
        for row, person in enumerate(world.fishers.person[: world.now.fleet].astype(int).tolist()):
            if person not in self._by_person:
                self._by_person[person] = fisher = self._create(self._fisher_class, row, person)
                fisher._move(fisher.home)
                self.fishers.add(fisher)

    def _create(self, kind: Any, row: int, number: int) -> Any:
        # The row comes first, so that a subclass's __init__ can read and set attributes.
        agent = kind.__new__(kind)
        agent._row = row
        agent.__init__(self)
        agent.unique_id = number + 1  # a fisher who returns is the same person
        # Mesa 3.3 keeps every model alive in this table of counters.
        getattr(mesa.Agent, "_ids", {}).pop(self, None)
        return agent
