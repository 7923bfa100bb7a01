"""Seeds, and running on every core. Compiled runs release the GIL, so they need only threads."""

import functools
import os
import pickle
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from itertools import chain
from typing import TypeVar

import numpy as np

from abm.errors import Stopped
from abm.model.world import check_whole

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Progress = Callable[[int, int], None]  # runs done, runs in all
_PATIENCE = 2.0  # seconds: about what a new process takes to start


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
    work: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int, in_python: bool
) -> Iterator[Outcome]:
    """Outcomes in the order of the tasks, with only a few held at a time. Work that is mostly
    `in_python` starts here, and moves to other processes if it lasts long enough to repay that."""
    if not in_python:
        yield from _through(ThreadPoolExecutor(workers), work, tasks, workers)
        return
    waiting, started = iter(tasks), time.monotonic()
    for task in waiting:
        if workers > 1 and time.monotonic() > started + _PATIENCE:
            if _can_travel(work, task):
                yield from _in_processes(work, chain([task], waiting), workers)
                return
            workers = 1
        yield work(task)


def _can_travel(*things: object) -> bool:
    try:
        pickle.dumps(things)
    except Exception:  # a class that holds a lock or an open file can raise anything
        return False
    return True


def _in_processes(
    work: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int
) -> Iterator[Outcome]:
    # Unlike the standard library's, these processes do not run the user's script again.
    import loky

    try:
        yield from _through(loky.ProcessPoolExecutor(workers), work, tasks, workers)
    except loky.BrokenProcessPool as error:
        raise Stopped(
            "A worker's process died, or could not load your class. Try again with workers=1."
        ) from error


def _through(
    pool: Executor, work: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int
) -> Iterator[Outcome]:
    pending: deque[Future[Outcome]] = deque()
    try:
        for task in tasks:
            try:
                pending.append(pool.submit(work, task))
            except BrokenExecutor:
                raise  # a worker has died, which is no want of threads
            except RuntimeError as error:
                raise Stopped(
                    "This machine cannot start {workers} workers. Give fewer with --workers.",
                    workers=workers,
                ) from error
            if len(pending) >= 4 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        for future in pending:
            future.cancel()
        pool.shutdown()
