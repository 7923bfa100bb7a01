"""`piracema sensitivity` and `piracema optimize`."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from abm.batch.running.execution import Progress
from abm.batch.running.experiment import ExperimentSource, Plan, load_plan
from abm.batch.running.runner import OpenRunner, open_runner
from abm.batch.storing.journal import open_journal
from abm.model.behaviour.classes import Behaviour
from abm.report.answer import Answer
from abm.scenario.scenario import Scenario, Source


def sensitivity(
    experiment: ExperimentSource,
    out: Source | None = None,
    *,
    method: str | None = None,
    fishery: Source | Scenario | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    force: bool = False,
    **classes: Any,
) -> Answer:
    """Which of an experiment's ranges matter most. With `out`, the report is written there, and a
    stopped study goes on from it. The rest is as in `run_batch`."""
    with open_journal(Path(out) if out else None, force) as journal:
        plan = load_plan(experiment, fishery, settings, Behaviour(**classes))

        from abm.batch.deciding.sensitivity import sensitivity as study
        from abm.report.experiment.sensitivity import summarise

        result = study(plan, method, _opener(plan, workers, scheduler, progress), journal)
        return _reported(Answer(result, partial(summarise, result), result.to_dict), out)


def optimize(
    experiment: ExperimentSource,
    out: Source | None = None,
    *,
    fishery: Source | Scenario | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    force: bool = False,
    **classes: Any,
) -> Answer:
    """The best policies within an experiment's ranges. Its arguments are `sensitivity`'s."""
    with open_journal(Path(out) if out else None, force) as journal:
        plan = load_plan(experiment, fishery, settings, Behaviour(**classes))

        from abm.batch.deciding import search
        from abm.report.experiment.search import summarise

        result = search.optimize(plan, _opener(plan, workers, scheduler, progress), journal)
        return _reported(Answer(result, partial(summarise, result), result.to_dict), out)


def _opener(plan: Plan, *where: Any) -> OpenRunner:
    return partial(open_runner, plan.experiment.years, plan.behaviour, *where)


def _reported(answer: Answer, out: Source | None) -> Answer:
    if out:
        answer.report(out, force=True)  # the journal has checked the folder, and holds it
    return answer
