"""The order of a step and of a year. Both engines go through these functions.

Between `open_step` and `close_step` the agents decide: one by one through Mesa, or in `decide`.
"""

import math

from abm.rules import (
    accounts,
    community,
    compliance,
    effort,
    enforcement,
    harvest,
    inequality,
    learning,
    leasing,
    management,
    market,
    migration,
    population,
    regulation,
    rights,
    river,
    stock,
)
from abm.rules.compiler import phase, rule, snapshot
from abm.rules.state import STEPS, Fishers, Grounds, Patrols, Record, Trips, World
from abm.rules.timing import in_force


def run_years(world: World, years: int) -> None:
    """The compiled engine."""
    fishers, trips, now, params = world.fishers, world.trips, world.now, world.params
    for _ in range(years):
        open_year(world)
        for _ in range(STEPS):
            open_step(world)
            decide(fishers, trips, world.patrols, world.grounds, now, params)
            close_step(world)
        review(fishers, now, params)
        close_year(world)


@rule
def open_step(world: World) -> None:
    now, params = world.now, world.params
    now.week = now.step % STEPS
    river.flow(world.gauge, now, params)
    market.post_costs(now, params)
    regulation.post_rules(now, params)
    learning.meet_friends(world.fishers, world.trips, now, params)
    make_ready(world.fishers, world.trips, now, params)


@phase
def make_ready(fishers: Fishers, trips: Trips, now: Record, params: Record) -> None:
    for i in range(now.fleet):
        effort.weigh_other_work(fishers, trips, i, now, params)
    if now.marked:
        for i in range(now.fleet):
            trips.illegal[i] = trips.inspected[i] = trips.held_back[i] = 0.0


@phase
def decide(
    fishers: Fishers, trips: Trips, patrols: Patrols, grounds: Grounds, now: Record, params: Record
) -> None:
    """`Fisher.step` and `Patrol.step` for everyone, a tight loop for each decision."""
    now, params = snapshot(now), snapshot(params)
    for i in range(now.fleet):
        trips.ground[i] = migration.choose_open_ground(fishers, trips, i, now, params)
    if regulation.zoned(now, params):
        for i in range(now.fleet):
            trips.ground[i] = migration.lured(fishers, i, trips.ground[i], now, params)
    for i in range(now.fleet):
        trips.days[i] = effort.choose_days(fishers, trips, i, now, params)
    if now.restricted:
        for i in range(now.fleet):
            tempted = compliance.is_tempted(fishers, trips, i, now)
            cheats = compliance.will_break_rule(fishers, trips, i, now, params)
            compliance.set_out(fishers, trips, i, tempted, cheats, now)
    if now.patrolled:
        for k in range(len(patrols.ground)):
            patrols.ground[k] = enforcement.choose_beat(grounds, k, now, params)


@rule
def close_step(world: World) -> None:
    fishers, trips, grounds = world.fishers, world.trips, world.grounds
    now, params = world.now, world.params
    row = now.step + int(params.spin_up_years) * STEPS
    books = world.weeks[row]
    if min(now.total_quota, now.individual_quota) < math.inf:
        harvest.stop_at_quota(fishers, trips, grounds, now, params)
    if now.restricted:
        enforcement.deploy(world.patrols, trips, grounds, now, params, books)
        enforcement.inspect(trips, grounds, now, params, books)
    harvest.take(fishers, trips, grounds, now, params, books)
    accounts.settle_all(fishers, trips, now, params, books)
    accounts.keep_books(trips, now, params, books, world.years[row // STEPS])
    learning.learn(fishers, trips, grounds, now, params)
    stock.renew(grounds, now, params, books)
    if now.week == STEPS - 1:
        population.look_back(fishers, now)
    now.step += 1


@rule
def open_year(world: World) -> None:
    fishers, now, params = world.fishers, world.now, world.params
    now.year = now.step // STEPS + 1
    row = now.year - 1 + int(params.spin_up_years)
    if row == 0:
        population.populate(fishers, now, params)
    now.flood_legacy = stock.flood_legacy(world.years, row, params)
    market.post_year(now, params)
    if in_force(params.harvest_rule, now.year):
        management.advise(world.years, row, now, params)
    rights.set_limits(fishers, now, params)
    population.admit(fishers, world.trips, now, params)
    population.count_households(fishers, world.grounds, now, params)
    community.convene(fishers, now, params)
    rights.issue_licences(fishers, now)
    rights.allocate(fishers, now, params)
    community.share_duties(fishers, now, params)
    if now.individual_quota < math.inf and params.individual_quota.tradable:
        leasing.clear(fishers, world.trips, now, params, world.years[row])
    rights.redraw_map(fishers, now, params)
    world.years[row].quota = min(now.total_quota, now.individual_quota)
    world.years[row].community_support = now.community_support


@phase
def review(fishers: Fishers, now: Record, params: Record) -> None:
    """`Fisher.review` for everyone."""
    for i in range(now.fleet):
        fishers.home[i] = migration.choose_home(fishers, i, now, params)
        fishers.leaving[i] = migration.will_leave(fishers, i, now, params)


@rule
def close_year(world: World) -> None:
    fishers, now, params = world.fishers, world.now, world.params
    year = world.years[now.year - 1 + int(params.spin_up_years)]
    year.gini = inequality.gini(fishers, world.scratch, now)
    if params.harvest_rule.start_year < math.inf:
        management.observe(year, now, params)
    population.note_prospects(fishers, year, now, params)
    population.let_go(fishers, world.trips, now)
