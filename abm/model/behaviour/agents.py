"""Fishers and patrols as Mesa agents. Override a decision in a subclass to change behaviour."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from mesa.discrete_space import CellAgent

from abm.model.behaviour import choices
from abm.model.behaviour.attributes import ATTRIBUTES
from abm.model.behaviour.stepper import DECISIONS, Stepper


@dataclass(slots=True)
class RunLink:
    """What all the agents of a run share."""

    stepper: Stepper
    place: Callable[[], None]  # brings every agent's cell up to date
    drop: Callable[["AgentLink"], None]
    asking: str = ""  # the decision for which `usual` holds the built-in answers, by row
    usual: Any = None


@dataclass(slots=True, eq=False)
class AgentLink:
    """An agent's place in a run."""

    run: RunLink
    number: int  # its `unique_id`
    row: int
    cell: Any = None
    present: bool = True
    stepping: bool = False  # within its own `step`, if that is overridden
    chose_days: bool = False
    met_rules: bool = False


class _LinkedAgent(CellAgent):
    model: Any
    _link: AgentLink

    def __init__(self, model: Any, *args: Any, **options: Any) -> None:
        if not hasattr(self, "_link"):
            raise TypeError(
                f"The model makes each {type(self).__name__} itself. Set fishers.count or "
                "patrols.count, and give the class as fisher_class= or patrol_class=."
            )
        super().__init__(model, *args, **options)

    @property
    def cell(self) -> Any:
        self._link.run.place()
        return self._link.cell

    @cell.setter
    def cell(self, cell: Any) -> None:
        if cell is None:
            move(self, None)
        elif cell is not self.cell:
            self._go(cell.coordinate[0])

    def _go(self, ground: int) -> None:
        """Mesa's moves set the trip's ground, within the agent's own step."""
        if not self._link.stepping:
            raise ValueError(
                f"A {type(self).__name__} can be moved only within its own step, since each step "
                "chooses anew. Override choose_ground instead."
            )
        self.ground = ground


def linked(kind: Any, model: Any, link: AgentLink) -> Any:
    # The link comes first, so that a subclass's __init__ can read and set attributes.
    agent = kind.__new__(kind)
    agent._link, agent.unique_id = link, link.number
    agent.__init__(model)
    return agent


def link_of(agent: Any) -> AgentLink | None:
    return agent._link if isinstance(agent, _LinkedAgent) else None


def move(agent: _LinkedAgent, cell: Any) -> None:
    link = agent._link
    if link.cell is not cell:
        if link.cell is not None:
            link.cell.remove_agent(agent)
        if cell is not None:
            cell.add_agent(agent)
        link.cell = cell


def _attribute(name: str) -> Any:
    table, meaning, kind, check = ATTRIBUTES[name]

    def cells(link: AgentLink) -> Any:
        world = link.run.stepper.world
        column = getattr(getattr(world, table), name)
        return column if column.ndim == 1 else column[int(world.fishers.target[link.row])]

    def read(fisher: "Fisher") -> Any:
        link = fisher._link
        if table == "trips" and not link.present:  # no trip, and the row's is somebody else's
            return fisher.home if name == "ground" else kind()
        return kind(cells(link).item(link.row))

    def write(fisher: "Fisher", value: Any) -> None:
        assert check is not None
        link = fisher._link
        cells(link)[link.row] = check(value, link.run.stepper.scenario)
        link.run.asking = ""  # the usual answers may no longer hold
        link.chose_days |= name == "days"

    return property(read, write if check else None, doc=meaning)


class Fisher(_LinkedAgent):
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
        stepper = self._link.run.stepper
        return stepper.names[int(stepper.world.fishers.target[self._link.row])]

    @property
    def caught_lately(self) -> bool:
        """Whether the fisher was caught breaking a rule within the last year."""
        stepper = self._link.run.stepper
        return bool(stepper.world.fishers.barred_until[self._link.row] > stepper.step)

    def uniform(self, name: str) -> float:
        """A draw from 0 to 1 for this step, the same under every policy. Another `name` gives
        another."""
        return float(self._link.run.stepper.uniform(name, self._link.row)[0])

    def remove(self) -> None:
        """Stop fishing now. The books count the fisher, and the fixed costs, to the year's end."""
        self._link.run.drop(self._link)
        super().remove()

    def step(self) -> None:
        """Decide where to go, for what, for how long, and whether to break a rule in the way."""
        stepper, row = self._link.run.stepper, self._link.row
        for name in ("choose_ground", "choose_target", "choose_days"):
            if stepper.arises(name):
                stepper.answer(name, getattr(self, name)(), row)
        meet_rules(self)

    def choose_ground(self) -> int:
        """The ground to try, rules aside: explore, imitate a friend, or keep to the favourite."""
        return int(self._usual("choose_ground"))

    def choose_target(self) -> str:
        """Asked where there are several species: the name of the one to fish for, rules aside."""
        return self._link.run.stepper.names[int(self._usual("choose_target"))]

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
        link = self._link
        run = link.run
        return run.usual[link.row] if run.asking == name else run.stepper.usual(name, link.row)  # type: ignore[no-any-return]


def meet_rules(fisher: Fisher) -> None:
    """Put one fisher's wanted trip to the rules."""
    link = fisher._link
    stepper, row, link.met_rules = link.run.stepper, link.row, True
    for name in ("will_break_rule", "will_keep_bycatch"):
        if stepper.arises(name):
            stepper.usual(name, row)
            if stepper.column("trips", DECISIONS[name].asked_of)[row]:
                stepper.answer(name, getattr(fisher, name)(), row)
            if name == "will_break_rule":
                stepper.run("set_out", row=row)


class Patrol(_LinkedAgent):
    """One patrol. It steps after the fishers, and only while there is a rule to enforce."""

    @property
    def ground(self) -> int:
        """The middle of this step's beat."""
        return int(self._link.run.stepper.world.patrols.ground[self._link.row])

    @ground.setter
    def ground(self, ground: int) -> None:
        stepper = self._link.run.stepper
        stepper.world.patrols.ground[self._link.row] = choices.grounds(ground, stepper.scenario)

    def step(self) -> None:
        self.ground = self.choose_ground()

    def choose_ground(self) -> int:
        """The ground to patrol: any, or a hot spot, as `patrols.strategy` has it."""
        stepper = self._link.run.stepper
        beats, before = stepper.world.patrols.ground, stepper.world.patrols.ground.copy()
        stepper.run("choose_beats")
        usual, beats[:] = int(beats[self._link.row]), before
        return usual
