"""The defeso: what its closure does beyond cutting effort, and what its subsidy does."""

from functools import partial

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
    both = fishery.with_policy("closed-season").with_settings({"effort_cap.days": cap})
    closed = runs(both, replicates)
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


def closure(fishery: abm.Scenario) -> None:
    rows = []
    with abm.figure(9, 3.2) as canvas:
        axes = canvas.subplots()
        for place, (word, spawning) in enumerate((("off", 0.0), ("on", 2.0))):
            gains = [
                100 * beyond_effort(fishery, spawning, s, 20) for s in ("catch", "mean_biomass")
            ]
            axes.barh(
                np.arange(2) + 0.18 - 0.36 * place, np.mean(gains, axis=1), 0.36,
                xerr=margin(gains), label=f"Spawning term {word}",
            )  # fmt: skip
            effect = partial(beyond_effort, spawning=spawning, name="mean_biomass", replicates=4)
            rows.append([word.capitalize(), *(told(g, "+.1f") for g in gains), agreeing(effect)])
        axes.axvline(0, color="black", lw=0.8)
        axes.set_yticks(range(2), ["Catch", "Stock"])
        axes.set_xlabel("An obeyed closure against an equal cut in days, %")
        axes.legend(loc="lower right")
        headline(canvas, "What the closure's dates add turns on spawning")
        gained = table(["Spawning term", "Catch, %", "Stock, %", SAME_SIGN], rows)
        publish("defeso", "studies.md", [gained], canvas)


def subsidy(fishery: abm.Scenario) -> None:
    with abm.figure(9, 3.8) as canvas:
        axes = canvas.subplots()
        for label, fleet in FLEETS.items():
            paid = [stock(fishery, "defeso", fleet | {"subsidy.amount": a}, 20) for a in SUBSIDIES]
            band(axes, SUBSIDIES, np.array(paid) - stock(fishery, "open-access", fleet, 20), label)
        axes.axhline(0, color="black", ls="--", lw=0.8)
        axes.set(xlabel="Subsidy, yearly incomes", title="Stock above open access's, × B_MSY")
        canvas.legend(loc="outside right center")
        headline(canvas, "The subsidy costs most fish where a claim needs a boat")
        effects = table(
            ["What the subsidy adds to the closure", "Boats", "Effort, %", "Claimants with no boat",
             "Stock, × B_MSY", SAME_SIGN],
            [subsidy_row(fishery, fleet) for fleet in FLEETS],
        )  # fmt: skip
        publish("defeso_subsidy", "studies.md", [effects], canvas)


def main() -> None:
    closure(araguari())
    subsidy(araguari())


if __name__ == "__main__":
    main()
