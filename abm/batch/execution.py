"""Seeds, and running on every core. Compiled runs release the GIL, so threads are enough."""

import functools
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from abm.errors import Stopped
from abm.model.world import check_whole

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]  # runs done, runs in all


@functools.lru_cache(maxsize=4096)
def replicate_seed(seed: int, replicate: int) -> int:
    """The first replicate has the seed itself. Neighbouring seeds share no replicate."""
    if replicate == 0:
        return seed
    # 48 bits: no two collide in practice, and a spreadsheet keeps every digit.
    return int(np.random.SeedSequence([seed, replicate]).generate_state(1, np.uint64)[0]) >> 16


def count_workers(workers: int | None) -> int:
    if workers is not None:
        check_whole("workers", workers, 1, 1024)
        return workers
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def in_parallel(
    work: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int | None
) -> Iterator[Outcome]:
    """Outcomes in the order of the tasks, with only a few held at a time."""
    workers = count_workers(workers)
    pending: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(workers)
    try:
        for task in tasks:
            try:
                pending.append(pool.submit(work, task))
            except RuntimeError as error:
                raise Stopped(
                    f"This machine cannot start {workers} threads. Give fewer with --workers."
                ) from error
            if len(pending) >= 4 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def counter(progress: Progress | None, total: int, done: int = 0) -> Callable[[int], None]:
    """A function that adds so many runs to a progress bar."""

    def advance(runs: int) -> None:
        nonlocal done
        done += runs
        if progress:
            progress(done, max(total, done))

    return advance
