"""Dotted keys: `discount_rate`, `stock.capacity`, `species.pacu.price`."""

import functools
from typing import NamedTuple

PLAIN_STOCK = ""  # the name of the one species of a fishery that has `[stock]`
ANY_SPECIES = "NAME"


class Key(NamedTuple):
    section: str  # empty at the top of a file
    species: str  # in the section `species` alone
    name: str

    @property
    def table(self) -> str:
        """The heading that it stands under."""
        return ".".join(filter(None, (self.section, self.species)))

    def sibling(self, name: str) -> str:
        """The dotted key of another parameter of the same table."""
        return f"{self.table}.{name}" if self.section else name


@functools.lru_cache(maxsize=4096)
def parse_key(key: str) -> Key:
    """A species' name may hold dots."""
    table, _, name = key.rpartition(".")
    section, _, species = table.partition(".")
    return Key(section, species, name) if section == "species" else Key(table, PLAIN_STOCK, name)


def key_of(species: str, name: str) -> str:
    """The dotted key of a species' parameter."""
    if species != PLAIN_STOCK:
        return f"species.{species}.{name}"
    return {"price": "economy.price", "season": "season.catchability"}.get(name, f"stock.{name}")
