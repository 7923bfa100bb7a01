"""The order of a step and of a year: `STAGES`, at the foot of this file.

The built-in rules go through them all in compiled code. A user's rule takes the place of one
stage, and the rest stay compiled (`behaviour/stepper.py`).
"""

import math

import numpy as np

from abm.kernel.compiler import compiled, in_order, phase, rule
from abm.model import decisions
from abm.rules import books
from abm.rules.fishers import (
    accounts,
    catch_fate,
    compliance,
    effort,
    entry_exit,
    inequality,
    learning,
    market,
    targeting,
)
from abm.rules.governance import (
    agreements,
    enforcement,
    landings,
    leasing,
    management,
    quotas,
    reckoning,
    regulation,
    rights,
    subsidy,
    zoning,
)
from abm.rules.ledger import SpeciesYear, Week, Year
from abm.rules.nature import harvest, lakes, river, stock
from abm.rules.parameters import Params
from abm.rules.state import STEPS, Fishers, Now, Trips
from abm.rules.timing import fishing_week, fishing_year, in_force, past_years
from abm.rules.world import World


@rule
def open_step(world: World) -> None:
    now, params = world.now, world.params
    now.week, species = now.step % STEPS, world.grounds.species
    river.flow(world.gauge, species, now, params)
    if params.grounds.lakes:
        lakes.cut_off(world.grounds, now, params)
    regulation.post_closures(species, now, params)
    targeting.post_mixes(world.grounds, now, params)
    regulation.post_rules(world.grounds, now, params)
    market.post_costs(species, now, params)
    targeting.post_prices(species, now)
    if now.shifting or params.patchy:
        zoning.give_way(world.fishers, world.grounds, world.distances, now, params)
    learning.meet_friends(world.trips, now, params)
    make_ready(world.fishers, world.trips, now, params)


@phase
def make_ready(fishers: Fishers, trips: Trips, now: Now, params: Params) -> None:
    for i in range(now.fleet):
        effort.weigh_other_work(fishers, trips, i, now, params)
    if now.marked:
        for i in range(now.fleet):
            trips.illegal[i] = trips.inspected[i] = trips.held_back[i] = 0.0
            trips.keeps_bycatch[i] = trips.discarded[i] = trips.smuggled[i] = 0.0
            trips.turned_away[i] = 0.0


