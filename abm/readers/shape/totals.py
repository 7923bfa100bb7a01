"""Rows and columns that are the sum of others, whatever they are called."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from abm.readers.cells.column import Column
from abm.readers.cells.words import is_figure, label, name_rows, plain, quote, typed
from abm.readers.reading import field_name
from abm.readers.table.clutter import is_summary
from abm.readers.table.table import Table, count, groups

_ROUNDING = 0.005
_MOST_LABELS = 2000
_WHOLE = re.compile(r"\b(tota\w*|tod[ao]s|geral|general|overall|combined|pooled|both|amb[ao]s)\b")


def add_up(table: Table, name: str, parts: list[np.ndarray]) -> np.ndarray:
    """A field that is spread over columns: their sum, or the one that already is."""
    if len(parts) == 1:
        return parts[0]
    stacked, positions = np.array(parts), table.positions[name]
    whole = np.nansum(stacked, axis=0)
    for at, part in zip(positions, parts, strict=True):
        named = is_summary(table.headings[at]) or "(total)" in table.headings[at].lower()
        if named or (len(parts) > 2 and _agree(part, whole - np.nan_to_num(part)).mean() > 0.9):
            table.note(
                "{heading} was read as the whole {field}.",
                heading=quote(table.headings[at]),
                field=field_name(name),
            )
            table.positions[name] = [at]
            return part
    table.note("The {field} is the sum of {n} columns.", field=field_name(name), n=len(parts))
    return np.where(np.isnan(stacked).all(axis=0), np.nan, whole)


def drop_running_totals(table: Table, amount: np.ndarray, unlabelled: np.ndarray) -> None:
    """Leave out each unlabelled row that sums all those above it, or those since the last such."""
    parts = np.where(unlabelled, 0, np.nan_to_num(amount))
    sums, seen = np.cumsum(parts), np.cumsum(~unlabelled)
    at = np.flatnonzero(unlabelled)
    block = _agree(amount[at], np.diff(sums[at], prepend=0)) & (np.diff(seen[at], prepend=0) > 1)
    grand = _agree(amount[at], sums[at]) & (seen[at] == seen[-1:].sum())
    found = np.zeros(len(amount), bool)
    found[at] = block | grand
    if 2 * found.sum() >= len(at):  # else it is chance, among many such rows
        table.leave_out(found, "total")


def drop_totals(table: Table, name: str, when: np.ndarray, also: list[int]) -> None:
    """Leave out the rows of any label that equals the sum of the others, time after time.

    `also` are the positions of labels that serve as fields, such as the species.
    """
    if count(when) == len(when):
        return
    amount = np.nan_to_num(table.figures[name])
    labels = list(_label_columns(table, also))
    found = np.zeros(len(when), bool)
    for column in labels:
        apart = [other.kinds for other in labels if other is not column]
        for group in (when, groups(when, *apart)) if apart else (when,):
            sums = _sums_of_the_rest(amount, group, column.kinds) & ~found
            if sums.any() and _is_a_fixed_half(column, amount, group, sums):
                rows = name_rows(table.rows[sums])
                table.note(
                    "Kept, though equal to the sum of the other rows: {rows}. If they are "
                    "totals, delete them.",
                    weight=7,
                    rows=rows,
                )
                break
            found |= sums
    for column in labels:
        _check_no_near_total(table, column, amount, when, found)
    table.leave_out(found, "total")


def _agree(total: np.ndarray, parts: np.ndarray) -> np.ndarray:
    """Equal but for rounding, which may be to whole numbers."""
    slack = np.maximum(_ROUNDING * total, np.where(total >= 50, 1.0, 0.0))
    return (np.abs(total - parts) <= slack) & (total > 0)


def _label_columns(table: Table, also: list[int]) -> Iterator[Column]:
    for at in [*also, *table.others()]:
        sample = table.sample(at)
        few = len(sample.values) <= len(sample.rows) / 2
        if few or not all(is_figure(value) for value in sample.values if value != ""):
            column = table.column(at)
            if 1 < len(column.values) <= _MOST_LABELS:
                yield column


def _sums_of_the_rest(amount: np.ndarray, group: np.ndarray, kind: np.ndarray) -> np.ndarray:
    """The rows of each kind that equals the rest of its group, in group after group."""
    sizes = np.bincount(group)
    size = sizes[group]
    equal = _agree(amount, np.bincount(group, amount)[group] - amount)
    judged = (size > 1) & (amount > 0)
    tried, right = np.bincount(kind, judged), np.bincount(kind, judged & equal)
    # Of two equal rows, either could be the total; it takes three to tell.
    proofs = np.bincount(kind, equal & (size > 2))
    often = proofs >= max(min(2, len(sizes)), (sizes > 2).sum() / 4)
    return ((right >= 0.8 * tried) & often)[kind] & (size > 1)


def _is_a_fixed_half(
    column: Column, amount: np.ndarray, group: np.ndarray, sums: np.ndarray
) -> bool:
    """A catch that was shared out by fixed parts, such as 50, 30 and 20%, also has such a row."""
    last = ~pd.Series(group).duplicated(keep="last").to_numpy()
    if last[sums].all() or column.where(_names_a_whole)[sums].all() or count(group) < 2:
        return False
    shares = pd.Series(amount) / np.bincount(group, amount)[group]
    return bool(shares.groupby(column.kinds).std().max() < 0.002)


def _names_a_whole(cell: Any) -> bool:
    return cell == "" or is_summary(cell) or bool(_WHOLE.search(plain(str(cell))))


def _check_no_near_total(
    table: Table, column: Column, amount: np.ndarray, when: np.ndarray, found: np.ndarray
) -> None:
    """A row called "all" that is no less than the rest, but not their sum."""
    named = (
        column.where(_names_a_whole)
        & ~column.blank
        & ~found
        & (np.bincount(when, ~found)[when] > 1)
    )
    rest = np.bincount(when, amount * ~named * ~found)[when]
    if named.any() and (rest[named] > 0).any() and (amount >= 0.9 * rest)[named].all():
        if _agree(amount, rest)[named].all():
            found |= named
            return
        value = label(pd.unique(column.labels()[named])[0])
        raise table.complaint(
            "{place}, row {row}: {value} looks like a total, but is not the sum of the other "
            "rows. Take it alone with --only {choice}, or delete those rows.",
            row=table.rows[named][0],
            value=quote(value),
            choice=typed(column.heading, value),
        )
