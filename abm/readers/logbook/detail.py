"""What a logbook holds beyond its yearly sums: months, boats, species and prices."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.messages import Message
from abm.readers.cells.column import MISSING, Column
from abm.readers.cells.dates import are_dates, read_dates
from abm.readers.cells.numbers import read_numbers, split_unit
from abm.readers.cells.units import effort_unit
from abm.readers.cells.words import clean, names, quote, quote_all, typed, word_set, words_of
from abm.readers.logbook.fields import CREW, PRICE, VALUE
from abm.readers.logbook.species import names_of, spelt_alike
from abm.readers.table.checks import Candidate, doubt_of
from abm.readers.table.field import heading_key
from abm.readers.table.table import Table
from abm.text import folded

_PRICE = {"price", "preco", "precio"}
_VALUE = {"value", "valor", "revenue", "receita", "renda", "ingreso", "faturamento"}
_COST = {"cost", "costs", "custo", "costo", "despesa", "gasto", "fuel", "combustivel", "gelo"}
_A_KG = {"kg", "unit", "unitario", "quilo", "kilo"}
_SIGN = re.compile(r"^([A-Z]{0,3}[$€£]|S/\.?|Bs\.?|[A-Z]{3}\b) ?| ?[$€£]$", re.IGNORECASE)
_TRIPS = names("trips, viagens, viajes, pescarias, boat days")
_DAYS = {"day", "days", "dia", "dias"}
_PEOPLE = word_set("fisher fishers pescador pescadores man person homem hombre pessoa persona")
_MOST_CREW, _LONGEST_TRIP = 100, 31  # people; days
_BOAT_DAYS = names("days, dias, fishing days, days fished, dias pesca, boat days, dias viagem")


@dataclass(frozen=True)
class Detail:
    """`entries` has a row for each trip or period: `year`, `catch`, and any of `effort`, `index`,
    `month`, `fisher` (a number), `crew` and `ground`. `sales` has `year`, `month`, `catch`, `price`
    (a kg), `entry`, and `species` if each has a price. `species` has kg by name ("" for none)
    and by entry, for the entries that tell them. `part_years` are the logbook's warnings that its
    first or last year is incomplete, and `crew_unused` the one that its effort leaves out the crew.
    `counts_boats` is true where effort is in a boat's days or trips."""

    entries: pd.DataFrame
    are_trips: bool
    sales: pd.DataFrame | None
    species: pd.DataFrame | None = None
    part_years: tuple[Message, ...] = ()
    counts_boats: bool = False
    crew_unused: tuple[Message, ...] = ()


def read_detail(
    table: Table,
    entries: pd.DataFrame,
    are_trips: bool,
    species: pd.DataFrame | None,
    grounds: np.ndarray | None,
) -> Detail:
    month = _months(table)
    by_row = pd.DataFrame({"month": month}, index=table.rows)
    if "fisher" in table:
        by_row["fisher"] = np.where(table["fisher"].blank, np.nan, table["fisher"].kinds)
    if are_trips:
        by_row["crew"] = _crews(table)
    if grounds is not None:
        by_row["ground"] = grounds
    if not by_row.index.is_unique:  # a table laid out across has many entries on a row
        by_row = by_row[[]]
    else:
        entries = entries.drop(columns="month", errors="ignore").join(by_row, on="row")
    kept = entries.filter(["year", "month", "catch", "effort", "index", "fisher", "crew", "ground"])
    kept = kept.dropna(axis=1, how="all").astype({"year": int})
    unused, boats = _note_crew(table), _counts_boats(table, kept, are_trips)
    sales = _sales(table, month, entries, species)
    return Detail(kept, are_trips, sales, species, tuple(table.part_years), boats, unused)


def renamed(table: Table, detail: Detail, names: Mapping[str, str]) -> Detail:
    """The species under the user's names for them. Codes that share a name are added up."""
    kg, sales = detail.species, detail.sales
    if kg is None:
        raise InputError("--species-name needs --by-species N. Add it.")
    given = {folded(str(code)): clean(name) for code, name in names.items()}
    for code in names:
        if folded(str(code)) not in map(folded, kg.columns):
            raise table.complaint(
                "{place} has no species {value}. Give --species-name one of {names}.",
                value=quote(code),
                names=quote_all(kg.columns, 20),
            )
    new = spelt_alike(np.array([given.get(folded(each), each) for each in kg.columns], object))
    if sales is not None and "species" in sales:
        sales = sales.assign(species=sales["species"].map(dict(zip(kg.columns, new, strict=True))))
    return replace(detail, species=kg.T.groupby(new).sum().T, sales=sales)


def _crew_columns(table: Table) -> list[int]:
    free = [*table.others(), *table.positions.get("effort", [])]
    return [at for at in free if heading_key(table.headings[at]) in CREW]


def _crews(table: Table) -> np.ndarray:
    """People on each row's boat. A column of their names, or of their numbers in a register, is
    no count."""
    for at in _crew_columns(table):
        try:
            column = split_unit(table.column(at))[0]
            people = read_numbers([column], table.hints.decimal, table.separator, [column])[0][0]
        except InputError:
            continue
        if (fits := (people >= 1) & (people <= _MOST_CREW)).sum() > 0.9 * (people > 0).sum():
            table.positions.setdefault("crew", []).append(at)
            return np.where(fits, people, np.nan)
    return np.full(len(table.rows), np.nan)


