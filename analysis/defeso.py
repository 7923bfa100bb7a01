"""The defeso: what its closure does beyond cutting effort, and what its subsidy does."""

from functools import partial

import numpy as np
from study import (
    agreeing,
    araguari,
    band,
    headline,
    margin,
    publish,
    runs,
    score,
    survives,
    table,
    told,
)

import abm

SUBSIDIES = (0.0, 0.02, 0.05, 0.1, 0.2, 0.33, 0.5)
FLEETS: dict[str, dict[str, float]] = {
    "Fixed fleet": {"fishers.pool": 1, "fishers.turnover": 0},
    "A claim needs a boat; pool of 60": {"fishers.pool": 1.5},
    "A claim needs a boat; pool of 200": {"fishers.pool": 5},
    "9 in 10 with no boat are paid; pool of 200": {"fishers.pool": 5, "claims.accepted": 0.9},
    "All with no boat are paid; pool of 60": {"fishers.pool": 1.5, "claims.accepted": 1},
    "All with no boat are paid; pool of 200": {"fishers.pool": 5, "claims.accepted": 1},
}
POLICIES = ("defeso", "closed-season")
OBEYED = {"compliance.full": True, "fishers.pool": 1, "fishers.turnover": 0}


def beyond_effort(fishery: abm.Scenario, spawning: float, name: str, replicates: int) -> np.ndarray:
    """What adding the closure to a cap on days does to a score, when as many days are fished.

    A closure alone is no fair test: fishers make up most of its days in the open months.
    """
    fishery = fishery.with_settings(OBEYED | {"stock.spawning_sensitivity": spawning})
    cap = 0.8 * score(runs(fishery, replicates), "effort").mean()
    closure = fishery.with_policy("closed-season").with_settings({"effort_cap.days": cap})
    closed = runs(closure, replicates)
    days = score(closed, "effort").mean()
    for _ in range(4):  # the two do not use up their caps alike
        capped = runs(fishery.with_settings({"effort_cap.days": cap}), replicates)
        cap *= days / score(capped, "effort").mean()
    assert abs(score(capped, "effort").mean() / days - 1) < 0.01, "no cap matches the closure"
    return score(closed, name) / score(capped, name) - 1


def stock(
    fishery: abm.Scenario, policy: str, settings: dict[str, float], replicates: int
) -> np.ndarray:
    scenario = fishery.with_policy(policy).with_settings(settings)
    return score(runs(scenario, replicates), "final_biomass_ratio")


def subsidy_effect(fishery: abm.Scenario, fleet: str, replicates: int) -> np.ndarray:
    paid, unpaid = (stock(fishery, p, FLEETS[fleet], replicates) for p in POLICIES)
    return paid - unpaid


def subsidy_row(fishery: abm.Scenario, fleet: str) -> list[str]:
    paid, unpaid = (runs(fishery.with_policy(p).with_settings(FLEETS[fleet])) for p in POLICIES)
    return [
        fleet,
        told(score(paid, "fishers") - score(unpaid, "fishers"), "+z.0f"),
        told(100 * (score(paid, "effort") / score(unpaid, "effort") - 1), "+z.1f"),
        f"{score(paid, 'claimants').mean():.0f}",
        told(subsidy_effect(fishery, fleet, 20), "+.3f"),
        agreeing(partial(subsidy_effect, fleet=fleet, replicates=6)),
    ]


def main() -> None:
    fishery, paragraphs = araguari(), []
    with abm.figure(10, 4.5) as canvas:
        left, right = canvas.subplots(1, 2, width_ratios=(2, 3))
        for place, (word, spawning) in enumerate((("off", 0.0), ("on", 2.0))):
            gains = [
                100 * beyond_effort(fishery, spawning, s, 20) for s in ("mean_biomass", "catch")
            ]
            left.bar(
                np.arange(2) + 0.36 * place - 0.18, np.mean(gains, axis=1), 0.36,
                yerr=margin(gains), label=f"Spawning term {word}",
                color=("silver", "dimgrey")[place],
            )  # fmt: skip
            effect = partial(beyond_effort, spawning=spawning, name="mean_biomass", replicates=4)
            paragraphs.append(
                f"With the spawning term {word}, an obeyed closure changes the stock by "
                f"{told(gains[0], '+.1f')}% against an equal cut in days ({survives(effect)}), "
                f"and the catch by {told(gains[1], '+.1f')}%."
            )
        left.set_xticks(range(2), ["Stock", "Catch"])
        left.set_title("Closure against an equal cut in days, %")
        left.legend()
        for label, fleet in FLEETS.items():
            paid = [stock(fishery, "defeso", fleet | {"subsidy.amount": a}, 20) for a in SUBSIDIES]
            band(right, SUBSIDIES, np.array(paid) - stock(fishery, "open-access", fleet, 20), label)
        right.axhline(0, color="black", ls="--", lw=0.8)
        right.set(xlabel="Subsidy, yearly incomes", title="Stock above open access's, × B_MSY")
        canvas.legend(*right.get_legend_handles_labels(), loc="outside lower right", ncols=2)
        effects = table(
            ["What the subsidy adds to the closure", "Boats", "Effort, %", "Claimants with no boat",
             "Stock, × B_MSY", "Readings with that sign"],
            [subsidy_row(fishery, fleet) for fleet in FLEETS],
        )  # fmt: skip
        headline(
            canvas,
            "What the closure adds turns on spawning; what the subsidy does, on who can claim",
        )
        publish("defeso", "studies.md", [" ".join(paragraphs), effects], canvas)


if __name__ == "__main__":
    main()
