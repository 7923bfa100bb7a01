"""Prices and costs."""

import math

from abm.kernel.compiler import rule
from abm.rules.ledger import SpeciesWeek
from abm.rules.nature.river import follow
from abm.rules.parameters import Params, Species
from abm.rules.state import STEPS, Fish, Now
from abm.rules.timing import shock

# How fishers weigh a surprise in the price. Assumed, and chosen so that no fleet flips.
_MOST_LEARNING, _LEAST_LEARNING = 0.25, 0.002
_CONFIRMED, _REVERSED = 1.2, 0.5


@rule
def post_year(species: int, now: Now, params: Params) -> None:
    """Share out the cost of a day, and apply this year's shocks."""
    economy, trip_days = params.economy, params.fishers.trip_days
    daily = economy.cost_per_day * economy.daily_scale
    fuel = shock(params.fuel_shock, now.year)
    for s in range(species):
        now.species[s].mean_price = params.species[s].price * shock(params.price_shock, now.year)
    now.mean_running_cost = daily * (1.0 - economy.time_share) * fuel
    now.mean_wage = daily * economy.time_share
    now.mean_travel_cost = daily * economy.travel * fuel * trip_days
    now.fatigue = daily * economy.fatigue / trip_days
    now.fixed_cost = economy.cost_per_day * economy.fixed_days / STEPS


@rule
def post_costs(species: int, now: Now, params: Params) -> None:
    """This step's costs and price, as the river moves them."""
    supplies = follow(params.curves.running_cost, now.height)
    now.running_cost = now.mean_running_cost * supplies
    now.travel_cost = now.mean_travel_cost * supplies
    now.travel_cost *= 1.0 + params.grounds.low_water_travel * now.shortfall
    now.wage = now.mean_wage * follow(params.curves.outside_income, now.height)
    now.wage *= params.normal.wage_shift[now.week]
    demand = follow(params.curves.price, now.height)
    for s in range(species):
        fish = now.species[s]
        fish.usual_price = fish.mean_price * demand * params.species[s].price_shift[now.week]
        if fish.protected != fish.was_closed:  # a closed season's price says nothing of an open one
            fish.scarcity, fish.other_scarcity = fish.other_scarcity, fish.scarcity
            fish.was_closed = fish.protected
        fish.price = fish.usual_price * (math.exp(fish.scarcity) if fish.scarcity else 1.0)


@rule
def sell(books: SpeciesWeek, fish: Fish, stock: Species, params: Params) -> None:
    """Set the price paid, which is the usual one when landings run at the pace of r·K/4."""
    flexibility = params.economy.price_flexibility
    if flexibility:
        landings = books.catch - books.subsistence_catch - books.discarded
        usual_landings = stock.growth_rate * stock.capacity / (4.0 * STEPS)
        ratio = (1.0 + flexibility) / (1.0 + flexibility * landings / usual_landings)
        fish.price = fish.usual_price * ratio
        learn_price(math.log(ratio) - fish.scarcity, fish)
    unseen = (1.0 - params.economy.illegal_discount) * (books.illegal_catch - books.seized)
    books.revenue = fish.price * (books.reported_catch + unseen)


@rule
def learn_price(surprise: float, fish: Fish) -> None:
    """Move the expected price toward the one paid: less after a surprise that reverses the last,
    and more after one that confirms it. Any fixed weight would set some fleet oscillating."""
    trust = _REVERSED if surprise * fish.price_surprise < 0.0 else _CONFIRMED
    fish.price_learning = min(max(trust * fish.price_learning, _LEAST_LEARNING), _MOST_LEARNING)
    fish.price_surprise = surprise
    fish.scarcity += fish.price_learning * surprise
