"""`piracema compare`."""

from typing import Annotated

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Detail, Force, Out, holds_out
from abm.cli.present import present
from abm.cli.progress import progress_bar
from abm.translation import say


@holds_out
def compare(
    fishery: options.Fishery,
    policies: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,...",
            help="Names or files; the first is the baseline. By default: a fitted fishery's "
            "current rules, open access, the closed season with and without its subsidy, and total "
            "and individual quotas. current+X adds X to today's rules.",
        ),
    ] = None,
    replicates: Annotated[
        int | None, typer.Option(help="Runs of each policy: 20, or one for each draw.")
    ] = None,
    goal: options.Goal = "net_rent",
    risk: options.Risk = 0.2,
    years: options.Years = 30,
    seed: options.Seed = 1,
    settings: options.Set = None,
    robustness: Annotated[
        bool, typer.Option(help="Also try low and high MSY, r and fleet, and the spawning term.")
    ] = True,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: AsJson = False,
    detail: Detail = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Compare policies on the same floods and the same fishers."""
    names = [name.strip() for name in (policies or "").split(",") if name.strip()]
    with progress_bar(say("Runs")) as progress:
        result = abm.compare(
            fishery,
            None if policies is None else names,
            years=years,
            replicates=replicates,
            seed=seed,
            settings=options.parse_settings(settings),
            robustness_check=robustness,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
            goal=goal,
            risk=risk,
        )
    present(result, as_json, out, detail)
