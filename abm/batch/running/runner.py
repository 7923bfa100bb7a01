"""The one runner, behind comparisons, batches, sensitivity and search."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, Protocol

from abm.batch.running import cluster
from abm.batch.running.chunks import Chunk, Executor, Finished, Keep, Run, keep_scores, run_chunk
from abm.batch.running.execution import Progress, count_workers, in_parallel, replicate_seed
from abm.batch.running.policies import with_own_settings
from abm.errors import Stopped
from abm.model.behaviour.classes import Behaviour
from abm.scenario.scenario import Scenario

_AGENT_YEARS = 300_000  # a chunk's work: about a quarter of a second
_IN_PYTHON = 30  # times the work, with a Python object for each fisher


class Runs(Protocol):
    """A list of runs, or a design that works them out when asked."""

    def __len__(self) -> int: ...
    def __getitem__(self, part: slice, /) -> list[Run]: ...


def chunk_size(runs: Runs, years: int, behaviour: Behaviour, together: int = 1) -> int:
    """It depends on the runs alone, so that stopped work goes on with any number of workers.
    Each `together` runs in a row are the policies of a replicate, and share a spin-up."""
    ends = [with_own_settings(run.scenario, run.settings) for run in runs[:1] + runs[-1:]]
    work = max(((s.fishers.agents + 30) * (years + s.spin_up_years) for s in ends), default=1)
    work *= _IN_PYTHON if behaviour.needs_mesa else 1
    # Many chunks, so that the workers finish together; but not so small that each is all overhead.
    share = max(len(runs) // 64, min(len(runs) // 8, 8))
    size = max(1, min(_AGENT_YEARS // work, share, 256))
    return size - size % together or size


@dataclass
class Runner:
    """`progress` is told of the runs `done`, out of the `total` that the caller expects."""

    execute: Executor
    years: int
    behaviour: Behaviour
    workers: int
    progress: Progress | None
    total: int
    done: int = 0
    raises: bool = False  # a run's exception reaches the caller as itself
    journalled: bool = False

    def _advance(self, runs: int) -> None:
        self.done += runs
        if self.progress:
            self.progress(self.done, max(self.total, self.done))

    def finish(self) -> None:
        """For work whose total could only be guessed."""
        self.total = self.done
        self._advance(0)

    def chunks(
        self, runs: Runs, starts: Iterable[int], size: int, keep: Keep
    ) -> Iterator[Finished]:
        """The chunks that begin at `starts`, in any order, failed runs and all."""
        chunks = (
            Chunk(start, runs[start : start + size], self.years, self.behaviour, keep, self.raises)
            for start in starts
        )
        for finished in self.execute(chunks):
            yield finished
            self._advance(len(finished.kept) + len(finished.errors))

    def run(self, runs: Runs, keep: Keep = keep_scores, size: int | None = None) -> Iterator[Any]:
        """What is kept of each run, in order, for a method that needs them all."""
        size, early, due = size or chunk_size(runs, self.years, self.behaviour), {}, 0
        for start, kept, errors in self.chunks(runs, range(0, len(runs), size), size, keep):
            for row, reason in errors.items():
                settings = runs[start : start + size][row].settings
                raise Stopped(
                    "The run with {settings} failed: {reason}", settings=settings, reason=reason
                )
            early[start] = kept
            while due in early:
                yield from early.pop(due)
                due += size

    def paired(
        self,
        scenarios: Sequence[Scenario],
        seed: int,
        turns: Sequence[int],
        keep: Keep = keep_scores,
    ) -> list[list[Any]]:
        """By scenario, then turn. In each turn they all meet the same draw and the same seed."""
        # Today's rules are often another policy's too, and need only be run once.
        places: dict[Scenario, int] = {}
        unnamed = (scenario.model_copy(update={"policy": ""}) for scenario in scenarios)
        order = [places.setdefault(scenario, len(places)) for scenario in unnamed]
        runs = [Run(each, replicate_seed(seed, turn), turn) for turn in turns for each in places]
        if self.journalled:
            size = chunk_size(runs, self.years, self.behaviour, len(places))
        else:  # those that run together share a spin-up; but not at the cost of an idle core
            size = len(places) if len(turns) >= 2 * self.workers else 1
        kept = list(self.run(runs, keep, size))
        self._advance(len(turns) * len(scenarios) - len(runs))
        return [kept[place :: len(places)] for place in order]


@contextmanager
def open_runner(
    years: int,
    behaviour: Behaviour,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    total: int = 0,
) -> Iterator[Runner]:
    """On this machine's cores, or on the cluster of a `scheduler`."""
    workers = count_workers(workers)
    here = partial(in_parallel, run_chunk, workers=workers, in_python=bool(behaviour))
    with nullcontext(here) if scheduler is None else cluster.connect(scheduler) as execute:
        yield Runner(execute, years, behaviour, workers, progress, total)


OpenRunner = Callable[[int], AbstractContextManager[Runner]]  # given the runs in all
