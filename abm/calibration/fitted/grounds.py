"""A fishery's grounds, from where its trips went.

A logbook cannot tell a ground's size from its state. So each is taken to be as depleted as the
whole: its capacity goes by its catch, and a higher catch rate is easier and dearer fishing.
"""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from abm.assessment.trips import trip_statistics
from abm.calibration.fishery import ASSUMED, SOLVED, Entry
from abm.calibration.fitted.catch_rate import standardise
from abm.calibration.fitted.records import RECENT
from abm.calibration.fitted.species import POOL
from abm.errors import InputError
from abm.model.run import run
from abm.scenario.instruments import in_force
from abm.scenario.names import LONGEST_NAME, named
from abm.scenario.scenario import Scenario
from abm.scenario.schema import value_of

# All assumed.
_KM = 12.5
_FEWEST_ENTRIES = 30  # of each ground in the last years, or its share is that of all years
_RATES = (0.2, 5.0)  # against the fleet's
_EXPLORATION = (0.001, 0.5)
_ROUNDS, _RUNS = 6, 4


class LoggedGrounds(NamedTuple):
    """`table` has each one's share of the `effort`, and its catch `rate` against the fleet's."""

    table: pd.DataFrame
    of_entries: pd.Series  # each entry's ground, once the rest are pooled
    switches: float | None  # share of trips whose ground is not that boat's last
    recent: bool  # the shares are of the last years


def logged_grounds(entries: pd.DataFrame, count: int) -> LoggedGrounds:
    effort = entries["effort"] if "effort" in entries else pd.Series(1.0, entries.index)
    names = entries.get("ground", pd.Series(None, entries.index, object)).str[:LONGEST_NAME]
    ranked = effort.groupby(names).sum().sort_values(ascending=False, kind="stable")
    kept = [name for name in ranked.index[ranked > 0] if not named(name, POOL)][:count]
    names = names.where(names.isin(kept) | names.isna(), POOL[0])
    rows = entries.assign(ground=names, effort=effort.fillna(effort.median())).dropna(
        subset="ground"
    )
    rows = rows[rows.groupby("ground")["effort"].transform("sum") > 0]
    order = [name for name in (*kept, POOL[0]) if (rows["ground"] == name).any()]
    if len(order) < 2:
        raise InputError("Fewer than two grounds have any effort. Leave out --by-ground.")

    last = rows[rows["year"] > entries["year"].max() - RECENT]
    recent = bool(last["ground"].value_counts().reindex(order).fillna(0).min() >= _FEWEST_ENTRIES)
    rows = last if recent else rows
    shares = rows.groupby("ground")["effort"].sum()[order] / rows["effort"].sum()
    # Boats are left out of the rates, since most keep to one ground.
    rates = standardise(rows.drop(columns="fisher", errors="ignore").assign(target=rows["ground"]))
    assert rates.targets is not None
    rate = (rates.targets[order] / (rates.targets[order] @ shares)).clip(*_RATES)
    trips = rows.assign(days=rows["effort"]).sort_values(
        [*rows.filter(["year", "month"])], kind="stable"
    )
    switches = trip_statistics(trips).get("ground_switches")
    return LoggedGrounds(
        pd.DataFrame({"effort": shares, "rate": rate / (rate @ shares)}), names, switches, recent
    )


def first_entries(logged: LoggedGrounds) -> dict[str, Entry]:
    found, town = dict[str, Entry](), logged.table.index[0]
    for name, effort, rate in logged.table.itertuples():
        own = {
            "share": Entry(effort * rate, SOLVED, "to match its share of the effort"),
            "residents": Entry(effort, SOLVED, "to match its share of the effort"),
            "catchability": Entry(rate, SOLVED, "to match its catch rate"),
            "cost": Entry(rate, SOLVED, "so that its catch rate pays as well as the others'"),
        }
        if name != town:
            own["joins"] = Entry(town, ASSUMED, "the most fished")
            own["km"] = Entry(_KM, ASSUMED, "put in the real distance")
        found |= {f"ground.{name}.{key}": entry for key, entry in own.items()}
    return found


def by_ground(trips: pd.DataFrame, names: pd.Index) -> pd.DataFrame:
    """Simulated trips, as `LoggedGrounds.table` has the logged ones."""
    sums = trips.groupby("ground")[["days", "catch"]].sum().reindex(names)
    rate = sums["catch"] / sums["days"] * (sums["days"].sum() / max(sums["catch"].sum(), 1e-300))
    return pd.DataFrame(
        {"effort": sums["days"].fillna(0) / max(sums["days"].sum(), 1e-300), "rate": rate}
    )


def solved_entries(
    fishery: Scenario, logged: LoggedGrounds, given: Collection[str], seed: int
) -> dict[str, Entry]:
    """Move each ground's shares and catchability, and the fishers' wish to roam, until the
    simulated trips are spread as the logged ones are. Rules that name grounds are set aside."""
    names, found = logged.table.index, dict[str, Any]()
    if rules := fishery.current:
        # A ground that is closed today would grow without end, and still get no trip.
        local = [name for name, rule in in_force(rules).items() if rule.grounds]
        free = dict.fromkeys([*local, "reserve"])
        fishery = fishery.model_copy(update=free | {"current": rules.model_copy(update=free)})

    def move(key: str, factor: float, low: float = 1e-6, high: float = 100.0) -> None:
        if key not in given:
            found[key] = float(np.clip(found.get(key, value_of(fishery, key)) * factor, low, high))

    for turn in range(_ROUNDS):
        tried, seeds = (
            fishery.with_settings(found),
            range(seed + turn * _RUNS, seed + (turn + 1) * _RUNS),
        )
        runs: list[Any] = [run(tried, RECENT, each, trips=True).trips for each in seeds]
        if (trips := pd.concat(runs, ignore_index=True)).empty:
            break
        pace = min(1.0, 3 / (turn + 1))  # the later rounds average out each run's luck
        gaps = (logged.table / by_ground(trips, names)).fillna(1).clip(0.5, 2) ** pace
        for name, effort, rate in gaps.itertuples():
            move(f"ground.{name}.share", effort * rate)
            move(f"ground.{name}.residents", effort)
            move(f"ground.{name}.catchability", rate, *_RATES)
            move(f"ground.{name}.cost", rate, *_RATES)
        if logged.switches is not None:
            each = [trip_statistics(x).get("ground_switches", 0.0) for x in runs if len(x)]
            switches = max(sum(each) / len(each), 1e-3)
            factor = float(np.clip(logged.switches / switches, 0.1, 5)) ** pace
            move("fishers.exploration", factor, *_EXPLORATION)
            move("fishers.imitation", factor, *_EXPLORATION)
    for part in (".share", ".residents"):
        if len(keys := [key for key in found if key.endswith(part)]) == len(names):
            whole = sum(found[key] for key in keys)
            found |= {key: found[key] / whole for key in keys}
    notes = {key: entry.note for key, entry in first_entries(logged).items()}
    faithful = "to match how often boats change ground"
    return {key: Entry(value, SOLVED, notes.get(key, faithful)) for key, value in found.items()}
