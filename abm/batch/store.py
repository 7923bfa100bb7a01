"""Writing a batch's folder. A file appears whole or not at all, so no finished run is lost."""

import csv
import json
import os
import shutil
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import filelock
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from abm import __version__
from abm.batch.chunks import Finished, chunk_size
from abm.batch.design import Design
from abm.batch.experiment import Experiment
from abm.batch.results import FORMAT, MANIFEST, RESULTS, SERIES, read_manifest, stored_scenarios
from abm.errors import InputError
from abm.model.scores import SCORES
from abm.model.tables import ANNUAL
from abm.rules.compiler import fingerprint
from abm.text import inert

_LOCK = ".lock"
_GROUP_ROWS = 30_000  # of the Parquet file, held in memory at a time
# These do not change a batch's runs.
_ASIDE = {"name", "description", "fishery", "policies", "sensitivity", "optimize"}


@contextmanager
def _whole(path: Path) -> Iterator[Path]:
    """A draft to write, which takes the path's place only once it is safely on disk."""
    draft = path.with_name(path.name + ".draft")
    try:
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(
            error.errno, error.strerror or str(error), error.filename or str(path)
        ) from None
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def open_store(folder: Path, design: Design) -> Iterator["Store"]:
    """The folder, held against other writers. The system frees it however this process ends."""
    if any(path.is_file() for path in (folder, *folder.parents)):
        raise InputError(f"{folder} is a file, or inside one. Give --out a folder.")
    if (folder / MANIFEST).exists():
        read_manifest(folder)
    elif {path.name for path in folder.glob("*")} - {_LOCK, MANIFEST + ".draft", MANIFEST}:
        raise InputError(f"{folder} holds files that are not a batch's. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with filelock.FileLock(folder / _LOCK, timeout=0):
            yield Store(folder, design)
    except filelock.Timeout:
        raise InputError(
            f"{folder} is in use by a running batch. Wait for it, or name another folder."
        ) from None


class Store:
    def __init__(self, folder: Path, design: Design) -> None:
        self._folder, self._design, self._parts = folder, design, folder / "parts"
        if (folder / MANIFEST).exists():
            self._manifest = read_manifest(folder)
            self._check_same()
        else:
            self._manifest = self._new_manifest()
            self._write_manifest()
        self.chunk_size: int = self._manifest["chunk_size"]
        tables = all((folder / name).exists() for name in (RESULTS, SERIES))
        self.complete = self._manifest["complete"] and tables
        if self.complete:
            shutil.rmtree(self._parts, ignore_errors=True)
        elif self._manifest["model"] != fingerprint():
            raise InputError(
                f"{folder} was begun by another build of Piracema ({self._manifest['version']}), "
                "whose runs may differ. Finish it with that one, or name another folder."
            )
        else:
            self._parts.mkdir(exist_ok=True)

    def _new_manifest(self) -> dict[str, Any]:
        design, plan = self._design, self._design.plan
        return {
            "format": FORMAT,
            "version": __version__,
            "model": fingerprint(),
            "complete": False,
            "runs": design.size,
            "failed": 0,
            "varied": list(next(design.runs(0, 1)).settings),
            "chunk_size": chunk_size(design),
            "experiment": plan.experiment.model_dump(mode="json"),
            "scenarios": {s.policy: s.model_dump(mode="json") for s in plan.scenarios},
            "seeds": [design.seed(replicate) for replicate in range(plan.experiment.replicates)],
        }

    def _check_same(self) -> None:
        plan = self._design.plan
        before = Experiment.model_validate(self._manifest["experiment"])
        # JSON keeps the order of keys, which sets the order of the runs.
        if before.model_dump_json(exclude=_ASIDE) != plan.experiment.model_dump_json(
            exclude=_ASIDE
        ) or tuple(stored_scenarios(self._manifest).values()) != tuple(plan.scenarios):
            raise InputError(
                f"{self._folder} holds a different experiment, or this one before its files "
                "changed. Name another folder."
            )

    def _write_manifest(self) -> None:
        with _whole(self._folder / MANIFEST) as draft:
            draft.write_text(json.dumps(self._manifest, indent=1), encoding="utf-8")

    def _starts(self) -> range:
        return range(0, self._design.size, self.chunk_size)

    def _part(self, start: int) -> Path:
        return self._parts / f"{start:08}.npz"

    def _read(self, start: int) -> Finished | None:
        try:
            with self._part(start).open("rb") as file, np.load(file) as part:
                return Finished(start, part["scores"], part["annual"], part["errors"])
        except (FileNotFoundError, zipfile.BadZipFile, ValueError, EOFError, KeyError):
            return None

    def missing(self) -> list[int]:
        """The first run of each chunk that is not there, or whose checksum fails."""
        return [start for start in self._starts() if self._read(start) is None]

    def save(self, finished: Finished) -> None:
        with _whole(self._part(finished.start)) as draft, draft.open("wb") as file:
            np.savez(file, scores=finished.scores, annual=finished.annual, errors=finished.errors)

    def _finished(self) -> Iterator[Finished]:
        for start in self._starts():
            if (finished := self._read(start)) is None:
                raise OSError(f"{self._part(start).name} has gone")
            yield finished

    def finish(self) -> None:
        """Join the chunks in order, a few at a time, and only then remove them."""
        with _whole(self._folder / SERIES) as series, ThreadPoolExecutor(1) as other_core:
            written = other_core.submit(self._write_series, series)
            with _whole(self._folder / RESULTS) as results:
                failed = self._write_results(results)
            written.result()
        self._manifest |= {"complete": True, "failed": failed}
        self._write_manifest()
        shutil.rmtree(self._parts)

    def _write_results(self, path: Path) -> int:
        names = [inert(scenario.policy) for scenario in self._design.plan.scenarios]
        failed = 0
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            varied = self._manifest["varied"]
            writer.writerow(["policy", "replicate", *varied, *SCORES, "seed", "run", "error"])
            for start, scores, _, errors in self._finished():
                runs = self._design.runs(start, start + len(scores))
                for row, run in enumerate(runs):
                    values = [""] * len(SCORES) if errors[row] else scores[row].tolist()
                    lead = [names[run.policy], run.replicate, *run.settings.values()]
                    writer.writerow([*lead, *values, run.seed, start + row, errors[row]])
                failed += int((errors != "").sum())
        return failed

    def _write_series(self, path: Path) -> None:
        tables = map(self._series, self._finished())
        held = [next(tables)]
        with pq.ParquetWriter(path, held[0].schema, use_dictionary=["policy"]) as writer:
            for table in tables:
                if len(held) * self.chunk_size * self._design.plan.experiment.years > _GROUP_ROWS:
                    writer.write_table(pa.concat_tables(held))
                    held = []
                held.append(table)
            writer.write_table(pa.concat_tables(held))

    def _series(self, finished: Finished) -> pa.Table:
        plan, good = self._design.plan, finished.errors == ""
        years, annual = plan.experiment.years, finished.annual[good]
        run = np.repeat(finished.start + np.flatnonzero(good), years)
        group, policy = np.divmod(run, len(plan.scenarios))
        names = pa.array([scenario.policy for scenario in plan.scenarios])
        columns = {name: annual[:, place].ravel() for place, name in enumerate(ANNUAL)}
        return pa.table(
            {
                "run": run,
                "policy": names.take(policy),
                "replicate": group % plan.experiment.replicates,
                "year": np.tile(np.arange(1, years + 1), len(annual)),
                **columns,
            }
        )
