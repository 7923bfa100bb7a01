"""Whether a column is what its heading says, by its values and the other columns.

A field declares what it is `unlike`, and `doubt_of` tries each.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from abm.messages import Message
from abm.readers.cells.units import effort_unit, weights_named
from abm.readers.cells.words import is_figure, label, plain, quote, typed, word_set, words_of
from abm.readers.shape.selection import rows_with
from abm.readers.shape.stocks import PLACES
from abm.readers.table.field import Field, Unlike, heading_key
from abm.readers.table.table import Table, groups
from abm.translation import deferred

_JUDGED_ROWS = 50_000
_MANY = 30  # rows; fewer can fall into a pattern by chance
_NUMBERED = word_set("n no num number numero")
_MAY_NUMBER_ROWS = _NUMBERED | word_set("index indice fish individuo peixe")
_LONGITUDE = word_set("longitud long w o e oeste dd dec decimal grados")
CAUGHT = re.compile(r"\b(caught|fish|capturad\w+|desembarcad\w+|pescad[oa]s?|peixes?|peces)\b")
OF_LEVEL = re.compile(r"\b(levels?|stage|cotas?|nivel|niveles|niveis|(gau?ge|water) height)\b")
_FLOW_UNIT = re.compile(r"\b((m|ft) ?3|cfs|cumecs?|l s|cubic\w*)\b")
_NO_LEVEL = re.compile(
    r"\b(discharge|(stream)?flow|vaz(ao|oes)|descarga|caudal(es)?|rain(fall)?|chuvas?|lluvias?"
    r"|precipita\w+|temperatur[ae]|turbid\w+|conducti\w+|conduti\w+|veloci\w+)\b"
)
_VARIABLE = word_set("parameter parametro variable variavel")
_UNIT = word_set("unit units unidade unidad")
_LENGTH = re.compile(r"\b([cm]?m|ft|feet|(centi|mill?i)?met(er|re|ro)s?)\b(?! ?[/\d³])", re.I)
_MAY_BE_LEVEL = re.compile(
    r"water|wasser|agua|river|\brio\b|level|stage|height|altura|eleva|depth|profund|gau?ge|regua"
    r"|reading|le[ic]tura|l[ie][mn]n?i[mg]"
)


class Doubt(NamedTuple):
    why: Message
    sure: bool = True  # else it counts only where another column could serve


@dataclass(frozen=True)
class Candidate:
    table: Table
    at: int
    numbers: np.ndarray
    kg: np.ndarray | None = None  # beside money: what was sold for it

    @property
    def heading(self) -> str:
        return self.table.headings[self.at]

    @property
    def known(self) -> np.ndarray:
        return self.numbers[np.isfinite(self.numbers)]

    def doubt(self, why: str, sure: bool = True, **slots: str) -> Doubt:
        return Doubt(Message(why, heading=quote(self.heading), **slots), sure)


def candidate(table: Table, at: int) -> Candidate:
    return Candidate(table, at, table.sample(at, _JUDGED_ROWS).serials())


def doubt_of(column: Candidate, field: Field) -> Doubt | None:
    """The weightiest reason why a column that is headed as this field may not be it."""
    doubts = [doubt for kind in field.unlike if (doubt := _CHECKS[kind](column))]
    return max(doubts, key=lambda doubt: doubt.sure, default=None)


def doubt_beside(column: Candidate, rival: Candidate, exact: bool) -> Doubt | None:
    """Why an amount that states no unit should yield to a column with a weaker heading. Alone,
    the same values would prove nothing."""
    table, numbers, words = column.table, column.known, {*words_of(column.heading)}
    if weights_named(column.heading) or effort_unit(column.heading) or len(numbers) < 6:
        return None
    weighed = bool(weights_named(rival.heading))
    caught = candidate(table, table.positions["catch"][0]) if "catch" in table else rival

    def follows(each: Candidate) -> float:
        pair = pd.DataFrame({"own": each.numbers, "catch": caught.numbers})
        return float(pair.corr("spearman").fillna(0).to_numpy()[0, 1])

    steps, whole, own = np.diff(numbers), not (numbers % 1).any(), follows(column)
    onward = max((steps >= 0).mean(), (steps <= 0).mean()) > 0.95 and (steps != 0).mean() > 0.3
    if whole and weighed and onward and own < 0.9 and len(steps) >= (_MANY if exact else 10):
        return column.doubt(deferred("{heading} counts on like the number of a record."))
    if exact:
        return None
    # A true amount rises and falls with the catch, and a code does not.
    idle = own < 2 / np.sqrt(len(numbers)) < follows(rival) / 2 and (weighed or "catch" in table)
    few = whole and 2 * len(np.unique(numbers)) <= len(numbers)
    if few and (idle or (words & PLACES and own < 0.5)):
        return column.doubt(deferred("{heading} has only a few values, like a code."))
    says_caught = weighed and CAUGHT.search(" ".join(words_of(rival.heading)))
    if says_caught and own > 0.7 and (column.numbers > 1.5 * rival.numbers).mean() > 0.8:
        why = deferred("{heading} rises with {other}, like the value of a sale.")
        return column.doubt(why, other=quote(rival.heading))
    return None


def numbers_the_rows(table: Table, at: int) -> bool:
    """1, 2, 3, …: perhaps with rows deleted or sorted, or starting again with each sample."""
    numbers = candidate(table, at).known
    if len(numbers) < 3 or (numbers % 1).any():
        return False
    onward = np.diff(numbers) == 1
    if len(numbers) < 8:
        return bool(onward.all() and numbers[0] <= 1)
    again = (onward | (numbers[1:] <= 1)).all() and onward.mean() > 0.5
    distinct = len(np.unique(numbers)) == len(numbers)
    dense = np.ptp(numbers) < 1.2 * len(numbers) or len(numbers) > 100
    return bool(onward.mean() > 0.8 or again or (distinct and dense))


def _row_number(column: Candidate) -> Doubt | None:
    if heading_key(column.heading) in _MAY_NUMBER_ROWS and numbers_the_rows(
        column.table, column.at
    ):
        return column.doubt(deferred("{heading} only numbers the rows."))
    return None


def _record_number(column: Candidate) -> Doubt | None:
    """Whole numbers that count on, with gaps, in either direction, or in the order of entry."""
    numbers = column.known
    if len(numbers) < 6 or (numbers % 1).any() or weights_named(column.heading):
        return None
    steps = np.diff(numbers)
    steps = steps[steps != 0] * np.sign(np.median(steps[steps != 0])) if steps.any() else steps
    many, by_one = len(steps) >= _MANY, (steps == 1).mean()
    onward = (steps > 0).mean() >= (0.9 if many else 1) and len(steps) >= 5
    # Amounts that were sorted rise too, but repeat unevenly and thin out towards the largest.
    once = len(np.unique(numbers)) == len(numbers)
    even = np.ptp(np.diff(np.quantile(numbers, [0, 0.25, 0.5, 0.75, 1]))) < 0.15 * np.ptp(numbers)
    shuffled = many and once and np.ptp(numbers) < 2 * len(numbers)
    counts = onward and by_one >= 0.3 and len(steps) >= len(numbers) / 6 and (even or once)
    if shuffled or counts or (onward and once and len(numbers) > 100):
        return column.doubt(deferred("{heading} counts on like the number of a record."), many)
    return None


def _group_number(of_counts: bool) -> Callable[[Candidate], Doubt | None]:
    """A trip's or a sample's number stands on run after run of rows."""

    def check(column: Candidate) -> Doubt | None:
        steps = np.diff(column.known)
        if not _NUMBERED & {*words_of(column.heading)} or len(steps) < 20:
            return None
        if of_counts:  # true counts run so only at 0 or 1, and they fall as well as rise
            runs = len(steps) >= _MANY and (steps == 0).mean() > 0.85
            found = (runs and (column.numbers > 1).mean() > 0.5) or (steps > 0).all()
        else:
            found = (steps == 1).sum() >= max(20, 0.5 * (steps != 0).sum())
        why = deferred("{heading} seems to number trips, samples or fish.")
        return column.doubt(why) if found else None

    return check


def _running_sum(column: Candidate) -> Doubt | None:
    steps = np.diff(column.numbers)
    if len(steps) < 5 or (steps >= 0).mean() < 0.8 or (steps > 0).mean() < 0.5:
        return None
    for other in _beside(column):
        if np.isclose(steps, other.numbers[1:], rtol=0.01).mean() >= 0.8 and other.known.std():
            why = deferred("{heading} is the running sum of {other}.")
            return column.doubt(why, other=quote(other.heading))
    return None


def _constant(column: Candidate) -> Doubt | None:
    if len(numbers := column.known) < 3 or np.ptp(numbers):
        return None
    return column.doubt(deferred("{heading} never changes."), len(numbers) >= 8)


def _code(column: Candidate) -> Doubt | None:
    """A few values, which stand for long runs or come round again and again."""
    numbers = column.known
    kinds = len(np.unique(numbers))
    if not 0 < kinds <= min(8, len(numbers) / 3):
        return None
    cycles = (numbers[kinds:] == numbers[:-kinds]).mean() > 0.9
    scattered = len(numbers) >= 2 * _MANY and kinds <= 5 and not (numbers % 1).any()
    if (np.diff(numbers) == 0).mean() >= 0.6 or cycles or scattered:
        return column.doubt(deferred("{heading} has only a few values, like a code."), False)
    return None


def _error(column: Candidate) -> Doubt | None:
    """Beside an index, a column of another name that is a fixed multiple of it."""
    index = re.compile(r"\b(index|indice|cpue)\b")
    if index.search(" ".join(words_of(column.heading))):
        return None
    for other in _beside(column, lambda heading: index.search(" ".join(words_of(heading)))):
        both = (column.numbers > 0) & (other.numbers > 0)
        own, its = np.log(column.numbers[both]), np.log(other.numbers[both])
        if both.sum() >= 6 and (own - its).std() < min(0.02, 0.1 * its.std()):
            why = deferred("{heading} is a fixed multiple of {other}, like its error.")
            return column.doubt(why, False, other=quote(other.heading))
    return None


def _coordinate(column: Candidate) -> Doubt | None:
    """In Spanish, longitud is a fish's length and a place's longitude."""
    words, headings = {*words_of(column.heading)}, column.table.headings
    if not (words & {"longitud", "long"} and words <= _LONGITUDE):
        return None
    latitude = any({"lat", "latitud", "latitude"} & {*words_of(each)} for each in headings)
    found = latitude or (column.numbers < 0).mean() > 0.5
    return column.doubt(deferred("{heading} is a place's longitude.")) if found else None


def _other_quantity(column: Candidate) -> Doubt | None:
    """A heading such as "Value" is what the title says, or a column of variables or units."""

    def other(text: str) -> bool:
        words = plain(text)
        return bool(
            _FLOW_UNIT.search(words) or (_NO_LEVEL.search(words) and not OF_LEVEL.search(words))
        )

    table, why = column.table, deferred("{heading} is a flow or another measure, going by {text}.")
    if other(column.heading):
        return column.doubt(deferred("{heading} is a flow or another measure."))
    vague = not OF_LEVEL.search(" ".join(words_of(column.heading)))
    if not vague and any(_beside(column)):
        return None
    described = dict(_descriptions(table))
    texts = [column.heading, *(name for names in described.values() for name in names)]
    in_length = any(map(_LENGTH.search, texts))
    for at, names in described.items():
        wrong = [name for name in names if other(name) or _no_level(table, at, name, in_length)]
        if wrong == names and (vague or all(_FLOW_UNIT.search(plain(name)) for name in names)):
            return column.doubt(why, text=quote(wrong[0]))
        levels = [name for name in names if OF_LEVEL.search(plain(name)) or name in ("m", "cm")]
        if _says(table, at, _VARIABLE | _UNIT):
            levels += [name for name in names if name not in wrong]
        if wrong and levels and vague:
            raise table.complaint(
                "{place}: {heading} mixes levels with {text}. Add --only {choice}.",
                heading=quote(column.heading),
                text=quote(wrong[0]),
                choice=typed(table.headings[at], levels[0]),
            )
    titles = [each for each in table.captions if other(each)]
    if vague and titles and not OF_LEVEL.search(plain(" ".join(table.captions))):
        return column.doubt(why, text=quote(titles[0]))
    return None


def _says(table: Table, at: int, words: frozenset[str]) -> bool:
    """Whether a column is headed by these words and no more: "parameter status" is not."""
    key = {*heading_key(table.headings[at]).split()} - {"name", "nome", "nombre", "medida"}
    return bool(key) and key <= words


def _no_level(table: Table, at: int, name: str, in_length: bool) -> bool:
    """What else is measured has no end, so a variable that is spelt out must speak of a level or
    come with a length. A symbol or a code may be anything, but Q is a flow."""
    words = plain(name)
    if _says(table, at, _UNIT):
        return bool(re.search(r"^\w{1,3} ?/|[%°º]", name)) and not _LENGTH.search(name)
    if not _says(table, at, _VARIABLE) or OF_LEVEL.search(words):
        return False
    spelt = re.search("[a-z]{5}", words) and not _MAY_BE_LEVEL.search(words)
    return words == "q" or bool(spelt and not in_length)


def _descriptions(table: Table) -> Iterator[tuple[int, list[str]]]:
    """The columns that have one of a few words on every row, with those that --only keeps."""
    wanted = np.ones(len(table.rows), bool)
    for heading, values in (table.hints.only or {}).items():
        column = table.column(table.find(heading, "--only"))
        values = [values] if isinstance(values, str | int | float) else values
        wanted &= np.any([rows_with(column, label(value)) for value in values], axis=0)
    for at in table.others():
        sample = table.sample(at)
        if 10 * sample.blank.sum() < len(sample.rows) and not any(map(is_figure, sample.values)):
            names = [label(each) for each in table.column(at).keep(wanted).values if each != ""]
            if 0 < len(names) <= 20:
                yield at, names


def _beside(column: Candidate, headed: Callable[[str], object] = bool) -> Iterator[Candidate]:
    """The other columns of numbers."""
    table = column.table
    for at in table.others():
        wanted = at != column.at and headed(table.headings[at])
        if wanted and table.holds_numbers(at) and not table.sample(at).blank.all():
            yield candidate(table, at)


def _rise_with_kg(column: Candidate) -> tuple[float, float]:
    """The range of the slope of log money on log kg, within a year and a species: it is 0 for a
    price and 1 for a sale's value."""
    table = column.table
    assert column.kg is not None
    alike = groups(table.figures["year"], *(table[n].kinds for n in ("species",) if n in table))
    sold = (column.numbers > 0) & (column.kg > 0)
    logs = pd.DataFrame(np.log([column.kg[sold], column.numbers[sold]]).T)
    kg, money = (logs - logs.groupby(alike[sold]).transform("mean")).to_numpy().T
    free = len(kg) - len(np.unique(alike[sold])) - 1
    if free < 5 or kg.std() < 0.05:
        return -np.inf, np.inf
    slope = kg @ money / (kg @ kg)
    error = 3 * np.sqrt(((money - slope * kg) ** 2).sum() / free / (kg @ kg))
    return slope - error, slope + error


