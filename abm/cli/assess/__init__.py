"""`piracema assess`: one command for each method."""

import typer

from abm.cli.assess.dynamic import dynamic
from abm.cli.assess.production import production

__all__ = ["app"]

app = typer.Typer(help="Assess a stock from field data.", no_args_is_help=True)
app.command()(production)
app.command()(dynamic)
