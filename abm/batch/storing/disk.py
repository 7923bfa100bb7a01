"""A finished chunk of runs, as a file."""

import zipfile
from pathlib import Path

import numpy as np

from abm.batch.running.chunks import Finished
from abm.messages import Worded
from abm.paths import whole_file


def save_part(path: Path, finished: Finished) -> None:
    reasons = [reason.english for reason in finished.errors.values()]
    with whole_file(path) as draft, draft.open("wb") as file:
        np.savez(file, kept=finished.kept, failed=list(finished.errors), reasons=reasons)


def read_part(path: Path, start: int) -> Finished | None:
    """None if the file is not there, or its checksum fails."""
    try:
        with path.open("rb") as file, np.load(file) as part:
            failures = zip(part["failed"].tolist(), part["reasons"].tolist(), strict=True)
            return Finished(start, part["kept"], {row: Worded(str, why) for row, why in failures})
    except (FileNotFoundError, zipfile.BadZipFile, ValueError, EOFError, KeyError):
        return None
