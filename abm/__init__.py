"""Piracema: an agent-based simulator of flood-pulse river fisheries."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from abm.batch.comparison import Comparison, compare
    from abm.batch.results import Batch, load_batch
    from abm.batch.runner import run_batch
    from abm.calibration.workflow import calibrate
    from abm.errors import InputError
    from abm.model.agents import Fisher, Patrol
    from abm.model.fishery import FisheryModel
    from abm.model.fleet import Fleet
    from abm.model.result import Result
    from abm.model.run import run
    from abm.report.style import figure
    from abm.scenario.scenario import Scenario

__version__ = "0.1.0"
__all__ = [
    "Batch",
    "Comparison",
    "Fisher",
    "FisheryModel",
    "Fleet",
    "InputError",
    "Patrol",
    "Result",
    "Scenario",
    "calibrate",
    "compare",
    "figure",
    "load_batch",
    "run",
    "run_batch",
]

# Each name is imported on first use: Mesa and numba take seconds, which `--help` should not pay.
_HOMES = {
    "Batch": "batch.results",
    "Comparison": "batch.comparison",
    "Fisher": "model.agents",
    "FisheryModel": "model.fishery",
    "Fleet": "model.fleet",
    "InputError": "errors",
    "Patrol": "model.agents",
    "Result": "model.result",
    "Scenario": "scenario.scenario",
    "calibrate": "calibration.workflow",
    "compare": "batch.comparison",
    "figure": "report.style",
    "load_batch": "batch.results",
    "run": "model.run",
    "run_batch": "batch.runner",
}


def __getattr__(name: str) -> Any:
    if name in ("assessment", "readers"):
        return importlib.import_module(f"abm.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'abm' has no attribute {name!r}")
    return getattr(importlib.import_module(f"abm.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
