"""Money and counts as people type them after a flag: 12,50, or 1.200."""

from __future__ import annotations

import math
import re
from itertools import product
from typing import TYPE_CHECKING

from abm.errors import InputError
from abm.readers.cells.numbers import as_number, decimal_mark
from abm.readers.cells.words import quote

if TYPE_CHECKING:
    import pandas as pd

Amount = float | str | None  # text is read as a user types it: "12,50"
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")  # thousands, or three decimals
_USUAL_COST = 0.5  # of what a unit of effort earns
_PLAUSIBLE = 1.5  # powers of ten from that


def read_amount(flag: str, text: Amount, decimal: str | None, doubtful: bool) -> float | None:
    """A typed number. 1.200 is a decimal; if `doubtful`, `decimal` or the user must say."""
    if not isinstance(text, str):
        return text
    if not (text := text.strip()):
        return None
    if _EITHER.fullmatch(text) and (doubtful or "," in text):
        if decimal is not None:
            return as_number(text, decimal_mark(decimal))
        small, large = sorted(as_number(text, mark) for mark in ".,")
        # Both are to be typed, so they keep the decimal point.
        thousands = f"{large:g}"
        decimals = f"{small:g}" + "0" * bool(_EITHER.fullmatch(f"{small:g}"))
        raise InputError(
            "{flag} {text} could be thousands or decimals. Write {thousands} or {decimals}, "
            "or add --decimal comma or point.",
            flag=flag,
            text=text,
            thousands=thousands,
            decimals=decimals,
        )
    for mark in ".,":
        if math.isfinite(number := as_number(text.replace("_", ""), mark)):
            return number
    raise InputError(
        "{flag} {value} is not a plain number. Write it like 1234.5.", flag=flag, value=quote(text)
    )


def read_large(flag: str, text: str | None, decimal: str | None = None) -> float | None:
    """A count or a budget, in which 1.000 is a thousand unless `decimal` says otherwise."""
    grouped = "comma" if text and "." in text else "point"
    return read_amount(flag, text, decimal or grouped, doubtful=True)


def read_count(flag: str, text: str | None, decimal: str | None) -> int | None:
    number = read_large(flag, text, decimal)
    if number is not None and not number.is_integer():
        raise InputError("{flag} is {number:g}. Give a whole number.", flag=flag, number=number)
    return None if number is None else int(number)


def read_price_and_cost(
    price: Amount, cost: Amount, logbook: pd.DataFrame, decimal: str | None
) -> tuple[float | None, float | None]:
    """Each is doubted if, beside the logbook's catch rate, it could well be thousands."""
    rates = logbook["catch"] / logbook["effort"] if "effort" in logbook else logbook["index"]
    rate = rates[(rates > 0) & (rates < math.inf)].median()
    texts = {"--price": price, "--cost": cost}
    readings = [_readings(flag, text) for flag, text in texts.items()]
    misses = {
        pair: abs(math.log10(pair[1] / (pair[0] * rate * _USUAL_COST)))
        for pair in product(*readings)
        if rate > 0
    }
    amounts = []
    for side, (flag, text) in enumerate(texts.items()):
        doubtful = len(readings[side]) > 1 and str(text).endswith("0")  # few write 1.200 for 1.2
        if len(readings[side]) > 1 and misses:
            small, large = (
                min(miss for pair, miss in misses.items() if pair[side] == reading)
                for reading in readings[side]
            )
            doubtful = large <= small + 1e-9 or (doubtful and large < _PLAUSIBLE)
        amounts.append(read_amount(flag, text, decimal, doubtful))
    return amounts[0], amounts[1]


def _readings(flag: str, text: Amount) -> list[float]:
    if isinstance(text, str) and _EITHER.fullmatch(text.strip()):
        return sorted(as_number(text.strip(), mark) for mark in ".,")
    number = read_amount(flag, text, None, doubtful=False)
    return [number] if number is not None and 1e-100 < number < 1e100 else []
