"""Running a scenario, at either speed."""

from typing import Literal

from abm.errors import InputError
from abm.model.packing import pack
from abm.model.result import Result
from abm.model.schedule import run_years
from abm.model.truth import Truth, yield_curve
from abm.model.world import check_run, create_world
from abm.rules.compiler import compiled
from abm.rules.state import STEPS, Record
from abm.scenario.scenario import Scenario


class Prepared:
    """What every run of one scenario shares."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        self.truth: Truth = yield_curve(scenario).truth
        self.params: Record = pack(scenario, self.truth.msy, self.truth.effort_msy)

    def run(self, years: int, seed: int) -> Result:
        world = create_world(self.scenario, self.params, seed, years)
        everyone = max(self.scenario.fishers.most_agents, self.scenario.grounds.count)
        remaining = self.scenario.spin_up_years + years
        # Python hears Ctrl-C only between calls, so keep each to about a second.
        stride = max(1, 1_000_000 // everyone)
        for done in range(0, remaining, stride):
            compiled(run_years)(world, min(stride, remaining - done))
        return Result(self.scenario, seed, self.truth, world)


def run(
    scenario: Scenario,
    years: int = 30,
    seed: int = 1,
    *,
    engine: Literal["compiled", "agents"] = "compiled",
) -> Result:
    """Simulate the spin-up, then `years` reported years. Both engines give the same numbers."""
    check_run(years, seed)
    if engine == "compiled":
        return Prepared(scenario).run(years, seed)
    if engine != "agents":
        raise InputError(f"engine = {engine!r} is not a choice. Give 'compiled' or 'agents'.")
    from abm.model.fishery import FisheryModel  # Mesa takes a second to import

    model = FisheryModel(scenario, rng=seed)
    for _ in range(years * STEPS):
        model.step()
    return model.result()
