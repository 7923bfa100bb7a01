"""The defeso: what its closure does beyond cutting effort, and what its subsidy does."""

from functools import partial

import numpy as np
from study import araguari, band, headline, margin, publish, runs, score, survives, told

import abm

SUBSIDIES = (0.0, 0.02, 0.05, 0.1, 0.2, 0.33, 0.5)
FLEETS: dict[str, dict[str, float]] = {
    "Fixed fleet": {"fishers.pool": 1, "fishers.turnover": 0},
    "Can grow by half": {"fishers.pool": 1.5},
    "Can grow fivefold": {"fishers.pool": 5},
}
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


def subsidy_effect(fishery: abm.Scenario, fleet: str, against: str, replicates: int) -> np.ndarray:
    paid, other = (stock(fishery, p, FLEETS[fleet], replicates) for p in ("defeso", against))
    return paid - other


def main() -> None:
    fishery, paragraphs = araguari(), []
    with abm.figure(10, 3.8) as canvas:
        left, right = canvas.subplots(1, 2, width_ratios=(2, 3))
        for place, (word, spawning) in enumerate((("off", 0.0), ("on", 2.0))):
            gains = [
                100 * beyond_effort(fishery, spawning, s, 20) for s in ("mean_biomass", "catch")
            ]
            left.bar(
                np.arange(2) + 0.36 * place - 0.18, np.mean(gains, axis=1), 0.36,
                yerr=margin(gains), label=f"Spawning term {word}", color=f"C{4 + place}",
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
        right.legend(loc="center right", bbox_to_anchor=(1, 0.2))

        sentences = []
        for lead, case, against in (
            ("In a fixed fleet the subsidy is one more thing for a cheat to lose, and it changes "
             "the closure's stock by", "Fixed fleet", "closed-season"),
            ("Where the fleet can grow fivefold, it does so "
             "by", "Can grow fivefold", "closed-season"),
            ("The whole defeso then differs from open access "
             "by", "Can grow fivefold", "open-access"),
        ):  # fmt: skip
            effect = partial(subsidy_effect, fleet=case, against=against, replicates=6)
            size = told(subsidy_effect(fishery, case, against, 20), "+.3f")
            sentences.append(f"{lead} {size} × B_MSY ({survives(effect)}).")
        headline(canvas, "What the closure adds turns on spawning; what the subsidy does, on entry")
        publish("defeso", "studies.md", [" ".join(paragraphs), " ".join(sentences)], canvas)


if __name__ == "__main__":
    main()
