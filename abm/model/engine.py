"""Running a scenario, at either speed."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from abm.errors import InputError
from abm.model import chart, past
from abm.model.output.reference_points import ReferencePoints, Truth, true_points
from abm.model.output.result import Result
from abm.model.packing import basis_of, pack
from abm.model.schedule import run_steps
from abm.model.user_harvest_rule import HarvestRule, consult
from abm.model.world import check_whole, copied, create_world, under
from abm.rules.governance.management import USER_FUNCTION
from abm.rules.parameters import Params
from abm.rules.state import STEPS
from abm.rules.timing import fishing_week
from abm.rules.world import World
from abm.scenario.instrument import Basis
from abm.scenario.instruments import AGREEMENTS, INSTRUMENTS, NOT_HELD, in_force
from abm.scenario.scenario import Scenario
from abm.scenario.settings import drawn

_MOST_SHARED = 100_000  # agents; a copy of more would take too much memory
_MOST_KEPT = 8


class Watch(NamedTuple):
    """`look` is called as year 1 opens, and then after `every` so many steps."""

    look: Callable[[World], None]
    every: int = STEPS


@functools.lru_cache(maxsize=64)
def _prepare(scenario: Scenario, user_function: bool) -> tuple[ReferencePoints, Basis, Params]:
    points = true_points(scenario)
    msy = [each.levels.msy for each in points.species]
    params = pack(scenario, basis := basis_of(scenario, msy, points.effort_msy))
    if user_function:
        params.harvest_rule.kind = USER_FUNCTION
    return points, basis, params


@functools.lru_cache(maxsize=512)  # a search has a few hundred rules in play
def with_limits_fixed(scenario: Scenario) -> Scenario:
    """Quotas and caps as amounts: the manager who set them does not learn that MSY was wrong."""
    basis = Prepared(scenario).basis
    return scenario.with_settings(
        {
            f"{name}.{key}": amount
            for name, instrument in in_force(scenario).items()
            for key, amount in instrument.fixed(basis).items()
        }
    )


def draw_for_replicate(scenario: Scenario, replicate: int) -> Scenario:
    """The fishery that a replicate meets: each draw in turn, if it has any."""
    if not scenario.draws:
        return scenario
    return drawn(with_limits_fixed(scenario), replicate % scenario.draws.count)


def one_draw(scenario: Scenario, draw: int | None) -> Scenario:
    """The draw that a user names; with None, the central values."""
    if draw is None:
        return scenario
    if not scenario.draws:
        raise InputError(
            "{fishery} has no draws. `piracema calibrate` fits one that has.", fishery=scenario.name
        )
    check_whole("draw", draw, 0, scenario.draws.count - 1)
    origin = scenario.origin.model_copy(update={"fitted": {}})  # a draw's values are no edits
    notes = {"trail": scenario.trail, "origin": origin}
    return draw_for_replicate(scenario, draw).model_copy(update=notes)


class SpinUp(dict[Any, World]):
    """The last few that were run, for other policies on the same seed to start from."""

    def keep(self, key: Any, world: World) -> None:
        if len(self) * len(world.fishers.person) > _MOST_SHARED or len(self) >= _MOST_KEPT:
            del self[next(iter(self))]
        self[key] = world


class Prepared:
    """What every run of one scenario shares."""

    brief = False  # no result will be asked for a ground's days and costs

    def __init__(self, scenario: Scenario, harvest_rule: HarvestRule | None = None) -> None:
        if harvest_rule and not scenario.harvest_rule:
            scenario = scenario.with_settings({"harvest_rule.start_year": 1})
        self.scenario, self.harvest_rule = scenario, harvest_rule
        self.points, self.basis, self.params = _prepare(scenario, harvest_rule is not None)
        self.species = dict(zip(self.basis.msy, self.points.species, strict=True))
        self._mixed = chart.is_mixed(scenario)

    @property
    def truth(self) -> Truth:
        return self.points.truth

    def result(self, seed: int, world: World) -> Result:
        return Result(self.scenario, seed, self.points, world)

    @functools.cached_property
    def _before_policy(self) -> Scenario:
        """All that the spin-up depends on. A manager and a community keep books during it."""
        scenario = self.scenario
        later = set(INSTRUMENTS) - set(AGREEMENTS if scenario.history else NOT_HELD)
        unset: dict[str, Any] = dict.fromkeys((*later, "subsidy_money", "draws"))
        ruled = scenario.history and scenario.current and in_force(scenario.current)
        if scenario.past_patrols is not None or not ruled:
            unset["patrols"] = scenario.patrols.model_copy(update={"count": 0})
        return scenario.model_copy(update=unset | {"policy": ""})

    def start(self, seed: int, years: int, shared: SpinUp | None = None) -> World:
        """The state as year 1 opens, with books for `years` more."""
        scenario = self.scenario
        key = None if shared is None else (seed, years, self._before_policy, self._mixed)
        if shared and (world := shared.get(key)):
            return under(copied(world), scenario, self.params)
        if scenario.history:
            world = past.today(scenario, past.past_params(scenario, self.basis), seed, years)
        else:
            world = create_world(scenario, self.params, seed, years)
            self._advance(world, 0)
        if shared is not None and scenario.fishers.most_agents <= _MOST_SHARED:
            shared.keep(key, copied(world))
        return under(world, scenario, self.params) if scenario.history else world

    def run(
        self, years: int, seed: int, shared: SpinUp | None = None, watch: Watch | None = None
    ) -> Result:
        world = self.start(seed, years, shared)
        world.now.brief = self.brief
        for step in range(0, STEPS * years + 1, watch.every) if watch else [STEPS * years]:
            self._advance(world, step)
            if watch:
                watch.look(world)
        return self.result(seed, world)

    def _advance(self, world: World, step: int) -> None:
        everyone = max(self.scenario.fishers.most_agents, self.scenario.grounds.count)
        remaining = step - int(world.now.step)
        while remaining:
            # Python hears Ctrl-C only between calls, so keep each to about a second.
            stride = STEPS * max(1, 1_000_000 // everyone)
            if self.harvest_rule:
                consult(self.harvest_rule, world, list(self.species))
                stride = STEPS - fishing_week(world.now.step, world.params)
            stride = min(stride, remaining)
            run_steps(world, stride)
            remaining -= stride
