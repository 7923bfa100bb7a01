"""Running a batch into a folder. A file appears whole or not at all, so no run is lost."""

import csv
import json
import os
import shutil
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from abm.batch.running.build import BUILD
from abm.batch.running.chunks import Finished, keep_series
from abm.batch.running.design import Design
from abm.batch.running.execution import Progress
from abm.batch.running.experiment import Experiment, ExperimentSource, load_plan
from abm.batch.running.runner import Runner, open_runner
from abm.batch.storing import disk
from abm.batch.storing.results import (
    FORMATS,
    GROUNDS,
    MANIFEST,
    RESULTS,
    SERIES,
    SPECIES,
    SPECIES_SERIES,
    Batch,
    load_batch,
    read_manifest,
    stored_scenarios,
    tables_of,
)
from abm.errors import InputError
from abm.messages import Message
from abm.model.behaviour.classes import Behaviour
from abm.model.output.places import GROUND_SCORES
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.model.output.tables import ANNUAL, SPECIES_ANNUAL
from abm.paths import contents, held, whole_file, whole_folder
from abm.scenario.scenario import Scenario, Source
from abm.scenario.schema import format_of
from abm.text import inert
from abm.version import __version__

_GROUP_ROWS = 30_000  # of the Parquet file, held in memory at a time
# These do not change a batch's runs.
_ASIDE = {"name", "description", "fishery", "policies", "sensitivity", "optimize"}


