"""Amounts that can be given in yearly incomes or in money."""

from abm.scenario.declare import section_type
from abm.scenario.schema import Schema, value_of

MONEY_KEYS = {
    f"{section}.{name}": f"{section}.{money}"
    for section, field in Schema.model_fields.items()
    if (kind := section_type(field.annotation))
    for name, money in kind.IN_MONEY.items()
}


def yearly_income(scenario: Schema) -> float:
    """The yardstick of all that is given in yearly incomes."""
    stock, economy = scenario.stock, scenario.economy
    revenue = economy.price * stock.growth_rate * stock.capacity / 4
    return economy.income or revenue / max(scenario.fishers.count, 1) or 1.0


def in_money(scenario: Schema, key: str) -> float:
    """One of `MONEY_KEYS` in the fishery's currency, whichever way it was given."""
    money = value_of(scenario, MONEY_KEYS[key])
    return value_of(scenario, key) * yearly_income(scenario) if money is None else money
