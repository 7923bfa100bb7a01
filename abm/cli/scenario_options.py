"""The arguments of the commands that take a fishery or an experiment."""

from typing import Annotated, Any

import typer

from abm.errors import InputError

Fishery = Annotated[
    str, typer.Argument(metavar="FISHERY", help="A shipped name (see `list`) or a TOML file.")
]
Experiment = Annotated[
    str, typer.Argument(metavar="EXPERIMENT", help="A shipped name (see `list`) or a TOML file.")
]
OtherFishery = Annotated[
    str | None, typer.Option("--fishery", metavar="FISHERY", help="In place of the experiment's.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Send the runs to this Dask scheduler.")
]
Goal = Annotated[str, typer.Option(metavar="SCORE", help="What the advised policy is best on.")]
Risk = Annotated[float, typer.Option(help="The most chance of a depleted stock that it may have.")]
Years = Annotated[int, typer.Option(help="Years to report, after the spin-up.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same numbers.")]
Workers = Annotated[int | None, typer.Option(help="Cores to use; all of them by default.")]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a parameter; repeat for several."),
]


def parse_settings(pairs: list[str] | None) -> dict[str, Any]:
    from abm.scenario.files import parse_value

    settings = {}
    for pair in pairs or []:
        key, equals, value = pair.partition("=")
        if not equals or not key.strip():
            raise InputError(
                "--set {pair}: write it as key=value, as in patrols.count=4.", pair=pair
            )
        settings[key.strip()] = parse_value(value.strip())
    return settings
