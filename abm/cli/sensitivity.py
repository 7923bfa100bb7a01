"""`piracema sensitivity`."""

from typing import Annotated

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable
from abm.translation import say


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
    with stoppable(out), progress_bar(say("Runs")) as progress:
        answer = abm.sensitivity(
            experiment,
            out,
            method=method,
            fishery=fishery,
            settings=options.parse_settings(settings),
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            force=force,
        )
    present(answer, as_json, out, written=True)
