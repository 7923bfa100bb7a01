"""The figures of a gauge record."""

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.figure import Figure

from abm.assessment import FloodPulse
from abm.assessment.river import MID_MONTH
from abm.report.axes import headline
from abm.report.style import BLUE, GREY, INK, ORANGE, RED, SKY
from abm.translation import current, deferred, month_name, say

_LEVEL = deferred("Level on the gauge (m)")


def usual_year(canvas: Figure, pulse: FloodPulse, levels: pd.Series) -> None:
    axes = canvas.subplots()
    line = _broken_at_gaps(levels, pulse)
    years = line.groupby(line.index.year)
    for position, (_, year) in enumerate(years):
        label = None if position else say("Each year")
        faint = max(0.15, years.ngroups**-0.4)
        axes.plot(year.index.day_of_year, year, color=GREY, lw=0.6, alpha=faint, label=label)
    mean, sd = np.array([pulse.monthly_mean, pulse.monthly_sd], float)
    axes.errorbar(
        MID_MONTH, mean, sd, fmt="o-", color=BLUE, capsize=3, label=say("Monthly mean ± SD")
    )
    axes.set_xticks(MID_MONTH, [month_name(month, "abbreviated") for month in range(1, 13)])
    axes.set_xlim(1, 366)
    axes.set_ylabel(say(_LEVEL))
    canvas.legend(loc="outside lower center", ncols=2)
    title = say("The record does not cover every month of the year")
    if not np.isnan(mean).any():
        title = say(
            "The river is highest in {highest}, {rise:.1f} m above its level in {lowest}",
            highest=month_name(int(mean.argmax()) + 1),
            rise=np.ptp(mean),
            lowest=month_name(int(mean.argmin()) + 1),
        )
    headline(canvas, title if np.ptp(levels.to_numpy()) else say("The level never changes"))


def record(canvas: Figure, pulse: FloodPulse, levels: pd.Series) -> None:
    axes = canvas.subplots()
    axes.plot(_broken_at_gaps(levels, pulse), color=SKY, lw=0.7, label=say("Level"))
    for label, extremes, colour in (
        (say("Peaks"), pulse.peaks, INK),
        (say("Lows"), pulse.lows, RED),
    ):
        if extremes:
            dates = np.array([extreme.date for extreme in extremes], "datetime64[D]")
            axes.plot(dates, [each.level for each in extremes], ".", color=colour, label=label)
    if pulse.gaps:
        spans = [(date2num(np.datetime64(gap.first)), gap.days) for gap in pulse.gaps]
        strip = axes.get_xaxis_transform()
        axes.broken_barh(
            spans, (0, 0.025), label=say("Gaps"), color=ORANGE, lw=0.5, transform=strip
        )
    axes.xaxis.set_major_formatter(_date_ticks())
    axes.set_ylabel(say(_LEVEL))
    canvas.legend(loc="outside lower center", ncols=4)
    title = deferred("The level ran from {low:.2f} m in {low_year} to {high:.2f} m in {high_year}")
    years = {"low_year": levels.idxmin().year, "high_year": levels.idxmax().year}
    headline(canvas, say(title, low=pulse.min, high=pulse.max, **years))


def _date_ticks() -> ConciseDateFormatter:
    """Matplotlib names months only in English, so other languages get them as numbers."""
    if current() == "en":
        return ConciseDateFormatter(AutoDateLocator())
    forms = ["%Y", "%m/%Y", "%d/%m/%Y", *["%d/%m %Hh"] * 3]  # by the step between ticks
    return ConciseDateFormatter(
        AutoDateLocator(), formats=forms, zero_formats=forms, show_offset=False
    )


def _broken_at_gaps(levels: pd.Series, pulse: FloodPulse) -> pd.Series:
    """The line breaks at a gap, unless that is only the usual wait between two readings."""
    wait = levels.index.to_series().diff().dt.days.median()
    starts = pd.DatetimeIndex([gap.first for gap in pulse.gaps if gap.days >= 2 * wait - 1])
    return levels.reindex(levels.index.union(starts))
