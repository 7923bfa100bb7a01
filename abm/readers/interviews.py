"""Fishers' answers, a row to each."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from abm.errors import InputError
from abm.messages import Message, Warnings
from abm.readers.cells.words import name_rows, names, plain, quote, quote_all
from abm.readers.reading import Reading
from abm.readers.table.field import Field, Hints

if TYPE_CHECKING:
    import pandas as pd

_ANSWERS = {
    "catch_rate_now": "catch rate now, cpue now, current catch rate, current cpue, catch now, "
    "captura atual, cpue atual, captura hoje, captura actual, cpue actual",
    "catch_rate_last_year": "catch rate last year, cpue last year, catch last year, "
    "captura ano passado, cpue ano passado, captura ano anterior, cpue ano anterior, "
    "captura ano pasado, cpue ano pasado",
    "unfished_low": "unfished low, unfished min, sem pesca minimo, sem pesca min, virgem min, "
    "sin pesca minimo, sin pesca min",
    "unfished_high": "unfished high, unfished max, sem pesca maximo, sem pesca max, virgem max, "
    "sin pesca maximo, sin pesca max",
    "recovery_years": "recovery years, recovery time, years to recover, anos recuperacao, "
    "tempo recuperacao, anos recuperacion, tiempo recuperacion",
}
_TOTAL_EFFORT = names("effort, fleet effort, esforco, esforco frota, esfuerzo, esfuerzo flota")
_FISHER = names("fisher, name, id, pescador, nome, nombre, entrevistado")
_AVERAGES = names("mean, average, median, media, mediana, promedio")


@dataclass(frozen=True)
class Answers:
    """`table` has the columns that `abm.assessment.interviews` takes, NaN for no answer."""

    table: pd.DataFrame
    warnings: Warnings = Warnings()
    reading: Reading | None = None


def read_interviews(
    path: str | Path,
    *,
    columns: dict[str, str] | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    only: Mapping[str, str | Sequence[str]] | None = None,
    pool: Sequence[str] = (),
) -> Answers:
    """Read a filled-in form. `columns` maps the form's names to the table's own headings."""
    import numpy as np
    import pandas as pd

    from abm.readers.cells.numbers import check_range, split_unit
    from abm.readers.cells.units import KG_PER, rate_unit
    from abm.readers.shape import stocks
    from abm.readers.shape.codes import without_codes
    from abm.readers.table.read import read_table

    given = columns or {}
    known = [*_ANSWERS, "total_effort", "fisher"]
    for name in given.keys() - known:
        raise InputError(
            "--column: {value} is not one of {names}.", value=quote(name), names=quote_all(known)
        )
    fields = [
        *(Field(n, _flag(n), names(h), given=given.get(n)) for n, h in _ANSWERS.items()),
        # Optional, so that no name is taken for a footnote or a summary: a fisher may be Max.
        Field(
            "total_effort",
            "--column",
            _TOTAL_EFFORT,
            given=given.get("total_effort"),
            optional=True,
        ),
        Field("fisher", "--column", _FISHER, given=given.get("fisher"), optional=True),
    ]
    table = read_table(Path(path), fields, Hints(sheet, encoding, decimal, only=only, pool=pool))
    for name in _ANSWERS:
        if name not in table:
            raise table.lacks(name, _flag(name))
    stocks.check_one_series(table, None, lambda _: False, apart=stocks.STOCKS, parts=stocks.PORTS)
    rows = table.rows
    if not len(rows):
        raise table.complaint("{place} holds no answers. Fill in a row for each fisher.")

    split = {name: split_unit(table[name]) for name in table.positions if name != "fisher"}
    figures = table.numbers([each for each, _ in split.values()])
    answers = pd.DataFrame(dict(zip(split, figures, strict=True)))
    for name, (column, in_cells) in split.items():
        answers[name] = without_codes(table, column, answers[name].to_numpy())
        # A negative answer is the assessment's to set aside; a negative effort is a slip.
        check_range(column, np.abs(answers[name]) if name in _ANSWERS else answers[name])
        words = plain(f"{column.heading} {in_cells or ''}").split()
        unit = rate_unit(column, in_cells) if name in list(_ANSWERS)[:4] else None
        if unit not in (None, "kg"):
            answers[name] *= KG_PER[unit]
            table.note(
                "{heading} was converted from {unit} to {usual}.",
                heading=quote(column.heading),
                unit=unit,
                usual="kg",
            )
        if name == "recovery_years" and {"months", "meses"} & set(words):
            answers[name] /= 12
            table.note(
                "{heading} was converted from months to years.", heading=quote(column.heading)
            )

    who = table.get("fisher")
    labels = who.labels() if who else [""] * len(rows)
    answers.insert(0, "fisher", [x or f"row {row}" for x, row in zip(labels, rows, strict=True)])
    averages = answers["fisher"].map(plain).isin(_AVERAGES).to_numpy()
    table.leave_out(averages, "total")
    if (twice := answers.duplicated().to_numpy()).any():
        table.note(
            "Kept, though an exact repeat of an earlier row: {rows}.", rows=name_rows(rows[twice])
        )
    answers = answers[~averages].reset_index(drop=True)
    return Answers(answers, table.notes, table.reading("interview", answers))


def _flag(name: str) -> Message:
    return Message("--column {name}=HEADING", name=name)
