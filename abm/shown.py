"""What every result can do: draw itself, write its report, and show itself in a notebook.

The reports lie above the results that they are of, so they are found by name when asked for.
"""

from __future__ import annotations

import importlib
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _reports() -> Any:
    return importlib.import_module("abm.report.show")


class Shown:
    def plot(self, name: str | None = None) -> Figure:
        """The report's first figure, or the one that has this name among its files."""
        figure: Figure = _reports().plot(self, name)
        return figure

    def report(self, folder: str | os.PathLike[str], force: bool = False) -> Path:
        """Write what the command's --out writes, and give the page's path."""
        return Path(_reports().report(self, Path(folder), force))

    def _repr_html_(self) -> str:
        return str(_reports().notebook_view(self))
