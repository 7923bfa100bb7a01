"""The `piracema` command: gathers the commands and turns bad input into one line."""

import atexit
import gc
import re
import sys
from typing import Annotated, Any, NoReturn

import typer

from abm.cli import (
    advise,
    assess,
    batch,
    calibrate,
    catalogue,
    compare,
    dashboard,
    inspect,
    optimize,
    river,
    run,
    sensitivity,
)
from abm.cli.language import add_flag, asked_for, translate_help
from abm.cli.output import SPELL_OUT
from abm.errors import InputError, Stopped
from abm.languages import code_of, language, usual
from abm.restating import restate
from abm.text import printable
from abm.translation import current, say
from abm.version import __version__

app = typer.Typer(
    help="Simulate a flood-pulse river fishery and compare the rules you could give it.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("list")(catalogue.list_shipped)
app.command()(catalogue.show)
app.command()(inspect.inspect)
app.command()(calibrate.calibrate)
app.command()(advise.advise)
app.command()(run.run)
app.command()(compare.compare)
app.add_typer(assess.app, name="assess")
app.command()(river.river)
app.command()(batch.batch)
app.command()(sensitivity.sensitivity)
app.command()(optimize.optimize)
app.command()(dashboard.dashboard)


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


def command() -> Any:
    group = typer.main.get_command(app)
    add_flag(group)
    return group


def main() -> None:
    """Run the command line: exit 2 on bad input, 1 when the system refuses a read or write."""
    # Collecting garbage among the libraries' own objects would add half a second to each command.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=SPELL_OUT)
    with language("en"):
        try:
            chosen = code_of(asked_for(sys.argv[1:]) or usual())
        except InputError as error:
            _fail(str(error), 2)
    with language(chosen):
        _run()


def _run() -> None:
    try:
        translate_help(group := command())
        sys.exit(group.main(prog_name="piracema", standalone_mode=False) or 0)
    except typer.BadParameter as error:
        told = [restate(error.format_message().rstrip(".") + ".")]
        if any(re.search(r"\d,\d+$", word) for word in sys.argv):
            told.append(say("Write numbers with a decimal point, as in 12.5."))
        _fail(" ".join(told), 2)
    except InputError as error:
        _fail(str(error), 2)
    except Stopped as error:
        _fail(str(error), 1)
    except MemoryError:
        _fail(say("This machine has run out of memory. Free some and run the command again."), 1)
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        reason = place + say(error.strerror or str(error))
        _fail(say("{reason}. Mend that and run the command again.", reason=reason), 1)
    except Exception as error:
        # Typer's other usage errors have no public class.
        usage: Any = error
        if not hasattr(usage, "format_message"):
            raise
        if current() == "en" or "\n" in usage.format_message():  # the help, for a bare command
            usage.show()
            sys.exit(2)
        _fail(say("{reason} See --help.", reason=restate(usage.format_message())), 2)


def _fail(message: str, status: int) -> NoReturn:
    print(printable(say("Error: {message}", message=message)), file=sys.stderr)
    sys.exit(status)
