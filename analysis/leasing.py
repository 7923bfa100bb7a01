"""What a lease market does to who holds the quota, to profit and to inequality."""

from functools import partial

import numpy as np
from study import SAME_SIGN, agreeing, araguari, band, headline, publish, runs, score, table, told

import abm

SPREADS = (0.0, 0.1, 0.2, 0.3)
POLICIES = ("individual-quota", "tradable-quota")


def change(fishery: abm.Scenario, name: str, replicates: int = 6) -> np.ndarray:
    fixed, traded = (score(runs(fishery.with_policy(p), replicates), name) for p in POLICIES)
    return traded - fixed


def holdings(seed: int) -> tuple[list[float], list[float]]:
    """Each holder's skill ÷ costs, and quota, in year 10."""
    model = abm.FisheryModel(araguari(), rng=seed, policy="tradable-quota")
    for _ in range(9 * 48):
        model.step()
    holders = [fisher for fisher in model.fishers if fisher.licensed]
    efficiency = [2 * f.skill / (f.running_cost + f.outside_income) for f in holders]
    return efficiency, [fisher.quota for fisher in holders]


def main() -> None:
    fishery, markets = araguari(), [holdings(seed) for seed in range(6)]
    varied = [fishery.with_settings({"fishers.skill_spread": spread}) for spread in SPREADS]
    with abm.figure(10, 3.6) as canvas:
        who, *panels = canvas.subplots(1, 3)
        for efficiency, quota in markets:
            who.plot(efficiency, quota, ".", color="C1", alpha=0.6)
        who.axhline(np.mean(markets[0][1]), color="C0", label="Equal share")
        who.legend()
        who.set(xlabel="Skill ÷ costs, against the usual", title="Quota held in year 10, kg")
        measures = {"profit": "Profit, R$ a year", "gini": "Gini index of take-home pay"}
        for axes, (name, title) in zip(panels, measures.items(), strict=True):
            for policy in POLICIES:
                scores = [score(runs(one.with_policy(policy)), name) for one in varied]
                band(axes, SPREADS, scores, policy)
            axes.set(xlabel="Spread of skill, sd of log", title=title)
        panels[0].legend()
        profit, gini = (change(fishery, name, 20) for name in measures)
        title = f"Leasing changes profit by R$ {profit.mean():+,.0f} a year"
        headline(canvas, f"{title}, and the Gini index by {gini.mean():+.2f}")
        correlation = [np.corrcoef(*market)[0, 1] for market in markets]
        holds = {name: agreeing(partial(change, name=name)) for name in measures}
        rows = [
            ["Profit against fixed quotas, R$ a year", told(profit), holds["profit"]],
            ["Gini index against fixed quotas", told(gini, "+.2f"), holds["gini"]],
            ["Correlation of quota held with skill ÷ costs", told(correlation, ".2f"), "–"],
        ]
        effects = table(["With leasing", "Araguari", SAME_SIGN], rows)
        publish("leasing", "studies.md", [effects], canvas)


if __name__ == "__main__":
    main()
