"""One run, by the built-in rules or by a user's own."""

from typing import Any, Literal

from abm.errors import InputError
from abm.messages import Worded
from abm.model.behaviour.classes import Behaviour
from abm.model.engine import Prepared, Watch, one_draw
from abm.model.output.result import Result
from abm.model.output.trips import TripLog
from abm.model.user_harvest_rule import HarvestRule
from abm.model.world import check_run
from abm.scenario.scenario import Scenario, Source
from abm.translation import either


def run(
    scenario: Scenario | Source,
    years: int = 30,
    seed: int = 1,
    *,
    engine: Literal["compiled", "agents"] = "compiled",
    harvest_rule: HarvestRule | None = None,
    draw: int | None = None,
    trips: bool = False,
    fisher_class: Any = None,
    patrol_class: Any = None,
    fleet_class: Any = None,
) -> Result:
    """Simulate the spin-up, then `years` reported years. Both engines give the same numbers.

    `harvest_rule(data)` sets each year's quota, in kg, from the manager's table of `year`,
    `catch`, `effort` and `quota`. None, or NaN, asks for the fallback. Of several species it is
    asked for each, with a column `species`. A fitted fishery runs at its central values, or at
    those of a `draw`, counted from 0. The classes are subclasses of `Fisher`, `Patrol` and `Fleet`.
    With `trips`, the result has a row for each trip.
    """
    check_run(years, seed)
    if engine not in ("compiled", "agents"):
        setting, choices = f"engine = {engine!r}", Worded(either, ["'compiled'", "'agents'"])
        raise InputError(
            "{setting} is not a choice. Give {choices}.", setting=setting, choices=choices
        )
    behaviour = Behaviour(fisher_class, patrol_class, fleet_class)
    scenario = scenario if isinstance(scenario, Scenario) else Scenario.load(scenario)
    prepared = Prepared(one_draw(scenario, draw), harvest_rule)
    log = TripLog(prepared.scenario, years) if trips else None
    watch = Watch(log, 1) if log else None
    result = behaviour.run(prepared, years, seed, engine == "agents", watch=watch)
    result.trips = log.table() if log else None
    return result