def run_batch(
    experiment: ExperimentSource,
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
    folder, years = Path(out), design.plan.experiment.years
    with (
        held(folder),
        open_runner(years, behaviour, workers, scheduler, progress, design.size) as runner,
    ):
        _check_ours(folder)
        Store(folder, design).fill(runner)
        return load_batch(out)


def _check_ours(folder: Path) -> None:
    if (folder / MANIFEST).exists():
        read_manifest(folder)
    elif contents(folder):
        raise InputError(
            "{folder} holds files that are not a batch's. Name another folder.", folder=folder
        )


class Store:
    def __init__(self, folder: Path, design: Design) -> None:
        self._folder, self._design, self._parts = folder, design, folder / "parts"
        self._species = list(design.plan.scenarios[0].species or ())
        self._tables = tables_of(design.plan.scenarios[0])
        if (folder / MANIFEST).exists():
            self._manifest = read_manifest(folder)
            self._check_same()
        else:
            self._manifest = self._new_manifest()
            self._write_manifest(folder)
        tables = all((folder / name).exists() for name in self._tables)
        written, failed = self._manifest["complete"] and tables, self._manifest["failed"]
        if written and failed == design.size and self._manifest["model"] != BUILD:
            # With no result to lose or to mix with, this build can take the folder over.
            shutil.rmtree(self._parts, ignore_errors=True)
            self._manifest, written = self._new_manifest(), False
            self._write_manifest(folder)
        self.chunk_size: int = self._manifest["chunk_size"]
        same_build = self._manifest["model"] == BUILD
        self.complete = written and not (failed and same_build)
        if self.complete:
            if not failed:
                shutil.rmtree(self._parts, ignore_errors=True)
        elif not same_build:
            raise InputError(
                "{folder} was begun by another build of Piracema ({version}), whose runs may "
                "differ. Finish it with that one, or name another folder.",
                folder=folder,
                version=self._manifest["version"],
            )
        else:
            self._parts.mkdir(exist_ok=True)

    def _new_manifest(self) -> dict[str, Any]:
        design, plan = self._design, self._design.plan
        replaced = {s.policy: dict(s.trail.replaced) for s in plan.scenarios if s.trail.replaced}
        return {
            "format": FORMATS[max(map(format_of, plan.scenarios)) >= FORMATS[-1]],
            "version": __version__,
            "model": BUILD,
            "complete": False,
            "runs": design.size,
            "failed": 0,
            "varied": list(design[:1][0].settings),
            "chunk_size": design.chunk_size,
            "experiment": plan.experiment.model_dump(mode="json"),
            "scenarios": {s.policy: s.model_dump(mode="json") for s in plan.scenarios},
            **({"written_for": plan.written_for} if plan.notes else {}),
            **({"replaced": replaced} if replaced else {}),
            "behaviour": plan.behaviour.record(),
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
                "{folder} holds a different experiment, or this one before its files changed. "
                "Name another folder.",
                folder=self._folder,
            )
        if self._manifest.get("behaviour", {}) != plan.behaviour.record():
            raise InputError(
                "{folder} was begun with other classes of fishers or patrols, or before their "
                "code changed. Name another folder.",
                folder=self._folder,
            )

    def _write_manifest(self, folder: Path) -> None:
        with whole_file(folder / MANIFEST) as draft:
            draft.write_text(json.dumps(self._manifest, indent=1), encoding="utf-8")

    def _starts(self) -> range:
        return range(0, self._design.size, self.chunk_size)

    def _part(self, start: int) -> Path:
        return self._parts / f"{start:08}.npz"

    def _read(self, start: int) -> Finished | None:
        return disk.read_part(self._part(start), start)

    def fill(self, runner: Runner) -> None:
        """Run each chunk that is not there, is damaged, or has a run to try again."""
        if self.complete:
            return
        size, total = self.chunk_size, self._design.size
        missing = [at for at in self._starts() if (part := self._read(at)) is None or part.errors]
        runner.done = total - sum(min(size, total - start) for start in missing)
        for finished in runner.chunks(self._design, missing, size, keep_series):
            self.save(finished)
        self._finish()

    def save(self, finished: Finished) -> None:
        disk.save_part(self._part(finished.start), finished)

    def _finished(self) -> Iterator[Finished]:
        for start in self._starts():
            if (finished := self._read(start)) is None:
                raise OSError(Message("{file} has gone", file=self._part(start).name))
            yield finished

    def _finish(self) -> None:
        """Join the chunks in order, a few at a time, and only then remove them."""
        ours = [*self._tables * self._manifest["complete"], MANIFEST]
        with whole_folder(self._folder, MANIFEST, ours=ours) as draft:
            with ThreadPoolExecutor(1) as other_core:
                written = other_core.submit(self._write_series, draft / SERIES, self._series)
                failed = self._write_results(draft / RESULTS)
                written.result()
            if self._species:
                self._write_parts(draft / SPECIES, "species", self._species, SPECIES_SCORES)
                self._write_series(draft / SPECIES_SERIES, self._species_series)
            if grounds := self._design.plan.scenarios[0].ground:
                self._write_parts(draft / GROUNDS, "ground", list(grounds), GROUND_SCORES)
            self._manifest |= {"complete": True, "failed": failed}
            self._write_manifest(draft)
        if not failed:  # otherwise the next command needs them, to try only the failed again
            shutil.rmtree(self._parts)

    def _write_results(self, path: Path) -> int:
        failed, blank = 0, [""] * len(SCORES)
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            varied = self._manifest["varied"]
            writer.writerow(["policy", "replicate", *varied, *SCORES, "seed", "run", "error"])
            for start, kept, errors in self._finished():
                scores = iter(_field(kept, "scores", len(SCORES)).tolist())
                for row, run in enumerate(self._design[start : start + self.chunk_size]):
                    lead = [inert(run.scenario.policy), run.turn, *run.settings.values()]
                    values = blank if row in errors else next(scores)
                    writer.writerow([*lead, *values, run.seed, start + row, errors.get(row, "")])
                failed += len(errors)
        return failed

    def _write_parts(
        self, path: Path, part: str, names: list[str], headings: Iterable[str]
    ) -> None:
        """A row for each species, or each ground, of each run."""
        plan = self._design.plan
        with path.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["policy", "replicate", part, *headings, "run"])
            for finished in self._finished():
                for run, kept in zip(_good_runs(finished).tolist(), finished.kept, strict=True):
                    group, policy = divmod(run, len(plan.scenarios))
                    lead = inert(plan.scenarios[policy].policy), group % plan.experiment.replicates
                    for name, scores in zip(names, kept[part], strict=True):
                        writer.writerow([*lead, inert(name), *scores.tolist(), run])

    def _write_series(self, path: Path, table_of: Callable[[Finished], pa.Table]) -> None:
        tables = map(table_of, self._finished())
        group = [next(tables)]
        with pq.ParquetWriter(path, group[0].schema, use_dictionary=["policy"]) as writer:
            for table in tables:
                if sum(map(len, group)) > _GROUP_ROWS:
                    writer.write_table(pa.concat_tables(group))
                    group = []
                group.append(table)
            writer.write_table(pa.concat_tables(group))

    def _series(self, finished: Finished) -> pa.Table:
        return self._by_year(_good_runs(finished), finished.kept, "annual", ANNUAL)

    def _species_series(self, finished: Finished) -> pa.Table:
        runs, count = _good_runs(finished), len(self._species)
        table = self._by_year(runs.repeat(count), finished.kept, "species_annual", SPECIES_ANNUAL)
        which = np.tile(np.arange(count).repeat(self._design.plan.experiment.years), len(runs))
        return table.add_column(3, "species", pa.array(self._species).take(which))

    def _by_year(
        self, runs: np.ndarray, kept: Any, field: str, headings: Sequence[str]
    ) -> pa.Table:
        plan = self._design.plan
        run = np.repeat(runs, years := plan.experiment.years)
        annual = _field(kept, field, len(headings), years)
        group, policy = np.divmod(run, len(plan.scenarios))
        names = pa.array([scenario.policy for scenario in plan.scenarios])
        columns = {name: annual[:, place].ravel() for place, name in enumerate(headings)}
        return pa.table(
            {
                "run": run,
                "policy": names.take(policy),
                "replicate": group % plan.experiment.replicates,
                "year": np.tile(np.arange(1, years + 1), len(annual)),
                **columns,
            }
        )


def _good_runs(finished: Finished) -> np.ndarray:
    rows = np.arange(len(finished.kept) + len(finished.errors))
    return finished.start + np.delete(rows, list(finished.errors))


def _field(kept: Any, name: str, *shape: int) -> np.ndarray:
    """Of `keep_series`' records, of which there are none if every run failed."""
    return np.reshape(kept[name] if len(kept) else [], (-1, *shape))
