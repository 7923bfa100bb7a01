"""Running a design, here or on a cluster."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from abm.batch.running import cluster
from abm.batch.running.chunks import Executor, chunk_size, cut, run_chunk
from abm.batch.running.design import Design
from abm.batch.running.execution import Progress, count_workers, counter, in_parallel
from abm.batch.running.experiment import Plan, load_plan
from abm.batch.storing.journal import Journal
from abm.batch.storing.results import Batch, load_batch
from abm.batch.storing.store import open_store
from abm.errors import Stopped
from abm.model.behaviour.classes import Behaviour
from abm.model.output.scores import SCORES
from abm.restating import restate
from abm.scenario.scenario import Scenario, Source


@contextmanager
def executor(workers: int | None, scheduler: str | None, plan: Plan) -> Iterator[Executor]:
    workers = count_workers(workers)
    if scheduler is None:
        yield partial(in_parallel, run_chunk, workers=workers, in_python=bool(plan.behaviour))
    else:
        with cluster.connect(scheduler) as connected:
            yield connected.run


@contextmanager
def resuming(
    workers: int | None, scheduler: str | None, journal: Journal | None, method: str, plan: Plan
) -> Iterator[Executor]:
    """An executor that goes on from the journal's runs, if there is a journal."""
    with executor(workers, scheduler, plan) as execute:
        if journal:
            journal.begin(method, plan)
        yield partial(journal.run, execute) if journal else execute


def run_batch(
    experiment: Source,
    out: str | os.PathLike[str],
    *,
    fishery: Source | Scenario | None = None,
    settings: Mapping[str, Any] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
    fisher_class: Any = None,
    patrol_class: Any = None,
    fleet_class: Any = None,
) -> Batch:
    """Run an experiment into a folder, going on from whatever is finished there. `fishery`
    and `settings` take the place of what its file says. The classes are those of `run`."""
    behaviour = Behaviour(fisher_class, patrol_class, fleet_class)
    design = Design(load_plan(experiment, fishery, settings, behaviour))
    design.validate()
    with (
        executor(workers, scheduler, design.plan) as execute,
        open_store(Path(out), design) as store,
    ):
        if not store.complete:
            size = store.chunk_size
            missing = store.missing()
            done = design.size - sum(min(size, design.size - start) for start in missing)
            advance = counter(progress, design.size, done)
            for finished in execute(cut(design, missing, size, keep_series=True)):
                store.save(finished)
                advance(len(finished.scores))
            store.finish()
    return load_batch(out)


def evaluate(
    design: Design, execute: Executor, advance: Callable[[int], None]
) -> NDArray[np.float64]:
    """Scores by point, replicate, policy and score, for a method that needs every run."""
    scores, size = np.empty((design.size, len(SCORES))), chunk_size(design)
    for finished in execute(cut(design, range(0, design.size, size), size, False)):
        for row in np.flatnonzero(finished.errors != "").tolist():
            run = next(design.runs(finished.start + row, design.size))
            kind, colon, words = str(finished.errors[row]).partition(": ")
            reason = kind + colon + restate(words)
            raise Stopped(
                "The run with {settings} failed: {reason}", settings=run.settings, reason=reason
            )
        scores[finished.start : finished.start + size] = finished.scores
        advance(len(finished.scores))
    plan = design.plan
    return scores.reshape(-1, plan.experiment.replicates, len(plan.scenarios), len(SCORES))
