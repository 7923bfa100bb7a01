"""The one way to write: a file or a folder is whole or absent, and a failure leaves the earlier.

A folder may hold its user's files too, so it is never replaced itself. A run is drafted in the
hidden `.piracema`, which also lists the files that are ours, and then takes their place by renames.
"""

import errno
import hashlib
import json
import logging
import os
import secrets
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from glob import escape
from itertools import count
from pathlib import Path
from typing import Any

from abm.errors import InputError
from abm.translation import say

DRAFT = ".draft"
_HOME = ".piracema"
_LOCK, _NEW, _OLD, _LIST, _MOVES = (
    f"{_HOME}/{name}" for name in ("lock", "new", "old", "files.json", "moves.json")
)
_held: ContextVar[tuple[Path, ...]] = ContextVar("held", default=())


def contents(folder: Path) -> set[str]:
    """The names in a folder, less what writing leaves. Earlier releases left a `.lock`."""
    return {path.name for path in folder.glob("*") if path.suffix != DRAFT} - {_HOME, ".lock"}


def check_new_file(path: Path, force: bool, inputs: Iterable[Path | None] = ()) -> None:
    """Refuse, before any work is done, an input, a read-only place, or a file without --force."""
    if path.is_dir():
        raise InputError("{path} is a folder. Give the name of a file.", path=path)
    if not path.exists():
        _check_place(path.parent)
    elif any(given and given.exists() and path.samefile(given) for given in inputs):
        raise InputError("{path} is an input of this command. Name another file.", path=path)
    elif not force:
        raise InputError("{path} already exists. Name another file, or add --force.", path=path)
    elif not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(path))
    elif path.is_file():
        _check_place(path.resolve().parent)
    for left in path.parent.glob(f".{escape(path.name[:40])}.{'?' * 8}{DRAFT}"):  # by a kill
        left.unlink(missing_ok=True)


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A draft to write, which takes the path's place only once it is safely on disk."""
    if path.exists() and not path.is_file():  # a device or a pipe, which must stay one
        yield path
        return
    real = Path(os.path.realpath(path))
    draft = real.with_name(f".{real.name[:40]}.{secrets.token_hex(4)}{DRAFT}")
    with _naming(path, draft), _made(real.parent):
        try:
            yield draft
            _flush(draft)
            with suppress(OSError):
                shutil.copymode(real, draft)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def held(folder: Path | None, force: bool = True) -> Iterator[None]:
    """Keep other commands out of a folder, from before the work until it is written. Refuses one
    that is read-only, or holds files without `force`. It is freed however this process ends."""
    with ExitStack() as stack:
        if folder is not None:
            if (real := Path(os.path.realpath(folder))) not in _held.get():
                _check_place(folder)
                with _naming(folder, folder / _HOME):
                    stack.enter_context(_made(folder / _HOME))
                    stack.enter_context(_locked(folder))
                    _settle(folder)
                stack.callback(_held.reset, _held.set((*_held.get(), real)))
            if not force and contents(folder):
                raise InputError(
                    "{path} already holds files. Name another folder, or add --force.", path=folder
                )
        yield


@contextmanager
def whole_folder(
    folder: Path, last: str = "", *, adding: bool = False, ours: Iterable[str] = ()
) -> Iterator[Path]:
    """An empty folder to fill. Its files then replace the earlier run's, or join them if `adding`.

    `last` is the file that tells of a whole run: it comes last, and goes first. `ours` are files
    to replace that no list names. Any other file stays, under a new name if it is in the way.
    """
    draft = folder / _NEW
    with held(folder), _naming(folder, folder / _HOME):
        try:
            draft.mkdir()
            yield draft
            moves = _plan(folder, last, adding, ours)
            with whole_file(folder / _MOVES) as plan:
                plan.write_text(json.dumps(moves), encoding="utf-8")
            for source, target in moves:
                _move(folder, source, target)
            (folder / _MOVES).unlink()
        finally:
            _settle(folder)
    for source, target in moves:
        if not (source.startswith(_HOME) or target.startswith(_HOME)):
            told = say(
                "{path} was yours, or you had changed it. It is now {kept}.",
                path=folder / source,
                kept=folder / target,
            )
            logging.getLogger("abm").warning(told)


