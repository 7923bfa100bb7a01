"""The fit by species, on synthetic logbooks whose truth is known."""

import numpy as np
import pandas as pd
from study import publish, table
from synthetic_species import CAPACITY, GROWTH, NAMES, logbook

import abm

LOGBOOKS, BOATS, DRAWS = 12, 15, 20


def judged(seed: int) -> list[dict[str, object]]:
    trips, stocks = logbook(BOATS, 100 + seed)
    answer = abm.fit(trips, by_species=len(NAMES), draws=DRAWS, coverage=1, seed=seed)
    fishery, month, rows = answer.result, pd.DatetimeIndex(trips["date"]).month, []
    runs = [abm.run(fishery, 3, n, draw=n).species for n in range(DRAWS)]
    for name, stock, msy in zip(NAMES, stocks, GROWTH * CAPACITY * BOATS / 4, strict=True):
        if name not in fishery.species:
            continue
        history, fitted = fishery.history.species[name], answer.to_dict()["species"][name]["msy"]
        ours = pd.concat(run[name].monthly for run in runs).groupby("month")["reported_catch"].sum()
        logged = trips[f"{name} (kg)"].groupby(month).sum()
        rows.append(
            {
                "species": name,
                "stock": history.stock[-1] / stock,
                "holds": history.stock_low[-1] <= stock <= history.stock_high[-1],
                "msy": fitted["median"] / msy,
                "season": (ours / ours.sum() - logged / logged.sum()).abs().sum() / 2,
            }
        )
    return rows


def main() -> None:
    found = pd.DataFrame([row for seed in range(LOGBOOKS) for row in judged(seed)])
    rows = [
        [str(name), f"{np.median(own['stock']):.2f}", f"{own['holds'].sum()} of {len(own)}",
         f"{np.median(own['msy']):.2f}", f"{own['season'].mean():.0%}"]
        for name, own in found.groupby("species", sort=False)
    ]  # fmt: skip
    headings = ["Species", "Today's stock ÷ the truth", "Its 80% range holds it", "MSY ÷ the truth",
                "Catch in the wrong month"]  # fmt: skip
    publish("known_species", "validation.md", [table(headings, rows)])


if __name__ == "__main__":
    main()
