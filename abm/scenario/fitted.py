"""What a fitted fishery adds to a scenario: its logged past, today's rules and its draws."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_serializer, model_validator

from abm.errors import InputError
from abm.rules.state import STEPS, Column
from abm.scenario.declare import Section
from abm.scenario.instruments import Instruments, without_unset_newer
from abm.scenario.names import named
from abm.scenario.species import ByName

MOST_DRAWS = 5000
Series = tuple[Annotated[float, Field(ge=0)], ...]


class Rules(Instruments):
    """The rules under which a logbook was written."""

    @model_serializer(mode="wrap")
    def _leave_out_newer(self, dump: Any) -> Any:
        tables = without_unset_newer(dump(self))
        if (tables.get("landing_checks") or {}).get("reach") == 1:
            del tables["landing_checks"]["reach"]
        return tables

    @property
    def open_steps(self) -> Column:
        """1 for each step of the year in which the closed season leaves something open, else 0."""
        closure = self.closed_season
        if closure is None or closure.species:
            return np.ones(STEPS)
        return 1.0 - np.all([closure.steps, *map(closure.steps_of, closure.dates or ())], axis=0)

    def for_species(self, name: str) -> Self:
        """The closure as it would be stated of that species alone."""
        closure = self.closed_season
        if closure and closure.covers(name):
            days: dict[str, Any] = {}
            if dates := (closure.dates or {}).get(named(name, closure.dates or ()) or ""):
                days = {"start": dates[0], "end": dates[1], "months": None}
            closure = closure.model_copy(update=days | {"species": None, "dates": None})
        else:
            closure = None
        return self.model_copy(update={"closed_season": closure})

    @property
    def open_months(self) -> Column:
        """The share of each month that is left open."""
        return self.open_steps.reshape(12, -1).mean(axis=1)


class History(Section):
    """The logged years. The stock is B ÷ B_MSY as each opens, and last as the next one does."""

    first_year: int = Field(ge=0, le=9999)
    catch: Series = Field(min_length=1, max_length=200)  # kg
    effort: Series  # fisher-days; 0 where it is not known
    stock: Series  # the median
    stock_low: Series  # the ends of the 80% range
    stock_high: Series
    species: ByName["History"] | None = None  # each one's own

    @property
    def next_year(self) -> int:
        """The calendar year of a run's year 1."""
        return self.first_year + len(self.catch)

    @model_validator(mode="after")
    def _check(self) -> Self:
        stocks = {len(each) - 1 for each in (self.stock, self.stock_low, self.stock_high)}
        if stocks | {len(self.effort)} != {len(self.catch)}:
            raise InputError("needs an effort for each catch, and one more value of each stock")
        return self


class Draws(Section):
    """Readings of the fishery that the records leave open. Each key has a value for each draw,
    which multiplies the central one or is added to it; to a date, in days."""

    times: dict[str, Series] = Field(default_factory=dict)
    plus: dict[str, tuple[float, ...]] = Field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((*self.times, *self.plus))

    @property
    def count(self) -> int:
        return max(map(len, (self.times | self.plus).values()), default=1)

    def without(self, keys: Any) -> Self:
        kept = {
            name: {key: values for key, values in getattr(self, name).items() if key not in keys}
            for name in ("times", "plus")
        }
        return self.model_copy(update=kept)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, values in (*self.times.items(), *self.plus.items()):
            if not 0 < len(values) == self.count <= MOST_DRAWS:
                raise InputError(
                    "has {count:,} values of {key}; give every key the same number, "
                    "from 1 to {most:,}",
                    count=len(values),
                    key=key[:40],
                    most=MOST_DRAWS,
                )
        return self
