"""What a scenario holds, and the checks that span its sections."""

from collections.abc import Collection, Iterator
from typing import Any, ClassVar, Self, TypeVar

from pydantic import (
    Field,
    InstanceOf,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_serializer,
    model_validator,
)

from abm.errors import InputError
from abm.scenario import complaints, files, instruments, nature, people
from abm.scenario.caveats import Origin
from abm.scenario.dates import Day
from abm.scenario.declare import MONEY, REQUIRED, Declarations, Section, declarations, parameter
from abm.scenario.fitted import Draws, History, Rules
from abm.scenario.ground import Ground, NamedGrounds, unknown_ground
from abm.scenario.instrument import Instrument, OfSpecies
from abm.scenario.instruments import INSTRUMENTS, Instruments
from abm.scenario.keys import ANY_NAME, BY_NAME, PLAIN_STOCK, key_of, parse_key
from abm.scenario.names import named
from abm.scenario.network import Network, network_of
from abm.scenario.shocks import Shocks
from abm.scenario.species import ByName, Species, Targeting, pooled, pooled_price, unknown_species
from abm.scenario.trail import Trail
from abm.text import folded

Model = TypeVar("Model", bound=Section)


class _Fishery(Section):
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
    subsidy_money: float | None = Field(None, ge=0, le=MONEY[1], strict=True)

    check_money: float | None = parameter(
        None, "money", "Cost of one landing check, where a policy names none", MONEY, since=4
    )
    check_reach: float | None = parameter(
        None, "share", "`landing_checks.reach`, where a policy names none", (0, 1), since=4
    )
    past_patrols: int | None = parameter(
        None, "patrols", "Patrols in a fitted fishery's logged years; if unset, `patrols.count`",
        (0, 10_000), since=4,
    )  # fmt: skip

    species: ByName[Species] | None = None
    stock: nature.Stock
    economy: people.Economy
    fishers: people.Fishers = people.Fishers()
    town_boats: people.TownBoats | None = None
    targeting: Targeting | None = None
    compliance: people.Compliance = people.Compliance()
    patrols: people.Patrols = people.Patrols()
    claims: people.Claims = people.Claims()
    ground: NamedGrounds | None = None
    grounds: nature.Grounds = Field(nature.Grounds(), validate_default=True)
    river: nature.River = nature.River()
    curves: nature.Curves = nature.Curves()
    season: nature.Season | None = None


class Schema(Shocks, Instruments, _Fishery):
    """A file lists the sections from the last base to the first."""

    _KNOWS_NAMES: ClassVar = True

    origin: Origin = Origin()
    history: History | None = None  # with one, the fishery is fitted, and starts from today
    current: Rules | None = None
    draws: Draws | None = None
    trail: InstanceOf[Trail] = Field(Trail(), exclude=True, repr=False)

    # `mesa.batch_run` would take an iterable scenario for a list of values to sweep.
    __iter__ = None  # type: ignore[assignment]

    @model_validator(mode="before")
    @classmethod
    def _pay_own_subsidy(cls, tables: Any) -> Any:
        """A subsidy that names no amount is the fishery's, so one law never costs two amounts."""
        subsidy = tables.get("subsidy") if isinstance(tables, dict) else None
        if not isinstance(subsidy, dict) or {"amount", "money"} & set(subsidy):
            return tables
        amount = {"money": tables.get("subsidy_money")}
        return tables | {"subsidy": subsidy | amount, "subsidy_money": None}

    @model_validator(mode="before")
    @classmethod
    def _check_at_own_cost(cls, tables: Any) -> Any:
        """Likewise the cost and the reach of landing checks."""
        if not (
            isinstance(tables, dict) and isinstance(checks := tables.get("landing_checks"), dict)
        ):
            return tables
        stated = {"cost_money": tables.get("check_money"), "reach": tables.get("check_reach")}
        stated = {key: value for key, value in stated.items() if value is not None}
        if checks.get("cost") is not None:
            stated.pop("cost_money", None)
        return tables | {"landing_checks": stated | checks}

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
            name: shared | table if isinstance(table, dict) else table
            for name, table in tables["species"].items()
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

    @field_validator("grounds")
    @classmethod
    def _count_named(cls, grounds: nature.Grounds, info: ValidationInfo) -> nature.Grounds:
        count = len(info.data.get("ground") or ()) or grounds.count
        return grounds if count == grounds.count else grounds.model_copy(update={"count": count})

    @field_validator("economy", mode="before")
    @classmethod
    def _pool_price(cls, economy: Any, info: ValidationInfo) -> Any:
        if (species := info.data.get("species")) and isinstance(economy, dict | people.Economy):
            return dict(economy) | {"price": pooled_price(species.values())}
        return economy

    @model_serializer(mode="wrap")
    def _leave_out_pooled(self, dump: Any) -> Any:
        tables = instruments.without_unset_newer(dump(self))
        tables = {k: x for k, x in tables.items() if x is not None or k not in _NEWER_SECTIONS}
        for key in _NEWER:
            section, _, name = parse_key(key)
            table = tables.get(section) if section else tables
            stated = key == "landing_checks.reach" and self.check_reach is not None
            if table and table.get(name, REQUIRED) == PARAMETERS[key].default and not stated:
                del table[name]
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
        if not cls._KNOWS_NAMES or "species" not in info.data:
            return section
        known = info.data["species"] or {}
        if isinstance(section, History) and list(section.species or known) != list(known):
            raise InputError("needs a [history.species.NAME] for each species, in their order")
        for rule in dict(section).values() if isinstance(section, Rules) else [section]:
            if isinstance(rule, OfSpecies):
                _check_names(rule, known)
            if isinstance(rule, Instrument) and rule.ground_names and "ground" in info.data:
                _check_grounds(rule, info.data["ground"] or {}, info.data.get("grounds"))
        return section

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        instruments.check_together(self)
        instruments.check_together(self.current or self)
        return self

    @property
    def network(self) -> Network:
        return network_of(self.ground, self.grounds)

    @field_validator("draws")
    @classmethod
    def _check_draws(cls, draws: Draws | None, info: ValidationInfo) -> Draws | None:
        for key in (*draws.times, *draws.plus) if draws else ():
            (section, name, _), species = parse_key(key), info.data.get("species")
            if section == "species" and name not in (species or ()):
                raise InputError(unknown_species(name, species or ()))
            if section == "ground" and name not in (info.data.get("ground") or ()):
                raise InputError(unknown_ground(name, info.data.get("ground") or ()))
            known = PARAMETERS.get(key)
            is_date = known is not None and known.unit == "date"
            if not (known and (known.limits or (is_date and draws and key not in draws.times))):
                raise InputError(
                    "has {key}, which is no number of a fishery; delete it", key=key[:40]
                )
        return draws


