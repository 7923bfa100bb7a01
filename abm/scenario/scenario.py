"""A scenario: a fishery, and the policy that it is under."""

import os
from collections.abc import Collection, Mapping
from typing import Any, Self

from pydantic import ValidationError

from abm.errors import InputError
from abm.scenario import files, instruments, messages, nature, people
from abm.scenario.declare import Section, declarations, parameter

Source = str | os.PathLike[str]

INSTRUMENTS = (
    "closed_season", "subsidy", "total_quota", "individual_quota", "effort_cap", "licences",
    "reserve", "ban", "harvest_rule", "community",
)  # fmt: skip
SHOCKS = ("drought", "dam", "price_shock", "fuel_shock")
AMOUNTS = {"total_quota": "kg", "individual_quota": "kg", "effort_cap": "days", "licences": "count"}
# Some values can be given in two ways, of which the second wins. Setting the first puts it aside.
_RIVALS = {f"{name}.share": amount for name, amount in AMOUNTS.items()} | {
    "closed_season.end": "months",
    "stock.initial_share": "initial_biomass",
}


class Origin(Section):
    """Where a fishery's numbers came from. Any key not listed here is assumed."""

    source: str = ""
    measured: tuple[str, ...] = ()
    solved: tuple[str, ...] = ()
    msy_range: tuple[float, float] | None = None  # multiples of the fitted MSY
    caveats: tuple[str, ...] = ()


class Scenario(Section):
    """Every parameter of a run. It cannot be changed; `with_settings` gives a changed copy."""

    name: str = "fishery"
    description: str = ""
    policy: str = "open-access"
    currency: str = ""
    spin_up_years: int = parameter(
        20, "years", "Years with no policy before year 1, in which the fleet builds up", (0, 200)
    )
    discount_rate: float = parameter(0.05, "per year", "For the present value of profit", (0, 1))

    stock: nature.Stock
    economy: people.Economy
    fishers: people.Fishers = people.Fishers()
    compliance: people.Compliance = people.Compliance()
    patrols: people.Patrols = people.Patrols()
    grounds: nature.Grounds = nature.Grounds()
    river: nature.River = nature.River()
    curves: nature.Curves = nature.Curves()

    closed_season: instruments.ClosedSeason | None = None
    subsidy: instruments.Subsidy | None = None
    total_quota: instruments.TotalQuota | None = None
    individual_quota: instruments.IndividualQuota | None = None
    effort_cap: instruments.EffortCap | None = None
    licences: instruments.Licences | None = None
    reserve: instruments.Reserve | None = None
    ban: instruments.Ban | None = None
    harvest_rule: instruments.HarvestRule | None = None
    community: instruments.Community | None = None

    drought: instruments.Drought | None = None
    dam: instruments.Dam | None = None
    price_shock: instruments.PriceShock | None = None
    fuel_shock: instruments.FuelShock | None = None

    origin: Origin = Origin()

    # `mesa.batch_run` would take an iterable scenario for a list of values to sweep.
    __iter__ = None  # type: ignore[assignment]

    @classmethod
    def load(
        cls,
        fishery: Source,
        policy: Source | None = None,
        settings: Mapping[str, Any] | None = None,
    ) -> Self:
        """Load a shipped name or a TOML file; then apply a policy, then settings by dotted key."""
        document = files.read("fishery", fishery)
        scenario = validate(cls, {"name": document.stem} | document.tables, document)
        if policy is not None:
            scenario = scenario.with_policy(policy)
        return scenario.with_settings(settings) if settings else scenario

    def with_policy(self, policy: Source) -> Self:
        """The same fishery under another policy. "a+b" combines two policies' instruments."""
        tables = {key: value for key, value in self._tables().items() if key not in INSTRUMENTS}
        names, scenario = [], self
        for part in files.policy_parts(policy):
            document = files.read("policy", part)
            allowed = (*INSTRUMENTS, "patrols", "name", "description")
            for key, value in document.tables.items():
                if key not in allowed:
                    raise InputError(messages.not_in_policy(key, allowed, document))
                if key == "patrols" and isinstance(value, dict):
                    tables[key] = tables[key] | value
                elif key not in ("name", "description"):
                    tables[key] = value
            names.append(str(document.tables.get("name", document.stem)))
            scenario = validate(type(self), tables | {"policy": "+".join(names)}, document)
        return scenario

    def with_settings(self, settings: Mapping[str, Any]) -> Self:
        """A copy with dotted keys changed. A key of an absent instrument adds that instrument."""
        # Only the sections that change are checked again, since a batch does this for every run.
        tables = dict(self.__dict__)
        check_rivals(settings)
        for key, value in settings.items():
            check_key(key)
            section, _, name = key.rpartition(".")
            if section and not isinstance(tables[section], dict):
                if section in INSTRUMENTS and tables[section] is None:
                    joined = f"{tables['policy']}+{section.replace('_', '-')}"
                    tables["policy"] = joined.removeprefix("open-access+")
                tables[section] = dict(tables[section] or {})
            table = tables[section] if section else tables
            table.pop(_RIVALS.get(key, ""), None)
            table[name] = value.item() if hasattr(value, "item") else value
        return validate(type(self), tables, None)

    def to_toml(self) -> str:
        """Every parameter, as a file that `load` reads back to an equal scenario."""
        return files.dumps(self._tables())

    def _tables(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)


PARAMETERS = {declaration.key: declaration for declaration in declarations(Scenario)}


def check_key(key: str) -> None:
    if key not in PARAMETERS and key not in ("name", "currency", "description"):
        raise InputError(messages.unknown_key(key, PARAMETERS))


def check_rivals(keys: Collection[str]) -> None:
    for key, name in _RIVALS.items():
        if key in keys and (rival := f"{key.split('.')[0]}.{name}") in keys:
            raise InputError(f"{key} and {rival} set the same thing. Keep one.")


def within_limits(key: str, value: float) -> float:
    low, high = PARAMETERS[key].limits or (value, value)
    return min(max(value, low), high)


def value_of(scenario: Scenario, key: str) -> Any:
    """A parameter's value, or None where its instrument is absent."""
    value: Any = scenario
    for name in key.split("."):
        value = getattr(value, name, None)
    return value


def validate(model: Any, tables: dict[str, Any], document: files.Document | None) -> Any:
    try:
        return model.model_validate(tables)
    except ValidationError as error:
        raise InputError(messages.explain(error, PARAMETERS, document)) from None
