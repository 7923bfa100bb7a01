"""`piracema calibrate`."""

import os
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from abm.calibration.fishery import ASSUMED, Calibration
from abm.calibration.fitted.agreement import effort_at_msy
from abm.calibration.workflow import Outcome, fit_table
from abm.calibration.writer import fishery_file
from abm.calls.tables import read_river
from abm.messages import Message
from abm.model.output.reference_points import true_points
from abm.paths import check_new_file
from abm.readers import Gauge
from abm.readers.frames import Table
from abm.report import fit as report
from abm.report.answer import Answer
from abm.scenario.scenario import Scenario, Source

_INPUTS = ("seizures", "species_table", "coverage", "under")


def calibrate(table: Table, **options: Any) -> Scenario:
    """A fishery fitted to a logbook, which is a path or a DataFrame.

    The options are the flags of `piracema calibrate`: `price`, `cost`, `under`, `output` and the
    rest, with `settings` for --set and `priors` for --prior. `origin.warnings` has its doubts.
    """
    return _written(table, **options).fit.scenario


def fit(table: Table, **options: Any) -> Answer:
    """`calibrate`, with its report. The fishery is the answer's `result`."""
    outcome = _written(table, **options)
    file = {"file": os.fspath(options["output"])} if options.get("output") else {}
    summary, figures = partial(report.summarise, outcome), partial(_figures, outcome, file)
    return Answer(outcome.fit.scenario, summary, figures)


def _written(
    table: Table,
    output: Source | None = None,
    force: bool = False,
    river: Table | Gauge | None = None,
    river_table: Mapping[str, Any] | None = None,
    **options: Any,
) -> Outcome:
    if output is not None:
        given = (table, river, *map(options.get, _INPUTS))
        inputs = [Path(each) for each in given if isinstance(each, str | os.PathLike)]
        check_new_file(Path(output), force, inputs)
        options.setdefault("name", Path(output).stem)
    if river is not None:
        named = isinstance(river, str | os.PathLike)
        options.setdefault("river_name", str(river) if named else Message("the gauge"))
        river = river if isinstance(river, Gauge) else read_river(river, river_table, options)
    outcome = fit_table(table, river=river, **options)
    if output is not None:
        Path(output).parent.mkdir(parents=True, exist_ok=True)
        Path(output).write_text(fishery_file(outcome.fit), encoding="utf-8")
    return outcome


def _figures(outcome: Outcome, file: dict[str, str]) -> dict[str, Any]:
    found = outcome.fit
    truth = true_points(found.scenario).truth
    if isinstance(found, Calibration):
        figures = {"fit": found.fit.method, "msy": found.fit.msy, "effort_msy": found.effort_msy}
    else:
        estimates = {name: fit.assessment.estimates for name, fit in found.stocks.items()}
        figures = {
            "fit": "state-space",
            "msy": sum(each["msy"].median for each in estimates.values()),
            "effort_msy": effort_at_msy(found),
            "species": {
                name: {key: asdict(each[key]) for key in ("r", "k", "msy", "b_over_bmsy")}
                for name, each in estimates.items()
                if name
            },
            "caveats": [doubt.model_dump() for doubt in found.scenario.origin.doubts],
        }
    assumed = [key for key, entry in found.entries.items() if entry.origin == ASSUMED]
    return file | figures | {"truth": asdict(truth), "assumed": assumed}