def _follows_kg_by_year(column: Candidate) -> bool:
    """With a row a year, a sale's value is far steadier once divided by the kg. Changes are
    compared, since inflation and a growing fishery make a true price rise with the catch."""
    table = column.table
    assert column.kg is not None
    sold = (column.numbers > 0) & (column.kg > 0)
    money, kg = column.numbers[sold], column.kg[sold]
    logs = pd.DataFrame(np.log([money, money / kg]).T, table.figures["year"][sold])
    species = table["species"].kinds[sold] if "species" in table else np.zeros(len(kg))
    steps = logs.groupby([species, logs.index]).mean().groupby(level=0).diff().dropna()
    if len(steps) < 2 or np.median(money / kg) < 0.05:
        return False
    return bool(steps[1].std() < min(0.6, len(steps) / 15) * steps[0].std())


def _sale(column: Candidate) -> Doubt | None:
    why = deferred("{heading} rises with the kg sold, so it was read as the value of a sale.")
    low, high = _rise_with_kg(column)
    rises = low > 0.5 and high > 0.8 if np.isfinite(low) else _follows_kg_by_year(column)
    return column.doubt(why) if rises else None


def _price(column: Candidate) -> Doubt | None:
    why = deferred("{heading} does not rise with the kg sold, so it was read as a price a kg.")
    return column.doubt(why) if _rise_with_kg(column)[1] < 0.3 else None


_CHECKS: dict[Unlike, Callable[[Candidate], Doubt | None]] = {
    "row number": _row_number,
    "record number": _record_number,
    "trip number": _group_number(of_counts=False),
    "sample number": _group_number(of_counts=True),
    "running sum": _running_sum,
    "constant": _constant,
    "code": _code,
    "error": _error,
    "coordinate": _coordinate,
    "other quantity": _other_quantity,
    "sale": _sale,
    "price": _price,
}
