"""The instruments that a policy combines, and the shocks that a fishery can meet."""

from typing import Self

from pydantic import model_validator

from abm.scenario.dates import Day, steps_between
from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, parameter

_LAW = "Brazil's closed season, in Silva et al. (2020)"
_MULTIPLE = (0, 1e6)


class Timed(Section):
    start_year: int = parameter(1, "year", "First year in force", (1, LAST_YEAR))
    end_year: int | None = parameter(None, "year", "Last year in force, if any", (1, LAST_YEAR))

    @model_validator(mode="after")
    def _check_years(self) -> Self:
        if self.end_year is not None and self.end_year < self.start_year:
            raise ValueError("ends before it starts; make end_year at least start_year")
        return self


class ClosedSeason(Timed):
    """No commercial fishing between two dates."""

    start: Day = parameter("15 Nov", "date", "First closed day", source=_LAW)
    end: Day = parameter("15 Mar", "date", "Last closed day", source=_LAW)

    @model_validator(mode="after")
    def _check_length(self) -> Self:
        if not any(steps_between(self.start, self.end)):
            raise ValueError("is shorter than a step; close at least a quarter month")
        return self


class Subsidy(Timed):
    """A payment to every licensed fisher, over the closed season if there is one."""

    amount: float = parameter(0.2, "yearly incomes", "Subsidy a year", (0, 1000), usual=(0, 1))


class TotalQuota(Timed):
    """The season closes when the fleet's reported catch reaches the quota."""

    share: float = parameter(0.75, "share of MSY", "Total quota", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(
        None, "kg a year", "The quota itself, in place of share", (0, 1e15)
    )


class IndividualQuota(Timed):
    """A quota split equally among the fishers who hold a right."""

    share: float = parameter(0.75, "share of MSY", "Sum of quotas", _MULTIPLE, usual=(0.1, 1.5))
    kg: float | None = parameter(None, "kg a year", "That sum itself, in place of share", (0, 1e15))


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


class Ban(Timed):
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
