"""The shocks that a fishery can meet."""

from typing import ClassVar

from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, Timed, parameter
from abm.translation import deferred


class Shock(Timed):
    every: int = parameter(1, "years", "It strikes in start_year, then this often", (1, LAST_YEAR))
    PHRASE: ClassVar[str]  # with a slot for its factor


class Drought(Shock):
    """Years of a failed flood."""

    PHRASE: ClassVar = deferred("a drought that leaves {factor:.0%} of the flood's rise")

    factor: float = parameter(REQUIRED, "share", "What is left of the rise above low water", (0, 1))


class Dam(Shock):
    """A damped pulse: lower floods and higher low water."""

    PHRASE: ClassVar = deferred("a dam that leaves {factor:.0%} of the river's yearly range")

    factor: float = parameter(REQUIRED, "share", "What is left of the yearly range", (0, 1))


class PriceShock(Shock):
    """A change in the price of fish."""

    PHRASE: ClassVar = deferred("fish at {factor:.0%} of the usual price")

    factor: float = parameter(REQUIRED, "multiple", "Price, against the usual", (0, 100))


class FuelShock(Shock):
    """A change in running and travel costs."""

    PHRASE: ClassVar = deferred("running and travel costs at {factor:.0%} of the usual")

    factor: float = parameter(REQUIRED, "multiple", "Those costs, against the usual", (0, 100))


class Shocks(Section):
    drought: Drought | None = None
    dam: Dam | None = None
    price_shock: PriceShock | None = None
    fuel_shock: FuelShock | None = None


SHOCKS = tuple(Shocks.model_fields)
