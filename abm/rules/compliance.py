"""Whether to break a rule (Becker 1968; Sutinen and Kuperan 1999)."""

from abm.rules.compiler import rule
from abm.rules.effort import expected_rate, trip_gain
from abm.rules.regulation import (
    allowed_days,
    eligible_for_subsidy,
    nearest_open_ground,
    yearly_subsidy,
)
from abm.rules.state import STEPS, Fishers, Record, Trips


@rule
def is_tempted(fishers: Fishers, trips: Trips, i: int, now: Record) -> bool:
    """Whether the trip that the fisher would like breaks a rule."""
    ground, days = trips.ground[i], trips.days[i]
    off_limits = ground != nearest_open_ground(fishers, i, ground, now)
    return (days > 0.0) & (off_limits | (days > allowed_days(fishers, i, ground, now)))


@rule
def legal_trip(fishers: Fishers, trips: Trips, i: int, now: Record) -> tuple[float, float]:
    """The ground and days of the best trip within the rules. It may be no trip."""
    wanted, favourite = trips.ground[i], fishers.favourite[i]
    ground = wanted if wanted == nearest_open_ground(fishers, i, wanted, now) else favourite
    days = min(trips.days[i], allowed_days(fishers, i, ground, now))
    return ground, days if trip_gain(fishers, trips, i, ground, days, now) > 0.0 else 0.0


@rule
def fine(params: Record) -> float:
    """What an offender pays on average: only a share of fines is collected."""
    return params.patrols.fine * params.patrols.fines_collected * params.economy.income


@rule
def expected_penalty(fishers: Fishers, trips: Trips, i: int, now: Record, params: Record) -> float:
    """Perceived risk × (fine + lost catch + lost subsidy), weighted by the fisher's caution."""
    ground, poaching_risk, usual_risk = trips.ground[i], fishers.poaching_risk[i], fishers.risk[i]
    risk = poaching_risk if ground == fishers.poaching_ground[i] else usual_risk
    lost_catch = now.price * expected_rate(fishers, i, ground, now) * trips.days[i]
    lost_subsidy = yearly_subsidy(now, params) * eligible_for_subsidy(fishers, i, now)
    return fishers.caution[i] * risk * (fine(params) + lost_catch + lost_subsidy)


@rule
def moral_cost(fishers: Fishers, i: int, params: Record) -> float:
    """The unease of one offence. It weakens as friends are seen to cheat, and under need."""
    compliance, income = params.compliance, params.economy.income
    enough = compliance.need_line * income / STEPS
    need = min(max(1.0 - fishers.recent_income[i] * (1.0 / enough), 0.0), 1.0)
    example = 1.0 - compliance.peer_influence * fishers.cheating_seen[i]
    hardship = 1.0 - compliance.need_effect * need
    return compliance.moral_cost * income * fishers.scruples[i] * example * hardship


@rule
def will_break_rule(fishers: Fishers, trips: Trips, i: int, now: Record, params: Record) -> bool:
    """Cheat when the illegal gain, less penalty and moral cost, beats the best legal choice."""
    legal_ground, legal_days = legal_trip(fishers, trips, i, now)
    legal = trip_gain(fishers, trips, i, legal_ground, legal_days, now)
    illegal = trip_gain(fishers, trips, i, trips.ground[i], trips.days[i], now)
    deterrent = expected_penalty(fishers, trips, i, now, params) + moral_cost(fishers, i, params)
    return (illegal - deterrent > legal) & (params.compliance.full == 0.0)


@rule
def set_out(
    fishers: Fishers, trips: Trips, i: int, tempted: bool, cheats: bool, now: Record
) -> None:
    """Keep the wanted trip, openly or not, or fall back on the legal one."""
    legal_ground, legal_days = legal_trip(fishers, trips, i, now)
    wanted_ground, wanted_days = trips.ground[i], trips.days[i]
    obeys = tempted & (not cheats)
    trips.ground[i] = legal_ground if obeys else wanted_ground
    trips.days[i] = legal_days if obeys else wanted_days
    trips.illegal[i] = 1.0 if tempted & cheats else 0.0
    trips.held_back[i] = 1.0 if tempted else 0.0
