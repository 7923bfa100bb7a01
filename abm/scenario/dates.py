"""Days of the year, such as "15 Nov", and the steps that lie between two of them."""

import math
import re
from typing import Annotated, Any

from pydantic import BeforeValidator

from abm.errors import InputError

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_STEPS = 48
_FILLERS = (
    "de", "of", "the", "el", "dia", "día",
    "st", "nd", "rd", "th", "º", "o", "ro", "ero",  # 1st, 1º, 1ro
)  # fmt: skip
_LENGTHS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_NUMBERS = {name.lower(): number for number, name in enumerate(MONTHS, 1)} | {
    "ene": 1, "fev": 2, "abr": 4, "mai": 5, "ago": 8, "set": 9, "out": 10, "dez": 12, "dic": 12,
}  # fmt: skip


def tidy_day(value: Any) -> str:
    """A day in English, Portuguese or Spanish, as files hold it."""
    text = re.sub(r"\b(first|primeiro|primero)\b", "1", str(value).lower())
    numbers = [int(number) for number in re.findall(r"\d{1,4}", text)]
    words = [word for word in re.findall(r"[^\W\d]+", text) if word not in _FILLERS]
    day = month = 0
    if len(numbers) == 1 and len(words) == 1:
        day, month = numbers[0], _NUMBERS.get(words[0][:3], 0)
    elif len(numbers) == 2 and not words and isinstance(value, str):
        day, month = max(numbers), min(numbers)
        if month < day <= 12:
            raise InputError('could be day first or month first; name the month, as in "15 Nov"')
    if not (1 <= month <= 12 and 1 <= day <= _LENGTHS[month - 1]):
        raise InputError('is not a day of the year; write it like "15 Nov"')
    return f"{day} {MONTHS[month - 1]}"


Day = Annotated[str, BeforeValidator(tidy_day)]


def year_share(day: str, part: float = 0.5) -> float:
    """How far through the year a day is, from 0 to 1, with twelve equal months."""
    number, name = day.split()
    month = MONTHS.index(name)
    return (month + (int(number) - 1 + part) / _LENGTHS[month]) / 12


def day_at(share: float) -> str:
    """The day that holds the given share of the year."""
    month, part = divmod(share % 1 * 12, 1)
    return f"{int(part * _LENGTHS[int(month)]) + 1} {MONTHS[int(month)]}"


def steps_between(first: str, last: str) -> list[bool]:
    """For each step of the year, whether its middle falls in the period, across New Year too."""
    start, end = year_share(first, 0), year_share(last, 1)
    length = (end - start) % 1
    return steps_from(start, length if length > 1e-9 else 1)


def first_step(day: str) -> int:
    """The first step of a period that starts on that day."""
    return math.ceil(year_share(day, 0) * _STEPS - 0.5) % _STEPS


def steps_from(start: float, length: float) -> list[bool]:
    """The same, for a period given in shares of the year."""
    return [((step + 0.5) / _STEPS - start) % 1 < length for step in range(_STEPS)]
