"""Whether compliance outlasts a patrol campaign, as peer influence grows."""

from functools import partial

import numpy as np
from study import VARIANTS, araguari, band, headline, margin, publish, runs, table, told, variants

import abm

END, YEARS = 10, 40
INFLUENCES = (0.0, 0.25, 0.5, 0.75, 0.9, 1.0)
MORAL_COSTS = (0.01, 0.03, 0.1, 0.3)


def illegal(fishery: abm.Scenario, patrols: int, replicates: int) -> np.ndarray:
    """Illegal catch as a percentage of all, by year and replicate."""
    campaign = {"patrols.count": patrols, "patrols.end_year": END}
    results = runs(fishery.with_policy("closed-season").with_settings(campaign), replicates, YEARS)
    return np.array([100 * r.annual["illegal_catch"] / r.annual["catch"] for r in results]).T


def legacy(
    fishery: abm.Scenario, replicates: int, first: int = 30, last: int = YEARS
) -> np.ndarray:
    """Points of illegal share that the campaign still saves, against never patrolling."""
    gap = illegal(fishery, 0, replicates) - illegal(fishery, 8, replicates)
    return gap[first:last].mean(axis=0)


def tuned(fishery: abm.Scenario, influence: float, moral_cost: float | None = None) -> abm.Scenario:
    unease = moral_cost or fishery.compliance.moral_cost
    settings = {"compliance.peer_influence": influence, "compliance.moral_cost": unease}
    return fishery.with_settings(settings)


def main() -> None:
    fishery, years = araguari(), list(range(1, YEARS + 1))
    left_over = {
        cost: np.array([legacy(tuned(fishery, influence, cost), 20) for influence in INFLUENCES])
        for cost in MORAL_COSTS
    }
    cost = max(MORAL_COSTS, key=lambda cost: left_over[cost].mean(axis=1).max())
    place = int(left_over[cost].mean(axis=1).argmax())
    with abm.figure(10, 3.8) as canvas:
        left, right = canvas.subplots(1, 2)
        draw = partial(band, left, years, marker="")
        draw(illegal(fishery, 0, 20), "Never patrolled", color="black", ls="--")
        draw(illegal(fishery, 8, 20), f"8 patrols until year {END}", color="C0")
        left.set(xlabel="Year", title="Illegal catch on Araguari, %")
        left.legend(loc="lower right")
        for unease, values in left_over.items():
            band(right, INFLUENCES, values, f"Moral cost {unease:g}")
        right.set(xlabel="Peer influence", title="Points of it still saved in years 31–40")
        right.legend()
        soon, late = legacy(fishery, 20, END, END + 3), legacy(fishery, 20)
        headline(canvas, f"A campaign saves {soon.mean():.1f} points of illegal catch just "
                         f"after it ends, and {late.mean():z.1f} twenty years on")  # fmt: skip
        others = [legacy(tuned(variant, 1.0), 6) for variant in variants()]
        lasting = sum(values.mean() - margin(values) > 1 for values in others)
        most = f"peer influence {INFLUENCES[place]:g}, moral cost {cost:g} incomes a trip"
        rows = [
            ["Fall in the illegal share in years 11–13, in points", told(soon, ".1f")],
            ["In years 31–40", told(late, "z.1f")],
            [f"The most left by then ({most})", told(left_over[cost][place], ".1f")],
            [
                "Variants with clearly over a point left, at peer influence 1",
                f"{lasting} of {VARIANTS}",
            ],
        ]
        headings = [f"After {END} years of 8 patrols", "Against no patrols"]
        publish("campaign", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
