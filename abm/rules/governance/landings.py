"""Checks at the landing, which need no boat on the river."""

from abm.kernel.compiler import phase, rule
from abm.rules import draws
from abm.rules.columns import row
from abm.rules.fishers.catch_fate import contraband, offends
from abm.rules.governance.regulation import passes_limit
from abm.rules.ledger import Week
from abm.rules.nature.harvest import trip_haul
from abm.rules.parameters import Params
from abm.rules.state import Fishers, Grounds, Now, Trips


@rule
def shows_at_landing(
    fishers: Fishers, trips: Trips, grounds: Grounds, i: int, now: Now, params: Params
) -> bool:
    """A check cannot tell where fish were caught, so it finds what would be an offence on any
    ground. It does not enforce a community's own days."""
    if not trips.illegal[i]:
        return now.protected > 0.0 or not offends(trips, i)
    days, haul = 0.0 if fishers.agreed_days[i] else trips.days[i], trip_haul(fishers, trips, i)
    shows = True
    for g in range(len(grounds.share) if params.patchy else 1):
        shows &= passes_limit(fishers, grounds, i, g, days, haul, now)
    return shows


@rule
def either(on_river: float, at_landing: float) -> float:
    """The chance of being inspected in one place or the other."""
    return on_river + (1.0 - on_river) * at_landing


@rule
def chance_at_landing(now: Now, params: Params) -> float:
    """That an offender is checked there."""
    return now.checked_share * min(params.landing_checks.reach, 1.0)


@phase
def check(
    fishers: Fishers, trips: Trips, grounds: Grounds, now: Now, params: Params, books: Week
) -> None:
    """Inspect a share of the landings. Staff are paid for that share of the whole fleet, whether
    or not its boats come in. A boat with something to hide often sells elsewhere, and fishers
    judge the risk by that."""
    people, found = params.fishers.per_agent, chance_at_landing(now, params)
    watched = 0
    for i in range(now.fleet):
        hidden = people * contraband(fishers, trips, i)
        books.seized_on_river += hidden * trips.inspected[i]
        if grounds.free_of_landing_checks[row(fishers.home[i])]:
            continue
        watched += 1
        trips.inspection_chance[i] = either(trips.inspection_chance[i], found)
        lands = trips.days[i] > 0.0 and not offends(trips, i) * trips.inspected[i]
        luck = draws.uniform(now, draws.LANDING, fishers.person[i]) if lands else 1.0
        books.landings_checked += people * (luck < (found if hidden else now.checked_share))
        if luck < found and shows_at_landing(fishers, trips, grounds, i, now, params):
            trips.inspected[i] = 1.0
            books.seized_at_landing += hidden
    cost = params.landing_checks.cost_money
    books.landing_check_cost = cost * now.checked_share * people * watched
