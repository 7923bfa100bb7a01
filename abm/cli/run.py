"""`piracema run`."""

from typing import Annotated, Any

import typer

from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out, check_out, print_json
from abm.cli.present import present


def run(
    fishery: options.Fishery,
    policy: Annotated[
        str | None, typer.Option(help="A shipped name or a TOML file; a+b combines two.")
    ] = None,
    years: options.Years = 30,
    seed: options.Seed = 1,
    settings: options.Set = None,
    draw: Annotated[
        int | None,
        typer.Option(metavar="N", help="A fitted fishery's draw, from 0; else its centre."),
    ] = None,
    engine: Annotated[
        str, typer.Option(metavar="compiled|agents", help="Both give the same numbers.")
    ] = "compiled",
    as_json: AsJson = False,
    out: Out = None,
    force: Force = False,
) -> None:
    """Simulate one fishery under one policy."""
    from abm.scenario.scenario import Scenario

    check_out(out, force)
    scenario = Scenario.load(fishery, policy, options.parse_settings(settings))

    from abm.model.run import run as simulate
    from abm.report.policy.summary import summarise_run

    chosen: Any = engine
    result = simulate(scenario, years, seed, engine=chosen, draw=draw)
    if as_json and out is None:
        print_json(result.to_dict())
    else:
        present(summarise_run(result), result.to_dict(), as_json, out)
