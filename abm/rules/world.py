"""All of a run's state, which compiled code takes as one address."""

import functools
from dataclasses import dataclass, fields
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from abm.kernel.blocks import Block
from abm.kernel.lowering import WorldType
from abm.kernel.records import address_of, copy_of
from abm.rules.parameters import Params
from abm.rules.state import Column, Fishers, Grounds, Now, Patrols, Trips

_TYPES: dict[bool, WorldType] = {}


@dataclass(frozen=True, eq=False)
class World:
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
    species_weeks: NDArray[Any]  # `SpeciesWeek`, by step and species
    species_years: NDArray[Any]  # `SpeciesYear`, by species and year

    def _members(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    @functools.cached_property
    def _header(self) -> NDArray[np.intp]:
        return np.array([_words(member) for member in self._members().values()], np.intp)

    @functools.cached_property
    def address(self) -> int:
        return self._header.ctypes.data

    @functools.cached_property
    def _numba_type_(self) -> WorldType:
        if self.fishers.several not in _TYPES:
            members = ((name, numba.typeof(member)) for name, member in self._members().items())
            _TYPES[self.fishers.several] = WorldType(tuple(members))
        return _TYPES[self.fishers.several]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._members(),)


def _restored(members: dict[str, Any]) -> World:
    """A copy lies elsewhere in memory, so it has a header of its own."""
    copies: dict[str, Any] = {name: copy_of(members[name]) for name in ("now", "params")}
    return World(**members | copies)


def _words(member: Any) -> tuple[int, ...]:
    if isinstance(member, Block):
        return member.header
    if not isinstance(member, np.ndarray):
        return address_of(member), 0, 0, 0
    assert member.flags.c_contiguous
    return member.ctypes.data, len(member), member.shape[-1], 0
