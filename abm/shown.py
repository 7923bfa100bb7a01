"""What every result can do: draw itself, write its report, and show itself in a notebook."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Reports(Protocol):
    """What the package gives `Shown` as it is imported."""

    def plot(self, result: Any, name: str | None) -> Figure: ...
    def report(self, result: Any, folder: Path, force: bool, adding: bool) -> Path: ...
    def notebook_view(self, result: Any) -> str: ...


class Shown:
    _reports: ClassVar[Callable[[], Reports]]

    def plot(self, name: str | None = None) -> Figure:
        """The report's first figure, or the one that has this name among its files."""
        return Shown._reports().plot(self, name)

    def report(self, folder: str | os.PathLike[str], force: bool = False) -> Path:
        """Write what the command's --out writes, and give the page's path."""
        return Shown._reports().report(self, Path(folder), force, False)

    def _repr_html_(self) -> str:
        return Shown._reports().notebook_view(self)
