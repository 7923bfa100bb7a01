"""`piracema river` and `piracema inspect`."""

from functools import partial
from typing import Any

from abm.calls.tables import options_of
from abm.readers import read_gauge
from abm.readers.frames import Table, as_file
from abm.readers.inspection import READERS, first_cells, inspect_table
from abm.report.answer import Answer


def river(table: Table, **reading: Any) -> Answer:
    """The flood pulse in a gauge record, and its gaps."""
    from abm.assessment import flood_pulse
    from abm.report.assessment.river import summarise

    with as_file(table, reading) as path:
        gauge = read_gauge(path, **reading)
    pulse = flood_pulse(gauge.levels)
    return Answer(pulse, partial(summarise, pulse, gauge, path.name), pulse.to_dict)


def inspect(table: Table, **reading: Any) -> Answer:
    """How a table is read, and which command it is for; or the `question` that it raises."""
    from abm.report.inspection import figures, summarise

    unset = {name: None for reader in READERS.values() for name in options_of(reader, {})}
    if unknown := reading.keys() - unset:
        raise TypeError(f"inspect() got an unexpected keyword argument {min(unknown)!r}")
    with as_file(table, reading) as path:
        options: dict[str, Any] = unset | {"pool": []} | reading
        found = inspect_table(path, options)
        cells = None if found.reading else first_cells(path, options)
    return Answer(found, partial(summarise, found, path.name, cells), partial(figures, found))
