"""Solving a fishery's parameters on its own simulated fleet."""

from abm.model.output.reference_points import YieldCurve, reference_run, undisturbed
from abm.rules.state import STEPS
from abm.rules.world import World
from abm.scenario.scenario import Scenario
from abm.scenario.schema import within_limits

_MOST_FIXED_SHARE = 0.35  # of all costs; assumed
_LEAST_EFFORT = 0.02  # of effort at MSY; below it the fleet is too idle to show its costs


def match_stock(scenario: Scenario, msy: float, effort_msy: float, rounds: int = 4) -> Scenario:
    """Set K and q so that the true MSY and effort at MSY are the given ones."""
    for _ in range(rounds):
        world = reference_run(undisturbed(scenario))
        scenario = _changed(scenario, _stock(scenario, world, msy, effort_msy, 1.0))
    return scenario


def match_fishery(scenario: Scenario, msy: float, effort_msy: float) -> Scenario:
    """Match the stock, and share out the cost of effort.

    The fleet's mean cost a day becomes the stated whole cost, and the fixed part of it becomes
    the one at which open entry holds the fleet at its stated size.
    """
    for pace in (0.6,) * 20 + (0.4,) * 10 + (0.2,) * 10:  # shorter strides settle the noise
        world = reference_run(undisturbed(scenario))
        settings = _stock(scenario, world, msy, effort_msy, pace)
        scenario = _changed(scenario, settings | _costs(scenario, world, effort_msy, pace))
    return match_stock(scenario, msy, effort_msy, rounds=2)


def _changed(scenario: Scenario, settings: dict[str, float]) -> Scenario:
    return scenario.with_settings({k: within_limits(k, value) for k, value in settings.items()})


def _stock(
    scenario: Scenario, world: World, msy: float, effort_msy: float, pace: float
) -> dict[str, float]:
    truth, stock = YieldCurve(world).truth, scenario.stock
    if not truth.msy:
        return {}
    return {
        "stock.capacity": stock.capacity * (msy / truth.msy) ** pace,
        "stock.catchability": stock.catchability * (truth.effort_msy / effort_msy) ** pace,
    }


def _costs(scenario: Scenario, world: World, effort_msy: float, pace: float) -> dict[str, float]:
    economy, count, years = scenario.economy, scenario.fishers.count, len(world.years)
    days = world.weeks["reported_effort"].sum() / years
    if not economy.cost_per_day or days < _LEAST_EFFORT * effort_msy:
        return {
            "economy.daily_scale": max(economy.daily_scale, 1 / (1 + economy.fatigue)),
            "economy.fixed_days": 0.0,
        }
    fleet = world.weeks["fishers"].sum() / (years * STEPS)
    variable_share = world.years["trip_costs"].sum() / (years * days * economy.cost_per_day)
    fixed_share = min(economy.fixed_days * fleet / days, _MOST_FIXED_SHARE)
    fixed_days = max(economy.fixed_days, 1e-3 * days / count) * (fleet / count) ** (1.5 * pace)
    return {
        "economy.daily_scale": economy.daily_scale * ((1 - fixed_share) / variable_share) ** pace,
        "economy.fixed_days": min(fixed_days, _MOST_FIXED_SHARE * days / max(fleet, count)),
    }
