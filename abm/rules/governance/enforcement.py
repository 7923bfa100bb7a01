"""Where patrols go, and whom they inspect."""

import math

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.columns import first_above, row, sum_by_ground
from abm.rules.fishers.catch_fate import offends
from abm.rules.ledger import Week
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Column, Grounds, Now, Patrols, Trips

RANDOM, HOT_SPOT = range(2)  # in the order of `patrols.strategy`'s choices


@rule
def choose_beat(grounds: Grounds, k: int, now: Now, params: Params) -> float:
    """The middle of patrol k's beat: any ground, by its size, or one where offences were found."""
    count = len(grounds.offences)
    pick = draws.uniform(now, draws.BEAT, 2.0 * k)
    roams = draws.uniform(now, draws.BEAT, 2.0 * k + 1.0) < params.patrols.roaming
    if params.patrols.strategy == HOT_SPOT and not roams:
        remembered = 0.0
        for g in range(count):
            remembered += grounds.offences[g]
        mark = pick * remembered
        for g in range(count):
            mark -= grounds.offences[g]
            if mark < 0.0:
                return float(g)
    return float(first_above(grounds.shares_so_far, pick))


@rule
def inspection_chance(grounds: Grounds, g: int, now: Now, params: Params) -> float:
    """The chance that a boat on ground g is stopped, by a patrol or by a community's watch."""
    patrols = params.patrols
    if not grounds.patrolling[g]:
        return 0.0
    met = -math.expm1(-patrols.detection * now.detection * grounds.patrolling[g] / grounds.share[g])
    capacity = patrols.inspections * grounds.patrolling[g]
    return min(met, capacity / grounds.boats[g]) if grounds.boats[g] > 0.0 else met


@rule
def _cover(grounds: Grounds, beat: Column, patrols: float) -> None:
    """Share patrols over the grounds of a beat that their boats can get into."""
    afloat = 0.0
    for g in range(len(beat)):
        afloat += beat[g] * (1.0 - grounds.cut_off[g])
    for g in range(len(beat)):
        grounds.patrolling[g] += beat[g] * (1.0 - grounds.cut_off[g]) * (patrols / afloat)


@phase
def deploy(
    patrols: Patrols, trips: Trips, grounds: Grounds, beats: Column, now: Now, params: Params,
    books: Week,
) -> None:  # fmt: skip
    """Spread patrols over their beats, beside any community's watch."""
    count = len(grounds.boats)
    for i in range(now.fleet):
        trips.working[i] = trips.days[i] > 0.0
    sum_by_ground(trips.working, trips.ground, grounds.boats, now.fleet)
    for g in range(count):
        grounds.boats[g] *= params.fishers.per_agent
        grounds.patrolling[g], grounds.based[g] = grounds.watch[g], 0.0
        grounds.offences[g] *= params.patrols.memory
    if now.patrolled:
        for k in range(len(patrols.ground)):
            middle = row(patrols.ground[k])
            while grounds.cut_off[middle]:
                middle = row(grounds.outlet[middle])
            grounds.based[middle] += 1.0
        for g in range(count):
            if grounds.based[g]:
                _cover(grounds, beats[g], grounds.based[g])
        books.patrol_cost = len(patrols.ground) * params.patrols.cost_money / STEPS
    for g in range(count):
        grounds.inspection_chance[g] = inspection_chance(grounds, g, now, params)


@phase
def inspect(trips: Trips, grounds: Grounds, now: Now, params: Params, books: Week) -> None:
    """Pick boats by systematic sampling: each has its chance, and the limit is never passed."""
    tally = draws.uniform(now, draws.INSPECTION, 0.0)
    next_stop = 1.0
    for i in range(now.fleet):
        g = row(trips.ground[i])
        trips.inspection_chance[i] = grounds.inspection_chance[g]
        tally += grounds.inspection_chance[g] * (trips.days[i] > 0.0)
        if tally >= next_stop:
            next_stop += 1.0
            trips.inspected[i] = 1.0
            grounds.offences[g] += offends(trips, i)
    books.inspections = (next_stop - 1.0) * params.fishers.per_agent
