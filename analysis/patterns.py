"""The patterns that emerge from the fishers' own rules."""

from typing import Any

import numpy as np
from study import araguari, publish, runs, score, table, told

import abm

OBEYED = {"compliance.full": True}


def under(policy: str, settings: dict[str, Any] | None = None) -> list[abm.Result]:
    return runs(abm.Scenario.load("araguari", policy, settings))


def gordon() -> str:
    fishery, worst = abm.Scenario.load("gordon"), np.zeros(2)
    r, k, q = fishery.stock.growth_rate, fishery.stock.capacity, fishery.stock.catchability
    for share in np.linspace(0.25, 0.7, 10):
        cost = {"economy.cost_per_day": share * fishery.economy.price * q * k}
        late = abm.run(fishery.with_settings(cost), 40).annual.tail(20).mean()
        ratios = np.array([late["biomass"] / (share * k), late["effort"] / (r / q * (1 - share))])
        worst = np.maximum(worst, abs(ratios - 1))
    return f"For c/(pq) from 25% to 70% of K, biomass within {worst[0]:.1%}, effort {worst[1]:.1%}"


def open_months(policy: str) -> str:
    late = (result.monthly.query("year > 20") for result in under(policy, OBEYED))
    return told([(months["reported_catch"] > 0).sum() / 10 for months in late], ".1f")


def days_by_distance() -> str:
    settings, days = {"grounds.town_share": 1, "fishers.moving_cost": 1000}, np.zeros(4)
    model = abm.FisheryModel(araguari(), rng=1, settings=settings)
    for _ in range(48 * 10):
        model.step()
        for fisher in model.fishers:
            days[fisher.ground] += fisher.days
    return ", ".join(f"{share:.0%}" for share in days / days.sum())


def main() -> None:
    def ends(name: str, form: str, *groups: list[abm.Result]) -> str:
        return " → ".join(told(score(group, name), form) for group in groups)

    patrolled = [under("closed-season", {"patrols.count": count}) for count in (0, 1, 2, 4, 8)]
    quotas = under("open-access"), under("individual-quota"), under("individual-quota", OBEYED)
    subsidy = under("closed-season"), under("defeso")
    rows = {
        "Open access ends at Gordon's point (`gordon`)": gordon(),
        "An unpatrolled closure is widely broken": "Share of the year's catch that is illegal: "
        + ends("illegal_share", ".2f", patrolled[0]),
        "Seizures rise, then fall, with 0, 1, 2, 4 and 8 patrols": "Kg a year: "
        + ends("seized", ".0f", *patrolled),
        "A total quota starts a race; individual quotas lengthen the season": "Months with "
        f"landings, all obeying: {open_months('total-quota')} → {open_months('individual-quota')}",
        "Quotas restore stock and rent: open access, quotas, quotas obeyed": "B ÷ B_MSY "
        f"{ends('final_biomass_ratio', '.2f', *quotas)}; R$ "
        f"{ends('final_profit', ',.0f', *quotas)}",
        "A subsidy draws fishers in and lowers the stock": "Fishers "
        f"{ends('fishers', '.1f', *subsidy)}"
        f"; B ÷ B_MSY {ends('final_biomass_ratio', '.2f', *subsidy)}",
        "Effort falls with distance from home": "By ground, with all living in town (one run): "
        + days_by_distance(),
    }
    publish("patterns", "validation.md", [table(["Pattern", "Measured"], rows.items())])


if __name__ == "__main__":
    main()
