"""Samples of fish lengths: a row per fish, a row per class, or a column per date."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.readers.table.header import Field

if TYPE_CHECKING:
    import pandas as pd


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


_DATE = _names("date, dates, data, fecha")
_WEAK_DATE = _names("sample date, sampling date, landing date, month year, mes ano, coleta")
_LENGTH = _names(
    "length, lengths, standard length, fork length, mid length, midlength, mid lengths, "
    "midlengths, midpoint, mid point, comprimento, comprimentos, ponto medio, longitud, talla, "
    "tallas, marca clase"
)
_WEAK_LENGTH = _names(
    "ml, tl, sl, fl, ct, cp, lt, ls, lp, l, len, comp, size, tamanho, cm, mm, class, classe, "
    "classes, clase, size class, classe comprimento, classe tamanho, clase talla, centro classe, "
    "lower limit, limite inferior, upper limit, limite superior"
)
_COUNT = _names(
    "count, counts, frequency, freq, frequencia, frecuencia, contagem, conteo, quantidade, cantidad"
)
_WEAK_COUNT = _names(
    "n, no, num, number, numbers, numero, qtd, qtde, individuals, individuos, ejemplares, "
    "exemplares, peixes, peces, number of fish, catch, captura"
)
_WEIGHT = _names("weight, weights, mean weight, body weight, mass, peso, peso medio, massa")
_WEAK_WEIGHT = _names("w, wt, pt, g")
_CLUES = (
    Field("year", "", _names("year, ano, anio"), optional=True),
    Field("month", "", _names("month, mes"), optional=True),
    Field("day", "", _names("day, dia"), optional=True),
    Field("species", "", _names("species, especie, especies"), optional=True),
)


@dataclass(frozen=True)
class LengthSamples:
    """`table` has `length` (cm) and `count` and, where the file does, `date` and `weight` (g).

    `warnings` says what was converted, assumed or left out.
    """

    table: pd.DataFrame
    warnings: list[str]


def read_lengths(
    path: str | Path,
    *,
    date: str | None = None,
    length: str | None = None,
    count: str | None = None,
    weight: str | None = None,
    only_species: str | None = None,
    sheet: str | None = None,
    length_unit: str | None = None,
    weight_unit: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
) -> LengthSamples:
    """Read a CSV file, a workbook or a zipped CSV file of lengths, long or wide.

    `date`, `length`, `count` and `weight` name columns whose headings are not recognised, and
    `only_species` picks one value of a species column. `length_unit` is cm, mm, m or in, and
    `weight_unit` is g, kg or lb. The rest are as in `read_logbook`.
    """
    from abm.readers.lengths.rows import long_rows, wide_rows
    from abm.readers.lengths.wide import find_wide_header
    from abm.readers.table.read import read_table

    length_field = Field("length", "--length", _LENGTH, _WEAK_LENGTH, given=length)
    fields = [
        Field("date", "--date", _DATE, _WEAK_DATE, given=date),
        length_field,
        Field("count", "--count", _COUNT, _WEAK_COUNT, given=count),
        Field("weight", "--weight", _WEIGHT, _WEAK_WEIGHT, given=weight),
    ]
    wide = None if date or count else find_wide_header(Path(path), length_field, sheet, encoding)
    wanted = [*(wide.fields() if wide else fields), *_CLUES]
    table = read_table(Path(path), wanted, sheet=sheet, encoding=encoding)
    units = {"length": length_unit, "weight": weight_unit}
    if wide:
        rows, notes = wide_rows(table, wide, only_species, units, decimal, date_order)
    else:
        rows, notes = long_rows(table, only_species, units, decimal, date_order)
    return LengthSamples(rows, [*table.notes, *notes])
