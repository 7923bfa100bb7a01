"""The shocks that a fishery can meet."""

from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, Timed, parameter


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


class Shocks(Section):
    drought: Drought | None = None
    dam: Dam | None = None
    price_shock: PriceShock | None = None
    fuel_shock: FuelShock | None = None


SHOCKS = tuple(Shocks.model_fields)
