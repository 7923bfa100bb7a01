"""Who pays, and when: the same people, followed through both futures."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from abm.batch.deciding.paired import Digest, PairedRuns
from abm.batch.running.chunks import Following
from abm.model.output.result import Result
from abm.rules.state import Column
from abm.rules.world import World
from abm.scenario.money import yearly_income

FIRST_YEARS, LAST_YEARS = 3, 5
_NOTICED = 0.01  # of a yearly income; assumed
_LEVEL = 0.01  # of the revenue, or of the catch: a smaller shortfall counts as none


class People(NamedTuple):
    """Those who fish in year 1, by person. Gains are money a year, beyond what other work pays."""

    fishing: Column
    skill: Column
    licensed: Column
    first: Column
    last: Column


class Losers(NamedTuple):
    """Shares of today's fishers who are worse off; and the first years from which the fleet's
    legal catch and income are no longer below those under today's rules, if they come."""

    first_years: float
    in_the_end: float
    least_skilled: float  # of that third, in the end
    most_skilled: float
    shut_out: float  # left with no licence
    catch_recovers: int | None
    income_recovers: int | None


def _note(world: World) -> Column:
    fishers = world.fishers
    rows = np.array([fishers.wealth, fishers.skill, fishers.licensed])
    return rows[:, np.argsort(fishers.person)]


def _with_people(result: Result, notes: list[Column]) -> tuple[Digest, People]:
    wealth, years = np.array([note[0] for note in notes]), len(notes) - 1
    early, late = min(FIRST_YEARS, years), min(LAST_YEARS, years)
    first, last = (wealth[early] - wealth[0]) / early, (wealth[-1] - wealth[-1 - late]) / late
    _, skill, licensed = notes[1]
    return Digest.of(result), People(wealth[1] != wealth[0], skill, licensed, first, last)


FOLLOWING = Following(_with_people, _note)


def losers(runs: PairedRuns, people: Mapping[str, Sequence[People]]) -> Losers:
    """Under the last of the policies, against the first."""
    today, advised = runs.baseline, [*runs.scenarios][-1]
    before, after = (People(*np.concatenate(people[each], axis=1)) for each in (today, advised))
    crew = runs.fishery.fishers.crew
    fishing, noticed = before.fishing > 0, _NOTICED * yearly_income(runs.fishery) * crew
    licensing = runs.scenarios[advised].licences not in (None, runs.scenarios[today].licences)
    poorer = after.last < before.last - noticed
    low, high = np.quantile(before.skill[fishing], [1 / 3, 2 / 3]) if fishing.any() else (0, 0)

    def share(found: Any, among: Any = fishing) -> float:
        return float(found[among].mean()) if among.any() else 0.0

    def income(books: Mapping[str, Column]) -> Column:
        return books["profit"] + books["subsidy"] - books["fines"] - books["community_cost"]

    old, new, landed = runs.series(today), runs.series(advised), "reported_catch"
    return Losers(
        share(after.first < before.first - noticed),
        share(poorer),
        share(poorer, fishing & (before.skill <= low)),
        share(poorer, fishing & (before.skill >= high)),
        share(after.licensed == 0, (before.licensed > 0) & licensing),
        _recovery(new[landed] - old[landed], _LEVEL * old[landed].mean()),
        _recovery(income(new) - income(old), _LEVEL * old["revenue"].mean()),
    )


def _recovery(gaps: Column, slack: float) -> int | None:
    """The first year in which, and on the mean of the years after which, there is no shortfall."""
    means = gaps.mean(axis=0)
    years = (n for n in range(len(means)) if min(means[n], means[n:].mean()) >= -slack)
    return next((year + 1 for year in years), None)
