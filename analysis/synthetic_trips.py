"""Writes the tutorial's synthetic trip logbook, and prints the truth behind it."""

import csv
from pathlib import Path

import numpy as np

import abm

FIRST_YEAR, YEARS, SEED = 2010, 15, 1
PATH = Path(__file__).resolve().parents[1] / "params" / "data" / "trips_synthetic.csv"
# A small lake, first fished by three boats, under the closed season. All values are invented.
SETTINGS = {
    "spin_up_years": 0,
    "stock.growth_rate": 0.6,
    "stock.capacity": 60_000.0,
    "stock.catchability": 1.6e-4,
    "economy.cost_per_day": 38.0,
    "economy.fatigue": 0.6,
    "economy.daily_scale": 0.6,
    "economy.income": 7000.0,
    "curves.price": [[0, 0.9], [1, 1.1]],
    "fishers.count": 3,
    "fishers.pool": 6.0,
    "fishers.turnover": 0.15,
    "fishers.skill_spread": 0.25,
}


def main() -> None:
    fishery = abm.Scenario.load("araguari", "closed-season", SETTINGS)
    model, rng, rows = abm.FisheryModel(fishery, rng=SEED), np.random.default_rng(SEED), []
    for step in range(48 * YEARS):
        year, month, boats = FIRST_YEAR + model.year - 1, model.month, list(model.fishers)
        model.step()
        for boat in boats:
            if boat in model.fishers and boat.days >= 0.5 and not boat.illegal:
                day, kg = 7 * (step % 4) + rng.integers(1, 8), boat.catch * rng.gamma(8, 1 / 8)
                price = fishery.economy.price * (1.1 - 0.2 * (27.86 - model.river_level) / 10.3)
                date = f"{year}-{month:02}-{day:02}"
                rows.append(
                    [date, f"B{boat.unique_id}", round(boat.days), round(kg), round(kg * price)]
                )
    with PATH.open("w", newline="", encoding="utf-8") as file:
        file.write("A synthetic trip logbook, made by simulation.\n")
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([["date", "boat", "days", "catch (kg)", "value"], *sorted(rows)])
    truth, last = model.result().truth, model.result().annual.iloc[-1]
    print(f"{len(rows):,} trips; {truth}; last B ÷ B_MSY {last['mean_biomass'] / truth.bmsy:.2f}")


if __name__ == "__main__":
    main()
