"""Where each ground lies on a map: the river runs from the town, and the rest hang off it."""

from typing import NamedTuple

import numpy as np

from abm.rules.state import Column
from abm.scenario.network import Network


class Layout(NamedTuple):
    """It shows what joins what, and is not to scale."""

    x: Column  # 0 to 1
    y: Column  # −1 to 1; 0 on the main river
    width: Column  # of the room that each has
    main: list[int]  # the main river's grounds, from the town on


def layout(network: Network) -> Layout:
    main = [int(np.where(network.is_lake, -1, network.km[network.town]).argmax())]
    while main[0] != network.town:
        main.insert(0, int(network.parent[main[0]]))
    off = {g: list[int]() for g in network.order}
    for g in set(network.order) - set(main):
        off[network.parent[g]].append(g)
    width = np.ones(len(network))
    for g in reversed(network.order):
        sides = (off[g][::2], off[g][1::2]) if g in main else (off[g],)
        width[g] = max(1, *(width[side].sum() for side in sides))

    x, y = np.zeros((2, len(network)))
    x[main] = np.cumsum(width[main]) - width[main] / 2
    for g in network.order:
        sides = (off[g][::2], off[g][1::2]) if g in main else (off[g],)
        for side, sign in zip(sides, (1, -1) if g in main else (np.sign(y[g]),), strict=True):
            x[side] = x[g] - width[side].sum() / 2 + np.cumsum(width[side]) - width[side] / 2
            y[side] = y[g] + sign
    whole = width[main].sum()
    return Layout(x / whole, y / max(abs(y).max(), 1), width / whole, main)
