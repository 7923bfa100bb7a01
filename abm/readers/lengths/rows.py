"""A length table as rows of date, length, count and weight, of one stock."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message
from abm.readers.cells.column import Column
from abm.readers.cells.dates import read_dates
from abm.readers.cells.words import label, name_rows, plain, quote, quote_all, word_set
from abm.readers.lengths.cells import read_cells
from abm.readers.shape import stocks
from abm.readers.shape.totals import drop_totals
from abm.readers.shape.undated import date_every_row, fill_years
from abm.readers.table.table import Table, count, groups
from abm.translation import deferred

_MEAN = re.compile(r"\b(mean|average|avg|medio|media|promedio)\b")
_LATIN_NAME = re.compile(r"[A-Z][a-z]+ [a-z]{3,}(us|is|um|ans|ens|ae|ii|ta|or|ri)")
_MAY_BE_STOCKS = stocks.PONDS | word_set(
    "river rio basin bacia cuenca taxon sp spp common comum comun vulgar popular recurso pescado"
)
_STRAY_SHARE = 0.02


def length_rows(table: Table, species: str | None, units: dict[str, str | None]) -> pd.DataFrame:
    if "length" not in table:
        raise table.lacks(Message("the length"), "--length")
    if table.separator == "," and table.headings[1:] == [""]:
        raise table.complaint(
            "{place}: commas split the only column in two. Write the lengths with a decimal "
            "point, or save the file as a workbook."
        )
    _one_species(table, species)
    read_cells(table, units)
    if table.turned:  # a blank cell is a class with no fish
        table.figures["count"] = np.nan_to_num(table.figures["count"])
    fill_years(table)
    if time := _time(table):
        if table.turned and table.headings[-2] == "date":  # a fault there is in the header
            time = replace(time, rows=np.full(len(time.rows), table.header_row))
        table.figures = {"date": read_dates(time, table.hints.date_order)} | table.figures
    table.keep(~np.all([np.isnan(values) for values in table.figures.values()], axis=0))
    for name in filter(table.figures.__contains__, ("length", "count")):
        table.leave_out(np.isnan(table.figures[name]), f"no_{name}")
    if time:
        date_every_row(table, time.heading, ["date"])
    _one_stock(table)

    rows = pd.DataFrame(table.figures)
    if "count" not in rows:
        if _are_classes(rows):
            raise table.lacks(
                Message("the count of each length class, or headed by its date,"), "--count"
            )
        rows["count"] = 1.0
    table.notes += _weights_of_one_fish(rows, table)
    table.notes += _check_lengths(
        table["length"], rows["length"].to_numpy(), rows["count"].to_numpy()
    )
    return rows


def _one_species(table: Table, wanted: str | None) -> None:
    column = table.get("species")
    if column is None:
        if wanted is not None:
            raise table.complaint("{place} has no column headed species. Drop --only-species.")
        return
    keys = [plain(str(value)) for value in column.values]
    found = {key: str(value) for key, value in zip(keys, column.values, strict=True) if key}
    pooled = table.positions["species"][0] in stocks.pooled_columns(table)
    if wanted is None and (len(found) < 2 or pooled):
        return
    if wanted is None or plain(wanted) not in found:
        raise table.complaint(
            "{place}: lengths are assessed one species at a time. Give --only-species one of "
            "{names}.",
            names=quote_all(found.values()),
        )
    if "" in keys:
        raise table.complaint(
            "{place}, row {row}: {heading} is blank. Fill it in on every row, or delete the row.",
            row=column.row_of(column.values[keys.index("")]),
            heading=quote(column.heading),
        )
    table.leave_out(column.spread([key != plain(wanted) for key in keys], bool), "unselected")


def _class_of_sample(table: Table) -> np.ndarray:
    times = [table[name].kinds for name in ("date", "year", "month", "day") if name in table]
    return groups(table.figures["length"], *times)


def _one_stock(table: Table) -> None:
    if "count" in table:
        drop_totals(table, "count", _class_of_sample(table), [])
    length = table.figures["length"]
    fish = table.figures.get("count", np.ones(len(length)))

    def differ(kinds: np.ndarray) -> bool:
        caught = np.bincount(kinds, fish)
        means = np.bincount(kinds, fish * length)[caught >= 20] / caught[caught >= 20]
        return bool(len(means) and means.max() > 1.15 * means.min())

    when = _class_of_sample(table) if "count" in table else None
    stocks.check_one_series(table, when, differ, apart=stocks.STOCKS, parts=stocks.FLEETS)
    # Among single fish any label repeats, and many, such as maturity, rightly go with length.
    for at in set(table.others()) - set(stocks.pooled_columns(table)):
        first = [label(value) for value in table.sample(at).values if value != ""]
        latin = 2 * sum(bool(_LATIN_NAME.fullmatch(each)) for each in first) > len(first)
        if latin or stocks.headed(table, at, _MAY_BE_STOCKS):
            column = table.column(at)
            if count(column.kinds) > 1 and (latin or differ(column.kinds)):
                raise stocks.which(table, column)
        elif when is None and _are_names(first) and differ(table.column(at).kinds):
            table.note(
                "The fish of each {heading} differ in length, and were pooled; --only chooses one.",
                heading=quote(table.headings[at]),
            )
    if table.turned and when is not None and not any(True for _ in table.others()):
        twice = pd.Series(when).duplicated().to_numpy()
        if table.headings[-2] != "length":
            table["length"].refuse(
                twice, deferred("{value} appears twice. Give each class one row.")
            )


def _are_names(cells: list[str]) -> bool:
    return bool(cells) and all(cell[0].isalpha() for cell in cells) and len(cells) <= 30


def _time(table: Table) -> Column | None:
    """The column of dates, or one put together from the year, month and day (else the 15th)."""
    if "date" in table or not ("year" in table and "month" in table):
        return table.get("date")
    year, month = table["year"].labels(), table["month"].labels()
    day = table["day"].labels() if "day" in table else "15"
    cells = np.where((year == "") | (month == ""), "", year + "-" + month + "-" + day)
    heading = f"{table['year'].heading}, {table['month'].heading}"
    return Column.of(table.place, heading, cells, table.rows)


def _are_classes(rows: pd.DataFrame) -> bool:
    """Whether lengths run evenly and never repeat in a sample, as those of real fish would."""
    keys = [name for name in ("date", "length") if name in rows]
    if len(rows) < 6 or "weight" in rows or rows.duplicated(keys).any():
        return False
    gaps = rows.sort_values(keys)["length"].diff().round(6)
    return bool((gaps == gaps.median()).mean() > 0.7)


def _weights_of_one_fish(rows: pd.DataFrame, table: Table) -> list[Message]:
    """Blank each weight that could as well be the sum of its row's fish as their mean."""
    if "weight" not in rows or _MEAN.search(plain(table["weight"].heading)):
        return []
    doubtful = (rows["count"] > 1) & rows["weight"].notna()
    rows.loc[doubtful, "weight"] = np.nan
    note = Message(
        "Weights on rows of several fish were left out, as they could be sums. If they are means, "
        "head the column 'mean weight'."
    )
    return [note] * bool(doubtful.any())


