"""Prices and costs."""

import math

from abm.rules.compiler import rule
from abm.rules.parameters import Params
from abm.rules.river import follow
from abm.rules.state import STEPS, Now
from abm.rules.timing import shock

# How fishers weigh a surprise in the price. Assumed, and chosen so that no fleet flips.
_MOST_LEARNING, _LEAST_LEARNING = 0.25, 0.002
_CONFIRMED, _REVERSED = 1.2, 0.5


@rule
def post_year(now: Now, params: Params) -> None:
    """Share out the cost of a day, and apply this year's shocks."""
    economy, trip_days = params.economy, params.fishers.trip_days
    daily = economy.cost_per_day * economy.daily_scale
    fuel = shock(params.fuel_shock, now.year)
    now.mean_price = economy.price * shock(params.price_shock, now.year)
    now.mean_running_cost = daily * (1.0 - economy.time_share) * fuel
    now.mean_wage = daily * economy.time_share
    now.mean_travel_cost = daily * economy.travel * fuel * trip_days / params.grounds.count
    now.fatigue = daily * economy.fatigue / trip_days
    now.fixed_cost = economy.cost_per_day * economy.fixed_days / STEPS


@rule
def post_costs(now: Now, params: Params) -> None:
    """This step's costs and price, as the river moves them."""
    supplies = follow(params.curves.running_cost, now.height)
    now.running_cost = now.mean_running_cost * supplies
    now.travel_cost = now.mean_travel_cost * supplies
    now.wage = now.mean_wage * follow(params.curves.outside_income, now.height)
    now.wage *= params.normal.wage_shift[now.week]
    now.usual_price = now.mean_price * follow(params.curves.price, now.height)
    now.usual_price *= params.normal.price_shift[now.week]
    if now.closed != now.was_closed:  # the price of a closed season says nothing of an open one's
        now.scarcity, now.other_scarcity = now.other_scarcity, now.scarcity
        now.was_closed = now.closed
    now.price = now.usual_price * math.exp(now.scarcity) if now.scarcity else now.usual_price


@rule
def sell(landings: float, now: Now, params: Params) -> None:
    """Set the price paid, which is the usual one when landings run at the pace of r·K/4."""
    flexibility = params.economy.price_flexibility
    if flexibility:
        usual_landings = params.stock.growth_rate * params.stock.capacity / (4.0 * STEPS)
        ratio = (1.0 + flexibility) / (1.0 + flexibility * landings / usual_landings)
        now.price = now.usual_price * ratio
        learn_price(math.log(ratio) - now.scarcity, now)


@rule
def learn_price(surprise: float, now: Now) -> None:
    """Move the expected price toward the one paid: less after a surprise that reverses the last,
    and more after one that confirms it. Any fixed weight would set some fleet oscillating."""
    trust = _REVERSED if surprise * now.price_surprise < 0.0 else _CONFIRMED
    now.price_learning = min(max(trust * now.price_learning, _LEAST_LEARNING), _MOST_LEARNING)
    now.price_surprise = surprise
    now.scarcity += now.price_learning * surprise
