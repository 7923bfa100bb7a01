"""`piracema list` and `piracema show`."""

from typing import Annotated

import typer

import abm
from abm.cli.output import AsJson, print_json
from abm.text import printable
from abm.translation import say


def list_shipped(as_json: AsJson = False) -> None:
    """List the fisheries, policies and experiments that come with Piracema."""
    found = abm.shipped()
    if as_json:
        print_json(found)
        return
    headings = {
        "fisheries": say("Fisheries"),
        "policies": say("Policies"),
        "experiments": say("Experiments"),
    }
    for kind, entries in found.items():
        print(headings[kind])
        for name, description in entries.items():
            print(f"  {name:<21}{say(description)}")


def show(
    name: Annotated[str, typer.Argument(help="A shipped name or a TOML file.")],
    as_json: AsJson = False,
) -> None:
    """Print a fishery with all its parameters, a policy or an experiment."""
    text, tables = abm.show(name)
    if as_json:
        print_json(tables)
    else:
        print("\n".join(printable(line) for line in text.splitlines()))
