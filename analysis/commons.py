"""The tragedy of the commons: a growing fleet, a sole owner, and one fisher's restraint."""

import numpy as np
from study import SAME_SIGN, agreeing, araguari, band, headline, publish, runs, score, table, told

import abm

FLEETS = (5, 10, 15, 20, 25, 30, 40, 60, 80)
RESTRAINT, YEARS = 0.6, 10  # the share of wanted days that a restrained fisher takes; for how long
FIXED = {"fishers.pool": 1, "fishers.turnover": 0}


def fleet(fishery: abm.Scenario, count: int, replicates: int = 20) -> list[abm.Result]:
    return runs(fishery.with_settings(FIXED | {"fishers.count": count}), replicates)


def sole_owner(fishery: abm.Scenario) -> list[abm.Result]:
    """The fleet and cap on days with most lasting rent, run again on the figure's seeds."""
    owned = fishery.with_policy("effort-cap").with_settings(FIXED | {"compliance.full": True})
    options = [
        owned.with_settings({"fishers.count": count, "effort_cap.share": share})
        for count in range(8, 21, 2)
        for share in (0.5, 0.6, 0.7, 0.8, 10)
    ]

    def rent(option: abm.Scenario) -> float:
        return sum(abm.run(option, 30, seed).scores["final_profit"] for seed in range(100, 106))

    return runs(max(options, key=rent))


def earnings(fishery: abm.Scenario, seed: int, restrained: int) -> np.ndarray:
    """Each fisher's yearly gain, when the first so many hold back."""

    class Fisher(abm.Fisher):
        def choose_days(self) -> float:
            return super().choose_days() * (RESTRAINT if self.unique_id <= restrained else 1)

    model = abm.FisheryModel(fishery.with_settings(FIXED), rng=seed, fisher_class=Fisher)
    people = model.fishers.sort("unique_id", ascending=True)
    before = np.array(people.get("wealth"))
    for _ in range(48 * YEARS):
        model.step()
    return (np.array(people.get("wealth")) - before) / YEARS


def lone_loss(fishery: abm.Scenario) -> float:
    return float(earnings(fishery, 0, 1)[0] - earnings(fishery, 0, 0)[0])


def crowding(fishery: abm.Scenario) -> np.ndarray:
    return score(fleet(fishery, 60, 6), "final_profit") - score(
        fleet(fishery, 15, 6), "final_profit"
    )


def main() -> None:
    fishery, seeds = araguari(), range(8)
    fleets, owner = [fleet(fishery, count) for count in FLEETS], sole_owner(fishery)
    stock, rent = ([score(f, s) for f in fleets] for s in ("final_biomass_ratio", "final_profit"))
    free, lone, everyone = (
        np.array([earnings(fishery, seed, restrained) for seed in seeds])
        for restrained in (0, 1, 99)
    )
    usual, best = FLEETS.index(fishery.fishers.count), score(owner, "final_profit")
    with abm.figure(10, 3.6) as canvas:
        axes = canvas.subplots(1, 3)
        for panel, values, name, label in (
            (axes[0], stock, "final_biomass_ratio", "Stock, × B_MSY"),
            (axes[1], rent, "final_profit", "Rent, R$ a year"),
        ):
            band(panel, FLEETS, values, "Open to the whole fleet")
            panel.axhline(score(owner, name).mean(), color="black", ls="--", label="Sole owner")
            panel.set(xlabel="Fishers", title=label)
        axes[0].legend()
        gains = [free[:, 0], lone[:, 0], everyone[:, 0]]
        axes[2].bar(
            ["Nobody", "Only this\nfisher", "Everyone"], [g.mean() for g in gains], color="C1"
        )
        axes[2].plot([0, 1, 2], gains, ".-", color="black", alpha=0.3, lw=0.6)
        axes[2].set(
            xlabel="Who holds back (a line for each seed)", title="One fisher's gain, R$ a year"
        )
        lost = 1 - rent[usual].mean() / best.mean()
        headline(canvas, f"{FLEETS[usual]} free fishers lose {lost:.0%} of a sole owner's rent")
        kept, alone = owner[0].scenario.fishers.count, lone - free
        rows = [
            [f"Rent of a sole owner, who keeps {kept} fishers", told(best, ",.0f"), "–"],
            *([f"Of {FLEETS[i]} free fishers", told(rent[i], ",.0f"), "–"] for i in (usual, -1)),
            ["Change in rent, from 15 fishers to 60", told(crowding(fishery)), agreeing(crowding)],
            [f"One fisher takes {RESTRAINT:.0%} of the days that pay: own gain",
             told(alone[:, 0]), agreeing(lone_loss)],
            ["… and the gain of each of the rest", told(alone[:, 1:].mean(axis=1)), "–"],
            ["All hold back alike: the gain of each", told((everyone - free).mean(axis=1)), "–"],
        ]  # fmt: skip
        publish("commons", "studies.md", [table(["Case", "R$ a year", SAME_SIGN], rows)], canvas)


if __name__ == "__main__":
    main()
