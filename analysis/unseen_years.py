"""Fit a real trip logbook's early years, and predict its later ones. Also the peers' answers.

Both need the public data in ../shared/data.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from study import publish, table

import abm
from abm.assessment.state_space.posterior import FOR_ESTIMATES, Posterior
from abm.assessment.state_space.priors import Prior, priors_for
from abm.assessment.state_space.record import FleetRecord, Record

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
AHEAD, DRAWS = 4, 40
LAST_FITTED = {"Kenya": (2014, 2015), "Seychelles": (2000, 2004, 2008, 2012)}
OF_TRIPS = {
    "trip_days": "Fisher-days of the mean trip",
    "trip_catch": "Its catch, kg",
    "trips_a_boat": "Trips that a boat makes in a year",
    "concentration": "Share of the catch that the leading fifth of the boats land",
    "species_switches": "Share of trips whose main species is not the last trip's",
    "ground_switches": "Share of trips whose ground is not the last trip's",
}
PEERS = {  # JABBA 2.3.5 and SPiCT 1.3.9: MSY; B ÷ B_MSY as the last year opens; as the next does
    "albacore": ((20.6, 20.5), (0.64, 0.63)),
    "yellowfin": ((154_900, 166_200), (1.10, 1.20)),
    "channel_plaice": ((2126, 2188), (1.30, 1.22)),
    "irish_sea_cod": ((6787, 8298), (0.34, 0.66)),
}


def trips(name: str) -> pd.DataFrame:
    if name == "Kenya":
        raw = pd.read_csv(DATA / "kenya_trips.csv", parse_dates=["Date"]).dropna(subset="Date")
        found = {"date": raw["Date"], "boat": raw["Fisher"], "catch": raw["TotalCatch_g"] / 1000}
        return pd.DataFrame(found).assign(effort=1.0)
    raw = pd.read_csv(DATA / "seychelles_trips.csv", parse_dates=["date"])
    found = {"date": raw["date"], "boat": raw["boat_id"], "catch": raw["cpue"] * raw["days"]}
    return pd.DataFrame(found).assign(effort=raw["days"])


def sums(rows: pd.DataFrame, period: str) -> pd.DataFrame:
    return rows.groupby(getattr(rows["date"].dt, period).rename(period))[["catch", "effort"]].sum()


def schaefer(early: pd.DataFrame, later: pd.DataFrame) -> Any:
    """The equilibrium line of catch rate on effort, at the later years' own effort."""
    slope, level = np.polyfit(early["effort"], early["catch"] / early["effort"], 1)
    return np.maximum(level + slope * later["effort"], 0.05 * level)


def misplaced(guess: pd.Series, seen: pd.Series) -> float:
    return float((guess / guess.sum()).sub(seen / seen.sum(), fill_value=0).abs().sum() / 2)


def hindcast(name: str, last: int) -> list[float]:
    rows = trips(name)
    year = rows["date"].dt.year
    early, later = rows[year <= last], rows[(year > last) & (year <= last + AHEAD)]
    fishery = abm.calibrate(early, price=1, fit="state-space", draws=DRAWS, trip="row")
    runs = [abm.run(fishery, AHEAD, seed=n, draw=n) for n in range(DRAWS)]
    rates = np.array([r.annual["reported_catch"] / r.annual["reported_effort"] for r in runs])
    before, after = sums(early, "year"), sums(later, "year")
    seen = after["catch"] / after["effort"]
    guesses = (
        np.median(rates, axis=0)[after.index - last - 1],
        before["catch"].iloc[-1] / before["effort"].iloc[-1],
        schaefer(before, after),
    )
    seasons = (
        pd.concat(run.monthly for run in runs).groupby("month")["reported_catch"].sum(),
        sums(rows[year == last], "month")["catch"],
        pd.Series(1.0, range(1, 13)),
    )
    return [
        *(float(np.abs(np.log(guess / seen)).mean()) for guess in guesses),
        *(misplaced(guess, sums(later, "month")["catch"]) for guess in seasons),
    ]


