"""`piracema batch`."""

from pathlib import Path
from typing import Annotated

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable
from abm.paths import held
from abm.translation import say


def batch(
    experiment: options.Experiment,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder of results.")],
    fishery: options.OtherFishery = None,
    settings: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: AsJson = False,
) -> None:
    """Run an experiment. If it stops, the same command goes on."""
    with stoppable(out), held(out):
        with progress_bar(say("Runs")) as progress:
            done = abm.run_batch(
                experiment,
                out,
                fishery=fishery,
                settings=options.parse_settings(settings),
                workers=workers,
                scheduler=scheduler,
                progress=progress,
            )
        present(done, as_json, out, adding=True)
    if done.manifest["failed"]:
        raise typer.Exit(1)
