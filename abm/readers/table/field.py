"""What a reader looks for in a table, and how well a heading fits it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, lru_cache
from typing import Literal

from abm.messages import Text
from abm.readers.cells.words import clean, names, plain, words_of

_FILLERS = re.compile(
    r"\b(total|totais|totales|annual|anual|de|da|do|del|of|the|em|in|en|n|no|num|numero|number"
    r"|(per|por) (year|ano)|kg|kgs|t|ton|tons|tonnes|toneladas)\b"
)
_BRACKETS = re.compile(r"[(\[].*[)\]]")
# A rate, a value, a code or a running sum of something is not the thing itself.
DERIVED = re.compile(
    r"\b(per|por|rate|taxa|tasa|value|valor|price|preco|precio|cost|custo|costo|mean|media|medio"
    r"|cumulative|acumulad[ao]|cv|sd|se|log|ln|unit|unidade|unidad|type|tipo|method|local|area"
    r"|consistencia|status|id|code|codigo|revenue|receita|faturamento)\b"
)
# Nor is its share, or a limit on it.
_ABOUT = re.compile(r"\b(cod|flag|pct|percent|share|quota|limit|min|max|by|illegal|ilegal)\b")
_NAMING = re.compile(r"\b(id|code|cod|codigo|key|name|nome|nombre|\d+)\b")

NAMED, BEGINS, WEAK = range(3)
# What may pass for a field by its heading. `checks.py` tells each by its values.
Unlike = Literal[
    "row number", "record number", "trip number", "sample number", "running sum", "constant",
    "code", "error", "coordinate", "other quantity", "sale", "price",
]  # fmt: skip
AN_AMOUNT: tuple[Unlike, ...] = ("row number", "record number", "running sum")


@dataclass(frozen=True)
class Field:
    """Something a table may hold, and the headings it goes by, in the form `heading_key` gives."""

    name: str
    flag: Text
    headings: tuple[str, ...]
    weak_headings: tuple[str, ...] = ()  # taken only when no column has one of `headings`
    _: KW_ONLY
    given: str | None = None  # the user's own choice of column
    optional: bool = False  # only a clue: the first match will do
    holds: Literal["number", "date", "name", "anything"] = "anything"
    # With none of these fields found, any heading that has one of its words will do.
    loose_without: tuple[str, ...] | None = None
    unlike: tuple[Unlike, ...] = ("row number",)  # of numbers; the user's choice is not checked
    summed: bool = False  # it may be spread over several columns
    pooled: bool = False  # those may be one for each species
    multiplied: bool = False  # it may be given as a product of columns

    def rank(self, heading: str) -> int | None:
        """How well a heading fits: the lower the better, None for not at all."""
        if self.given is not None:
            forms = enumerate(zip(spellings(heading), self._given_forms, strict=True))
            return next((rank for rank, (form, given) in forms if form and form in given), None)
        key = heading_key(heading)
        if key in self.headings:
            return NAMED
        if key in self.weak_headings:
            return WEAK
        if self.holds == "name" and _NAMING.sub("", _bare(heading)).strip() in self.headings:
            return WEAK
        begins = key.startswith(tuple(f"{name} " for name in self.headings))
        derived = DERIVED.search(key) or (self.name == "count" and "relativ" in key)
        if begins and not self.optional and not derived and len(heading) < 60:
            return BEGINS
        return None

    @property
    def given_parts(self) -> list[str]:
        assert self.given is not None
        sign = "+" if self.summed else "*" if self.multiplied else None
        return [self.given, *self.given.split(sign)] if sign else [self.given]

    @cached_property
    def _given_forms(self) -> list[set[str]]:
        return [set(forms) for forms in zip(*map(as_typed, self.given_parts), strict=True)]

    def fits_loosely(self, heading: str) -> bool:
        """Whether a heading has one of this field's own words, or opens with a weak one."""
        key = _bare(heading)
        named = any(f" {name} " in f" {key} " for name in self.headings)
        if self.holds == "date":
            return named
        rate = re.search("[/%$]", heading) and self.name != "index"
        if rate or DERIVED.search(key) or _ABOUT.search(key):
            return False
        return named or any(f"{key} ".startswith(f"{n} ") for n in self.weak_headings if len(n) > 1)


@dataclass(frozen=True)
class Hints:
    """What the user says of a table, beyond its columns."""

    sheet: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    only: Mapping[str, str | Sequence[str]] | None = None
    pool: Sequence[str] = ()
    undated: str | None = None


YEAR = Field("year", "", names("year, ano, anio"), optional=True)
MONTH = Field("month", "", names("month, mes"), optional=True)
DAY = Field("day", "", names("day, dia"), optional=True)
_TRIPS = names("trip, viagem, viaje, tripid, landing form, ficha")
TRIP = Field("trip", "", _TRIPS, optional=True, holds="name")
_FISHERS = names("fisher, fisherman, pescador, boat, vessel, barco, embarcacao, embarcacion, canoa")
FISHER = Field("fisher", "", _FISHERS, optional=True, holds="name")


@lru_cache(maxsize=4096)
def spellings(heading: str) -> tuple[str, str, str]:
    """How a heading may be typed, by rank: as it is, in plain words, and with no brackets."""
    return heading.casefold(), plain(heading), plain(_BRACKETS.sub(" ", heading))


def as_typed(given: str) -> tuple[str, str, str]:
    """What to set against each of a heading's `spellings`."""
    return clean(given).casefold(), plain(given), plain(given)


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """A heading with no unit or filler: "Captura total (kg)" gives "captura"."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", _BRACKETS.sub(" ", heading[:200]))
    words = plain(words.replace("/", " per "))
    return " ".join(_FILLERS.sub(" ", words).split()) or words


@lru_cache(maxsize=4096)
def _bare(heading: str) -> str:
    return " ".join(_FILLERS.sub(" ", " ".join(words_of(_BRACKETS.sub(" ", heading)))).split())
