"""The instruments that a policy combines. Each is declared here, and nowhere else."""

import math
from abc import abstractmethod
from typing import Any, ClassVar, Literal, Self, get_args

import numpy as np
from pydantic import model_validator

from abm.errors import InputError
from abm.messages import Counted, Message, Worded, joined
from abm.numerals import number, rough
from abm.rules.state import FOOD_ONLY, MANAGED, PROTECTED
from abm.scenario.dates import Day, day_at, steps_between, steps_from, year_share
from abm.scenario.declare import LAST_YEAR, MONEY, REQUIRED, Section, parameter
from abm.scenario.instrument import Basis, Instrument, Logged, Names, OfSpecies, Traits
from abm.scenario.names import named
from abm.scenario.network import Marks, Network
from abm.scenario.species import ByName, Multiples
from abm.scenario.territories import Territory, each_community, one_community
from abm.text import folded
from abm.translation import day_name, deferred, listed

_LAW = "Brazil's closed season, in Silva et al. (2020)"
_MULTIPLE = (0, 1e6)
_USES = {
    PROTECTED: deferred("protected: {lakes}"),
    FOOD_ONLY: deferred("for food only: {lakes}"),
    MANAGED: deferred("managed: {lakes}"),
}
_OF_RESIDENTS = deferred("{rule} (only for boats based in {grounds})")


def _amount(given: float | None, share: float | None, whole: float) -> float:
    return (share or 0.0) * whole if given is None else given


class Quota(OfSpecies):
    """Each species has a quota of its own."""

    RIVALS: ClassVar = {"share": "kg"}

    split: Multiples | None = parameter(
        None, "weights, by name", "How `kg` is divided among the species; if unset, by their MSY"
    )

    @property
    def names(self) -> list[str]:
        return [*super().names, *(self.split or ())]

    def kg_by_species(self: Any, basis: Basis) -> dict[str, float]:
        """Kg a year, for the species that it covers."""
        weights = {name: msy for name, msy in basis.msy.items() if self.covers(name)}
        if self.kg is None:
            return {
                name: self.share * self.covered_share(basis) * msy for name, msy in weights.items()
            }
        if self.split and basis.has_species:
            weights = {name: self.split[named(name, self.split)] for name in weights}
        whole = sum(weights.values())
        if not 0 < whole < math.inf:
            return dict.fromkeys(weights, self.kg / len(weights))
        return {name: self.kg * (weight / whole) for name, weight in weights.items()}

    def fixed(self, basis: Basis) -> dict[str, Any]:
        kg = self.kg_by_species(basis)
        split = {"split": kg} if len(kg) > 1 and any(kg.values()) else {}
        return {"kg": sum(kg.values()), **split}

    def used(self: Any, logged: Logged) -> tuple[float, float]:
        return sum(kg for name, kg in logged.catch.items() if self.covers(name)), self.kg

    def _of_each(self, basis: Basis) -> list[float]:
        kg = self.kg_by_species(basis)
        return [kg.get(name, math.inf) for name in basis.msy]

    def _shown(self, basis: Basis) -> tuple[Message, Message]:
        """The whole, and each species' part."""
        kg = self.kg_by_species(basis)
        each = (joined([name, Worded(rough, amount)]) for name, amount in kg.items())
        return Worded(rough, sum(kg.values())), joined(each, "; ")


