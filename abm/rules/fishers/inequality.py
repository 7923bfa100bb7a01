"""How unequal the year's incomes were."""

from abm.kernel.compiler import phase, rule
from abm.rules.fishers.boats import size
from abm.rules.state import Column, Fishers, Now

CLASSES = 256


@rule
def take_home(fishers: Fishers, i: int, now: Now) -> float:
    """A usual crew's income from the fishery, own time not deducted. A loss counts as none."""
    own_time = now.mean_wage * fishers.outside_income[i] * fishers.year_days[i]
    return max(fishers.wealth[i] - fishers.opening_wealth[i] + own_time, 0.0) / size(fishers, i)


@phase
def gini(fishers: Fishers, scratch: Column, now: Now) -> float:
    """The Gini index, from a Lorenz curve over narrow income classes: no sort is needed."""
    highest = total = 0.0
    for i in range(now.fleet):
        highest = max(highest, take_home(fishers, i, now))
        total += take_home(fishers, i, now) * size(fishers, i)
    if not total > 0.0:
        return 0.0
    for k in range(2 * CLASSES):
        scratch[k] = 0.0
    for i in range(now.fleet):
        income = take_home(fishers, i, now)
        k = min(int(income * (CLASSES / highest)), CLASSES - 1)
        scratch[2 * k] += size(fishers, i)
        scratch[2 * k + 1] += income * size(fishers, i)
    below = area = 0.0
    for k in range(CLASSES):
        area += scratch[2 * k] * (below + 0.5 * scratch[2 * k + 1])
        below += scratch[2 * k + 1]
    return max(1.0 - 2.0 * area / (now.crews * total), 0.0)
