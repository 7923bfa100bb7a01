"""The Mesa agents of a run: who is in the fishery, where they are, and what they must be asked."""

from functools import partial
from typing import Any

import mesa
import numpy as np

from abm.model import schedule
from abm.model.agents import Desk, Fisher, Patrol, Seat, meet_rules, move, seated
from abm.model.turns import DECISIONS, Own, Turns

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
    def __init__(self, model: Any, turns: Turns, grid: Any, fisher: type, patrol: type) -> None:
        self._model, self._turns, self._grid, self._kind = model, turns, grid, fisher
        self._patrol_kind, self._desk = patrol, Desk(turns, self.watch, self._drop)
        self.fishers = mesa.agent.AgentSet([], random=model.random)
        self.patrols = mesa.agent.AgentSet([], random=model.random)
        self._met: dict[int, tuple[Fisher, Seat]] = {}  # by person, in the fishery or out of it
        self._present: dict[Seat, Fisher] = {}
        self._patrols: list[tuple[Patrol, Seat]] = []
        self._removed: list[int] = []  # rows, until the fishing year ends
        self._watched = False

    def hire_patrols(self) -> None:
        scenario = self._turns.scenario
        for row in range(scenario.patrols.count):
            seat = Seat(self._desk, scenario.fishers.most_agents + row + 1, row)
            self._patrols.append((patrol := seated(self._patrol_kind, self._model, seat), seat))
            self.patrols.add(patrol)

    def follow(self) -> None:
        """Match the agents to those now in the fishery. One who returns is the same object."""
        fishers, fleet = self._turns.world.fishers, self._turns.fleet
        rows = np.argsort(fishers.person).tolist()
        self._removed = [row for row in self._removed if fishers.leaving[row]]
        for person, (fisher, seat) in self._met.items():
            seat.row = rows[person]
            if seat.present and seat.row >= fleet:
                fisher.remove()
        for row, person in enumerate(fishers.person[:fleet].astype(int).tolist()):
            if person not in self._met:
                seat = Seat(self._desk, person + 1, row)
                self._met[person] = seated(self._kind, self._model, seat), seat
            elif self._met[person][1].present or fishers.leaving[row]:
                continue
            else:
                self._model.register_agent(self._met[person][0])
            fisher, seat = self._met[person]
            if not fishers.leaving[row]:
                self._present[seat], seat.present = fisher, True
                self.fishers.add(fisher)
        self.place()

    def _drop(self, seat: Seat) -> None:
        if seat in self._present:
            self.fishers.discard(self._present.pop(seat))
        if seat.present and seat.row < self._turns.fleet:
            world = self._turns.world
            world.trips.days[seat.row], world.fishers.leaving[seat.row] = 0.0, 1.0
            self._removed.append(seat.row)
        seat.present = False

    def watch(self) -> None:
        """Moving agents between Mesa's cells is slow, so it waits until somebody looks."""
        if not self._watched:
            self._watched = True
            self.place()

    def place(self) -> None:
        if self._watched:
            world, cells = self._turns.world, list(self._grid.all_cells)
            grounds = np.where(world.trips.days > 0, world.trips.ground, world.fishers.home)
            rows = grounds.astype(int).tolist()
            for seat, fisher in self._present.items():
                move(fisher, cells[rows[seat.row]])
            for patrol, _ in self._patrols:
                move(patrol, cells[patrol.ground])

    def stages(self, fleets: Own) -> Own:
        """What takes the place of each stage, if anything has been overridden."""
        own, names = dict(fleets), _overridden(list(self._present.values()), _BUILT_IN)
        own |= {DECISIONS[name].stage: partial(self._ask, name) for name in names - {"step"}}
        if "step" in names:
            own |= dict.fromkeys(range(schedule.GROUND, schedule.BEATS), _nothing)
            own[schedule.GROUND] = self._step_each
        if _overridden([patrol for patrol, _ in self._patrols], _PATROL):
            own[schedule.BEATS] = self._step_patrols
        if self._removed or names:
            for stage in (schedule.DAYS, schedule.LEAVE):
                own[stage] = partial(
                    self._keep_out, own.get(stage, partial(self._turns.run, stage))
                )
        return dict(sorted(own.items()))

    def _keep_out(self, decide: Any) -> None:
        decide()
        if self._removed:
            world = self._turns.world
            world.trips.days[self._removed], world.fishers.leaving[self._removed] = 0.0, 1.0

    def _ask(self, name: str) -> None:
        turns, desk = self._turns, self._desk
        if not turns.arises(name):
            return
        desk.usual, desk.asking = turns.usual(name).tolist(), name
        asked = list(self._present.items())
        if (marks := turns.asked(name)) is not None:
            faces = marks.tolist()
            asked = [(seat, fisher) for seat, fisher in asked if faces[seat.row]]
        answers = [getattr(fisher, name)() for _, fisher in asked]
        if marks is not None and not desk.asking:
            turns.usual(name)  # a trip was changed meanwhile, and so its legal alternative
        desk.asking = ""
        turns.answer(name, answers, [seat.row for seat, _ in asked])

    def _step_each(self) -> None:
        for seat, fisher in list(self._present.items()):
            if not seat.present:
                continue
            seat.stepping, seat.chose_days, seat.met_rules = True, False, False
            fisher.step()
            seat.stepping = False
            if seat.present and not seat.met_rules:
                if not seat.chose_days:
                    raise ValueError(
                        f"{type(fisher).__name__}.step chose no trip. Call super().step(), or set "
                        "self.days (0 stays at home)."
                    )
                meet_rules(fisher)

    def _step_patrols(self) -> None:
        if self._turns.world.now.patrolled:
            self.place()
            for patrol, seat in self._patrols:
                seat.stepping = True
                patrol.step()
                seat.stepping = False


def _nothing() -> None:
    pass
