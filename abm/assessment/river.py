"""The flood pulse of a gauge record: its usual year, its extremes and its gaps."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from abm.errors import InputError
from abm.messages import Counted, Message, Text, Warnings, Worded
from abm.translation import date_name, deferred

if TYPE_CHECKING:
    import pandas as pd

LONGEST_FILLED = 45  # days
FEW_CYCLES = 10
MID_MONTH = np.array([16, 45.5, 75, 105.5, 136, 166.5, 197, 228, 258.5, 289, 319.5, 350])
_LEAST_SHIFT = 0.3  # m, of a gauge's zero
MOVED_ZERO = deferred(
    "The level leaps by {leap:+.1f} m on {day} and stays there, as if the gauge's "
    "zero had moved. That distorts the peaks and lows. Correct the levels on one "
    "side of that day, or keep only one side."
)
_SEASON = 45  # days on each side of the usual high or low water, which a cycle must cover


@dataclass(frozen=True)
class Gap:
    """Days in a row with no level; `first` and `last` are ISO dates."""

    first: str
    last: str
    days: int


@dataclass(frozen=True)
class Extreme:
    """One cycle's highest or lowest level, m."""

    date: str
    level: float


@dataclass(frozen=True)
class FloodPulse:
    """Levels in metres. A figure is None where the record is too short to give it.

    `peak` and `low` are the means of `peaks` and `lows`, one to a cycle, and their days count
    from 1 January (1 to 365). `monthly_levels` holds the monthly means of the longest run of whole
    calendar years, from January of `first_year`.
    """

    monthly_mean: list[float | None]
    monthly_sd: list[float | None]  # between years
    min: float
    max: float
    first: str
    last: str
    days: int  # those with a level
    gaps: list[Gap]
    peak: float | None
    peak_sd: float | None
    peak_day: int | None
    low: float | None
    low_sd: float | None
    low_day: int | None
    peaks: list[Extreme]
    lows: list[Extreme]
    monthly_levels: list[float] | None
    first_year: int | None
    warnings: Warnings = Warnings()

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def require_pulse(self, place: Text) -> None:
        """Refuse a record with no usual peak and low. `place` names it in the message."""
        if self.peak is None or self.low is None:
            raise InputError(
                "{place} does not cover a whole flood and a whole low water. Give a record of "
                "two years or more, with every month in it.",
                place=place,
            )


class _Usual(NamedTuple):
    level: float | None = None
    sd: float | None = None
    day: int | None = None


def flood_pulse(levels: pd.Series) -> FloodPulse:
    """Describe a series of levels in metres, indexed by date.

    For `monthly_levels` and the cycles' extremes, gaps of up to 45 days are filled: the departure
    from the usual level for the date is carried across the gap in a straight line.
    """
    read = _checked(levels)
    daily, warnings = _daily(read)
    by_month = daily.groupby(daily.index.month).mean().reindex(range(1, 13)).to_numpy()
    each_month = daily.resample("MS").mean()
    spread = each_month.groupby(each_month.index.month).std().reindex(range(1, 13))
    gaps = _gaps(daily)
    peaks: list[Extreme] = []
    lows: list[Extreme] = []
    monthly_levels, first_year = None, None
    if np.isnan(by_month).any():
        warnings.append(
            Message("Some months of the year have no level, so there is no usual flood.")
        )
    else:
        usual = np.interp(daily.index.day_of_year, MID_MONTH, by_month, period=365)
        filled = _fill(daily, usual)
        high_day, low_day = MID_MONTH[by_month.argmax()], MID_MONTH[by_month.argmin()]
        if np.ptp(by_month) > 1e-9:
            peaks = _extremes(filled, 1, high_day, low_day)
            lows = _extremes(filled, -1, low_day, high_day)
        monthly_levels, first_year = _whole_years(filled)
        warnings += moved_zeros(read)
        warnings += _doubts(daily, usual, min(len(peaks), len(lows)))
    if gaps:
        longest = max(gaps, key=lambda gap: gap.days)
        warnings.append(
            Counted(
                "Days with no level: {missing:,} of {days:,}, in {n:,} gap. The longest runs from "
                "{first} to {last}.",
                "Days with no level: {missing:,} of {days:,}, in {n:,} gaps. The longest runs "
                "from {first} to {last}.",
                len(gaps),
                missing=sum(gap.days for gap in gaps),
                days=len(daily),
                first=Worded(iso_date_name, longest.first),
                last=Worded(iso_date_name, longest.last),
            )
        )
    peak, low = _usual(peaks), _usual(lows)
    return FloodPulse(
        monthly_mean=_or_none(by_month), monthly_sd=_or_none(spread.to_numpy()),
        min=float(read.min()), max=float(read.max()),
        first=_iso(read.index[0]), last=_iso(read.index[-1]), days=int(daily.count()), gaps=gaps,
        peak=peak.level, peak_sd=peak.sd, peak_day=peak.day,
        low=low.level, low_sd=low.sd, low_day=low.day, peaks=peaks, lows=lows,
        monthly_levels=monthly_levels, first_year=first_year, warnings=warnings,
    )  # fmt: skip