class ClosedSeason(OfSpecies):
    """No commercial fishing between two dates."""

    CALLED: ClassVar = deferred("a closed season"), deferred("the closed season")
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=False,
        paced=False,
        limits_effort=False,
        starts_afresh=None,
        format=1,
    )
    RIVALS: ClassVar = {"end": "months"}

    start: Day = parameter("15 Nov", "date", "First closed day", source=_LAW)
    end: Day = parameter("15 Mar", "date", "Last closed day", source=_LAW)
    months: float | None = parameter(None, "months", "Length, in place of end", (0, 12))
    dates: ByName[tuple[Day, Day]] | None = parameter(
        None, "[first, last], by name", "Species that are closed between other days"
    )

    @property
    def names(self) -> list[str]:
        return [*super().names, *(self.dates or ())]

    def covers(self, name: str) -> bool:
        return super().covers(name) or named(name, self.dates or ()) is not None

    def steps_of(self, name: str) -> list[bool]:
        """Whether each step of the year is closed to one species."""
        if self.dates and (listed_as := named(name, self.dates)):
            return steps_between(*self.dates[listed_as])
        return [closed and self.covers(name) for closed in self.steps]

    @property
    def last_day(self) -> str:
        if self.months is None:
            return self.end
        return day_at(year_share(self.start, 0) + self.months / 12 - 1e-3)

    @property
    def steps(self) -> list[bool]:
        """Whether each step of the year is closed."""
        if self.months is None:
            return steps_between(self.start, self.end)
        return steps_from(year_share(self.start, 0), self.months / 12)

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if not any(self.steps):
            raise InputError("is shorter than a step; close at least a quarter month")
        return self

    def amounts(self, basis: Basis) -> dict[str, Any]:
        return {"steps": (steps := self.steps), "length": sum(steps)}

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"closure": list(map(self.steps_of, basis.msy))}

    def phrase(self, basis: Basis) -> Message:
        if not (self.names and basis.has_species):
            start, end = Worded(day_name, self.start), Worded(day_name, self.last_day)
            return Message("closed from {start} to {last_day}", start=start, last_day=end)
        by_dates: dict[tuple[str, str], list[str]] = {}
        for name in filter(self.covers, basis.msy):
            dates = (self.dates or {}).get(named(name, self.dates or ()) or "")
            by_dates.setdefault(dates or (self.start, self.last_day), []).append(name)
        closures = (
            Message(
                "closed for {species} from {start} to {end}",
                species=Worded(listed, species),
                start=Worded(day_name, start),
                end=Worded(day_name, end),
            )
            for (start, end), species in by_dates.items()
        )
        return joined(closures, "; ")


class Subsidy(Instrument):
    """A payment to each person on a licensed boat, over the closed season if there is one."""

    CALLED: ClassVar = deferred("a subsidy"), deferred("the subsidy")
    TRAITS: ClassVar = Traits(
        found_by=None, yearly=False, paced=False, limits_effort=False, starts_afresh=None, format=1
    )
    IN_MONEY: ClassVar = {"amount": "money"}
    WHERE: ClassVar = _OF_RESIDENTS

    amount: float | None = parameter(
        0.33,
        "yearly incomes",
        "Subsidy a year",
        (0, 1000),
        source="four months' pay, as in Silva et al. (2020)",
        usual=(0, 1),
    )
    money: float | None = parameter(None, "money a year", "Subsidy; in place of `amount`", MONEY)

    def amounts(self, basis: Basis) -> dict[str, Any]:
        return {"money": _amount(self.money, self.amount, basis.income)}

    def phrase(self, basis: Basis) -> Message:
        subsidy = basis.money(self.amounts(basis)["money"])
        return Message("a subsidy of {subsidy} a year to each person", subsidy=subsidy)


class LandingChecks(Instrument):
    """Inspectors at the landings find fish that is out of season, unlicensed or over a limit. They
    cannot tell where it was caught."""

    CALLED: ClassVar = deferred("checks at the landings"), deferred("the checks at the landings")
    TRAITS: ClassVar = Traits(
        found_by=None, yearly=False, paced=False, limits_effort=False, starts_afresh=None, format=1
    )
    IN_MONEY: ClassVar = {"cost": "cost_money"}
    WHERE: ClassVar = _OF_RESIDENTS

    share: float = parameter(0.2, "share of landings", "Landings checked", (0, 1), usual=(0, 1))
    cost: float | None = parameter(
        0.002, "yearly incomes", "Cost of standing ready to check one landing", (0, 1000)
    )
    cost_money: float | None = parameter(
        None, "money", "Cost of one check; in place of `cost`", MONEY
    )
    reach: float = parameter(
        1.0, "share", "Illegal fish that passes through landings that can be checked", (0, 1),
        usual=(0, 1), since=4,
    )  # fmt: skip

    def amounts(self, basis: Basis) -> dict[str, Any]:
        return {"cost_money": _amount(self.cost_money, self.cost, basis.income)}

    def phrase(self, basis: Basis) -> Message:
        percent, cost = 100 * self.share, basis.money(self.amounts(basis)["cost_money"])
        if self.reach < 1:
            return Message(
                "{percent:.3g}% of landings checked, at {cost} a check, where {reach:.0%} of the "
                "illegal fish is landed", percent=percent, cost=cost, reach=self.reach,
            )  # fmt: skip
        return Message(
            "{percent:.3g}% of landings checked, at {cost} a check", percent=percent, cost=cost
        )


