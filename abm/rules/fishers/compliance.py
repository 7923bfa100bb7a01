"""Whether to break a rule (Becker 1968; Sutinen and Kuperan 1999)."""

from abm.kernel.compiler import phase, rule
from abm.kernel.intrinsics import pick, snapshot
from abm.rules.columns import row, target_of
from abm.rules.fishers.effort import days_for, expected_rate, trip_gain
from abm.rules.governance.regulation import (
    is_offence,
    nearest_legal_ground,
    off_limits,
    planned_days,
)
from abm.rules.governance.subsidy import eligible_for_subsidy, yearly_subsidy
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Now, Trips


@rule
def is_tempted(fishers: Fishers, trips: Trips, i: int, now: Now) -> bool:
    """Whether the wanted trip breaks a rule, or uses up what was saved for later in the year."""
    ground, days = trips.ground[i], trips.days[i]
    too_long = days > planned_days(fishers, i, target_of(fishers, i), ground, now)
    return (days > 0.0) & (off_limits(fishers, i, ground, now) | too_long)


@rule
def legal_days(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> float:
    """Of the best trip within the rules and the plan. It may be no trip."""
    t, ground = row(trips.fallback[i]), nearest_legal_ground(fishers, trips, i, now)
    days = min(trips.days[i], planned_days(fishers, i, t, ground, now))
    if t != target_of(fishers, i):
        days = min(days, days_for(fishers, trips, i, t, ground, now, params))
    return pick(trip_gain(fishers, trips, i, t, ground, days, now) > 0.0, days, 0.0)


@rule
def expected_haul(fishers: Fishers, trips: Trips, i: int, now: Now) -> float:
    return expected_rate(fishers, i, target_of(fishers, i), trips.ground[i], now) * trips.days[i]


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
    fishers: Fishers, trips: Trips, i: int, kg: float, worth: float, now: Now, params: Params
) -> float:
    """Perceived risk × (fine + lost catch + lost subsidy), weighted by the fisher's caution."""
    poaches = trips.ground[i] == fishers.poaching_ground[i]
    risk = pick(poaches, fishers.poaching_risk[i], fishers.risk[i])
    lost_catch = (1.0 - params.economy.illegal_discount) * worth
    lost_subsidy = yearly_subsidy(now, params) * eligible_for_subsidy(fishers, i, now)
    return fishers.caution[i] * risk * (fine(kg, params) + lost_catch + lost_subsidy)


@rule
def moral_cost(fishers: Fishers, i: int, params: Params) -> float:
    """The unease of one offence. It weakens as friends are seen to cheat, and under need."""
    compliance, income = params.compliance, params.economy.income
    enough = compliance.need_line * income / STEPS
    need = min(max(1.0 - fishers.recent_income[i] * (1.0 / enough), 0.0), 1.0)
    example = 1.0 - compliance.peer_influence * fishers.cheating_seen[i]
    hardship = 1.0 - compliance.need_effect * need
    return compliance.moral_cost * income * fishers.scruples[i] * example * hardship


@rule
def will_break_rule(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> bool:
    """Cheat when the illegal gain, less penalty and moral cost, beats the best legal choice."""
    ground = nearest_legal_ground(fishers, trips, i, now)
    legal = trip_gain(fishers, trips, i, row(trips.fallback[i]), ground, trips.legal_days[i], now)
    t, haul = target_of(fishers, i), expected_haul(fishers, trips, i, now)
    worth = now.targets[t].price * haul
    illegal = trip_gain(fishers, trips, i, t, trips.ground[i], trips.days[i], now)
    illegal -= params.economy.illegal_discount * worth
    penalty = expected_penalty(fishers, trips, i, haul, worth, now, params)
    deterrent = penalty + moral_cost(fishers, i, params)
    return (illegal - deterrent > legal) & (params.compliance.full == 0.0)


@rule
def meets_bycatch(fishers: Fishers, trips: Trips, i: int, now: Now) -> bool:
    """Whether a trip for an open target will haul in protected fish."""
    return (trips.days[i] > 0.0) & (now.targets[target_of(fishers, i)].protected > 0.0)


@rule
def will_keep_bycatch(fishers: Fishers, trips: Trips, i: int, now: Now, params: Params) -> bool:
    """The same weighing, of protected fish alone. The unease goes by their share of the haul."""
    target, haul = now.targets[target_of(fishers, i)], expected_haul(fishers, trips, i, now)
    kg, worth = target.protected * haul, target.protected_worth * haul
    gain = (1.0 - params.economy.illegal_discount) * worth
    penalty = expected_penalty(fishers, trips, i, kg, worth, now, params)
    deterrent = penalty + target.protected * moral_cost(fishers, i, params)
    return (gain > deterrent) & (params.compliance.full == 0.0)


@rule
def set_out(fishers: Fishers, trips: Trips, i: int, now: Now) -> None:
    """One who was tempted, and does not cheat, falls back on the legal trip."""
    obeys = trips.held_back[i] > trips.illegal[i]
    fishers.target[i] = pick(obeys, trips.fallback[i], fishers.target[i])
    trips.ground[i] = pick(obeys, nearest_legal_ground(fishers, trips, i, now), trips.ground[i])
    trips.days[i] = pick(obeys, trips.legal_days[i], trips.days[i])


@phase
def spend_ahead(fishers: Fishers, trips: Trips, now: Now) -> None:
    """Leaving one's own plan is no offence. Those who are ready to pass a limit save none of it
    for later, and fish openly until it runs out."""
    now = snapshot(now)
    for i in range(now.fleet):
        offence = is_offence(fishers, trips, i, expected_haul(fishers, trips, i, now), now)
        excused = pick(offence, 0.0, trips.illegal[i])
        trips.illegal[i] -= excused
        trips.held_back[i] -= excused
