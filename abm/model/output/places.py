"""A run's results on each ground, and for members against outsiders."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from abm.model.chart import territories
from abm.model.output.tables import Table, dated
from abm.rules.ledger import GroundYear, StockYear
from abm.rules.state import STEPS, Column
from abm.rules.world import World
from abm.scenario.network import Marks
from abm.scenario.scenario import Scenario
from abm.scenario.schema import stocks_of

if TYPE_CHECKING:
    import pandas as pd

OF_RESIDENTS = ("fishers", "people", "landed", "income")
GROUND_SCORES = {
    "biomass_share": "Mean stock ÷ the ground's capacity",
    "final_biomass_share": "The same, over the last 10 years",
    "catch": "Kg killed there in a year",
    "illegal_catch": "Kg of them against a rule",
    "effort": "Fisher-days there in a year",
    "trip_profit": "Money a year that trips there leave, before the upkeep of boats",
    "cut_off": "Share of the time for which it is cut off",
    "fishers": "Boats that are based there",
    "people": "Their crews",
    "landed": "Kg that they catch in a year, anywhere",
    "income": "Their profit and subsidy in a year, less fines, dues and leases",
}


class Books:
    """Every ground's whole years, as arrays by year and ground."""

    def __init__(self, scenario: Scenario, world: World) -> None:
        first, species = scenario.spin_up_years, world.grounds.species
        end = first + int(world.now.step) // STEPS
        self.scenario, self._grounds = scenario, world.ground_years[first:end]
        stocks = world.stock_years[first * species : end * species]
        self._stocks = stocks.reshape(end - first, species, stocks.shape[1])

    def of_species(self, s: int) -> Table:
        return {name: self._stocks[name][:, s] for name in StockYear.__annotations__}

    @cached_property
    def whole(self) -> Table:
        stocks = {name: self._stocks[name].sum(axis=1) for name in StockYear.__annotations__}
        return stocks | {name: self._grounds[name] for name in GroundYear.__annotations__}

    def scores(self) -> Column:
        """By `GROUND_SCORES` and ground."""
        whole, capacity = self.whole, self.scenario.stock.capacity * self.scenario.network.share
        share = whole["mean_biomass"] / capacity
        own = {"biomass_share": share, "final_biomass_share": share[-10:]}
        own["trip_profit"] = whole["revenue"] - whole["trip_costs"]
        return np.array([(whole | own)[name].mean(axis=0) for name in GROUND_SCORES])

    def final_shares(self) -> Column:
        """`final_biomass_share`, by species and ground."""
        capacities = [stock.capacity for stock in stocks_of(self.scenario).values()]
        stocks = self._stocks["mean_biomass"][-10:].mean(axis=0)
        return np.asarray(stocks / np.outer(capacities, self.scenario.network.share))

    def frame(self, columns: dict[str, NDArray[Any]]) -> pd.DataFrame:
        return dated({"year": np.arange(1, len(self._grounds) + 1), **columns}, self.scenario)


class GroundResult:
    """One ground's part of a run; or one species' there."""

    def __init__(self, books: Books, place: int, s: int | None = None) -> None:
        self._books, self._place, self._s = books, place, s
        self.name = books.scenario.network.names[place]

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each whole year after the spin-up."""
        table = self._books.whole if self._s is None else self._books.of_species(self._s)
        return self._books.frame({name: each[:, self._place] for name, each in table.items()})

    @cached_property
    def species(self) -> dict[str, GroundResult]:
        """By name; a plain stock has none."""
        names = (self._books.scenario.species or ()) if self._s is None else ()
        return {name: GroundResult(self._books, self._place, s) for s, name in enumerate(names)}

    def to_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"annual": self.annual.to_dict("records")}
        if self._s is None:
            found["species"] = {name: each.to_dict() for name, each in self.species.items()}
        return found


class GroupResult:
    """The fishers who live on some grounds, wherever they fish."""

    def __init__(self, books: Books, homes: Marks) -> None:
        self._books, self._homes = books, homes
        self.homes = books.scenario.network.names_of(homes)

    @cached_property
    def annual(self) -> pd.DataFrame:
        """A row for each whole year after the spin-up."""
        whole = self._books.whole
        return self._books.frame({n: whole[n][:, self._homes].sum(axis=1) for n in OF_RESIDENTS})

    def to_dict(self) -> dict[str, Any]:
        return {"homes": self.homes, "annual": self.annual.to_dict("records")}


def members_homes(scenario: Scenario) -> Marks:
    """The grounds of the communities that the policy gives an agreement, standing or not; with no
    agreement, of those that have a lake."""
    network = scenario.network
    if claimed := territories(scenario):
        return np.isin(np.arange(len(network)), [g for each in claimed for g in each.uses])
    seats = network.community
    return np.isin(seats, seats[network.is_lake & (seats >= 0)])


def members_among(scenarios: Collection[Scenario]) -> Marks:
    """The same people under every policy, so that they can be compared."""
    agreed = [each for each in scenarios if territories(each)] or list(scenarios)[:1]
    return np.logical_or.reduce([members_homes(each) for each in agreed])
