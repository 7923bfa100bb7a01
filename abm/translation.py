"""What users read, in their language. The English is the source; the rest is in `locale/`.

All of these put things into words at once, so they are for reports and pages. Whatever is kept or
passed on is a `Message`. English costs nothing: Babel is not even imported.
"""

import datetime
import functools
import gettext
import io
import os
import re
import string
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.resources import files
from typing import Any

LANGUAGES = {"en": "English", "pt": "Português", "es": "Español"}
VARIABLE, DOMAIN = "PIRACEMA_LANG", "piracema"
_ENGLISH_MONTHS = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
)  # fmt: skip
_chosen: ContextVar[str | None] = ContextVar("language", default=None)
# Where nothing was chosen, these are asked first. The dashboard adds one that knows each visitor's.
advisers: list[Callable[[], str]] = []


def code_in(name: str) -> str | None:
    """PT is pt, and es-pe.UTF-8 is es_PE: a language of ours, and perhaps a region."""
    code, *rest = re.split("[-_]", re.split("[.@]", str(name).strip().lower())[0])
    if code not in LANGUAGES:
        return None
    regions = [part.upper() for part in rest if re.fullmatch(r"[a-z]{2}|\d{3}", part)]
    return f"{code}_{regions[0]}" if regions and code != "en" else code


def chosen() -> str | None:
    return _chosen.get()


def regional() -> str:
    """The language with its region, which decides how figures and dates are written."""
    code = chosen() or (advisers[-1]() if advisers else "")
    if code == "en" or "_" in code:
        return code
    usual = code_in(os.getenv(VARIABLE, "")) or "en"
    return usual if usual.startswith(code) else code


def current() -> str:
    return regional()[:2]


@contextmanager
def in_language(code: str | None) -> Iterator[None]:
    token = _chosen.set(code)
    try:
        yield
    finally:
        _chosen.reset(token)


@functools.cache
def catalogue(code: str) -> Any:
    from babel.messages.pofile import read_po

    with files("abm").joinpath(f"locale/{code[:2]}/LC_MESSAGES/{DOMAIN}.po").open("rb") as file:
        found = read_po(file, locale=code[:2])
    for message in found if code != code[:2] else ():
        if isinstance(message.id, str):
            message.string = _in_region(message.id, message.string, code)
        else:
            message.string = tuple(_in_region(message.id[1], s, code) for s in message.string or ())
    return found


def _in_region(english: str, translated: Any, code: str) -> str:
    """A translation's own figures, such as the 0,5 in a sentence, as the region writes them."""
    figure = r"\d+(?:[.,]\d+)+"
    marked = {
        each.translate(_marks(code[:2])): each.translate(_marks(code))
        for each in re.findall(figure, english)
        if re.fullmatch(r"\d+(,\d{3})*(\.\d+)?", each) and each not in translated
    }
    return re.sub(figure, lambda found: marked.get(found[0], found[0]), translated)


@functools.cache
def _translations(code: str) -> gettext.NullTranslations:
    """Compiled as it is loaded, so that no install has a step that could be missed."""
    if code == "en":
        return gettext.NullTranslations()
    from babel.messages.mofile import write_mo

    write_mo(compiled := io.BytesIO(), catalogue(code))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))


@functools.cache
def _locale(code: str) -> Any:
    import babel

    return babel.Locale.parse(code if babel.localedata.exists(code) else code[:2])


@functools.cache
def _marks(code: str) -> dict[int, str]:
    symbols, percent = _locale(code).number_symbols["latn"], _locale(code).percent_formats[None]
    return str.maketrans({".": symbols["decimal"], ",": symbols["group"], "%": percent.suffix[0]})


def relocated(figures: str) -> str:
    """Figures that are written as in English, as the language writes them."""
    return figures if current() == "en" else figures.translate(_marks(regional()))


def numeral(value: float, form: str = "") -> str:
    """`format`, as the language writes it."""
    return relocated(format(value, form))


class _Slots(string.Formatter):
    def format_field(self, value: Any, form: str) -> str:
        is_number = isinstance(value, int | float) or hasattr(value, "dtype")
        text = format(value, form)
        return relocated(text) if is_number and not isinstance(value, str) else text


def filled(template: str, slots: dict[str, Any]) -> str:
    if current() == "en":
        return template.format(**slots)
    return _Slots().format(template, **slots)


def say(message: str, /, **slots: Any) -> str:
    """A message in the language in force. One that the catalogue lacks stays as it is."""
    text = _translations(regional()).gettext(message) if message else ""
    return filled(text, slots) if slots else text


def form_for(one: str, many: str, n: float) -> str:
    single = n == 1
    if current() != "en" and n % 1:  # gettext knows only whole numbers
        single = _locale(current()).plural_form(float(n)) == "one"
    return _translations(regional()).ngettext(one, many, 2 - single)


def plural(one: str, many: str, n: float, /, **slots: Any) -> str:
    """The form for `n`, which is a slot too."""
    return filled(form_for(one, many, n), {"n": n} | slots)


def deferred(message: str) -> str:
    """Marks a constant for the catalogues. It is translated where it is used, by `say`."""
    return message


def listed(items: Iterable[object]) -> str:
    """a, b and c."""
    *first, last = list(map(str, items)) or [""]
    return say("{first} and {last}", first=", ".join(first), last=last) if first else last


def either(items: Iterable[object]) -> str:
    """a, b or c."""
    *first, last = list(map(str, items)) or [""]
    return say("{first} or {last}", first=", ".join(first), last=last) if first else last


def month_name(month: int, width: str = "wide") -> str:
    """From 1. The `width` is wide, abbreviated or narrow."""
    if current() == "en":
        return _ENGLISH_MONTHS[month - 1][: {"wide": None, "abbreviated": 3, "narrow": 1}[width]]
    return str(_locale(current()).months["format"][width][month])


def month_initials() -> list[str]:
    return [month_name(month, "narrow") for month in range(1, 13)]


def day_name(day: str) -> str:
    """A day of the year, which files hold as "15 Nov"."""
    if current() == "en":
        return day
    from babel.dates import format_skeleton

    number, name = day.split()
    month = [each[:3] for each in _ENGLISH_MONTHS].index(name[:3]) + 1
    return str(format_skeleton("MMMMd", datetime.date(2000, month, int(number)), locale=current()))


def date_name(date: datetime.date) -> str:
    if current() == "en":
        return f"{date:%Y-%m-%d}"
    from babel.dates import format_skeleton

    return str(
        format_skeleton(
            "yMd", datetime.date(date.year, date.month, date.day), locale=_locale(regional())
        )
    )