def _check_names(rule: OfSpecies, known: Collection[str]) -> None:
    lacking = [name for name in rule.names if not named(name, known)]
    if lacking and not (rule.skip_unknown and (not known or len(lacking) < len(rule.names))):
        raise InputError(unknown_species(lacking[0], known))
    if known and (split := getattr(rule, "split", None)):
        weights = {name: split.get(named(name, split)) for name in known if rule.covers(name)}
        if None in weights.values() or not any(weights.values()):
            raise InputError(
                "needs a split with a weight for each of {names}", names=", ".join(weights)
            )


def _check_grounds(rule: Instrument, known: dict[str, Ground], grounds: Any) -> None:
    spelt = set(map(folded, known))
    if lacking := [name for name in rule.ground_names if folded(name) not in spelt]:
        raise InputError(unknown_ground(lacking[0], known))
    if isinstance(rule, instruments.Agreements | instruments.Community) and known and grounds:
        rule.check_grounds(network_of(known, grounds))


PARAMETERS = Declarations(
    (declaration.key, declaration)
    for declaration in (
        *declarations(Schema),
        *declarations(Species, key_of(ANY_NAME, "")),
        *declarations(Ground, f"ground.{ANY_NAME}."),
    )
    if not declaration.key.startswith("current.")
)
_NEWER = [key for key, declared in PARAMETERS.items() if declared.since > 1]
_NEWER_SECTIONS = ("ground", "town_boats")
# A fishery's own amounts for an instrument that it need not have.
STATED = {"landing_checks.cost_money": "check_money", "landing_checks.reach": "check_reach"}


def check_key(key: str) -> None:
    if key not in PARAMETERS and key not in ("name", "currency", "description"):
        raise InputError(complaints.unknown_key(key, PARAMETERS))


def within_limits(key: str, value: float) -> float:
    low, high = PARAMETERS[key].limits or (value, value)
    return min(max(value, low), high)


def value_of(scenario: Schema, key: str) -> Any:
    """A parameter's value, or None where its instrument is absent."""
    section, which, name = parse_key(key)
    if which:
        tables = getattr(scenario, section) or {}
        return getattr(tables.get(which) or tables.get(named(which, tables) or ""), name, None)
    return getattr(getattr(scenario, section, None) if section else scenario, name, None)


def is_default(scenario: Schema, key: str) -> bool:
    return value_of(scenario, key) in (None, PARAMETERS[key].default)


def keys_of(scenario: Schema) -> Iterator[str]:
    """Those of the sections that it has. What species pool to is no parameter of its own."""
    for key in PARAMETERS:
        section, which, _ = parse_key(key)
        pooled = scenario.species and (section == "stock" or key == "economy.price")
        unused = key in _NEWER and is_default(scenario, key) and format_of(scenario) < 4
        if not (which or pooled or unused) and (not section or getattr(scenario, section)):
            yield key
    for section in BY_NAME:
        names = [key.name for key in map(parse_key, PARAMETERS) if key.section == section]
        for which in getattr(scenario, section) or ():
            yield from (f"{section}.{which}.{name}" for name in names)


def stocks_of(scenario: Schema) -> dict[str, Species]:
    """The species by name. A plain `[stock]` is one."""
    if scenario.species:
        return scenario.species
    return {
        PLAIN_STOCK: Species.model_construct(**dict(scenario.stock), price=scenario.economy.price)
    }


def format_of(scenario: Schema) -> int:
    """The earliest format that holds the scenario."""
    fitted = (scenario.season, scenario.history, scenario.current, scenario.draws)
    return max(
        3 if scenario.species or scenario.targeting else 1,
        2 if any(fitted) or scenario.origin.doubts else 1,
        4 if scenario.ground or scenario.town_boats else 1,
        4 if scenario.origin.fitted or scenario.origin.unmoved else 1,
        *(PARAMETERS[key].since for key in _NEWER if not is_default(scenario, key)),
        instruments.format_of(scenario),
        instruments.format_of(scenario.current or scenario),
    )


def validate(model: type[Model], tables: dict[str, Any], document: files.Document | None) -> Model:
    try:
        return model.model_validate(tables)
    except ValidationError as error:
        raise InputError(complaints.explain(error, PARAMETERS, document)) from None
