"""The figures of a length assessment."""

import math

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from abm.assessment.interval import Interval
from abm.assessment.lengths.elefan import Peaks
from abm.assessment.lengths.fit import Lengths
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline
from abm.report.style import BLUE, GREY, INK, RED
from abm.report.summary import span
from abm.translation import deferred, numeral, say

_MOST_POINTS = 5000


def growth(canvas: Figure, result: Lengths) -> None:
    frequencies, fit = result.frequencies, result.growth
    assert fit.moving_average is not None
    assert fit.rn is not None
    axes, times = canvas.subplots(), frequencies.times
    room = 0.85 * float(np.median(np.diff(times))) if len(times) > 1 else 0.2
    scores = Peaks.of(frequencies, fit.moving_average).scores
    for time, counts, score in zip(times, frequencies.counts, scores, strict=True):
        filled = counts > 0
        # Square roots keep the few old fish in sight beside the many young.
        bars = -room * np.sqrt(counts[filled] / counts.max())
        colours = np.where(score[filled] > 0, BLUE, "#c8c8c8")
        axes.barh(frequencies.midpoints[filled], bars, frequencies.width, time, color=colours)
    first, last = times[0] - 1.2 * room, times[-1] + 0.4 * room
    ages = np.linspace(0, math.ceil(fit.longevity), 600)
    for year in range(math.floor(first - ages[-1]), math.ceil(last)):
        axes.plot(year + fit.curve.birth + ages, fit.curve.length(ages), color=RED, lw=1.1)
    label = f"L∞ = {_with_interval(number(fit.linf, 3) + ' cm', fit.intervals.get('linf'))}"
    axes.axhline(fit.linf, color=INK, ls=":", label=label)
    top = 1.12 * max(fit.linf, frequencies.midpoints[-1])
    amounts_on_y(axes, say("Length (cm)"), top)
    axes.set_xlim(first, last)
    axes.set_xlabel(say("Month (a bar's length is the square root of its count)"))
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2.5, 5, 10]))
    axes.xaxis.set_major_formatter(
        lambda time, _: f"{time // 1:.0f}-{time % 1 * 12 // 1 + 1:02.0f}"
    )
    axes.legend(loc="upper right")
    axes.grid(False)
    title = deferred("Growth at K = {k} a year explains {share:.0%} of the peaks")
    headline(canvas, say(title, k=number(fit.k, 2), share=1 + math.log10(fit.rn)))


def catch_curve(canvas: Figure, result: Lengths) -> None:
    frequencies, curve, mortality = result.frequencies, result.catch_curve, result.mortality
    left, right = canvas.subplots(1, 2)
    midpoints, counts = frequencies.midpoints, frequencies.counts.sum(axis=0)
    colours = np.where(np.isin(midpoints, curve.length[curve.used]), BLUE, "#c8c8c8")
    left.bar(midpoints, counts, 0.9 * frequencies.width, color=colours)
    left.set_xlabel(say("Length (cm)"))
    amounts_on_y(left, say("Fish measured"))
    if (length := result.first_capture.length) is not None:
        left.axvline(length, color=RED, ls="--")
        left.set_title(say("First capture (dashed) at {length} cm", length=number(length, 3)))
    age, rate, used = curve.age, curve.log_rate, curve.used
    right.plot(age[used], rate[used], "o", color=BLUE, label=say("In the line"))
    right.plot(age[~used], rate[~used], "o", color=GREY, mfc="white", label=say("Not in the line"))
    right.set_xlabel(say("Age (years from zero length)"))
    right.set_ylabel(say("ln(fish ÷ years spent in the class)"))
    right.legend()
    if curve.line is None or mortality.z is None:
        headline(canvas, say("These lengths give no falling catch curve"))
        return
    right.plot(age[used], curve.line.intercept + curve.line.slope * age[used], color=INK)
    yearly = say("{rate} a year", rate=number(mortality.z, 3))
    z = _with_interval(yearly, mortality.intervals.get("z"))
    headline(canvas, say("Numbers fall with age at Z = {z}", z=z))


def length_weight(canvas: Figure, result: Lengths, table: pd.DataFrame) -> None:
    fit = result.length_weight
    assert fit is not None
    axes, weighed = canvas.subplots(), table[table["weight"] > 0]
    shown = weighed.iloc[:: math.ceil(len(weighed) / _MOST_POINTS)]
    axes.plot(shown["length"], shown["weight"], "o", color=BLUE, ms=3, alpha=0.3, mew=0)
    lengths = np.linspace(weighed["length"].min(), weighed["length"].max(), 100)
    label = f"W = {number(fit.a, 3)} × L^{numeral(fit.b, '.3f')}"
    axes.plot(lengths, fit.a * lengths**fit.b, color=INK, label=label)
    axes.set_xlabel(say("Length (cm)"))
    amounts_on_y(axes, say("Weight (g)"))
    axes.legend()
    power = _with_interval(number(fit.b, 3), fit.intervals["b"])
    headline(canvas, say("Weight grows as length to the power {power}", power=power))


def _with_interval(text: str, interval: Interval | None) -> str:
    return (
        say("{value} (95%: {interval})", value=text, interval=span(interval)) if interval else text
    )
