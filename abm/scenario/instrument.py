"""What every instrument declares of itself, beside its parameters."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import BeforeValidator

from abm.errors import InputError
from abm.messages import Message, Worded
from abm.numerals import money
from abm.scenario.declare import Timed, parameter
from abm.scenario.keys import PLAIN_STOCK
from abm.scenario.names import named
from abm.scenario.nature import MOST_GROUNDS
from abm.scenario.network import Marks, Network
from abm.translation import deferred, listed


class Traits(NamedTuple):
    """None has a default, so that whoever adds an instrument must answer each."""

    # Who can find a breach. A patrol also finds whatever shows at the landing.
    found_by: Literal["landing", "patrol", "community"] | None
    yearly: bool  # it is renewed as each fishing year opens
    paced: bool  # it gives fishers a limit of their own, which they spread over the year
    limits_effort: bool  # under it, logged effort does not tell what the fleet would choose
    # It answers to the stock's changes, so a fitted fishery's spin-up, whose stock is held, leaves
    # it out. This key of it is then set to 1, the logged level.
    starts_afresh: str | None
    format: int  # the first that can hold it


class Basis(NamedTuple):
    """What an instrument's shares and incomes are taken of."""

    msy: Mapping[str, float]  # kg a year, by species
    effort_msy: Callable[[], float]  # fisher-days a year; it can take a long run to find
    fishers: int
    network: Network
    travel_km: float
    staying: tuple[str, ...]  # the species that mix less than the river's rate
    income: float  # money a year
    currency: str
    advised: bool  # a harvest rule sets the quotas

    @property
    def has_species(self) -> bool:
        return PLAIN_STOCK not in self.msy

    def money(self, amount: float) -> Message:
        return Worded(money, amount, self.currency)


class Logged(NamedTuple):
    """What a logbook's last years show."""

    effort: float  # fisher-days a year
    catch: Mapping[str, float]  # kg a year, by species
    large_trip: float | None  # kg, that one trip in twenty passes


def _as_list(names: Any) -> Any:
    """On the command line, names are typed as pacu,sardinha."""
    if isinstance(names, int) and not isinstance(names, bool):
        names = str(names)  # a code
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",") if name.strip()]
    if isinstance(names, list | tuple) and not 0 < len(names) <= MOST_GROUNDS:
        raise InputError("needs 1 to {most:,} names; leave it out to name none", most=MOST_GROUNDS)
    return [str(x) if type(x) is int else x for x in names] if isinstance(names, list) else names


Names = Annotated[tuple[str, ...] | None, BeforeValidator(_as_list)]


class Instrument(Timed):
    TRAITS: ClassVar[Traits]
    CALLED: ClassVar[tuple[str, str]]  # in a sentence: one that is new, and today's
    AMONG_BOATS: ClassVar[bool] = False  # the state shares its amount out among the whole fleet
    WHERE: ClassVar[str] = deferred("{rule} (only in {grounds})")

    grounds: Names = parameter(None, "names", "The grounds that it covers; all, if unset", since=4)

    @property
    def ground_names(self) -> list[str]:
        """Every ground that it speaks of."""
        return list(self.grounds or ())

    def covered_grounds(self, network: Network) -> Marks:
        return network.marks(self.grounds)

    def covered_share(self, basis: Basis) -> float:
        """Of the capacity. A limit that is given as a share is of that part's MSY."""
        network = basis.network
        return float(network.share[self.covered_grounds(network)].sum()) if self.grounds else 1.0

    def described(self, basis: Basis) -> Message:
        """Its phrase, and where it holds."""
        if not (self.grounds and basis.network.named):
            return self.phrase(basis)
        grounds = Worded(listed, basis.network.names_of(self.covered_grounds(basis.network)))
        return Message(self.WHERE, rule=self.phrase(basis), grounds=grounds)

    @abstractmethod
    def phrase(self, basis: Basis) -> Message:
        """A clause that stands by itself, with the limits as amounts."""

    def amounts(self, basis: Basis) -> dict[str, Any]:
        """The derived fields of its record in `rules/parameters.py`."""
        return {}

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        """Its fields of the species' records there, with a value for each species."""
        return {}

    def fixed(self, basis: Basis) -> dict[str, Any]:
        """Its keys that hold a limit at today's amount, whatever MSY turns out to be."""
        return {}

    def used(self, logged: Logged) -> tuple[float, float] | None:
        """What the fleet was logged as taking, and the limit on it; None if no logbook can tell."""
        return None

    @property
    def amount_key(self) -> str | None:
        """The key that gives the limit itself, in place of its `share`."""
        return self.RIVALS.get("share")

    @property
    def at_landing(self) -> bool:
        return self.TRAITS.found_by == "landing"

    @property
    def by_state(self) -> bool:
        """Whether patrols go out for it."""
        return self.TRAITS.found_by in ("landing", "patrol")


class OfSpecies(Instrument):
    """An instrument that can cover some species and spare the rest."""

    species: Names = parameter(None, "names", "The species that it covers; all, if unset")
    skip_unknown: bool | None = parameter(
        None, "", "True passes over names that the fishery lacks, as a law's list needs"
    )

    @property
    def names(self) -> list[str]:
        """Every species that it speaks of."""
        return list(self.species or ())

    def covers(self, name: str) -> bool:
        """The plain stock holds every species."""
        return self.species is None or name == PLAIN_STOCK or named(name, self.species) is not None

    def covered(self, basis: Basis) -> Message | None:
        """The species that it covers, as a list in words; None if it names none."""
        some = basis.has_species and self.species
        return Worded(listed, list(filter(self.covers, basis.msy))) if some else None
