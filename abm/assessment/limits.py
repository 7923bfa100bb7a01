"""The limits on a number that the user gives."""

from abm.errors import InputError
from abm.messages import Message, Text
from abm.translation import deferred

_IN_WORDS = {
    "a year": deferred("{limit} a year"),
    "years": deferred("{limit} years"),
    "classes": deferred("{limit} classes"),
}


def check_range(name: Text, value: float | None, low: float, high: float, unit: str = "") -> None:
    """Refuse a value outside its limits, NaN included. None is a value not given."""
    if value is None or low <= value <= high:
        return
    # The numbers are written as they would be typed, with a decimal point in any language.
    given, least, most = str(value), f"{low:g}", f"{high:g}"
    limit = Message(_IN_WORDS[unit], limit=most) if unit in _IN_WORDS else f"{most} {unit}".rstrip()
    raise InputError(
        "{name} is {value}. Give a number from {low} to {high}.",
        name=name,
        value=given,
        low=least,
        high=limit,
    )
