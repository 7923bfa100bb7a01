"""State patrols against a community's watch, at equal cost; and where a reserve sends effort."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from study import (
    SAME_SIGN,
    agreeing,
    araguari,
    band,
    headline,
    margin,
    publish,
    runs,
    score,
    table,
    told,
)

import abm

PATROLS = (1, 2, 3, 4)
PATROL_COST = araguari().patrols.cost or 0  # yearly incomes
AGREEMENTS: dict[str, dict[str, Any]] = {
    "Whole river, watch as good as patrols": {"share": 1, "efficiency": 1},
    "Whole river, watch 4 times as good": {"share": 1, "efficiency": 4},
    "Half the river, watch 4 times as good": {"share": 0.5, "efficiency": 4},
}
YEARS = 10  # of the reserve's runs


def by_state(fishery: abm.Scenario, patrols: int, replicates: int) -> list[abm.Result]:
    """The community's limit, four fifths of open access's days, as a law."""
    days = np.mean([r.annual["reported_effort"].mean() for r in runs(fishery, replicates)])
    settings = {"effort_cap.days": 0.8 * days, "patrols.count": patrols}
    return runs(fishery.with_settings(settings), replicates)


def by_community(
    fishery: abm.Scenario, patrols: int, replicates: int, share: float, efficiency: float
) -> list[abm.Result]:
    """Dues that add up, at full support, to what those patrols would cost."""
    outside_town = (1 - fishery.grounds.town_share) * share
    members = fishery.fishers.count * (1 if share == 1 else outside_town)
    settings = {"community.share": share, "community.efficiency": efficiency}
    settings["community.dues"] = patrols * PATROL_COST / members
    return runs(fishery.with_policy("community-agreement").with_settings(settings), replicates)


def advantage(
    fishery: abm.Scenario, replicates: int, share: float, efficiency: float
) -> np.ndarray:
    own = by_community(fishery, 2, replicates, share, efficiency)
    return score(own, "biomass_ratio") - score(by_state(fishery, 2, replicates), "biomass_ratio")


def days_by_ground(fishery: abm.Scenario, policy: str, seed: int) -> np.ndarray:
    model = abm.FisheryModel(fishery, rng=seed, policy=policy)
    days = np.zeros(fishery.grounds.count)
    for _ in range(48 * YEARS):
        fleet = list(model.fishers)
        model.step()
        for fisher in fleet:
            days[fisher.ground] += fisher.days / YEARS
    return days


def displaced(fishery: abm.Scenario) -> float:
    closed, free = (days_by_ground(fishery, policy, 0) for policy in ("reserve", "open-access"))
    return float((closed - free)[:-1].sum())


def watch(fishery: abm.Scenario) -> None:
    cost = [count * PATROL_COST * (fishery.economy.income or 0) for count in PATROLS]
    kinds: dict[str, Callable[..., list[abm.Result]]] = {"State patrols": by_state}
    kinds |= {label: partial(by_community, **terms) for label, terms in AGREEMENTS.items()}
    law = by_state(fishery, 2, 20)
    rows = [["State patrols", "–", f"{score(law, 'illegal_share').mean():.0%}", "–", "–"]]
    for label, terms in AGREEMENTS.items():
        own, gain = by_community(fishery, 2, 20, **terms), advantage(fishery, 20, **terms)
        rows.append(
            [label, f"{score(own, 'agreement').mean():.0%}",
             f"{score(own, 'illegal_share').mean():.0%}", told(gain, "+.2f"),
             agreeing(partial(advantage, replicates=6, **terms))]
        )  # fmt: skip
    headings = ["At the cost of two patrols", "Years it stands", "Illegal catch"]
    headings += ["Stock against the law's, × B_MSY", SAME_SIGN]
    with abm.figure(9, 3.6) as canvas:
        axes = canvas.subplots()
        for label, kind in kinds.items():
            band(axes, cost, [score(kind(fishery, n, 20), "biomass_ratio") for n in PATROLS], label)
        axes.set(xlabel="Budget for enforcement, R$ a year", title="Stock, × B_MSY")
        canvas.legend(loc="outside right center")
        headline(canvas, "The more a watch costs its members, the further it falls behind patrols")
        publish("watch", "studies.md", [table(headings, rows)], canvas)


def reserve(fishery: abm.Scenario) -> None:
    free, closed = (
        np.array([days_by_ground(fishery, policy, seed) for seed in range(6)]).T
        for policy in ("open-access", "reserve")
    )
    change = closed - free
    rows = [
        ["The reserve", told(change[-1]), "–"],
        ["Next door", told(change[-2]), "–"],
        ["All the open grounds", told(change[:-1].sum(axis=0)), agreeing(displaced)],
    ]
    with abm.figure(9, 3.4) as canvas:
        axes, grounds = canvas.subplots(), np.arange(len(free))
        for shift, days, label in ((-0.2, free, "Open access"), (0.2, closed, "With the reserve")):
            axes.bar(grounds + shift, days.mean(axis=1), 0.4, yerr=margin(days), label=label)
        axes.set_xticks(grounds, ["Town", "Second", "Next door", "Reserve"])
        axes.set(title="Fisher-days a year, by ground", ylim=(0, 1.3 * closed.mean(axis=1).max()))
        axes.legend(ncols=2)
        moved = -change[:-1].sum() / change[-1].sum()
        headline(canvas, f"A reserve moves {moved:.0%} of its lost days elsewhere")
        shifts = table(["Ground", "Change in days a year", SAME_SIGN], rows)
        publish("watch_reserve", "studies.md", [shifts], canvas)


def main() -> None:
    watch(araguari())
    reserve(araguari())


if __name__ == "__main__":
    main()
