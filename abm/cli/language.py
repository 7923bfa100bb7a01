"""--lang on every command, and the command line's own words in that language."""

import re
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from abm.translation import current, deferred, say

_HELP = "The language of all that is shown; PIRACEMA_LANG sets the usual one."
# What Typer itself writes. A message of its that is not here stays in English.
_HEADINGS = (
    deferred("Usage:"), deferred("Options:"), deferred("Arguments:"), deferred("Commands:"),
    deferred("[required]"), deferred("[default:"), deferred("Show this message and exit."),
)  # fmt: skip
_ERRORS = (
    deferred("Missing argument {name}."),
    deferred("Missing option {name}."),
    deferred("Missing command."),
    deferred("No such command {name}."),
    deferred("Did you mean {name}?"),
    deferred("(Did you mean one of: {names}?)"),
    deferred("No such option: {name}"),
    deferred("No such option {name}."),
    deferred("No such option: {name} (Possible options: {others})"),
    deferred("Option {name} requires an argument."),
    deferred("Option {name} requires {count} arguments."),
    deferred("Option {name} does not take a value."),
    deferred("Got unexpected extra argument ({words})"),
    deferred("Got unexpected extra arguments ({words})"),
    deferred("Got unexpected extra argument(s) ({words})"),
    deferred("Invalid value for {name}: {value} is not a valid integer."),
    deferred("Invalid value for {name}: Input should be a valid integer, {reason}."),
    deferred("Invalid value for {name}: Input should be a valid number, {reason}."),
    deferred("unable to parse string as an integer"),
    deferred("unable to parse string as a number"),
    deferred("Invalid value for {name}: {value} is not a valid float."),
    deferred("Invalid value for {name}: {value} is not in the range {range}."),
)
# And the system's commonest.
_REFUSALS = (
    deferred("Permission denied"), deferred("No space left on device"),
    deferred("No such file or directory"), deferred("Read-only file system"),
)  # fmt: skip


def asked_for(words: list[str]) -> str | None:
    """It is read before the rest, since help and complaints about the rest are in it."""
    found = None
    for word, following in zip(words, [*words[1:], None], strict=False):
        if word == "--":
            break
        if word == "--lang" or word.startswith("--lang="):
            found = word.partition("=")[2] or following
    return found


def commands_under(group: Any) -> Iterator[Any]:
    yield group
    for each in getattr(group, "commands", {}).values():
        yield from commands_under(each)


def add_flag(group: Any) -> None:
    def bare(
        lang: Annotated[str | None, typer.Option(metavar="en|pt|es", help=_HELP)] = None,
    ) -> None:
        pass

    # Typer's own classes change between releases, so it builds the flag from a signature.
    (model := typer.Typer(add_completion=False)).command()(bare)
    flag = typer.main.get_command(model).params[0]
    flag.expose_value = False
    for each in commands_under(group):
        each.params.append(flag)


def help_of(part: Any) -> str:
    """A command's or a flag's, as the catalogues hold it."""
    return " ".join((getattr(part, "help", None) or "").split())


def translate_help(group: Any) -> None:
    for each in commands_under(group):
        if current() != "en":
            for part in (each, *each.params):
                if getattr(part, "help", None):
                    part.help = say(help_of(part))
            each.get_help = _reworded(each.get_help)
        # A list of commands wraps this, where it would cut the help short.
        each.short_help = help_of(each).split(". ")[0].rstrip(".") + "."


def _reworded(get_help: Any) -> Any:
    def reworded(context: Any) -> str:
        text: str = get_help(context)
        for words in _HEADINGS:
            text = re.sub(r"\s+".join(map(re.escape, words.split())), say(words), text)
        return text

    return reworded
