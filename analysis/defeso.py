"""The defeso: what its closure does beyond cutting effort, and what its subsidy does."""

from functools import partial

import numpy as np
from study import araguari, band, headline, margin, publish, runs, score, survives, told

import abm

SUBSIDIES = (0.0, 0.02, 0.05, 0.1, 0.2, 0.33, 0.5)
POOLS = {"No entry": 1.0, "Fleet can grow by half": 1.5, "Fleet can grow fivefold": 5.0}
OBEYED = {"compliance.full": True, "fishers.pool": 1, "fishers.turnover": 0}


def beyond_effort(fishery: abm.Scenario, spawning: float, name: str, replicates: int) -> np.ndarray:
    """A closure's score ÷ that of an effort cap under which as many days are fished, less 1."""
    fishery = fishery.with_settings(OBEYED | {"stock.spawning_sensitivity": spawning})
    closed = runs(fishery.with_policy("closed-season"), replicates)
    days = cap = score(closed, "effort").mean()
    for _ in range(8):  # a cap is not used up in poor years, so it must stand a little higher
        capped = runs(fishery.with_settings({"effort_cap.days": cap}), replicates)
        cap *= (days / score(capped, "effort").mean()) ** 1.5
    assert abs(score(capped, "effort").mean() / days - 1) < 0.03, "no cap matches the closure"
    return score(closed, name) / score(capped, name) - 1


def stock(
    fishery: abm.Scenario, policy: str, settings: dict[str, float], replicates: int
) -> np.ndarray:
    scenario = fishery.with_policy(policy).with_settings(settings)
    return score(runs(scenario, replicates), "final_biomass_ratio")


def subsidy_effect(fishery: abm.Scenario, pool: float, against: str, replicates: int) -> np.ndarray:
    settings = {"fishers.pool": pool}
    return stock(fishery, "defeso", settings, replicates) - stock(
        fishery, against, settings, replicates
    )


def main() -> None:
    fishery, paragraphs = araguari(), []
    with abm.figure(10, 3.8) as canvas:
        left, right = canvas.subplots(1, 2, width_ratios=(2, 3))
        for place, (word, spawning) in enumerate((("off", 0.0), ("on", 2.0))):
            gains = [
                100 * beyond_effort(fishery, spawning, s, 20) for s in ("mean_biomass", "catch")
            ]
            left.bar(
                np.arange(2) + 0.36 * place - 0.18, np.mean(gains, axis=1), 0.36, yerr=margin(gains),
                label=f"Spawning term {word}", color=f"C{4 + place}",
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
        for label, pool in POOLS.items():
            settings = [{"fishers.pool": pool, "subsidy.amount": amount} for amount in SUBSIDIES]
            band(right, SUBSIDIES, [stock(fishery, "defeso", s, 20) for s in settings], label)
        free = stock(fishery, "open-access", {}, 20).mean()
        right.axhline(free, color="black", ls="--", label="Open access")
        right.set(xlabel="Subsidy, yearly incomes", title="Stock under the defeso, × B_MSY")
        right.legend()

        sentences = []
        for lead, pool, against in (
            ("With no entry, the law's subsidy changes the closure's stock by", 1, "closed-season"),
            ("Where the fleet can grow fivefold, it changes it by", 5, "closed-season"),
            ("The whole defeso then differs from open access by", 5, "open-access"),
        ):
            effect = partial(subsidy_effect, pool=pool, against=against, replicates=6)
            size = told(subsidy_effect(fishery, pool, against, 20), "+.3f")
            sentences.append(f"{lead} {size} × B_MSY ({survives(effect)}).")
        headline(canvas, "What the closure adds turns on spawning; what the subsidy does, on entry")
        publish("defeso", "studies.md", [" ".join(paragraphs), " ".join(sentences)], canvas)


if __name__ == "__main__":
    main()
