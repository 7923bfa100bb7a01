"""The fishery as a Mesa model."""

import functools
import math
import numbers
import os
from collections.abc import Mapping
from typing import Any

import mesa
import numpy as np
from mesa.discrete_space import OrthogonalVonNeumannGrid

from abm.errors import InputError
from abm.model.behaviour.agents import Fisher, Patrol, link_of
from abm.model.behaviour.attributes import FLOWS, Conditions
from abm.model.behaviour.fleet import Fleet, FleetAdapter, check_class
from abm.model.behaviour.roster import Roster
from abm.model.behaviour.stepper import Stepper
from abm.model.engine import Prepared
from abm.model.output.scores import SCORES
from abm.model.user_harvest_rule import HarvestRule
from abm.model.world import check_run
from abm.rules.state import STEPS
from abm.scenario.scenario import Scenario, Source

MOST_OBJECTS = 200_000
REPORTED = ("biomass", "river_level", *FLOWS)
_SCORE_COLUMNS = {name: f"yearly_{name}" if name in REPORTED else name for name in SCORES}


def check_classes(fisher_class: Any, patrol_class: Any, fleet_class: Any) -> None:
    check_class("fisher", fisher_class, Fisher)
    check_class("patrol", patrol_class, Patrol)
    check_class("fleet", fleet_class, Fleet)
    if fleet_class and fisher_class not in (None, Fisher):
        raise InputError("fisher_class and fleet_class both decide for the fishers. Give one.")


class FisheryModel(Conditions, mesa.Model):
    """A scenario after its spin-up. A step is a quarter month, 48 to the year.

    The spin-up runs with the built-in rules; a subclass's decisions apply from year 1.
    `rng` is the seed, and gives the numbers that `abm.run` gives for it. `parameters` is the
    scenario.
    """

    # Newer Mesa keeps a class of its own under this name, and SolaraViz fails on any other.
    scenario = None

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
        fleet_class: type[Fleet] | None = None,
    ) -> None:
        whole = isinstance(rng, numbers.Integral)
        seed = int(rng if whole else np.random.default_rng(rng).integers(2**31))
        check_run(1, seed)
        check_classes(fisher_class, patrol_class, fleet_class)
        super().__init__(rng=seed)
        self.scenario = None
        scenario = _scenario(scenario, policy, settings)
        self._stepper = stepper = Stepper(Prepared(scenario, harvest_rule), seed)
        self._last_id = scenario.fishers.most_agents + scenario.patrols.count
        self._grid = OrthogonalVonNeumannGrid((scenario.grounds.count, 1), random=self.random)
        self._roster = Roster(self, stepper, self._grid, fisher_class, patrol_class)
        self.fishers, self.patrols = self._roster.fishers, self._roster.patrols
        self._adapter: FleetAdapter | None = None
        self._roster.hire_patrols()
        self._open_year()
        self._adapter = FleetAdapter(fleet_class, stepper, self) if fleet_class else None
        self.datacollector = _Collector()
        self.datacollector.collect(self)

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if own_step := vars(cls).get("step"):

            @functools.wraps(own_step)
            def step(self: FisheryModel, *args: Any, **more: Any) -> Any:
                returned = own_step(self, *args, **more)
                if not self._stepper.step:
                    raise ValueError(f"{cls.__name__}.step moved nothing. Call super().step().")
                return returned

            cls.step = step  # type: ignore[method-assign]

    @property
    def grid(self) -> Any:
        """The grounds, as a line of Mesa's cells."""
        self._roster.watch()
        return self._grid

    @property
    def fleet(self) -> Fleet | None:
        """The object of `fleet_class`, if one was given."""
        return self._adapter.fleet if self._adapter else None

    def register_agent(self, agent: Any) -> None:
        """A fisher's `unique_id` stays with the person. Other types are numbered after them all."""
        super().register_agent(agent)
        if link := link_of(agent):
            agent.unique_id = link.number
        else:
            agent.unique_id = self._last_id = self._last_id + 1
        # Mesa 3.3 keeps every model alive in this table of counters.
        getattr(mesa.Agent, "_ids", {}).pop(self, None)

    def step(self) -> None:
        overrides = self._roster.stages(self._adapter.stages if self._adapter else {})
        self._stepper.take_step(overrides)
        self._roster.place()
        self.datacollector.collect(self)
        if self._stepper.close_year(overrides):
            self._open_year()

    def _open_year(self) -> None:
        self._stepper.open_year()
        self._roster.follow()
        if self._adapter:
            self._adapter.follow()


def _scenario(scenario: Scenario | Source, policy: Source | None, settings: Any) -> Scenario:
    if settings is not None and not isinstance(settings, Mapping):
        raise InputError(
            "settings = {given!r} is not a dictionary. In mesa.batch_run, give a list of them: "
            "{example}.",
            given=str(settings)[:40],
            example='"settings": [{"patrols.count": 4}]',
        )
    if isinstance(scenario, str | os.PathLike):
        scenario = Scenario.load(scenario)
    scenario = scenario if policy is None else scenario.with_policy(policy)
    scenario = scenario.with_settings(settings) if settings else scenario
    if scenario.fishers.most_agents > MOST_OBJECTS:
        raise InputError(
            "Stepping through Mesa takes at most {most:,} agents. "
            "Use the compiled engine, or raise fishers.per_agent.",
            most=MOST_OBJECTS,
        )
    return scenario


class _Collector(mesa.DataCollector):
    """The last step's flows, and the scores of the whole years so far (NaN in the first)."""

    def __init__(self) -> None:
        super().__init__({name: name for name in REPORTED})
        self._years, self._scores = 0, dict.fromkeys(SCORES, math.nan)
        self.model_vars |= {column: [] for column in _SCORE_COLUMNS.values()}

    def collect(self, model: FisheryModel) -> None:
        super().collect(model)
        if (years := model._stepper.step // STEPS) > self._years:
            self._years, self._scores = years, model.result().scores
        for name, column in _SCORE_COLUMNS.items():
            self.model_vars[column].append(self._scores[name])
