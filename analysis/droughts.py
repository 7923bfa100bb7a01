"""Which policy holds up best in a run of droughts."""

from collections import Counter

import numpy as np
from study import READINGS, araguari, headline, margin, publish, readings, runs, table, told

import abm
from abm.batch.deciding.ranking import leader

POLICIES = (
    "open-access", "closed-season", "defeso", "total-quota", "individual-quota", "tradable-quota",
    "effort-cap", "licences", "reserve", "harvest-rule", "community-agreement",
)  # fmt: skip
# Five years with half the flood, which also weaken the next two years' growth. All assumed.
DROUGHT = {"drought.start_year": 11, "drought.end_year": 15, "drought.factor": 0.5}
LEGACY = {"stock.flood_effect": 1.0, "stock.flood_memory": 2}
MEASURES = {"Lowest stock, × B_MSY": ".2f", "Profit, R$ a year": ",.0f"}


def outcome(fishery: abm.Scenario, policy: str, dry: bool, replicates: int) -> np.ndarray:
    """Each replicate's lowest stock, mean profit and illegal share over years 11–20."""
    scenario = fishery.with_policy(policy).with_settings(LEGACY | (DROUGHT if dry else {}))
    rows = []
    for result in runs(scenario, replicates, 20):
        years = result.annual.tail(10)
        lowest, mean = years["mean_biomass"].min() / result.truth.bmsy, years.mean()
        rows.append((lowest, mean["profit"], mean["illegal_catch"] / mean["catch"]))
    return np.array(rows).T


def first_two(means: np.ndarray, place: int) -> tuple[int, int]:
    """The rows of the leader on a measure, and of the runner-up."""
    rows = {row: {"it": mean[place], "illegal_share": mean[-1]} for row, mean in enumerate(means)}
    first = leader(rows, "it") or 0  # open access, the first row, can always lead
    del rows[first]
    return first, leader(rows, "it") or 0


def main() -> None:
    fishery = araguari()
    usual, dry = (np.array([outcome(fishery, p, d, 20) for p in POLICIES]) for d in (False, True))
    others = np.array([[outcome(f, p, True, 4).mean(axis=1) for p in POLICIES] for f in readings()])
    order, rows = np.argsort(dry[:, 0].mean(axis=1)), []
    with abm.figure(9, 4.4) as canvas:
        panels = canvas.subplots(1, 2, sharey=True)
        for place, (label, form) in enumerate(MEASURES.items()):
            for values, name, colour in ((usual, "Usual floods", "C1"), (dry, "Droughts", "C0")):
                shown = values[order, place]
                panels[place].errorbar(
                    shown.mean(axis=1), [POLICIES[row] for row in order], xerr=margin(shown),
                    fmt="o", color=colour, label="" if place else name,
                )  # fmt: skip
            panels[place].set_xlabel(f"{label}, in years 11–20")
            panels[place].locator_params(axis="x", nbins=5)
            first, second = first_two(dry.mean(axis=2), place)
            wins = Counter(POLICIES[first_two(means, place)[0]] for means in others)
            rows.append(
                [label, told(dry[0, place], form),
                 f"{POLICIES[first]}: {told(dry[first, place], form)}",
                 f"{told(dry[first, place] - dry[second, place], form)} over {POLICIES[second]}",
                 ", ".join(f"{policy} {n}" for policy, n in wins.most_common())]
            )  # fmt: skip
        canvas.legend(loc="outside lower center", ncols=2)
        best, next_best = (POLICIES[row] for row in first_two(dry.mean(axis=2), 0))
        headline(canvas, f"In five dry years the stock holds up best under {best} and {next_best}")
        headings = ["In years 11–20", "Open access", "The leader", "Its lead"]
        headings += [f"Readings led, of {READINGS}"]
        publish("droughts", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
