"""`calibrate`: read the tables, choose the fit, and fall back where that is allowed."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from abm.assessment import flood_pulse
from abm.assessment.river import MOVED_ZERO
from abm.assessment.state_space.priors import priors_for
from abm.calibration import fishery
from abm.calibration.crews import with_crew
from abm.calibration.fishery import Calibration
from abm.calibration.fitted.fit import Fitted, fit_fishery
from abm.calibration.fitted.in_force import read_rules, with_year
from abm.calibration.logbook import fit_logbook
from abm.calibration.measurements import read_measurements
from abm.calibration.request import Request, coverage_of
from abm.calibration.river import river_entries
from abm.errors import InputError
from abm.messages import Message, Text, about, messages_in
from abm.model.world import check_whole
from abm.readers import Gauge, Reading
from abm.readers.amounts import Amount, read_count, read_price_and_cost
from abm.readers.frames import Table, as_file
from abm.readers.logbook.companions import read_seizures
from abm.readers.logbook.read import read_in_detail
from abm.readers.table.field import Hints
from abm.rules.state import MOST_SPECIES
from abm.scenario.caveats import NOT_FITTED, caveat, messages_of
from abm.scenario.changes import replacements
from abm.scenario.keys import parse_key
from abm.scenario.scenario import Source, policy_alone

FITS = ("auto", "state-space", "equilibrium", "dynamic")
_MOST_GROUNDS = 30  # a fitted fleet has too few agents to spread over more
_OF_READING = 2.5  # the weight of a note on the logbook: a misread table changes everything


@dataclass(frozen=True)
class Outcome:
    fit: Fitted | Calibration
    readings: list[Reading]
    notes: list[Message]  # on the reading of the tables

    @property
    def messages(self) -> list[Message]:
        return self.notes + messages_of(self.fit.scenario.origin)


def fit_table(
    table: Table,
    *,
    price: Amount = None,
    cost: Amount = None,
    cost_measured: bool = False,
    days_per_effort: float | None = None,
    fishers: int | str | None = None,
    crew: float | None = None,
    growth_rate: float | None = None,
    fit: str = "auto",
    under: Source | None = None,
    coverage: Any = None,
    by_species: int | None = None,
    by_ground: int | None = None,
    ground: str | None = None,
    species_table: Table | None = None,
    seizures: Table | None = None,
    index_table: Any = None,
    interviews: Any = None,
    lengths: Any = None,
    linf: Any = None,
    k: Any = None,
    m: Any = None,
    river: Gauge | None = None,
    river_name: Text = "",
    replay: bool = False,
    currency: str = "",
    name: str | None = None,
    source: str | None = None,
    settings: Mapping[str, Any] | None = None,
    priors: Mapping[str, tuple[float, float]] | None = None,
    draws: int = 200,
    seed: int = 1,
    progress: Callable[[int, int], None] | None = None,
    **reading: Any,
) -> Outcome:
    if fit not in FITS:
        raise InputError(
            "--fit {fit} is not a choice. Give {choices}.", fit=fit, choices=", ".join(FITS)
        )
    if replay and river is None:
        raise InputError("--replay needs a record. Add --river GAUGE.")
    check_whole("draws", draws, 10, 2000)
    check_whole("seed", seed, 0, 2**32 - 1)
    by_name = _priors_by_species(priors or {})
    if by_species is not None:
        check_whole("--by-species", by_species, 1, MOST_SPECIES)
    elif species_table is not None or set(by_name) - {""}:
        raise InputError("A species' own table or prior needs --by-species N. Add it.")
    if by_ground is not None:
        check_whole("--by-ground", by_ground, 1, _MOST_GROUNDS)
    elif ground is not None:
        raise InputError("--ground needs --by-ground N. Add it.")
    tables = {"index-table": index_table, "interviews": interviews, "lengths": lengths}
    growth = {"linf": linf, "k": k, "m": m}
    newer = {"under": under, "coverage": coverage, "seizures": seizures, "set": settings or None,
             "prior": priors or None, "by-species": by_species, "crew": crew,
             "by-ground": by_ground,
             **tables, **growth}  # fmt: skip
    unheeded = [f"--{flag}" for flag, value in newer.items() if value is not None]
    if fit in ("equilibrium", "dynamic") and unheeded:
        raise InputError(
            "--fit {fit} cannot use {flag}. Leave out one or the other.", fit=fit, flag=unheeded[0]
        )
    if fit in ("equilibrium", "dynamic") and None in (price, cost):
        raise InputError("--fit {fit} needs both --price and --cost. Give them.", fit=fit)

    fish = nullcontext(bool(by_species)) if species_table is None else as_file(species_table)
    with as_file(table, reading) as path, fish as species:
        logbook, detail = read_in_detail(path, species, ground=ground or bool(by_ground), **reading)
    decimal, notes, readings = reading.get("decimal"), messages_in(logbook), [logbook.reading]
    notes = [note.weighing(note.weight or _OF_READING) for note in notes]
    a_kg, an_effort = read_price_and_cost(price, cost, logbook.table, decimal)
    hints = Hints(None, reading.get("encoding"), decimal, reading.get("date_order"))
    years = int(logbook.table["year"].min()), int(logbook.table["year"].max())
    landed = [] if detail.species is None else detail.species.sum().sort_values().index[::-1]
    names = [name for name in landed if name and by_species]
    measured = read_measurements(tables, growth, names, years, hints, notes)
    under, since = with_year(under, years)
    rules, administration = read_rules(under)
    notes += replacements(policy_alone(under)) if under else []
    if not by_species and rules.closed_season and rules.closed_season.skip_unknown:
        rules = rules.for_species("")
    seized, pulse, levels, moved = None, {}, None, {}
    if seizures is not None:
        with as_file(seizures) as other:
            seized, said = read_seizures(other, hints)
        notes += said
    if river is not None:
        described = flood_pulse(river.levels)
        pulse = river_entries(described, river_name, replay)
        label = Path(river_name).name if isinstance(river_name, str) else river_name
        notes += messages_in(river) + [about(label, each) for each in messages_in(described)]
        moved = {
            about(label, each): caveat(
                "gauge_moved", leap=each.values["leap"], day=each.values["day"].english
            )
            for each in messages_in(described)
            if each.name == MOVED_ZERO
        }
        readings.append(river.reading)
        earlier = logbook.table["year"].iloc[:-1].isin(river.levels.index.year)
        levels = river.levels if earlier.mean() >= 0.5 else None
        if levels is None and fit in ("auto", "state-space"):
            notes.append(
                Message(
                    "The gauge covers few of the logged years, so it gives only the usual flood."
                )
            )
    fleet = read_count("--fishers", fishers, decimal) if isinstance(fishers, str) else fishers
    request = Request(
        name or path.stem, source or path.name, logbook, detail, a_kg, an_effort, cost_measured,
        days_per_effort, fleet, growth_rate, currency, rules, coverage_of(coverage, hints, notes),
        seized, pulse, levels, by_name.pop("", {}), administration | dict(settings or {}), draws,
        seed, progress, by_species, by_name, tuple(moved.values()), measured, since,
        by_ground=by_ground,
    )  # fmt: skip
    found = _fit(request, fit, crew, may_fall_back=not unheeded and bool(a_kg and an_effort))
    if isinstance(found, Fitted):
        settled = (*detail.part_years, *moved, *detail.crew_unused * (days_per_effort is None))
        notes = [note for note in notes if note not in settled]
        for name in filter(lambda name: not request.measured_of(name).surveys.empty, found.stocks):
            notes += [
                each for each in messages_in(found.stocks[name].assessment) if "name" in each.values
            ]
    return Outcome(found, [each for each in readings if each], notes)


def _priors_by_species(priors: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """`pacu.r` is one species' prior, and `r` that of all."""
    found: dict[str, dict[str, Any]] = {}
    for key, span in priors.items():
        _, species, name = parse_key("species." + key.removeprefix("species."))
        priors_for(1.0, {name: span}, "whole")
        found.setdefault(species, {})[name] = span
    return found


def _fit(
    request: Request, method: str, crew: float | None, may_fall_back: bool
) -> Fitted | Calibration:
    if method in ("equilibrium", "dynamic"):
        return _settled(request, method, [])
    crewed = with_crew(request, crew)
    try:
        return fit_fishery(crewed)
    except InputError as error:
        if method == "auto" and may_fall_back:
            with suppress(InputError):
                return _settled(request, "auto", [Message(NOT_FITTED, failure=error.message)])
        raise InputError(about(request.source, error.message)) from None


def _settled(request: Request, method: str, caveats: list[Message]) -> Calibration:
    assert request.price is not None
    assert request.cost is not None
    curve = fit_logbook(request.logbook.table, request.source, method)
    curve.caveats[:0] = caveats
    return fishery.calibrate(
        curve, name=request.name, source=request.source, price=request.price, cost=request.cost,
        days_per_effort=request.days_per_effort, fishers=request.fishers,
        growth_rate=request.growth_rate, currency=request.currency, river=request.river,
    )  # fmt: skip
