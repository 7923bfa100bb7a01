"""Closing the listed species, against closing everything and against no closure."""

import numpy as np
from study import REPLICATES, headline, publish, table, told

import abm

POLICIES = {"No closure": "open-access", "The listed species": "listed", "Everything": "all"}
CASES: dict[str, dict[str, float]] = {
    "As shipped": {},
    "Spawning term on": {"stock.spawning_sensitivity": 2.0},
    "A small closed fleet, with low costs": {
        "economy.cost_per_day": 120.0,
        "fishers.pool": 1.0,
        "fishers.count": 2500,
    },
}


def scenarios(settings: dict[str, float]) -> list[abm.Scenario]:
    """With no subsidy, so that only the list differs. Each keeps the law's dates."""
    fishery = abm.Scenario.load("manaus", None, settings)
    law = fishery.with_policy("defeso-amazonas").model_copy(update={"subsidy": None})
    everything = law.with_settings({"closed_season.species": list(fishery.species or ())})
    named = (("listed", law), ("all", everything))
    return [fishery, *(each.model_copy(update={"policy": name}) for name, each in named)]


def change(comparison: abm.Comparison, policy: str, score: str, names: list[str]) -> np.ndarray:
    """Per cent against no closure, by replicate, in the sum of these species' scores."""
    rows = comparison.species
    sums = rows[rows["species"].isin(names)].groupby(["policy", "replicate"])[score].sum()
    return 100 * (sums[policy] / sums["open-access"] - 1).to_numpy()


def main() -> None:
    found = {
        word: abm.compare("manaus", scenarios(s), replicates=REPLICATES, robustness_check=False)
        for word, s in CASES.items()
    }
    law = found["As shipped"].scenarios["listed"]
    assert law.closed_season is not None
    names = list(law.species or ())
    listed = [name for name in names if law.closed_season.covers(name)]
    rest, rows = [name for name in names if name not in listed], []
    for word, comparison in found.items():
        income = comparison.results.set_index(["policy", "replicate"])["income"]
        for label, policy in list(POLICIES.items())[1:]:
            rows.append(
                [
                    word,
                    label,
                    *(told(change(comparison, policy, "mean_biomass", g), "+.0f") for g in (listed, rest)),
                    told((income[policy] - income["open-access"]).to_numpy() / 1e6, "+.1f"),
                    f"{comparison.estimate(policy, 'illegal_share').mean:.0%}",
                ]
            )  # fmt: skip
    off = found["As shipped"]
    spared, turned = (
        change(off, "listed", "mean_biomass", g).mean() for g in (listed, ["jaraqui"])
    )
    with abm.figure(9, 4.2) as canvas:
        panels = canvas.subplots(1, 2, sharey=True)
        for axes, score in zip(panels, ("mean_biomass", "effort"), strict=True):
            for shift, (label, policy) in zip((-0.2, 0.2), list(POLICIES.items())[1:], strict=True):
                gains = [change(off, policy, score, [name]).mean() for name in listed + rest]
                axes.barh(
                    np.arange(len(names)) + shift, gains, 0.4, label=f"Closed: {label.lower()}"
                )
            axes.axvline(0, color="black", lw=0.8)
            axes.axhline(len(listed) - 0.5, color="grey", ls=":")
        panels[0].set(title="Stock, % against no closure")
        panels[1].set(title="Days fished for it, %")
        panels[0].set_yticks(
            range(len(names)), [*listed, *(f"{name} (not listed)" for name in rest)]
        )
        panels[0].invert_yaxis()
        canvas.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
        headline(
            canvas,
            f"Closing the list changes its stocks by {spared:+.0f}%, and jaraqui's by {turned:+.0f}%",
        )
        headings = [
            "Case",
            "Closed",
            "Listed stocks, %",
            "Other stocks, %",
            "Income, R$ million a year",
            "Illegal catch",
        ]
        publish("listed_species", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