class TotalQuota(Quota):
    """The season closes when the fleet's reported catch reaches the quota."""

    CALLED: ClassVar = deferred("a total quota"), deferred("the total quota")
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=True,
        paced=False,
        limits_effort=True,
        starts_afresh=None,
        format=1,
    )

    share: float = parameter(0.75, "share of MSY", "Total quota", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(
        None, "kg a year", "The quota itself, in place of share", (0, 1e15)
    )
    choke: bool | None = parameter(
        None, "", "True stops every target that takes a species whose quota is filled"
    )

    def amounts(self, basis: Basis) -> dict[str, Any]:
        return {"choke": bool(self.choke)}

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"total_quota": self._of_each(basis)}

    def phrase(self, basis: Basis) -> Message:
        kg, each = self._shown(basis)
        if not basis.has_species:
            return Message("closed once {kg} kg are landed", kg=kg)
        if self.choke:
            return Message(
                "all trips that take a species stop once its quota is landed (kg: {each})",
                each=each,
            )
        return Message("each species closed once its quota is landed (kg: {each})", each=each)


class IndividualQuota(Quota):
    """A quota split equally among the fishers who hold a right."""

    CALLED: ClassVar = deferred("a quota for each boat"), deferred("the quota for each boat")
    AMONG_BOATS: ClassVar = True
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=True,
        paced=True,
        limits_effort=True,
        starts_afresh=None,
        format=1,
    )

    share: float = parameter(0.75, "share of MSY", "Sum of quotas", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(None, "kg a year", "That sum itself, in place of share", (0, 1e15))
    tradable: bool = parameter(False, "", "Whether quota is leased on a market each year")

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"individual_quota": self._of_each(basis)}

    def phrase(self, basis: Basis) -> Message:
        kg, each = self._shown(basis)
        if basis.advised:
            return Message("tradable quotas") if self.tradable else Message("individual quotas")
        if basis.has_species and self.tradable:
            return Message("tradable quotas for each species (kg: {each})", each=each)
        if basis.has_species:
            return Message("individual quotas for each species (kg: {each})", each=each)
        if self.tradable:
            return Message("{kg} kg a year in tradable quotas", kg=kg)
        return Message("{kg} kg a year in individual quotas", kg=kg)


class HarvestRule(OfSpecies):
    """Each year's quota follows the reported data: individual quotas if any, else a total one."""

    CALLED: ClassVar = deferred("a harvest rule"), deferred("the harvest rule")
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=True,
        paced=False,
        limits_effort=True,
        starts_afresh="first_share",
        format=1,
    )

    kind: Literal["hockey-stick", "trend"] = parameter(
        "hockey-stick", "", "Follow an assessed stock, or the trend in catch per effort"
    )
    lag: int = parameter(1, "years", "Extra years before data reach the manager", (0, 20))
    error: float = parameter(0.15, "sd of log", "Error in catch per effort", (0, 2))
    first_share: float = parameter(
        0.8, "share", "Quota to start from, against the last three reported catches", (0, 10)
    )
    most_change: float = parameter(0.25, "share", "Most that a quota moves in a year", (0, 10))
    fallback_cut: float = parameter(
        0.0, "share", "Cut in the last quota when advice fails", (0, 0.99)
    )
    target: float = parameter(
        0.8,
        "share of assessed F_MSY",
        "Hockey-stick: rate at a healthy stock",
        (0, 3),
        usual=(0.2, 1.5),
    )
    trigger: float = parameter(0.5, "share of K", "Hockey-stick: below it the rate falls", (0, 1))
    limit: float = parameter(0.1, "share of K", "Hockey-stick: below it the rate is 0", (0, 1))
    window: int = parameter(5, "years", "Trend: years that it is fitted to", (3, 50))
    gain: float = parameter(1.0, "years", "Trend: change in quota for a unit of log slope", (0, 20))

    @model_validator(mode="after")
    def _check_ramp(self) -> Self:
        if self.limit >= self.trigger:
            raise InputError("needs its limit below its trigger")
        return self

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"advised": list(map(self.covers, basis.msy))}

    def phrase(self, basis: Basis) -> Message:
        species, trend = self.covered(basis), self.kind == "trend"
        if species and trend:
            return Message("a quota for {species}, set each year by a trend rule", species=species)
        if species:
            return Message(
                "a quota for {species}, set each year by a hockey-stick rule", species=species
            )
        if trend:
            return Message("a quota set each year by a trend rule on reported data")
        return Message("a quota set each year by a hockey-stick rule on reported data")


