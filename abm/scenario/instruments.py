"""The instruments that a policy combines, and the shocks that a fishery can meet."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, model_validator

from abm.errors import InputError
from abm.scenario.dates import Day, day_at, steps_between, steps_from, year_share
from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, parameter
from abm.scenario.species import ByName, Multiples, named

_LAW = "Brazil's closed season, in Silva et al. (2020)"
_MULTIPLE = (0, 1e6)
MONEY = (0, 1e18)


class Timed(Section):
    start_year: int = parameter(1, "year", "First year in force", (1, LAST_YEAR))
    end_year: int | None = parameter(None, "year", "Last year in force, if any", (1, LAST_YEAR))

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.end_year is not None and self.end_year < self.start_year:
            raise InputError("ends before it starts; make end_year at least start_year")
        return self


def _as_list(names: Any) -> Any:
    """On the command line, names are typed as pacu,sardinha."""
    if isinstance(names, str):
        names = [name.strip() for name in names.split(",") if name.strip()]
    if isinstance(names, list | tuple) and not 0 < len(names) <= 100:
        raise InputError("needs 1 to 100 names; leave it out to cover every species")
    return names


class OfSpecies(Timed):
    """An instrument that can cover some species and spare the rest."""

    species: Annotated[tuple[str, ...] | None, BeforeValidator(_as_list)] = parameter(
        None, "names", "The species that it covers; all, if unset"
    )
    skip_unknown: bool | None = parameter(
        None, "", "True passes over names that the fishery lacks, as a law's list needs"
    )

    @property
    def names(self) -> list[str]:
        """Every species that it speaks of."""
        return list(self.species or ())

    def covers(self, name: str) -> bool:
        """The plain stock, which has no name, holds every species."""
        return self.species is None or not name or named(name, self.species) is not None


class Quota(OfSpecies):
    """Each species has a quota of its own."""

    split: Multiples | None = parameter(
        None, "weights, by name", "How `kg` is divided among the species; if unset, by their MSY"
    )

    @property
    def names(self) -> list[str]:
        return [*super().names, *(self.split or ())]


class ClosedSeason(OfSpecies):
    """No commercial fishing between two dates."""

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
        if self.dates and (own := named(name, self.dates)):
            return steps_between(*self.dates[own])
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


class Subsidy(Timed):
    """A payment to every licensed fisher, over the closed season if there is one."""

    IN_MONEY: ClassVar = {"amount": "money"}

    amount: float | None = parameter(
        0.33,
        "yearly incomes",
        "Subsidy a year",
        (0, 1000),
        source="four months' pay, as in Silva et al. (2020)",
        usual=(0, 1),
    )
    money: float | None = parameter(None, "money a year", "Subsidy; in place of `amount`", MONEY)


class LandingChecks(Timed):
    """Inspectors at the landings find fish that is out of season, unlicensed or over a limit. They
    cannot tell where it was caught."""

    IN_MONEY: ClassVar = {"cost": "cost_money"}

    share: float = parameter(0.2, "share of landings", "Landings checked", (0, 1), usual=(0, 1))
    cost: float | None = parameter(
        0.002, "yearly incomes", "Cost of standing ready to check one landing", (0, 1000)
    )
    cost_money: float | None = parameter(
        None, "money", "Cost of one check; in place of `cost`", MONEY
    )


class TotalQuota(Quota):
    """The season closes when the fleet's reported catch reaches the quota."""

    share: float = parameter(0.75, "share of MSY", "Total quota", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(
        None, "kg a year", "The quota itself, in place of share", (0, 1e15)
    )
    choke: bool | None = parameter(
        None, "", "True stops every target that takes a species whose quota is filled"
    )


class IndividualQuota(Quota):
    """A quota split equally among the fishers who hold a right."""

    share: float = parameter(0.75, "share of MSY", "Sum of quotas", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(None, "kg a year", "That sum itself, in place of share", (0, 1e15))
    tradable: bool = parameter(False, "", "Whether quota is leased on a market each year")


class HarvestRule(OfSpecies):
    """Each year's quota follows the reported data: individual quotas if any, else a total one."""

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


class Community(Timed):
    """A lake agreement among those who live by the grounds farthest from the town."""

    share: float = parameter(
        0.5, "share of the river", "Their grounds, one at least", (0, 1), usual=(0.25, 1)
    )
    effort_share: float = parameter(
        0.8, "share", "Members' days, against the year before", (0, 100), usual=(0.3, 1.2)
    )
    dues: float = parameter(
        0.02, "yearly incomes", "A member's yearly cost of keeping watch", (0, 10)
    )
    efficiency: float = parameter(
        4.0, "multiple", "Watch that money buys, against patrols", (0, 100)
    )
    patience: int = parameter(5, "years", "Years before members first judge it", (1, LAST_YEAR))
    quorum: float = parameter(0.4, "share of members", "Support below which it lapses", (0, 1))


class EffortCap(Timed):
    """Days split equally among the fishers who hold a right."""

    share: float = parameter(
        0.65, "share of effort at MSY", "Effort cap", _MULTIPLE, usual=(0.1, 1.5)
    )
    days: float | None = parameter(
        None, "fisher-days a year", "The cap itself, in place of share", (0, 1e15)
    )


class Licences(Timed):
    """Only so many may fish. A lottery gives out the licences."""

    share: float = parameter(0.4, "share of fishers.count", "Licences", _MULTIPLE, usual=(0.1, 1.5))
    count: int | None = parameter(None, "fishers", "Their number, in place of share", (0, 10**9))


class Reserve(Timed):
    """The grounds farthest from the town are closed. One ground always stays open."""

    share: float = parameter(
        0.25, "share of the river", "Reserve, rounded to whole grounds", (0, 1), usual=(0, 0.75)
    )


class Ban(OfSpecies):
    """No commercial fishing."""


class Shock(Timed):
    every: int = parameter(1, "years", "It strikes in start_year, then this often", (1, LAST_YEAR))


class Drought(Shock):
    """Years of a failed flood."""

    factor: float = parameter(REQUIRED, "share", "What is left of the rise above low water", (0, 1))


class Dam(Shock):
    """A damped pulse: lower floods and higher low water."""

    factor: float = parameter(REQUIRED, "share", "What is left of the yearly range", (0, 1))


class PriceShock(Shock):
    """A change in the price of fish."""

    factor: float = parameter(REQUIRED, "multiple", "Price, against the usual", (0, 100))


class FuelShock(Shock):
    """A change in running and travel costs."""

    factor: float = parameter(REQUIRED, "multiple", "Those costs, against the usual", (0, 100))
