"""Small things that the assessment figures share."""

from collections.abc import Iterable

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from abm.report.assessment.summary import number


def headline(canvas: Figure, text: str) -> None:
    canvas.suptitle(text, x=0.01, ha="left")


def amounts_on_y(axes: Axes, label: str, top: float | None = None) -> None:
    axes.set_ylabel(label)
    axes.set_ylim(0, top)
    axes.yaxis.set_major_formatter(lambda value, _: number(value))


def years_on_x(axes: Axes) -> None:
    axes.set_xlabel("Year")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, nbins="auto", steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:.0f}")


def label_years(axes: Axes, points: Iterable[tuple[int, float, float]]) -> None:
    """Write each year by its point, unless it would cover one written before. Set limits first."""
    written: list[tuple[float, float]] = []
    for year, x, y in points:
        across, up = axes.transLimits.transform((x, y))
        if all(abs(across - a) > 0.06 or abs(up - u) > 0.05 for a, u in written):
            written.append((across, up))
            axes.annotate(str(year), (x, y), xytext=(4, 4), textcoords="offset points", size=8)
