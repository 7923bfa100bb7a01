"""State that compiled code takes as one address."""

import functools
from dataclasses import dataclass, fields
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from abm.kernel.blocks import Block
from abm.kernel.lowering import WorldType
from abm.kernel.records import address_of, copy_of

_TYPES: dict[bool, WorldType] = {}


@dataclass(frozen=True, eq=False)
class Addressed:
    """Its fields are blocks, records and arrays. The first is a block."""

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
        members = self._members()
        if (mixed := next(iter(members.values())).mixed) not in _TYPES:
            _TYPES[mixed] = WorldType(tuple((n, numba.typeof(m)) for n, m in members.items()))
        return _TYPES[mixed]

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (type(self), self._members())


def _restored(kind: type[Addressed], members: dict[str, Any]) -> Addressed:
    """A copy lies elsewhere in memory, so it has a header of its own."""
    return kind(**{n: copy_of(m) if isinstance(m, np.void) else m for n, m in members.items()})


def _words(member: Any) -> tuple[int, ...]:
    if isinstance(member, Block):
        return member.header
    if not isinstance(member, np.ndarray):
        return address_of(member), 0, 0, 0
    assert member.flags.c_contiguous
    return member.ctypes.data, len(member), member.shape[-1], 0
