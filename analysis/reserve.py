"""Where a reserve sends effort."""

import numpy as np
from study import SAME_SIGN, agreeing, araguari, headline, margin, publish, runs, table, told

import abm


def days_by_ground(fishery: abm.Scenario, policy: str, replicates: int) -> np.ndarray:
    """By ground and replicate, over ten years."""
    results = runs(fishery.with_policy(policy), replicates, 10)
    return np.array(
        [[g.annual["effort"].mean() for g in each.grounds.values()] for each in results]
    ).T


def displaced(fishery: abm.Scenario) -> np.ndarray:
    closed, free = (days_by_ground(fishery, policy, 4) for policy in ("reserve", "open-access"))
    return np.asarray((closed - free)[:-1].sum(axis=0))


def main() -> None:
    free, closed = (days_by_ground(araguari(), policy, 20) for policy in ("open-access", "reserve"))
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
        publish("reserve", "studies.md", [shifts], canvas)


if __name__ == "__main__":
    main()
