"""How a scenario came to differ from its files, for a report to state."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, eq=False)
class Trail:
    """By dotted key. It changes no run, so scenarios that differ only in it are equal."""

    settings: Mapping[str, Any] = field(default_factory=dict)  # the value that each was set to
    edits: Mapping[str, Any] = field(default_factory=dict)  # the same, of a fitted file's edits
    replaced: Mapping[str, Any] = field(default_factory=dict)  # an earlier policy's value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Trail)

    def __hash__(self) -> int:
        return 0
