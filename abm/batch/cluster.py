"""Running chunks on a Dask cluster."""

import logging
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from abm.batch.chunks import Chunk, Finished, run_chunk
from abm.errors import InputError, Stopped

_PATIENCE = 15  # seconds


def connect(address: str) -> Any:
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
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    if not client.nthreads():
        print("Waiting for the cluster's first worker.", file=sys.stderr)
    return client


def on_cluster(client: Any, chunks: Iterable[Chunk]) -> Iterator[Finished]:
    """Chunks as they finish. The scheduler gives a lost worker's chunks to another."""
    import distributed

    waiting, threads = iter(chunks), 0
    pending = distributed.as_completed(loop=client.loop)
    try:
        for turn in range(sys.maxsize):
            if turn % 16 == 0:  # workers come and go
                threads = sum(client.nthreads().values())
            for chunk in islice(waiting, max(0, 3 * threads + 4 - pending.count())):
                # Wrapped up, so that Dask does not search the chunk for tasks of its own.
                pending.add(client.submit(_Job(chunk), pure=False))
            if pending.is_empty():
                return
            yield next(pending).result()
    except Stopped:
        raise
    except Exception as error:
        raise Stopped(
            f"The cluster failed ({type(error).__name__}: {str(error)[:200]}). Check that it is up "
            "and that Piracema is installed on the scheduler and every worker, then run again."
        ) from None


class _Job:
    def __init__(self, chunk: Chunk) -> None:
        self.chunk = chunk

    def __call__(self) -> Finished:
        return run_chunk(self.chunk)
