"""Trips that caught nothing, and say so in another column than the catch."""

import re

import numpy as np

from abm.readers.cells.words import name_rows, plain, quote, word_set, words_of
from abm.readers.logbook.fields import CATCH, WEAK_CATCH
from abm.readers.table.table import Table

_NOTHING = re.compile(
    r"(no|zero|nil|sem|sin|nenhuma?|ninguna?) ?(catch|fish|capturas?|pesca|pescado|peixes?|peces)"
    r"|nothing( caught)?|nil|nada|nenhuma?|ningun[ao]|empty( trip)?"
    r"|((viagem|viaje|pescaria) )?(vazi[ao]|vaci[ao])"
)
_AMOUNTS = {*CATCH, *WEAK_CATCH} | word_set("total tot fish peixes peces individuals individuos")
_EMPTY = word_set("empty zero nil blank vazia vazio vacio vacia nula nulo no sem sin")
_WON = word_set("success successful sucesso sucedida exito exitoso exitosa caught capturou pescou")
_SUCCESS = {*CATCH} | _WON
_FAILED = re.compile(rf"(un|in|mal|not?|nao|sem|sin) ?({'|'.join(sorted(_WON))})")
_RECORDED = word_set(
    "recorded weighed sampled known registrada pesada amostrada muestreada interview entrevista"
)
_YES, _NO = word_set("1 true yes y sim si s x"), word_set("0 false no n nao")


def fill_empty_trips(table: Table) -> None:
    """A blank catch is not known; but it is 0 where the row says that the trip was empty."""
    species = table.positions.get("species", [])
    for at in [*species, *table.others()]:
        blank = np.isnan(table.figures["catch"])
        if not blank.any():
            return
        marked = _marks(table, at)
        caught = table.figures["catch"] > 0
        if (empty := marked & blank).any() and (marked & caught).sum() <= 0.02 * caught.sum():
            table.figures["catch"] = np.where(empty, 0.0, table.figures["catch"])
            table.note(
                "A blank catch was read as 0 where {heading} shows that nothing was caught: "
                "{rows}.",
                heading=quote(table.headings[at]),
                rows=name_rows(table.rows[empty]),
            )


def _marks(table: Table, at: int) -> np.ndarray:
    column, words = table.column(at), {*words_of(table.headings[at])}
    if table.holds_numbers(at) and words & _AMOUNTS and len(column.values) > 3:
        # Beside a species' name, a total of 0 is only the sum of a blank.
        return (column.serials() == 0) & (table["species"].blank if "species" in table else True)
    if len(column.values) > 5000 or words & _RECORDED:
        return np.zeros(len(column.rows), bool)
    answers = _YES if words & _EMPTY else _NO if words & _SUCCESS else frozenset()
    texts = [plain(str(value).removesuffix(".0")) for value in column.values]
    marked = column.spread(
        [t in answers or bool(_NOTHING.fullmatch(t) or _FAILED.fullmatch(t)) for t in texts]
    )
    if at in table.positions.get("species", []) or words & _SUCCESS:
        # Where the catch says "None" too, that is only how the file writes a blank.
        marked |= _says_none(table, at) & ~_says_none(table, table.positions["catch"][0])
    return marked


def _says_none(table: Table, at: int) -> np.ndarray:
    """A column reads this word as a blank, so it is looked for in the cells themselves."""
    found = table.column(at).blank.copy()
    found[found] = [str(cell).strip().casefold() == "none" for cell in table.body[found, at]]
    return found
