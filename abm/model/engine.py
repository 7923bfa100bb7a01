"""Running a scenario, at either speed."""

import functools
from typing import Any

from abm.errors import InputError
from abm.model import past
from abm.model.output.reference_points import ReferencePoints, Truth, true_points
from abm.model.output.result import Result
from abm.model.packing import basis_of, pack
from abm.model.schedule import run_steps
from abm.model.user_harvest_rule import HarvestRule, consult
from abm.model.world import check_whole, copied, create_world
from abm.rules.governance.management import USER_FUNCTION
from abm.rules.parameters import Params
from abm.rules.state import STEPS
from abm.rules.timing import fishing_week
from abm.rules.world import World
from abm.scenario.instrument import Basis
from abm.scenario.instruments import INSTRUMENTS, NOT_HELD, in_force
from abm.scenario.scenario import Scenario
from abm.scenario.settings import drawn

_MOST_SHARED = 100_000  # agents; a copy of more would take too much memory


@functools.lru_cache(maxsize=64)
def _prepare(
    scenario: Scenario, user_function: bool
) -> tuple[ReferencePoints, Basis, Params, Params | None]:
    points = true_points(scenario)
    msy = [each.levels.msy for each in points.species]
    params = pack(scenario, basis := basis_of(scenario, msy, points.effort_msy))
    if user_function:
        params.harvest_rule.kind = USER_FUNCTION
    return points, basis, params, past.past_params(scenario, basis) if scenario.history else None


@functools.lru_cache(maxsize=64)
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


class SpinUp:
    """The last one run, for the next policy on the same seed to start from."""

    key: Any = None
    world: World | None = None


class Prepared:
    """What every run of one scenario shares."""

    def __init__(self, scenario: Scenario, harvest_rule: HarvestRule | None = None) -> None:
        if harvest_rule and not scenario.harvest_rule:
            scenario = scenario.with_settings({"harvest_rule.start_year": 1})
        self.scenario, self.harvest_rule = scenario, harvest_rule
        self.points, self.basis, self.params, self._past = _prepare(
            scenario, harvest_rule is not None
        )
        self.species = dict(zip(self.basis.msy, self.points.species, strict=True))

    @property
    def truth(self) -> Truth:
        return self.points.truth

    def result(self, seed: int, world: World) -> Result:
        return Result(self.scenario, seed, self.points, world)

    @functools.cached_property
    def _before_policy(self) -> Scenario:
        """All that the spin-up depends on. A manager and a community keep books during it."""
        later = set(INSTRUMENTS) - set(() if self._past is not None else NOT_HELD)
        unset = dict.fromkeys((*later, "subsidy_money"))
        return self.scenario.model_copy(update=unset | {"policy": ""})

    def start(self, seed: int, years: int, shared: SpinUp | None = None) -> World:
        """The state as year 1 opens, with books for `years` more."""
        key = shared and (seed, years, self._before_policy)
        if shared and shared.world and shared.key == key:
            return copied(shared.world, self.params)
        if self._past is None:
            world = create_world(self.scenario, self.params, seed, years)
            self._advance(world, 0)
        else:
            world = past.today(self.scenario, self._past, self.params, seed, years)
        if shared and self.scenario.fishers.most_agents <= _MOST_SHARED:
            shared.key, shared.world = key, copied(world, self.params)
        return world

    def run(self, years: int, seed: int, shared: SpinUp | None = None) -> Result:
        world = self.start(seed, years, shared)
        self._advance(world, STEPS * years)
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
