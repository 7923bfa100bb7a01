"""Keeping work on disk: a file appears whole or not at all, and a folder has one writer."""

import os
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import filelock
import numpy as np

from abm.batch.running.chunks import Finished
from abm.errors import InputError
from abm.messages import Worded

LOCK = ".lock"


@contextmanager
def whole(path: Path) -> Iterator[Path]:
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


def check_folder(folder: Path) -> None:
    if any(path.is_file() for path in (folder, *folder.parents)):
        raise InputError("{folder} is a file, or inside one. Give --out a folder.", folder=folder)


@contextmanager
def held(folder: Path) -> Iterator[None]:
    """Hold the folder against other writers. The system frees it however this process ends."""
    folder.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        try:
            stack.enter_context(filelock.FileLock(folder / LOCK, timeout=0))
        except filelock.Timeout:
            raise InputError(
                "{folder} is in use by a running experiment. Wait for it, or name another folder.",
                folder=folder,
            ) from None
        yield


def save_part(path: Path, finished: Finished) -> None:
    reasons = [reason.english for reason in finished.errors.values()]
    with whole(path) as draft, draft.open("wb") as file:
        np.savez(file, kept=finished.kept, failed=list(finished.errors), reasons=reasons)


def read_part(path: Path, start: int) -> Finished | None:
    """None if the file is not there, or its checksum fails."""
    try:
        with path.open("rb") as file, np.load(file) as part:
            failures = zip(part["failed"].tolist(), part["reasons"].tolist(), strict=True)
            return Finished(start, part["kept"], {row: Worded(str, why) for row, why in failures})
    except (FileNotFoundError, zipfile.BadZipFile, ValueError, EOFError, KeyError):
        return None
