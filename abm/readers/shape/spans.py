"""A field that is spread over several columns: one for each species, say, or each month."""

from collections.abc import Sequence

from abm.readers.cells.units import weights_named
from abm.readers.cells.words import plain, quote_all
from abm.readers.reading import field_name
from abm.readers.shape.across import months_across
from abm.readers.table.field import DERIVED, Field
from abm.readers.table.table import Table

_NOT_WEIGHTS = {"n", "no", "num", "numero", "number", "count", "r", "usd", "brl", "cpue", ""}


def gather_parts(table: Table, fields: Sequence[Field], spans: dict[int, list[str]]) -> None:
    """Give a summed field all its columns; of any other under a wide heading, ask which."""
    for field in fields:
        if field.holds != "number" or field.given is not None:
            continue
        if field.name in table:
            parts = _under_heading(table, table.positions[field.name][0], spans)
        else:
            parts = _unheaded(table) or _total_weight(table, field) if field.summed else []
        if not parts or parts == table.positions.get(field.name):
            continue
        headings = quote_all(table.headings[at] for at in parts)
        if len(parts) > 1 and not field.summed:
            raise table.complaint(
                "{place}: one heading spans {headings}, and any could be the {field}. Choose "
                "with {flag}.",
                headings=headings,
                field=field_name(field.name),
                flag=field.flag,
            )
        table.positions[field.name] = parts


def _under_heading(table: Table, first: int, spans: dict[int, list[str]]) -> list[int]:
    """The columns under a wide heading that measure the same thing as it does."""
    free, parts, units = {first, *table.others()}, [], set[str]()
    for at, under in enumerate(spans.get(first, []), first):
        if at not in free:
            break
        words, unit = plain(under), weights_named(under)
        another = DERIVED.search(words) or words in _NOT_WEIGHTS or "$" in under or "%" in under
        # Under "Catch", "kg" and then "t" are one amount twice.
        if not another and not (unit and units and unit != units) and table.holds_numbers(at):
            parts.append(at)
            units |= unit
    return parts


def _unheaded(table: Table) -> list[int]:
    """With no column of its own, it is what a table laid out across holds."""
    if table.turned:
        return list(table.others())
    return [at for at in months_across(table.headings) if at in set(table.others())]


def _total_weight(table: Table, field: Field) -> list[int]:
    """Beside a column for each species, the catch is often headed just "Total (kg)"."""
    found = [
        at
        for at in table.others()
        if "total" in (words := plain(table.headings[at]).split())
        and weights_named(table.headings[at])
        and len(words) == 2
    ]
    return found if field.name == "catch" and len(found) == 1 else []
