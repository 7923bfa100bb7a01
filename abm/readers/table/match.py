"""Which column holds each field: by its heading, checked against its values."""

from collections.abc import Sequence

import numpy as np

from abm.errors import InputError
from abm.messages import Message, joined
from abm.readers.cells.dates import are_dates
from abm.readers.cells.words import names, quote, quote_all, word_set, words_of
from abm.readers.reading import field_name
from abm.readers.table.field import BEGINS, NAMED, Field, heading_key, rank_given
from abm.readers.table.table import Table

_MAY_NUMBER_ROWS = names("n, no, num, number, numero, index, indice, fish, individuo, peixe")
_NUMBERED = word_set("n no num number numero")
_LONGITUDE = word_set("longitud long w o e oeste dd dec decimal grados")


def match_columns(table: Table, fields: Sequence[Field]) -> None:
    """Fill in the table's `positions`, with a note wherever the choice was not obvious."""
    for field in sorted(fields, key=lambda field: field.given is None):
        if field.given is not None:
            whole, *parts = field.given_parts
            named = [rank_given(whole, each) is not None for each in table.headings]
            if not parts or whole in table.headings or (field.multiplied and any(named)):
                parts = [whole]
            table.positions[field.name] = [_given(table, part, field) for part in parts]
        else:
            _match_heading(table, field)
    firm = set(table.positions)
    for field in fields:
        spared = field.loose_without is None or firm & {field.name, *field.loose_without}
        if not spared:
            _match_words(table, field)
    order = [field.name for field in fields]
    table.positions = {name: table.positions[name] for name in order if name in table}


def _given(table: Table, heading: str, field: Field) -> int:
    at = table.find(heading, field.flag)
    if table.headings.count(table.headings[at]) > 1:
        raise _tie(table, field, at, at)
    return at


def _match_heading(table: Table, field: Field) -> None:
    ranks = [(field.rank(table.headings[at]), at) for at in table.others()]
    ranked = sorted(
        (rank, at) for rank, at in ranks if rank is not None and _may_hold(table, field, at, rank)
    )
    if not ranked:
        return
    (rank, first), *others = ranked
    if others and others[0][0] == rank and not field.optional:
        if field.holds == "date" and "year" in table and field.loose_without == ("year",):
            return  # the years are known, so neither date is needed
        raise _tie(table, field, first, others[0][1])
    table.positions[field.name] = [first]
    if not field.optional and (others or rank == BEGINS):
        _note_choice(table, field)


def _match_words(table: Table, field: Field) -> None:
    found = [
        at
        for at in table.others()
        if field.fits_loosely(table.headings[at]) and _holds(table, field, at)
    ]
    if field.holds == "date" and not found:
        found = [at for at in table.others() if are_dates(table.sample(at), full=True)]
    found = [at for at in found if not numbers_the_rows(table, at)]
    if len(found) == 1:
        table.positions[field.name] = found
        _note_choice(table, field)
    elif found and not field.loose_without:
        raise _tie(table, field, *found[:2])
    elif found:
        table.note(
            "None of {names} was used; {flag} chooses one as the {field}.",
            names=quote_all(table.headings[at] for at in found),
            flag=field.flag,
            field=field_name(field.name),
        )


def _may_hold(table: Table, field: Field, at: int, rank: int) -> bool:
    heading = table.headings[at]
    if field.holds != "number":
        return True
    if heading_key(heading) in _MAY_NUMBER_ROWS and numbers_the_rows(table, at):
        table.note(
            "{heading} only numbers the rows, so it was not read as the {field}; {flag} would "
            "take it.",
            heading=quote(heading),
            field=field_name(field.name),
            flag=field.flag,
        )
        return False
    words = {*words_of(heading)}
    if words & {"longitud", "long"} and words <= _LONGITUDE and _is_coordinate(table, at):
        return False
    if words & _NUMBERED and _numbers_the_groups(table, at, field):
        table.note(
            "{heading} seems to number trips, samples or fish, so it was not read as the "
            "{field}; {flag} would take it.",
            heading=quote(heading),
            field=field_name(field.name),
            flag=field.flag,
        )
        return False
    return rank == NAMED or table.holds_numbers(at)


def _holds(table: Table, field: Field, at: int) -> bool:
    sample = table.sample(at)
    if field.holds == "date":
        return are_dates(sample)
    return not sample.blank.all() and table.holds_numbers(at)


def numbers_the_rows(table: Table, at: int) -> bool:
    """1, 2, 3, …: perhaps with rows deleted or sorted, or starting again with each sample."""
    numbers = table.sample(at, 50_000).serials()
    numbers = numbers[~np.isnan(numbers)]
    if len(numbers) < 3 or (numbers % 1).any():
        return False
    onward = np.diff(numbers) == 1
    if len(numbers) < 8:
        return bool(onward.all() and numbers[0] <= 1)
    again = (onward | (numbers[1:] <= 1)).all() and onward.mean() > 0.5
    distinct = len(np.unique(numbers)) == len(numbers)
    dense = np.ptp(numbers) < 1.2 * len(numbers) or len(numbers) > 100
    return bool(onward.mean() > 0.8 or again or (distinct and dense))


def _numbers_the_groups(table: Table, at: int, field: Field) -> bool:
    """A trip's or a sample's number stands on run after run of rows."""
    numbers = table.sample(at, 50_000).serials()
    steps = np.diff(numbers[~np.isnan(numbers)])
    if field.name == "count":  # true counts run so only at 0 or 1, and they fall as well as rise
        runs = len(steps) >= 30 and (steps == 0).mean() > 0.85 and (numbers > 1).mean() > 0.5
        return bool(runs or (len(steps) >= 20 and (steps > 0).all()))
    return field.name == "catch" and (steps == 1).sum() >= max(20, 0.5 * (steps != 0).sum())


def _is_coordinate(table: Table, at: int) -> bool:
    """In Spanish, longitud is a fish's length and a place's longitude."""
    latitude = any({"lat", "latitud", "latitude"} & {*words_of(each)} for each in table.headings)
    return latitude or bool((table.sample(at).serials() < 0).mean() > 0.5)


def _tie(table: Table, field: Field, one: int, other: int) -> InputError:
    first, second = quote(table.headings[one]), quote(table.headings[other])
    both = Message(
        "{place}: both {first} and {second} could be the {field}.",
        place=table.place,
        first=first,
        second=second,
        field=field_name(field.name),
    )
    if first == second:
        mend = Message("Rename one.")
    elif field.summed:
        mend = Message('Choose with {flag}, or add them up as in "A+B".', flag=field.flag)
    else:
        mend = Message("Choose with {flag}.", flag=field.flag)
    return InputError(joined([both, mend]))


def _note_choice(table: Table, field: Field) -> None:
    heading = quote(table.headings[table.positions[field.name][0]])
    table.note(
        "The {field} was read from {heading}; {flag} chooses another.",
        field=field_name(field.name),
        heading=heading,
        flag=field.flag,
    )
