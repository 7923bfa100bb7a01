"""The one style of every figure."""

import io
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure
from matplotlib.ticker import ScalarFormatter

from abm.languages import language
from abm.translation import regional, relocated

# Okabe and Ito's colour-blind-safe set, then Tol's muted one for long lists of policies.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#777777", "#222222"
COLOURS = (
    RED, BLUE, GREEN, ORANGE, PURPLE, SKY, INK, "#332288", "#999933", "#882255", "#44AA99", GREY,
)  # fmt: skip

_SETTINGS: Any = {
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8e8e8",
    "font.size": 9.5,
    "figure.titlesize": 11.5,
    "figure.titleweight": "bold",
    "legend.frameon": False,
    "svg.hashsalt": "piracema",
    # A name such as "R$ 5 to R$ 9" is text, not mathematics.
    "text.parse_math": False,
}


def wrapped(name: str, width: int) -> str:
    """A name of any length, in three lines at most."""
    if len(name) <= width:
        return name
    return textwrap.fill(name, width, max_lines=3, placeholder="…")


class _Ticks(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return relocated(super().__call__(x, pos))


class _Figure(Figure):
    """It keeps the language that it was begun in, since ticks are written as it is saved."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._language = regional()

    def legend(self, *arguments: Any, **options: Any) -> Any:
        """One below the panels takes as many columns as fit. Set the figure's size first."""
        if not str(options.get("loc")).startswith("outside lower"):
            return super().legend(*arguments, **options)
        asked = 0.0
        for columns in range(options.pop("ncols", 1), 0, -1):
            key = super().legend(*arguments, ncols=columns, **options)
            asked = asked or key.get_window_extent().height
            for label in key.get_texts():
                label.set_text(wrapped(label.get_text(), int(10 * self.get_figwidth())))
            box = key.get_window_extent()
            if box.width <= 0.97 * self.bbox.width or columns == 1:
                break
            key.remove()
        # The panels keep their height.
        self.set_figheight(self.get_figheight() + (box.height - asked) / self.dpi)
        return key

    def draw(self, renderer: Any) -> None:
        for axis in (axis for axes in self.axes for axis in (axes.xaxis, axes.yaxis)):
            if self._language != "en" and type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_Ticks())
        with language(self._language):
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        """A notebook shows it with no need of pyplot."""
        self.savefig(image := io.BytesIO(), format="png")
        return image.getvalue()


@contextmanager
def figure(width: float = 8.0, height: float = 4.0) -> Iterator[Figure]:
    """A figure in the house style, in inches. Draw on it inside the `with` block."""
    with matplotlib.rc_context(_SETTINGS):
        yield _Figure(figsize=(width, height), dpi=130, layout="constrained")
