"""Fishers and patrols as Mesa agents. Override a decision in a subclass to change behaviour."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mesa.discrete_space import CellAgent

from abm.model import choices, schedule
from abm.model.attributes import ATTRIBUTES
from abm.model.turns import DECISIONS, Turns


@dataclass(slots=True)
class Desk:
    """What all the agents of a run share."""

    turns: Turns
    place: Callable[[], None]  # brings every agent's cell up to date
    drop: Callable[["Seat"], None]
    asking: str = ""  # the decision for which `usual` holds the built-in answers, by row
    usual: Any = None


@dataclass(slots=True, eq=False)
class Seat:
    """An agent's place in a run."""

    desk: Desk
    number: int  # its `unique_id`
    row: int
    cell: Any = None
    present: bool = True
    stepping: bool = False  # within its own `step`, if that is overridden
    chose_days: bool = False
    met_rules: bool = False


class _Seated(CellAgent):
    model: Any
    _seat: Seat

    def __init__(self, model: Any, *args: Any, **options: Any) -> None:
        if not hasattr(self, "_seat"):
            raise TypeError(
                f"The model makes each {type(self).__name__} itself. Set fishers.count or "
                "patrols.count, and give the class as fisher_class= or patrol_class=."
            )
        super().__init__(model, *args, **options)

    @property
    def cell(self) -> Any:
        self._seat.desk.place()
        return self._seat.cell

    @cell.setter
    def cell(self, cell: Any) -> None:
        if cell is None:
            move(self, None)
        elif cell is not self.cell:
            self._go(cell.coordinate[0])

    def _go(self, ground: int) -> None:
        """Mesa's moves set the trip's ground, within the agent's own step."""
        if not self._seat.stepping:
            raise ValueError(
                f"A {type(self).__name__} can be moved only within its own step, since each step "
                "chooses anew. Override choose_ground instead."
            )
        self.ground = ground


def seated(kind: Any, model: Any, seat: Seat) -> Any:
    # The seat comes first, so that a subclass's __init__ can read and set attributes.
    agent = kind.__new__(kind)
    agent._seat, agent.unique_id = seat, seat.number
    agent.__init__(model)
    return agent


def seat_of(agent: Any) -> Seat | None:
    return agent._seat if isinstance(agent, _Seated) else None


def move(agent: _Seated, cell: Any) -> None:
    seat = agent._seat
    if seat.cell is not cell:
        if seat.cell is not None:
            seat.cell.remove_agent(agent)
        if cell is not None:
            cell.add_agent(agent)
        seat.cell = cell


def _attribute(name: str) -> Any:
    table, meaning, kind, check = ATTRIBUTES[name]

    def cells(seat: Seat) -> Any:
        world = seat.desk.turns.world
        column = getattr(getattr(world, table), name)
        return column if column.ndim == 1 else column[int(world.fishers.target[seat.row])]

    def read(fisher: "Fisher") -> Any:
        seat = fisher._seat
        if table == "trips" and not seat.present:  # no trip, and the row's is somebody else's
            return fisher.home if name == "ground" else kind()
        return kind(cells(seat).item(seat.row))

    def write(fisher: "Fisher", value: Any) -> None:
        assert check is not None
        seat = fisher._seat
        cells(seat)[seat.row] = check(value, seat.desk.turns.scenario)
        seat.desk.asking = ""  # the usual answers may no longer hold
        seat.chose_days |= name == "days"

    return property(read, write if check else None, doc=meaning)


