"""Prices and costs."""

from abm.rules.compiler import rule
from abm.rules.river import follow
from abm.rules.state import STEPS, Record
from abm.rules.timing import shock


@rule
def post_year(now: Record, params: Record) -> None:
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
def post_costs(now: Record, params: Record) -> None:
    """This step's costs and price, as the river moves them."""
    supplies = follow(params.curves.running_cost, now.height)
    now.running_cost = now.mean_running_cost * supplies
    now.travel_cost = now.mean_travel_cost * supplies
    now.wage = now.mean_wage * follow(params.curves.outside_income, now.height)

    # Fishers expect the last step's glut or shortage to go on.
    glut = now.price / now.usual_price if now.usual_price > 0 else 1.0
    now.usual_price = now.mean_price * follow(params.curves.price, now.height)
    now.price = now.usual_price * glut


@rule
def landed_price(landings: float, now: Record, params: Record) -> float:
    """The price of a kg. It is the usual one when landings run at the pace of r·K/4."""
    flexibility = params.economy.price_flexibility
    usual_landings = params.stock.growth_rate * params.stock.capacity / (4.0 * STEPS)
    return now.usual_price * ((1.0 + flexibility) / (1.0 + flexibility * landings / usual_landings))
