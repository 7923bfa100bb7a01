"""What a user gives `calibrate`, read and checked."""

import math
import os
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from abm.calibration.fishery import Entry
from abm.calibration.fitted.records import Coverage
from abm.calibration.measurements import Measurements
from abm.errors import InputError
from abm.messages import Message
from abm.readers import Logbook
from abm.readers.cells.words import quote
from abm.readers.frames import as_file
from abm.readers.logbook.companions import read_coverage
from abm.readers.logbook.detail import Detail
from abm.readers.table.field import Hints
from abm.scenario.caveats import Caveat
from abm.scenario.fitted import Rules
from abm.scenario.instruments import INSTRUMENTS, in_force
from abm.scenario.keys import key_of, parse_key
from abm.scenario.names import named
from abm.scenario.schema import STATED, check_key
from abm.scenario.shocks import SHOCKS
from abm.scenario.species import known_species
from abm.translation import deferred

# What the fit finds, and the flag that bears on each, if any does.
_FOUND = {
    "stock.growth_rate": "--growth-rate", "economy.price": "--price", "fishers.count": "--fishers",
    "fishers.crew": "--crew",
    "economy.cost_per_day": deferred("--cost with --cost-measured"),
    "stock.capacity": "--prior msy=LOW:HIGH",
    "stock.spawning_sensitivity": "--prior spawning_sensitivity=LOW:HIGH",
    "stock.process_noise": "--prior process_sd=LOW:HIGH",
    "stock.flood_effect": "--prior flood_effect=LOW:HIGH",
    **dict.fromkeys(
        ("stock.catchability", "stock.initial_share", "stock.initial_biomass",
         "economy.daily_scale", "economy.time_share", "economy.fatigue", "economy.travel",
         "economy.fixed_days", "fishers.reluctance", "spin_up_years"), ""),
}  # fmt: skip


@dataclass(frozen=True)
class Request:
    name: str
    source: str
    logbook: Logbook
    detail: Detail
    price: float | None
    cost: float | None  # of a unit of the table's effort
    cost_measured: bool = False
    days_per_effort: float | None = None
    fishers: int | None = None
    growth_rate: float | None = None
    currency: str = ""
    rules: Rules = Rules()  # noqa: RUF009
    coverage: Coverage | None = None
    seizures: pd.DataFrame | None = None
    river: dict[str, Entry] = field(default_factory=dict)
    levels: pd.Series | None = None
    priors: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    draws: int = 200
    seed: int = 1
    progress: Callable[[int, int], None] | None = None
    by_species: int | None = None
    species_priors: Mapping[str, Mapping[str, tuple[float, float]]] = field(default_factory=dict)
    doubts: tuple[Caveat, ...] = ()  # of the tables, which every later report repeats
    measurements: Mapping[str, Measurements] = field(default_factory=dict)  # by species
    since: int = 0  # the year in which the rules began, if within the logbook
    crew: Entry | None = None  # with none, a boat is one person
    by_ground: int | None = None

    def measured_of(self, species: str) -> Measurements:
        name = named(species, self.measurements) or ""
        return self.measurements.get(name, Measurements())

    def priors_of(self, species: str) -> dict[str, tuple[float, float]]:
        return dict(self.species_priors.get(named(species, self.species_priors) or "", {}))

    @property
    def day_cost(self) -> float | None:
        return self.cost and self.cost / (self.days_per_effort or 1.0)

    def __post_init__(self) -> None:
        amounts = {"price": self.price, "cost": self.cost, "days-per-effort": self.days_per_effort}
        for flag, value in amounts.items():
            if value is not None and not 0 < value < math.inf:
                raise InputError(
                    "--{flag} {value:g} is out of range. Give a number above zero.",
                    flag=flag,
                    value=value,
                )
        if self.fishers is not None and self.fishers < 1:
            raise InputError(
                "--fishers {fishers} is out of range. Give 1 or more.", fishers=self.fishers
            )
        if self.growth_rate is not None and not 0.01 <= self.growth_rate <= 24:
            raise InputError(
                "--growth-rate {value:g} is out of range. Give stock.growth_rate a value from "
                "0.01 to 24 (per year).",
                value=self.growth_rate,
            )
        if self.by_species and (self.growth_rate or "msy" in self.priors):
            raise InputError(
                "Each species has its own r and MSY. Give them as in --prior NAME.r=LOW:HIGH."
            )
        if self.price is None and self.detail.sales is None:
            raise InputError(
                "{source} has no column of prices or values that can be read, as `piracema "
                "inspect` shows. Give --price.",
                source=self.source,
            )
        if self.cost_measured and self.cost is None:
            raise InputError("--cost-measured needs the cost. Give --cost.")
        for name, rule in in_force(self.rules).items():
            if rule.grounds and rule.at_landing:
                raise InputError(
                    "--under has a {rule} on only some grounds, which the fit cannot allow for. "
                    "Fit those grounds alone, with --only.",
                    rule=name,
                )
        for key, value in self.settings.items():
            _check_setting(key, value)


