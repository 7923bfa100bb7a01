"""What the commands share on the way out: strict JSON, and messages."""

import codecs
import functools
import json
import math
import sys
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from abm.paths import held
from abm.text import printable
from abm.translation import say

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


def holds_out(command: Callable[..., None]) -> Callable[..., None]:
    """The command has its --out to itself, from before its work until it ends."""

    @functools.wraps(command)
    def holding(**flags: Any) -> None:
        with held(flags["out"], flags["force"]):
            command(**flags)

    return holding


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
        tell(say("Warning: {warning}", warning=warning))
