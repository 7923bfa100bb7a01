"""Which kind of table a file holds, found by trying each reader."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from inspect import signature
from pathlib import Path
from typing import Any

from abm.errors import InputError
from abm.messages import Message, Warnings, messages_in
from abm.readers.cells.words import clean, label
from abm.readers.depletion.read import read_depletion
from abm.readers.gauge.read import read_gauge
from abm.readers.interviews import read_interviews
from abm.readers.lengths.read import read_lengths
from abm.readers.logbook.read import read_in_detail, read_logbook
from abm.readers.reading import Lacking, Reading
from abm.readers.table.field import Hints, heading_key

READERS: dict[str, Callable[..., Any]] = {
    "interviews": read_interviews,
    "logbook": read_logbook,
    "depletion": read_depletion,
    "lengths": read_lengths,
    "gauge": read_gauge,
}
_FIRST_ROWS = 8


@dataclass(frozen=True)
class Inspection:
    """`question` is what stopped the reader, if anything did; there is then no `reading`."""

    kind: str | None
    reading: Reading | None = None
    warnings: Warnings = Warnings()
    complaint: Message | None = None

    @property
    def question(self) -> str | None:
        return None if self.complaint is None else str(self.complaint)


def inspect_table(path: Path, options: dict[str, Any]) -> Inspection:
    """Read a file as the likeliest kind of table that takes these options."""
    given = {name: value for name, value in options.items() if value}
    lacks = []
    for kind in _likeliest_first(path, given):
        try:
            # A fit reads more of a logbook than its sums.
            is_logbook = kind == "logbook"
            read = read_in_detail(path, **given)[0] if is_logbook else READERS[kind](path, **given)
        except Lacking as lack:
            lacks.append(lack)
        except InputError as question:
            return Inspection(kind, complaint=question.message)
        else:
            return Inspection(kind, read.reading, messages_in(read))
    if not lacks:
        raise InputError("Those flags are for different kinds of table. Keep those of one.")
    # Interviews are tried first, but a table that names nothing is least likely to be one.
    nearest = max(lacks[1:] + lacks[:1], key=lambda lack: lack.fields_found)
    return Inspection(None, complaint=nearest.message)


def first_cells(path: Path, options: dict[str, Any]) -> tuple[list[str], list[list[str]]]:
    """The headings and the first rows, as the file has them."""
    from abm.readers.logbook.fields import logbook_fields
    from abm.readers.table.read import peek

    hints = Hints(options.get("sheet"), options.get("encoding"))
    headings, rows = peek(path, logbook_fields(), hints)
    return headings, [[clean(label(cell)) for cell in row] for row in rows[:_FIRST_ROWS]]


def _likeliest_first(path: Path, given: dict[str, Any]) -> Iterator[str]:
    """Measured fish with their weights would pass for trips, and a gauge's "cm" for lengths."""
    from abm.readers.gauge.read import LEVEL
    from abm.readers.logbook.fields import LENGTH, logbook_fields

    try:
        headings = first_cells(path, given)[0]
    except InputError:
        headings = []
    fished = [field for field in logbook_fields() if field.name in ("effort", "index")]
    effort = any(
        field.rank(h) is not None or field.fits_loosely(h) for field in fished for h in headings
    )
    first = []
    if any(heading_key(heading) in LEVEL for heading in headings):
        first.append("gauge")
    if not effort and any(LENGTH.rank(heading) is not None for heading in headings):
        first.append("lengths")
    for kind in dict.fromkeys([*first, *READERS]):
        if given.keys() <= signature(READERS[kind]).parameters.keys():
            yield kind
