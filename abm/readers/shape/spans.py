"""A field that is spread over several columns: one for each species, say, or each month."""

import re
from collections.abc import Sequence

from abm.readers.cells.units import weights_named
from abm.readers.cells.words import plain, quote_all, word_set, words_of
from abm.readers.reading import field_name
from abm.readers.shape.across import months_across
from abm.readers.table.checks import CAUGHT, numbers_the_rows
from abm.readers.table.field import DERIVED, Field
from abm.readers.table.table import Table

_NOT_WEIGHTS = {"n", "no", "num", "numero", "number", "count", "r", "usd", "brl", "cpue", ""}
_NOT_FISH = word_set(
    "crew tripulantes tripulacao pescadores fishers people ice gelo hielo fuel combustivel diesel "
    "gasolina rancho bait isca distance distancia km depth profundidade lat lon long latitude "
    "longitude temperature temperatura level nivel cota mesh malha malla hp motor length "
    "comprimento capacity capacidade age idade week semana hours horas days dias trips viagens "
    "nets redes traps hooks anzois n no num number numero cpue effort esforco esfuerzo revenue "
    "receita renda ingreso despesa gasto site port porto zone zona gear salt sal carnada cebo"
)
# Weights that overlap, or that nobody landed.
_NOT_PARTS = re.compile(
    r"\b(biomass?a?|ssb|stock|tac|quota|cuota|recrui?t\w*|gross|net|brut[oa]|net[oa]|liquid[oa]"
    r"|whole|gutted|eviscerad\w+|sold|vendid\w+|discard\w*|descart\w+|estimat\w+|estimad\w+"
    r"|reported|declarad\w+|survey|min|max|lower|upper)\b"
)
_OTHERS = word_set("other others outros outras otros otras")
_FISHES = word_set(
    "tambaqui pacu jaraqui curimata tucunare pirarucu matrinxa sardinha surubim dourada dourado "
    "aruana pescada mapara piranha traira piau aracu pintado bagre sabalo boga dorado surubi "
    "boquichico bocachico gamitana paiche palometa doncella corvina tilapia carp catfish perch "
    "pike trout bream barb eel"
)


def gather_parts(table: Table, fields: Sequence[Field], spans: dict[int, list[str]]) -> None:
    """Give a summed field all its columns; of any other under a wide heading, ask which."""
    for field in fields:
        if field.holds != "number" or field.given is not None:
            continue
        if field.name in table:
            parts = _under_heading(table, table.positions[field.name][0], spans)
        else:
            parts = _unheaded(table) or _total_weight(table, field) if field.summed else []
            has_rate = "index" in table and "effort" in table  # which give the catch
            if not (parts or has_rate) and field.pooled and (parts := species_parts(table, field)):
                table.note(
                    'The catch was read from {names}; --catch "A+B" chooses others.',
                    names=quote_all((table.headings[at] for at in parts), 20),
                )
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


def may_be_fish(table: Table, at: int) -> bool:
    heading = table.headings[at]
    words = words_of(heading)
    other = _NOT_FISH & {*words} or DERIVED.search(" ".join(words)) or re.search("[/%$€]", heading)
    numbers = not other and table.holds_numbers(at) and not table.column(at).blank.all()
    return numbers and (bool(weights_named(heading)) or not numbers_the_rows(table, at))


def species_parts(table: Table, field: Field, named: bool = False) -> list[int]:
    """The columns that are each a species' catch, known by their unit of weight or by the names of
    fish; if `named`, only by those."""
    words = {
        at: " ".join(words_of(table.headings[at]))
        for at in table.others()
        if at not in table.doubted and may_be_fish(table, at)
    }
    of_catch = {*field.headings, *field.weak_headings}
    parts = [at for at in words if weights_named(words[at]) or of_catch & {*words[at].split()}]
    fish = [at for at in words if _FISHES & {*words[at].split()}]
    if not parts:  # a bare heading could be anything
        bare = [at for at in words if at in fish or words[at] in _OTHERS]
        parts = bare if len(bare) == len(words) else []
    if any(_NOT_PARTS.search(words[at]) for at in parts) or not {*fish} <= {*parts}:
        return []
    weighed = not named and all(weights_named(words[at]) for at in parts)
    several = len(parts) > 1 and "species" not in table
    alone = len(parts) == 1 and CAUGHT.search(words[parts[0]])
    return parts if (fish and (several or weighed)) or (weighed and (several or alone)) else []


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
