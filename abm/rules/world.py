"""All of a run's state, in one tuple that compiled code can take."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from abm.rules.parameters import Params
from abm.rules.state import Column, Fishers, Grounds, Now, Patrols, Trips


class World(NamedTuple):
    fishers: Fishers
    trips: Trips
    grounds: Grounds
    patrols: Patrols
    now: Now
    params: Params
    gauge: Column  # a record's levels, a step each; empty unless the river replays one
    scratch: Column
    weeks: NDArray[Any]  # `Week` rows, from the start of the spin-up
    years: NDArray[Any]  # `Year` rows; the first is for the weeks before any fishing year opened
