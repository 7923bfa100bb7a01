"""Fishers and patrols as Mesa agents. Override a decision in a subclass to change behaviour."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from mesa.discrete_space import CellAgent

from abm.rules import compliance, effort, enforcement, migration, targeting
from abm.rules.compiler import compiled

if TYPE_CHECKING:
    from abm.model.fishery import FisheryModel


def _ground(agent: Any, value: Any) -> float:
    """Compiled rules do not check bounds, so a ground that comes from Python is checked here."""
    count = agent.model.parameters.grounds.count
    if value not in range(count):
        raise ValueError(f"{value!r} is not a ground; the grounds are 0 to {count - 1}")
    return float(value)


def _days(agent: Any, value: Any) -> float:
    longest = agent.model.parameters.fishers.trip_days
    if value is None or not 0 <= value <= longest:
        raise ValueError(f"a trip of {value!r} days is impossible; give 0 to {longest:g}")
    return float(value)


def _yes_or_no(value: Any) -> bool:
    if value is None:
        raise ValueError("a decision returned None; return True or False")
    return bool(value)


def _amount(agent: Any, value: Any) -> float:
    if not 0 <= value < math.inf:
        raise ValueError(f"{value!r} is out of range; give a finite number, 0 or more")
    return float(value)


def _column(
    table: str,
    name: str,
    meaning: str,
    kind: type = float,
    check: Callable[[Any, Any], float] | None = None,
) -> Any:
    """An attribute that lives in the agent's row of a column. With `check`, it can be set."""

    def cells(agent: Any) -> Any:
        world = agent.model._world
        column = getattr(getattr(world, table), name)
        return column if column.ndim == 1 else column[int(world.fishers.target[agent._row])]

    def read(agent: Any) -> Any:
        return kind(cells(agent)[agent._row])

    def write(agent: Any, value: Any) -> None:
        assert check is not None
        cells(agent)[agent._row] = check(agent, value)

    return property(read, write if check else None, doc=meaning)


