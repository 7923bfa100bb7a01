"""Keeping users' text as text, in terminals, spreadsheets and file names."""

import functools
import re
import unicodedata


def printable(text: str) -> str:
    """One line, with no control characters for a terminal to act on."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def inert(cell: object) -> object:
    """A CSV cell that no spreadsheet will run as a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell


def file_name(text: str) -> str:
    """A name that is safe on any system. Its end is kept, where a number tells names apart."""
    return re.sub(r"[^A-Za-z0-9+]", "-", text)[-60:].lstrip("-+")


@functools.lru_cache(maxsize=1024)
def folded(name: str) -> str:
    """A name without its case, accents, spacing and stops, which do not make it another."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(
        c for c in letters if not (unicodedata.combining(c) or c.isspace() or c in "-_.,")
    )