class Fisher(_Seated):
    """One fisher in the fishery. Each decision method returns its choice and changes nothing."""

    skill, running_cost = _attribute("skill"), _attribute("running_cost")
    outside_income, caution = _attribute("outside_income"), _attribute("caution")
    scruples, belief, risk = _attribute("scruples"), _attribute("belief"), _attribute("risk")
    wealth, recent_income = _attribute("wealth"), _attribute("recent_income")
    home, favourite, licensed = _attribute("home"), _attribute("favourite"), _attribute("licensed")
    quota, quota_left = _attribute("quota"), _attribute("quota_left")
    ground, days, day_cost = _attribute("ground"), _attribute("days"), _attribute("day_cost")
    illegal, inspected, catch = _attribute("illegal"), _attribute("inspected"), _attribute("catch")

    @property
    def target(self) -> str:
        """The species fished for, of which `belief` and `quota` speak; empty for a plain stock."""
        turns = self._seat.desk.turns
        return turns.names[int(turns.world.fishers.target[self._seat.row])]

    @property
    def caught_lately(self) -> bool:
        """Whether the fisher was caught breaking a rule within the last year."""
        turns = self._seat.desk.turns
        return bool(turns.world.fishers.barred_until[self._seat.row] > turns.step)

    def uniform(self, name: str) -> float:
        """A draw from 0 to 1 for this step, the same under every policy. Another `name` gives
        another."""
        return float(self._seat.desk.turns.uniform(name, self._seat.row)[0])

    def remove(self) -> None:
        """Stop fishing now. The books count the fisher, and the fixed costs, to the year's end."""
        self._seat.desk.drop(self._seat)
        super().remove()

    def step(self) -> None:
        """Decide where to go, for what, for how long, and whether to break a rule in the way."""
        turns, row = self._seat.desk.turns, self._seat.row
        for name in ("choose_ground", "choose_target", "choose_days"):
            if turns.arises(name):
                turns.answer(name, getattr(self, name)(), row)
        meet_rules(self)

    def choose_ground(self) -> int:
        """The ground to try, rules aside: explore, imitate a friend, or keep to the favourite."""
        return int(self._usual("choose_ground"))

    def choose_target(self) -> str:
        """Asked where there are several species: the name of the one to fish for, rules aside."""
        return self._seat.desk.turns.names[int(self._usual("choose_target"))]

    def choose_days(self) -> float:
        """The days wanted on `self.ground`, rules aside. 0 stays at home."""
        return self._usual("choose_days")

    def will_break_rule(self) -> bool:
        """Asked when the wanted trip is against a rule, or would leave too little of a personal
        limit for later. True makes the trip; False takes the best one within the law and the plan.
        """
        return self._usual("will_break_rule") > 0

    def will_keep_bycatch(self) -> bool:
        """Asked when the trip will take protected fish: True sells them, False throws them back."""
        return self._usual("will_keep_bycatch") > 0

    def choose_home(self) -> int:
        """Asked at each fishing year's end: the ground to live by."""
        return int(self._usual("choose_home"))

    def will_leave(self) -> bool:
        """Asked at each fishing year's end: whether to give up fishing for other work."""
        return self._usual("will_leave") > 0

    def _usual(self, name: str) -> float:
        seat = self._seat
        desk = seat.desk
        return desk.usual[seat.row] if desk.asking == name else desk.turns.usual(name, seat.row)  # type: ignore[no-any-return]


def meet_rules(fisher: Fisher) -> None:
    """Put one fisher's wanted trip to the rules."""
    seat = fisher._seat
    turns, row, seat.met_rules = seat.desk.turns, seat.row, True
    for name in ("will_break_rule", "will_keep_bycatch"):
        if turns.arises(name):
            turns.usual(name, row)
            if turns.column("trips", DECISIONS[name].asked_of)[row]:
                turns.answer(name, getattr(fisher, name)(), row)
            if name == "will_break_rule":
                turns.run(schedule.SET_OUT, row=row)


class Patrol(_Seated):
    """One patrol. It steps after the fishers, and only while there is a rule to enforce."""

    @property
    def ground(self) -> int:
        """The middle of this step's beat."""
        return int(self._seat.desk.turns.world.patrols.ground[self._seat.row])

    @ground.setter
    def ground(self, ground: int) -> None:
        turns = self._seat.desk.turns
        turns.world.patrols.ground[self._seat.row] = choices.grounds(ground, turns.scenario)

    def step(self) -> None:
        self.ground = self.choose_ground()

    def choose_ground(self) -> int:
        """The ground to patrol: any, or a hot spot, as `patrols.strategy` has it."""
        turns = self._seat.desk.turns
        beats, before = turns.world.patrols.ground, turns.world.patrols.ground.copy()
        turns.run(schedule.BEATS)
        usual, beats[:] = int(beats[self._seat.row]), before
        return usual
