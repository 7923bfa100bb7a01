"""Surveys, interviews and lengths, each read and assessed by its own method, and given the error
that it has beyond sampling."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from abm import assessment, readers
from abm.assessment.interviews import DEPLETION_ONLY
from abm.assessment.state_space.priors import Prior
from abm.assessment.state_space.record import MIN_INDEX_YEARS, Readings
from abm.errors import InputError
from abm.messages import Message, about, joined, messages_in, names_flags, parts_of
from abm.readers.amounts import read_amount
from abm.readers.cells.dates import read_dates, read_years
from abm.readers.cells.words import names, quote, quote_all
from abm.readers.frames import as_file
from abm.readers.logbook.indices import read_indices
from abm.readers.table.field import YEAR, Field, Hints
from abm.readers.table.read import read_table
from abm.scenario.names import named
from abm.scenario.species import known_species

# Each is the sd of a logarithm, and all are assumed.
_RECALL = 0.25  # of B ÷ K: fishers share their memory of the old days, so more do not narrow it
_RECOVERY = 0.9  # of r, from fishers' guesses at how long a rested river takes
_SELECTION = 0.15  # of Z: nets that miss large fish look like mortality
_M_GIVEN, _M_GUESSED = 0.2, 0.4
_STALE = 3  # years past the logbook's end, after which a table speaks of another fishery
_MOST_LINF = 4.0  # times the longest fish; assumed
_LEAST_Z = 0.75  # × M: under it, chance cannot explain a catch curve with no fishing in it
_DATED = [
    replace(YEAR, optional=False),
    Field("date", "", names("date, data, fecha"), holds="date"),
    Field("species", "", names("species, especie, especies"), holds="name"),
]
_NOTE = 1.5  # the weight of what a method doubts


@dataclass(frozen=True)
class Measurements:
    """Of one stock."""

    surveys: pd.DataFrame = field(default_factory=pd.DataFrame)  # by year, a column for each
    readings: Readings = Readings()  # noqa: RUF009


def read_measurements(
    tables: Mapping[str, Any],
    growth: Mapping[str, Any],
    species: Sequence[str],
    years: tuple[int, int],
    hints: Hints,
    notes: list[Message],
) -> dict[str, Measurements]:
    """By species, of those in the logbook; with none, under no name. `tables` and `growth` are by
    flag, and each holds one value, a list, or a mapping from species' names."""
    found: dict[str, Measurements] = {}

    def add(name: str, surveys: pd.DataFrame | None = None, **readings: Any) -> None:
        old = found.get(name, Measurements())
        both = old.surveys
        if surveys is not None:  # two tables may have the same heading
            twins = {each: f"{each} ({both.shape[1] + 1})" for each in both.columns}
            both = both.join(surveys.rename(columns=twins), how="outer")
        found[name] = replace(old, surveys=both, readings=old.readings._replace(**readings))

    for name, table in _by_species("--index-table", tables["index-table"], species, many=True):
        with _opened(table, hints) as (path, how):
            surveys = _surveys(path, how, years, notes)
            stocks = {each: _heading_species(each, species, name) for each in surveys}
            for heading, stock in stocks.items():
                if stock == (name or stock):
                    add(stock, surveys[[heading]])
            _check_stocks(path, stocks, name, notes)
    for name, table in _by_species("--interviews", tables["interviews"], species):
        with _opened(table, hints) as (path, how):
            year = _year_of(path, how, _one("--interviews", name, species), species) or years[1]
            _check_year(year, max(years[0], years[1] - _STALE + 1), years[1])
            add(name, **_of_interviews(path, how, notes))
    values = {key: dict(_by_species(f"--{key}", growth[key], species)) for key in growth}
    samples = dict(_by_species("--lengths", tables["lengths"], species))
    for key, given in values.items():
        if given.keys() - {""} - samples.keys() or (given and not samples):
            raise InputError("--{key} needs a sample of lengths. Add --lengths TABLE.", key=key)
    for name, table in samples.items():
        own = {key: given.get(name, given.get("")) for key, given in values.items()}
        with _opened(table, hints) as (path, how):
            year = _year_of(path, how, _one("--lengths", name, species), species) or years[1]
            add(name, **_of_lengths(path, how, name, own, year, years, notes))
    return found


