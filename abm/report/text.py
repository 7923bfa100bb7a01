"""Keeping users' text as text, in terminals and spreadsheets."""


def printable(text: str) -> str:
    """One line, with no control characters for a terminal to act on."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def inert(cell: object) -> object:
    """A CSV cell that no spreadsheet will run as a formula."""
    is_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if is_formula else cell
