"""What a long command says on standard error: its progress, and what Ctrl-C leaves."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import typer

from abm.cli.output import tell
from abm.translation import say


@contextmanager
def stoppable(out: Path | None) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        if out is None:
            tell(say("Stopped. With --out DIR, the finished runs would be kept to go on from."))
        else:
            tell(
                say("Stopped. The finished runs are kept, and the same command goes on from them.")
            )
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
        progress.TextColumn(say("left")),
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
            console.print(
                say(
                    "{label}: {done:,} of {total:,}; {left} s left",
                    label=label,
                    done=done,
                    total=total,
                    left=left,
                )
                if left
                else say("{label}: {done:,} of {total:,}", label=label, done=done, total=total)
            )

    try:
        yield show
    finally:
        if bar.tasks and console.is_terminal:
            bar.stop()
