"""The model's true reference points, solved numerically for its river and its fleet."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from abm.model.packing import pack
from abm.model.past import held_run, past_params
from abm.model.schedule import run_steps
from abm.model.world import create_world
from abm.rules.compiler import compiled
from abm.rules.equilibrium import sustained_yield
from abm.rules.state import STEPS, Column
from abm.rules.world import World
from abm.scenario.people import Claims, Patrols
from abm.scenario.scenario import INSTRUMENTS, SHOCKS, Scenario

_AGENTS, _YEARS, _SEED = 300, 20, 0
_HELD_AGENTS, _HELD_YEARS = 80, 8  # a fitted fishery's fleet is measured on today's stock


@dataclass(frozen=True)
class Truth:
    """`msy` and `bmsy` in kg, `fmsy` per year (catch ÷ mean biomass), `effort_msy` in days."""

    msy: float
    bmsy: float
    fmsy: float
    effort_msy: float


def undisturbed(scenario: Scenario) -> Scenario:
    """The fishery with no policy, shock or trend, as a fleet of a standard number of agents."""
    per_agent = max(scenario.fishers.count, 1) / (_HELD_AGENTS if scenario.history else _AGENTS)
    fishers = scenario.fishers.model_copy(update={"per_agent": per_agent, "gear_improvement": 0.0})
    cleared = dict.fromkeys((*INSTRUMENTS, *SHOCKS, "subsidy_money", "current", "draws"))
    plain = {"patrols": Patrols(count=0), "claims": Claims(), "fishing_year_start": "1 Jan"}
    return scenario.model_copy(
        update=cleared | plain | {"fishers": fishers, "policy": "open-access"}
    )


def reference_run(fishery: Scenario) -> World:
    """One fixed run of an undisturbed fishery, so that the truth does not depend on a seed."""
    if fishery.history:
        fishery = fishery.model_copy(update={"spin_up_years": 2 * _HELD_YEARS})
        world = held_run(fishery, past_params(fishery), _SEED, 0)
        return world._replace(weeks=world.weeks[-_HELD_YEARS * STEPS :])
    world = create_world(fishery, pack(fishery), _SEED, _YEARS)
    compiled(run_steps)(world, STEPS * (fishery.spin_up_years + _YEARS))
    return world._replace(weeks=world.weeks[-_YEARS * STEPS :], years=world.years[-_YEARS:])


class YieldCurve:
    """Sustained catch against effort, for the fleet's season and skill in a reference run."""

    def __init__(self, world: World) -> None:
        self._params = world.params
        days = world.weeks["effort"].sum()
        effective = world.weeks["effective_effort"].reshape(-1, STEPS).sum(axis=0)
        pattern = effective / days if days > 0 else np.full(STEPS, 1 / STEPS)
        season = world.params.normal.catchability
        self._mortality: Column = world.params.stock.catchability * season * pattern

    def at(self, effort: float) -> tuple[float, float]:
        """Catch and mean biomass, in kg, under so many fisher-days a year."""
        return compiled(sustained_yield)(effort * self._mortality, self._params)

    @property
    def ample_effort(self) -> float:
        """An effort that no stock survives."""
        return float(1.5 * self._params.stock.growth_rate / self._mortality.sum())

    def best_effort(self, cost_in_kg: float = 0.0) -> float:
        """The effort with most catch, less the cost of its days, by golden-section search."""
        ratio = (math.sqrt(5) - 1) / 2
        low, high = 0.0, self.ample_effort
        left, right = high - ratio * high, ratio * high
        at_left, at_right = (self.at(days)[0] - cost_in_kg * days for days in (left, right))
        for _ in range(32):
            if at_left >= at_right:
                high, right, at_right = right, left, at_left
                left = high - ratio * (high - low)
                at_left = self.at(left)[0] - cost_in_kg * left
            else:
                low, left, at_left = left, right, at_right
                right = low + ratio * (high - low)
                at_right = self.at(right)[0] - cost_in_kg * right
        return (low + high) / 2

    @functools.cached_property
    def truth(self) -> Truth:
        effort = self.best_effort()
        catch, biomass = self.at(effort)
        return Truth(catch, biomass, catch / biomass, effort) if catch > 0 else Truth(0, 0, 0, 0)


@functools.lru_cache(maxsize=64)
def _curve(fishery: Scenario) -> YieldCurve:
    return YieldCurve(reference_run(fishery))


def yield_curve(scenario: Scenario) -> YieldCurve:
    return _curve(undisturbed(scenario))
