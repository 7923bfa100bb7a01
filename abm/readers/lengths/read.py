"""Samples of fish lengths: a row per fish, a row per class, or a column per date."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.messages import Warnings
from abm.readers.cells.words import names
from abm.readers.reading import Reading
from abm.readers.table.field import DAY, MONTH, YEAR, Field, Hints

if TYPE_CHECKING:
    import pandas as pd

_DATE = names("date, dates, data, fecha")
_WEAK_DATE = names("sample date, sampling date, landing date, month year, mes ano, coleta")
_LENGTH = names(
    "length, lengths, standard length, fork length, mid length, midlength, mid lengths, "
    "midlengths, midpoint, mid point, comprimento, comprimentos, ponto medio, longitud, talla, "
    "tallas, marca clase"
)
_WEAK_LENGTH = names(
    "ml, tl, sl, fl, ct, cp, lt, ls, lp, l, len, long, comp, size, tamanho, cm, mm, class, "
    "classe, classes, clase, size class, classe comprimento, classe tamanho, clase talla, "
    "centro classe, lower limit, limite inferior, upper limit, limite superior"
)
_COUNT = names(
    "count, counts, frequency, freq, frequencia, frecuencia, contagem, conteo, quantidade, cantidad"
)
_WEAK_COUNT = names(
    "n, no, num, number, numbers, numero, qtd, qtde, individuals, individuos, ejemplares, "
    "exemplares, peixes, peces, number of fish, catch, captura"
)
_WEIGHT = names("weight, weights, mean weight, body weight, mass, peso, peso medio, massa")
_WEAK_WEIGHT = names("w, wt, pt, g")
_SPECIES = Field("species", "", names("species, especie, especies"), optional=True, holds="name")


@dataclass(frozen=True)
class LengthSamples:
    """`table` has `length` (cm) and `count` and, where the file does, `date` and `weight` (g).

    `warnings` says what was converted, assumed or left out.
    """

    table: pd.DataFrame
    warnings: Warnings = Warnings()
    reading: Reading | None = None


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
    only: Mapping[str, str | Sequence[str]] | None = None,
    pool: Sequence[str] = (),
    undated: str | None = None,
) -> LengthSamples:
    """Read a CSV file, a workbook or a zipped CSV file of lengths, long or wide.

    `date`, `length`, `count` and `weight` name columns whose headings are not recognised, and
    `only_species` picks one value of a species column. `length_unit` is cm, mm, m or in, and
    `weight_unit` is g, kg or lb. The rest are as in `read_logbook`.
    """
    from abm.readers.lengths.rows import length_rows
    from abm.readers.shape.across import Turn
    from abm.readers.table.read import read_table

    fields = [
        Field(
            "date", "--date", _DATE, _WEAK_DATE, given=date, holds="date", loose_without=("year",)
        ),
        Field(
            "length", "--length", _LENGTH, _WEAK_LENGTH, given=length, holds="number",
            loose_without=(), unlike=("row number", "coordinate"),
        ),
        Field(
            "count", "--count", _COUNT, _WEAK_COUNT, given=count, holds="number",
            unlike=("row number", "sample number", "running sum"), summed=True,
        ),
        Field(
            "weight", "--weight", _WEIGHT, _WEAK_WEIGHT, given=weight, holds="number",
            loose_without=("count",),
        ),
        YEAR,
        MONTH,
        DAY,
        _SPECIES,
    ]  # fmt: skip
    turning = (
        None if date or count else Turn(("year", "date", "month", "length"), "count", "length")
    )
    hints = Hints(sheet, encoding, decimal, date_order, only, pool, undated)
    table = read_table(Path(path), fields, hints, turning)
    rows = length_rows(table, only_species, {"length": length_unit, "weight": weight_unit})
    return LengthSamples(
        rows, table.notes, table.reading("class" if "count" in table else "fish", rows)
    )
