"""A user's own behaviour, written on arrays over the whole fleet."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.errors import InputError
from abm.model.behaviour import choices
from abm.model.behaviour.attributes import ATTRIBUTES, Conditions
from abm.model.behaviour.stepper import DECISIONS, Stepper
from abm.rules.state import Column

Flags = NDArray[np.bool_]


def _attribute(name: str) -> Any:
    table, meaning, kind, check = ATTRIBUTES[name]

    def read(fleet: "Fleet") -> Any:
        return fleet._adapter.lend(table, name, kind, check)

    def write(fleet: "Fleet", values: Any) -> None:
        fleet._adapter.lend(table, name, kind, check)[:] = fleet._adapter.checked(values, check)

    return property(read, write if check else None, doc=meaning)


class _Memory:
    """An array of the user's, kept by person."""

    def __init__(self, start: Any) -> None:
        self.start = np.asarray(start)

    def __set_name__(self, _: type, name: str) -> None:
        self.name = name

    def __get__(self, fleet: "Fleet | None", _: type) -> Any:
        return self if fleet is None else fleet._adapter.memories[self.name][: len(fleet)]

    def __set__(self, fleet: "Fleet", values: Any) -> None:
        np.copyto(fleet._adapter.memories[self.name][: len(fleet)], values, casting="same_kind")


class Fleet:
    """Everyone in the fishery, with a `Fisher`'s decisions and attributes as NumPy arrays.

    A decision returns a value for each fisher, or one for all. The order of the fishers changes as
    they come and go, so declare what they remember in the class: `memory = abm.Fleet.own(0.0)`.
    """

    model: Conditions
    _adapter: "FleetAdapter"

    skill, running_cost = _attribute("skill"), _attribute("running_cost")
    outside_income, caution = _attribute("outside_income"), _attribute("caution")
    scruples, belief, risk = _attribute("scruples"), _attribute("belief"), _attribute("risk")
    wealth, recent_income = _attribute("wealth"), _attribute("recent_income")
    home, favourite, licensed = _attribute("home"), _attribute("favourite"), _attribute("licensed")
    quota, quota_left = _attribute("quota"), _attribute("quota_left")
    ground, days, day_cost = _attribute("ground"), _attribute("days"), _attribute("day_cost")
    illegal, inspected, catch = _attribute("illegal"), _attribute("inspected"), _attribute("catch")

    def __init__(self, model: Conditions) -> None:
        if not hasattr(self, "_adapter"):
            raise TypeError("A run makes its own fleet. Give it the class, as fleet_class=.")
        self.model = model

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "step" in vars(cls):
            raise TypeError(f"A Fleet has no step. Override one of {', '.join(DECISIONS)}.")

    def __len__(self) -> int:
        return self._adapter.stepper.fleet

    @staticmethod
    def own(start: Any = 0.0) -> Any:
        """Declare an array that follows each person in and out of the fishery. Everyone starts
        with `start`, which sets its type, and any further dimensions."""
        return _Memory(start)

    @property
    def unique_id(self) -> NDArray[np.int_]:
        """As a `Fisher` has it: it stays with the person."""
        return self._adapter.stepper.world.fishers.person[: len(self)].astype(int) + 1

    @property
    def target(self) -> NDArray[np.str_]:
        """The species fished for, of which `belief` and `quota` speak."""
        return self._adapter.named(self._adapter.stepper.world.fishers.target[: len(self)])

    @property
    def caught_lately(self) -> Flags:
        """Whether the fisher was caught breaking a rule within the last year."""
        stepper = self._adapter.stepper
        return stepper.world.fishers.barred_until[: len(self)] > stepper.step

    def uniform(self, name: str) -> Column:
        """Draws from 0 to 1 for this step, the same under every policy. Another `name` gives
        others."""
        return self._adapter.stepper.uniform(name)

    def welcome(self, newcomers: Flags) -> None:
        """Called when people first enter, as a `Fisher`'s `__init__` is; in year 1, for all."""

    def choose_ground(self) -> NDArray[np.int_]:
        return self._adapter.usual("choose_ground").astype(int)

    def choose_target(self) -> NDArray[np.str_]:
        return self._adapter.named(self._adapter.usual("choose_target"))

    def choose_days(self) -> Column:
        return self._adapter.usual("choose_days")

    def will_break_rule(self) -> Flags:
        """Only the answers of those who are `tempted` count."""
        return self._adapter.usual("will_break_rule") > 0

    @property
    def tempted(self) -> Flags:
        """Those who face the decision under way, to break a rule or to keep bycatch."""
        return self._adapter.asked.copy()

    def will_keep_bycatch(self) -> Flags:
        return self._adapter.usual("will_keep_bycatch") > 0

    def choose_home(self) -> NDArray[np.int_]:
        return self._adapter.usual("choose_home").astype(int)

    def will_leave(self) -> Flags:
        return self._adapter.usual("will_leave") > 0