def predictions() -> None:
    errors = {(n, last): hindcast(n, last) for n, years in LAST_FITTED.items() for last in years}

    def cells(values: Any) -> list[str]:
        return [f"{x:.2f}" for x in values[:3]] + [f"{x:.0%}" for x in values[3:]]

    lines = [[f"{name} to {last}", *cells(values)] for (name, last), values in errors.items()]
    found = np.array(list(errors.values()))
    lines.append(["Mean", *cells(found.mean(axis=0))])
    wins = [
        int((found[:, ours] < found[:, other]).sum())
        for ours, other in ((0, 1), (0, 2), (3, 4), (3, 5))
    ]
    text = (
        "Of {count} cases, the fitted fishery beats last year's catch rate in {0} and Schaefer's "
        "in {1}. It beats last year's season in {2}, and a flat year in {3}."
    ).format(*wins, count=len(found))
    headings = [
        "Fitted on",
        "Rate: fitted",
        "Last year",
        "Schaefer",
        "Season: fitted",
        "Last year",
        "Flat",
    ]
    publish("unseen_years", "validation.md", [table(headings, lines), text])


def boats() -> None:
    kenya = {"species_table": DATA / "kenya_fish.csv", "by_species": 4, "trip": "TripID"}
    given: dict[str, dict[str, Any]] = {"Kenya": kenya | {"undated": "skip"}, "Seychelles": {}}
    cells = {}
    for name, options in given.items():
        fit = abm.fit(DATA / f"{name.lower()}_trips.csv", price=1, draws=DRAWS, **options)
        cells[name] = {
            OF_TRIPS[row["statistic"]]: f"{row['logged']:.3g}; {row['q50']:.3g}"
            + " (aimed at)" * row["fitted"]
            for row in fit.to_dict()["trips"]
        }
    rows = pd.DataFrame(cells).fillna("").reset_index().to_numpy()
    publish("unseen_years_trips", "validation.md", [table(["", *given], rows)])


def stock_fit(rows: pd.DataFrame, timing: str, follows: bool = False) -> Posterior:
    """As `assess state-space` fits it; or with a catch that `follows` the stock at a given F."""
    record, priors = Record.of(rows, None, None, timing), priors_for(rows["catch"].max(), {})
    if follows:
        record = replace(record, fleet=FleetRecord(0 * record.catch, "whole"))
        priors["peak_fishing"] = Prior(1.0, np.inf)
    return Posterior.of(record, priors, 1, FOR_ESTIMATES)


def peers() -> None:
    def cells(name: str, fit: Posterior, msy: float, *status: Any) -> list[str]:
        ours = float(f"{np.median(fit.parameters['msy']):.3g}")
        ratios = (f"{np.median(each):.2f}" for each in status)
        return [name.replace("_", " ").capitalize(), f"{ours:,g}", f"{msy:,g}", *ratios]

    jabba, spict = [], []
    for name, (msy, status) in PEERS.items():
        rows = abm.readers.read_logbook(DATA / f"{name}.csv", catch_unit="kg").table
        start, mean = stock_fit(rows, "start"), stock_fit(rows, "mean")
        following = stock_fit(rows, "mean", follows=True).next_over_bmsy
        jabba.append(cells(name, start, msy[0], start.b_over_bmsy[:, -1], status[0]))
        spict.append(cells(name, mean, msy[1], mean.next_over_bmsy, status[1], following))
    tables = [
        table(["Index at the start", "MSY", "JABBA", "B ÷ B_MSY, last year", "JABBA"], jabba),
        table(
            ["Index at mid-year", "MSY", "SPiCT", "B ÷ B_MSY, next year", "SPiCT", "Ours, given F"],
            spict,
        ),
    ]
    publish("unseen_years_peers", "validation.md", tables)


if __name__ == "__main__":
    peers()
    boats()
    predictions()
