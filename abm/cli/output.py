"""What the commands share on the way out: strict JSON, messages and safe output paths."""

import codecs
import json
import math
import sys
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from abm.errors import InputError
from abm.text import printable

AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
Out = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write tables and report.html here.")
]
Detail = Annotated[bool, typer.Option("--detail", help="Print every finding, table and warning.")]
Force = Annotated[bool, typer.Option("--force", help="Replace the files of an earlier run.")]

SPELL_OUT = "piracema-spell-out"  # what a stream does with a character that its encoding lacks
_SPELLINGS = {
    "−": "-", "–": "-", "—": "-", "─": "-", "≈": "~", "±": "+/-", "×": "x", "÷": "/", "·": "*",
    "≤": "<=", "≥": ">=", "→": "->", "∞": "inf", "′": "'", "’": "'", "…": "...", "°": "deg ",
    "μ": "mu", "σ": "sigma", "φ": "phi", "ρ": "rho", "λ": "lambda", "χ": "chi", "√": "sqrt",
}  # fmt: skip


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """A minus sign must survive a Windows code page."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(letter) or bare or "?", error.start + 1


codecs.register_error(SPELL_OUT, _spell_out)


def print_json(payload: dict[str, Any]) -> None:
    """Print strict JSON: NaN and infinity become null."""
    print(json.dumps(_strict(payload), allow_nan=False))


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {str(key): _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    if hasattr(value, "tolist"):
        return _strict(value.tolist())
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value


def tell(message: str) -> None:
    """Say something on standard error, where it cannot spoil the JSON."""
    print(printable(message), file=sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")


def check_out(folder: Path | None, force: bool) -> None:
    """Refuse, before any work is done, an output folder that already holds files."""
    if folder is None:
        return
    for path in (folder, *folder.parents):
        if path.exists() and not path.is_dir():
            raise InputError(f"{path} is a file. Give --out a folder.")
    if folder.is_dir() and any(folder.iterdir()) and not force:
        raise InputError(f"{folder} already holds files. Name another folder, or add --force.")


def check_new_file(path: Path, force: bool, inputs: Iterable[Path | None]) -> None:
    """Refuse to replace a file without --force, or an input at all."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file.")
    if path.exists() and any(given and given.exists() and path.samefile(given) for given in inputs):
        raise InputError(f"{path} is an input of this command. Name another file.")
    if path.exists() and not force:
        raise InputError(f"{path} already exists. Name another file, or add --force.")
    check_out(path.parent, force=True)