def is_listed(folder: Path) -> bool:
    """Earlier releases kept no list of what they wrote."""
    return (folder / _LIST).exists()


def _plan(folder: Path, last: str, adding: bool, ours: Iterable[str]) -> list[tuple[str, str]]:
    """The earlier run leaves before this one enters, so the two are never seen together."""
    draft = folder / _NEW
    names = [path.relative_to(draft).as_posix() for path in draft.rglob("*") if path.is_file()]
    new = {name: _digest(draft / name) for name in sorted(names, key=lambda n: (n == last, n))}
    listed = dict(_pairs(folder / _LIST)) | {name: _digest(folder / name) for name in ours}
    (draft / _HOME).mkdir()
    record = list(((listed if adding else {}) | new).items())
    (draft / _LIST).write_text(json.dumps(record), encoding="utf-8")
    for name in (*new, _LIST):
        _flush(draft / name)
    moves = []
    for name in dict.fromkeys([*reversed(listed), *new]):
        if os.path.lexists(path := folder / name) and (name in new or not adding):
            if (digest := _digest(path)) and digest in (listed.get(name), new.get(name)):
                moves.append((name, f"{_OLD}/{name}"))
            elif name in new:
                others = (path.with_stem(f"{path.stem}.kept-{n}") for n in count(1))
                free = next(other for other in others if not os.path.lexists(other))
                moves.append((name, free.relative_to(folder).as_posix()))
    moves += [(_LIST, f"{_OLD}/{_LIST}")] * is_listed(folder)
    return moves + [(f"{_NEW}/{name}", name) for name in (_LIST, *new)]


def _settle(folder: Path) -> None:
    """Undo a change of runs that a failure or a kill left half made, and clear the drafts."""
    for source, target in reversed(_pairs(folder / _MOVES)):
        if os.path.lexists(folder / target) and not os.path.lexists(folder / source):
            _move(folder, target, source)
    (folder / _MOVES).unlink(missing_ok=True)
    for left in (folder / _HOME).glob(f"*{DRAFT}"):
        left.unlink()
    for name in (_NEW, _OLD):
        shutil.rmtree(folder / name, ignore_errors=True)


def _move(folder: Path, source: str, target: str) -> None:
    (folder / target).parent.mkdir(parents=True, exist_ok=True)
    (folder / source).replace(folder / target)
    if not source.startswith(_HOME):
        with suppress(OSError):
            for emptied in Path(source).parents[:-1]:
                (folder / emptied).rmdir()


def _pairs(path: Path) -> list[Any]:
    """A damaged list, or one that reaches outside its folder, names nothing."""
    with suppress(FileNotFoundError, ValueError, TypeError):
        pairs = [(first, second) for first, second in json.loads(path.read_bytes())]
        names = [Path(name) for pair in pairs for name in pair]
        if not any(name.anchor or ".." in name.parts for name in names):
            return pairs
    return []


def _digest(path: Path) -> str:
    if path.is_symlink() or not path.is_file() or not os.access(path, os.R_OK):
        return ""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _flush(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())


def _check_place(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.parents) if path.exists())
    if not nearest.is_dir():
        raise InputError("{path} is a file. Give --out a folder.", path=nearest)
    try:
        tempfile.TemporaryFile(dir=nearest, prefix=".", suffix=DRAFT).close()
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(folder)) from None


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    import filelock  # slow to import

    with ExitStack() as stack:
        try:
            stack.enter_context(filelock.FileLock(folder / _LOCK, timeout=0))
        except filelock.Timeout:
            raise InputError(
                "{folder} is in use by another command. Wait for it, or name another folder.",
                folder=folder,
            ) from None
        except NotImplementedError:
            pass  # some network disks have no locks
        try:
            yield
        finally:
            if not is_listed(folder):  # nothing was written, so leave no trace
                with suppress(OSError):
                    (folder / _LOCK).unlink()


@contextmanager
def _made(folder: Path) -> Iterator[None]:
    """Folders that were made for the block, and are empty after it, go again."""
    missing = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        yield
    finally:
        for path in missing:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def _naming(path: Path, hidden: Path) -> Iterator[None]:
    """The system's refusal names the place that the user knows, and not our draft."""
    try:
        yield
    except OSError as error:
        if error.filename and not Path(str(error.filename)).is_relative_to(hidden):
            raise
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