@rule
def close_step(world: World) -> None:
    now, params = world.now, world.params
    at = now.step + int(params.spin_up_years) * STEPS
    go_fishing(world, at)
    come_home(world, at)
    close_books(world, at)
    now.step += 1
    if params.held and now.step % STEPS == 0:
        for s in range(world.grounds.species):
            stock.put_back(world.grounds, s, params.species[s])
    if fishing_week(now.step, params) == 0:
        year = world.years[past_years(now, params) + 1]
        entry_exit.look_back(world.fishers, world.grounds, year, now, params)
        books.enter_homes(world.fishers, now, params, world.ground_years[at // STEPS])


@rule
def go_fishing(world: World, at: int) -> None:
    """The harvest, within the quotas; then the patrols and the checks."""
    fishers, trips, grounds = world.fishers, world.trips, world.grounds
    now, params, week = world.now, world.params, world.weeks[at]
    stocks = world.stock_years[at // STEPS * grounds.species :]
    if now.rationed:
        compliance.spend_ahead(fishers, trips, grounds, now)
    quotas.stop_at_limits(fishers, trips, grounds, now, params)
    harvest.take(fishers, trips, grounds, now, params, world.species_weeks[at], stocks)
    quotas.weigh_catches(fishers, trips, grounds, now, params)
    if fishers.mixed and (now.protected or now.barred):
        catch_fate.sort_hauls(fishers, trips, grounds, now, params)
    if now.restricted:
        enforcement.deploy(world.patrols, trips, grounds, world.beats, now, params, week)
        enforcement.inspect(trips, grounds, now, params, week)
    if now.checked_share:
        landings.check(fishers, trips, grounds, now, params, week)


@rule
def come_home(world: World, at: int) -> None:
    """The sale, each fisher's accounts, and what is learnt."""
    fishers, trips, grounds = world.fishers, world.trips, world.grounds
    now, params, week = world.now, world.params, world.weeks[at]
    stocks = world.stock_years[at // STEPS * grounds.species :]
    books.count_offenders(trips, now)
    catch_fate.tally_outcomes(fishers, trips, grounds, now)
    for s in range(fishers.species):
        catch_fate.land(grounds, s, now, params, world.species_weeks[at, s], stocks[s])
        market.sell(world.species_weeks[at, s], now.species[s], params.species[s], params)
    if params.economy.price_flexibility:
        targeting.post_prices(fishers.species, now)
    if fishers.mixed:
        catch_fate.price_hauls(fishers, trips, grounds, now, params)
    if len(world.agreements):
        reckoning.reckon(world.agreements, fishers, trips, grounds, now, params)
    accounts.settle_all(fishers, trips, grounds, now, params, week)
    for s in range(fishers.species):
        if now.species[s].individual_quota < math.inf:
            quotas.use_own(fishers, trips, grounds, s, now, params)
        quotas.use_shared(grounds, s, now)
    learning.learn(fishers, trips, grounds, now, params)


@rule
def close_books(world: World, at: int) -> None:
    """The stock grows, and the step is added up."""
    now, params, grounds = world.now, world.params, world.grounds
    week: Week = world.weeks[at]
    year = past_years(now, params) + 1
    stocks = world.stock_years[at // STEPS * grounds.species :]
    books.count_days(world.fishers, world.trips, now)
    for s in range(grounds.species):
        of_species = world.species_weeks[at, s]
        stock.renew(grounds, s, now, params, of_species, stocks[s])
        books.enter_species(grounds, s, now, params, of_species, world.species_years[s, year], week)
    books.enter_fleet(world.fishers, world.trips, now, params, week, world.years[year])
    if now.step >= 0 and not now.brief:
        books.enter_grounds(
            world.trips, grounds, now, params, world.ground_years[at // STEPS], stocks
        )


@rule
def open_year(world: World) -> None:
    """Open the calendar year, the fishing year, or both."""
    now, params = world.now, world.params
    now.year = now.step // STEPS + 1
    market.post_year(world.grounds.species, now, params)
    first = now.step == -STEPS * params.spin_up_years
    if first:
        entry_exit.populate(world.fishers, world.grounds, now, params)
    if first or fishing_week(now.step, params) == 0:
        open_fishing_year(world)
    subsidy.count_claimants(world.fishers, world.grounds, now, params)


@rule
def open_fishing_year(world: World) -> None:
    fishers, grounds, now, params = world.fishers, world.grounds, world.now, world.params
    now.fishing_year = fishing_year(now.step, params)
    past = past_years(now, params)
    year: Year = world.years[past + 1]
    if past == 0:
        entry_exit.forget_part_year(fishers, now)
    for s in range(fishers.species):
        fish, kind = now.species[s], params.species[s]
        fish.flood_legacy = stock.flood_legacy(world.years[1:], past, kind, params)
        if kind.advised and in_force(params.harvest_rule, now.fishing_year):
            management.advise(world.species_years[s][1:], past, fish, now, params)
    rights.set_limits(fishers, grounds, now, params)
    zoning.post_reserve(grounds, now, params)
    entry_exit.admit(fishers, world.trips, grounds, now, params)
    if len(world.agreements):
        agreements.convene(world.agreements, fishers, grounds, world.distances, now, params)
    agreements.close_lakes(world.agreements, grounds, now, params)
    entry_exit.count_households(fishers, grounds, now, params)
    rights.issue_licences(fishers, now)
    rights.allocate(fishers, now, params)
    if len(world.agreements):
        agreements.share_duties(world.agreements, fishers, grounds, now, params, year)
    if now.individual_quota < math.inf and params.individual_quota.tradable:
        targeting.post_mixes(world.grounds, now, params)
        leasing.clear(fishers, world.trips, now, params, year)
    zoning.redraw_map(fishers, world.trips, grounds, world.distances, now, params)
    year.quota = math.inf
    for s in range(fishers.species):
        of_species: SpeciesYear = world.species_years[s, past + 1]
        of_species.quota = min(now.species[s].total_quota, now.species[s].individual_quota)
        year.quota = rights.with_quota(year.quota, of_species.quota)
        year.failed_assessment = max(year.failed_assessment, of_species.failed_assessment)


@rule
def close_fishing_year(world: World) -> None:
    fishers, now, params = world.fishers, world.now, world.params
    year: Year = world.years[past_years(now, params) + 1]
    year.gini = inequality.gini(fishers, world.scratch, now)
    for s in range(fishers.species):
        of_species: SpeciesYear = world.species_years[s, past_years(now, params) + 1]
        now.species[s].landed_share = of_species.landed / year.landed if year.landed > 0.0 else 1.0
        if params.harvest_rule.start_year < math.inf:
            management.observe(of_species, s, now, params)
    entry_exit.note_prospects(fishers, year, now, params)
    entry_exit.let_go(fishers, world.trips, now)


STAGES = (
    open_year,  # as a calendar year or a fishing year opens
    open_step,
    decisions.choose_ground,
    decisions.choose_target,
    decisions.choose_days,
    decisions.will_break_rule,
    decisions.set_out,
    decisions.will_keep_bycatch,
    decisions.choose_beats,
    close_step,
    decisions.choose_home,  # this and the next two, as a fishing year ends
    decisions.will_leave,
    close_fishing_year,
    decisions.draw_for_user,  # only when asked
)
PLACE = {stage.__name__: place for place, stage in enumerate(STAGES)}
_OPEN_STEP, _CLOSE_STEP, _CLOSE_YEAR = (
    PLACE[each.__name__] for each in (open_step, close_step, close_fishing_year)
)
_CHOOSE_GROUND = PLACE["choose_ground"]
_play = in_order(STAGES)


def run_stages(world: World, first: int, last: int, row: int, steps: int) -> None:
    """So many whole `steps`; or, with none, the stages from `first` to `last`. It is one function
    so that the model is compiled once."""
    now, params = world.now, world.params
    for _ in range(max(steps, 1)):
        if steps:
            opens = now.step % STEPS == 0 or fishing_week(now.step, params) == 0
            first = 0 if opens else _OPEN_STEP
            last = _CLOSE_YEAR if fishing_week(now.step + 1, params) == 0 else _CLOSE_STEP
        elif _CHOOSE_GROUND < first <= _CLOSE_STEP:  # a user's rule may have chosen the ground
            decisions.find_ways(
                world.fishers, world.trips, world.grounds, world.distances, row, now, params
            )
        _play(world, first, last, row)


def run_steps(world: World, steps: int) -> None:
    if steps:
        compiled(run_stages)(world, 0, 0, decisions.EVERYONE, steps)


def run_steps_in_python(world: World, steps: int) -> None:
    """The same rules, uncompiled: for a debugger, and to catch a miscompile or a stray index."""
    for block in (world.fishers, world.trips, world.grounds, world.patrols):
        block.refuse_negative_indices()
    with np.errstate(all="ignore"):  # as compiled, x ÷ 0 is infinite
        for _ in range(steps):
            run_stages(world, 0, 0, decisions.EVERYONE, 1)
