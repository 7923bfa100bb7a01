"""`piracema calibrate`."""

import os
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from abm.calibration.fishery import ASSUMED, UNMOVED, Calibration
from abm.calibration.fitted.agreement import by_ground, by_source, by_trip, effort_at_msy
from abm.calibration.workflow import Outcome, fit_table
from abm.calibration.writer import fishery_file
from abm.calls.tables import read_river
from abm.errors import InputError
from abm.messages import Message
from abm.model.output.reference_points import true_points
from abm.paths import check_new_file, held, whole_file
from abm.readers import Gauge
from abm.readers.frames import Table
from abm.report import fit as report
from abm.report.answer import Answer
from abm.scenario.scenario import Scenario, Source

_MEASURED = ("index_table", "interviews", "lengths")
_INPUTS = ("river", "seizures", "species_table", "coverage", "under", *_MEASURED)


def calibrate(table: Table, **options: Any) -> Scenario:
    """A fishery fitted to a logbook, which is a path or a DataFrame.

    The options are the flags of `piracema calibrate`: `price`, `cost`, `under`, `output` and the
    rest, with `settings` for --set and `priors` for --prior. `origin.warnings` has its doubts.
    """
    return fit(table, **options).result


def fit(
    table: Table,
    *,
    output: Source | None = None,
    out: Source | None = None,
    force: bool = False,
    **options: Any,
) -> Answer:
    """`calibrate`, with its report. The fishery is the answer's `result`."""
    if output is not None:
        if out is not None and Path(out).resolve().is_relative_to(Path(output).resolve()):
            raise InputError(
                "{out} cannot be both the file and the folder. Name another for --out.", out=out
            )
        given = [table]
        for each in map(options.get, _INPUTS):
            given += (
                each.values()
                if isinstance(each, Mapping)
                else each
                if isinstance(each, list)
                else [each]
            )
        given += [each.partition("=")[2] for each in given if isinstance(each, str) and "=" in each]
        inputs = [Path(each) for each in given if isinstance(each, str | os.PathLike)]
        check_new_file(Path(output), force, inputs)
        options.setdefault("name", Path(output).stem)
    with held(None if out is None else Path(out), force), ExitStack() as files:
        outcome = _fitted(table, **options)
        file = {"file": os.fspath(output)} if output else {}
        summary, figures = partial(report.summarise, outcome), partial(_figures, outcome, file)
        answer = Answer(outcome.fit.scenario, summary, figures)
        if output is not None:  # it takes its place after the report, so a failure changes neither
            check_new_file(Path(output), force)  # another command may have written it meanwhile
            draft = files.enter_context(whole_file(Path(output)))
            draft.write_text(fishery_file(outcome.fit), encoding="utf-8")
        if out is not None:
            answer.report(out, force=True)
    return answer


def _fitted(
    table: Table,
    river: Table | Gauge | None = None,
    river_table: Mapping[str, Any] | None = None,
    **options: Any,
) -> Outcome:
    if river is not None:
        named = isinstance(river, str | os.PathLike)
        options.setdefault("river_name", str(river) if named else Message("the gauge"))
        river = river if isinstance(river, Gauge) else read_river(river, river_table, options)
    return fit_table(table, river=river, **options)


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
            "sources": by_source(found).to_dict("records"),
            "trips": by_trip(found).to_dict("records"),
            "grounds": by_ground(found).to_dict("records"),
            "last_year": int(found.records.years.index.max()),
            "caveats": [doubt.model_dump() for doubt in found.scenario.origin.doubts],
        }
    assumed = [key for key, entry in found.entries.items() if entry.origin in (ASSUMED, UNMOVED)]
    return file | figures | {"truth": asdict(truth), "assumed": assumed}
