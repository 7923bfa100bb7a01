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
    landings,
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
    subsidy,
)
from abm.rules.compiler import phase, rule, snapshot
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Grounds, Now, Patrols, Trips, Week, Year
from abm.rules.timing import fishing_week, fishing_year, in_force, past_years
from abm.rules.world import World


def run_steps(world: World, steps: int) -> None:
    """The compiled engine."""
    fishers, trips, now, params = world.fishers, world.trips, world.now, world.params
    for _ in range(steps):
        if now.step % STEPS == 0 or fishing_week(now.step, params) == 0:
            open_year(world)
        open_step(world)
        decide(fishers, trips, world.patrols, world.grounds, now, params)
        close_step(world)
        if fishing_week(now.step, params) == 0:
            review(fishers, now, params)
            close_fishing_year(world)


@rule
def open_step(world: World) -> None:
    now, params = world.now, world.params
    now.week = now.step % STEPS
    river.flow(world.gauge, now, params)
    regulation.post_rules(now, params)
    market.post_costs(now, params)
    learning.meet_friends(world.fishers, world.trips, now, params)
    make_ready(world.fishers, world.trips, now, params)


@phase
def make_ready(fishers: Fishers, trips: Trips, now: Now, params: Params) -> None:
    for i in range(now.fleet):
        effort.weigh_other_work(fishers, trips, i, now, params)
    if now.marked:
        for i in range(now.fleet):
            trips.illegal[i] = trips.inspected[i] = trips.held_back[i] = 0.0


@phase
def decide(
    fishers: Fishers, trips: Trips, patrols: Patrols, grounds: Grounds, now: Now, params: Params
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
    books: Week = world.weeks[now.step + int(params.spin_up_years) * STEPS]
    year: Year = world.years[past_years(now, params) + 1]
    if now.rationed:
        compliance.spend_ahead(fishers, trips, now)
    if min(now.total_quota, now.individual_quota) < math.inf:
        harvest.stop_at_quota(fishers, trips, grounds, now, params)
    harvest.take(fishers, trips, grounds, now, params, books)
    if now.individual_quota < math.inf:
        harvest.weigh_catches(fishers, trips, now, params)
    if now.restricted:
        enforcement.deploy(world.patrols, trips, grounds, now, params, books)
        enforcement.inspect(trips, grounds, now, params, books)
    if now.checked_share:
        landings.check(fishers, trips, now, params, books)
    market.sell(books.catch - books.subsistence_catch, now, params)
    if params.community.start_year < math.inf:
        community.note_rates(grounds, now, params, books)
    if now.members:
        if now.community_edge == 0.0:
            community.count_days(fishers, trips, now, params)
        share = community.share_without(world.weeks, books, now, params)
        community.reckon(fishers, trips, share, now, params)
    accounts.settle_all(fishers, trips, now, params, books)
    accounts.keep_books(trips, now, params, books, year)
    learning.learn(fishers, trips, grounds, now, params)
    stock.renew(grounds, now, params, books)
    now.step += 1
    if params.stock.held and now.step % STEPS == 0:
        stock.put_back(grounds, params)
    if fishing_week(now.step, params) == 0:
        population.look_back(fishers, year, now, params)


@rule
def open_year(world: World) -> None:
    """Open the calendar year, the fishing year, or both."""
    now, params = world.now, world.params
    now.year = now.step // STEPS + 1
    market.post_year(now, params)
    first = now.step == -STEPS * params.spin_up_years
    if first:
        population.populate(world.fishers, now, params)
    if first or fishing_week(now.step, params) == 0:
        open_fishing_year(world)
    subsidy.count_claimants(world.fishers, now, params)


@rule
def open_fishing_year(world: World) -> None:
    fishers, now, params = world.fishers, world.now, world.params
    now.fishing_year = fishing_year(now.step, params)
    years, past = world.years[1:], past_years(now, params)
    year: Year = world.years[past + 1]
    if past == 0:
        population.forget_part_year(fishers, now)
    now.flood_legacy = stock.flood_legacy(years, past, params)
    if in_force(params.harvest_rule, now.fishing_year):
        management.advise(years, past, now, params)
    rights.set_limits(fishers, now, params)
    population.admit(fishers, world.trips, now, params)
    population.count_households(fishers, world.grounds, now, params)
    community.convene(fishers, now, params)
    rights.issue_licences(fishers, now)
    rights.allocate(fishers, now, params)
    community.share_duties(fishers, now, params)
    if now.individual_quota < math.inf and params.individual_quota.tradable:
        leasing.clear(fishers, world.trips, now, params, year)
    rights.redraw_map(fishers, now, params)
    year.quota = min(now.total_quota, now.individual_quota)
    year.community_support = now.community_support


@phase
def review(fishers: Fishers, now: Now, params: Params) -> None:
    """`Fisher.review` for everyone."""
    for i in range(now.fleet):
        fishers.home[i] = migration.choose_home(fishers, i, now, params)
        fishers.leaving[i] = migration.will_leave(fishers, i, now, params)


@rule
def close_fishing_year(world: World) -> None:
    fishers, now, params = world.fishers, world.now, world.params
    year: Year = world.years[past_years(now, params) + 1]
    year.gini = inequality.gini(fishers, world.scratch, now)
    if params.harvest_rule.start_year < math.inf:
        management.observe(year, now, params)
    population.note_prospects(fishers, year, now, params)
    population.let_go(fishers, world.trips, now)
