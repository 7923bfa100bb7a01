"""What travels to a cluster's worker.

A worker that cannot unpickle a task dies. Every release looks for this class under this very name,
and for the sender's build in `chunk.model`, so neither may move. The chunk itself travels packed.
"""

import pickle
from types import SimpleNamespace

from abm.batch.running.build import BUILD
from abm.batch.running.chunks import Chunk, Finished, MachineFault, check_machine, run_chunk
from abm.errors import Stopped
from abm.messages import Message


class _Job:
    def __init__(self, chunk: Chunk) -> None:
        self.chunk, self.packed = SimpleNamespace(model=BUILD), pickle.dumps(chunk)

    def __call__(self) -> Finished | Exception | tuple[str, Message]:
        """The runs; or the exception of one; or this worker's address, and why it is broken."""
        import distributed

        if self.chunk.model != BUILD:
            raise Stopped(
                "A worker has another version of Piracema. Install the same one everywhere."
            )
        chunk = pickle.loads(self.packed)
        try:
            try:
                return run_chunk(chunk)
            except Exception as error:
                if not chunk.raises:
                    raise
                check_machine()
                return error
        except MachineFault as fault:
            return distributed.get_worker().address, fault.reason
