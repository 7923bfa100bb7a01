"""`piracema advise`."""

from typing import Annotated

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Detail, Force, Out, tell
from abm.cli.present import present
from abm.cli.progress import progress_bar, stoppable
from abm.translation import say


def advise(
    fishery: options.Fishery,
    goal: options.Goal = "net_rent",
    risk: options.Risk = 0.2,
    budget: Annotated[
        str | None,
        typer.Option(metavar="MONEY", help="The most for patrols and checks, in an average year."),
    ] = None,
    keep: Annotated[
        float,
        typer.Option(help="The least number of fishers, as a share of those under today's rules."),
    ] = 0.8,
    instruments: Annotated[
        str | None,
        typer.Option(
            metavar="A,B,...",
            help="Search only these, as in closed_season,licences. The subsidy and fines are "
            "searched only if they are named.",
        ),
    ] = None,
    years: options.Years = 30,
    seed: options.Seed = 1,
    settings: options.Set = None,
    workers: options.Workers = None,
    scheduler: options.Scheduler = None,
    as_json: AsJson = False,
    detail: Detail = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Find the rule, its level and its enforcement. With --out, it goes on if stopped."""
    from abm.readers.amounts import read_large

    most = read_large("--budget", budget)
    with stoppable(out), progress_bar(say("Runs")) as progress:
        answer = abm.advise(
            fishery, goal=goal, risk=risk, budget=most, keep=keep, instruments=instruments,
            years=years, seed=seed, settings=options.parse_settings(settings), out=out, force=force,
            workers=workers, scheduler=scheduler, progress=progress,
        )  # fmt: skip
    present(answer, as_json, out, detail, written=True)
    if out is None and not as_json:
        tell(say("Add --out DIR to get the report, and the advised rules as a file."))
