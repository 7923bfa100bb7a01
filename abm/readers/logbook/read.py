"""A logbook of catch and effort, by year or by trip."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.errors import InputError
from abm.readers.table.header import Field, names, quote

if TYPE_CHECKING:
    import pandas as pd

    from abm.readers.table.read import Table

MIN_YEARS = 3


_YEAR = names("year, years, yr, ano, anos, anio")
_DATE = names("date, data, fecha")
_WEAK_DATE = names("landing date, trip date, season, safra, temporada, period, periodo")
CATCH = names(
    "catch, catches, landings, landing, yield, harvest, captura, capturas, desembarque, "
    "desembarques, desembarco, producao, produccion, production"
)
WEAK_CATCH = names("weight, peso, kg, t, tonnes, toneladas, pescado, quantidade, cantidad")
# "esfor" is what an unexpected code page leaves of "esforço".
EFFORT = names("effort, fishing effort, esforco, esfor, esfuerzo")
WEAK_EFFORT = names(
    "trips, viagens, viajes, pescarias, days, dias, fishing days, days fished, dias pesca, "
    "fisher days, boat days, dias pescador, pescador dia, hours, horas"
)
_INDEX = names(
    "index, indice, cpue, abundance index, catch rate, catch per unit effort, catch per effort, "
    "catch per trip, captura por viagem, captura por viaje, captura por unidade esforco, "
    "captura por unidad esfuerzo"
)
# Columns that tell what a row stands for.
_CLUES = (
    Field("month", "", names("month, mes"), optional=True),
    Field("day", "", names("day, dia"), optional=True),
    Field("species", "", names("species, especie, especies, fish, peixe"), optional=True),
    Field("trip", "", names("trip, trip id, viagem, id viagem, viaje, id viaje"), optional=True),
    Field("fisher", "", names("fisher, pescador, boat, barco, embarcacao"), optional=True),
)


@dataclass(frozen=True)
class Logbook:
    """`table` has a row per year, in order: `year`, `catch` (kg), and `effort` or `index` or both.

    Effort and index may have gaps (NaN). `warnings` says what was converted, assumed or left out.
    """

    table: pd.DataFrame
    warnings: list[str]
    effort_unit: str | None = None  # as the file words it


def read_logbook(
    path: str | Path,
    *,
    year: str | None = None,
    catch: str | None = None,
    effort: str | None = None,
    index: str | None = None,
    sheet: str | None = None,
    catch_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> Logbook:
    """Read a CSV file, a workbook or a zipped CSV file of three years or more.

    `year` (a column of years or of dates), `catch`, `effort` and `index` name columns whose
    headings are not recognised. The rest settle what the file leaves open: `catch_unit` is kg, t,
    kt, g or lb; `decimal` is point or comma; `date_order` is dmy, mdy or ymd.
    """
    from abm.readers.logbook.entries import read_entries
    from abm.readers.logbook.yearly import sum_to_years
    from abm.readers.table.read import read_table

    fields = [
        Field("year", "--year", _YEAR, given=year),
        Field("date", "--year", _DATE, _WEAK_DATE, optional=year is not None),
        Field("catch", "--catch", CATCH, WEAK_CATCH, given=catch),
        Field("effort", "--effort", EFFORT, WEAK_EFFORT, given=effort),
        Field("index", "--index", _INDEX, given=index),
        *_CLUES,
    ]
    table = read_table(Path(path), fields, sheet=sheet, encoding=encoding)
    entries, entry_notes = read_entries(table, catch_unit, decimal, date_order)
    yearly, yearly_notes = sum_to_years(entries, table)
    if len(yearly) < MIN_YEARS:
        raise InputError(
            f"{table.place}: {quote(table.columns['catch'].heading)} covers {len(yearly)} "
            f"year{'s' * (len(yearly) != 1)}. Give at least {MIN_YEARS}."
        )
    unit = _effort_unit(table) if "effort" in yearly else None
    return Logbook(yearly, [*table.notes, *entry_notes, *yearly_notes], unit)


def _effort_unit(table: Table) -> str | None:
    if "effort" not in table.columns:
        return "trips"
    heading = table.columns["effort"].heading
    if bracketed := re.search(r"[(\[](.{1,30})[)\]]", heading):
        return quote(bracketed[1])[1:-1]
    return heading.lower() if Field("", "", WEAK_EFFORT).rank(heading) is not None else None
