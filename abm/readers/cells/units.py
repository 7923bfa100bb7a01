"""Units, from what the file says about them."""

import re

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.words import plain, quote

KG_PER = {"kg": 1.0, "t": 1e3, "kt": 1e6, "g": 1e-3, "lb": 0.45359237}

_NAMES = {
    "kg": r"kgs?|kilos?|quilos?|(kilo|quilo)gram\w*",
    "t": r"t|mt|tm|tn|tons?|tonnes?|toneladas?",
    "kt": r"kt",
    "g": r"g|gr|grams?|gram[ao]s",
    "lb": r"lbs?|pounds?|libras?",
}
_EFFORTS = {
    "days": r"d|days?|dias?",
    "hours": r"h|hrs?|hours?|horas?",
    "trips": r"trips?|viage[mn]s?|viajes?",
    "gear": r"(net|rede?|trap|hook|haul|set|lance)s?",
}
_THOUSAND = re.compile(r"\b(x ?)?(1 ?000|000s?|10 ?3|mil|miles|milhares|thousands?)(\b|(?=t|kg))")
_OTHER_MEASURE = re.compile(
    r"\d{2}|\b(million\w*|milh\w+|millon\w*|n|no|num\w*|inds?|indiv\w*|unid\w*|count|pecas"
    r"|r|usd|brl)\b"
)
# The figure in "sp10" or "species 103" is part of a name; that in "x100" or "kg10" is not.
_NUMBERED_NAME = re.compile(
    r"\b(?:(spp?|species|especie|taxon) ?|(?!(kg|t|lb)s?\d)[a-z]*[a-wyz](?!1000))\d+\b"
)
_IN_CAPTION = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]|\b(?:in|em|en) ((?:\w+ ?){1,3})", re.I)
# In a title, MT is Mato Grosso, (g) marks a footnote and R$/kg is a price.
_NO_CLUE = re.compile(r"\b(mt|g|(per|por) (kg|t))\b")


def weight_unit(column: Column, in_cells: str | None, wordy: bool = False) -> str | None:
    """The key in KG_PER of the unit that the cells or heading state, if they do.

    A `wordy` heading may have other things in its brackets, such as a species.
    """
    month = wordy and column.heading.isdecimal()
    stated = f"{'' if month else column.heading} {in_cells or ''}"
    words = re.sub(r"\b(per|por|a) (year|ano|yr)\b|\b(year|ano|yr) 1\b", "", _words(stated))
    units = _units_in(words)
    bracketed = in_cells or (not wordy and re.search(r"[(\[]", stated))
    rest = _THOUSAND.sub(" ", words)
    if (
        len(units) > 1
        or None in units
        or (bracketed and not units)
        or re.search(r"\b(per|por)\b", rest)
        or _OTHER_MEASURE.search(rest)
    ):
        raise InputError(
            "{place}: the unit of {heading} is not a plain weight. If it is one, add "
            "--catch-unit with {choices}.",
            place=column.place,
            heading=quote(stated),
            choices=", ".join(KG_PER),
        )
    return next(iter(units), None)


def captioned_weight(column: Column, captions: list[str]) -> str | None:
    """The same, from the titles and notes."""
    units = set()
    for caption in captions:
        for found in _IN_CAPTION.finditer(caption[:1000]):
            phrase = _words(found[1] or found[2])
            if not _NO_CLUE.search(phrase):
                units |= weights_named(phrase)
    if len(units) > 1:
        raise InputError(
            "{place}: the titles and notes name more than one unit of weight. Give that of "
            "{heading} with --catch-unit.",
            place=column.place,
            heading=quote(column.heading),
        )
    return next(iter(units), None)


def effort_unit(text: str) -> str | None:
    """What a text says that effort is counted in, if it does."""
    words = _words(text)
    return next(
        (unit for unit, form in _EFFORTS.items() if re.search(rf"\b({form})\b", words)), None
    )


def weights_named(text: str) -> set[str]:
    return {unit for unit in _units_in(_words(text)) if unit}


def plain_weight(text: str) -> str | None:
    """The key in KG_PER of a unit of weight that stands alone, as "Tonnes - live weight" does."""
    words, units = _words(text), weights_named(text)
    other = re.search(r"\b(per|por)\b", words) or _OTHER_MEASURE.search(_THOUSAND.sub("", words))
    return units.pop() if len(units) == 1 and not other and len(words.split()) <= 4 else None


def rate_unit(column: Column, in_cells: str | None) -> str | None:
    """The key in KG_PER of the weight in a catch rate's unit, as in "kg/day", if it has one."""
    units = _units_in(_words(f"{column.heading} {in_cells or ''}"))
    return units.pop() if len(units) == 1 else None


def _words(text: str) -> str:
    words = plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).replace("/", " per "))
    return _NUMBERED_NAME.sub("sp", words)


def _units_in(words: str) -> set[str | None]:
    """The units named; None for a multiple that has no key, such as thousands of pounds."""
    rest, thousands = _THOUSAND.subn(" ", words)
    units = [unit for unit, names in _NAMES.items() if re.search(rf"\b({names})\b", rest)]
    if thousands:
        return {{"kg": "t", "t": "kt"}.get(unit) for unit in units or [""]}
    return set(units)
