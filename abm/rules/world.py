"""All of a run's state."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from abm.kernel.addressed import Addressed
from abm.rules.parameters import Params
from abm.rules.state import Column, Fishers, Grounds, Now, Patrols, Trips


@dataclass(frozen=True, eq=False)
class World(Addressed):
    fishers: Fishers
    trips: Trips
    grounds: Grounds
    patrols: Patrols
    now: Now
    params: Params
    gauge: Column  # a record's levels, a step each; empty unless the river replays one
    distances: Column  # river's lengths by water, from each ground to each
    nearby: Column  # for each ground, the running sum of the chances of exploring each from it
    beats: Column  # and each one's share of a patrol's beat that has its middle there
    agreements: NDArray[Any]  # `Agreement` rows
    scratch: Column
    weeks: NDArray[Any]  # `Week` rows, from the start of the spin-up
    years: NDArray[Any]  # `Year` rows; the first is for the weeks before any fishing year opened
    species_weeks: NDArray[Any]  # `SpeciesWeek`, by step and species
    species_years: NDArray[Any]  # `SpeciesYear`, by species and year
    ground_years: NDArray[Any]  # `GroundYear`, by calendar year and ground
    stock_years: NDArray[Any]  # `StockYear`, by calendar year × species, and ground
