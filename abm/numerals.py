"""Amounts as they are shown, in the language in force."""

import math

from abm.translation import numeral, plural, relocated

NONE = "–"


def number(value: float | None, digits: int = 4) -> str:
    """So many significant digits, but never fewer than the whole part has."""
    if value is None:
        return NONE
    if value == 0:
        return "0"
    if not 1e-3 <= abs(value) < 1e12:
        return numeral(value, f".{digits - 1}e")
    if abs(value) >= 1e6:
        millions = float(f"{abs(value) / 1e6:.{digits}g}")
        return plural("{x} million", "{x} million", millions, x=number(value / 1e6, digits))
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return relocated(text.rstrip("0").rstrip(".") if decimals else text)


def rough(value: float, digits: int = 3) -> str:
    """Only so many significant digits, for a figure that chance would move anyway."""
    return number(float(f"{value:.{digits}g}"), digits)


def money(value: float, currency: str, digits: int = 3) -> str:
    return ("−" if value < 0 else "") + f"{currency} {rough(abs(value), digits)}".strip()
