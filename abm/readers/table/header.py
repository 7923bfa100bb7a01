"""Finding a table's header, and the column that holds each field."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from abm.errors import InputError
from abm.text import printable

_FILLERS = re.compile(
    r"\b(total|totais|totales|annual|anual|de|da|do|del|of|the|em|in|en|n|no|num|numero|number"
    r"|(per|por) (year|ano)|kg|kgs|t|ton|tons|tonnes|toneladas)\b"
)
_BRACKETS = re.compile(r"[(\[].*[)\]]")
# A rate, a value or a running sum of something is not the thing itself.
_DERIVED = re.compile(
    r"\b(per|por|rate|taxa|tasa|value|valor|price|preco|precio|cost|custo|costo|mean|media|medio"
    r"|cumulative|acumulad[ao]|cv|sd|se|log|ln|unit|unidade|unidad|type|tipo|method|local|area"
    r"|consistencia|status)\b"
)
_STARTS_AS_NUMBER = re.compile(r"\s*['+-]?\d")

_NAMED, _BEGINS, _WEAK = range(3)


@dataclass(frozen=True)
class Field:
    """Something a table may hold, and the headings it goes by, in the form `heading_key` gives."""

    name: str
    flag: str
    headings: tuple[str, ...]
    weak_headings: tuple[str, ...] = ()  # taken only when no column has one of `headings`
    given: str | None = None  # the user's own choice of column
    optional: bool = False  # only a clue: the first match will do

    def rank(self, heading: str) -> int | None:
        """How well a heading fits: the lower the better, None for not at all."""
        if self.given is not None:
            if heading.casefold() == clean(self.given).casefold():
                return _NAMED
            if plain(heading) and plain(heading) == plain(self.given):
                return _BEGINS
            bare = plain(_BRACKETS.sub(" ", heading))
            return _WEAK if bare and bare == plain(self.given) else None
        key = heading_key(heading)
        if key in self.headings:
            return _NAMED
        if key in self.weak_headings:
            return _WEAK
        begins = key.startswith(tuple(f"{name} " for name in self.headings))
        if begins and not self.optional and not _DERIVED.search(key) and len(heading) < 60:
            return _BEGINS
        return None


def names(text: str) -> tuple[str, ...]:
    """Headings, from a list with commas."""
    return tuple(text.split(", "))


def clean(cell: Any) -> str:
    """A cell as one trimmed line."""
    return " ".join(str(cell).replace("\u200b", "").split())


def plain(text: str) -> str:
    """Lower-case words, with no accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """A heading with no unit or filler: "Captura total (kg)" gives "captura"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", _BRACKETS.sub(" ", heading[:200]))
    words = plain(words.replace("/", " per "))
    return " ".join(_FILLERS.sub(" ", words).split()) or words


def quote(cell: Any) -> str:
    """A cell for a message: in quotes, short, and with nothing a terminal would obey."""
    text = printable(clean(cell)[:41])
    return f"'{text[:40]}…'" if len(text) > 40 else f"'{text}'"


def is_figure(cell: Any) -> bool:
    """Whether a cell looks like a number or a date."""
    return not isinstance(cell, str) or bool(_STARTS_AS_NUMBER.match(cell))


def count_fields(row: Sequence[Any], fields: Sequence[Field]) -> int:
    """How many of the fields a row would name, were it the header."""
    headings = [clean(cell) for cell in row[:500] if cell != ""]
    worded = [heading for heading in headings if not heading.isdecimal()]
    return sum(
        any(field.rank(heading) is not None for heading in (headings if field.given else worded))
        for field in fields
        if not field.optional
    )


def find_header(rows: Sequence[Sequence[Any]], fields: Sequence[Field]) -> tuple[int, int]:
    """The position of the likeliest header, and the number of fields it names."""
    position, best, past_data = 0, (0, False), False
    for number, row in enumerate(rows):
        filled = [cell for cell in row if clean(cell)]
        count = min(count_fields(row, fields), len(filled))
        if sum(map(is_figure, filled)) >= 2 and count < 2:
            past_data = best[0] >= 2
            continue
        # A title may name the fields too, so of two such rows the one nearer the data wins.
        score = (count, len(filled) > 1)
        if filled and score >= best and not past_data:
            position, best = number, score
    return position, best[0]


def match_columns(
    headings: list[str], fields: Sequence[Field], place: str
) -> tuple[dict[str, int], list[str]]:
    """Each field's column, and a note wherever the choice was not obvious."""
    columns: dict[str, int] = {}
    notes = []
    for field in sorted(fields, key=lambda field: field.given is None):
        ranked = sorted(
            (rank, position)
            for position, heading in enumerate(headings)
            if position not in columns.values() and (rank := field.rank(heading)) is not None
        )
        if not ranked:
            if field.given is not None:
                raise InputError(
                    f"{place}: no column is headed {quote(field.given)}. "
                    f"Give {field.flag} one of {list_headings(headings)}."
                )
            continue
        rank, columns[field.name] = ranked[0]
        if field.optional:
            continue
        first, *others = (quote(headings[position]) for _, position in ranked)
        if others and ranked[1][0] == rank:
            mend = "Rename one" if first == others[0] else f"Choose with {field.flag}"
            raise InputError(
                f"{place}: both {first} and {others[0]} could be the {field.name}. {mend}."
            )
        if field.given is None and (others or rank == _BEGINS):
            notes.append(f"The {field.name} was read from {first}; {field.flag} chooses another.")
    return columns, notes


def list_headings(headings: list[str]) -> str:
    named = [quote(heading) for heading in headings if heading]
    return ", ".join(named[:10]) + (", …" if len(named) > 10 else "")
