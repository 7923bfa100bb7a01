"""The `piracema` command: gathers the commands and turns bad input into one line."""

import sys
from typing import Annotated

import typer

from abm import __version__
from abm.cli import assess
from abm.errors import InputError

app = typer.Typer(
    help="Simulate a flood-pulse river fishery and compare the rules you could give it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.add_typer(assess.app, name="assess")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"piracema {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line: exit 2 on bad input, 1 when the system refuses a read or write."""
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows console cannot print every character of a name.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    try:
        app(prog_name="piracema")
    except InputError as error:
        _fail(str(error), 2)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _fail(f"{place}{error.strerror or error}. Mend that and run the command again.", 1)


def _fail(message: str, status: int) -> None:
    line = "".join(letter if letter.isprintable() else " " for letter in message)
    print(f"Error: {line}", file=sys.stderr)
    sys.exit(status)