def _by_species(
    flag: str, given: Any, species: Sequence[str], many: bool = False
) -> list[tuple[str, Any]]:
    """As it is typed, a species' own is NAME=VALUE."""
    pairs = list(given.items()) if isinstance(given, Mapping) else []
    if given is not None and not isinstance(given, Mapping):
        for each in given if isinstance(given, list | tuple) else [given]:
            typed = isinstance(each, str) and "=" in each and not Path(each).exists()
            pairs.append(tuple(each.split("=", 1)) if typed else ("", each))
    if not species and any(name for name, _ in pairs):
        raise InputError("A species' own table or prior needs --by-species N. Add it.")
    pairs = [(name and known_species(flag, name, species), value) for name, value in pairs]
    if not many and len(dict(pairs)) < len(pairs):
        raise InputError("{flag} is given twice for one stock. Keep one.", flag=flag)
    return pairs


def _one(flag: str, name: str, species: Sequence[str]) -> str:
    if species and not name:
        raise InputError(
            "With --by-species, say which species it is of, as in {flag} {name}=TABLE.",
            flag=flag,
            name=species[0],
        )
    return name


def _heading_species(heading: str, species: Sequence[str], otherwise: str) -> str:
    words = heading.replace("(", " ").replace("_", " ").split()
    starts = (" ".join(words[a:b]) for b in range(len(words), 0, -1) for a in range(b))
    name = next(filter(None, (named(each, species) for each in starts)), otherwise)
    if species and not name:
        raise InputError(
            "{heading} names no species. Head each index with its species, or write --index-table "
            "{name}=TABLE.",
            heading=quote(heading),
            name=species[0],
        )
    return name


def _check_stocks(path: Path, stocks: dict[str, str], name: str, notes: list[Message]) -> None:
    """`stocks` are by heading."""
    if name and name not in stocks.values():
        raise _of_others(name, stocks.values())
    if len(set(stocks.values())) < len(stocks):
        told = Message(
            "Each of these columns is taken as a survey of the stock: {names}. Delete any that is "
            "something else, such as the number of lakes counted.",
            names=quote_all(stocks),
        )
        notes.append(about(path.name, told).weighing(6))


def _of_others(name: str, others: Iterable[str]) -> InputError:
    return InputError(
        "It is given for {name}, but holds only {others}. Give that species' own table.",
        name=name,
        others=quote_all(others),
    )


def _year_of(path: Path, hints: Hints, name: str, species: Sequence[str]) -> int | None:
    """The middle of a table's years, if it has a column of them. It must not be of other fish."""
    try:
        table = read_table(path, _DATED, hints, None)
        time = table.get("year") or table.get("date")
        years = None if time is None else read_years(time)
        if time is not None and years is None:
            years = pd.DatetimeIndex(read_dates(time, hints.date_order, year_only=True)).year
    except InputError:  # its own reader says what is wrong
        return None
    held = (
        {named(each, species) for each in table["species"].labels()} if "species" in table else {}
    )
    if name and held and name not in held and None not in held:
        raise _of_others(name, map(str, held))
    return None if years is None or np.isnan(years).all() else int(np.nanmedian(years))


def _check_year(year: int, first: int, last: int) -> None:
    if not first <= year <= last + _STALE:
        raise InputError(
            "This table is from {year}, and beside this logbook it must be from {first} to {last}. "
            "If the fishery has not changed since, delete its dates.",
            year=year,
            first=first,
            last=last + _STALE,
        )


