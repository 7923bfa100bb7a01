"""Running chunks on a Dask cluster."""

import logging
import math
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from abm.batch.cluster import _Job
from abm.batch.running.chunks import Chunk, Executor, Finished, reason_of
from abm.errors import InputError, Stopped
from abm.messages import Message
from abm.text import printable
from abm.translation import say

_PATIENCE = 15  # seconds
_ROLL_CALL = 0.5  # seconds between counts of the workers, who come and go
_POLL = 0.005  # seconds


@contextmanager
def connect(address: str) -> Iterator[Executor]:
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A cluster needs Dask. In Piracema\'s folder, run: pip install ".[cluster]"'
        ) from None
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            "No Dask scheduler answers at {address}. Start one with `dask scheduler`, and "
            "give the address that it prints.",
            address=address,
        ) from None
    for name in ("distributed", "distributed.client"):  # they log what we tell in one line
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        yield Cluster(client, address).run
    finally:
        with suppress(Exception):  # a scheduler that has gone takes no farewell
            client.close(timeout=2)


class Cluster:
    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._threads: dict[str, int] | None = None  # of each sound worker
        self._broken: set[str] = set()
        self._counted = -math.inf
        self._fetching = 2.0  # seconds to wait for a finished chunk, before a count of the workers

    def run(self, chunks: Iterable[Chunk]) -> Iterator[Finished]:
        """Chunks as they finish. Those of a lost or broken worker go to another."""
        waiting = iter(chunks)
        pending: dict[Any, Chunk] = {}
        while True:
            room = 3 * sum((self._threads or {}).values()) + 4 - len(pending)
            more = list(islice(waiting, max(0, room)))
            if not (pending or more):
                return
            try:
                finished = self._exchange(pending, more)
            except Stopped:
                raise
            except Exception as error:
                raise self._explain(error) from None
            for outcome in finished:
                if isinstance(outcome, Exception):
                    raise outcome
                yield outcome
            if not finished:
                time.sleep(_POLL)

    def _exchange(self, pending: dict[Any, Chunk], more: list[Chunk]) -> list[Finished | Exception]:
        """Take what is finished out of `pending`, and send more."""
        finished = []
        for future in [future for future in pending if future.done()]:
            try:
                outcome = future.result(self._fetching)
            except TimeoutError:  # its worker has died with the result, or the network is slow
                self._fetching *= 2
                break
            chunk = pending.pop(future)
            if isinstance(outcome, Finished | Exception):
                finished.append(outcome)
            else:
                self._set_aside(*outcome)
                more.append(chunk)
        if time.monotonic() > self._counted + _ROLL_CALL:
            before = self._threads
            self._count_workers()
            if self._broken and self._threads != before:
                # They are bound to a list of workers that is now out of date.
                more += pending.values()
                pending.clear()
        allowed = list(self._threads or self._broken) if self._broken else None
        for chunk in more:
            pending[self._client.submit(_Job(chunk), pure=False, workers=allowed)] = chunk
        return finished

    def _ask_threads(self) -> dict[str, int]:
        threads = self._client.nthreads(callback_timeout=4 * _PATIENCE)
        return {worker: count for worker, count in threads.items() if worker not in self._broken}

    def _count_workers(self) -> None:
        before, self._threads = self._threads, self._ask_threads()
        self._counted = time.monotonic()
        if not self._threads and before is None:
            _tell(say("Waiting for the cluster's first worker."))
        elif not self._threads and before:
            _tell(say("The cluster has lost its last worker. Waiting for another; Ctrl-C stops."))

    def _set_aside(self, worker: str, reason: Message) -> None:
        if worker in self._broken:
            return
        self._broken.add(worker)
        if not self._ask_threads():
            raise Stopped(
                "The cluster has no sound worker left. The last, {worker}, cannot run the "
                "model ({reason}). Mend that and run the command again.",
                worker=worker,
                reason=reason,
            )
        _tell(
            say(
                "The worker {worker} cannot run the model ({reason}). Its runs go to the others.",
                worker=worker,
                reason=reason,
            )
        )
        self._counted = -math.inf

    def _explain(self, error: Exception) -> Stopped:
        if self._client.status != "running" or isinstance(error, OSError):
            return Stopped(
                "The scheduler at {address} has stopped answering. Start it and run the "
                "command again.",
                address=self._address,
            )
        return Stopped(
            "The cluster failed ({reason}). Check that it is up and that the same Piracema is "
            "installed on the scheduler and every worker, then run again.",
            reason=reason_of(error),
        )


def _tell(message: str) -> None:
    print(printable(message), file=sys.stderr)