def _check_setting(key: str, value: Any) -> None:
    check_key(key)
    section, species, name = parse_key(key)
    if species and section == "species":
        if f"stock.{name}" in _FOUND or name == "season":
            raise InputError(
                "The fit finds {key}, so --set cannot give it. See --prior.", key=key[:100]
            )
        if name == "price" and not (isinstance(value, int | float) and 0 < value < math.inf):
            raise InputError(
                "--set {key} needs a number above zero, with a decimal point.", key=key[:100]
            )
    if _FOUND.get(key):
        raise InputError(
            "The fit finds {key}, so --set cannot give it. Use {flag}.",
            key=key,
            flag=Message(_FOUND[key]),
        )
    if key in _FOUND or section in SHOCKS or key in ("name", "currency", "description"):
        raise InputError("--set cannot give {key} to a fit. Edit the file that it writes.", key=key)
    if section in INSTRUMENTS and key not in ("subsidy.money", *STATED):
        raise InputError(
            "{key} is a rule. Put it in a policy's file, and give that to --under.", key=key
        )


def settings_by_species(settings: Mapping[str, Any], species: Collection[str]) -> dict[str, Any]:
    """With each name as the table spells it, and a key of `[stock]` given to every species."""
    shared, direct = dict[str, Any](), dict[str, Any]()
    for key, value in settings.items():
        section, which, name = parse_key(key)
        if section == "stock":
            shared |= {key_of(each, name): value for each in species}
        elif section == "species":
            direct[key_of(known_species("--set", which, species), name)] = value
        else:
            direct[key] = value
    return shared | direct


def coverage_of(given: Any, hints: Hints, notes: list[Message]) -> Coverage | None:
    """A share, as in 0.3 or "30%"; a range, as in "0.2:0.4" or a pair; or a table by year."""
    if given is None:
        return None
    if isinstance(given, str) and given.strip().lower() == "unknown":
        return "unknown"
    if isinstance(given, pd.DataFrame | os.PathLike) or (
        isinstance(given, str) and os.path.exists(given)
    ):
        with as_file(given) as path:
            table, said = read_coverage(path, hints)
        notes += said
        return table
    return shares_of(given)


def shares_of(given: Any) -> tuple[float, float]:
    parts = given if isinstance(given, tuple | list) else str(given).split(":")
    scale = 100 if "%" in str(given) else 1
    try:
        shares = [float(str(part).replace(",", ".").replace("%", "")) / scale for part in parts]
    except ValueError:
        shares = []
    if not (1 <= len(shares) <= 2 and 1e-6 <= shares[0] <= shares[-1] <= 1):
        raise InputError(
            "--coverage {given} is neither a file nor a share up to 1. Write it as 0.3, 30% or "
            "0.2:0.4, or as unknown.",
            given=quote(str(given)),
        )
    return shares[0], shares[-1]