@contextmanager
def _opened(table: Any, hints: Hints) -> Iterator[tuple[Path, Hints]]:
    """A method's complaint gets the file's name. A reader's has it, and may name its own flags."""
    options = {"decimal": None if isinstance(table, pd.DataFrame) else hints.decimal}
    with as_file(table, options) as path:
        try:
            yield path, replace(hints, decimal=options["decimal"])
        except InputError as error:
            told = error.message
            if any(str(path) in str(x) for x in parts_of(told) if not isinstance(x, Message)):
                alone = [Message("Here the table takes no flags of its own, so mend the file.")]
                raise InputError(joined([told, *alone * names_flags(told)])) from None
            raise InputError(about(path, told)) from None


def _surveys(path: Path, hints: Hints, years: tuple[int, int], notes: list[Message]) -> Any:
    surveys = read_indices(path, hints, None, None, notes)
    used = (surveys[(surveys.index >= years[0]) & (surveys.index <= years[1])] > 0).sum()
    if (used < MIN_INDEX_YEARS).all():
        raise InputError(
            "An index needs {least} of the logged years, {first} to {last}. For a single survey of "
            "the stock's depletion, give --prior last_depletion=LOW:HIGH.",
            least=MIN_INDEX_YEARS,
            first=years[0],
            last=years[1],
        )
    return surveys


def _lognormal(draws: np.ndarray, beyond: float) -> Prior:
    logs = np.log(draws)
    return Prior(math.exp(np.median(logs)), math.hypot(logs.std(), beyond))


def _noted(path: Path, told: list[Message]) -> list[Message]:
    return [about(path.name, each).weighing(each.weight or _NOTE) for each in told]


def _of_interviews(path: Path, hints: Hints, notes: list[Message]) -> dict[str, Any]:
    answers = readers.read_interviews(path, decimal=hints.decimal, encoding=hints.encoding)
    # The logbook gives the fishery's size, so any effort will do, and MSY is not taken from here.
    result = assessment.interviews(answers.table, total_effort=1.0)
    told = [each for each in messages_in(result) if each.name != DEPLETION_ONLY]
    notes += _noted(path, messages_in(answers) + told)
    growth = result.draws.get("r")
    return {
        "depletion": _lognormal(result.draws["depletion"], _RECALL),
        "growth": None if growth is None else _lognormal(growth, _RECOVERY),
    }


def _of_lengths(
    path: Path,
    hints: Hints,
    species: str,
    growth: Mapping[str, Any],
    year: int,
    years: tuple[int, int],
    notes: list[Message],
) -> dict[str, Any]:
    how: Any = {key: getattr(hints, key) for key in ("decimal", "encoding", "date_order")}
    try:
        sample = readers.read_lengths(path, **how)
    except InputError:
        if not species:
            raise
        sample = readers.read_lengths(path, only_species=species, **how)
    linf, k, m = (read_amount(f"--{key}", growth[key], None, False) for key in ("linf", "k", "m"))
    if linf and linf > _MOST_LINF * (longest := float(sample.table["length"].max())):
        raise InputError(
            "--linf is {linf:g} cm, but the longest fish has {longest:.3g} cm. Give it in cm.",
            linf=linf,
            longest=longest,
        )
    result = assessment.lengths(
        sample.table, linf=linf, k=k, m="taylor" if m is None else m, bootstrap=40
    )
    notes += _noted(path, messages_in(sample) + messages_in(result))
    found = result.mortality
    if found.z is None:
        raise InputError(
            "The catch curve gives no mortality. See why with `piracema assess lengths`, and check "
            "--linf and --k."
        )
    if found.z < _LEAST_Z * found.m:
        raise InputError(
            "These lengths give a total mortality of {z:.2g} a year, well under the natural one of "
            "{m:.2g}. Check --m, --k and --linf.",
            z=found.z,
            m=found.m,
        )
    year = int(sample.table["date"].dt.year.median()) if "date" in sample.table else year
    _check_year(year, *years)
    ends = found.intervals["z"]
    error = ((ends.high or 0) - (ends.low or 0)) / (4 * found.z)
    return {
        "total_mortality": Prior(found.z, math.hypot(error, _SELECTION)),
        "natural_mortality": Prior(found.m, _M_GUESSED if m is None else _M_GIVEN),
        "measured_in": year,
    }