def _check_lengths(column: Column, length: np.ndarray, fish: np.ndarray) -> list[Message]:
    caught = fish > 0
    if not caught.any():
        raise InputError(
            "{place} holds no fish. Give lengths, with counts above zero.", place=column.place
        )
    column.refuse(
        caught & (length == 0),
        deferred("{value} is not a length. Correct it, or leave the cell blank."),
    )
    # Slipped decimal marks would stretch the classes and the search for L∞. One may lead to the
    # next by short steps, so the test is also how far the whole thin tail reaches.
    distinct, where = np.unique(length[caught], return_inverse=True)
    beyond = np.cumsum(np.bincount(where, fish[caught])[::-1])[::-1][1:]
    thin = beyond <= max(1, _STRAY_SHARE * fish.sum())
    step, reach = distinct[1:] / distinct[:-1], distinct[-1] / distinct[:-1]
    slips = thin & ((step > 2) | ((step > 1.5) & (reach > 2.5)))
    doubts = slips if slips.any() else thin & (step > 1.2) & (reach > 1.6)
    if not doubts.any():
        return []
    last = distinct[np.argmax(doubts)]
    strays = caught & (length > last)
    rows = name_rows(np.unique(column.rows[strays]), 30)
    if not slips.any():
        return [
            Message(
                "Kept, though far longer than the rest, which end at {last:g} cm: {rows}.",
                last=last,
                rows=rows,
            )
        ]
    raise InputError(
        "{place}, {rows}, column {heading}: the lengths {names} reach over twice the length "
        "of the rest, which end at {last:g} cm. Correct or delete them.",
        place=column.place,
        rows=rows,
        heading=quote(column.heading),
        names=quote_all(pd.unique(column.labels()[strays])),
        last=last,
    )
