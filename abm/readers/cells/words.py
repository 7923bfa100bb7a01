"""A cell's text: tidied, compared, and quoted in messages."""

import re
import shlex
import unicodedata
from collections.abc import Collection, Iterable
from typing import Any

from abm.errors import InputError
from abm.messages import Counted, Message
from abm.text import printable

_STARTS_AS_NUMBER = re.compile(r"\s*['+-]?\d(?!\d*_)")
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)")


def names(text: str) -> tuple[str, ...]:
    """Headings, from a list with commas."""
    return tuple(text.split(", "))


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def clean(cell: Any) -> str:
    """A cell as one trimmed line."""
    return " ".join(str(cell).replace("\u200b", "").split())


def plain(text: str) -> str:
    """Lower-case words, with no accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def words_of(heading: str) -> list[str]:
    """The words of a heading, however they were run together: "TripID2" has three."""
    return plain(_JOINT.sub(" ", heading[:200])).split()


def is_figure(cell: Any) -> bool:
    """Whether a cell looks like a number or a date."""
    return not isinstance(cell, str) or bool(_STARTS_AS_NUMBER.match(cell))


def label(cell: Any) -> str:
    """A cell as a name: a workbook's 7.0 is "7"."""
    return cell if isinstance(cell, str) else str(cell).removesuffix(".0")


def quote(cell: Any) -> str:
    """A cell for a message: in quotes, short, and with nothing a terminal would obey."""
    text = printable(clean(cell)[:41])
    return f"'{text[:40]}…'" if len(text) > 40 else f"'{text}'"


def quote_all(cells: Iterable[Any], most: int = 10) -> str:
    named = [cell for cell in cells if cell != ""]
    return ", ".join(quote(label(cell)) for cell in named[:most]) + ", …" * (len(named) > most)


def typed(*parts: str) -> str:
    """A flag's value as it would be typed: a heading, or a heading and a value."""
    text = printable("=".join(part[:60] for part in parts))
    if re.fullmatch(r"[\w=+.-]+", text):
        return text
    return shlex.quote(text) if re.search(r'["$`!\\]', text) else f'"{text}"'


def check_choice(flag: str, given: str | None, choices: Collection[str]) -> None:
    if given is not None and given not in choices:
        value, known = quote(given), ", ".join(choices)
        raise InputError(
            "{flag} is {value}. Give one of {choices}.", flag=flag, value=value, choices=known
        )


def parse_pairs(flag: str, pairs: Iterable[str]) -> dict[str, list[str]]:
    """What `typed` gives, read back: the values for each name."""
    parsed: dict[str, list[str]] = {}
    for pair in pairs:
        name, mark, value = pair.partition("=")
        if not mark:
            raise InputError(
                "{flag} {value} has no =. Write it as in {flag} NAME=VALUE.",
                flag=flag,
                value=quote(pair),
            )
        parsed.setdefault(name.strip(), []).append(value.strip())
    return parsed


def parse_priors(pairs: list[str] | None) -> dict[str, tuple[float, float]]:
    priors = {}
    for name, (*_, text) in parse_pairs("--prior", pairs or []).items():
        try:
            low, high = map(float, text.split(":"))
        except ValueError:
            raise InputError(
                "--prior has {text}. Write a range as in r=0.3:1.2.", text=quote(text)
            ) from None
        priors[name] = low, high
    return priors


def name_rows(rows: Any, most: int = 5) -> Message:
    """A place, to stand by itself after a comma or a colon."""
    numbers = ", ".join(map(str, rows[:most]))
    if len(rows) > most:
        return Message("rows {numbers} and {more:,} more", numbers=numbers, more=len(rows) - most)
    return Counted("row {numbers}", "rows {numbers}", len(rows), numbers=numbers)
