"""`piracema assess`: one command for each method."""

import typer

from abm.cli.assess.depletion import depletion
from abm.cli.assess.dynamic import dynamic
from abm.cli.assess.interviews import interviews
from abm.cli.assess.lengths import lengths
from abm.cli.assess.production import production
from abm.cli.assess.state_space import state_space
from abm.cli.assess.ypr import ypr

__all__ = ["app"]

app = typer.Typer(help="Assess a stock from field data.", no_args_is_help=True)
app.command()(production)
app.command()(dynamic)
app.command()(state_space)
app.command()(depletion)
app.command()(lengths)
app.command()(ypr)
app.command()(interviews)
