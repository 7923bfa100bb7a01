"""What trips show of a fleet. Logged trips and simulated ones go through the same function."""

import numpy as np
import pandas as pd

_BUSIEST = 0.2  # of the boats


def trip_statistics(trips: pd.DataFrame) -> dict[str, float]:
    """`trips` are in order of time, with `year`, `days` and `catch`, and perhaps `fisher`, `ground`
    and the main `species`. A statistic is left out if its column is."""
    found = {"trip_days": trips["days"].mean(), "trip_catch": trips["catch"].mean()}
    if "fisher" in trips and trips["fisher"].notna().any():
        boats = trips.groupby(["year", "fisher"])["catch"]
        found["trips_a_boat"] = boats.size().mean()
        found["concentration"] = boats.sum().groupby("year").agg(_share_of_busiest).mean()
        for column in filter(trips.__contains__, ("species", "ground")):
            known = trips.dropna(subset=["fisher", column])
            last = known.groupby("fisher")[column].shift().dropna()
            found[f"{column}_switches"] = (known[column][last.index] != last).mean()
    return {name: float(value) for name, value in found.items() if np.isfinite(value)}


def _share_of_busiest(catches: pd.Series) -> float:
    landed = np.append(0, np.sort(catches)[::-1].cumsum())
    share = np.interp(_BUSIEST * len(catches), np.arange(len(landed)), landed)
    return float(share / landed[-1]) if landed[-1] else np.nan
