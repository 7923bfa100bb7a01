"""Opening a finished batch's folder."""

import json
import os
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from abm.batch.experiment import Experiment
from abm.errors import InputError
from abm.model.scores import SCORES
from abm.scenario.scenario import PARAMETERS, Scenario
from abm.text import inert

FORMAT = 1
MANIFEST, RESULTS, SERIES = "manifest.json", "results.csv", "annual.parquet"


class Batch:
    """A finished batch. Its tables are read when first asked for."""

    def __init__(self, folder: Path, manifest: dict[str, Any]) -> None:
        self.folder, self.manifest = folder, manifest

    @cached_property
    def scenarios(self) -> dict[str, Scenario]:
        """Each policy's scenario, before the varied keys are set."""
        return stored_scenarios(self.manifest)

    @cached_property
    def results(self) -> pd.DataFrame:
        """A row for each run: `run`, `policy`, `replicate`, `seed`, the varied keys, the scores
        and `error`, which is empty unless the run failed."""
        return pd.concat(self._pieces(), ignore_index=True)

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each year of each run that did not fail; `run` joins it to `results`."""
        return pd.read_parquet(self.folder / SERIES)

    def _pieces(self) -> Iterator[pd.DataFrame]:
        names = {inert(name): name for name in self.scenarios}
        kinds: dict[str, Any] = dict.fromkeys(("replicate", "seed", "run"), "int64")
        for key in self.manifest["varied"]:
            if PARAMETERS[key].limits:
                kinds[key] = "int64" if PARAMETERS[key].whole else float
        path = self.folder / RESULTS
        # Read as text: Python's own conversion gives back every digit, and a policy can be "NA".
        with pd.read_csv(path, dtype=object, keep_default_na=False, chunksize=10_000) as pieces:
            for piece in pieces:
                scores = [score for score in SCORES if score in piece]
                piece[scores] = piece[scores].where(piece[scores] != "", "nan")
                piece["policy"] = piece["policy"].map(names)
                for key in self.manifest["varied"]:
                    if isinstance(PARAMETERS[key].default, bool):
                        piece[key] = piece[key] == "True"
                yield piece.astype(kinds | dict.fromkeys(scores, float))


def load_batch(folder: str | os.PathLike[str]) -> Batch:
    """Open the folder that `piracema batch` wrote."""
    manifest = read_manifest(Path(folder))
    if not manifest["complete"]:
        raise InputError(f"{folder} holds an unfinished batch. Run its command again to finish it.")
    return Batch(Path(folder), manifest)


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        version = manifest["format"]
        if version == FORMAT:
            Experiment.model_validate(manifest["experiment"])
            stored_scenarios(manifest)
            return dict(manifest, complete=manifest["complete"])
    except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError, AttributeError):
        raise InputError(f"{path} is missing or is not a batch's. Name another folder.") from None
    raise InputError(f"{path} has format {version}; this Piracema reads {FORMAT}. Upgrade it.")


def stored_scenarios(manifest: dict[str, Any]) -> dict[str, Scenario]:
    return {name: Scenario.model_validate(tables) for name, tables in manifest["scenarios"].items()}
