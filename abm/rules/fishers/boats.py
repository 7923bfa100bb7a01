"""Canoes and the town's boats: their size, and where each can get to."""

from abm.kernel.compiler import rule
from abm.rules.columns import row
from abm.rules.parameters import Params
from abm.rules.state import Column, Fishers, Grounds


@rule
def size(fishers: Fishers, i: int) -> float:
    """The boat's people, in usual crews. Its days, upkeep, subsidy and shares go by this."""
    return 1.0 + fishers.extra_crew[i]


@rule
def journey(fishers: Fishers, distances: Column, i: int, g: int) -> float:
    """The way from home to ground g, as the river's lengths that would cost a canoe as much."""
    return distances[row(fishers.home[i]), row(g)] * (1.0 + fishers.extra_travel[i])


@rule
def within_reach(
    fishers: Fishers, grounds: Grounds, distances: Column, i: int, g: int, params: Params
) -> bool:
    """A town's boat goes anywhere that the water does. A canoe keeps to its range, and can be
    carried into a lake near home."""
    way, waters = distances[row(fishers.home[i]), row(g)], params.grounds
    afloat, canoe = grounds.cut_off[g] == 0.0, fishers.from_town[i] == 0.0
    by_canoe = (way <= waters.canoe_range) & (afloat | (way <= waters.portage))
    return (canoe & by_canoe) | (afloat & (not canoe))
