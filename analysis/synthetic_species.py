"""Writes the manual's synthetic logbook of four species, and prints the truth behind it.

It does not use the simulator: boats pick a target by a logit on its worth, in monthly steps, and
the fleet's effort is set beforehand. All values are invented.
"""

from pathlib import Path

import numpy as np
import pandas as pd

PATH = Path(__file__).resolve().parents[1] / "params" / "data" / "species_synthetic.csv"
NAMES = ["jaraqui", "curimatã", "pacu", "tambaqui"]
GROWTH, PRICE = np.array([0.9, 0.7, 0.7, 0.25]), np.array([4.0, 5.0, 6.0, 14.0])
CAPACITY = np.array([4200.0, 3000.0, 2400.0, 2000.0])  # kg, for each boat of the fleet
OWN_RATE, BYCATCH = np.array([40.0, 30.0, 26.0, 15.0]), 0.15  # kg a day unfished; a multiple
BEST_MONTH = np.array([5, 10, 8, 2])
FIRST_YEAR, YEARS = 2010, 15


def logbook(boats: int, seed: int, choosy: bool = True) -> tuple[pd.DataFrame, np.ndarray]:
    """A row for each trip, about 270 a boat; and each species' last B ÷ B_MSY. Unless the boats
    are `choosy`, every trip takes the same mix."""
    rng, rows = np.random.default_rng(seed), []
    skill, share = rng.lognormal(0, 0.2, boats), np.full(len(NAMES), 0.9)
    mixes = BYCATCH + (1 - BYCATCH) * np.eye(len(NAMES)) if choosy else np.full((4, 4), 0.45)
    for step in range(12 * YEARS):
        year, month = FIRST_YEAR + step // 12, step % 12 + 1
        rates = mixes * OWN_RATE * share * (1 + 0.4 * np.cos((month - BEST_MONTH) * np.pi / 6))
        appeal = (rates @ PRICE) ** 4
        trips = rng.poisson(boats * min(0.7 + step / 90, 1.9))
        boat, days = rng.integers(boats, size=trips), rng.integers(2, 7, trips)
        kg = rates[rng.choice(len(NAMES), trips, p=appeal / appeal.sum())]
        kg *= (days * skill[boat] * rng.gamma(8, 1 / 8, trips))[:, None]
        kg = (kg * rng.gamma(4, 1 / 4, kg.shape)).round()
        for each, length, landed in zip(boat, days, kg.astype(int), strict=True):
            date = f"{year}-{month:02}-{rng.integers(1, 29):02}"
            rows.append([date, f"B{each + 1}", length, *landed, round(landed @ PRICE)])
        growth = GROWTH / 12 * share * (1 - share) - kg.sum(axis=0) / (boats * CAPACITY)
        share = np.maximum(share + growth, 0.01) * rng.lognormal(0, 0.05 / 12**0.5, len(NAMES))
    headings = ["date", "boat", "days", *(f"{name} (kg)" for name in NAMES), "value"]
    return pd.DataFrame(sorted(rows), columns=headings), 2 * share


def main() -> None:
    boats = 10
    trips, stocks = logbook(boats, 1)
    with PATH.open("w", newline="", encoding="utf-8") as file:
        file.write("A synthetic trip logbook, made by simulation.\n")
        trips.to_csv(file, index=False, lineterminator="\n")
    print(f"{len(trips):,} trips")
    print(pd.DataFrame({"msy": GROWTH * CAPACITY * boats / 4, "last stock": stocks}, NAMES))


if __name__ == "__main__":
    main()