def _checked(levels: pd.Series) -> pd.Series:
    import pandas as pd

    if not isinstance(levels, pd.Series) or not isinstance(levels.index, pd.DatetimeIndex):
        raise InputError("The levels must be a pandas Series indexed by date.")
    read = pd.to_numeric(levels, errors="coerce").astype(float)
    if np.isinf(read).any() or read.count() != levels.count() or not read.count():
        raise InputError("The levels must be finite numbers, and there must be at least one.")
    read = read.dropna()
    return read.groupby(read.index.tz_localize(None).normalize()).mean()


def _daily(read: pd.Series) -> tuple[pd.Series, list[Message]]:
    """A value or NaN for every day. A record of months is spread over their days."""
    if len(read) < 3 or not (read.index.is_month_start.all() or read.index.is_month_end.all()):
        return read.asfreq("D"), []
    days = read.to_period("M").resample("M").mean().resample("D").ffill().to_timestamp()
    return days, [
        Message("Each level was taken as its month's mean, so peaks and lows are understated.")
    ]


def _runs(flags: np.ndarray) -> np.ndarray:
    """The start of each run of True, and the position after its end."""
    return np.flatnonzero(np.diff(np.r_[0, flags.astype(int), 0])).reshape(-1, 2)


def _gaps(daily: pd.Series) -> list[Gap]:
    return [
        Gap(_iso(daily.index[start]), _iso(daily.index[stop - 1]), int(stop - start))
        for start, stop in _runs(daily.isna().to_numpy())
    ]


def _fill(daily: pd.Series, usual: np.ndarray) -> pd.Series:
    filled = daily.fillna((daily - usual).interpolate() + usual).clip(daily.min(), daily.max())
    for start, stop in _runs(daily.isna().to_numpy()):
        if stop - start > LONGEST_FILLED:
            filled.iloc[start:stop] = np.nan
    return filled


def _extremes(filled: pd.Series, sign: int, usual_day: float, opposite_day: float) -> list[Extreme]:
    """Cycles are cut at the opposite season, so that New Year splits no flood and no drought."""
    margin = 800  # days, so that the cycles at both ends can be sliced like the rest
    values = np.pad(sign * filled.to_numpy(), margin, constant_values=np.nan)
    origin = filled.index[0].to_datetime64().astype("datetime64[D]") - np.timedelta64(margin, "D")
    extremes = []
    for year in range(filled.index[0].year - 1, filled.index[-1].year + 1):
        start, stop = (
            int((np.datetime64(f"{each:04}-01-01") - origin).astype(int) + opposite_day)
            for each in (year, year + 1)
        )
        expected = start + int((usual_day - opposite_day) % 365)
        if np.isnan(values[expected - _SEASON : expected + _SEASON]).mean() > 0.1:
            continue
        at = start + int(np.nanargmax(values[start:stop]))
        # Beside a gap, the river may have gone further unseen.
        if not np.isnan(values[at - 1 : at + 2]).any():
            extremes.append(
                Extreme(str(origin + np.timedelta64(at, "D")), float(sign * values[at]))
            )
    return extremes


