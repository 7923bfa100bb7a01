"""What a long command says on standard error: its progress, and what Ctrl-C leaves."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from abm.cli.output import tell


@contextmanager
def stoppable(out: Path | None) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        if out is None:
            tell("Stopped. With --out DIR, the finished runs would be kept to go on from.")
        else:
            tell("Stopped. The finished runs are kept, and the same command goes on from them.")
        raise typer.Exit(130) from None


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function of (done, total). A log file gets a line every ten seconds instead."""
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    bar = progress.Progress(
        progress.TextColumn(label),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        progress.TextColumn("left"),
        console=console,
        transient=True,
        refresh_per_second=4,
    )

    logged = 0.0

    def show(done: int, total: int) -> None:
        nonlocal logged
        if not bar.tasks:
            bar.add_task("", total=total, completed=done)
            logged = time.monotonic()
            if console.is_terminal:
                bar.start()
        bar.update(bar.tasks[0].id, completed=done, total=total)
        if not console.is_terminal and time.monotonic() > logged + 10:
            logged, left = time.monotonic(), bar.tasks[0].time_remaining
            console.print(f"{label}: {done:,} of {total:,}" + (f"; {left} s left" if left else ""))

    try:
        yield show
    finally:
        if bar.tasks and console.is_terminal:
            bar.stop()
