"""`calibrate`: read the tables, choose the fit, and fall back where that is allowed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from abm.assessment import flood_pulse
from abm.assessment.state_space.priors import priors_for
from abm.calibration import fishery
from abm.calibration.fishery import Calibration
from abm.calibration.fitted.fit import Fitted, fit_fishery
from abm.calibration.fitted.in_force import read_rules
from abm.calibration.logbook import fit_logbook
from abm.calibration.request import Request, Table, as_file, coverage_of
from abm.calibration.river import river_entries
from abm.errors import InputError
from abm.model.world import check_whole
from abm.readers import Gauge, Reading, read_gauge
from abm.readers.amounts import read_count, read_price_and_cost
from abm.readers.logbook.companions import read_seizures
from abm.readers.logbook.read import read_in_detail
from abm.readers.table.field import Hints
from abm.scenario.scenario import Scenario, Source

_NOT_FITTED = "This fishery is not fitted: it has no draws, and does not start from today."
FITS = ("auto", "state-space", "equilibrium", "dynamic")
Amount = float | str | None  # text is read as a user types it: "12,50"


@dataclass(frozen=True)
class Outcome:
    fit: Fitted | Calibration
    readings: list[Reading]
    notes: list[str]  # on the reading of the tables

    @property
    def warnings(self) -> list[str]:
        return self.notes + self.fit.scenario.origin.warnings


def calibrate(table: Table, **options: Any) -> Scenario:
    """A fishery fitted to a logbook, which is a path or a DataFrame.

    The options are the flags of `piracema calibrate`: `price`, `cost`, `under`, `coverage` and the
    rest, with `settings` for --set and `priors` for --prior. `origin.warnings` has its doubts.
    """
    return fit_table(table, **options).fit.scenario


def fit_table(
    table: Table,
    *,
    price: Amount = None,
    cost: Amount = None,
    cost_measured: bool = False,
    days_per_effort: float | None = None,
    fishers: int | str | None = None,
    growth_rate: float | None = None,
    fit: str = "auto",
    under: Source | None = None,
    coverage: Any = None,
    seizures: Table | None = None,
    river: Source | Gauge | None = None,
    river_name: str = "",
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
        raise InputError(f"--fit {fit} is not a choice. Give {', '.join(FITS)}.")
    if replay and river is None:
        raise InputError("--replay needs a record. Add --river GAUGE.")
    check_whole("draws", draws, 10, 2000)
    check_whole("seed", seed, 0, 2**32 - 1)
    priors_for(1.0, priors or {}, "whole")
    newer = {"under": under, "coverage": coverage, "seizures": seizures, "set": settings or None,
             "prior": priors or None}  # fmt: skip
    unheeded = [f"--{flag}" for flag, value in newer.items() if value is not None]
    if fit in ("equilibrium", "dynamic") and unheeded:
        raise InputError(f"--fit {fit} cannot use {unheeded[0]}. Leave out one or the other.")
    if fit in ("equilibrium", "dynamic") and None in (price, cost):
        raise InputError(f"--fit {fit} needs both --price and --cost. Give them.")

    with as_file(table) as path:
        if isinstance(table, pd.DataFrame):
            reading.setdefault("decimal", "point")
        logbook, detail = read_in_detail(path, **reading)
    decimal, notes, readings = reading.get("decimal"), list(logbook.warnings), [logbook.reading]
    a_kg, an_effort = _amounts(price, cost, logbook.table, decimal)
    hints = Hints(None, reading.get("encoding"), decimal, reading.get("date_order"))
    rules, administration = read_rules(under)
    seized, pulse, levels = None, {}, None
    if seizures is not None:
        with as_file(seizures) as other:
            seized, said = read_seizures(other, hints)
        notes += said
    if river is not None:
        gauge = river if isinstance(river, Gauge) else read_gauge(Path(river))
        described = flood_pulse(gauge.levels)
        label = river_name or str(river)
        pulse = river_entries(described, label, replay)
        notes += gauge.warnings + [f"{Path(label).name}: {each}" for each in described.warnings]
        readings.append(gauge.reading)
        earlier = logbook.table["year"].iloc[:-1].isin(gauge.levels.index.year)
        levels = gauge.levels if earlier.mean() >= 0.5 else None
        if levels is None and fit in ("auto", "state-space"):
            notes.append(
                "The gauge covers few of the logged years, so it gives only the usual flood."
            )
    fleet = read_count("--fishers", fishers, decimal) if isinstance(fishers, str) else fishers
    request = Request(
        name or path.stem, source or path.name, logbook, detail, a_kg, an_effort, cost_measured,
        days_per_effort, fleet, growth_rate, currency, rules, coverage_of(coverage, hints, notes),
        seized, pulse, levels, priors or {}, administration | dict(settings or {}), draws, seed,
        progress,
    )  # fmt: skip
    found = _fit(request, fit, may_fall_back=not unheeded and bool(a_kg and an_effort))
    if isinstance(found, Fitted):
        notes = [note for note in notes if "counts as a whole year" not in note]
    return Outcome(found, [each for each in readings if each], notes)


def _amounts(
    price: Amount, cost: Amount, years: pd.DataFrame, decimal: str | None
) -> tuple[float | None, float | None]:
    price_text, cost_text = (each if isinstance(each, str) else None for each in (price, cost))
    a_kg, an_effort = read_price_and_cost(price_text, cost_text, years, decimal)
    return a_kg if isinstance(price, str) else price, an_effort if isinstance(cost, str) else cost


def _fit(request: Request, method: str, may_fall_back: bool) -> Fitted | Calibration:
    if method in ("equilibrium", "dynamic"):
        return _settled(request, method, [])
    try:
        return fit_fishery(request)
    except InputError as error:
        failure = InputError(f"{request.source}: {error}")
        if method == "auto" and may_fall_back:
            said = f"{_NOT_FITTED} {error}"
            try:
                return _settled(request, "auto", [said])
            except InputError:
                pass
        raise failure from None


def _settled(request: Request, method: str, caveats: list[str]) -> Calibration:
    assert request.price is not None
    assert request.cost is not None
    curve = fit_logbook(request.logbook.table, request.source, method)
    curve.caveats[:0] = caveats
    return fishery.calibrate(
        curve, name=request.name, source=request.source, price=request.price, cost=request.cost,
        days_per_effort=request.days_per_effort, fishers=request.fishers,
        growth_rate=request.growth_rate, currency=request.currency, river=request.river,
    )  # fmt: skip
