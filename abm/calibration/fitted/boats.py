"""The simulated boats, held against the logged ones."""

import pandas as pd

from abm.assessment.trips import trip_statistics
from abm.calibration.fitted.records import RECENT, Records
from abm.model.run import run
from abm.readers.logbook.detail import Detail
from abm.scenario.scenario import Scenario

_RUNS = 10


def logged_trips(detail: Detail, days: float, kg: pd.DataFrame | None) -> pd.DataFrame:
    """Those of the last years. `days` are in a unit of effort, and `kg` is by entry and species."""
    entries = detail.entries
    trips = entries.filter(["year", "month", "fisher", "ground", "catch"])
    trips = trips.assign(days=days * entries.get("effort", 1.0))
    if kg is not None and kg.shape[1] > 1:
        trips["species"] = kg[kg.sum(axis=1) > 0].idxmax(axis=1)
    trips = trips[trips["year"] > trips["year"].max() - RECENT]
    return trips.sort_values([*trips.filter(["year", "month"])], kind="stable")


def simulated_trips(fishery: Scenario, records: Records) -> list[pd.DataFrame]:
    """Those that the logbook would hold of the first years, for each of a few draws."""
    assert fishery.draws is not None
    found = []
    for draw in range(min(_RUNS, fishery.draws.count)):
        trips = run(fishery, RECENT, draw, draw=draw, trips=True).trips
        assert trips is not None
        found.append(trips if records.logs_all else trips[~trips["illegal"]])
    return found


def side_by_side(fishery: Scenario, records: Records, logged: pd.DataFrame) -> pd.DataFrame:
    """By statistic: as `logged`; the 10%, 50% and 90% points of the first simulated years, by draw;
    and whether the fit aimed at it."""
    seen = pd.Series(trip_statistics(logged))
    simulated = list(map(trip_statistics, simulated_trips(fishery, records)))
    points = pd.DataFrame(simulated, columns=seen.index, dtype=float).quantile([0.1, 0.5, 0.9]).T
    counted = "fishers.count" in fishery.origin.measured and not records.sampled
    fitted = seen.index.isin(
        ["trip_days", "trip_catch", "ground_switches", *["trips_a_boat"] * counted]
    )
    table = points.set_axis(["q10", "q50", "q90"], axis=1).assign(logged=seen, fitted=fitted)
    return table.dropna().rename_axis("statistic").reset_index()
