"""A logbook's catch by species: from a row for each, a column for each, or a table of its own."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from abm.errors import InputError
from abm.readers.cells.column import Column
from abm.readers.cells.units import weights_named
from abm.readers.cells.words import clean, label, plain, quote, quote_all, word_set
from abm.readers.logbook.fields import CATCH, logbook_fields
from abm.readers.logbook.measures import read_measures
from abm.readers.shape.across import Turn, months_across
from abm.readers.shape.spans import may_be_fish
from abm.readers.shape.totals import drop_totals
from abm.readers.table.field import Field, Hints
from abm.readers.table.read import read_table
from abm.readers.table.table import Table, groups
from abm.text import folded

_ROUNDING = 0.02  # of a trip's total
_OF_A_CATCH = {*CATCH} | word_set("total weight peso landed pescado de do da of in em en")


def species_columns(path: Path, fields: Sequence[Field], hints: Hints) -> tuple[list[str], str]:
    """The headings of the species, if each has a column; and that of their total, if any."""
    given = next(field.given for field in fields if field.name == "catch")
    loose = [
        replace(f, optional=True, loose_without=None, pooled=False) if f.summed else f
        for f in fields
    ]
    table = read_table(path, loose, hints, Turn(("year",), None))
    by_rows = "species" in table and not table.holds_numbers(table.positions["species"][0])
    if by_rows or not len(table.rows):
        return [], ""
    named, months = table.positions.get("catch", []), months_across(table.headings)
    if given and len(named) > 1:
        return [table.headings[at] for at in named], ""
    numeric = [at for at in sorted({*named, *table.others()}) if at not in months]
    totals = named if given else [at for at in numeric if not species_name(table.headings[at])]
    parts = [at for at in numeric if at not in totals and may_be_fish(table, at)]
    weighed = [at for at in parts if species_name(table.headings[at]) != table.headings[at]]
    if len(parts := weighed if len(weighed) > 1 else parts) < 2:
        raise table.complaint(
            "{place} names no species among {names}. Head their column Species, name a column "
            'for each as in --catch "A+B", or give --species-table.',
            names=quote_all(table.headings),
        )
    return [table.headings[at] for at in parts], table.headings[totals[0]] if totals else ""


def species_name(heading: str) -> str:
    """A heading without its unit, or any word for a catch: "Captura de pacu (kg)" gives "pacu"."""
    words = re.findall(r"[^\s_()\[\],:;]+", heading)
    kept = [w for w in words if plain(w) not in _OF_A_CATCH and not weights_named(plain(w))]
    return heading if kept == words else " ".join(word for word in kept if plain(word))


def by_column(table: Table, headings: list[str], total: str, unit: str | None) -> pd.DataFrame:
    """Kg by entry and species. What a total has beyond their sum is of no named species."""
    places = [table.headings.index(heading) for heading in (*headings, *filter(None, [total]))]
    by_species = replace(table, positions={"catch": places}, figures={}, units={}, notes=[])
    parts = np.nan_to_num(read_measures(by_species, unit))
    kg, names = parts[: len(headings)], [species_name(heading) for heading in headings]
    if total:
        rest = parts[-1] - kg.sum(axis=0)
        if (rest < -_ROUNDING * parts[-1] - 1).mean() > 0.1:
            raise table.complaint(
                "{place}: {names} add up to more than {heading}. Name the columns of the "
                'species, as in --catch "A+B".',
                names=quote_all(headings),
                heading=quote(total),
            )
        kg, names = np.vstack([kg, rest * (rest > _ROUNDING * parts[-1])]), [*names, ""]
    table.note(
        'These columns were read as species: {names}. --catch "A+B" chooses.',
        names=quote_all(headings, 20),
    )
    entry = np.tile(table.figures["entry"], len(names))
    return _summed(entry, spelt_alike(np.repeat(np.array(names, object), kg.shape[1])), kg.ravel())


def by_row(table: Table) -> pd.DataFrame:
    figures, names = table.figures, names_of(table["species"])
    first = ~pd.Series(groups(figures["entry"], names)).duplicated().to_numpy()
    if (first & (figures["catch"] > 0) & (figures["counted"] == 0)).any():
        raise table.complaint(
            "{place}: {heading} is each trip's total, and does not tell its species apart. "
            "Name the column of each one's catch with --catch.",
            heading=quote(table["catch"].heading),
        )
    return _summed(figures["entry"], names, figures["counted"])


def by_trip_number(table: Table, path: Path, entries: pd.DataFrame) -> pd.DataFrame:
    """From a table with a row for each species or fish of a trip. It may hold a sample of the
    catch, so it gives only the shares of each trip's."""
    if "trip" not in table:
        raise table.complaint(
            "{place} needs a column headed Trip, to join {file} by.", file=path.name
        )
    fields = [f for f in logbook_fields() if f.name in ("catch", "species", "trip")]
    hints = Hints(None, table.hints.encoding, table.hints.decimal)
    fish = read_table(path, fields, hints)
    if not all(field.name in fish for field in fields):
        raise fish.complaint(
            "{place} needs columns headed Trip, Species and Weight, and has {names}. Rename them.",
            names=quote_all(fish.headings),
        )
    read_measures(fish, "kg")
    drop_totals(fish, "catch", groups(fish["trip"].kinds), fish.positions["species"])
    known = ~table["trip"].blank
    entry_of = pd.Series(table.figures["entry"][known], _numbers(table["trip"])[known])
    if entry_of.groupby(level=0).nunique().max() > 1:
        raise table.complaint(
            "{place}: a value of {heading} stands for several trips, so {file} cannot be "
            "joined by it. Give each trip its own.",
            heading=quote(table["trip"].heading),
            file=path.name,
        )
    entry = entry_of.groupby(level=0).first().reindex(_numbers(fish["trip"])).to_numpy()
    if not (found := ~np.isnan(entry)).any():
        raise fish.complaint(
            "{place}: no value of {heading} is a trip of {other}. Write them alike in both.",
            heading=quote(fish["trip"].heading),
            other=table.place,
        )
    kg = _summed(entry[found], names_of(fish["species"])[found], fish.figures["catch"][found])
    kg = kg[kg.sum(axis=1) > 0]
    table.note(
        "{file} gave the species of {told:,} of {trips:,} trips; {unmatched:,} of its rows "
        "matched no trip.",
        file=path.name,
        told=len(kg),
        trips=len(entries),
        unmatched=(~found).sum(),
    )
    return kg.div(kg.sum(axis=1), axis=0).mul(entries["catch"].to_numpy()[kg.index], axis=0)


def _numbers(trips: Column) -> np.ndarray:
    return trips.spread([label(value).casefold() for value in trips.values], object)


def names_of(species: Column) -> np.ndarray:
    return spelt_alike(species.spread([clean(label(value)) for value in species.values], object))


def spelt_alike(names: np.ndarray) -> np.ndarray:
    """Each name in the commonest of the spellings that differ in case, accents or spacing."""
    chosen: dict[str, str] = {}
    counts = (
        pd.Series(names).value_counts().sort_index().sort_values(ascending=False, kind="stable")
    )
    spelling = {name: chosen.setdefault(folded(name), name) for name in counts.index}
    return pd.Series(names).map(spelling).to_numpy(object)


def _summed(entry: np.ndarray, names: np.ndarray, kg: np.ndarray) -> pd.DataFrame:
    if len(pd.unique(names)) * len(pd.unique(entry)) > 100_000_000:
        raise InputError("The table has too many names of species to hold. Group the rare ones.")
    return pd.Series(kg).groupby([entry.astype(int), names]).sum().unstack(fill_value=0.0)
