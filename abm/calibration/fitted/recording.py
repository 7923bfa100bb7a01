"""Signs that a logbook measures its recorders' work, or that its keeping changed."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from abm.assessment.series import name_years
from abm.scenario.caveats import Caveat, caveat

_ERRATIC = 0.26  # the mean gap between a year's ln trips and its two neighbours'; assumed
_FEW_TRIPS, _FEW_DAYS = 8, 30  # of the median boat in a year
_FEWEST_TRIPS = 20  # in a year, to judge its efforts by


def erratic(trips: pd.Series) -> float | None:
    """The largest yearly change in a count of trips that jumps about as no fleet's does."""
    changes = np.diff(np.log(trips[trips > 0]))
    if len(changes) >= 3 and np.abs(np.diff(changes)).mean() / 2 > _ERRATIC:
        return float(np.exp(np.abs(changes).max()))
    return None


def is_sample(trips: pd.DataFrame, days_per_effort: float) -> bool:
    """Whether the count of trips is erratic, or a boat has too few for a living."""
    if erratic(trips.groupby("year").size()):
        return True
    if "fisher" not in trips:
        return False
    boats = trips.assign(effort=trips.get("effort", 1.0)).groupby(["year", "fisher"])["effort"]
    days = boats.sum().median() * days_per_effort
    return bool(boats.size().median() < _FEW_TRIPS and days < _FEW_DAYS)


def breaks(trips: pd.DataFrame, sums_matter: bool) -> Iterator[Caveat]:
    counts = trips.groupby("year").size()
    beside = np.minimum(counts.shift(1), counts.shift(-1))
    if sums_matter and len(thin := counts.index[counts < 0.6 * beside]):
        yield caveat("forms_missing", years=name_years(thin).english)
    if "effort" not in trips:
        return
    known = trips[trips["year"].map(counts).ge(_FEWEST_TRIPS) & (trips["effort"] > 0)]
    if known.empty:
        return
    years = known.groupby("year")
    length = np.log(years["effort"].mean()).diff()
    rate = np.log((years["catch"].sum() / years["effort"].sum()).where(lambda x: x > 0)).diff()
    for year in length.index[(length.abs() > np.log(1.6)) & (rate / length < -0.6)][-2:]:
        yield caveat("effort_recounted", year=int(year), times=float(np.exp(abs(length[year]))))
    alike = years["effort"].agg(lambda efforts: efforts.value_counts(normalize=True).max())
    if len(filled := alike.index[(alike > 0.85) & (alike > alike.quantile(0.25) + 0.35)]):
        yield caveat("effort_constant", years=name_years(filled).english)
