"""Parameters of the river, the grounds and the stock."""

from itertools import pairwise
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from abm.errors import InputError
from abm.rules.parameters import MOST_POINTS
from abm.scenario.dates import Day
from abm.scenario.declare import REQUIRED, Section, parameter

_MANAUS = "Manaus gauge, 1902–2014 (Agência Nacional de Águas)"
LEVELS = (-1000, 10_000)
MOST_GROUNDS = 1000


class River(Section):
    """The water level."""

    shape: Literal["pulse", "sine", "flat", "record"] = parameter(
        "pulse", "", "A slow rise and quick fall; a sine wave; no flood; or `record` replayed"
    )
    low: float = parameter(17.56, "m", "Usual low water", LEVELS, source=_MANAUS)
    peak: float = parameter(27.86, "m", "Usual flood peak", LEVELS, source=_MANAUS)
    low_date: Day = parameter("30 Oct", "date", "Usual day of low water", source=_MANAUS)
    peak_date: Day = parameter(
        "21 Jun", "date", "Usual day of the peak; a sine has its low half a year on", source=_MANAUS
    )
    low_sd: float = parameter(
        1.75, "m", "Standard deviation of low water between years", (0, 100), source=_MANAUS
    )
    peak_sd: float = parameter(
        1.15, "m", "Standard deviation of the peak between years", (0, 100), source=_MANAUS
    )
    noise_low: float = parameter(-0.3, "m", "Least of each step's uniform noise", (-100, 0))
    noise_high: float = parameter(0.3, "m", "Most of each step's uniform noise", (0, 100))
    noise_memory: float = parameter(0.7, "share", "Noise that lasts into the next step", (0, 0.99))
    record: tuple[Annotated[float, Field(ge=LEVELS[0], le=LEVELS[1])], ...] = parameter(
        (), "m", "Monthly mean levels of whole years, January first; year 1 replays the first"
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shape != "flat" and self.peak < self.low + 1e-3:
            raise InputError('needs its peak above its low; for no flood, set shape = "flat"')
        if self.shape == "pulse" and self.low_date == self.peak_date:
            raise InputError("needs different days for low_date and peak_date")
        if len(self.record) % 12 or len(self.record) > 12_000:
            raise InputError("needs a record of whole years: 12 levels each, 1,000 years at most")
        if self.shape == "record" and not self.record:
            raise InputError("has no record to replay; make one with calibrate --river --replay")
        return self


def _check_curve(points: tuple[tuple[float, float], ...]) -> Any:
    if not 1 <= len(points) <= MOST_POINTS:
        raise InputError("needs 1 to {most} points, such as [[0, 1.4], [1, 0.6]]", most=MOST_POINTS)
    if any(right[0] <= left[0] for left, right in pairwise(points)):
        raise InputError("needs its points in order of rising height")
    if not all(abs(height) <= 100 for height, _ in points):
        raise InputError("needs heights on the scale of 0 (low water) to 1 (peak), not in metres")
    if not all(0 <= value <= 1000 for _, value in points) or not any(v for _, v in points):
        raise InputError("needs multipliers from 0 to 1,000, and one of them above 0")
    return points


Curve = Annotated[tuple[tuple[float, float], ...], AfterValidator(_check_curve)]


def _curve(meaning: str, *points: tuple[float, float]) -> Any:
    return parameter(points, "[height, multiplier] points", meaning)


class Curves(Section):
    """What the river drives. Height is 0 at usual low water and 1 at the usual peak; each curve
    is scaled to average 1 over a normal year."""

    recruitment: Curve = _curve("Growth rate", (-0.25, 0.1), (1.25, 1.9))
    mortality: Curve = _curve("Natural mortality", (-0.25, 1.75), (1.25, 0.25))
    catchability: Curve = _curve("Catchability", (-0.25, 1.45), (1.25, 0.55))
    mixing: Curve = _curve("Mixing between grounds", (0, 0.2), (1, 1.8))
    detection: Curve = _curve("Patrols' detection", (0, 1.3), (1, 0.7))
    outside_income: Curve = _curve("Pay for other work", (0, 1.2), (1, 0.8))
    running_cost: Curve = _curve("Fuel, ice and food", (0, 1))
    price: Curve = _curve("Price of fish", (0, 1))


def _check_months(values: tuple[float, ...]) -> Any:
    if len(values) not in (0, 12) or not all(1e-3 <= value <= 1000 for value in values):
        raise InputError("needs 12 multipliers from 0.001 to 1,000, January first")
    return values


Monthly = Annotated[tuple[float, ...], AfterValidator(_check_months)]


class Season(Section):
    """Seasons by the calendar, each scaled to average 1. One that is given takes the place of its
    curve in a normal year; the curve still says what an unusual flood does."""

    catchability: Monthly = parameter((), "12 multipliers", "Catchability")
    outside_income: Monthly = parameter((), "12 multipliers", "Pay for other work")
    price: Monthly = parameter((), "12 multipliers", "Price of fish")


class Grounds(Section):
    """What all grounds share. With no `[ground.NAME]`, they are like stretches in a line."""

    count: int = parameter(4, "grounds", "Number of like grounds", (1, MOST_GROUNDS))
    mixing: float = parameter(
        1.0, "per year", "Rate at which fish mix through the main channel", (0, 1000)
    )
    town_share: float = parameter(
        0.3, "share", "Fishers who start in the town; the rest live along the river", (0, 1)
    )
    travel_km: float = parameter(
        100.0, "km", "The river's length that `economy.travel` pays for", (1e-3, 1e5), since=4
    )
    canoe_km: float | None = parameter(
        None,
        "km",
        "The farthest that a canoe goes from home, if there is a limit",
        (0, 1e6),
        since=4,
    )
    portage_km: float = parameter(
        15.0, "km", "How far from home a canoe gets into a lake that is cut off", (0, 1e6),
        since=4,
    )  # fmt: skip
    crowding: float = parameter(
        1.5, "multiple", "Catchability in a lake while it is cut off", (0.01, 100), since=4
    )
    harmless_drop: float = parameter(
        2.0, "m", "How far the river can fall below its usual low before it does harm", (0, 1000),
        since=4,
    )  # fmt: skip
    low_water_travel: float = parameter(
        0.25,
        "share per m",
        "Rise in the cost of travel, for each metre lower still",
        (0, 100),
        since=4,
    )
    low_water_deaths: float = parameter(
        2.0,
        "per year",
        "M in a lake that is cut off, for each such metre ÷ its depth",
        (0, 24),
        since=4,
    )


class Stock(Section):
    """One aggregate logistic stock."""

    RIVALS: ClassVar = {"initial_share": "initial_biomass"}

    growth_rate: float = parameter(REQUIRED, "per year", "Intrinsic growth rate, r", (0.01, 24))
    capacity: float = parameter(REQUIRED, "kg", "Carrying capacity, K", (1e-3, 1e13))
    catchability: float = parameter(
        REQUIRED, "share of the stock per fisher-day", "Catchability at usual skill, q", (1e-15, 1)
    )
    initial_share: float = parameter(
        1.0, "share of K", "Stock before the spin-up; in a fitted fishery, as year 1 opens", (0, 2)
    )
    initial_biomass: float | None = parameter(
        None, "kg", "The same, in place of the share", (0, 1e13)
    )
    mortality: float = parameter(0.2, "per year", "Mean natural mortality, M", (0, 24))
    gross_rates: bool = parameter(
        False, "", "True if r is before deaths; false if it is net, so M gives only their swing"
    )
    process_noise: float = parameter(
        0.05, "per √year", "Standard deviation of chance changes in log biomass", (0, 1)
    )
    spawning_sensitivity: float = parameter(
        0.0, "", "Growth is multiplied by exp(−this × the F of the spawning months)", (0, 20)
    )
    spawning_start: Day = parameter(
        "15 Nov", "date", "First day of spawning", source="the closed season in Silva et al. (2020)"
    )
    spawning_end: Day = parameter(
        "15 Mar", "date", "Last day of spawning", source="the closed season in Silva et al. (2020)"
    )
    flood_effect: float = parameter(
        0.0, "per unit of height", "Response of log growth to earlier years' mean height", (-10, 10)
    )
    flood_memory: int = parameter(2, "years", "Earlier years whose floods count", (1, 20))
