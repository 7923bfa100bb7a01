"""`piracema run`."""

from typing import Annotated, Any

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import AsJson, Force, Out, holds_out, print_json
from abm.cli.present import present


@holds_out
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
    scenario = abm.Scenario.load(fishery, policy, options.parse_settings(settings))
    chosen: Any = engine
    result = abm.run(scenario, years, seed, engine=chosen, draw=draw)
    if as_json and out is None:
        print_json(result.to_dict())
    else:
        present(result, as_json, out)
