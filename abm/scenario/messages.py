"""One clear line for each way that a parameter can be wrong."""

import difflib
import re
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from abm.restating import restate
from abm.scenario.declare import ANY_SPECIES, Declaration
from abm.scenario.files import Document, did_you_mean
from abm.translation import current, deferred, either, say

_LIST = deferred("Give a list in [brackets].")
_SECTION = deferred("Give a [section] with keys under it.")
_EXPECTED = {
    "int": deferred("Give a whole number."),
    "float": deferred("Give a number, without quotes and with a decimal point."),
    "finite": deferred("Give a finite number."),
    "bool": deferred("Give true or false."),
    "string": deferred('Give text in "quotes".'),
    "tuple": _LIST,
    "list": _LIST,
    "model": _SECTION,
    "dict": _SECTION,
}
# Pydantic's own words for the remaining faults, marked so that `restate` knows them.
_OF_PYDANTIC = (
    deferred("field required"),
    deferred("input should be greater than or equal to {limit}"),
    deferred("input should be less than or equal to {limit}"),
    deferred("tuple should have at least {limit} item after validation, not {count}"),
    deferred("tuple should have at most {limit} items after validation, not {count}"),
)


def as_typed(value: float) -> str:
    """A number to be copied into a file, where a local 1.000 would be read as 1."""
    return format(value, ",.10g" if current() == "en" else ".10g")


def unknown_key(key: str, known: Iterable[str]) -> str:
    keys = list(known)
    if key.startswith("species.") and key.count(".") > 1:
        keys = [k.replace(ANY_SPECIES, key.rpartition(".")[0]) for k in keys if ANY_SPECIES in k]
    keys += sorted({name.split(".")[0] for name in keys if "." in name} - {key})
    near = difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.75)
    near = near or [name for name in keys if name.endswith("." + key.split(".")[-1].lower())]
    near = near or difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.5)
    hint = did_you_mean(near[0]) if near else say("The manual's reference lists the keys.")
    return " ".join([say("{key} is not a known key.", key=key), hint])


def not_in_policy(key: str, allowed: Iterable[str], document: Document) -> str:
    return say(
        "{place}: {key} does not belong in a policy. A policy can hold: {allowed}.",
        place=document.place(key),
        key=key,
        allowed=", ".join(allowed),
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
            meaning, unit = say(declared.meaning), say(declared.unit)
            return say(
                "{key} is missing. Add it: {meaning} ({unit}).", key=key, meaning=meaning, unit=unit
            )
        return say("[{key}] is missing. `piracema calibrate` writes a whole fishery file.", key=key)
    if kind == "value_error":
        # A validator gives a predicate. Its subject is the key, so it must agree with any gender.
        subject = shown or say("The scenario")
        return f"{subject} {fault['ctx']['error']}."
    if kind in ("greater_than_equal", "less_than_equal") and declared and declared.limits:
        low, high = map(as_typed, declared.limits)
        high += f" ({say(declared.unit)})" if declared.unit else ""
        return say(
            "{setting} is out of range. Give a value from {low} to {high}.",
            setting=shown,
            low=low,
            high=high,
        )
    if kind == "literal_error":
        choices = either(re.findall("'.*?'", fault["ctx"]["expected"]))
        return say("{setting} is not a choice. Give {choices}.", setting=shown, choices=choices)
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return " ".join([say("{setting} has the wrong form.", setting=shown), say(expected)])
    reason = restate(fault["msg"].lower())
    return say("{setting} has the wrong form: {reason}.", setting=shown, reason=reason)


def _short(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."
