"""`piracema assess`."""

import typer

app = typer.Typer(help="Assess a stock from field data.", no_args_is_help=True)