class Agreement(Instrument):
    """What every lake agreement has. Its record is `params.terms`."""

    efficiency: float = parameter(
        4.0, "multiple", "Watch that money buys, against patrols", (0, 100)
    )
    patience: int = parameter(5, "years", "Years before members first judge it", (1, LAST_YEAR))
    quorum: float = parameter(0.4, "share of members", "Support below which it lapses", (0, 1))

    @abstractmethod
    def territories(self, network: Network, reserved: Marks) -> list[Territory]:
        """One for each community."""

    def amounts(self: Any, basis: Basis) -> dict[str, Any]:
        keys = (
            "start_year",
            "end_year",
            "effort_share",
            "dues",
            "efficiency",
            "patience",
            "quorum",
        )
        terms = {key: math.inf if (x := getattr(self, key)) is None else x for key in keys}
        return terms | {"effort_msy": basis.effort_msy() if self.effort_share else 0.0}

    def described(self, basis: Basis) -> Message:
        return self.phrase(basis)


def _unclaimed(ground: str) -> InputError:
    return InputError(
        "names {ground}, which belongs to no community outside the town; give that ground "
        "residents, or the key belongs_to",
        ground=ground,
    )


class Community(Agreement):
    """One agreement, over the `grounds` that it names or else those farthest from the town. It has
    no quota, and once it lapses it is over."""

    CALLED: ClassVar = deferred("a community agreement"), deferred("the community agreement")
    TRAITS: ClassVar = Traits(
        found_by="community",
        yearly=True,
        paced=True,
        limits_effort=True,
        starts_afresh="effort_share",
        format=1,
    )

    share: float = parameter(
        0.5, "share of the river", "Their grounds, one at least", (0, 1), usual=(0.25, 1)
    )
    effort_share: float = parameter(
        0.8, "share", "Members' days, against the year before", (0, 100), usual=(0.3, 1.2)
    )
    dues: float = parameter(
        0.02, "yearly incomes", "A member's yearly cost of keeping watch", (0, 10)
    )

    def _chosen(self, network: Network, among: Marks) -> list[int]:
        if self.grounds:
            return np.flatnonzero(network.marks(self.grounds) & among).tolist()
        return network.farthest(self.share, among) or network.farthest(1, among)[:1]

    def covered_grounds(self, network: Network) -> Marks:
        return np.isin(np.arange(len(network)), self._chosen(network, network.marks(None)))

    def check_grounds(self, network: Network) -> None:
        homes = self.territories(network, ~network.marks(None))[0].uses
        if self.grounds and not network.residents[list(homes)].any():
            raise _unclaimed(self.grounds[0])

    def territories(self, network: Network, reserved: Marks) -> list[Territory]:
        return [one_community(network, self._chosen(network, ~reserved), reserved)]

    def phrase(self, basis: Basis) -> Message:
        network, own = basis.network, self.covered_grounds(basis.network)
        terms = {"effort_share": self.effort_share, "dues": basis.money(self.dues * basis.income)}
        if network.named:
            return Message(
                "a community keeps {grounds} to itself, fishes {effort_share:.0%} of its former "
                "days, and keeps watch at {dues} a member",
                grounds=Worded(listed, network.names_of(own)), **terms,
            )  # fmt: skip
        return Message(
            "a community keeps {grounds:.0f} of {count} grounds to itself, fishes "
            "{effort_share:.0%} of its former days, and keeps watch at {dues} a member",
            grounds=int(own.sum()), count=len(network), **terms,
        )  # fmt: skip


