"""The Mesa agents of a run: who is in the fishery, where they are, and what they must be asked."""

from functools import partial
from typing import Any

import mesa
import numpy as np

from abm.model.behaviour.agents import AgentLink, Fisher, Patrol, RunLink, linked, meet_rules, move
from abm.model.behaviour.stepper import DECISIONS, Overrides, Stepper
from abm.model.schedule import PLACE

_OF_A_TRIP = list(PLACE)[PLACE["choose_ground"] : PLACE["choose_beats"]]
_BUILT_IN = {name: getattr(Fisher, name) for name in (*DECISIONS, "step")}
_PATROL = {name: getattr(Patrol, name) for name in ("choose_ground", "step")}


def _overridden(agents: list[Any], built_in: dict[str, Any]) -> set[str]:
    """By the agents' class, or on one of them."""
    found = {
        name
        for kind in set(map(type, agents))
        for name, method in built_in.items()
        if getattr(kind, name) is not method
    }
    return found | (built_in.keys() & set().union(*map(vars, agents)))


class Roster:
    def __init__(self, model: Any, stepper: Stepper, grid: Any, fisher: type, patrol: type) -> None:
        self._model, self._stepper, self._grid, self._kind = model, stepper, grid, fisher
        self._patrol_kind, self._link = patrol, RunLink(stepper, self.watch, self._drop)
        self.fishers = mesa.agent.AgentSet([], random=model.random)
        self.patrols = mesa.agent.AgentSet([], random=model.random)
        self._met: dict[int, tuple[Fisher, AgentLink]] = {}  # by person, in the fishery or not
        self._present: dict[AgentLink, Fisher] = {}
        self._patrols: list[tuple[Patrol, AgentLink]] = []
        self._removed: list[int] = []  # rows, until the fishing year ends
        self._watched = False

    def hire_patrols(self) -> None:
        scenario = self._stepper.scenario
        for row in range(scenario.patrols.count):
            link = AgentLink(self._link, scenario.fishers.most_agents + row + 1, row)
            self._patrols.append((patrol := linked(self._patrol_kind, self._model, link), link))
            self.patrols.add(patrol)

    def follow(self) -> None:
        """Match the agents to those now in the fishery. One who returns is the same object."""
        fishers, fleet = self._stepper.world.fishers, self._stepper.fleet
        rows = np.argsort(fishers.person).tolist()
        self._removed = [row for row in self._removed if fishers.leaving[row]]
        for person, (fisher, link) in self._met.items():
            link.row = rows[person]
            if link.present and link.row >= fleet:
                fisher.remove()
        for row, person in enumerate(fishers.person[:fleet].astype(int).tolist()):
            if person not in self._met:
                link = AgentLink(self._link, person + 1, row)
                self._met[person] = linked(self._kind, self._model, link), link
            elif self._met[person][1].present or fishers.leaving[row]:
                continue
            else:
                self._model.register_agent(self._met[person][0])
            fisher, link = self._met[person]
            if not fishers.leaving[row]:
                self._present[link], link.present = fisher, True
                self.fishers.add(fisher)
        self.place()

    def _drop(self, link: AgentLink) -> None:
        if link in self._present:
            self.fishers.discard(self._present.pop(link))
        if link.present and link.row < self._stepper.fleet:
            world = self._stepper.world
            world.trips.days[link.row], world.fishers.leaving[link.row] = 0.0, 1.0
            self._removed.append(link.row)
        link.present = False

    def watch(self) -> None:
        """Moving agents between Mesa's cells is slow, so it waits until somebody looks."""
        if not self._watched:
            self._watched = True
            self.place()

    def place(self) -> None:
        if self._watched:
            world, cells = self._stepper.world, list(self._grid.all_cells)
            grounds = np.where(world.trips.days > 0, world.trips.ground, world.fishers.home)
            rows = grounds.astype(int).tolist()
            for link, fisher in self._present.items():
                move(fisher, cells[rows[link.row]])
            for patrol, _ in self._patrols:
                move(patrol, cells[patrol.ground])

    def stages(self, fleets: Overrides) -> Overrides:
        """What takes the place of each stage, if anything has been overridden."""
        overrides, names = dict(fleets), _overridden(list(self._present.values()), _BUILT_IN)
        overrides |= {name: partial(self._ask, name) for name in names - {"step"}}
        if "step" in names:
            overrides |= dict.fromkeys(_OF_A_TRIP, lambda: None)
            overrides["choose_ground"] = self._step_each
        if _overridden([patrol for patrol, _ in self._patrols], _PATROL):
            overrides["choose_beats"] = self._step_patrols
        if self._removed or names:
            for stage in ("choose_days", "will_leave"):
                decide = overrides.get(stage, partial(self._stepper.run, stage))
                overrides[stage] = partial(self._keep_out, decide)
        return {stage: overrides[stage] for stage in PLACE if stage in overrides}

    def _keep_out(self, decide: Any) -> None:
        decide()
        if self._removed:
            world = self._stepper.world
            world.trips.days[self._removed], world.fishers.leaving[self._removed] = 0.0, 1.0

    def _ask(self, name: str) -> None:
        stepper, run = self._stepper, self._link
        if not stepper.arises(name):
            return
        run.usual, run.asking = stepper.usual(name).tolist(), name
        asked = list(self._present.items())
        if (marks := stepper.asked(name)) is not None:
            faces = marks.tolist()
            asked = [(link, fisher) for link, fisher in asked if faces[link.row]]
        answers = [getattr(fisher, name)() for _, fisher in asked]
        if marks is not None and not run.asking:
            stepper.usual(name)  # a trip was changed meanwhile, and so its legal alternative
        run.asking = ""
        stepper.answer(name, answers, [link.row for link, _ in asked])

    def _step_each(self) -> None:
        for link, fisher in list(self._present.items()):
            if not link.present:
                continue
            link.stepping, link.chose_days, link.met_rules = True, False, False
            fisher.step()
            link.stepping = False
            if link.present and not link.met_rules:
                if not link.chose_days:
                    raise ValueError(
                        f"{type(fisher).__name__}.step chose no trip. Call super().step(), or set "
                        "self.days (0 stays at home)."
                    )
                meet_rules(fisher)

    def _step_patrols(self) -> None:
        if self._stepper.world.now.patrolled:
            self.place()
            for patrol, link in self._patrols:
                link.stepping = True
                patrol.step()
                link.stepping = False