def check_class(role: str, kind: Any, base: type) -> None:
    if kind is not None and not (isinstance(kind, type) and issubclass(kind, base)):
        raise InputError(
            "{role}_class needs a subclass of abm.{base}. Give one.", role=role, base=base.__name__
        )


class FleetAdapter:
    """What stands between a `Fleet` and a run."""

    def __init__(self, kind: type[Fleet], stepper: Stepper, model: Conditions) -> None:
        self.stepper, self._people = stepper, stepper.world.fishers.person.astype(int)
        self._size, self._met = stepper.fleet, np.zeros(len(self._people), bool)
        self.asked: Any = np.zeros(stepper.fleet, bool)
        self._lent: dict[str, tuple[Any, choices.Check, Any]] = {}
        declared = (getattr(kind, name) for name in dir(kind))
        self.memories = {
            each.name: np.repeat(each.start[None], len(self._people), axis=0)
            for each in declared
            if isinstance(each, _Memory)
        }
        self.fleet = kind.__new__(kind)
        self.fleet._adapter, self.fleet.model = self, model
        self.fleet.__init__(model)  # type: ignore[misc]
        self.stages = {
            name: partial(self._decide, name)
            for name in DECISIONS
            if getattr(kind, name) is not getattr(Fleet, name)
        }
        self.follow()

    def named(self, targets: Column) -> NDArray[np.str_]:
        return np.array(self.stepper.names)[targets.astype(int)]

    def checked(self, values: Any, check: Any) -> Any:
        if np.shape(values) not in ((), (self.stepper.fleet,)):
            raise ValueError(
                f"an array of shape {np.shape(values)} does not fit {self.stepper.fleet} fishers"
            )
        return values if check is None else check(values, self.stepper.scenario)

    def lend(self, table: str, name: str, kind: type, check: choices.Check | None) -> Any:
        """A copy of a column. If it may be changed, it is checked and put back before its use."""
        if name not in self._lent:
            column, rows = self.stepper.column(table, name), slice(self.stepper.fleet)
            place: Any = rows
            if column.ndim > 1:
                place = self.stepper.world.fishers.target[rows].astype(int), np.arange(rows.stop)
            values = column[place].astype(kind)
            if check is None:
                values.flags.writeable = False
                return values
            self._lent[name] = values, check, (column, place)
        return self._lent[name][0]

    def _put_back(self) -> None:
        for values, check, (column, place) in self._lent.values():
            column[place] = check(values, self.stepper.scenario)

    def _finish(self) -> None:
        self._put_back()
        self._lent.clear()

    def usual(self, name: str) -> Column:
        self._put_back()
        found: Column = self.stepper.usual(name)
        return found

    def _decide(self, name: str) -> None:
        stepper = self.stepper
        self._lent.clear()  # whatever was read between decisions is stale
        if not (stepper.fleet and stepper.arises(name)):
            return
        rows: Any = slice(stepper.fleet)
        if DECISIONS[name].asked_of:
            stepper.usual(name)
            self.asked = rows = stepper.asked(name)
            if not rows.any():
                return
        answers = self.checked(getattr(self.fleet, name)(), None)
        self._finish()
        if not isinstance(rows, slice):
            answers, rows = np.broadcast_to(answers, rows.shape)[rows], np.flatnonzero(rows)
        stepper.answer(name, answers, rows)

    def follow(self) -> None:
        """After people have come and gone, move the user's arrays as the rows have moved."""
        self._finish()
        people, fleet = self.stepper.world.fishers.person.astype(int), self.stepper.fleet
        if fleet != self._size or (people != self._people)[:fleet].any():
            self._check_none_undeclared()
        moved = np.argsort(self._people)[people]
        self.memories = {name: values[moved] for name, values in self.memories.items()}
        self._people, self._size = people, fleet
        if (newcomers := ~self._met[people[:fleet]]).any():
            self._met[people[:fleet]] = True
            self.fleet.welcome(newcomers)
            self._finish()

    def _check_none_undeclared(self) -> None:
        for name, value in vars(self.fleet).items():
            if isinstance(value, np.ndarray) and value.shape[:1] == (self._size,):
                raise ValueError(
                    f"{name} has a value for each fisher, but would not follow them as they come "
                    f"and go. Declare it in the class: {name} = abm.Fleet.own(0.0). If it is not "
                    "of fishers, keep it as a list."
                )
