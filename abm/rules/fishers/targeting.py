"""What to fish for. Each species has a target: a way of fishing that takes others beside it."""

import math

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import pick
from abm.rules import draws
from abm.rules.columns import row, target_of
from abm.rules.fishers.effort import believed_rate, day_cost, days_at
from abm.rules.governance.regulation import closed_on, nearest_legal_ground, planned_days
from abm.rules.nature.stock import whole_river
from abm.rules.parameters import Params
from abm.rules.state import MOST_SPECIES, Fishers, Grounds, Now, Trips


@rule
def post_mixes(grounds: Grounds, now: Now, params: Params) -> None:
    """What each target takes, as anyone can see at the landing."""
    for s in range(grounds.species):
        stock = params.species[s]
        rate = stock.catchability * max(whole_river(grounds.biomass[s]), 1e-100)
        for t in range(grounds.species):
            now.targets[t].usual_mix[s] = stock.exposure[t] * rate
    for t in range(grounds.species):
        target, whole = now.targets[t], 0.0
        for s in range(grounds.species):
            whole += target.usual_mix[s]
        target.catchability, target.unfished_rate = 0.0, params.species[t].unfished_rate
        for s in range(grounds.species):
            target.usual_mix[s] /= whole
            target.catchability += target.usual_mix[s] * now.species[s].catchability
        for s in range(grounds.species):
            target.mix[s] = target.usual_mix[s] * now.species[s].catchability / target.catchability
            landed = target.mix[s] * (1.0 - now.species[s].protected)
            target.haul_per_kg[s] = 1.0 / landed if landed > 0.0 else 0.0


@rule
def post_prices(species: int, now: Now) -> None:
    """What a kg hauled in is worth. A trip for a closed target is an offence, and sells it all."""
    for t in range(species):
        target = now.targets[t]
        target.price = target.protected = target.protected_worth = 0.0
        for s in range(species):
            share, fish = target.mix[s], now.species[s]
            protected = 0.0 if target.closed else fish.protected
            target.price += share * (1.0 - protected) * fish.price
            target.protected += share * protected
            target.protected_worth += share * protected * fish.price


@rule
def appeal(fishers: Fishers, i: int, t: int, ground: float, now: Now, params: Params) -> float:
    """A day's expected worth, swung by the week's gear, crew and hunches."""
    fancy = draws.uniform(now, draws.FANCY, MOST_SPECIES * fishers.person[i] + t)
    swing = 1.0 + params.targeting.swing * (2.0 * fancy - 1.0)
    return swing * (now.targets[t].price * believed_rate(fishers, i, t, ground, now))


@rule
def think_again(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> None:
    """Some fishers are open to any target this step. For the rest, none beats the last one."""
    thinks = draws.uniform(now, draws.SWITCH, fishers.person[i]) < params.targeting.switching
    trips.appeal[i] = pick(thinks, 0.0, math.inf)


@rule
def weigh_target(fishers: Fishers, trips: Trips, i: int, t: int, now: Now, params: Params) -> None:
    """Take target t if it is the most appealing so far, rules aside."""
    worth = appeal(fishers, i, t, trips.ground[i], now, params)
    fishers.target[i] = pick(worth > trips.appeal[i], t, fishers.target[i])
    trips.appeal[i] = max(worth, trips.appeal[i])


@rule
def choose_fallback(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> float:
    """The target that leaves most within the rules and the fisher's own quotas."""
    choice, most = float(target_of(fishers, i)), 0.0
    if params.targeting.switching:
        ground = nearest_legal_ground(fishers, trips, i)
        place = 1.0 + grounds.extra_catchability[row(ground)]
        for t in range(fishers.species):
            if closed_on(grounds, t, ground, now):
                continue
            worth = appeal(fishers, i, t, ground, now, params) * place
            days = days_at(fishers, trips, grounds, i, ground, worth, now, params)
            days = min(days, planned_days(fishers, grounds, i, t, ground, now))
            gain = (worth - day_cost(trips, grounds, i, ground)) * days
            choice, most = pick(gain > most, t, choice), max(gain, most)
    return choice