class Agreements(Agreement, OfSpecies):
    """Each community keeps outsiders off its own lakes. If no lake is listed, the deepest of two or
    more is protected, the nearest of three or more is for food, and the rest are managed. Its
    `species` are those that are counted; if unset, those whose `mixing` is under 1, or else all."""

    CALLED: ClassVar = deferred("lake agreements"), deferred("the lake agreements")
    TRAITS: ClassVar = Traits(
        found_by="community",
        yearly=True,
        paced=True,
        limits_effort=True,
        starts_afresh="effort_share",
        format=4,
    )

    protected: Names = parameter(None, "names", "Lakes that nobody may fish")
    food_only: Names = parameter(None, "names", "Lakes that members fish only for their table")
    managed: Names = parameter(
        None, "names", "Lakes that members fish within a quota; if unset, all their others"
    )
    quota_share: float = parameter(
        0.25, "share of the count", "A managed lake's yearly quota", (0, 100), usual=(0.05, 0.5),
        source="Castello, Stewart and Arantes (2011), for adult pirarucu",
    )  # fmt: skip
    count_error: float = parameter(0.2, "sd of log", "Error in the yearly count", (0, 2))
    effort_share: float | None = parameter(
        None, "share", "Members' days, against the year before, if they limit them", (0, 100)
    )
    dues: float = parameter(
        0.02, "yearly incomes", "A member's yearly time on watch", (0, 10), usual=(0, 0.2)
    )
    watch_km: float = parameter(
        20.0, "km", "Distance of a lake at which watching it takes twice the time", (1e-3, 1e9)
    )
    own_rule: float = parameter(
        2.0, "multiple", "Unease at breaking a rule that one has voted for", (0, 1000)
    )
    founders: Names = parameter(
        None, "names", "The communities that begin, by their grounds; all, if unset"
    )
    restarts: bool = parameter(True, "", "Whether one that has lapsed can begin again")
    spreads: bool = parameter(True, "", "Whether neighbours who see it pay can take it up")
    news_km: float = parameter(100.0, "km", "How far word of an agreement carries", (0, 1e9))

    @property
    def listed_lakes(self) -> dict[int, tuple[str, ...] | None]:
        return {PROTECTED: self.protected, FOOD_ONLY: self.food_only, MANAGED: self.managed}

    @property
    def ground_names(self) -> list[str]:
        lists = (self.grounds, self.founders, *self.listed_lakes.values())
        return [name for names in lists for name in names or ()]

    def check_grounds(self, network: Network) -> None:
        lakes = [
            network.place(name) for names in self.listed_lakes.values() for name in names or ()
        ]
        for place in (*lakes, *map(network.place, self.founders or ())):
            if lakes.count(place) > 1:
                raise InputError(
                    "lists {lake} twice; give each lake one use", lake=network.names[place]
                )
            if network.community[place] < 0:
                raise _unclaimed(network.names[place])
        if self.grounds and not network.is_lake[network.marks(self.grounds)].any():
            raise InputError(
                "names no lake under grounds; list lakes there, or name a community under founders"
            )

    def territories(self, network: Network, reserved: Marks) -> list[Territory]:
        founders, found = network.community[network.marks(self.founders)], []
        for each in each_community(network, network.marks(self.grounds), self.listed_lakes):
            way = np.average(
                network.km[each.seat, each.guarded], weights=network.share[each.guarded]
            )
            found.append(
                each._replace(founder=each.seat in founders, remoteness=1 + way / self.watch_km)
            )
        return found

    def amounts(self, basis: Basis) -> dict[str, Any]:
        own = {
            key: getattr(self, key) for key in ("quota_share", "count_error", "restarts", "spreads")
        }
        news = self.news_km / basis.travel_km
        return super().amounts(basis) | own | {"loyalty": self.own_rule - 1, "news": news}

    def counted(self, basis: Basis) -> list[str]:
        return list(filter(self.covers, basis.msy if self.species else basis.staying or basis.msy))

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"counted": [name in self.counted(basis) for name in basis.msy]}

    def phrase(self, basis: Basis) -> Message:
        network = basis.network
        if not (claimed := self.territories(network, ~network.marks(None))):
            return Message("lake agreements, though no community has a lake")
        parts: list[Message] = [
            Counted(
                "{n} community may keep outsiders off its lakes, and keep watch at {dues} a member",
                "{n} communities may keep outsiders off their lakes, and keep watch at {dues} a "
                "member",
                len(claimed),
                dues=basis.money(
                    self.dues * basis.income * np.mean([x.remoteness for x in claimed])
                ),
            )
        ]
        for use, words in _USES.items():
            if lakes := [network.names[g] for each in claimed for g in each.of_use(use)]:
                parts.append(Message(words, lakes=Worded(listed, lakes)))
        if any(each.of_use(MANAGED) for each in claimed):
            fish = Worded(listed, self.counted(basis)) if basis.has_species else Message("fish")
            parts.append(
                Message(
                    "a managed lake's quota is {share:.0%} of the {fish} counted in it",
                    share=self.quota_share, fish=fish,
                )
            )  # fmt: skip
        if self.effort_share is not None:
            parts.append(
                Message("members fish {share:.0%} of their former days", share=self.effort_share)
            )
        return joined(parts, "; ")


