"""A scenario: a fishery, and the policy that it is under."""

import os
from collections.abc import Collection, Mapping
from typing import Any, ClassVar, Self

from pydantic import (
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from abm.errors import InputError
from abm.restating import restate
from abm.scenario import files, instruments, messages, nature, people
from abm.scenario.caveats import Caveat
from abm.scenario.dates import Day, day_at, year_share
from abm.scenario.declare import (
    ANY_SPECIES,
    Declarations,
    Section,
    declarations,
    parameter,
    section_type,
)
from abm.scenario.fitted import Draws, History, Rules
from abm.scenario.species import (
    ByName,
    Species,
    Targeting,
    named,
    pooled,
    pooled_price,
    spread_setting,
    unknown_species,
)

Source = str | os.PathLike[str]

INSTRUMENTS = tuple(Rules.model_fields)
CURRENT = "current"  # the policy that stands for today's rules
# The instruments that can be broken: those whose breach shows at the landing, the state's, and all.
LANDING_RULES = (
    "closed_season", "total_quota", "individual_quota", "effort_cap", "licences", "ban",
    "harvest_rule",
)  # fmt: skip
STATE_RULES = (*LANDING_RULES, "reserve")
RULES = (*STATE_RULES, "community")
ADMINISTRATION = ("patrols", "claims")  # of the fishery, but a policy can change their keys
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
    caveats: tuple[str, ...] = ()  # as text
    doubts: tuple[Caveat, ...] = ()  # by name

    @property
    def warnings(self) -> list[str]:
        return [*(doubt.sentence for doubt in self.doubts), *map(restate, self.caveats)]


class Scenario(Section):
    """Every parameter of a run. It cannot be changed; `with_settings` gives a changed copy.

    With `species`, `stock` and `economy.price` are what they pool to.
    """

    _KNOWS_SPECIES: ClassVar = True

    name: str = "fishery"
    description: str = ""
    policy: str = "open-access"
    currency: str = ""
    spin_up_years: int = parameter(
        20, "years", "Years with no policy before year 1, in which the fleet builds up", (0, 200)
    )
    discount_rate: float = parameter(0.05, "per year", "For the present value of profit", (0, 1))
    fishing_year_start: Day = parameter(
        "1 Jan", "date", "Day on which quotas, caps and licences renew, and fishers come and go"
    )
    # The fishery's own `subsidy.money`, kept here under a policy that does not pay it.
    subsidy_money: float | None = Field(None, ge=0, le=instruments.MONEY[1], strict=True)

    species: ByName[Species] | None = None
    stock: nature.Stock
    economy: people.Economy
    fishers: people.Fishers = people.Fishers()
    targeting: Targeting | None = None
    compliance: people.Compliance = people.Compliance()
    patrols: people.Patrols = people.Patrols()
    claims: people.Claims = people.Claims()
    grounds: nature.Grounds = nature.Grounds()
    river: nature.River = nature.River()
    curves: nature.Curves = nature.Curves()
    season: nature.Season | None = None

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
    landing_checks: instruments.LandingChecks | None = None

    drought: instruments.Drought | None = None
    dam: instruments.Dam | None = None
    price_shock: instruments.PriceShock | None = None
    fuel_shock: instruments.FuelShock | None = None

    origin: Origin = Origin()
    history: History | None = None  # with one, the fishery is fitted, and starts from today
    current: Rules | None = None
    draws: Draws | None = None

    # `mesa.batch_run` would take an iterable scenario for a list of values to sweep.
    __iter__ = None  # type: ignore[assignment]

    @model_validator(mode="before")
    @classmethod
    def _pay_own_subsidy(cls, tables: Any) -> Any:
        """A subsidy that names no amount is the fishery's, so one law never costs two amounts."""
        subsidy = tables.get("subsidy") if isinstance(tables, dict) else None
        if not isinstance(subsidy, dict) or {"amount", "money"} & set(subsidy):
            return tables
        own = {"money": tables.get("subsidy_money")}
        return tables | {"subsidy": subsidy | own, "subsidy_money": None}

    @model_validator(mode="before")
    @classmethod
    def _share_out(cls, tables: Any) -> Any:
        """Species take from `[stock]` and `economy.price` whatever they do not state."""
        if not (isinstance(tables, dict) and isinstance(tables.get("species"), dict)):
            return tables
        stock, economy = tables.get("stock"), tables.get("economy")
        shared = dict(stock) if isinstance(stock, dict) else {}
        if isinstance(economy, dict) and "price" in economy:
            shared["price"] = economy["price"]
        species = {
            name: shared | own if isinstance(own, dict) else own
            for name, own in tables["species"].items()
        }
        return tables | {
            "species": species, "stock": stock, "targeting": tables.get("targeting") or Targeting(),
        }  # fmt: skip

    @field_validator("stock", mode="wrap")
    @classmethod
    def _pool_stock(cls, stock: Any, check: Any, info: ValidationInfo) -> Any:
        if not (species := info.data.get("species")):
            return check(stock)
        if isinstance(stock, dict) and {"capacity", "initial_biomass"} & set(stock):
            raise InputError(
                "has a size of its own, beside the [species.NAME] tables; make it a species "
                "too, or keep in it only the keys that they share"
            )
        return pooled(species.values())

    @field_validator("economy", mode="before")
    @classmethod
    def _pool_price(cls, economy: Any, info: ValidationInfo) -> Any:
        if (species := info.data.get("species")) and isinstance(economy, dict | people.Economy):
            return dict(economy) | {"price": pooled_price(species.values())}
        return economy

    @model_serializer(mode="wrap")
    def _leave_out_pooled(self, dump: Any) -> Any:
        tables = dump(self)
        if self.species:
            tables.pop("stock", None)
            tables.get("economy", {}).pop("price", None)
        return tables

    @field_validator("species")
    @classmethod
    def _check_bycatch(cls, species: dict[str, Species] | None) -> dict[str, Species] | None:
        for name, stock in (species or {}).items():
            for other in stock.bycatch_with or ():
                if (known := named(other, species or ())) is None:
                    problem = unknown_species(other, species or ())
                    raise InputError(
                        "has a bycatch_with under {name} that {problem}", name=name, problem=problem
                    )
                if known == name:
                    raise InputError(
                        "has {name} in its own bycatch_with; delete it there", name=name
                    )
        return species

    @field_validator(*INSTRUMENTS, "current", "history")
    @classmethod
    def _check_species(cls, section: Any, info: ValidationInfo) -> Any:
        if not cls._KNOWS_SPECIES or "species" not in info.data:
            return section
        known = info.data["species"] or {}
        if isinstance(section, History) and list(section.species or known) != list(known):
            raise InputError("needs a [history.species.NAME] for each species, in their order")
        for rule in dict(section).values() if isinstance(section, Rules) else [section]:
            if isinstance(rule, instruments.OfSpecies):
                _check_names(rule, known)
        return section

    @field_validator("draws")
    @classmethod
    def _check_draws(cls, draws: Draws | None, info: ValidationInfo) -> Draws | None:
        for key in (*draws.times, *draws.plus) if draws else ():
            name, species = (
                key.removeprefix("species.").rpartition(".")[0],
                info.data.get("species"),
            )
            if key.startswith("species.") and name not in (species or ()):
                raise ValueError(unknown_species(name, species or ()))
            known = PARAMETERS.get(key)
            is_date = known is not None and known.unit == "date"
            if not (known and (known.limits or (is_date and draws and key not in draws.times))):
                raise InputError(
                    "has {key}, which is no number of a fishery; delete it", key=key[:40]
                )
        return draws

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
        rules = {name: document.tables[name] for name in INSTRUMENTS if name in document.tables}
        if scenario.subsidy and rules == {"subsidy": {"money": scenario.subsidy.money}}:
            # An amount and no rule: the file says what the law would pay, not that it is paid.
            stated: dict[str, Any] = {"subsidy": None, "subsidy_money": scenario.subsidy.money}
            if (current := scenario.current) and current.subsidy:
                stated["current"] = current.model_copy(update={"subsidy": scenario.subsidy})
            scenario, rules = scenario.model_copy(update=stated), {}
        if scenario.current and scenario.policy == CURRENT and not rules:
            scenario = scenario.with_policy(CURRENT)
        if policy is not None:
            scenario = scenario.with_policy(policy)
        return scenario.with_settings(settings) if settings else scenario

    def with_policy(self, policy: Source) -> Self:
        """The same fishery under another policy. "a+b" combines two policies' instruments, and
        "current" stands for today's."""
        tables = {key: value for key, value in self._tables().items() if key not in INSTRUMENTS}
        if self.subsidy and self.subsidy.money is not None:
            tables.setdefault("subsidy_money", self.subsidy.money)
        names, scenario, draws = [], self, self.draws
        for part in files.policy_parts(policy):
            if part == CURRENT and not os.path.isfile(part):
                document, rules = None, self._current_rules()
                if rules.get("subsidy", {}).get("money") == tables.get("subsidy_money"):
                    tables.pop("subsidy_money", None)  # one law, one amount
            else:
                document = files.read("policy", part)
                rules = {"name": document.stem} | document.tables
            allowed = (*INSTRUMENTS, *ADMINISTRATION, "name", "description")
            for key, value in rules.items():
                if document and key not in allowed:
                    raise InputError(messages.not_in_policy(key, allowed, document))
                if key in ADMINISTRATION and isinstance(value, dict):
                    for name in value:
                        tables[key].pop(_put_aside_by(f"{key}.{name}"), None)
                    tables[key] |= value
                    draws = draws and draws.without([f"{key}.{name}" for name in value])
                elif key not in ("name", "description"):
                    tables[key] = value
            names.append(str(rules["name"]))
            changed = {"policy": "+".join(names), "draws": draws}
            scenario = validate(type(self), tables | changed, document)
        return scenario

    def _current_rules(self) -> dict[str, Any]:
        """Those of a fitted fishery's `current`; in any other, those that it holds."""
        rules = (self.current or self).model_dump(include=set(INSTRUMENTS), exclude_none=True)
        return {"name": CURRENT} | rules

    def with_settings(self, settings: Mapping[str, Any]) -> Self:
        """A copy with dotted keys changed. A key of an absent instrument adds that instrument.
        In a fitted fishery, a key that is set has that value in every draw."""
        # Only the sections that change are checked again, since a batch does this for every run.
        tables = dict(self.__dict__)
        check_rivals(settings)
        settings = self._by_species(settings)
        for key, value in settings.items():
            section, _, name = key.rpartition(".")
            if self.species and section.startswith("species."):
                which, tables["species"] = section.removeprefix("species."), dict(tables["species"])
                table = tables["species"][which] = dict(tables["species"][which])
                table.pop(_put_aside_by(f"stock.{name}"), None)
                table[name] = value
                continue
            if section and not isinstance(tables[section], dict):
                if section in INSTRUMENTS and tables[section] is None:
                    joined = f"{tables['policy']}+{section.replace('_', '-')}"
                    tables["policy"] = joined.removeprefix("open-access+")
                tables[section] = dict(tables[section] or {})
            if key == "subsidy.money":
                tables["subsidy_money"] = None
            table = tables[section] if section else tables
            table.pop(_put_aside_by(key), None)
            table[name] = value
        tables["draws"] = self.draws and self.draws.without(settings)
        return validate(type(self), tables, None)

    def _by_species(self, settings: Mapping[str, Any]) -> dict[str, Any]:
        """The settings, checked, with the pooled stock's given to each species."""
        spread, own = dict[str, Any](), dict[str, Any]()
        for key, value in settings.items():
            check_key(key)
            value = value.item() if hasattr(value, "item") else value
            section, _, name = key.rpartition(".")
            if section.startswith("species."):
                which, known = section.removeprefix("species."), self.species or {}
                if not (found := which if which in known else named(which, known)):
                    raise InputError(f"{key[:100]} {unknown_species(which, known)}.")
                own[f"species.{found}.{name}"] = value
            elif self.species and (section == "stock" or key == "economy.price"):
                spread |= spread_setting(self.species, key, value)
            else:
                own[key] = value
        return spread | own

    def to_toml(self) -> str:
        """Every parameter, as a file that `load` reads back to an equal scenario."""
        return files.dumps(self._tables(), format_of(self))

    def _tables(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True)


class _AnyFishery(Scenario):
    _KNOWS_SPECIES: ClassVar = False


def policy_alone(policy: Source) -> Scenario:
    """A policy, checked in all but its species' names, on a stand-in fishery."""
    return _AnyFishery.load("gordon", policy)


def _check_names(rule: instruments.OfSpecies, known: Collection[str]) -> None:
    lacking = [name for name in rule.names if not named(name, known)]
    if lacking and not (rule.skip_unknown and (not known or len(lacking) < len(rule.names))):
        raise ValueError(unknown_species(lacking[0], known))
    if known and (split := getattr(rule, "split", None)):
        weights = {name: split.get(named(name, split)) for name in known if rule.covers(name)}
        if None in weights.values() or not any(weights.values()):
            raise InputError(
                "needs a split with a weight for each of {names}", names=", ".join(weights)
            )


PARAMETERS = Declarations(
    (declaration.key, declaration)
    for declaration in (*declarations(Scenario), *declarations(Species, f"{ANY_SPECIES}."))
    if not declaration.key.startswith("current.")
)
MONEY_KEYS = {
    f"{section}.{name}": f"{section}.{money}"
    for section, field in Scenario.model_fields.items()
    if (kind := section_type(field.annotation))
    for name, money in kind.IN_MONEY.items()
}
_TWINS = MONEY_KEYS | {money: key for key, money in MONEY_KEYS.items()}


def _put_aside_by(key: str) -> str:
    """The name, in the same section, of the other way to give that value."""
    return _RIVALS.get(key) or _TWINS.get(key, "").rpartition(".")[2]


def check_key(key: str) -> None:
    if key not in PARAMETERS and key not in ("name", "currency", "description"):
        raise InputError(messages.unknown_key(key, PARAMETERS))


def check_rivals(keys: Collection[str]) -> None:
    for key in (*_RIVALS, *MONEY_KEYS):
        if key in keys and (rival := f"{key.split('.')[0]}.{_put_aside_by(key)}") in keys:
            raise InputError(
                "{key} and {rival} set the same thing. Keep one.", key=key, rival=rival
            )


def within_limits(key: str, value: float) -> float:
    low, high = PARAMETERS[key].limits or (value, value)
    return min(max(value, low), high)


def value_of(scenario: Scenario, key: str) -> Any:
    """A parameter's value, or None where its instrument is absent."""
    value: Any = scenario
    if key.startswith("species."):
        which, _, key = key.removeprefix("species.").rpartition(".")
        species = scenario.species or {}
        value = species.get(which) or species.get(named(which, species) or "")
    for name in key.split("."):
        value = getattr(value, name, None)
    return value


def stocks_of(scenario: Scenario) -> dict[str, Species]:
    """The species by name. A plain `[stock]` is one, with no name."""
    if scenario.species:
        return scenario.species
    return {"": Species.model_construct(**dict(scenario.stock), price=scenario.economy.price)}


def format_of(scenario: Scenario) -> int:
    """The earliest format that holds the scenario."""
    added = (scenario.season, scenario.history, scenario.current, scenario.draws)
    if scenario.species or scenario.targeting:
        return 3
    return 2 if any(added) or scenario.origin.doubts else 1


def drawn(scenario: Scenario, draw: int) -> Scenario:
    """One of a fitted fishery's draws, as a scenario with none."""
    draws, settings = scenario.draws or Draws(), dict[str, Any]()
    for key in (*draws.times, *draws.plus):
        factor = draws.times[key][draw] if key in draws.times else 1.0
        shift = draws.plus[key][draw] if key in draws.plus else 0.0
        if isinstance(value := value_of(scenario, key), str):
            settings[key] = day_at(year_share(value) + shift / 365)
        elif value is not None:
            value = within_limits(key, value * factor + shift)
            settings[key] = round(value) if PARAMETERS[key].whole else value
    return scenario.model_copy(update={"draws": None}).with_settings(settings)


def yearly_income(scenario: Scenario) -> float:
    """The yardstick of all that is given in yearly incomes."""
    stock, economy = scenario.stock, scenario.economy
    revenue = economy.price * stock.growth_rate * stock.capacity / 4
    return economy.income or revenue / max(scenario.fishers.count, 1) or 1.0


def in_money(scenario: Scenario, key: str) -> float:
    """One of `MONEY_KEYS` in the fishery's currency, whichever way it was given."""
    money = value_of(scenario, MONEY_KEYS[key])
    return value_of(scenario, key) * yearly_income(scenario) if money is None else money


def validate(model: Any, tables: dict[str, Any], document: files.Document | None) -> Any:
    try:
        return model.model_validate(tables)
    except ValidationError as error:
        raise InputError(messages.explain(error, PARAMETERS, document)) from None
