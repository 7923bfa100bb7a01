"""The figures of an assessment from interviews."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from abm.assessment import Interviews
from abm.numerals import number, rough
from abm.report.axes import headline
from abm.report.style import BLUE, GREY, INK, RED
from abm.translation import deferred, numeral, say


def status(canvas: Figure, result: Interviews, answers: pd.DataFrame) -> None:
    set_aside = [fisher for fishers in result.set_aside.values() for fisher in fishers]
    used = answers[~answers["fisher"].isin(set_aside)]
    depletions = 2 * used["catch_rate_now"] / (used["unfished_low"] + used["unfished_high"])
    above, below = canvas.subplots(2, sharex=True, height_ratios=[3, 2])
    draws = result.draws["depletion"]
    shares = np.full(len(draws), 100 / len(draws))
    above.hist(draws, np.linspace(0, 1, 101), weights=shares, color=BLUE)
    above.set_ylabel(say("Draws (%)"))
    below.hist(depletions.clip(upper=1), np.linspace(0, 1, 41), color=GREY, rwidth=0.9)
    below.set_ylabel(say("Fishers"))
    below.locator_params(axis="y", integer=True)
    below.set_xlabel(say("Stock as a share of its unfished size"))
    below.xaxis.set_major_formatter(lambda value, _: numeral(value, ".0%"))
    below.set_xlim(0, 1)
    for axes in (above, below):
        axes.axvspan(0, 0.5, color=RED, alpha=0.08, lw=0)
    above.text(0.01, 0.95, say("Overfished"), color=RED, transform=above.transAxes, va="top")
    spread = result.depletion
    title = deferred(
        "Fishers put the stock at {share:.0%} of its unfished size (95% interval: {low:.0%} to "
        "{high:.0%})"
    )
    headline(canvas, say(title, share=spread.median, low=spread.low, high=spread.high))


def reference_points(canvas: Figure, result: Interviews) -> None:
    labels = {"msy": say("MSY (kg a year)"), "fmsy": say("Fishing mortality at MSY (a year)")}
    shown = [key for key in labels if key in result.draws]
    panels = canvas.subplots(1, len(shown), squeeze=False)[0]
    for axes, key in zip(panels, shown, strict=True):
        draws, spread = result.draws[key], getattr(result, key)
        bins = np.linspace(0, 1.1 * np.quantile(draws, 0.995), 70)
        axes.axvspan(spread.low, spread.high, color=BLUE, alpha=0.1, lw=0, label=say("95%"))
        axes.hist(draws, bins, weights=np.full(len(draws), 100 / len(draws)), color=BLUE)
        axes.axvline(spread.median, color=INK, label=say("Median"))
        axes.set_xlabel(labels[key])
        axes.xaxis.set_major_formatter(lambda value, _: number(value))
        axes.locator_params(axis="x", nbins=4)
    panels[0].set_ylabel(say("Draws (%)"))
    panels[-1].legend(loc="upper right")
    first = getattr(result, shown[0])
    if shown[0] == "msy":
        title = deferred("MSY probably lies between {low} and {high} kg a year")
    else:
        title = deferred("F at MSY probably lies between {low} and {high} a year")
    headline(canvas, say(title, low=rough(first.low), high=rough(first.high)))