class EffortCap(Instrument):
    """Days split equally among the fishers who hold a right."""

    CALLED: ClassVar = deferred("a cap on days"), deferred("the cap on days")
    AMONG_BOATS: ClassVar = True
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=True,
        paced=True,
        limits_effort=True,
        starts_afresh=None,
        format=1,
    )
    RIVALS: ClassVar = {"share": "days"}

    share: float = parameter(
        0.65, "share of effort at MSY", "Effort cap", _MULTIPLE, usual=(0.1, 1.5)
    )
    days: float | None = parameter(
        None, "fisher-days a year", "The cap itself, in place of share", (0, 1e15)
    )

    def amounts(self, basis: Basis) -> dict[str, Any]:
        if self.days is not None:
            return {"days": self.days}
        return {"days": self.share * self.covered_share(basis) * basis.effort_msy()}

    fixed = amounts

    def used(self: Any, logged: Logged) -> tuple[float, float]:
        return logged.effort, self.days

    def phrase(self, basis: Basis) -> Message:
        days = Worded(rough, self.amounts(basis)["days"])
        return Message("{days} fisher-days a year, shared equally", days=days)


class TripLimit(OfSpecies):
    """A trip ends once it has caught so much, of the species that it covers together."""

    CALLED: ClassVar = deferred("a trip limit"), deferred("the trip limit")
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=False,
        paced=False,
        limits_effort=True,
        starts_afresh=None,
        format=4,
    )

    kg: float = parameter(REQUIRED, "kg a trip", "The most that one trip may land", (0, 1e15))

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"trip_limited": list(map(self.covers, basis.msy))}

    def used(self, logged: Logged) -> tuple[float, float] | None:
        trip = logged.large_trip  # of all species, so it tells only that a limit on some is slack
        return (trip, self.kg) if trip and (trip < self.kg or not self.species) else None

    def phrase(self, basis: Basis) -> Message:
        kg = Worded(number, self.kg)
        if species := self.covered(basis):
            return Message(
                "a trip for any species ends once it holds {kg} kg of {species}",
                kg=kg,
                species=species,
            )
        return Message("at most {kg} kg a trip", kg=kg)


class Licences(Instrument):
    """Only so many may fish. A lottery gives out the licences."""

    CALLED: ClassVar = deferred("a limit on licences"), deferred("the limit on licences")
    AMONG_BOATS: ClassVar = True
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=True,
        paced=False,
        limits_effort=True,
        starts_afresh=None,
        format=1,
    )
    RIVALS: ClassVar = {"share": "count"}

    share: float = parameter(0.4, "share of fishers.count", "Licences", _MULTIPLE, usual=(0.1, 1.5))
    count: int | None = parameter(None, "boats", "Their number, in place of share", (0, 10**9))

    def amounts(self, basis: Basis) -> dict[str, Any]:
        return {"count": _amount(self.count, self.share, basis.fishers)}

    def phrase(self, basis: Basis) -> Message:
        return Counted("{n:,} licence", "{n:,} licences", round(self.amounts(basis)["count"]))


