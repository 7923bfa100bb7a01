"""A chunk of runs: the unit of work for a thread or a cluster's worker, and of the store."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abm.batch.running.build import BUILD
from abm.batch.running.design import Design, Run
from abm.batch.running.policies import for_run, with_own_settings
from abm.calibration.english import in_english
from abm.errors import Stopped
from abm.model.behaviour.classes import Behaviour
from abm.model.engine import Prepared, SpinUp
from abm.model.output.result import annual_columns
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.model.output.tables import ANNUAL, SPECIES_ANNUAL
from abm.scenario.scenario import Scenario
from abm.translation import deferred, say

_AGENT_YEARS = 300_000  # a chunk's work: about a quarter of a second
_IN_PYTHON = 30  # times the work, with a Python object for each fisher


class Chunk(NamedTuple):
    """All that a worker needs. It names no file."""

    start: int
    runs: list[Run]
    scenarios: tuple[Scenario, ...]
    years: int
    keep_series: bool
    model: str  # the sender's build
    behaviour: Behaviour = Behaviour()


class Finished(NamedTuple):
    start: int
    scores: NDArray[np.float64]  # run × score; NaN where the run failed
    annual: NDArray[np.float64]  # run × column × year
    errors: NDArray[Any]  # a reason in English, or "", for each run
    species: NDArray[np.float64] = np.zeros(0)  # run × species × score
    species_annual: NDArray[np.float64] = np.zeros(0)  # run × species × column × year


Executor = Callable[[Iterable[Chunk]], Iterator[Finished]]


class MachineFault(Stopped):
    """The machine failed, and not a run: another machine, or this one mended, would finish it."""

    def __init__(self, reason: str) -> None:
        super().__init__(
            say(
                "This machine cannot run the model ({reason}). Mend that and run the command "
                "again.",
                reason=reason,
            )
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
    work *= _IN_PYTHON if design.plan.behaviour.needs_mesa else 1
    # Many chunks, so that the workers finish together; but not so small that each is all overhead.
    share = max(design.size // 64, min(design.size // 8, 8))
    size, policies = max(1, min(_AGENT_YEARS // work, share, 256)), len(design.plan.scenarios)
    return size - size % policies or size  # the policies of a replicate share their spin-up


def cut(design: Design, starts: Iterable[int], size: int, keep_series: bool) -> Iterator[Chunk]:
    plan = design.plan
    for start in starts:
        runs = list(design.runs(start, start + size))
        yield Chunk(
            start, runs, plan.scenarios, plan.experiment.years, keep_series, BUILD, plan.behaviour
        )


def run_chunk(chunk: Chunk) -> Finished:
    scores = np.full((len(chunk.runs), len(SCORES)), np.nan)
    annual = np.full((len(chunk.runs), len(ANNUAL), chunk.years * chunk.keep_series), np.nan)
    errors, shared = [""] * len(chunk.runs), SpinUp() if len(chunk.scenarios) > 1 else None
    shape = len(chunk.runs), len(chunk.scenarios[0].species or ()) * chunk.keep_series
    species = np.full((*shape, len(SPECIES_SCORES)), np.nan)
    species_annual = np.full((*shape, len(SPECIES_ANNUAL), chunk.years), np.nan)
    prepared: dict[int, tuple[dict[str, Any], Prepared]] = {}
    for row, run in enumerate(chunk.runs):
        try:
            base = chunk.scenarios[run.policy]
            if base.draws or run.policy not in prepared or prepared[run.policy][0] != run.settings:
                prepared[run.policy] = run.settings, Prepared(for_run(base, run.settings, run.turn))
            result = chunk.behaviour.run(
                prepared[run.policy][1], chunk.years, run.seed, shared=shared
            )
            _check_finite(result.scores)
            scores[row] = list(result.scores.values())
            if chunk.keep_series:
                annual[row] = [annual_columns(result)[name] for name in ANNUAL]
                for s, own in enumerate(result.species.values()):
                    species[row, s] = list(own.scores.values())
                    species_annual[row, s] = [annual_columns(own)[name] for name in SPECIES_ANNUAL]
        except Stopped:
            raise
        except (MemoryError, OSError, ImportError, SystemError) as error:
            raise MachineFault(reason_of(error)) from error
        except Exception as error:  # one run's failure must not cost the others
            if not any(errors):
                _check_machine()
            errors[row] = reason_of(in_english(error, partial(_run_alone, chunk, run)))
    return Finished(chunk.start, scores, annual, np.array(errors), species, species_annual)


def _run_alone(chunk: Chunk, run: Run) -> None:
    scenario = for_run(chunk.scenarios[run.policy], run.settings, run.turn)
    chunk.behaviour.run(Prepared(scenario), chunk.years, run.seed)


def _check_machine() -> None:
    """A broken install can raise anything. It is told from a bad run by failing a good one too."""
    try:
        _check_finite(Prepared(Scenario.load("gordon")).run(1, 0).scores)
    except Exception as error:
        raise MachineFault(reason_of(error)) from error


def _check_finite(scores: dict[str, float]) -> None:
    if not np.isfinite(list(scores.values())).all():
        raise FloatingPointError(deferred("a score is not a finite number"))
