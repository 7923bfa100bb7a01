"""`piracema optimize`."""

from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out, tell
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable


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
    with stoppable(out):
        from abm.batch.experiment import load_plan
        from abm.batch.journal import open_journal

        with open_journal(out, force) as journal:
            plan = load_plan(experiment, fishery, options.parse_settings(settings))

            from abm.batch import search
            from abm.report.experiment.search import summarise

            with progress_bar("Runs") as progress:
                result = search.optimize(plan, workers, scheduler, progress, journal)
            present(summarise(result), result.to_dict(), as_json, out)
    if out is None and not as_json:
        tell("Add --out DIR to get each policy as a file that `compare` takes.")
