"""An assessment in the terminal."""

from rich import box
from rich.console import Console
from rich.table import Table

from abm.report.assessment.summary import Summary


def print_summary(summary: Summary) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    title = "".join(letter if letter.isprintable() else " " for letter in summary.title)
    console.print(title, style="bold", end="\n\n")
    console.print(" ".join(summary.findings), end="\n\n")
    for grid in summary.grids:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for position, heading in enumerate(grid.headings):
            # Folding keeps every digit on a narrow screen, where the default would cut some.
            table.add_column(heading, justify="right" if position else "left", overflow="fold")
        for row in grid.rows:
            table.add_row(*row)
        console.print(grid.title, style="bold")
        console.print(table)
        if grid.footnote:
            console.print(grid.footnote, style="dim")
        console.print()
