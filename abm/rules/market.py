"""Prices and costs."""

from abm.rules.compiler import rule
from abm.rules.river import follow
from abm.rules.state import STEPS, Record
from abm.rules.timing import shock


@rule
def post_costs(now: Record, params: Record) -> None:
    """Share out the cost of a day, for this step's river and any shock."""
    economy, curves = params.economy, params.curves
    daily = economy.cost_per_day * economy.daily_scale
    fuel = follow(curves.running_cost, now.height) * shock(params.fuel_shock, now.year)
    now.running_cost = daily * (1.0 - economy.time_share) * fuel
    now.wage = daily * economy.time_share * follow(curves.outside_income, now.height)
    now.fatigue = daily * economy.fatigue / params.fishers.trip_days
    now.travel_cost = (
        daily * economy.travel * fuel * params.fishers.trip_days / params.grounds.count
    )
    now.fixed_cost = economy.cost_per_day * economy.fixed_days / STEPS

    # Fishers expect the last step's glut or shortage to go on.
    glut = now.price / now.usual_price if now.usual_price > 0 else 1.0
    now.usual_price = (
        economy.price * follow(curves.price, now.height) * shock(params.price_shock, now.year)
    )
    now.price = now.usual_price * glut


@rule
def landed_price(landings: float, now: Record, params: Record) -> float:
    """The price of a kg. It is the usual one when landings run at the pace of r·K/4."""
    flexibility = params.economy.price_flexibility
    usual_landings = params.stock.growth_rate * params.stock.capacity / (4.0 * STEPS)
    return now.usual_price * ((1.0 + flexibility) / (1.0 + flexibility * landings / usual_landings))
