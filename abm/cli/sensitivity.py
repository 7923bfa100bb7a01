"""`piracema sensitivity`."""

from typing import Annotated

import typer

from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable


def sensitivity(
    experiment: options.Experiment,
    method: Annotated[
        str | None, typer.Option(metavar="morris|sobol|both", help="In place of the file's.")
    ] = None,
    fishery: options.OtherFishery = None,
    settings: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Find which of an experiment's ranges matter most. With --out, it goes on if stopped."""
    with stoppable(out):
        from abm.batch.experiment import load_plan
        from abm.batch.journal import open_journal

        with open_journal(out, force) as journal:
            plan = load_plan(experiment, fishery, options.parse_settings(settings))

            from abm.batch.sensitivity import sensitivity as study
            from abm.report.experiment.sensitivity import summarise

            with progress_bar("Runs") as progress:
                result = study(plan, method, workers, scheduler, progress, journal)
            present(summarise(result), result.to_dict(), as_json, out)
