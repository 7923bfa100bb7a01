"""Dotted keys: `discount_rate`, `stock.capacity`, `species.pacu.price`, `ground.purus.km`."""

import functools
from typing import NamedTuple

PLAIN_STOCK = ""  # the name of the one species of a fishery that has `[stock]`
ANY_NAME = "NAME"
BY_NAME = ("species", "ground")  # sections that hold a table for each name


class Key(NamedTuple):
    section: str  # empty at the top of a file
    which: str  # the species or the ground, in a section that has tables by name
    name: str

    @property
    def species(self) -> str:
        return self.which if self.section == "species" else PLAIN_STOCK

    @property
    def table(self) -> str:
        """The heading that it stands under."""
        return ".".join(filter(None, (self.section, self.which)))

    def sibling(self, name: str) -> str:
        """The dotted key of another parameter of the same table."""
        return f"{self.table}.{name}" if self.section else name


@functools.lru_cache(maxsize=4096)
def parse_key(key: str) -> Key:
    """The name of a species or a ground may hold dots."""
    table, _, name = key.rpartition(".")
    section, _, which = table.partition(".")
    return Key(section, which, name) if section in BY_NAME else Key(table, "", name)


def key_of(species: str, name: str) -> str:
    """The dotted key of a species' parameter."""
    if species != PLAIN_STOCK:
        return f"species.{species}.{name}"
    return {"price": "economy.price", "season": "season.catchability"}.get(name, f"stock.{name}")
