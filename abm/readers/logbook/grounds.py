"""The column of a logbook that says where each trip fished."""

import numpy as np

from abm.messages import Message
from abm.readers.cells.words import names, quote, word_set
from abm.readers.logbook.species import names_of
from abm.readers.shape import stocks
from abm.readers.table.field import heading_key
from abm.readers.table.table import Table

# Where fish were caught comes before where they were landed.
_WATERS = word_set("ground pesqueiro caladero lake lago lagoa laguna river rio")
_FISHED = names(
    "fishing ground, fishing area, fishing site, fishing place, fishing location, local pesca, "
    "area pesca, zona pesca, lugar pesca, sitio pesca, local captura, lugar captura"
)


def grounds_of(table: Table, heading: str | None) -> np.ndarray:
    """Each row's ground, or None. `heading` is the user's choice of column."""
    at = _likeliest(table) if heading is None else table.find(heading, "--ground")
    found = names_of(column := table.column(at))
    if len({*found} - {""}) < 2:
        raise table.complaint(
            "{place}: {heading} names fewer than two grounds. Choose another column with --ground, "
            "or leave out --by-ground.",
            heading=quote(column.heading),
        )
    table.positions["ground"] = [at]
    if blank := int(np.count_nonzero(found == "")):
        table.note(
            "Rows with no ground, which count only for the whole fishery: {count:,}.",
            count=blank,
        )
    return np.where(found == "", None, found)  # type: ignore[call-overload, no-any-return]


def _likeliest(table: Table) -> int:
    def rank(at: int) -> tuple[bool, ...]:
        key = heading_key(table.headings[at])
        exact = key in _FISHED or key in _WATERS
        return not exact, not stocks.headed(table, at, _WATERS), key not in stocks.PLACES

    headed = [
        at
        for at in table.others()
        if stocks.headed(table, at, _WATERS | stocks.PLACES)
        or heading_key(table.headings[at]) in _FISHED
    ]
    places = [at for at in headed if stocks.is_label(table, at, named=True)]
    places = places or [at for at in headed if len({*names_of(table.column(at))}) <= 2]
    if not places:
        raise table.lacks(Message("the ground"), "--ground")
    best, *others = sorted(places, key=rank)
    if others:
        table.note(
            "The grounds were taken from {heading}, and not from {other}; --ground changes that.",
            heading=quote(table.headings[best]),
            other=quote(table.headings[others[0]]),
        )
    return best
