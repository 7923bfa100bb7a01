"""The words and tables of a gauge record."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date, timedelta

from abm.assessment import FloodPulse
from abm.readers import Gauge
from abm.report.summary import NONE, Chart, Grid, Summary
from abm.translation import month_name

_ASSUMPTIONS = [
    "Levels are heights above the gauge's own zero, which may be negative and did not move.",
    "The usual year is the mean of the whole record, with no trend.",
]
_GAPS_SHOWN = 5


def summarise(pulse: FloodPulse, gauge: Gauge, name: str) -> Summary:
    months = list(
        zip(
            [month_name(month) for month in range(1, 13)],
            pulse.monthly_mean,
            pulse.monthly_sd,
            strict=True,
        )
    )
    rows = [[month, _metres(mean), _metres(sd)] for month, mean, sd in months]
    grids = [Grid("The usual year", ["", "Mean level (m)", "SD between years (m)"], rows)]
    if pulse.gaps:
        longest = sorted(pulse.gaps, key=lambda gap: -gap.days)[:_GAPS_SHOWN]
        title = "Gaps" if len(longest) == len(pulse.gaps) else "The longest gaps"
        rows = [[gap.first, gap.last, f"{gap.days:,}"] for gap in longest]
        grids.append(Grid(title, ["From", "To", "Days"], rows))
    days = gauge.levels.index.strftime("%Y-%m-%d")
    return Summary(
        title=f"The river in {name}",
        findings=list(_findings(pulse, gauge)),
        grids=grids,
        charts=lambda: _charts(pulse, gauge),
        assumptions=_ASSUMPTIONS,
        reading=gauge.reading,
        warnings=[*gauge.warnings, *pulse.warnings],
        records={
            "levels": [{"date": d, "level_m": v} for d, v in zip(days, gauge.levels, strict=True)],
            "months": [{"month": month, "mean_m": mean, "sd_m": sd} for month, mean, sd in months],
            "extremes": [
                {"kind": kind, "date": extreme.date, "level_m": extreme.level}
                for kind, extremes in (("peak", pulse.peaks), ("low", pulse.lows))
                for extreme in extremes
            ],
            "gaps": [asdict(gap) for gap in pulse.gaps],
        },
    )


def _metres(level: float | None) -> str:
    return NONE if level is None else f"{level:.2f}"


def _usually(level: float, sd: float | None, day: int) -> str:
    when = date(2001, 1, 1) + timedelta(day - 1)
    spread = "" if sd is None else f" (SD {sd:.2f})"
    return f"{level:.2f} m{spread} around {when.day} {[month_name(month) for month in range(1, 13)][when.month - 1]}"


def _findings(pulse: FloodPulse, gauge: Gauge) -> Iterator[str]:
    if pulse.peak is not None and pulse.low is not None and pulse.peak_day and pulse.low_day:
        yield (
            f"The river usually peaks at {_usually(pulse.peak, pulse.peak_sd, pulse.peak_day)}, "
            f"and falls to {_usually(pulse.low, pulse.low_sd, pulse.low_day)}."
        )
    yield (
        f"The record runs from {pulse.first} to {pulse.last}. Its highest level is "
        f"{pulse.max:.2f} m, on {gauge.levels.idxmax():%Y-%m-%d}, and its lowest {pulse.min:.2f} "
        f"m, on {gauge.levels.idxmin():%Y-%m-%d}."
    )


def _charts(pulse: FloodPulse, gauge: Gauge) -> list[Chart]:
    from abm.report.assessment import river_figures as draw

    return [
        Chart(
            "pulse",
            "Every year of the record laid over the calendar.",
            lambda canvas: draw.usual_year(canvas, pulse, gauge.levels),
        ),
        Chart(
            "record",
            "The whole record, with each cycle's peak and low, and the gaps.",
            lambda canvas: draw.record(canvas, pulse, gauge.levels),
        ),
    ]
