"""Which grounds each community would take under an agreement, and what it would make of them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from abm.rules.state import FOOD_ONLY, MANAGED, OPEN, PROTECTED
from abm.scenario.network import Marks, Network


class Territory(NamedTuple):
    seat: int
    uses: dict[int, int]  # by ground; members are those who live on any of them
    founder: bool = True
    remoteness: float = 1.0  # multiple of the dues

    def of_use(self, use: int) -> list[int]:
        return [ground for ground, own in self.uses.items() if own == use]

    @property
    def guarded(self) -> list[int]:
        return [ground for ground, use in self.uses.items() if use != OPEN]


def one_community(network: Network, grounds: Sequence[int], reserved: Marks) -> Territory:
    """Its members live on those grounds, or own those lakes, or live in a reserve beyond them."""
    remote = network.km[network.town]
    beyond = reserved & (remote > remote[grounds].min(initial=np.inf))
    seats = [seat for seat in network.community[grounds] if seat >= 0]
    homes = np.flatnonzero(beyond | np.isin(network.site, seats))
    uses = dict.fromkeys(homes.tolist(), OPEN) | dict.fromkeys(map(int, grounds), MANAGED)
    return Territory(next(iter(uses), network.town), uses)


def each_community(
    network: Network, covered: Marks, listed: Mapping[int, Sequence[str] | None]
) -> Iterator[Territory]:
    """Of those that have a lake. `listed` has the names that are given for each use."""
    stated = {network.place(name): use for use, names in listed.items() for name in names or ()}
    for seat in dict.fromkeys(network.community[network.community >= 0].tolist()):
        own = np.flatnonzero(network.community == seat).tolist()
        lakes = [g for g in own if network.is_lake[g] and covered[g]]
        if stated:
            rest = {} if listed[MANAGED] else dict.fromkeys(lakes, MANAGED)
            uses = rest | {g: stated[g] for g in own if g in stated}
        else:
            uses = _usual_uses(network, seat, lakes)
        if uses:
            yield Territory(seat, dict.fromkeys(own, OPEN) | uses)


def _usual_uses(network: Network, seat: int, lakes: Sequence[int]) -> dict[int, int]:
    """Of two lakes or more, the deepest is protected, or the farthest of those as deep. Of three or
    more, the nearest of the rest is for food."""
    sites = sorted(
        dict.fromkeys(network.site[lakes].tolist()),
        key=lambda g: (network.tables[g].depth, network.km[seat, g]),
    )
    uses = {sites.pop(): PROTECTED} if len(sites) > 1 else {}
    if len(sites) > 1:
        uses[min(sites, key=lambda g: network.km[seat, g])] = FOOD_ONLY
    return {g: uses.get(network.site[g], MANAGED) for g in lakes}
