"""A table and a gauge record as the arrays that the fit takes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from abm.assessment.river import flood_pulse, moved_zeros
from abm.assessment.series import name_years, numbers_of
from abm.assessment.state_space.priors import Prior
from abm.errors import InputError
from abm.messages import Message, Text

if TYPE_CHECKING:
    import pandas as pd

MAX_YEARS, MAX_INDICES, MIN_INDEX_YEARS = 150, 8, 3
_FLOOD_MEMORY = 2  # earlier years whose floods count, as in the simulator by default
_OWN_INDEX = "catch per effort"


class FleetRecord(NamedTuple):
    """What a fit for the simulator adds. Where there is effort, catch is taken to follow it."""

    spawning_share: np.ndarray  # of each year's catch, taken in the spawning months
    effort: Literal["whole", "sampled", "none"]


class Readings(NamedTuple):
    """What interviews and lengths say, each with its whole error."""

    depletion: Prior | None = None  # B ÷ K in the last year, by interviews
    growth: Prior | None = None  # r, by interviews
    total_mortality: Prior | None = None  # Z, by lengths
    natural_mortality: Prior | None = None
    measured_in: int = 9999  # the year of those lengths


@dataclass(frozen=True)
class Record:
    years: np.ndarray  # with no gap
    catch: np.ndarray
    indices: dict[str, np.ndarray]  # NaN for a gap
    at_opening: frozenset[str]  # the indices of the stock at a year's start; the rest are its mean
    floods: np.ndarray | None  # the mean height of the years before, less the usual
    warnings: list[Message]
    fleet: FleetRecord | None = None
    readings: Readings = Readings()  # noqa: RUF009
    muted: frozenset[str] = frozenset()  # indices whose trend is given next to no weight

    @classmethod
    def of(
        cls,
        table: pd.DataFrame,
        more: pd.DataFrame | None,
        levels: pd.Series | None,
        index_timing: str = "start",
    ) -> Record:
        if index_timing not in ("start", "mean"):
            raise InputError(
                "--index-timing is {index_timing!r}. Give start or mean.",
                index_timing=index_timing[:40],
            )
        year, catch = _years(table), numbers_of(table, "catch")
        year, known = year[~np.isnan(catch)], ~np.isnan(catch)
        if not (catch > 0).any():
            raise InputError("The table has no catch above zero.")
        if np.ptp(year) >= MAX_YEARS:
            raise InputError(
                "The table spans over {most} years. Keep the later ones.", most=MAX_YEARS
            )
        years, warnings = np.arange(year.min(), year.max() + 1), []
        if len(missing := np.setdiff1d(years, year)):
            if len(missing) > len(years) / 3:
                raise InputError("Over a third of the years have no catch. Fill them in.")
            warnings.append(
                Message(
                    "The fit needs each year's catch; interpolated: {years}.",
                    years=name_years(missing),
                )
            )
        order = np.argsort(year)
        catches = np.interp(years, year[order], catch[known][order])

        series = {}
        if "index" in table:
            series["index"] = _years(table), numbers_of(table, "index")
        elif "effort" in table:
            effort = numbers_of(table, "effort")
            series[_OWN_INDEX] = _years(table), catch / np.where(effort > 0, effort, np.nan)
        if more is not None:
            for name in more.columns.drop("year", errors="ignore"):
                series[f"{name} (2)" if name in series else str(name)] = (
                    _years(more),
                    numbers_of(more, name),
                )
        indices = _on_years(series, years, warnings)
        floods = None if levels is None else _floods(levels, years, warnings)
        opening = frozenset(indices.keys() - {_OWN_INDEX} if index_timing == "start" else ())
        return cls(years, catches, indices, opening, floods, warnings)

    def with_surveys(self, surveys: pd.DataFrame) -> Record:
        """Further indices, by year, of the stock as the year opens."""
        series, warnings = dict[str, tuple[np.ndarray, np.ndarray]](), list(self.warnings)
        for place, name in enumerate(surveys):
            key = f"{name} ({place + 2})" if name in (*self.indices, *series) else name
            series[key] = surveys.index.to_numpy(int), surveys.iloc[:, place].to_numpy(float)
        found = _on_years(series, self.years, warnings)
        opening = self.at_opening | {*found}
        return replace(self, indices=self.indices | found, at_opening=opening, warnings=warnings)

    def until(self, year: int) -> Record:
        """As it stood with that year's catch known, but not yet its indices."""
        kept = self.years <= year
        indices = {
            name: np.where(self.years < year, values, np.nan)[kept]
            for name, values in self.indices.items()
            if (values[self.years < year] > 0).sum() >= MIN_INDEX_YEARS
        }
        floods = None if self.floods is None else self.floods[kept]
        fleet = self.fleet and FleetRecord(self.fleet.spawning_share[kept], self.fleet.effort)
        return Record(
            self.years[kept], self.catch[kept], indices, self.at_opening, floods, [], fleet
        )


