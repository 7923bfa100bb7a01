"""Which rules stand up to the low water of 2023, every third year."""

import numpy as np
from study import headline, margin, publish, runs, score, table, told

import abm
from abm.model.output.cautions import MOST_ILLEGAL

POLICIES = (
    "open-access", "closed-season", "total-quota", "individual-quota", "effort-cap", "licences",
    "lake-agreement", "lake-agreement+licences",
)  # fmt: skip
# The Manaus gauge fell to 12.70 m in 2023, against a usual 17.56.
DROUGHT = {"drought.low_drop": 4.86, "drought.start_year": 3, "drought.every": 3}
REPLICATES = 12


def outcome(policy: str, dry: bool) -> np.ndarray:
    """Each replicate's pirarucu, net rent, illegal share, and last years with an agreement."""
    results = runs(abm.Scenario.load("floodplain", policy, DROUGHT if dry else {}), REPLICATES)
    stock = [each.species["pirarucu"].scores["final_biomass_ratio"] for each in results]
    held = [each.annual["agreements"].tail(10).mean() for each in results]
    rent, illegal = score(results, "net_rent") / 1000, score(results, "illegal_share")
    return np.array([stock, rent, illegal, held])


def main() -> None:
    usual, dry = (
        np.array([outcome(policy, each) for policy in POLICIES]) for each in (False, True)
    )
    rows = [
        [
            policy + " *" * bool(after[2].mean() > MOST_ILLEGAL), told(after[0], ".2f"),
            told(100 * (after[0] / before[0] - 1), "+.0f"), told(after[1], ".0f"),
            told(after[1] - before[1]), f"{after[2].mean():.0%}",
            f"{after[3].mean():.0%}, against {before[3].mean():.0%}" if before[3].any() else "",
        ]
        for policy, before, after in zip(POLICIES, usual, dry, strict=True)
    ]  # fmt: skip
    headings = ["Under those lows", "Pirarucu in years 21–30, × B_MSY", "Against usual lows, %"]
    headings += ["Net rent, R$ thousand a year", "Against usual lows", "Illegal catch"]
    headings += ["Agreements standing in years 21–30"]
    order = np.argsort(dry[:, 0].mean(axis=1))
    with abm.figure(9, 4) as canvas:
        panels = canvas.subplots(1, 2, sharey=True)
        for place, axes in enumerate(panels):
            for values, name in ((dry, "A 2023 low every third year"), (usual, "Usual lows")):
                shown = values[order, place]
                axes.errorbar(
                    shown.mean(axis=1), [POLICIES[row] for row in order], xerr=margin(shown),
                    fmt="o", label="" if place else name,
                )  # fmt: skip
            axes.set_xlabel(headings[1 + 2 * place])
        canvas.legend(loc="outside lower center", ncols=2)
        most = np.ceil(10 * dry[:, 0].mean(axis=1).max()) / 10
        headline(canvas, f"Under record lows, no rule keeps pirarucu above {most:.1f} B_MSY")
        publish("low_water", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