class Fisher(CellAgent):
    """One fisher in the fishery. Each decision method returns its choice and changes nothing."""

    model: FisheryModel
    cell: Any
    _row: int

    skill = _column("fishers", "skill", "Catch rate, against the usual", check=_amount)
    running_cost = _column("fishers", "running_cost", "Against the usual", check=_amount)
    outside_income = _column("fishers", "outside_income", "Against the usual", check=_amount)
    caution = _column("fishers", "caution", "Fear of penalties, against the usual", check=_amount)
    scruples = _column("fishers", "scruples", "Moral cost, against the usual", check=_amount)
    belief = _column("fishers", "belief", "Kg a day expected of the favourite", check=_amount)
    risk = _column("fishers", "risk", "Perceived chance of inspection", check=_amount)
    wealth = _column("fishers", "wealth", "Money gained", check=lambda _, value: float(value))
    home = _column("fishers", "home", "The ground where the fisher lives", int)
    favourite = _column("fishers", "favourite", "The open ground thought best", int)
    licensed = _column("fishers", "licensed", "Whether the fisher holds a right to fish", bool)
    quota = _column("fishers", "quota", "This year's quota in kg; infinite if there is none")
    quota_left = _column("fishers", "quota_left", "What is left of it")
    ground = _column("trips", "ground", "This step's ground", int, _ground)
    days = _column("trips", "days", "This step's days", check=_days)
    illegal = _column("trips", "illegal", "Whether this step's trip breaks a rule", bool)
    inspected = _column("trips", "inspected", "Whether it was stopped", bool)
    catch = _column("trips", "catch", "Kg caught in the last step")

    @property
    def target(self) -> str:
        """The species fished for, of which `belief` and `quota` speak; empty for a plain stock."""
        names = list(self.model.parameters.species or [""])
        return names[int(self.model._world.fishers.target[self._row])]

    @target.setter
    def target(self, name: str) -> None:
        names = list(self.model.parameters.species or ())
        if name not in names:
            raise ValueError(f"{name!r} is not a species; the species are {', '.join(names)}")
        if len(names) > 1:
            self.model._world.fishers.target[self._row] = names.index(name)

    @property
    def caught_lately(self) -> bool:
        """Whether the fisher was caught breaking a rule within the last year."""
        world = self.model._world
        return bool(world.fishers.barred_until[self._row] > world.now.step)

    def remove(self) -> None:
        """Stop fishing now. The books count the fisher, and the fixed costs, to the year's end."""
        model = self.model
        if model._by_person.get(self.unique_id - 1) is self:
            del model._by_person[self.unique_id - 1]
            model.fishers.discard(self)
            if self._row < model._world.now.fleet:
                model._world.trips.days[self._row] = 0.0
                model._world.fishers.leaving[self._row] = 1.0
        super().remove()

    def step(self) -> None:
        """Decide where to go, for how long, and whether to break a rule that is in the way."""
        world = self.model._world
        self.ground = self.choose_ground()
        if world.fishers.several:
            self.target = self.choose_target()
        self.days = self.choose_days()
        if world.now.restricted:
            trip = world.fishers, world.trips, self._row
            if compiled(compliance.is_tempted)(*trip, world.now):
                if world.fishers.several:
                    world.trips.fallback[self._row] = self._decide_trip(targeting.choose_fallback)
                cheats = _yes_or_no(self.will_break_rule())
                compiled(compliance.set_out)(*trip, True, cheats, world.now, world.params)
            if world.fishers.several and compiled(compliance.meets_bycatch)(*trip, world.now):
                world.trips.keeps_bycatch[self._row] = _yes_or_no(self.will_keep_bycatch())
        self._move(self.ground if self.days else self.home)

    def choose_ground(self) -> int:
        """The ground to try, rules aside: explore, imitate a friend, or keep to the favourite."""
        return int(self._decide_trip(migration.choose_ground))

    def choose_target(self) -> str:
        """Asked where there are several species: the name of the one to fish for, rules aside."""
        return list(self.model.parameters.species)[int(self._decide_trip(targeting.choose_target))]

    def choose_days(self) -> float:
        """The days wanted on `self.ground`, rules aside. 0 stays at home."""
        return float(self._decide_trip(effort.choose_days))

    def will_break_rule(self) -> bool:
        """Asked when the wanted trip is against a rule, or would leave too little of a personal
        limit for later. True makes the trip; False takes the best one within the law and the plan.
        """
        return bool(self._decide_trip(compliance.will_break_rule))

    def will_keep_bycatch(self) -> bool:
        """Asked when the trip will take protected fish: True sells them, False throws them back."""
        return bool(self._decide_trip(compliance.will_keep_bycatch))

    def choose_home(self) -> int:
        """Asked at each fishing year's end: the ground to live by."""
        return int(self._decide_year(migration.choose_home))

    def will_leave(self) -> bool:
        """Asked at each fishing year's end: whether to give up fishing for other work."""
        return bool(self._decide_year(migration.will_leave))

    def _review(self) -> None:
        fishers = self.model._world.fishers
        fishers.home[self._row] = _ground(self, self.choose_home())
        fishers.leaving[self._row] = _yes_or_no(self.will_leave())

    def _decide_trip(self, rule: Callable[..., Any]) -> Any:
        world = self.model._world
        return compiled(rule)(world.fishers, world.trips, self._row, world.now, world.params)

    def _decide_year(self, rule: Callable[..., Any]) -> Any:
        world = self.model._world
        return compiled(rule)(world.fishers, self._row, world.now, world.params)

    def _move(self, ground: int) -> None:
        if self.cell is None or self.cell.coordinate[0] != ground:
            self.cell = self.model.grid[ground, 0]


class Patrol(CellAgent):
    """One patrol. It steps after the fishers, and only while there is a rule to enforce."""

    model: FisheryModel
    cell: Any
    _row: int

    ground = _column("patrols", "ground", "The middle of this step's beat", int, _ground)

    def step(self) -> None:
        self.ground = self.choose_ground()
        self.cell = self.model.grid[self.ground, 0]

    def choose_ground(self) -> int:
        """The ground to patrol: any, or a hot spot, as `patrols.strategy` has it."""
        world = self.model._world
        choose = compiled(enforcement.choose_beat)
        return int(choose(world.grounds, self._row, world.now, world.params))
