"""What a fitted fishery leaves unknown, in the terms in which each could be measured."""

from collections.abc import Callable

from abm.scenario.money import in_money
from abm.scenario.scenario import Scenario


def _cost_share(fishery: Scenario) -> float:
    stock, economy = fishery.stock, fishery.economy
    earned = economy.price * stock.catchability * stock.capacity * stock.initial_share
    return economy.cost_per_day / max(earned, 1e-300)


def _fine(fishery: Scenario) -> float:
    return in_money(fishery, "patrols.fine") * fishery.patrols.fines_collected


UNKNOWNS: dict[str, Callable[[Scenario], float]] = {
    "msy": lambda fishery: fishery.stock.growth_rate * fishery.stock.capacity,
    "stock_today": lambda fishery: fishery.stock.initial_share,
    "growth_rate": lambda fishery: fishery.stock.growth_rate,
    "spawning_sensitivity": lambda fishery: fishery.stock.spawning_sensitivity,
    "cost": _cost_share,
    "entrants": lambda fishery: fishery.fishers.count * fishery.fishers.pool,
    "moral_cost": lambda fishery: fishery.compliance.moral_cost,
    "detection": lambda fishery: fishery.patrols.detection,
    "fine": _fine,
    "patrol_cost": lambda fishery: in_money(fishery, "patrols.cost"),
    "illegal_discount": lambda fishery: fishery.economy.illegal_discount,
}


def unknowns_of(fishery: Scenario) -> dict[str, float]:
    return {name: value(fishery) for name, value in UNKNOWNS.items()}
