"""A chunk of runs: the unit of work for a thread or a cluster's worker, and of the store."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from abm.batch.running.policies import for_run
from abm.errors import InputError, Stopped
from abm.messages import Message, Worded
from abm.model.behaviour.classes import Behaviour
from abm.model.engine import Prepared, SpinUp, Watch
from abm.model.output.result import Result, annual_columns, ground_books
from abm.model.output.tables import ANNUAL, SPECIES_ANNUAL
from abm.rules.world import World
from abm.scenario.scenario import Scenario

Keep = Callable[..., Any]  # what to keep of a run's result; only an array can go to disk


@dataclass(frozen=True)
class Following:
    """A `Keep` that is also given what `note` took from the state, as year 1 opened and as each
    year ended."""

    keep: Callable[[Result, list[Any]], Any]
    note: Callable[[World], Any]

    def __call__(self, result: Result, notes: list[Any]) -> Any:
        return self.keep(result, notes)


class Run(NamedTuple):
    scenario: Scenario
    seed: int
    turn: int = 0  # the replicate's place among all that were run; it picks a fitted fishery's draw
    settings: Mapping[str, Any] = {}


class Chunk(NamedTuple):
    """All that a worker needs. It names no file."""

    start: int
    runs: list[Run]
    years: int
    behaviour: Behaviour
    keep: Keep
    raises: bool  # a run's exception goes to the caller, and not into `errors`


class Finished(NamedTuple):
    start: int
    kept: Any  # a row for each run that did not fail
    errors: dict[int, Message]  # by the run's place in the chunk


Executor = Callable[[Iterable[Chunk]], Iterator[Finished]]


class MachineFault(Stopped):
    """The machine failed, and not a run: another machine, or this one mended, would finish it."""

    def __init__(self, error: Exception) -> None:
        self.reason = reason_of(error)
        told = Message(
            "This machine cannot run the model ({reason}). Mend that and run the command again.",
            reason=self.reason,
        )
        super().__init__(told)


def reason_of(error: Exception) -> Message:
    """It does not hold the error, which might not travel to another process."""
    told = error.message if isinstance(error, InputError) else next(iter(error.args), None)
    return Worded(_line, type(error).__name__, told if isinstance(told, Message) else str(error))


def _line(kind: str, told: object) -> str:
    return " ".join(f"{kind}: {told}".split()).removesuffix(":")[:300]


def keep_scores(result: Result) -> NDArray[np.float64]:
    """In the order of `SCORES`."""
    return np.array(list(result.scores.values()))


def keep_series(result: Result) -> NDArray[np.void]:
    """One record of the scores and the years, for the fishery and for each species; and the named
    grounds' scores."""
    species = result.species.values()
    fields: dict[str, Any] = {
        "scores": keep_scores(result),
        "annual": [annual_columns(result)[name] for name in ANNUAL],
        "species": [list(each.scores.values()) for each in species],
        "species_annual": [[annual_columns(s)[name] for name in SPECIES_ANNUAL] for s in species],
        "ground": ground_books(result).scores().T if result.scenario.ground else [],
    }
    return np.array(tuple(fields.values()), [(k, float, np.shape(v)) for k, v in fields.items()])


def run_chunk(chunk: Chunk) -> Finished:
    kept: list[Any] = []
    errors: dict[int, Message] = {}
    shared = SpinUp() if len({id(run.scenario) for run in chunk.runs}) > 1 else None
    prepared: dict[int, tuple[object, Prepared]] = {}  # the last of each scenario
    for row, (scenario, seed, turn, settings) in enumerate(chunk.runs):
        try:
            key, variant = id(scenario), (settings, scenario.draws and turn)
            if key not in prepared or prepared[key][0] != variant:
                prepared[key] = variant, Prepared(for_run(scenario, settings, turn))
                prepared[key][1].brief = not scenario.ground
            kept.append(_kept(chunk, prepared[key][1], seed, shared))
        except Exception as error:  # one run's failure must not cost the others
            if chunk.raises or isinstance(error, Stopped):
                raise
            if isinstance(error, MemoryError | OSError | ImportError | SystemError):
                raise MachineFault(error) from error
            if not errors:
                check_machine()
            errors[row] = reason_of(error)
    as_array = kept and isinstance(kept[0], np.ndarray)
    return Finished(chunk.start, np.array(kept) if as_array else kept, errors)


def _kept(chunk: Chunk, prepared: Prepared, seed: int, shared: SpinUp | None) -> Any:
    keep, notes = chunk.keep, list[Any]()
    note = Watch(lambda w: notes.append(keep.note(w))) if isinstance(keep, Following) else None
    result = chunk.behaviour.run(prepared, chunk.years, seed, shared=shared, watch=note)
    if not chunk.raises:
        _check_finite(result)
    return keep(result, notes) if note else keep(result)


def check_machine() -> None:
    """A broken install can raise anything. It is told from a bad run by failing a good one too."""
    try:
        _check_finite(Prepared(Scenario.load("gordon")).run(1, 0))
    except Exception as error:
        raise MachineFault(error) from error


def _check_finite(result: Result) -> None:
    if not np.isfinite(keep_scores(result)).all():
        raise FloatingPointError(Message("a score is not a finite number"))
