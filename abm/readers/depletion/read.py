"""The catch and effort of each period of a depletion experiment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.messages import Message, Warnings
from abm.readers.cells.words import names
from abm.readers.logbook.fields import CATCH, EFFORT, LENGTH, WEAK_CATCH, WEAK_EFFORT
from abm.readers.reading import Reading
from abm.readers.table.field import AN_AMOUNT, FISHER, TRIP, YEAR, Field, Hints

if TYPE_CHECKING:
    import pandas as pd

_PERIOD = names(
    "period, pass, event, sample, occasion, time, day, week, periodo, passada, pasada, evento, "
    "amostra, muestra, dia, semana"
)
_SPECIES = names("species, especie, especies, taxon, common name, nome comum, nombre comun, peixe")
_COUNT = names("fish, caught, count, individuals, peixes, individuos, peces, n, number, numero")
_GEAR = names("nets, traps, hauls, sets, seconds, minutes, redes, lances, armadilhas, trampas")


@dataclass(frozen=True)
class Removals:
    """`table` has `catch`, `effort` and perhaps `species`, a row per period in order of time."""

    table: pd.DataFrame
    warnings: Warnings = Warnings()
    catch_unit: str | None = None  # "kg", or None for the table's own, such as fish
    reading: Reading | None = None


def read_depletion(
    path: str | Path,
    *,
    time: str | None = None,
    catch: str | None = None,
    effort: str | None = None,
    species: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    only: Mapping[str, str | Sequence[str]] | None = None,
    pool: Sequence[str] = (),
    trip: str | None = None,
    repeated_catch: str | None = None,
) -> Removals:
    """Read catch and effort by period. `time`, `catch`, `effort` and `species` name columns.

    The rest are as in `read_logbook`.
    """
    from abm.readers.depletion.periods import read_periods
    from abm.readers.table.read import read_table

    fields = [
        Field("date", "--time", names("date, data, fecha"), given=time),
        Field("period", "--time", _PERIOD, names("month, mes"), optional=True),
        YEAR,
        Field(
            "catch", "--catch", CATCH, WEAK_CATCH + _COUNT, given=catch, holds="number",
            loose_without=(), unlike=(*AN_AMOUNT, "trip number"), summed=True,
        ),
        Field(
            "effort", "--effort", EFFORT, WEAK_EFFORT + _GEAR, given=effort, holds="number",
            loose_without=(), unlike=AN_AMOUNT,
        ),
        Field("species", "--species", _SPECIES, given=species, optional=True),
        TRIP,
        FISHER,
        LENGTH,
    ]  # fmt: skip
    table = read_table(Path(path), fields, Hints(sheet, encoding, decimal, date_order, only, pool))
    for name, what in (("catch", Message("the catch")), ("effort", Message("the effort"))):
        if name not in table:
            raise table.lacks(what, f"--{name}")
    periods = read_periods(table, trip, repeated_catch)
    row_is = "period" if len(periods) == len(table.rows) else "part_of_period"
    unit = "kg" if "catch" in table.units else None
    return Removals(periods, table.notes, unit, table.reading(row_is, periods))
