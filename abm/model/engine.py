"""Running a scenario, at either speed."""

import functools
from typing import Literal

from abm.errors import InputError
from abm.model import past
from abm.model.advice import HarvestRule, consult
from abm.model.packing import pack
from abm.model.result import Result
from abm.model.schedule import run_steps
from abm.model.truth import Truth, yield_curve
from abm.model.world import check_run, check_whole, create_world
from abm.rules.compiler import compiled
from abm.rules.management import OWN_FUNCTION
from abm.rules.parameters import Params
from abm.rules.state import STEPS
from abm.rules.timing import fishing_week
from abm.rules.world import World
from abm.scenario.scenario import AMOUNTS, Scenario, drawn


@functools.lru_cache(maxsize=64)
def _prepare(scenario: Scenario, own_function: bool) -> tuple[Truth, Params, Params | None]:
    truth = yield_curve(scenario).truth
    params = pack(scenario, truth.msy, truth.effort_msy)
    if own_function:
        params.harvest_rule.kind = OWN_FUNCTION
    before = past.past_params(scenario, truth.msy, truth.effort_msy) if scenario.history else None
    return truth, params, before


@functools.lru_cache(maxsize=64)
def with_limits_fixed(scenario: Scenario) -> Scenario:
    """Quotas and caps as amounts: the manager who set them does not learn that MSY was wrong."""
    params = Prepared(scenario).params
    return scenario.with_settings(
        {
            f"{section}.{amount}": float(getattr(getattr(params, section), amount))
            for section, amount in AMOUNTS.items()
            if getattr(scenario, section) and section != "licences"
        }
    )


def reading(scenario: Scenario, replicate: int) -> Scenario:
    """The fishery that a replicate meets: each draw in turn, if it has any."""
    if not scenario.draws:
        return scenario
    return drawn(with_limits_fixed(scenario), replicate % scenario.draws.count)


def one_draw(scenario: Scenario, draw: int | None) -> Scenario:
    """The draw that a user names; with None, the central values."""
    if draw is None:
        return scenario
    if not scenario.draws:
        raise InputError(f"{scenario.name} has no draws. `piracema calibrate` fits one that has.")
    check_whole("draw", draw, 0, scenario.draws.count - 1)
    return reading(scenario, draw)


class Prepared:
    """What every run of one scenario shares."""

    def __init__(self, scenario: Scenario, harvest_rule: HarvestRule | None = None) -> None:
        if harvest_rule and not scenario.harvest_rule:
            scenario = scenario.with_settings({"harvest_rule.start_year": 1})
        self.scenario, self.harvest_rule = scenario, harvest_rule
        self.truth, self.params, self._past = _prepare(scenario, harvest_rule is not None)

    def start(self, seed: int, years: int) -> World:
        """A fitted fishery as year 1 opens; any other, before its spin-up."""
        if self._past is None:
            return create_world(self.scenario, self.params, seed, years)
        return past.today(self.scenario, self._past, self.params, seed, years)

    def run(self, years: int, seed: int) -> Result:
        world = self.start(seed, years)
        everyone = max(self.scenario.fishers.most_agents, self.scenario.grounds.count)
        remaining = STEPS * years - int(world.now.step)
        while remaining:
            # Python hears Ctrl-C only between calls, so keep each to about a second.
            stride = STEPS * max(1, 1_000_000 // everyone)
            if self.harvest_rule:
                consult(self.harvest_rule, world)
                stride = STEPS - fishing_week(world.now.step, world.params)
            stride = min(stride, remaining)
            compiled(run_steps)(world, stride)
            remaining -= stride
        return Result(self.scenario, seed, self.truth, world)


def run(
    scenario: Scenario,
    years: int = 30,
    seed: int = 1,
    *,
    engine: Literal["compiled", "agents"] = "compiled",
    harvest_rule: HarvestRule | None = None,
    draw: int | None = None,
) -> Result:
    """Simulate the spin-up, then `years` reported years. Both engines give the same numbers.

    `harvest_rule(data)` sets each year's quota, in kg, from the manager's table of `year`,
    `catch`, `effort` and `quota`. None, or NaN, asks for the fallback. A fitted fishery runs at its
    central values, or at those of a `draw`, counted from 0.
    """
    check_run(years, seed)
    scenario = one_draw(scenario, draw)
    if engine == "compiled":
        return Prepared(scenario, harvest_rule).run(years, seed)
    if engine != "agents":
        raise InputError(f"engine = {engine!r} is not a choice. Give 'compiled' or 'agents'.")
    from abm.model.fishery import FisheryModel  # Mesa takes a second to import

    model = FisheryModel(scenario, rng=seed, harvest_rule=harvest_rule)
    for _ in range(years * STEPS):
        model.step()
    return model.result()