def _usual(extremes: list[Extreme]) -> _Usual:
    if not extremes:
        return _Usual()
    levels = np.array([extreme.level for extreme in extremes])
    dates = np.array([extreme.date for extreme in extremes], "datetime64[D]")
    days = (dates - dates.astype("datetime64[Y]")).astype(int)
    # A mean round the calendar: that of 30 December and 3 January is 1 January.
    angle = np.angle(np.exp(2j * np.pi * days / 365.25).mean())
    day = round(angle % (2 * np.pi) / (2 * np.pi) * 365.25) % 365 + 1
    sd = float(levels.std(ddof=1)) if len(levels) > 1 else None
    return _Usual(float(levels.mean()), sd, day)


def _whole_years(filled: pd.Series) -> tuple[list[float] | None, int | None]:
    """The longest run, and of equals the latest. The record's ends may each lack three days."""
    months = filled.resample("MS").agg(["mean", "count"])
    covered = months["count"] >= months.index.days_in_month - 3
    whole = covered.groupby(months.index.year).sum() == 12
    runs = _runs(whole.to_numpy())
    if not len(runs):
        return None, None
    start, stop = max(runs[::-1], key=lambda run: run[1] - run[0])
    years = whole.index[start:stop]
    return months["mean"][months.index.year.isin(years)].tolist(), int(years[0])


def moved_zeros(levels: pd.Series) -> Iterator[Message]:
    """A gauge that is reset shows a leap that the river never makes, and stays shifted by it."""
    days = levels.index.to_numpy().astype("datetime64[D]").astype(int)
    by_month = levels.groupby(levels.index.month).mean().reindex(range(1, 13)).interpolate()
    odd = levels.to_numpy() - np.interp(levels.index.day_of_year, MID_MONTH, by_month, period=365)
    leaps, waits = np.diff(odd), np.diff(days)
    if len(leaps) < 20:
        return
    least = max(_LEAST_SHIFT, 3 * np.quantile(np.abs(leaps), 0.95))
    for at in sorted(np.argsort(-np.abs(leaps))[:20] + 1):
        leap, wait = leaps[at - 1], waits[at - 1]
        if abs(leap) < least:
            continue
        # Across a gap, the river itself may have moved that far.
        spans = [10, 90, 365]
        if wait > np.median(waits) + 3:
            spans.append(3 * 365)
            drift = np.abs(np.interp(days + wait, days, odd, right=np.nan) - odd)
            if abs(leap) < 6 * np.nanmedian(drift):
                continue
        shifts = [
            np.median(odd[at:][days[at:] <= days[at] + span])
            - np.median(odd[:at][days[:at] >= days[at - 1] - span])
            for span in spans
        ]
        lasts = min(days[-1] - days[at], days[at - 1] - days[0]) >= 90
        if lasts and all(0.6 < shift / leap < 2 for shift in shifts):
            yield Message(
                MOVED_ZERO,
                leap=leap,
                day=Worded(iso_date_name, _iso(levels.index[at])),
            )


def _doubts(daily: pd.Series, usual: np.ndarray, cycles: int) -> Iterator[Message]:
    if not cycles:
        yield Message("The record does not cover a whole flood and a whole low water.")
    elif cycles < FEW_CYCLES:
        yield Counted(
            "The record covers only {n} whole cycle, too few to say how much floods vary.",
            "The record covers only {n} whole cycles, too few to say how much floods vary.",
            cycles,
        )
    if daily.var() > 0 and (unexplained := (daily - usual).var() / daily.var()) > 0.5:
        yield Message(
            "The time of year explains only {share:.0%} of the changes in level: this river "
            "has no regular flood pulse.",
            share=max(0, 1 - unexplained),
        )


def _or_none(values: np.ndarray) -> list[float | None]:
    return [None if np.isnan(value) else float(value) for value in values]


def iso_date_name(day: str) -> str:
    return date_name(datetime.date.fromisoformat(day))


def _iso(day: pd.Timestamp) -> str:
    return day.date().isoformat()
