"""`piracema list` and `piracema show`."""

import os
from typing import Any, NamedTuple

from abm.scenario import files


class Listing(NamedTuple):
    text: str
    tables: dict[str, Any]


def shipped() -> dict[str, dict[str, str]]:
    """The description of each of the `fisheries`, `policies` and `experiments`, by name."""
    return {
        plural: {name: files.read(kind, name).tables["description"] for name in files.shipped(kind)}
        for kind, plural in files.KINDS.items()
    }


def show(name: str | os.PathLike[str]) -> Listing:
    """A fishery with all its parameters, a policy or an experiment: as `text`, and as `tables`."""
    from abm.report.parameters import annotated_toml
    from abm.scenario.instruments import INSTRUMENTS
    from abm.scenario.scenario import Scenario, policy_alone

    kind = "fishery" if os.path.exists(name) else files.kind_of(os.fspath(name))
    document = files.read(kind, name)
    if kind == "fishery" and {"stock", "species", "economy"} & set(document.tables):
        scenario = Scenario.load(name)
        return Listing(annotated_toml(scenario), scenario.model_dump(exclude_none=True))
    tables = document.tables
    if "fishery" not in tables:  # a policy: check it, and fill in its instruments' defaults
        whole = policy_alone(name).model_dump(exclude_none=True)
        tables = tables | {key: whole[key] for key in INSTRUMENTS if key in tables}
    return Listing(document.text, tables)
