"""Catches with any number of indices of abundance, in one table or in several."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abm.messages import Message, about, messages_in
from abm.readers.cells.dates import read_years
from abm.readers.cells.numbers import check_range, read_numbers
from abm.readers.cells.words import name_rows, quote, quote_all, word_set, words_of
from abm.readers.logbook.fields import INDEX, logbook_fields
from abm.readers.logbook.read import Logbook, logbook_of
from abm.readers.logbook.species import spelt_alike
from abm.readers.shape.across import Turn, find_across
from abm.readers.shape.codes import without_codes
from abm.readers.shape.stocks import headed, named_by_block, successive_series
from abm.readers.table.checks import candidate, doubt_of, numbers_the_rows
from abm.readers.table.clutter import drop_remarks, labelled_totals
from abm.readers.table.field import Hints
from abm.readers.table.read import peek, read_table
from abm.readers.table.table import Table

_ERRORS = word_set(
    "se cv sd std stdev stderr var variance variancia varianza error erro ci ic lcl ucl lwr upr "
    "sigma logse selog logsd sdlog desvio desviacion deviation uncertainty incerteza incertidumbre"
)
_BOUNDS = word_set("lower upper low high lo hi min max inferior superior")
_OF_BOUNDS = word_set("bound limit limite 95 90")
# What a survey's table says of each year's sampling.
_SAMPLING = word_set(
    "n month mes timing hauls tows stations samples lances lat lon latitude longitude season seas "
    "quarter trimestre amostras muestras estacoes estaciones sample boats vessels barcos mesh "
    "malha malla depth profundidade profundidad temperature temperatura temp code codigo cod id "
    "fleet frota flota gear arte petrecho ep ee dp"
)
_FILLERS = word_set("of de da do la number no numero size tamanho tamano luz mm cm m c")
_ABUNDANCE = word_set(
    "index indice cpue survey biomass biomassa biomasa abundance abundancia density densidade "
    "densidad count contagem conteo"
)
# Before another word, "sem" is "without".
_STATISTIC = re.compile(r"\b(rse|sem$|[qp] ?(0?2 ?5|0?5|10|90|95|97 ?5)$)")
_ALONG = 0.5  # rank correlation; assumed
_YEARS_ACROSS = Turn(("year",), None)


def read_with_indices(
    path: Path, index_tables: Sequence[Path], options: dict[str, Any]
) -> tuple[Logbook, pd.DataFrame | None]:
    """A logbook, and a table of `year` and every further index. `options` are `read_logbook`'s;
    those on how a file is written serve the other files too."""
    hints = Hints(None, options["encoding"], options["decimal"])
    of_logbook = replace(hints, sheet=options["sheet"], only=options["only"])
    named = [] if options["index"] else _index_headings(path, of_logbook, options)
    several = len(named) > 1
    chosen: dict[str, Any] = options | ({"index": named[0]} if several else {})
    logbook = logbook_of(path, bare=several or bool(index_tables), **chosen)
    found, notes = [], messages_in(logbook)
    if logbook._joined and logbook.reading:
        several, named = True, named or [logbook.reading.columns["index"]]
        notes.remove(logbook._joined)
    if not several and not index_tables:
        return logbook, None
    if several:
        logbook = _catches_of(logbook, named, notes)
        found.append(read_indices(path, of_logbook, options["year"], named, notes))
    found += [read_indices(each, hints, None, None, notes) for each in index_tables]
    indices = pd.concat(found, axis=1)
    if indices.columns.has_duplicates:
        indices.columns = [f"{name} ({n})" for n, name in enumerate(indices.columns, 1)]
    return replace(logbook, warnings=notes), indices.rename_axis("year").reset_index()


def _is_named(heading: str) -> bool:
    return INDEX.rank(heading) is not None or INDEX.fits_loosely(heading)


def _index_headings(path: Path, hints: Hints, options: dict[str, Any]) -> list[str]:
    fields = logbook_fields(options["year"], options["catch"], options["effort"])
    field = next(each for each in fields if each.name == "index")

    # A long logbook with a single index is then read only once.
    headings, first_rows = peek(path, fields, hints)
    across = find_across([headings, *first_rows], _YEARS_ACROSS, fields)
    if sum(map(_is_named, headings)) < 2 and not across:
        return []
    table = read_table(path, [each for each in fields if each is not field], hints, _YEARS_ACROSS)
    found = [table.headings[at] for at in _measures(table) if _is_named(table.headings[at])]
    return found if len(found) > 1 else []


def _catches_of(logbook: Logbook, named: list[str], notes: list[Message]) -> Logbook:
    assert logbook.reading is not None
    if "effort" in logbook.table:
        notes.append(Message("The effort was not used, since the table has indices of its own."))
    reading = replace(
        logbook.reading,
        columns=logbook.reading.columns | {"index": ", ".join(named)},
        unused=[heading for heading in logbook.reading.unused if heading not in named],
    )
    return replace(logbook, table=logbook.table[["year", "catch"]], reading=reading)


def _measures(table: Table) -> list[int]:
    """The unused columns of numbers, but for codes and what only describes an index."""
    words = {
        at: {*words_of(table.headings[at])}
        for at in table.others()
        if table.holds_numbers(at) and not table.column(at).blank.all()
    }
    plain = [heading for heading in words.values() if not heading & (_ERRORS | _BOUNDS)]

    def describes(heading: set[str]) -> bool:
        # "CPUE upper" beside "CPUE" is a bound, but "Upper river CPUE" is an index.
        bound = heading & _BOUNDS and any(heading - _BOUNDS - _OF_BOUNDS <= each for each in plain)
        return bool(bound or heading & _ERRORS or heading - _FILLERS <= _SAMPLING)

    found = [at for at in words if not describes(words[at]) and not numbers_the_rows(table, at)]
    found = [at for at in found if not _STATISTIC.search(" ".join(words_of(table.headings[at])))]
    doubts = {at: doubt_of(candidate(table, at), INDEX) for at in found}
    sound = [at for at in found if not doubts[at]]
    return sound or [at for at, doubt in doubts.items() if doubt and not doubt.sure]


def _without_companions(table: Table, measures: list[int]) -> list[int]:
    """Beside a column that is headed as an index, another is taken to describe it, unless it is
    headed as one too, has years of its own, or rises and falls with it as another survey would."""
    named = [at for at in measures if _is_named(table.headings[at])]
    if not named:
        return measures
    gaps = np.all([table.column(at).blank for at in named], axis=0)
    ranks = pd.DataFrame({at: candidate(table, at).numbers for at in measures}).corr("spearman")
    left = [
        at
        for at in measures
        if not (at in named or headed(table, at, _ABUNDANCE) or ranks[at][named].max() > _ALONG)
        and (gaps & ~table.column(at).blank).sum() < 3
    ]
    if left:
        table.note(
            "Beside {heading}, these were not read as indices: {names}. To fit one, put the word "
            "'index' in its heading.",
            weight=3,
            heading=quote(table.headings[named[0]]),
            names=quote_all(table.headings[at] for at in left),
        )
    return [at for at in measures if at not in left]


def read_indices(
    path: Path, hints: Hints, year: str | None, headings: list[str] | None, notes: list[Message]
) -> pd.DataFrame:
    """With no `headings`, every measure is an index, but for catch and effort."""
    fields = [each for each in logbook_fields(year) if each.name in ("year", "catch", "effort")]
    table = read_table(path, fields[:1], hints, _YEARS_ACROSS)
    numeric = [at for at in table.others() if table.holds_numbers(at)]
    if "year" in table and numeric:
        drop_remarks(table, [table["year"], *map(table.column, numeric)], fields, "")
        table.leave_out(labelled_totals(table, table["year"]), "total")
    if "year" not in table or (years := read_years(table["year"])) is None:
        raise table.complaint("{place} needs a column of years, headed year.")
    if headings:
        chosen = [at for at in table.others() if table.headings[at] in headings]
    else:
        measures = {at: table.headings[at] for at in _measures(table)}
        chosen = [at for at in measures if all(f.rank(measures[at]) is None for f in fields)]
        if unused := [table.headings[at] for at in numeric if at not in chosen]:
            table.note("Not read as indices: {names}.", names=quote_all(unused))
        chosen = _without_companions(table, chosen)
    if not chosen:
        raise table.complaint("{place} has no index. Give a column of numbers for each.")
    columns = [table.column(at) for at in chosen]
    numbers, said = read_numbers(columns, hints.decimal, table.separator, columns)
    rows, table.figures["year"] = pd.DataFrame(index=years), years
    for column, values in zip(columns, numbers, strict=True):
        if column.heading in rows:
            raise table.complaint(
                "{place}: two columns are headed {heading}. Rename one.",
                heading=quote(column.heading),
            )
        rows[column.heading] = without_codes(table, column, values)
        check_range(column, rows[column.heading].to_numpy())
    labels = sorted({*table.others()} - {*chosen}, key=lambda at: (at in numeric, at))
    rows = _one_row_a_year(table, rows, labels)
    read = ", ".join(map(quote, rows.columns))
    said.append(Message("Read as indices: {names}.", names=read))
    notes += [about(path.name, note) for note in (*table.notes, *said)]
    return rows


def _one_row_a_year(table: Table, rows: pd.DataFrame, labels: list[int]) -> pd.DataFrame:
    """A single column of values, beside one that names each index, becomes a column for each."""
    if (undated := np.isnan(rows.index) & rows.notna().any(axis=1).to_numpy()).any():
        raise table.complaint(
            "{place}, {rows}: give each its year.", rows=name_rows(table.rows[undated])
        )
    dated = ~np.isnan(rows.index)
    rows = rows[dated]
    single = len(rows.columns) == 1
    if rows.index.is_unique:
        values = np.full(len(dated), np.nan)
        values[dated] = rows.iloc[:, 0]
        at = successive_series(table, labels, table.figures["year"], values) if single else None
        if at is None:
            return rows
        labels = [at]
    for at in labels if single else []:
        column = named_by_block(table.column(at))
        names = spelt_alike(column.labels())[dated]
        if table.holds_numbers(at):
            if (column.serials() % 1 > 0).any() or 2 * len(column.values) > len(rows):
                continue
            names = f"{column.heading} " + names
        series = rows.set_index(names, append=True).iloc[:, 0]
        if series.index.is_unique:
            return series.unstack().dropna(axis=1, how="all")
    repeats = name_rows(table.rows[dated][rows.index.duplicated()])
    raise table.complaint(
        "{place}, {repeats}: a year repeats. Give each index a row a year.", repeats=repeats
    )
