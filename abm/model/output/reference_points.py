"""The model's true reference points, solved numerically for its river and its fleet."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace

import numpy as np

from abm.kernel.compiler import compiled
from abm.model.packing import pack
from abm.model.past import held_run, past_params
from abm.model.schedule import run_steps
from abm.model.world import create_world
from abm.rules.nature.equilibrium import sustained_yield
from abm.rules.state import STEPS, Column
from abm.rules.world import World
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.people import Claims, Compliance, Patrols
from abm.scenario.scenario import Scenario
from abm.scenario.shocks import SHOCKS

_AGENTS, _YEARS, _SEED = 300, 20, 0
_HELD_AGENTS, _HELD_YEARS = 80, 8  # a fitted fishery's fleet is measured on today's stock
_FEW_AGENTS, _SHORT_SPIN_UP = 24, 4
_QUICKEST_STOCK, _SETTLES = 1.5, (0.1, 0.8)  # r, and Gordon's share of K, for a short run


@dataclass(frozen=True)
class MsyLevels:
    """`msy` and `bmsy` in kg, and `fmsy` per year (catch ÷ mean biomass): all that scores need."""

    msy: float
    bmsy: float
    fmsy: float


@dataclass(frozen=True)
class Truth(MsyLevels):
    """With `effort_msy`, in fisher-days a year."""

    effort_msy: float


def undisturbed(scenario: Scenario) -> Scenario:
    """The fishery with no policy, shock or trend, as a fleet of a standard number of agents."""
    per_agent = max(scenario.fishers.count, 1) / (_HELD_AGENTS if scenario.history else _AGENTS)
    fishers = scenario.fishers.model_copy(update={"per_agent": per_agent, "gear_improvement": 0.0})
    cleared = dict.fromkeys((*INSTRUMENTS, *SHOCKS, "subsidy_money", "current", "draws"))
    plain = {"patrols": Patrols(count=0), "claims": Claims(), "fishing_year_start": "1 Jan"}
    plain |= {"compliance": Compliance(), "discount_rate": 0.0}
    return scenario.model_copy(
        update=cleared | plain | {"fishers": fishers, "policy": "open-access"}
    )


def reference_run(fishery: Scenario) -> World:
    """One fixed run of an undisturbed fishery, so that the truth does not depend on a seed."""
    if fishery.history:
        fishery = fishery.model_copy(update={"spin_up_years": 2 * _HELD_YEARS})
        world, years = held_run(fishery, past_params(fishery), _SEED, 0), _HELD_YEARS
    else:
        world, years = create_world(fishery, pack(fishery), _SEED, _YEARS), _YEARS
        run_steps(world, STEPS * (fishery.spin_up_years + _YEARS))
    last = slice(-years * STEPS, None)
    return replace(
        world, weeks=world.weeks[last], years=world.years[-years:],
        species_weeks=world.species_weeks[last],
    )  # fmt: skip


class YieldCurve:
    """Sustained catch against the fleet's effort, for its season, targets and skill in a reference
    run. It is of every species together, or of those numbered in `only`."""

    def __init__(self, world: World, only: Sequence[int] | None = None) -> None:
        self._params, self._mortality = world.params, dict[int, Column]()
        count, days = world.grounds.species, world.weeks["effort"].sum()
        for s in only or range(count):
            stock, effort = world.params.species[s], world.species_weeks["effective_effort"][:, s]
            effective = effort.reshape(-1, STEPS).sum(axis=0)
            pattern = effective / days if effective.any() else np.full(STEPS, 1 / STEPS)
            self._mortality[s] = stock.catchability * stock.season * pattern
        several = len(self._mortality) > 1
        self.species = [YieldCurve(world, [s]) for s in range(count)] if several else [self]

    def at(self, effort: float) -> tuple[float, float]:
        """Catch and mean biomass, in kg, under so many fisher-days a year."""
        settle, catch, biomass = compiled(sustained_yield), 0.0, 0.0
        for s, mortality in self._mortality.items():
            settled = settle(effort * mortality, s, self._params)
            catch, biomass = catch + settled[0], biomass + settled[1]
        return catch, biomass

    def worth(self, effort: float) -> float:
        """That catch in money."""
        return sum(
            self._params.species[s].price * curve.at(effort)[0]
            for s, curve in zip(self._mortality, self.species, strict=True)
        )

    @property
    def ample_effort(self) -> float:
        """An effort that no stock survives."""
        rates = ((self._params.species[s].growth_rate, f.sum()) for s, f in self._mortality.items())
        return max(float(1.5 * growth / mortality) for growth, mortality in rates)

    def best_effort(self, cost: float | None = None) -> float:
        """The effort with most catch; or, given the cost of a day, with most rent."""

        def gain(days: float) -> float:
            return self.at(days)[0] if cost is None else self.worth(days) - cost * days

        if len(self.species) == 1:
            return _summit(gain, 0.0, self.ample_effort)
        # Each species that dies out leaves a kink, and perhaps a lesser summit.
        least = min(curve.ample_effort for curve in self.species) / 10
        efforts = [0.0, *np.geomspace(least, self.ample_effort, 40)]
        best = max(range(1, len(efforts) - 1), key=lambda k: gain(efforts[k]))
        return _summit(gain, efforts[best - 1], efforts[best + 1])

    @functools.cached_property
    def truth(self) -> Truth:
        effort = float(self.best_effort())
        catch, biomass = self.at(effort)
        return Truth(catch, biomass, catch / biomass, effort) if catch > 0 else Truth(0, 0, 0, 0)


def _summit(height: Callable[[float], float], low: float, high: float) -> float:
    """By golden-section search, and last by a parabola through the best three points."""
    ratio, seen = (math.sqrt(5) - 1) / 2, dict[float, float]()

    def at(place: float) -> float:
        return seen[place] if place in seen else seen.setdefault(place, height(place))

    left, right = high - ratio * (high - low), low + ratio * (high - low)
    for _ in range(9):
        if at(left) >= at(right):
            high, right = right, left
            left = high - ratio * (high - low)
        else:
            low, left = left, right
            right = low + ratio * (high - low)
    a, b, c = (low, left, right) if at(left) >= at(right) else (left, right, high)
    before, after = (b - a) * (at(b) - at(c)), (c - b) * (at(b) - at(a))
    if before + after <= 0:
        return b
    return min(max(b + ((c - b) * after - (b - a) * before) / (2 * (before + after)), a), c)


def _short_run(fishery: Scenario) -> World | None:
    """The reference run's years, with few agents and a stock that starts near Gordon's. That gives
    the season of effort well enough for MSY, unless the stock is quick to answer to it."""
    stock, economy, fishers = fishery.stock, fishery.economy, fishery.fishers
    touchy = stock.spawning_sensitivity or stock.growth_rate > _QUICKEST_STOCK
    earned = economy.price * stock.catchability * stock.capacity
    share = economy.cost_per_day / earned if earned else math.inf
    plain = not (fishery.species or fishery.history) and fishery.spin_up_years >= _YEARS / 2
    if touchy or not plain or not _SETTLES[0] < share < _SETTLES[1]:
        return None
    few = fishers.model_copy(update={"per_agent": max(fishers.count, 1) / _FEW_AGENTS})
    settled = stock.model_copy(update={"initial_share": share, "initial_biomass": None})
    changes = {"spin_up_years": _SHORT_SPIN_UP, "fishers": few, "stock": settled}
    return reference_run(fishery.model_copy(update=changes))


class ReferencePoints:
    """A fishery's true reference points, or those of its species `s`. Scores and quotas need only
    the `levels`. Effort at MSY turns on who fishes, and so always takes the long run."""

    def __init__(
        self, fishery: Scenario, whole: "ReferencePoints | None" = None, s: int = 0
    ) -> None:
        self._fishery, self._whole, self._s = fishery, whole, s
        count = 0 if whole else len(fishery.species or ())
        self.species = [ReferencePoints(fishery, self, s) for s in range(count)] or [self]

    @functools.cached_property
    def curve(self) -> YieldCurve:
        if self._whole:
            return self._whole.curve.species[self._s]
        return YieldCurve(reference_run(self._fishery))

    @functools.cached_property
    def levels(self) -> MsyLevels:
        world = _short_run(self._fishery)
        found = (YieldCurve(world) if world else self.curve).truth
        return MsyLevels(found.msy, found.bmsy, found.fmsy)

    @functools.cached_property
    def truth(self) -> Truth:
        return Truth(**asdict(self.levels), effort_msy=self.effort_msy())

    def effort_msy(self) -> float:
        return self.curve.truth.effort_msy


_points = functools.lru_cache(maxsize=256)(ReferencePoints)


def true_points(scenario: Scenario) -> ReferencePoints:
    return _points(undisturbed(scenario))
