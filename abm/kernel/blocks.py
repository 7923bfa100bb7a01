"""Columns of one length in one block of memory, declared as a class's fields.

Python sees each as a NumPy array. Compiled code takes the whole block as an address, and is built
apart for a plain fishery and a mixed one (`lowering.py`), so the plain pays nothing for the rest.
A mixed one has several species or kinds of boat, or grounds with costs or laws of their own.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from abm.kernel.depths import Depth, depths, places
from abm.kernel.lowering import block_type

Column = NDArray[np.float64]
BySpecies = Annotated[Column, Depth(per_species=1)]  # [species, row]
ByTarget = BySpecies  # there is a target for each species
Mixed = Annotated[Column, Depth(only_mixed=True)]  # in a plain fishery, 0, and in no memory
MixedBySpecies = Annotated[Column, Depth(per_species=1, only_mixed=True)]


class _Checked(np.ndarray):
    """A column that behaves in Python as it does compiled, but refuses an index out of range."""

    def __getitem__(self, index: Any) -> Any:
        if any(isinstance(i, int | np.integer) and i < 0 for i in np.index_exp[index]):
            raise IndexError(f"index {index} is negative, and rules do not count from the end")
        return super().__getitem__(index)

    def __setitem__(self, index: Any, value: Any) -> None:
        self[index]
        if self.flags.writeable:  # one that is not stored stays 0
            super().__setitem__(index, value)


class Block:
    species: int
    mixed: bool
    every: Column  # [column, row]

    def __init__(self, rows: int, species: int = 1, mixed: bool = False) -> None:
        self.species, self.mixed = species, mixed
        kind: type = type(self)
        first = {n: a + b * species for n, (a, b) in places(kind, self.mixed).items()}
        # Columns start on cache lines, an odd number apart, so that they do not evict each other.
        width, count = 8 * ((rows + 7) // 8 | 1), first["every"]
        memory = np.zeros(width * count + 8)
        start = -(address := memory.ctypes.data) % 64 // 8
        self.every = memory[start : start + width * count].reshape(count, width)[:, :rows]
        self.header = address + 8 * start, width, rows, species
        self._first = first

    def __getattr__(self, name: str) -> Any:
        """A field's array, made when it is first asked for."""
        kind: type = type(self)
        if name == "_numba_type_":
            found: Any = block_type(kind, self.mixed)
        elif (depth := depths(kind).get(name)) is None:
            raise AttributeError(name)
        elif (at := self._first.get(name)) is None:
            shape = (1,) * bool(depth.per_species) + (self.every.shape[1],)
            found = np.broadcast_to(0.0, shape).view(_Checked)
        elif depth.per_species:
            found = self.every[at : at + depth.per_species * self.species]
        else:
            found = self.every[at]
        setattr(self, name, found)
        return found

    def refuse_negative_indices(self) -> None:
        """For rules run in Python. NumPy refuses only an index past the end."""
        self.every = self.every.view(_Checked)
        for name in self._first.keys() - {"every"}:
            vars(self).pop(name, None)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.every.shape[1], self.species, self.mixed), {"every": self.every}

    def __setstate__(self, state: dict[str, Column]) -> None:
        self.every[:] = state["every"]
