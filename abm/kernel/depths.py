"""Where each field of a block of columns lies."""

import functools
from typing import NamedTuple, get_args

from abm.kernel.records import fields_of


class Depth(NamedTuple):
    """The columns that a field takes."""

    per_species: int = 0
    only_mixed: bool = False


@functools.cache
def depths(kind: type) -> dict[str, Depth]:
    fields = {n: get_args(f) for n, f in fields_of(kind).items() if n in kind.__annotations__}
    return {n: next((a for a in f if isinstance(a, Depth)), Depth()) for n, f in fields.items()}


@functools.cache
def places(kind: type, mixed: bool) -> dict[str, tuple[int, int]]:
    """Each field's first column is a + b × species. The last, `every`, is where they end."""
    found, plain, by_species = {}, 0, 0
    for name, depth in depths(kind).items():
        if mixed or not depth.only_mixed:
            found[name] = plain, by_species
            plain, by_species = plain + (not depth.per_species), by_species + depth.per_species
    return found | {"every": (plain, by_species)}
