"""Quick ways through a column, for the loops that the compiler cannot speed up by itself."""

import numpy as np

from abm.rules.compiler import rule
from abm.rules.state import Column

_FEW_GROUNDS = 6


@rule
def row(ground: float) -> np.uint32:
    """A ground as an index. Unsigned, it needs no check for counting from the end."""
    return np.uint32(np.int32(ground))


@rule
def total(values: Column, count: int) -> float:
    """A sum in four interleaved parts: a fixed order, so it repeats, and no waiting on one add."""
    a = b = c = d = 0.0
    for quad in range(count // 4):
        a += values[4 * quad]
        b += values[4 * quad + 1]
        c += values[4 * quad + 2]
        d += values[4 * quad + 3]
    for i in range(count - count % 4, count):
        a += values[i]
    return (a + b) + (c + d)


@rule
def count_positive(values: Column, count: int) -> int:
    found = 0
    for i in range(count):
        found += values[i] > 0.0
    return found


@rule
def look_up(by_ground: Column, ground: Column, by_fisher: Column, count: int) -> None:
    """Give each fisher the value of own ground. With few, a pass for each beats a gather."""
    if len(by_ground) <= _FEW_GROUNDS:
        for g, value in enumerate(by_ground):
            for i in range(count):
                by_fisher[i] = value if ground[i] == g else by_fisher[i]
    else:
        for i in range(count):
            by_fisher[i] = by_ground[row(ground[i])]
