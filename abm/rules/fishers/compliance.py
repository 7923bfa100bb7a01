"""Whether to break a rule (Becker 1968; Sutinen and Kuperan 1999)."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.columns import row, target_of
from abm.rules.fishers.boats import size
from abm.rules.fishers.effort import days_for, expected_rate, trip_gain
from abm.rules.governance.regulation import (
    closed_on,
    is_offence,
    nearest_legal_ground,
    planned_days,
)
from abm.rules.governance.subsidy import subsidy_shares, yearly_subsidy
from abm.rules.parameters import Params
from abm.rules.state import BORDER, CLEAR, MANAGED, STEPS, Fishers, Grounds, Now, Trips


@rule
def is_tempted(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> bool:
    """Whether the wanted trip breaks a rule, or uses up what was saved for later in the year."""
    ground, days = trips.ground[i], trips.days[i]
    too_long = days > planned_days(fishers, grounds, i, target_of(fishers, i), ground, now)
    return (days > 0.0) & ((trips.obstacle[i] != CLEAR) | too_long)


@rule
def legal_days(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> float:
    """Of the best trip within the rules and the plan. It may be no trip."""
    t, ground = row(trips.fallback[i]), nearest_legal_ground(fishers, trips, i)
    days = min(trips.days[i], planned_days(fishers, grounds, i, t, ground, now))
    if t != target_of(fishers, i):
        days = min(days, days_for(fishers, trips, grounds, i, t, ground, now, params))
    pays = trip_gain(fishers, trips, grounds, i, t, ground, days, now) > 0.0
    return pick(pays & (fishers.stranded[i] == 0.0), days, 0.0)


@rule
def expected_haul(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> float:
    rate = expected_rate(fishers, grounds, i, target_of(fishers, i), trips.ground[i], now)
    return rate * trips.days[i]


@rule
def fine(catch: float, params: Params, offences: float = 1.0) -> float:
    """What offenders pay on average: only a share of a fine is collected, and less of a large
    one."""
    patrols = params.patrols
    issued = patrols.fine_money * offences + patrols.fine_per_kg * catch
    return issued * patrols.fines_collected - written_off(issued, offences, params)


@rule
def written_off(issued: float, offences: float, params: Params) -> float:
    """What the part past `small_fine` brings in less than the rest does."""
    patrols = params.patrols
    large = max(issued - patrols.small_fine * max(offences, 1e-100), 0.0)
    return large * max(patrols.fines_collected - patrols.large_fines_collected, 0.0)


@rule
def expected_penalty(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, kg: float, worth: float, now: Now,
    params: Params,
) -> float:  # fmt: skip
    """Perceived risk × (fine + lost catch + lost subsidy), weighted by the fisher's caution."""
    risk = pick(trips.obstacle[i] == BORDER, fishers.poaching_risk[i], fishers.risk[i])
    lost_catch = (1.0 - params.economy.illegal_discount) * worth
    lost_subsidy = yearly_subsidy(now, params) * subsidy_shares(fishers, grounds, i, now)
    return fishers.caution[i] * risk * (fine(kg, params) + lost_catch + lost_subsidy)


@rule
def on_own_lake(fishers: Fishers, trips: Trips, grounds: Grounds, i: int) -> bool:
    """Whether a member wants a trip that the agreement itself forbids."""
    if not (fishers.mixed and fishers.community[i]):
        return False
    g = row(trips.ground[i])
    shut = trips.obstacle[i] == BORDER and grounds.use[g] != MANAGED
    filled = grounds.lake_quota_left[target_of(fishers, i), g] <= 0.0
    return grounds.claim[g] == fishers.community[i] and (shut or filled)


@rule
def moral_cost(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, params: Params) -> float:
    """The unease of one offence. It weakens as friends are seen to cheat, and under need; and is
    greater for a rule that one has voted for."""
    compliance, crews = params.compliance, size(fishers, i)
    enough = compliance.need_line * params.economy.income / STEPS
    need = min(max(1.0 - fishers.recent_income[i] / crews * (1.0 / enough), 0.0), 1.0)
    example = 1.0 - compliance.peer_influence * fishers.cheating_seen[i]
    hardship = 1.0 - compliance.need_effect * need
    own_rule = on_own_lake(fishers, trips, grounds, i) | (fishers.agreed_days[i] > 0.0)
    unease = compliance.moral_cost * params.economy.income * crews * fishers.scruples[i]
    return unease * example * hardship * (1.0 + pick(own_rule, fishers.loyalty[i], 0.0))