def _counts_boats(table: Table, entries: pd.DataFrame, are_trips: bool) -> bool:
    if len(table.positions.get("effort", [])) != 1:
        return are_trips and "effort" not in table
    heading, effort = table["effort"].heading, entries["effort"]
    if not are_trips or heading_key(heading) in _TRIPS:
        return heading_key(heading) in _TRIPS
    if "crew" in entries and (crewed := (entries["crew"] > 1) & (effort > 0)).any():
        days = (effort / entries["crew"])[crewed]
        if (days % 1 == 0).mean() > 0.9 and entries["crew"].nunique() > 1:
            return False
        if (days < 1).mean() > 0.05 and "hours" not in (effort_unit(heading) or ""):
            return True  # no crew is out for less than a day that often
    words = {*words_of(heading)}
    return bool(words & _DAYS and not words & _PEOPLE and effort.median() <= _LONGEST_TRIP)


def _note_crew(table: Table) -> tuple[Message, ...]:
    """Boat-days would pass for fisher-days, and larger crews for more fish."""
    crews = [table.headings[at] for at in (*table.positions.get("crew", ()), *_crew_columns(table))]
    alone = len(table.positions.get("effort", [])) == 1
    if not (crews and alone and heading_key(days := table["effort"].heading) in _BOAT_DAYS):
        return ()
    table.note(
        "{heading} was not used in the effort. `calibrate` takes it as the crew; elsewhere, for "
        "effort in fisher-days, give --effort {product}.",
        heading=quote(crews[0]),
        product=typed(f"{days}*{crews[0]}"),
    )
    return (table.notes[-1],)


def _months(table: Table) -> np.ndarray:
    month = table.figures.get("month")
    if month is None and "date" in table and are_dates(table["date"], full=True):
        dates = read_dates(table["date"], table.hints.date_order, year_only=True)
        month = pd.DatetimeIndex(dates).month.to_numpy(float)
    if month is None:
        return np.full(len(table.rows), np.nan)
    return np.where((month >= 1) & (month <= 12), month, np.nan)


def _sales(
    table: Table, month: np.ndarray, entries: pd.DataFrame, species: pd.DataFrame | None
) -> pd.DataFrame | None:
    """From a column of prices a kg, or else of values; None if there is none that can be read.
    Where each species has a column, it may have one of those too."""
    words = {at: {*words_of(table.headings[at])} for at in table.others()}
    money = {at: w for at, w in words.items() if w & (_PRICE | _VALUE) and not w & _COST}
    prices = [at for at, w in money.items() if w & _A_KG or (w & _PRICE and "total" not in w)]
    kinds = [] if species is None else sorted(filter(None, species), key=len, reverse=True)
    found: dict[str, pd.DataFrame] = {}
    for at in dict.fromkeys([*prices, *money]):
        name = next((each for each in kinds if folded(each) in folded(table.headings[at])), "")
        if name in found:
            continue
        try:
            column = split_unit(_unsigned(table.column(at)))[0]
            figures = read_numbers([column], table.hints.decimal, table.separator, [column])[0][0]
        except InputError as fault:
            table.note("A column of money was not used. {fault}", fault=fault.message)
            continue
        catch, entry = table.figures["catch"], table.figures["entry"]
        sold: str | np.ndarray | None = None
        whole = not name and len(entries) < len(catch) and _repeats(figures, table, entries)
        if species is not None and name:
            catch = species[name].reindex(entry).to_numpy()
        sale = entries.set_index("row")["catch"].reindex(table.rows).to_numpy() if whole else catch
        doubt = doubt_of(Candidate(table, at, figures, sale), PRICE if at in prices else VALUE)
        a_kg = (at in prices) != bool(doubt)
        if name:
            sold = name
        elif whole and not a_kg:
            catch = sale
        elif kinds and "species" in table:
            sold = names_of(table["species"])
        price = figures if a_kg else figures / np.where(catch > 0, catch, np.nan)
        sales = pd.DataFrame(
            {"year": table.figures["year"], "month": month, "catch": catch, "price": price}
        ).assign(entry=entry, **{} if sold is None else {"species": sold})
        if len(sales := sales[(sales["price"] > 0) & (sales["catch"] > 0)]):
            table.positions.setdefault("price" if a_kg else "value", []).append(at)
            table.notes += [doubt.why] if doubt else []
            found[name] = sales
            if not name:
                return sales
    return pd.concat(found.values(), ignore_index=True) if found else None


def _unsigned(column: Column) -> Column:
    """A spreadsheet saves money with its sign, as in R$ 6,50. Two signs would be two currencies."""
    signs = [isinstance(value, str) and _SIGN.search(value) for value in column.values]
    if len({sign[0].strip(" ./").upper() for sign in signs if sign}) != 1:
        return column
    bare = [_SIGN.sub("", v) if sign else v for v, sign in zip(column.values, signs, strict=True)]
    return replace(column, values=["" if value in MISSING else value for value in bare])


def _repeats(values: np.ndarray, table: Table, entries: pd.DataFrame) -> bool:
    """Whether a trip's value stands on each of its rows, or on the first alone."""
    later = ~np.isin(table.rows, entries["row"])[1:]
    again = (np.diff(values) == 0) | np.isnan(values[1:])
    return bool(later.any() and entries["row"].is_unique and again[later].mean() > 0.8)