class Reserve(Instrument):
    """The `grounds` that it names are closed; or else those farthest from the town, short of the
    last."""

    CALLED: ClassVar = deferred("a reserve"), deferred("the reserve")
    TRAITS: ClassVar = Traits(
        found_by="patrol",
        yearly=True,
        paced=False,
        limits_effort=False,
        starts_afresh=None,
        format=1,
    )

    share: float = parameter(
        0.25, "share of the river", "Reserve, rounded to whole grounds", (0, 1), usual=(0, 0.75)
    )

    def covered_grounds(self, network: Network) -> Marks:
        if self.grounds:
            return network.marks(self.grounds)
        return np.isin(np.arange(len(network)), network.farthest(self.share)[: len(network) - 1])

    def phrase(self, basis: Basis) -> Message:
        network, closed = basis.network, self.covered_grounds(basis.network)
        if network.named and closed.any():
            return Message(
                "no commercial fishing in {grounds}",
                grounds=Worded(listed, network.names_of(closed)),
            )
        return Message(
            "{grounds:.0f} of {count} grounds closed", grounds=int(closed.sum()), count=len(network)
        )

    described = phrase


class Ban(OfSpecies):
    """No commercial fishing."""

    CALLED: ClassVar = deferred("a ban"), deferred("the ban")
    TRAITS: ClassVar = Traits(
        found_by="landing",
        yearly=False,
        paced=False,
        limits_effort=False,
        starts_afresh=None,
        format=1,
    )

    def by_species(self, basis: Basis) -> dict[str, list[Any]]:
        return {"banned": list(map(self.covers, basis.msy))}

    def phrase(self, basis: Basis) -> Message:
        if species := self.covered(basis):
            return Message("no commercial fishing for {species}", species=species)
        return Message("no commercial fishing")


class Instruments(Section):
    """The sections that a policy can hold."""

    closed_season: ClosedSeason | None = None
    subsidy: Subsidy | None = None
    total_quota: TotalQuota | None = None
    individual_quota: IndividualQuota | None = None
    effort_cap: EffortCap | None = None
    licences: Licences | None = None
    reserve: Reserve | None = None
    ban: Ban | None = None
    harvest_rule: HarvestRule | None = None
    community: Community | None = None
    landing_checks: LandingChecks | None = None
    trip_limit: TripLimit | None = None
    agreements: Agreements | None = None


INSTRUMENTS: dict[str, type[Instrument]] = {
    name: get_args(field.annotation)[0] for name, field in Instruments.model_fields.items()
}
NOT_HELD = tuple(name for name, kind in INSTRUMENTS.items() if kind.TRAITS.starts_afresh)
AGREEMENTS = tuple(name for name, kind in INSTRUMENTS.items() if issubclass(kind, Agreement))
# Format 2 adds a fitted fishery's tables, 3 species, and 4 the values as fitted. No format changes
# what an earlier one had.
LATEST_FORMAT = max(4, *(kind.TRAITS.format for kind in INSTRUMENTS.values()))


def in_force(rules: Instruments) -> dict[str, Instrument]:
    """Those that a scenario, or today's rules, have."""
    return {name: found for name in INSTRUMENTS if (found := getattr(rules, name))}


def agreement_of(rules: Instruments) -> Agreement | None:
    return rules.agreements or rules.community


def check_together(rules: Instruments) -> None:
    if rules.community and rules.agreements:
        raise InputError(
            "has both [community] and [agreements], which claim the same people; keep one"
        )
    if advised := rules.harvest_rule:
        for quota in filter(None, (rules.total_quota, rules.individual_quota)):
            if set(map(folded, quota.grounds or ())) != set(map(folded, advised.grounds or ())):
                raise InputError(
                    "has a harvest rule and a quota on different grounds; give both the same"
                )


def format_of(rules: Instruments) -> int:
    return max((each.TRAITS.format for each in in_force(rules).values()), default=1)


def without_unset_newer(tables: dict[str, Any]) -> dict[str, Any]:
    """A batch's folder lists unset sections too. An earlier release knows none of the newer."""
    newer = {name for name, kind in INSTRUMENTS.items() if kind.TRAITS.format > 1}
    for name in INSTRUMENTS.keys() & tables.keys():
        if tables[name] and tables[name].get("grounds", ()) is None:
            del tables[name]["grounds"]
    return {name: table for name, table in tables.items() if table or name not in newer}
