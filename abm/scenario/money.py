"""Amounts that can be given in yearly incomes or in money."""

import math

import numpy as np

from abm.rules.state import Column
from abm.scenario.declare import section_type
from abm.scenario.schema import PARAMETERS, Schema, value_of

LEGAL_SUBSIDY = 4 * 998.0  # R$ a year: four minimum wages of 2019 (Silva et al. 2020)
MONEY_KEYS = {
    f"{section}.{name}": f"{section}.{money}"
    for section, field in Schema.model_fields.items()
    if (kind := section_type(field.annotation))
    for name, money in kind.IN_MONEY.items()
}


def yearly_income(scenario: Schema) -> float:
    """The yardstick of all that is given in yearly incomes."""
    stock, economy, fishers = scenario.stock, scenario.economy, scenario.fishers
    revenue = economy.price * stock.growth_rate * stock.capacity / 4
    return economy.income or revenue / max(fishers.count, 1) / mean_crew(scenario) or 1.0


def boats_by_home(scenario: Schema) -> Column:
    """For each of the people, the boats that start on each ground."""
    network, crew = scenario.network, scenario.fishers.crew
    town = scenario.town_boats.crew if scenario.town_boats else crew
    return network.residents / np.where(network.in_town, town, crew)


def mean_crew(scenario: Schema) -> float:
    return (
        1 / float(boats_by_home(scenario).sum()) if scenario.town_boats else scenario.fishers.crew
    )


def in_money(scenario: Schema, key: str) -> float:
    """One of `MONEY_KEYS` in the fishery's currency, whichever way it was given."""
    money = value_of(scenario, MONEY_KEYS[key])
    return value_of(scenario, key) * yearly_income(scenario) if money is None else money


def in_reais(currency: str) -> bool:
    return currency.strip().upper() in ("R$", "BRL")


def usual_subsidy(income: float, currency: str) -> float:
    """A year's, where the user gives none. In reais it is the law's. Elsewhere it is four months'
    income; and with no currency named, no more than the law's."""
    if in_reais(currency):
        return LEGAL_SUBSIDY
    return min(_months_of(income), math.inf if currency.strip() else LEGAL_SUBSIDY)


def _months_of(income: float) -> float:
    return float(f"{PARAMETERS['subsidy.amount'].default * income:.3g}")


def subsidy_is_assumed(scenario: Schema, money: float | None) -> bool:
    """Whether a fitted fishery's amount is one that a fit puts in for want of the user's."""
    given = "subsidy.money" in (*scenario.origin.measured, *scenario.trail.settings)
    usual = (LEGAL_SUBSIDY, _months_of(yearly_income(scenario)))
    return bool(scenario.history and money and not given) and any(
        math.isclose(money or 0, each, rel_tol=0.01) for each in usual
    )
