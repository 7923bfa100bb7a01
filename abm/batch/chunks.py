"""A chunk of runs: the unit of work for a thread or a cluster's worker, and of the store."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abm.batch.build import BUILD
from abm.batch.design import Design, Run
from abm.batch.policies import for_run, with_own_settings
from abm.errors import Stopped
from abm.model.engine import Prepared
from abm.model.scores import SCORES
from abm.model.tables import ANNUAL
from abm.scenario.scenario import Scenario

_AGENT_YEARS = 300_000  # a chunk's work: about a quarter of a second


class Chunk(NamedTuple):
    """All that a worker needs. It names no file."""

    start: int
    runs: list[Run]
    scenarios: tuple[Scenario, ...]
    years: int
    keep_series: bool
    model: str  # the sender's build


class Finished(NamedTuple):
    start: int
    scores: NDArray[np.float64]  # run × score; NaN where the run failed
    annual: NDArray[np.float64]  # run × column × year
    errors: NDArray[Any]  # a reason, or "", for each run


Executor = Callable[[Iterable[Chunk]], Iterator[Finished]]


class MachineFault(Stopped):
    """The machine failed, and not a run: another machine, or this one mended, would finish it."""

    def __init__(self, reason: str) -> None:
        super().__init__(
            f"This machine cannot run the model ({reason}). Mend that and run the command again."
        )
        self.reason = reason


def reason_of(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split()).removesuffix(":")[:300]


def chunk_size(design: Design) -> int:
    """It depends on the design alone, so a batch goes on with any number of workers."""
    years = design.plan.experiment.years
    ends = (next(design.runs(number, number + 1)) for number in (0, design.size - 1))
    scenarios = [with_own_settings(design.plan.scenarios[0], run.settings) for run in ends]
    work = max((s.fishers.agents + 30) * (years + s.spin_up_years) for s in scenarios)
    # Many chunks, so that the workers finish together; but not so small that each is all overhead.
    share = max(design.size // 64, min(design.size // 8, 8))
    return max(1, min(_AGENT_YEARS // work, share, 256))


def cut(design: Design, starts: Iterable[int], size: int, keep_series: bool) -> Iterator[Chunk]:
    plan = design.plan
    for start in starts:
        runs = list(design.runs(start, start + size))
        yield Chunk(start, runs, plan.scenarios, plan.experiment.years, keep_series, BUILD)


def run_chunk(chunk: Chunk) -> Finished:
    scores = np.full((len(chunk.runs), len(SCORES)), np.nan)
    annual = np.full((len(chunk.runs), len(ANNUAL), chunk.years * chunk.keep_series), np.nan)
    errors = [""] * len(chunk.runs)
    prepared: dict[int, tuple[dict[str, Any], Prepared]] = {}
    for row, run in enumerate(chunk.runs):
        try:
            base = chunk.scenarios[run.policy]
            if base.draws or run.policy not in prepared or prepared[run.policy][0] != run.settings:
                prepared[run.policy] = run.settings, Prepared(for_run(base, run.settings, run.turn))
            result = prepared[run.policy][1].run(chunk.years, run.seed)
            _check_finite(result.scores)
            scores[row] = list(result.scores.values())
            if chunk.keep_series:
                annual[row] = [result._annual[name] for name in ANNUAL]
        except Stopped:
            raise
        except (MemoryError, OSError, ImportError, SystemError) as error:
            raise MachineFault(reason_of(error)) from error
        except Exception as error:  # one run's failure must not cost the others
            if not any(errors):
                _check_machine()
            errors[row] = reason_of(error)
    return Finished(chunk.start, scores, annual, np.array(errors))


def _check_machine() -> None:
    """A broken install can raise anything. It is told from a bad run by failing a good one too."""
    try:
        _check_finite(Prepared(Scenario.load("gordon")).run(1, 0).scores)
    except Exception as error:
        raise MachineFault(reason_of(error)) from error


def _check_finite(scores: dict[str, float]) -> None:
    if not np.isfinite(list(scores.values())).all():
        raise FloatingPointError("a score is not a finite number")
