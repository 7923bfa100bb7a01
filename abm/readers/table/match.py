"""Which column holds each field: by its heading, checked against its values."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from abm.errors import InputError
from abm.messages import Message, joined
from abm.readers.cells.dates import are_dates
from abm.readers.cells.words import quote, quote_all
from abm.readers.reading import field_name
from abm.readers.shape.spans import species_parts
from abm.readers.table.checks import Doubt, candidate, doubt_beside, doubt_of, numbers_the_rows
from abm.readers.table.field import BEGINS, NAMED, WEAK, Field
from abm.readers.table.table import Table


def match_columns(table: Table, fields: Sequence[Field]) -> None:
    """Fill in the table's `positions`, with a note wherever the choice was not obvious."""
    for field in sorted(fields, key=lambda field: field.given is None):
        if field.given is not None:
            _match_given(table, field)
        else:
            _match_heading(table, field)
    firm = set(table.positions)
    for field in fields:
        spared = field.loose_without is None or firm & {field.name, *field.loose_without}
        if not spared:
            _match_words(table, field)
        if field.holds == "date" and not {field.name, "year"} & {*table.positions}:
            _match_dated_part(table, field)
    order = [field.name for field in fields]
    table.positions = {name: table.positions[name] for name in order if name in table}


def _match_given(table: Table, field: Field) -> None:
    whole, *parts = field.given_parts
    one = replace(field, multiplied=False)
    named = field.multiplied and any(one.rank(each) is not None for each in table.headings)
    if not parts or whole in table.headings or named:
        parts = [whole]
    table.positions[field.name] = table.find_all(parts, field.flag)
    times = Counter(table.headings)
    for at in table.positions[field.name]:
        if times[table.headings[at]] > 1:
            raise _tie(table, field, at, at)


def _match_heading(table: Table, field: Field) -> None:
    ranks = {
        at: rank
        for at in table.others()
        if (rank := field.rank(table.headings[at])) is not None
        and (field.holds != "number" or rank == NAMED or table.holds_numbers(at))
    }
    exact = [at for at in ranks if ranks[at] in (NAMED, WEAK)]
    ranked = sorted((ranks[at], at) for at in _checked(table, field, list(ranks), exact))
    if not ranked:
        return
    (rank, first), *others = ranked
    if others and others[0][0] == rank and not field.optional:
        if field.holds == "date" and "year" in table and field.loose_without == ("year",):
            return  # the years are known, so neither date is needed
        if rank != NAMED and _are_species(table, field, [first, others[0][1]]):
            return
        raise _tie(table, field, first, others[0][1])
    table.positions[field.name] = [first]
    if not field.optional and (others or rank == BEGINS):
        _note_choice(table, field)


def _match_words(table: Table, field: Field) -> None:
    found = _loosely(table, field)
    if field.holds == "date" and not found:
        found = [at for at in table.others() if are_dates(table.sample(at), full=True)]
    found = [at for at in _checked(table, field, found) if not numbers_the_rows(table, at)]
    if len(found) == 1:
        table.positions[field.name] = found
        _note_choice(table, field)
    elif found and not field.loose_without:
        if not _are_species(table, field, found):
            raise _tie(table, field, *found[:2])
    elif found:
        table.note(
            "None of {names} was used; {flag} chooses one as the {field}.",
            names=quote_all(table.headings[at] for at in found),
            flag=field.flag,
            field=field_name(field.name),
        )


def _match_dated_part(table: Table, field: Field) -> None:
    """With no year, a column headed "Month" or "Day" may hold whole dates."""
    for part in ("day", "month"):
        if part in table and are_dates(table.sample(table.positions[part][0])):
            table.positions[field.name] = table.positions.pop(part)
            return


def _loosely(table: Table, field: Field) -> list[int]:
    def holds(at: int) -> bool:
        sample = table.sample(at)
        if field.holds == "date":
            return are_dates(sample)
        return not sample.blank.all() and table.holds_numbers(at)

    return [at for at in table.others() if field.fits_loosely(table.headings[at]) and holds(at)]


def _checked(table: Table, field: Field, found: list[int], exact: Sequence[int] = ()) -> list[int]:
    """Those whose values bear out their heading. With no rival, an `exact` heading outweighs a
    slight doubt."""
    if field.holds != "number":
        return found
    doubts = {at: doubt for at in found if (doubt := doubt_of(candidate(table, at), field))}
    if doubts and not {*found, *_loosely(table, field)} - {*doubts}:
        doubts = {at: doubt for at, doubt in doubts.items() if doubt.sure or at not in exact}
    if "record number" in field.unlike and field.name != "index":
        doubts = _outdone(table, field, [at for at in found if at not in doubts], {*found}) | doubts
    table.doubted |= {*doubts}
    for doubt in doubts.values():
        mend = Message(
            "That column was not read as the {field}; {flag} would take it.",
            field=field_name(field.name),
            flag=field.flag,
        )
        note = joined([doubt.why, mend])
        if field.flag and note not in table.passed_over:
            table.passed_over.append(note)
            table.notes.append(note)
    return [at for at in found if at not in doubts]


def _outdone(table: Table, field: Field, sound: list[int], found: set[int]) -> dict[int, Doubt]:
    """The doubt of a leading column that counts only because another could take its place."""
    ranks = {at: field.rank(table.headings[at]) for at in sound}
    leading = [at for at in sound if ranks[at] == NAMED] or [a for a in sound if ranks[a] != WEAK]
    if not leading:
        return {}
    rivals = [at for at in sound if ranks[at] == WEAK]
    rivals = rivals or [at for at in _loosely(table, field) if at not in found]
    if not rivals and field.pooled:
        rivals = species_parts(replace(table, doubted=found), field)
    if not rivals:
        return {}
    rival = candidate(table, rivals[0])
    return {
        at: doubt
        for at in leading
        if (doubt := doubt_beside(candidate(table, at), rival, exact=ranks[at] == NAMED))
    }


def _are_species(table: Table, field: Field, tied: list[int]) -> bool:
    """Columns that tie may each be a species' catch, which `gather_parts` will add up."""
    return field.pooled and {*tied} <= {*species_parts(table, field, named=True)}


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
