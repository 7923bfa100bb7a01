"""Running a scenario, at either speed."""

import functools
from typing import Literal

from abm.errors import InputError
from abm.model.advice import HarvestRule, consult
from abm.model.packing import pack
from abm.model.result import Result
from abm.model.schedule import run_steps
from abm.model.truth import Truth, yield_curve
from abm.model.world import check_run, create_world
from abm.rules.compiler import compiled
from abm.rules.management import OWN_FUNCTION
from abm.rules.parameters import Params
from abm.rules.state import STEPS
from abm.rules.timing import fishing_week
from abm.scenario.scenario import Scenario


@functools.lru_cache(maxsize=64)
def _prepare(scenario: Scenario, own_function: bool) -> tuple[Truth, Params]:
    truth = yield_curve(scenario).truth
    params = pack(scenario, truth.msy, truth.effort_msy)
    if own_function:
        params.harvest_rule.kind = OWN_FUNCTION
    return truth, params


class Prepared:
    """What every run of one scenario shares."""

    def __init__(self, scenario: Scenario, harvest_rule: HarvestRule | None = None) -> None:
        if harvest_rule and not scenario.harvest_rule:
            scenario = scenario.with_settings({"harvest_rule.start_year": 1})
        self.scenario, self.harvest_rule = scenario, harvest_rule
        self.truth, self.params = _prepare(scenario, harvest_rule is not None)

    def run(self, years: int, seed: int) -> Result:
        world = create_world(self.scenario, self.params, seed, years)
        everyone = max(self.scenario.fishers.most_agents, self.scenario.grounds.count)
        remaining = STEPS * (self.scenario.spin_up_years + years)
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
) -> Result:
    """Simulate the spin-up, then `years` reported years. Both engines give the same numbers.

    `harvest_rule(data)` sets each year's quota, in kg, from the manager's table of `year`,
    `catch`, `effort` and `quota`. None, or NaN, asks for the fallback.
    """
    check_run(years, seed)
    if engine == "compiled":
        return Prepared(scenario, harvest_rule).run(years, seed)
    if engine != "agents":
        raise InputError(f"engine = {engine!r} is not a choice. Give 'compiled' or 'agents'.")
    from abm.model.fishery import FisheryModel  # Mesa takes a second to import

    model = FisheryModel(scenario, rng=seed, harvest_rule=harvest_rule)
    for _ in range(years * STEPS):
        model.step()
    return model.result()
