"""Closing the listed species or everything; and why the fleet hardly turns to jaraqui."""

from typing import Any

import numpy as np
from study import headline, margin, publish, runs, score, table, told

import abm

MANAUS = abm.Scenario.load("manaus")
NAMES = list(MANAUS.species or ())
OPEN = ["jaraqui", "curimatã", "others"]
LISTED = [name for name in NAMES if name not in OPEN]
CLOSED_MONTHS = [12, 1, 2]  # those that are closed from end to end

SPAWNING = {"stock.spawning_sensitivity": 2.0}
NO_SEASON: dict[str, Any] = {"species.jaraqui.season": [1.0] * 12}
NO_BYCATCH = {f"species.{name}.bycatch": 0.0 for name in NAMES}
FEW_BOATS = {"fishers.count": 1000, "fishers.pool": 1.0}
# What may keep the fleet off jaraqui, taken away in turn.
CAUSES: dict[str, dict[str, Any]] = {
    "As shipped": {},
    "Jaraqui has no season": NO_SEASON,
    "No bycatch": NO_BYCATCH,
    "Neither season nor bycatch": NO_SEASON | NO_BYCATCH,
    "Neither, and a closed fleet of 1,000": NO_SEASON | NO_BYCATCH | FEW_BOATS,
}
Runs = list[abm.Result]


def pair(settings: dict[str, Any], species: list[str] = LISTED) -> tuple[Runs, Runs]:
    """Runs with no closure, and with these species closed on the law's dates, with no subsidy."""
    fishery = MANAUS.with_settings(settings)
    law = fishery.with_policy("defeso-amazonas").model_copy(update={"subsidy": None})
    return runs(fishery), runs(law.with_settings({"closed_season.species": species}))


def total(results: Runs, column: str, names: list[str], closure: bool = False) -> np.ndarray:
    """A column's sum over species, by replicate: in the whole run, or in the closed months."""
    tables = (sum(r.species[name].monthly[column] for name in names) for r in results)
    counted = results[0].monthly["month"].isin(CLOSED_MONTHS) | (not closure)
    return np.array([np.asarray(months)[counted].sum() for months in tables])


def change(free: Runs, closed: Runs, column: str, names: list[str]) -> np.ndarray:
    """Per cent against no closure, by replicate."""
    return 100 * (total(closed, column, names) / total(free, column, names) - 1)


def closures() -> None:
    scopes = {"The list": LISTED, "Everything": NAMES}
    cases = {
        (word, scope): pair(settings, species)
        for word, settings in (("Off, as shipped", {}), ("On", SPAWNING))
        for scope, species in scopes.items()
    }
    rows = [
        [*case, *(told(change(free, closed, "mean_biomass", g), "+z.1f") for g in (LISTED, OPEN)),
         told((score(closed, "income") - score(free, "income")) / 1e6, "+z.1f"),
         f"{score(closed, 'illegal_share').mean():.0%}"]
        for case, (free, closed) in cases.items()
    ]  # fmt: skip
    headings = ["Spawning term", "Closed", "Listed stocks, %", "Other stocks, %"]
    headings += ["Income, R$ million a year", "Illegal catch"]
    with abm.figure(9, 4.4) as canvas:
        panels, names = canvas.subplots(1, 2, sharex=True, sharey=True), LISTED + OPEN
        for place, ((word, scope), both) in enumerate(cases.items()):
            axes, shift = panels[place // 2], 0.4 * (place % 2) - 0.2
            gains = [change(*both, "mean_biomass", [name]) for name in names]
            rungs = np.arange(len(names)) + shift
            axes.barh(rungs, np.mean(gains, axis=1), 0.4, xerr=margin(gains), label=scope)
            axes.set(title=f"Spawning term {word.lower()}", xlabel="Stock, % against no closure")
            axes.axhline(len(LISTED) - 0.5, color="grey", ls=":")
        panels[0].set_yticks(range(len(names)), [*LISTED, *(f"{n} (not listed)" for n in OPEN)])
        panels[0].invert_yaxis()
        panels[0].legend(title="Closed")
        headline(canvas, "The list gives its own species most of what a full closure would")
        publish("listed_species", "studies.md", [table(headings, rows)], canvas)


def switching() -> None:
    cases, rows = {label: pair(settings) for label, settings in CAUSES.items()}, []
    for label, (free, closed) in cases.items():
        gained, lost = (
            total(closed, "effort", g, closure=True) - total(free, "effort", g, closure=True)
            for g in (OPEN, LISTED)
        )
        jaraqui = (change(free, closed, c, ["jaraqui"]) for c in ("effort", "mean_biomass"))
        rows.append(
            [label, told(-100 * gained / lost, ".0f"), *(told(j, "+z.1f") for j in jaraqui)]
        )
    headings = ["With the list closed", "Lost days that go to open species, Dec–Feb, %"]
    headings += ["Days for jaraqui, whole year, %", "Jaraqui's stock, %"]
    with abm.figure(10, 3.6) as canvas:
        panels, shown = canvas.subplots(1, 3, sharey=True), [list(cases)[i] for i in (0, -2, -1)]
        for axes, label in zip(panels, shown, strict=True):
            free_days, closed_days = (
                np.array(
                    [r.species["jaraqui"].monthly.groupby("month")["effort"].mean() for r in rs]
                )
                for rs in cases[label]
            )
            extra = (closed_days - free_days).T / 1e3
            colours = ["C0" if month in CLOSED_MONTHS else "silver" for month in range(1, 13)]
            axes.bar(range(12), extra.mean(axis=1), yerr=margin(extra), color=colours)
            axes.axhline(0, color="black", lw=0.8)
            axes.set_xticks(range(12), list("JFMAMJJASOND"))
            axes.set(title=label, xlabel="Month (wholly closed ones in colour)")
        panels[0].set_ylabel("Change in days for jaraqui, thousands")
        headline(
            canvas, "Under open access, days added to jaraqui in the closure are lost after it"
        )
        publish("listed_species_switching", "studies.md", [table(headings, rows)], canvas)


def main() -> None:
    closures()
    switching()


if __name__ == "__main__":
    main()
