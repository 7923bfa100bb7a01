"""Opening a finished batch's folder."""

import json
import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from abm.batch.running.experiment import Experiment
from abm.errors import InputError
from abm.model.output.places import GROUND_SCORES
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS
from abm.scenario.trail import Trail
from abm.shown import Shown
from abm.text import inert

FORMATS = (1, 4)  # the second holds a scenario of format 4
MANIFEST, RESULTS, SERIES = "manifest.json", "results.csv", "annual.parquet"
SPECIES, SPECIES_SERIES = "species.csv", "species_annual.parquet"
GROUNDS = "grounds.csv"


class Batch(Shown):
    """A finished batch. Its tables are read when first asked for."""

    def __init__(self, folder: Path, manifest: dict[str, Any]) -> None:
        self.folder, self.manifest = folder, manifest

    def to_dict(self) -> dict[str, Any]:
        return {"folder": str(self.folder), **{n: self.manifest[n] for n in ("runs", "failed")}}

    def report(self, folder: str | os.PathLike[str] | None = None, force: bool = False) -> Path:
        """Write the report beside the batch's tables, as the command does, or in another folder."""
        beside = folder is None or Path(folder).resolve() == self.folder.resolve()
        return Shown._reports().report(self, Path(folder or self.folder), force, beside)

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """Each policy's scenario, before the varied keys are set."""
        return stored_scenarios(self.manifest)

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row for each run: `run`, `policy`, `replicate`, `seed`, the varied keys, the scores
        and `error`, which is empty unless the run failed."""
        return pd.concat(pieces(self), ignore_index=True)

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each year of each run that did not fail; `run` joins it to `results`."""
        return pd.read_parquet(self.folder / SERIES)

    @cached_property
    def species(self) -> pd.DataFrame:
        """A row for each species of each run that did not fail, with its scores."""
        return pd.concat(part_pieces(self, "species"), ignore_index=True)

    @cached_property
    def grounds(self) -> pd.DataFrame:
        """The same for each named `ground`, with the grounds' own scores."""
        return pd.concat(part_pieces(self, "ground"), ignore_index=True)

    @cached_property
    def species_annual(self) -> pd.DataFrame:
        """A row for each year of each species. It is empty for a plain stock."""
        path = self.folder / SPECIES_SERIES
        return pd.read_parquet(path) if path.exists() else pd.DataFrame()


def part_pieces(batch: Batch, part: str) -> Iterator[pd.DataFrame]:
    """The table of each "species" or each "ground", a piece at a time."""
    file, known = (SPECIES, [*SPECIES_SCORES]) if part == "species" else (GROUNDS, [*GROUND_SCORES])
    if not (parts := getattr(next(iter(batch.scenarios.values())), part)):
        yield pd.DataFrame(columns=["policy", "replicate", part, *known, "run"])
        return
    names = {inert(name): name for name in (*batch.scenarios, *parts)}
    for piece in _texts(batch.folder / file):
        for key in ("policy", part):
            piece[key] = piece[key].map(names)
        scores = [score for score in known if score in piece]
        yield piece.astype({"replicate": "int64", "run": "int64"} | dict.fromkeys(scores, float))


def _texts(path: Path) -> Iterator[pd.DataFrame]:
    """As text: Python's own conversion gives back every digit, and a policy can be "NA"."""
    with pd.read_csv(path, dtype=object, keep_default_na=False, chunksize=10_000) as parts:
        yield from parts


def pieces(batch: Batch) -> Iterator[pd.DataFrame]:
    """`results`, a part at a time."""
    names = {inert(name): name for name in batch.scenarios}
    kinds: dict[str, Any] = dict.fromkeys(("replicate", "seed", "run"), "int64")
    for key in batch.manifest["varied"]:
        if PARAMETERS[key].limits:
            kinds[key] = "int64" if PARAMETERS[key].whole else float
    for piece in _texts(batch.folder / RESULTS):
        scores = [score for score in SCORES if score in piece]
        piece[scores] = piece[scores].where(piece[scores] != "", "nan")
        piece["policy"] = piece["policy"].map(names)
        for key in batch.manifest["varied"]:
            if PARAMETERS[key].switch:
                piece[key] = piece[key] == "True"
        yield piece.astype(kinds | dict.fromkeys(scores, float))


def load_batch(folder: str | os.PathLike[str]) -> Batch:
    """Open the folder that `piracema batch` wrote."""
    manifest = read_manifest(Path(folder))
    if not manifest["complete"]:
        raise InputError(
            "{folder} holds an unfinished batch. Run its command again to finish it.", folder=folder
        )
    return Batch(Path(folder), manifest)


def finished_files(folder: Path) -> list[str]:
    """Those of the finished batch in a folder, if it holds one."""
    try:
        fishery = next(iter(load_batch(folder).scenarios.values()))
    except InputError:
        return []
    return [*tables_of(fishery), MANIFEST]


def tables_of(fishery: Scenario) -> list[str]:
    by_species = [SPECIES, SPECIES_SERIES] * bool(fishery.species)
    return [RESULTS, SERIES, *by_species, *[GROUNDS] * bool(fishery.ground)]


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        version = manifest["format"]
        if version in FORMATS:
            Experiment.model_validate(manifest["experiment"])
            stored_scenarios(manifest)
            return dict(manifest, complete=manifest["complete"])
    except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            "{path} is missing or is not a batch's. Name another folder.", path=path
        ) from None
    raise InputError(
        "{path} has format {version}; this Piracema reads {known}. Upgrade it.",
        path=path,
        version=version,
        known=FORMATS[-1],
    )


def stored_scenarios(manifest: dict[str, Any]) -> dict[str, Scenario]:
    replaced = manifest.get("replaced", {})
    return {
        name: Scenario.model_validate(tables | {"trail": Trail(replaced=replaced.get(name, {}))})
        for name, tables in manifest["scenarios"].items()
    }
