"""The finished runs of a study, such as a search, kept until its report is written.

A study follows from its seed and its runs' scores. So to go on, it starts again, and is given each
chunk that the journal holds in place of running it.
"""

import hashlib
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from abm.batch.running.build import BUILD
from abm.batch.running.chunks import Chunk, Executor, Finished
from abm.batch.running.runner import Runner
from abm.batch.storing import disk
from abm.errors import InputError
from abm.paths import DRAFT, contents, held, whole_file
from abm.version import __version__

_FORMAT = 1
_HOME, _HEADING = "unfinished-runs", "journal.json"


def _digest(*things: object) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:32]


@contextmanager
def open_journal(folder: Path | None, force: bool) -> Iterator["Journal | None"]:
    """Write the report inside this block: the runs are dropped only if it ends well."""
    if folder is None:
        yield None
        return
    with held(folder):
        journal = Journal(folder, force)
        yield journal
        journal.drop()


class Journal:
    def __init__(self, folder: Path, force: bool) -> None:
        self._folder, self._force, self._home = folder, force, folder / _HOME
        begun = (self._home / _HEADING).exists()
        if not (force or begun) and (contents(folder) | contents(self._home)) - {_HOME}:
            raise InputError(
                "{path} already holds files. Name another folder, or add --force.", path=folder
            )

    def follow(self, runner: Runner, *identity: object) -> None:
        """Keep the runner's chunks. The `repr` of `identity` tells this study from others. This
        comes after the input's checks, so bad input changes nothing."""
        self._classes = runner.behaviour.record()
        study = _digest(identity, self._classes)
        if not self._force:
            self._check_same(study)
        heading = {"format": _FORMAT, "version": __version__, "build": BUILD, "study": study}
        with whole_file(self._home / _HEADING) as draft:
            draft.write_text(json.dumps(heading, indent=1), encoding="utf-8")
        runner.execute, runner.journalled = partial(self._run, runner.execute), True

    def _check_same(self, study: str) -> None:
        path = self._home / _HEADING
        try:
            heading = json.loads(path.read_text(encoding="utf-8"))
            if (heading["format"], heading["build"]) != (_FORMAT, BUILD):
                raise InputError(
                    "{folder} was begun by another build of Piracema ({version}), whose runs "
                    "may differ. Finish it with that one, name another folder, or add --force "
                    "to start again.",
                    folder=self._folder,
                    version=heading["version"],
                )
            if heading["study"] != study:
                raise InputError(
                    "{folder} holds the unfinished runs of a different experiment, or of this "
                    "one before it or its class changed. Name another folder, or add --force "
                    "to replace them.",
                    folder=self._folder,
                )
        except FileNotFoundError:
            pass  # stopped before it was written
        except InputError:
            raise
        except (ValueError, KeyError, TypeError):
            raise InputError(
                "{path} is damaged. Name another folder, or add --force.", path=path
            ) from None

    def _run(self, execute: Executor, chunks: Iterable[Chunk]) -> Iterator[Finished]:
        """Every chunk's outcome, in any order. Only those not kept before are executed."""
        kept: list[Finished] = []
        paths: dict[int, Path] = {}

        def missing() -> Iterator[Chunk]:
            for chunk in chunks:
                path = self._part(chunk)
                if found := disk.read_part(path, chunk.start):
                    kept.append(found)
                else:
                    paths[chunk.start] = path
                    yield chunk

        for finished in execute(missing()):
            if not finished.errors:
                disk.save_part(paths.pop(finished.start), finished)
            while kept:
                yield kept.pop()
            yield finished
        yield from kept

    def drop(self) -> None:
        """The heading goes last, so that the folder can be taken up again until then."""
        with suppress(OSError):
            for pattern in ("chunk-*.npz", f"*{DRAFT}", _HEADING):
                for path in self._home.glob(pattern):
                    path.unlink()
            self._home.rmdir()

    def _part(self, chunk: Chunk) -> Path:
        """Named by all that decides its scores, so it can never stand in for other runs."""
        distinct = {id(run.scenario): run.scenario for run in chunk.runs}
        digests = {key: _digest(scenario.model_dump_json()) for key, scenario in distinct.items()}
        runs = [(digests[id(scenario)], *rest) for scenario, *rest in chunk.runs]
        name = _digest(BUILD, chunk.years, runs, chunk.keep.__qualname__, self._classes)
        return self._home / f"chunk-{name}.npz"