def index_name(key: str) -> Text:
    """As it is shown. Any but the table's own is the user's heading."""
    return {"index": Message("index"), _OWN_INDEX: Message("catch per effort")}.get(key) or key


def _years(table: pd.DataFrame) -> np.ndarray:
    year = numbers_of(table, "year", signed=True)
    if (year != np.round(year)).any() or len(np.unique(year)) < len(year):
        raise InputError("Every row of the table needs a whole year of its own.")
    return year.astype(int)


def _on_years(
    series: dict[str, tuple[np.ndarray, np.ndarray]], years: np.ndarray, warnings: list[Message]
) -> dict[str, np.ndarray]:
    indices = {}
    for name, (year, values) in series.items():
        inside = np.isin(year, years)
        shown = index_name(name)
        if len(uncaught := year[~inside & (values > 0)]):
            warnings.append(
                Message(
                    "Left out of {name!r}, for lack of a catch: {years}.",
                    name=shown,
                    years=name_years(uncaught),
                )
            )
        if len(zero := year[values == 0]):
            warnings.append(
                Message(
                    "A zero has no logarithm, so it is a gap in {name!r}: {years}.",
                    name=shown,
                    years=name_years(zero),
                )
            )
        seen = inside & (values > 0)
        if seen.sum() >= MIN_INDEX_YEARS:
            indices[name] = np.full(len(years), np.nan)
            indices[name][year[seen] - years[0]] = values[seen]
        else:
            warnings.append(
                Message(
                    "{name!r} has under {least} years, and was not used.",
                    name=shown,
                    least=MIN_INDEX_YEARS,
                )
            )
    if not indices:
        raise InputError(
            "The fit needs effort or an index for {least} of the years that have a catch. Add "
            "a column, or give --index-table.",
            least=MIN_INDEX_YEARS,
        )
    if len(indices) > MAX_INDICES:
        raise InputError(
            "There are {count} indices. Keep the best {most}.", count=len(indices), most=MAX_INDICES
        )
    return indices


def _floods(levels: pd.Series, years: np.ndarray, warnings: list[Message]) -> np.ndarray:
    """Height is 0 at usual low water and 1 at the usual peak, as in the simulator."""
    pulse = flood_pulse(levels)
    pulse.require_pulse(Message("The gauge record"))
    assert pulse.peak is not None
    assert pulse.low is not None
    warnings += moved_zeros(levels)
    months = levels.groupby([levels.index.year, levels.index.month]).mean().unstack()
    odd = (months - months.mean()).mean(axis=1)[months.count(axis=1) >= 9]
    wanted = np.arange(years[0] - _FLOOD_MEMORY, years[-1])
    heights = (odd / (pulse.peak - pulse.low)).reindex(wanted).to_numpy()
    if np.isnan(heights).all():
        raise InputError(
            "The gauge record covers none of the years {first} to {last}. Give one that does, "
            "or drop --river.",
            first=wanted[0],
            last=wanted[-1],
        )
    if len(missing := wanted[np.isnan(heights)]):
        warnings.append(
            Message(
                "The gauge lacks these years, taken as usual ones: {years}.",
                years=name_years(missing),
            )
        )
    return np.convolve(np.nan_to_num(heights), np.ones(_FLOOD_MEMORY) / _FLOOD_MEMORY, "valid")
