"""Writes the tutorial's synthetic lake: its trips, interviews, lengths and counts. It prints the
truth behind them."""

from pathlib import Path

import known_evidence
import numpy as np
import pandas as pd

import abm

FIRST_YEAR, YEARS, SEED = 2010, 15, 1
DATA = Path(__file__).resolve().parents[1] / "params" / "data"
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


def write(name: str, title: str, table: pd.DataFrame) -> None:
    text = table.to_csv(index=False, lineterminator="\n")
    (DATA / f"{name}_synthetic.csv").write_text(f"{title}\n{text}", encoding="utf-8", newline="")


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
    trips = pd.DataFrame(sorted(rows), columns=["date", "boat", "days", "catch (kg)", "value"])
    write("trips", "A synthetic trip logbook, made by simulation.", trips)

    truth, years = model.result().truth, model.result().annual
    stock, last = fishery.stock, years.iloc[-1]
    shares, fishing = years["mean_biomass"] / stock.capacity, years["catch"] / years["mean_biomass"]
    answers = known_evidence.interviews(list(shares), stock.growth_rate, rng)
    write("lake_interviews", "Synthetic interviews on the synthetic lake.", answers)
    sample = known_evidence.lengths(list(fishing), stock.growth_rate, rng)
    write("lake_lengths", "Synthetic lengths from the synthetic lake.", sample.pop("lengths"))
    counted = (years["biomass"] / 20 * rng.lognormal(0, 0.12, YEARS)).round().astype(int)
    counts = pd.DataFrame({"year": FIRST_YEAR + years.index, "fish counted": counted})
    write("lake_counts", "Synthetic counts on the synthetic lake.", counts.iloc[::2])
    print(f"B ÷ K {shares.iloc[-1]:.2f}; {sample}")
    print(f"{len(rows):,} trips; {truth}; last B ÷ B_MSY {last['mean_biomass'] / truth.bmsy:.2f}")


if __name__ == "__main__":
    main()
