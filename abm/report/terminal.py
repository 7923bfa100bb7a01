"""A summary in the terminal."""

from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table

from abm.report.summary import Summary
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
        columns = zip(grid.headings, *grid.rows, strict=True)
        crowded = sum(max(map(len, column)) + 2 for column in columns) > console.width
        for position, heading in enumerate(grid.headings):
            # Folding keeps every digit on a narrow screen, where the default would cut some.
            side: Any = "right" if position and not grid.prose else "left"
            # A long heading wraps before any cell does.
            cells = [row[position] for row in grid.rows] + heading.split()
            widest = max(4, *map(len, cells))
            tight = widest if crowded and widest <= 22 else None
            table.add_column(printable(heading), justify=side, overflow="fold", width=tight)
        for row in grid.rows:
            table.add_row(*map(printable, row))
        console.print("\n" * brief + printable(grid.title), style="bold")
        console.print(table)
        if not brief:
            if grid.footnote:
                console.print(printable(grid.footnote), style="dim")
            console.print()
