"""`piracema dashboard`."""

from typing import Annotated

import typer

import abm
from abm.cli import scenario_options as options
from abm.cli.output import tell


def dashboard(
    fishery: options.Fishery = "araguari",
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port on this computer; 0 takes a free one.")
    ] = 8765,
) -> None:
    """Watch a fishery and compare policies, live in a browser."""
    abm.serve(fishery, port, tell)
