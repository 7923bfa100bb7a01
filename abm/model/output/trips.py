"""A run's trips, noted as each step ends. A run that is not asked for them never comes here."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from abm.errors import InputError
from abm.rules.state import STEPS, Column
from abm.rules.world import World
from abm.scenario.scenario import Scenario

if TYPE_CHECKING:
    import pandas as pd

_MOST_TRIPS = 50_000_000  # that a run could make: about 3 GB


class TripLog:
    def __init__(self, scenario: Scenario, years: int) -> None:
        if scenario.fishers.most_agents * years * STEPS > _MOST_TRIPS:
            raise InputError(
                "This run could make over {most:,} trips, which is too many to record. Run fewer "
                "years, or raise fishers.per_agent.",
                most=_MOST_TRIPS,
            )
        self._scenario, self._steps = scenario, [np.zeros((7, 0))]
        self._weight = 1.0

    def __call__(self, world: World) -> None:
        if not (done := int(world.now.step)):
            return
        fishers, trips, self._weight = world.fishers, world.trips, world.params.fishers.per_agent
        # Those who left as the step ended are in the rows just behind the fleet.
        boats = world.weeks["fishers"][self._scenario.spin_up_years * STEPS + done - 1]
        rows = np.flatnonzero(trips.days[: round(boats / self._weight)])
        rows = rows[np.argsort(fishers.person[rows])]
        own = (fishers.person, trips.ground, trips.days, trips.catch, trips.illegal)
        step = np.full(len(rows), done - 1)
        self._steps.append(np.array([step, *(each[rows] for each in own), _main(world, rows)]))

    def table(self) -> pd.DataFrame:
        import pandas as pd

        step, person, ground, days, catch, illegal, main = np.concatenate(self._steps, axis=1)
        year, week = np.divmod(step.astype(int), STEPS)
        columns = {
            "year": year + 1,
            "month": week // 4 + 1,
            "fisher": person.astype(int),
            "ground": np.array(self._scenario.network.names, object)[ground.astype(int)],
            "days": days,
            "catch": catch,
            "weight": self._weight,
            "illegal": illegal > 0,
        }
        if names := self._scenario.species:
            columns["species"] = np.array([*names], object)[main.astype(int)]
        return pd.DataFrame(columns)


def _main(world: World, rows: np.ndarray) -> Column:
    """The species of which each trip hauled in most."""
    if not world.fishers.mixed:
        return np.zeros(len(rows))
    targets, grounds = (x[rows].astype(int) for x in (world.fishers.target, world.trips.ground))
    hauls = [
        world.params.species[s].exposure[targets] * rates[grounds]
        for s, rates in enumerate(world.grounds.species_rate)
    ]
    return np.asarray(np.argmax(hauls, axis=0))
