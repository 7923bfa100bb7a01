"""Several species: their tables, their names, and the one stock that they would pool to."""

from collections.abc import Collection, Iterable, Mapping
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, Field

from abm.errors import InputError
from abm.messages import Message, joined
from abm.rules.state import MOST_SPECIES
from abm.scenario.declare import REQUIRED, Section, parameter
from abm.scenario.keys import key_of, parse_key
from abm.scenario.names import LONGEST_NAME, Named, named, nearest, with_distinct_names
from abm.scenario.nature import Monthly, Stock

Value = TypeVar("Value")
# Setting one of these for the pooled stock moves every species in proportion.
_SCALED = ("growth_rate", "capacity", "catchability", "initial_share", "price")


def _check_names(table: Mapping[str, Any]) -> Named:
    if not 0 < len(table) <= MOST_SPECIES:
        raise InputError(
            "names {count:,} species; give 1 to {most}, or pool some",
            count=len(table),
            most=MOST_SPECIES,
        )
    return with_distinct_names(table)


ByName = Annotated[dict[str, Value], AfterValidator(_check_names)]
Multiples = ByName[Annotated[float, Field(ge=0, le=1e15, strict=True)]]


class Species(Stock):
    """A stock of its own, in place of `[stock]`, whose keys it takes as well as these. Its
    `catchability` is for a day of the whole fleet, spread evenly over the targets."""

    price: float = parameter(
        REQUIRED, "money per kg", "Its price; if unset, `economy.price`", (0, 1e9)
    )
    season: Monthly = parameter((), "12 multipliers", "Its catchability, by month")
    price_season: Monthly = parameter((), "12 multipliers", "Its price, by month")
    mixing: float = parameter(1.0, "multiple", "Its mixing, against `grounds.mixing`", (0, 1000))
    bycatch: float = parameter(
        0.1, "multiple", "Its catchability on a trip for another species, against its own", (0, 10),
        usual=(0, 1),
    )  # fmt: skip
    bycatch_with: Multiples | None = parameter(
        None, "multiples, by name", "The same, on trips for these species"
    )
    discard_mortality: float = parameter(
        0.5, "share", "Fish that die of being thrown back", (0, 1), usual=(0, 1)
    )


class Targeting(Section):
    """How fishers choose among several species."""

    switching: float = parameter(
        0.5, "chance a step", "Thinking again of what to fish for; with 0, nobody ever switches",
        (0, 1),
    )  # fmt: skip
    swing: float = parameter(0.4, "share", "How far a target's appeal strays each step", (0, 1))


def unknown_species(name: str, known: Iterable[str]) -> Message:
    """What is wrong with a name, to follow the key that has it."""
    if not (known := list(known)):
        return Message(
            "names {name!r}, but this fishery has one pooled stock. Give it "
            "[species.NAME] tables, or calibrate it with --by-species",
            name=name[:LONGEST_NAME],
        )
    return Message(
        "names {name!r}, which is no species of this fishery. The nearest is {nearest!r}. If the "
        "logbook has codes for its species, calibrate it with --species-name CODE=NAME",
        name=name[:LONGEST_NAME],
        nearest=nearest(name, known),
    )


def predicated(subject: object, predicate: object) -> Message:
    """A key, and what a check found of it. The predicate must agree with any gender."""
    return joined([subject, " ", predicate, "."], "")


def known_species(flag: str, name: str, species: Collection[str]) -> str:
    """The name as the fishery spells it."""
    if found := named(name, species):
        return found
    raise InputError(predicated(flag, unknown_species(name, filter(None, species))))


def opening_share(stock: Stock) -> float:
    if stock.initial_biomass is None:
        return stock.initial_share
    return min(stock.initial_biomass / stock.capacity, 2.0)


def pooled(species: Iterable[Species]) -> Stock:
    """The stock with their K, r·K, q·K and opening biomass. The rest is the largest one's."""
    stocks = sorted(species, key=lambda stock: stock.capacity)
    capacity = sum(stock.capacity for stock in stocks)
    values: dict[str, Any] = {key: getattr(stocks[-1], key) for key in Stock.model_fields}
    values |= {
        "capacity": capacity,
        "growth_rate": sum(stock.growth_rate * stock.capacity for stock in stocks) / capacity,
        "catchability": sum(stock.catchability * stock.capacity for stock in stocks) / capacity,
        "initial_share": sum(opening_share(stock) * stock.capacity for stock in stocks) / capacity,
        "initial_biomass": None,
        "spawning_sensitivity": max(stock.spawning_sensitivity for stock in stocks),
    }
    return Stock.model_construct(**values)


def pooled_price(species: Iterable[Species]) -> float:
    """The mean price, were each to yield its r·K/4."""
    weighted = [(stock.growth_rate * stock.capacity, stock.price) for stock in species]
    return sum(weight * price for weight, price in weighted) / sum(w for w, _ in weighted)


def spread_setting(species: Mapping[str, Species], key: str, value: Any) -> dict[str, Any]:
    """A setting of `[stock]`, or of the price, as one for each species."""
    name, whole = parse_key(key).name, pooled(species.values())
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    if name == "initial_biomass" and is_number:
        name, value = "initial_share", value / whole.capacity
    before = pooled_price(species.values()) if name == "price" else getattr(whole, name)

    def of(stock: Species) -> Any:
        if not (name in _SCALED and is_number and before):
            return value
        if name == "initial_share":
            return min(opening_share(stock) * value / before, max(value, 2.0))
        return getattr(stock, name) * value / before

    return {key_of(each, name): of(stock) for each, stock in species.items()}
