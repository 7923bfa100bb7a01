"""`piracema compare`."""

from typing import Annotated

import typer

from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out, check_out
from abm.cli.present import present
from abm.cli.progress import progress_bar


def compare(
    fishery: options.Fishery,
    policies: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,...",
            help="Names or files; the first is the baseline. By default: open access, the closed "
            "season with and without its subsidy, total and individual quotas, and own-rules, if "
            "the fishery's file holds any.",
        ),
    ] = None,
    replicates: Annotated[int, typer.Option(help="Runs of each policy.")] = 20,
    years: options.Years = 30,
    seed: options.Seed = 1,
    settings: options.Set = None,
    robustness: Annotated[
        bool, typer.Option(help="Also try low and high MSY, r and fleet, and the spawning term.")
    ] = True,
    workers: options.Workers = None,
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Compare policies on the same floods and the same fishers."""
    from abm.batch import comparison
    from abm.report.policy.summary import summarise

    check_out(out, force)
    names = [name.strip() for name in (policies or "").split(",") if name.strip()]
    with progress_bar("Runs") as progress:
        result = comparison.compare(
            fishery,
            None if policies is None else names,
            years=years,
            replicates=replicates,
            seed=seed,
            settings=options.parse_settings(settings),
            robustness_check=robustness,
            workers=workers,
            progress=progress,
        )
    present(summarise(result), result.to_dict(), as_json, out)
