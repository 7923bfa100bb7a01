"""The grounds as a tree of waterways. `grounds.count` is a line of like ones."""

import functools
import math
from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from abm.rules.state import Column
from abm.scenario.ground import Ground
from abm.scenario.nature import Grounds
from abm.text import folded

Rows = NDArray[np.intp]
Marks = NDArray[np.bool_]


class Network:
    """Each array has a value for each ground, in the file's order."""

    def __init__(self, tables: Mapping[str, Ground], town_share: float, named: bool) -> None:
        self.names, self.tables, self.named = list(tables), list(tables.values()), named
        self._places = {folded(name): place for place, name in enumerate(tables)}
        self.parent: Rows = np.array([self.place(x.joins) if x.joins else -1 for x in self.tables])
        self.town = int(self.parent.argmin())
        self.share = _scaled([each.share for each in self.tables])
        self.order = [self.town]  # each after the one that it joins
        for place in self.order:
            self.order += np.flatnonzero(self.parent == place).tolist()

        self.mouth = np.array([-math.inf if x.sill is None else x.sill for x in self.tables])
        self.sill, self.km = self.mouth.copy(), np.zeros((len(tables), len(tables)))
        for done, place in enumerate(self.order[1:], 1):
            parent, earlier = self.parent[place], self.order[:done]
            self.sill[place] = max(self.sill[place], self.sill[parent])
            way = self.km[parent, earlier] + self.tables[place].km
            self.km[place, earlier] = self.km[earlier, place] = way
        self.is_lake: Marks = self.sill > -math.inf
        # Grounds at one place, and behind one sill, are parts of the first of them.
        alike = (self.km == 0) & (self.sill == self.sill[:, None])
        self.site: Rows = alike.argmax(axis=1)
        self.in_town: Marks = self.site == self.site[self.town]

        if any(each.residents is not None for each in self.tables):
            self.residents = _scaled([each.residents or 0.0 for each in self.tables])
        else:
            spread = _scaled(self.share * ~self.is_lake)
            self.residents = town_share * _scaled(self.share * self.in_town)
            self.residents += (1 - town_share) * spread

    def __len__(self) -> int:
        return len(self.names)

    def place(self, name: str) -> int:
        return self._places[folded(name)]

    def marks(self, names: Iterable[str] | None) -> Marks:
        """Those grounds; with None, all."""
        found = np.full(len(self), names is None)
        found[[self.place(name) for name in names or ()]] = True
        return found

    def names_of(self, marks: Marks) -> list[str]:
        return [self.names[place] for place in np.flatnonzero(marks)]

    def farthest(self, share: float, among: Marks | None = None) -> list[int]:
        """From the far end inward, the whole grounds that come nearest to that share."""
        order = np.lexsort((np.arange(len(self)), self.km[self.town]))[::-1]
        order = order if among is None else order[among[order]]
        return list(order[: nearest_count(self.share[order], share)])

    @functools.cached_property
    def outlet(self) -> Rows:
        """The ground with which a lake trades fish: the first beyond its own parts."""
        found = np.maximum(self.parent, 0)
        for place in self.order[1:]:
            if self.site[place] == self.site[parent := self.parent[place]]:
                found[place] = found[parent]
        return found

    @functools.cached_property
    def community(self) -> Rows:
        """The seat of the community that each ground belongs to, or -1. Those who live at one
        place outside the town are a community, and a lake is that of the nearest people."""
        peopled = np.isin(self.site, self.site[self.residents > 0])
        nearest = np.where(peopled, self.km, math.inf).argmin(axis=1)
        seats = np.where(peopled, self.site, np.where(self.is_lake, self.site[nearest], -1))
        for place, table in enumerate(self.tables):
            if table.belongs_to is not None:
                seats[place] = self.site[self.place(table.belongs_to)]
        return np.where(seats == self.site[self.town], -1, seats)


def nearest_count(shares: Column, wanted: float) -> int:
    """How many of the first shares sum nearest to the wanted one. A tie rounds up."""
    return int(np.count_nonzero(np.cumsum(shares) - shares / 2 <= wanted + 1e-12))


def _scaled(weights: Iterable[float]) -> Column:
    values = np.array([*weights], float)
    return values / values.sum()


def network_of(tables: Mapping[str, Ground] | None, grounds: Grounds) -> Network:
    if tables:
        return _named(tables, grounds.town_share)
    return _line(grounds.count, grounds.travel_km, grounds.town_share)


@functools.lru_cache(maxsize=16)
def _named(tables: Mapping[str, Ground], town_share: float) -> Network:
    return Network(tables, town_share, named=True)


@functools.lru_cache(maxsize=16)
def _line(count: int, km: float, town_share: float) -> Network:
    tables = {
        str(g): Ground(share=1, km=km / count, joins=str(g - 1) if g else None)
        for g in range(count)
    }
    return Network(tables, town_share, named=False)
