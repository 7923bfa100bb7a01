"""When a lake agreement holds, by how far its fish roam and what its watch costs."""

import numpy as np
from study import band, headline, publish, runs, table

import abm

MIXING = (0.03, 0.1, 0.3, 1, 3, 10)  # a year
DUES = (0.01, 0.03, 0.1, 0.3)  # yearly incomes
REPLICATES = 6


def outcome(policy: str, settings: dict[str, float]) -> np.ndarray:
    """Each replicate's share of years 11–30 under agreement, and the members' income in them."""
    results = runs(abm.Scenario.load("floodplain", policy, settings), REPLICATES)
    held = [each.annual["agreements"][10:].mean() for each in results]
    return np.array([held, [each.members.annual["income"][10:].mean() for each in results]])


def main() -> None:
    waters = [{"species.pirarucu.mixing": rate} for rate in MIXING]
    free = np.array([outcome("open-access", each)[1].mean() for each in waters])
    found = {
        dues: np.array(
            [outcome("lake-agreement", each | {"agreements.dues": dues}) for each in waters]
        )
        for dues in DUES
    }
    rows = [
        [
            f"{dues:.0%}",
            *(
                f"{held.mean():.0%}; {income.mean() / without - 1:+.0%}".replace("-", "−")
                for (held, income), without in zip(cases, free, strict=True)
            ),
        ]
        for dues, cases in found.items()
    ]
    headings = ["Time on watch", f"Mixing {MIXING[0]} a year", *map(str, MIXING[1:])]
    with abm.figure(9, 3.8) as canvas:
        axes = canvas.subplots()
        for dues, cases in found.items():
            band(axes, MIXING, 100 * cases[:, 0], f"{dues:.0%} of a year")
        axes.set(xscale="log", xlabel="Rate at which pirarucu mix with the river, a year")
        axes.set(ylabel="Years 11–30 under agreement, %", ylim=(0, 105))
        axes.set_xticks(MIXING, [f"{rate:g}" for rate in MIXING])
        canvas.legend(loc="outside right center", title="Time on watch")
        headline(
            canvas, "An agreement holds where the fish stay in its lakes, and its watch is cheap"
        )
        publish("agreements", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
