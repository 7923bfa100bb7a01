"""Checks on where output goes, so that nothing is overwritten unasked."""

from collections.abc import Iterable
from pathlib import Path

from abm.errors import InputError


def check_out(folder: Path | None, force: bool) -> None:
    """Refuse, before any work is done, an output folder that already holds files."""
    if folder is None:
        return
    for path in (folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise InputError("{path} is a file. Give --out a folder.", path=path)
    if folder.is_dir() and any(folder.iterdir()) and not force:
        raise InputError(
            "{path} already holds files. Name another folder, or add --force.", path=folder
        )


def check_new_file(path: Path, force: bool, inputs: Iterable[Path | None]) -> None:
    """Refuse to replace a file without --force, or an input at all."""
    if path.is_dir():
        raise InputError("{path} is a folder. Give the name of a file.", path=path)
    if path.exists() and any(given and given.exists() and path.samefile(given) for given in inputs):
        raise InputError("{path} is an input of this command. Name another file.", path=path)
    if path.exists() and not force:
        raise InputError("{path} already exists. Name another file, or add --force.", path=path)
    check_out(path.parent, force=True)
