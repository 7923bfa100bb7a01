"""`piracema optimize`."""

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out, tell
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable
from abm.translation import say


def optimize(
    experiment: options.Experiment,
    fishery: options.OtherFishery = None,
    settings: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Search an experiment's ranges for the best policies. With --out, it goes on if stopped."""
    with stoppable(out), progress_bar(say("Runs")) as progress:
        answer = abm.optimize(
            experiment,
            out,
            fishery=fishery,
            settings=options.parse_settings(settings),
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            force=force,
        )
    present(answer, as_json, out, written=True)
    if out is None and not as_json:
        tell(say("Add --out DIR to get each policy as a file that `compare` takes."))
