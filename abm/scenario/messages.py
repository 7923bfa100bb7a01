"""One clear line for each way that a parameter can be wrong."""

import difflib
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from abm.scenario.declare import ANY_SPECIES, Declaration
from abm.scenario.files import Document

_EXPECTED = {
    "int": "a whole number",
    "float": "a number, without quotes and with a decimal point",
    "finite": "a finite number",
    "bool": "true or false",
    "string": 'text in "quotes"',
    "tuple": "a list in [brackets]",
    "list": "a list in [brackets]",
    "model": "a [section] with keys under it",
    "dict": "a [section] with keys under it",
}


def unknown_key(key: str, known: Iterable[str]) -> str:
    keys = list(known)
    if key.startswith("species.") and key.count(".") > 1:
        keys = [k.replace(ANY_SPECIES, key.rpartition(".")[0]) for k in keys if ANY_SPECIES in k]
    keys += sorted({name.split(".")[0] for name in keys if "." in name} - {key})
    near = difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.75)
    near = near or [name for name in keys if name.endswith("." + key.split(".")[-1].lower())]
    near = near or difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.5)
    hint = f"Did you mean {near[0]}?" if near else "The manual's reference lists the keys."
    return f"{key} is not a known key. {hint}"


def not_in_policy(key: str, allowed: Iterable[str], document: Document) -> str:
    return (
        f"{document.place(key)}: {key} does not belong in a policy. "
        f"A policy can hold: {', '.join(allowed)}."
    )


def explain(
    error: ValidationError, known: Mapping[str, Declaration], document: Document | None
) -> str:
    """The first fault. A misspelt key comes before the missing one that it causes."""
    fault = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    key = ".".join(str(part) for part in fault["loc"] if isinstance(part, str))
    message = _describe(key, fault, known)
    return f"{document.place(key)}: {message}" if document else message


def _describe(key: str, fault: Any, known: Mapping[str, Declaration]) -> str:
    kind, value, declared = fault["type"], fault["input"], known.get(key)
    shown = key if isinstance(value, dict | BaseModel) else f"{key} = {_short(value)}"
    if kind == "extra_forbidden":
        return unknown_key(key, known)
    if kind == "missing" and not isinstance(fault["loc"][-1], int):
        if declared:
            return f"{key} is missing. Add it: {declared.meaning} ({declared.unit})."
        return f"[{key}] is missing. `piracema calibrate` writes a whole fishery file."
    if kind == "value_error":
        return f"{shown or 'The scenario'} {fault['ctx']['error']}."
    if kind in ("greater_than_equal", "less_than_equal") and declared and declared.limits:
        low, high = declared.limits
        unit = f" ({declared.unit})" if declared.unit else ""
        return f"{shown} is out of range. Give a value from {low:,.10g} to {high:,.10g}{unit}."
    if kind == "literal_error":
        return f"{shown} is not a choice. Give {fault['ctx']['expected']}."
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return f"{shown} has the wrong form. Give {expected}."
    return f"{shown} has the wrong form: {fault['msg'].lower()}."


def _short(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."
