"""Small things that the figures share."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from abm.numerals import number
from abm.report.style import GREEN, ORANGE, RED
from abm.translation import say


def headline(canvas: Figure, text: str) -> None:
    """Set the figure's size first: the text is wrapped to it."""
    canvas.suptitle(textwrap.fill(text, int(10 * canvas.get_figwidth())), x=0.01, ha="left")


def panels(canvas: Figure, names: Sequence[str], sharey: bool = False) -> dict[str, Axes]:
    """A titled panel for each name, in rows."""
    columns = min(len(names), 3 if len(names) in (5, 6, 9) else 4)
    rows = -(-len(names) // columns)
    canvas.set_size_inches(9, 1.2 + 1.8 * rows)
    grid = canvas.subplots(rows, columns, sharey=sharey, squeeze=False).ravel()
    for axes in grid[len(names) :]:
        axes.set_visible(False)
    for name, axes in zip(names, grid, strict=False):
        axes.set_title(textwrap.shorten(name, 26, placeholder="…") if " " in name else name[:26])
    return dict(zip(names, grid, strict=False))


def amounts_on_y(axes: Axes, label: str, top: float | None = None) -> None:
    axes.set_ylabel(label)
    axes.set_ylim(0, top)
    axes.yaxis.set_major_formatter(lambda value, _: number(value))


def years_on_x(axes: Axes) -> None:
    axes.set_xlabel(say("Year"))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, nbins="auto", steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:.0f}")


def kobe_quarters(axes: Axes, right: float, top: float) -> None:
    for xs, bottom, ceiling, colour in (
        ((0, 1), 1, top, RED),
        ((0, 1), 0, 1, ORANGE),
        ((1, right), 1, top, ORANGE),
        ((1, right), 0, 1, GREEN),
    ):
        axes.fill_between(xs, bottom, ceiling, color=colour, alpha=0.22, lw=0)
    axes.set(xlim=(0, right), ylim=(0, top), xlabel=say("Biomass ÷ biomass at MSY"))
    axes.set_ylabel(say("Fishing rate ÷ rate at MSY"))
    axes.grid(False)


def label_years(axes: Axes, points: Sequence[tuple[int, float, float]]) -> None:
    """Write each year by its point, where it covers no other point or year. Set limits first."""
    spots = axes.transLimits.transform([point[1:] for point in points])
    written = np.zeros(len(points), bool)
    for position, (year, x, y) in enumerate(points):
        across, up = (spots - spots[position]).T
        on_point = (across > 0) & (across < 0.08) & (up > 0) & (up < 0.06)
        on_year = written & (abs(across) < 0.06) & (abs(up) < 0.05)
        if not (on_point | on_year).any():
            written[position] = True
            axes.annotate(str(year), (x, y), xytext=(4, 4), textcoords="offset points", size=8)
