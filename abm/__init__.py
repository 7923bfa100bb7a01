"""Piracema: an agent-based simulator of flood-pulse river fisheries."""

import importlib
from typing import TYPE_CHECKING, Any

from abm import shown
from abm.version import __version__ as __version__

if TYPE_CHECKING:
    from abm.batch.deciding.comparison import Comparison, compare
    from abm.batch.storing.results import Batch, load_batch
    from abm.batch.storing.store import run_batch
    from abm.calls import assess
    from abm.calls.advising import advise
    from abm.calls.catalogue import shipped, show
    from abm.calls.experiments import optimize, sensitivity
    from abm.calls.fitting import calibrate, fit
    from abm.calls.reading import inspect, river
    from abm.dashboard.server import serve
    from abm.errors import InputError
    from abm.languages import language
    from abm.model.behaviour.agents import Fisher, Patrol
    from abm.model.behaviour.fishery import FisheryModel
    from abm.model.behaviour.fleet import Fleet
    from abm.model.output.result import Result
    from abm.model.run import run
    from abm.report.answer import Answer
    from abm.report.style import figure
    from abm.scenario.scenario import Scenario

__all__ = [
    "Answer", "Batch", "Comparison", "Fisher", "FisheryModel", "Fleet", "InputError", "Patrol",
    "Result", "Scenario", "advise", "assess", "calibrate", "compare", "figure", "fit", "inspect",
    "language", "load_batch", "optimize", "river", "run", "run_batch", "sensitivity", "serve",
    "shipped", "show",
]  # fmt: skip

# Each name is imported on first use: Mesa and numba take seconds, which `--help` should not pay.
_PACKAGES = {"assess": "calls.assess", "assessment": "assessment", "readers": "readers"}
_HOMES = {
    "batch.deciding.comparison": ("Comparison", "compare"),
    "batch.storing.results": ("Batch", "load_batch"),
    "batch.storing.store": ("run_batch",),
    "calls.advising": ("advise",),
    "calls.catalogue": ("shipped", "show"),
    "calls.experiments": ("optimize", "sensitivity"),
    "calls.fitting": ("calibrate", "fit"),
    "calls.reading": ("inspect", "river"),
    "dashboard.server": ("serve",),
    "errors": ("InputError",),
    "model.behaviour.agents": ("Fisher", "Patrol"),
    "model.behaviour.fishery": ("FisheryModel",),
    "model.behaviour.fleet": ("Fleet",),
    "model.output.result": ("Result",),
    "model.run": ("run",),
    "report.answer": ("Answer",),
    "report.style": ("figure",),
    "scenario.scenario": ("Scenario",),
    "languages": ("language",),
}

# Results know nothing of reports. The two are joined here, above them both.
shown.Shown._reports = lambda: importlib.import_module("abm.report.show")


def __getattr__(name: str) -> Any:
    if name in _PACKAGES:
        return importlib.import_module(f"abm.{_PACKAGES[name]}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"abm.{home}"), name)
    raise AttributeError(f"module 'abm' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
