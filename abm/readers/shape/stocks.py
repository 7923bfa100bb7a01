"""Whether a table mixes several stocks or stations."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message, joined
from abm.readers.cells.column import Column
from abm.readers.cells.words import is_figure, label, quote, quote_all, typed, word_set, words_of
from abm.readers.table.table import Table, count, groups, source_above
from abm.translation import deferred

Differ = Callable[[np.ndarray], bool]  # given each row's kind: would they give other answers?

# Values cannot tell two stocks from two ports of one fishery. These few words can.
STOCKS = frozenset({"stock", "stockid", "estoque", "population", "populacao", "poblacion"})
STATIONS = frozenset({"station", "estacao", "estacion", "posto"})
PONDS = word_set("lake lago lagoa laguna pond")
TIMES = word_set(
    "month mes quarter trimestre semester semestre season estacao temporada period periodo week "
    "semana hour hora horario time turno phase fase"
)
FLEETS = TIMES | word_set(
    "gear arte petrecho apetrecho aparelho net rede red mesh malha malla fleet frota flota sector "
    "setor boat barco vessel embarcacao embarcacion fisher pescador sex sexo"
)
PORTS = FLEETS | word_set(
    "port porto puerto site local landing community comunidade comunidad village vila town "
    "municipio colonia market mercado caleta harbour harbor beach praia playa localidade localidad "
    "city cidade ciudad"
)
PLACES = (PORTS - FLEETS) | word_set(
    "district distrito region regiao province provincia state estado county municipality "
    "departamento zone zona area place lugar location lake lago river rio"
)
_SERIES = (FLEETS - TIMES) | word_set(
    "survey series serie index indice name nome nombre method metodo campanha campana cruzeiro "
    "crucero levantamento"
)
_MOST_NAMES = 1000
_STOCKS_FOUND = deferred("{place}: {heading} seems to tell apart several stocks: {names}.")
_STATIONS_FOUND = deferred("{place}: {heading} seems to tell apart several stations: {names}.")


def check_one_series(
    table: Table,
    when: np.ndarray | None,
    differ: Differ,
    *,
    apart: frozenset[str],
    parts: frozenset[str],
    also: tuple[str, ...] = (),
    one_row_each: bool = True,
) -> None:
    """Ask about a column that tells apart rows of the same time, if its kinds `differ`.

    A heading with a word of `apart` always does, and one with a word of `parts` never. `when` is
    None where times repeat as a matter of course. `also` names fields to be judged too.
    With `one_row_each`, a series has a single row for each time.
    """
    pooled = pooled_columns(table)
    candidates = [*(table.positions[name][0] for name in also if name in table), *table.others()]
    candidates = [at for at in candidates if at not in pooled]
    for at in candidates:
        if headed(table, at, apart) and is_label(table, at, named=True):
            raise which(table, table.column(at))
    if when is None or count(when) == len(when):
        return
    for at in _splitting(table, when, candidates, one_row_each):
        column = table.column(at)
        if not headed(table, at, parts) and differ(column.kinds):
            raise which(table, column)
        if not headed(table, at, TIMES):
            table.note(
                "The rows of each {heading} were pooled; --only chooses one.",
                heading=quote(column.heading),
            )


def successive_series(
    table: Table, labels: Iterable[int], years: np.ndarray, values: np.ndarray
) -> int | None:
    """In a table with a row a year, the column that names several series, one after another. It is
    headed as such, or the values leap where it changes."""
    order = np.argsort(years)
    order = order[(values[order] > 0) & ~np.isnan(years[order])]
    steps = np.abs(np.diff(np.log(values[order])))
    for at in labels if len(order) >= 6 else []:
        column = named_by_block(table.column(at))
        kinds = groups(column.kinds[order])
        if column.blank[order].any() or not 1 < count(kinds) <= len(order) / 3:
            continue
        changes = np.diff(kinds) != 0
        in_turn = changes.sum() < count(kinds) and np.bincount(kinds).min() >= 3
        leaps = in_turn and steps[changes].max() > max(0.3, 1.5 * steps[~changes].max())
        if (leaps or headed(table, at, _SERIES)) and at not in pooled_columns(table):
            return at
    return None


def named_by_block(column: Column) -> Column:
    """Merged cells are exported with each name on the first row of its block alone."""
    if column.blank[:1].any() or (np.diff(column.kinds[~column.blank]) == 0).any():
        return column
    return replace(column, codes=column.codes[source_above(column.blank)])


def pooled_columns(table: Table) -> list[int]:
    pool = table.hints.pool
    return [
        table.find(heading, "--pool") for heading in ([pool] if isinstance(pool, str) else pool)
    ]


def rates_differ(when: np.ndarray, catch: np.ndarray, effort: np.ndarray) -> Differ:
    """Parts of one fishery have catch rates of a like size, which rise and fall together."""

    def differ(kinds: np.ndarray) -> bool:
        rows = pd.DataFrame({"when": when, "kind": kinds, "catch": catch, "effort": effort})
        sums = rows[(catch > 0) & (effort > 0)].groupby(["when", "kind"]).sum()
        rates = np.log(sums["catch"] / sums["effort"]).unstack()
        rates = rates[rates.count(axis=1) > 1]
        gaps = rates.sub(rates.mean(axis=1), axis=0)
        return bool(gaps.mean().abs().max() > 0.35 or gaps.std().max() > 0.05)

    return differ


def headed(table: Table, at: int, words: frozenset[str]) -> bool:
    return any(word in words or word[:-1] in words for word in words_of(table.headings[at]))


def is_label(table: Table, at: int, named: bool = False) -> bool:
    """Whether a column holds a few names or codes, each on several rows."""
    sample = table.sample(at)
    figures = [value for value in sample.values if value != "" and is_figure(value)]
    if len(figures) > max(len(sample.rows) / 2, 1) or (sample.serials() % 1 > 0).any():
        return False
    column = table.column(at)
    if len(column.values) > _MOST_NAMES:
        return False
    kinds = len(np.unique(column.kinds[~column.blank]))
    if named and figures:  # a stock's size changes from row to row, and its code does not
        return 1 < kinds <= len(column.rows) / 3
    return kinds > 1 and (named or kinds <= len(column.rows) / 2)


def _splitting(
    table: Table, when: np.ndarray, candidates: list[int], one_row_each: bool
) -> Iterator[int]:
    """The labels that vary within a time, if together they tell nearly all its rows apart."""
    labels = []
    for at in candidates:
        if is_label(table, at):
            column = table.column(at)
            split = count(groups(when, column.kinds))
            coded = all(is_figure(value) for value in column.values if value != "")
            if split >= count(when) + 2 and (not coded or len(column.values) <= _widest(when) + 1):
                labels.append(at)
    known = [table[name].kinds for name in ("species", "fisher") if name in table]
    known += [table.column(at).kinds for at in (*labels, *pooled_columns(table))]
    if labels and (not one_row_each or count(groups(when, *known)) >= 0.95 * len(when)):
        yield from labels


def _widest(when: np.ndarray) -> int:
    return int(np.bincount(when).max())


def which(table: Table, column: Column) -> InputError:
    first = next(label(value) for value in column.values if value != "")
    found = _STATIONS_FOUND if "level" in table or "cota01" in table else _STOCKS_FOUND
    problem = Message(
        found, place=table.place, heading=quote(column.heading), names=quote_all(column.values)
    )
    mend = Message(
        "Choose one, as in --only {choice}. If they are parts of one, add --pool {column}.",
        choice=typed(column.heading, first),
        column=typed(column.heading),
    )
    return InputError(joined([problem, mend]))
