"""Quick ways through a column, for the loops that the compiler cannot speed up by itself."""

import numpy as np

from abm.kernel.compiler import rule
from abm.kernel.intrinsics import LANES, add_up, lanes_within, lowest_bit, pick
from abm.rules.state import Column, Fishers

_FEW_GROUNDS = 4
_WORD = 7 * LANES  # rows whose bits fit in one signed number


@rule
def row(number: float) -> int:
    """A ground or a target as an index. Unsigned, it needs no check for counting from the end."""
    return np.uint32(np.int32(number))  # type: ignore[return-value]


@rule
def target_of(fishers: Fishers, i: int) -> int:
    return row(fishers.target[i])


@rule
def total(values: Column, count: int) -> float:
    found = 0.0
    for i in range(count):
        found = add_up(found, values[i])
    return found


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
    if fishers.species > 1:
        for i in range(count):
            out[i] = table[target_of(fishers, i), row(ground[i])]
    else:
        look_up(table[0], ground, out, count)


@rule
def add_by_ground(values: Column, ground: Column, by_ground: Column, count: int) -> None:
    """With few grounds, a masked sum for each beats adding to them in turn."""
    if len(by_ground) <= _FEW_GROUNDS:
        a = b = c = d = 0.0
        for i in range(count):
            g, value = ground[i], values[i]
            a, b = add_up(a, pick(g == 0.0, value, 0.0)), add_up(b, pick(g == 1.0, value, 0.0))
            c, d = add_up(c, pick(g == 2.0, value, 0.0)), add_up(d, pick(g == 3.0, value, 0.0))
        for k in range(len(by_ground)):
            by_ground[k] += (a if k == 0 else b) if k < 2 else (c if k == 2 else d)
    else:
        for i in range(count):
            by_ground[row(ground[i])] += values[i]


@rule
def sum_by_ground(values: Column, ground: Column, by_ground: Column, count: int) -> None:
    for k in range(len(by_ground)):
        by_ground[k] = 0.0
    add_by_ground(values, ground, by_ground, count)


@rule
def sum_by_trips(
    values: Column, fishers: Fishers, ground: Column, table: Column, count: int
) -> None:
    """The same, into a table by target and ground."""
    if fishers.species == 1:
        sum_by_ground(values, ground, table[0], count)
        return
    for t in range(fishers.species):
        for g in range(len(table[t])):
            table[t, g] = 0.0
    for i in range(count):
        table[target_of(fishers, i), row(ground[i])] += values[i]


@rule
def _count_passed(sums: Column, first: int, stride: int, count: int, mark: float) -> int:
    passed = 0
    for k in range(3):
        passed += (k < count) & (sums[np.uint64(first + min(k, count) * stride)] <= mark)
    return passed


@rule
def first_above(sums: Column, mark: float) -> int:
    """The first place at which a running sum passes the mark; or else the last. It goes by
    quarters, and counts, since bisection has a branch that is often guessed wrong."""
    low, left = 0, len(sums)
    while left > 4:
        quarter = left >> 2
        low += quarter * _count_passed(sums, low + quarter - 1, quarter, 3, mark)
        left -= 3 * quarter
    return low + _count_passed(sums, low, 1, left - 1, mark)


@rule
def _bits_within(values: Column, start: int, rows: int, low: float, high: float) -> int:
    bits = 0
    for k in range((rows + LANES - 1) // LANES):
        bits |= lanes_within(values, start + k * LANES, low, high) << k * LANES
    return bits


@rule
def queue_up(values: Column, low: float, high: float, queue: Column, first: int, end: int) -> int:
    """Put in the queue the rows whose value is between the bounds, and count them. The few can then
    be dealt with one by one, with no wrong guess of a branch for each."""
    count = 0
    for start in range(first, end, _WORD):
        rows = min(end - start, _WORD)
        if rows == _WORD:  # with a fixed length, the loop is unrolled
            bits = _bits_within(values, start, _WORD, low, high)
        else:
            bits = _bits_within(values, start, rows, low, high)
        bits &= (1 << rows) - 1
        while bits:
            queue[count] = start + lowest_bit(bits)
            count, bits = count + 1, bits & (bits - 1)
    return count
