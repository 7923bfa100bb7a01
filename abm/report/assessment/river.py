"""The words and tables of a gauge record."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import date, timedelta

from abm.assessment import FloodPulse
from abm.assessment.river import iso_date_name
from abm.messages import Worded
from abm.numerals import NONE
from abm.readers import Gauge
from abm.report.summary import Chart, Grid, Summary, of_assessment
from abm.translation import date_name, day_name, deferred, month_name, numeral, say

_ASSUMPTIONS = [
    deferred(
        "Levels are heights above the gauge's own zero, which may be negative and did not move."
    ),
    deferred("The usual year is the mean of the whole record, with no trend."),
]
_GAPS_SHOWN = 5


def summarise(pulse: FloodPulse, gauge: Gauge, name: str) -> Summary:
    months = list(zip(range(1, 13), pulse.monthly_mean, pulse.monthly_sd, strict=True))
    rows = [[month_name(month), _metres(mean), _metres(sd)] for month, mean, sd in months]
    grids = [
        Grid(say("The usual year"), ["", say("Mean level (m)"), say("SD between years (m)")], rows)
    ]
    if pulse.gaps:
        longest = sorted(pulse.gaps, key=lambda gap: -gap.days)[:_GAPS_SHOWN]
        title = say("Gaps") if len(longest) == len(pulse.gaps) else say("The longest gaps")
        rows = [
            [iso_date_name(gap.first), iso_date_name(gap.last), numeral(gap.days, ",")]
            for gap in longest
        ]
        grids.append(Grid(title, [say("From"), say("To"), say("Days")], rows))
    days = gauge.levels.index.strftime("%Y-%m-%d")
    return Summary(
        title=say("The river in {name}", name=name),
        findings=list(_findings(pulse, gauge)),
        grids=grids,
        charts=lambda: list(_charts(pulse, gauge)),
        assumptions=list(map(say, _ASSUMPTIONS)),
        reading=gauge.reading,
        warnings=of_assessment(pulse, gauge),
        records={
            "levels": [{"date": d, "level_m": v} for d, v in zip(days, gauge.levels, strict=True)],
            "months": [
                {"month": _in_english(month), "mean_m": mean, "sd_m": sd}
                for month, mean, sd in months
            ],
            "extremes": [
                {"kind": kind, "date": extreme.date, "level_m": extreme.level}
                for kind, extremes in (("peak", pulse.peaks), ("low", pulse.lows))
                for extreme in extremes
            ],
            "gaps": [asdict(gap) for gap in pulse.gaps],
        },
    )


def _in_english(month: int) -> str:
    return Worded(month_name, month).english


def _metres(level: float | None) -> str:
    return NONE if level is None else numeral(level, ".2f")


def _usually(level: float, sd: float | None, day: int) -> str:
    when = date(2001, 1, 1) + timedelta(day - 1)
    named = day_name(f"{when.day} {_in_english(when.month)}")
    if sd is None:
        return say("{level:.2f} m around {day}", level=level, day=named)
    return say("{level:.2f} m (SD {sd:.2f}) around {day}", level=level, sd=sd, day=named)


def _findings(pulse: FloodPulse, gauge: Gauge) -> Iterator[str]:
    if pulse.peak is not None and pulse.low is not None and pulse.peak_day and pulse.low_day:
        yield say(
            "The river usually peaks at {peak}, and falls to {low}.",
            peak=_usually(pulse.peak, pulse.peak_sd, pulse.peak_day),
            low=_usually(pulse.low, pulse.low_sd, pulse.low_day),
        )
    yield say(
        "The record runs from {first} to {last}. Its highest level is {high:.2f} m, on "
        "{high_date}, and its lowest {low:.2f} m, on {low_date}.",
        first=iso_date_name(pulse.first),
        last=iso_date_name(pulse.last),
        high=pulse.max,
        high_date=date_name(gauge.levels.idxmax()),
        low=pulse.min,
        low_date=date_name(gauge.levels.idxmin()),
    )


def _charts(pulse: FloodPulse, gauge: Gauge) -> Iterator[Chart]:
    from abm.report.assessment import river_figures as draw

    caption = say("Every year of the record laid over the calendar.")
    yield Chart("pulse", caption, lambda canvas: draw.usual_year(canvas, pulse, gauge.levels))
    caption = say("The whole record, with each cycle's peak and low, and the gaps.")
    yield Chart("record", caption, lambda canvas: draw.record(canvas, pulse, gauge.levels))
