"""A run in which some decisions are a user's own. Only those are taken in Python."""

import hashlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abm.kernel.compiler import compiled
from abm.model.behaviour import choices
from abm.model.decisions import EVERYONE
from abm.model.engine import Prepared, SpinUp
from abm.model.schedule import PLACE, run_stages
from abm.model.user_harvest_rule import consult
from abm.model.world import extend_books
from abm.rules.state import STEPS, Column

Overrides = Mapping[str, Callable[[], None]]  # what takes the place of a stage, in their order


class Decision(NamedTuple):
    table: str
    column: str
    check: choices.Check
    asked_of: str = ""  # the trips' column that marks those who face it, if not all do


DECISIONS = {
    "choose_ground": Decision("trips", "ground", choices.grounds),
    "choose_target": Decision("fishers", "target", choices.targets),
    "choose_days": Decision("trips", "days", choices.days),
    "will_break_rule": Decision("trips", "illegal", choices.yes_or_no, "held_back"),
    "will_keep_bycatch": Decision("trips", "keeps_bycatch", choices.yes_or_no, "meets_bycatch"),
    "choose_home": Decision("fishers", "home", choices.grounds),
    "will_leave": Decision("fishers", "leaving", choices.yes_or_no),
}


class Stepper:
    """The state from year 1 on, with room in its books for so many `years` at first."""

    def __init__(
        self, prepared: Prepared, seed: int, years: int = 1, shared: SpinUp | None = None
    ) -> None:
        self.prepared, self.scenario, self.seed = prepared, prepared.scenario, seed
        self.world = prepared.start(seed, years, shared)
        self.names = list(prepared.species)  # of the species
        self.step, self.fleet = 0, int(self.world.now.fleet)
        self._opening = int(self.world.params.normal.opening_week)

    def run(self, stage: str, row: int = EVERYONE) -> None:
        compiled(run_stages)(self.world, PLACE[stage], PLACE[stage], row, 0)

    def _play(self, start: str, end: str, overrides: Overrides) -> None:
        first, last, built_in = PLACE[start], PLACE[end], compiled(run_stages)
        for stage, decide in overrides.items():
            if first <= (place := PLACE[stage]) <= last:
                if first < place:
                    built_in(self.world, first, place - 1, EVERYONE, 0)
                decide()
                first = place + 1
        built_in(self.world, first, last, EVERYONE, 0)

    def take_step(self, overrides: Overrides) -> None:
        self._play("open_step", "close_step", overrides)
        self.step += 1

    def close_year(self, overrides: Overrides) -> bool:
        """Close the fishing year if it is over. True if it, or the calendar year, is."""
        if turning := self.step % STEPS == self._opening:
            self._play("choose_home", "close_fishing_year", overrides)
        return turning or self.step % STEPS == 0

    def open_year(self) -> None:
        self.world = extend_books(self.world)
        if rule := self.prepared.harvest_rule:
            consult(rule, self.world, self.names)
        self.run("open_year")
        self.fleet = int(self.world.now.fleet)

    def column(self, table: str, name: str) -> Column:
        found: Column = getattr(getattr(self.world, table), name)
        return found

    def arises(self, name: str) -> bool:
        """Whether anyone could face that decision now."""
        if name == "will_break_rule":
            return bool(self.world.now["restricted"])  # type: ignore[index]
        if name == "will_keep_bycatch":
            now = self.world.now
            return len(self.names) > 1 and bool(max(now.protected, now.barred) > now.closed)
        return name != "choose_target" or len(self.names) > 1

    def usual(self, name: str, row: int = EVERYONE) -> Any:
        """The built-in answer, of one fisher or of all. Nobody's choice is changed."""
        table, column, *_ = DECISIONS[name]
        values = self.column(table, column)
        rows = slice(self.fleet) if row == EVERYONE else slice(row, row + 1)
        if not self.arises(name):
            found = np.zeros_like(values[rows])
        else:
            before = values[rows].copy()
            self.run(name, row)
            found = values[rows].copy()
            values[rows] = before
        return found if row == EVERYONE else found.item()

    def asked(self, name: str) -> NDArray[np.bool_] | None:
        """Who faces a decision whose `usual` answer was just taken; None if everyone does."""
        marks = DECISIONS[name].asked_of
        return self.column("trips", marks)[: self.fleet] > 0 if marks else None

    def answer(self, name: str, values: Any, rows: Any) -> None:
        """Check a user's answers for those rows, and put them in place."""
        table, column, check, _ = DECISIONS[name]
        self.column(table, column)[rows] = check(values, self.scenario)

    def uniform(self, name: str, row: int = EVERYONE) -> Column:
        """Draws that belong to this seed, step, name and person, as the built-in ones do."""
        self.world.now.user_purpose = _purpose(name)
        self.run("draw_for_user", row=row)
        rows = slice(self.fleet) if row == EVERYONE else slice(row, row + 1)
        return self.world.trips.user_draw[rows].copy()


@lru_cache(maxsize=256)
def _purpose(name: str) -> int:
    """Far from the built-in purposes, and from those of other steps."""
    return (int.from_bytes(hashlib.sha256(str(name).encode()).digest()[:4]) + 1) << 28
