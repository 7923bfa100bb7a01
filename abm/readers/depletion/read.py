"""The catch and effort of each period of a depletion experiment."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.readers.logbook.read import CATCH, EFFORT, WEAK_CATCH, WEAK_EFFORT
from abm.readers.table.header import Field, names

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
    warnings: list[str]
    catch_unit: str | None = None  # "kg", or None for the table's own, such as fish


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
) -> Removals:
    """Read catch and effort by period. `time`, `catch`, `effort` and `species` name columns."""
    from abm.readers.depletion.periods import read_periods
    from abm.readers.table.read import read_table

    fields = [
        Field("date", "--time", names("date, data, fecha"), given=time),
        Field("period", "--time", _PERIOD, names("month, mes"), optional=True),
        Field("year", "", names("year, ano"), optional=True),
        Field("catch", "--catch", CATCH, WEAK_CATCH + _COUNT, given=catch),
        Field("effort", "--effort", EFFORT, WEAK_EFFORT + _GEAR, given=effort),
        Field("species", "--species", _SPECIES, (), species, True),
    ]
    table = read_table(Path(path), fields, sheet=sheet, encoding=encoding)
    for name in ("catch", "effort"):
        if name not in table.columns:
            raise table.lacks(f"the {name}", f"--{name}")
    periods, unit, notes = read_periods(table, decimal, date_order)
    return Removals(periods, [*table.notes, *notes], unit)
