"""What a call that is not a simulation gives back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from abm.report.summary import Summary
from abm.shown import Shown


@dataclass(frozen=True)
class Answer(Shown):
    """`result` is the method's own object. All else is put into words when it is asked for."""

    result: Any
    _summary: Callable[[], Summary] = field(repr=False)
    _figures: Callable[[], dict[str, Any]] = field(repr=False)

    @property
    def warnings(self) -> list[str]:
        return self._summary().warnings

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with --json."""
        return self._figures() | {"warnings": self.warnings}


def summary_in(answer: Answer) -> Summary:
    return answer._summary()
