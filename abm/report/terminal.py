"""A summary in the terminal."""

from collections.abc import Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from abm.report.summary import Grid, Summary
from abm.text import printable


def print_summary(summary: Summary, brief: bool = False) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    console.print(printable(summary.title), style="bold", end="\n" * (2 - brief))
    if summary.reading:
        console.print("\n".join(summary.reading.lines()), style="dim", end="\n\n")
    for paragraph in summary.advice:
        console.print(printable(paragraph), end="\n" * (2 - brief))
    for finding in [] if brief else summary.findings:
        console.print(printable(finding), end="\n\n")
    for grid in summary.grids:
        if grid.place == "appendix" or (brief and grid.place != "first"):
            continue
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        widths = _widths(grid, console.width)
        for position, heading in enumerate(grid.headings):
            # Folding keeps every digit on a narrow screen, where the default would cut some.
            side: Any = "right" if position and not grid.prose else "left"
            width = widths[position]
            table.add_column(printable(heading), justify=side, overflow="fold", width=width)
        for row in grid.rows:
            table.add_row(*map(printable, row))
        console.print("\n" * brief + printable(grid.title), style="bold")
        console.print(table)
        if note := grid.star if brief else grid.footnote:
            console.print(printable(note), style="dim")
        if not brief:
            console.print()


def _widths(grid: Grid, room: int) -> Sequence[int | None]:
    """A long heading wraps before any cell does, and a cell between words before within one."""
    columns = list(zip(grid.headings, *grid.rows, strict=True))
    if sum(max(map(len, column)) + 2 for column in columns) <= room:
        return [None] * len(columns)
    least = [max(map(len, [" ", *" ".join(column).split()])) for column in columns]
    widths = [max(n, *map(len, ["", *c[1:]])) for n, c in zip(least, columns, strict=True)]
    while sum(widths) + 2 * (len(widths) - 1) > room and widths != least:
        widths[max(range(len(widths)), key=lambda at: widths[at] - least[at])] -= 1
    return widths
