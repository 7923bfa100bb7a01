"""The shocks that a fishery can meet."""

from typing import Any, ClassVar

from pydantic import model_validator

from abm.scenario.declare import LAST_YEAR, REQUIRED, Section, Timed, parameter
from abm.translation import deferred


class Shock(Timed):
    every: int = parameter(1, "years", "It strikes in start_year, then this often", (1, LAST_YEAR))
    PHRASE: ClassVar[str]  # with a slot for its factor

    @property
    def phrase(self) -> str:
        return self.PHRASE


class Drought(Shock):
    """Years of a failed flood, of record low water, or of both."""

    PHRASE: ClassVar = deferred("a drought that leaves {factor:.0%} of the flood's rise")

    factor: float = parameter(
        REQUIRED,
        "share",
        "What is left of the rise above low water; 1 if only `low_drop` is given",
        (0, 1),
    )
    low_drop: float = parameter(0.0, "m", "How far low water falls", (0, 1000), since=4)

    @model_validator(mode="before")
    @classmethod
    def _keep_flood(cls, table: Any) -> Any:
        return {"factor": 1.0} | table if isinstance(table, dict) and "low_drop" in table else table

    @property
    def phrase(self) -> str:
        if self.low_drop and self.factor < 1:
            return deferred(
                "a drought that leaves {factor:.0%} of the flood's rise, and takes low water "
                "{low_drop:.3g} m lower"
            )
        return (
            deferred("a drought that takes low water {low_drop:.3g} m lower")
            if self.low_drop
            else self.PHRASE
        )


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
