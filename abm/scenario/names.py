"""Tables by name, of species or of grounds. Names match whatever their case, accents or spacing."""

import difflib
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from abm.errors import InputError
from abm.text import folded

LONGEST_NAME = 60


class Named(dict[str, Any]):
    """It can be hashed, since scenarios are keys of caches."""

    @cached_property
    def _hash(self) -> int:
        return hash(tuple(self.items()))

    def __hash__(self) -> int:  # type: ignore[override]
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return Named, (dict(self),)  # another process hashes text otherwise


def with_distinct_names(table: Mapping[str, Any]) -> Named:
    seen: dict[str, str] = {}
    for name in table:
        if not (folded(name) and name.isprintable() and len(name) <= LONGEST_NAME):
            raise InputError(
                "needs names of 1 to {most} characters; mend {name!r}",
                most=LONGEST_NAME,
                name=name[:20],
            )
        if (first := seen.setdefault(folded(name), name)) != name:
            raise InputError(
                "has both {first} and {name}, which are read as one name; keep one",
                first=first,
                name=name,
            )
    return Named(table)


def named(name: str, names: Iterable[str]) -> str | None:
    """The one of `names` that is spelt so."""
    return next((known for known in names if folded(known) == folded(name)), None)


def nearest(name: str, names: Iterable[str]) -> str:
    spelt = {folded(each): each for each in names}
    return spelt[difflib.get_close_matches(folded(name)[:200], spelt, 1, 0)[0]]
