"""One clear line for each way that a parameter can be wrong."""

import difflib
import re
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel, ValidationError

from abm.messages import Message, Worded, about, joined
from abm.restating import restate
from abm.scenario.declare import Declaration
from abm.scenario.files import Document, did_you_mean
from abm.scenario.keys import parse_key
from abm.scenario.species import predicated
from abm.translation import current, deferred, either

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


def unknown_key(key: str, known: Iterable[str]) -> Message:
    keys = list(known)
    if (typed := parse_key(key)).which:
        alike = (each for each in map(parse_key, keys) if each.section == typed.section)
        keys = [typed.sibling(each.name) for each in alike]
    keys += sorted({parse_key(name).section for name in keys} - {key, ""})
    near = difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.75)
    near = near or [name for name in keys if name.endswith("." + typed.name.lower())]
    near = near or difflib.get_close_matches(key.lower(), keys, n=1, cutoff=0.5)
    hint = did_you_mean(near[0]) if near else Message("The manual's reference lists the keys.")
    return joined([Message("{key} is not a known key.", key=key), hint])


def not_in_policy(key: str, allowed: Iterable[str], document: Document) -> Message:
    return Message(
        "{place}: {key} does not belong in a policy. A policy can hold: {allowed}.",
        place=document.place(key),
        key=key,
        allowed=", ".join(allowed),
    )


def explain(
    error: ValidationError, known: Mapping[str, Declaration], document: Document | None
) -> Message:
    """The first fault. A misspelt key comes before the missing one that it causes."""
    fault = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    key = ".".join(str(part) for part in fault["loc"] if isinstance(part, str))
    key = getattr(fault.get("ctx", {}).get("error"), "key", key)
    message = _describe(key, fault, known)
    return about(document.place(key), message) if document else message


def _describe(key: str, fault: Any, known: Mapping[str, Declaration]) -> Message:
    kind, value, declared = fault["type"], fault["input"], known.get(key)
    shown = key if isinstance(value, dict | BaseModel) else f"{key} = {_short(value)}"
    if kind == "extra_forbidden":
        return unknown_key(key, known)
    if kind == "missing" and not isinstance(fault["loc"][-1], int):
        if declared:
            meaning, unit = Message(declared.meaning), Message(declared.unit)
            return Message(
                "{key} is missing. Add it: {meaning} ({unit}).", key=key, meaning=meaning, unit=unit
            )
        return Message(
            "[{key}] is missing. `piracema calibrate` writes a whole fishery file.", key=key
        )
    if kind == "value_error":
        return predicated(shown or Message("The scenario"), fault["ctx"]["error"])
    if kind in ("greater_than_equal", "less_than_equal") and declared and declared.limits:
        low, high = (Worded(as_typed, limit) for limit in declared.limits)
        after = [" (", Message(declared.unit), ")"] if declared.unit else []
        return Message(
            "{setting} is out of range. Give a value from {low} to {high}.",
            setting=shown,
            low=low,
            high=joined([high, *after], ""),
        )
    if kind == "literal_error":
        choices = Worded(either, re.findall("'.*?'", fault["ctx"]["expected"]))
        return Message("{setting} is not a choice. Give {choices}.", setting=shown, choices=choices)
    if expected := _EXPECTED.get(kind.split("_")[0]):
        return joined([Message("{setting} has the wrong form.", setting=shown), Message(expected)])
    reason = Worded(restate, fault["msg"].lower())
    return Message("{setting} has the wrong form: {reason}.", setting=shown, reason=reason)


def _short(value: Any) -> str:
    text = str(value).lower() if isinstance(value, bool) else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."