@rule
def legal_gain(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> float:
    ground, fallback = nearest_legal_ground(fishers, trips, i), row(trips.fallback[i])
    return trip_gain(fishers, trips, grounds, i, fallback, ground, trips.legal_days[i], now)


@rule
def will_break_rule(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, legal: float, now: Now, params: Params
) -> bool:
    """Cheat when the illegal gain, less penalty and moral cost, beats the best `legal` gain."""
    t, haul = target_of(fishers, i), expected_haul(fishers, trips, grounds, i, now)
    worth = now.targets[t].price * haul
    illegal = trip_gain(fishers, trips, grounds, i, t, trips.ground[i], trips.days[i], now)
    illegal -= params.economy.illegal_discount * worth
    penalty = expected_penalty(fishers, trips, grounds, i, haul, worth, now, params)
    deterrent = penalty + moral_cost(fishers, trips, grounds, i, params)
    return (illegal - deterrent > legal) & (params.compliance.full == 0.0)


@rule
def protected_part(grounds: Grounds, t: int, ground: float, now: Now) -> tuple[float, float]:
    """The share of an open target's haul that may not be landed, and its worth for each kg."""
    target = now.targets[t]
    share, worth = target.protected, target.protected_worth
    if now.barred and not closed_on(grounds, t, ground, now):
        for s in range(grounds.species):
            local = max(grounds.barred[s, row(ground)] - now.species[s].protected, 0.0)
            share += target.mix[s] * local
            worth += target.mix[s] * local * now.species[s].price
    return share, worth


@rule
def meets_bycatch(fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now) -> bool:
    """Whether a trip for an open target will haul in protected fish."""
    share = protected_part(grounds, target_of(fishers, i), trips.ground[i], now)[0]
    return (trips.days[i] > 0.0) & (share > 0.0)


@rule
def will_keep_bycatch(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> bool:
    """The same weighing, of protected fish alone. The unease goes by their share of the haul."""
    share, per_kg = protected_part(grounds, target_of(fishers, i), trips.ground[i], now)
    haul = expected_haul(fishers, trips, grounds, i, now)
    gain = (1.0 - params.economy.illegal_discount) * per_kg * haul
    penalty = expected_penalty(fishers, trips, grounds, i, share * haul, per_kg * haul, now, params)
    deterrent = penalty + share * moral_cost(fishers, trips, grounds, i, params)
    return (gain > deterrent) & (params.compliance.full == 0.0)


@rule
def turn_back(fishers: Fishers, trips: Trips, grounds: Grounds, i: int) -> None:
    """One who wanted a closed ground, and does not cheat, goes to the favourite."""
    obeys = trips.held_back[i] > trips.illegal[i]
    turns = obeys & (trips.obstacle[i] != CLEAR)
    trips.turned_away[i] = obeys & on_own_lake(fishers, trips, grounds, i)
    trips.ground[i] = pick(turns, fishers.favourite[i], trips.ground[i])
    trips.journey[i] = pick(turns, fishers.favourite_journey[i], trips.journey[i])
    trips.obstacle[i] = pick(turns, BORDER * fishers.stranded[i], trips.obstacle[i])


@rule
def set_out(fishers: Fishers, trips: Trips, i: int) -> None:
    """One who was tempted, and does not cheat, falls back on the legal trip."""
    obeys = trips.held_back[i] > trips.illegal[i]
    fishers.target[i] = pick(obeys, trips.fallback[i], fishers.target[i])
    trips.days[i] = pick(obeys, trips.legal_days[i], trips.days[i])


@phase
def spend_ahead(fishers: Fishers, trips: Trips, grounds: Grounds, now: Now) -> None:
    """Leaving one's own plan is no offence. Those who are ready to pass a limit save none of it
    for later, and fish openly until it runs out."""
    now = snapshot(now, fishers.mixed)
    for i in range(now.fleet):
        haul = expected_haul(fishers, trips, grounds, i, now)
        excused = pick(is_offence(fishers, trips, grounds, i, haul, now), 0.0, trips.illegal[i])
        trips.illegal[i] -= excused
        trips.held_back[i] -= excused
