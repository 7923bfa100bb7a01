"""Quick ways through a column, for the loops that the compiler cannot speed up by itself."""

import numpy as np

from abm.kernel.compiler import rule
from abm.rules.state import Column, Fishers

_FEW_GROUNDS = 4


@rule
def row(number: float) -> int:
    """A ground or a target as an index. Unsigned, it needs no check for counting from the end."""
    return np.uint32(np.int32(number))  # type: ignore[return-value]


@rule
def target_of(fishers: Fishers, i: int) -> int:
    return row(fishers.target[i])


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
    """Give each fisher the value of own ground. With few, choosing among them beats a gather."""
    if len(by_ground) <= _FEW_GROUNDS:
        last = len(by_ground) - 1
        a, b, c, d = by_ground[0], by_ground[min(1, last)], by_ground[min(2, last)], by_ground[last]
        for i in range(count):
            g = ground[i]
            by_fisher[i] = (a if g == 0.0 else b) if g < 2.0 else (c if g == 2.0 else d)
    else:
        for i in range(count):
            by_fisher[i] = by_ground[row(ground[i])]


@rule
def look_up_trips(table: Column, fishers: Fishers, ground: Column, out: Column, count: int) -> None:
    """The same, from a table by target and ground."""
    if fishers.mixed:
        for i in range(count):
            out[i] = table[target_of(fishers, i), row(ground[i])]
    else:
        look_up(table[0], ground, out, count)


@rule
def count_by_ground(values: Column, ground: Column, by_ground: Column, count: int) -> None:
    """How many of the values are positive, on each ground."""
    if len(by_ground) <= _FEW_GROUNDS:
        for g in range(len(by_ground)):
            found = 0
            for i in range(count):
                found += (values[i] > 0.0) & (ground[i] == g)
            by_ground[g] = found
    else:
        for g in range(len(by_ground)):
            by_ground[g] = 0.0
        for i in range(count):
            by_ground[row(ground[i])] += values[i] > 0.0


@rule
def sum_by_ground(values: Column, ground: Column, by_ground: Column, count: int) -> None:
    for g in range(len(by_ground)):
        by_ground[g] = 0.0
    for i in range(count):
        by_ground[row(ground[i])] += values[i]


@rule
def first_above(sums: Column, mark: float) -> int:
    """The first place at which a running sum passes the mark, by bisection; or else the last."""
    low, high = 0, len(sums) - 1
    while low < high:
        middle = (low + high) // 2
        if sums[row(middle)] > mark:
            high = middle
        else:
            low = middle + 1
    return low


@rule
def queue_up(marks: Column, first: int, end: int) -> int:
    """Overwrite the marks, from `first` on, with the rows that are marked, and give their end.
    The few can then be dealt with one by one, at no cost in wrong guesses of a branch."""
    last = first
    for i in range(first, end):
        marked = marks[i] > 0.0
        marks[last] = i
        last += marked
    return last
