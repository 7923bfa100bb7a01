"""`piracema list` and `piracema show`."""

import os
from typing import Annotated

import typer

from abm.cli.output import AsJson, print_json
from abm.text import printable


def list_shipped(as_json: AsJson = False) -> None:
    """List the fisheries, policies and experiments that come with Piracema."""
    from abm.scenario import files

    found = {
        plural: {name: files.read(kind, name).tables["description"] for name in files.shipped(kind)}
        for kind, plural in files.KINDS.items()
    }
    if as_json:
        print_json(found)
        return
    for plural, entries in found.items():
        print(plural.capitalize())
        for name, description in entries.items():
            print(f"  {name:<21}{description}")


def show(
    name: Annotated[str, typer.Argument(help="A shipped name or a TOML file.")],
    as_json: AsJson = False,
) -> None:
    """Print a fishery with all its parameters, a policy or an experiment."""
    from abm.report.parameters import annotated_toml
    from abm.scenario import files
    from abm.scenario.scenario import INSTRUMENTS, Scenario, policy_alone

    kind = "fishery" if os.path.exists(name) else files.kind_of(name)
    document = files.read(kind, name)
    if kind == "fishery" and {"stock", "species", "economy"} & set(document.tables):
        scenario = Scenario.load(name)
        text, tables = annotated_toml(scenario), scenario.model_dump(exclude_none=True)
    else:
        text, tables = document.text, document.tables
        if "fishery" not in tables:  # a policy: check it, and fill in its instruments' defaults
            whole = policy_alone(name).model_dump(exclude_none=True)
            tables = tables | {key: whole[key] for key in INSTRUMENTS if key in tables}
    if as_json:
        print_json(tables)
    else:
        print("\n".join(printable(line) for line in text.splitlines()))
