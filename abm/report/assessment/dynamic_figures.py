"""The figures of a dynamic assessment."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from abm.assessment.dynamic.fit import DynamicFit
from abm.assessment.series import Series
from abm.report.axes import amounts_on_y, headline, kobe_quarters, label_years, years_on_x
from abm.report.style import BLUE, GREY, INK, RED
from abm.translation import either, numeral, say

_LOOKS = {"Schaefer": (BLUE, "-"), "Fox": (RED, "--")}


def index(canvas: Figure, table: pd.DataFrame, fits: dict[str, DynamicFit]) -> None:
    series = Series.of(table)
    left, right = canvas.subplots(1, 2, sharex=True)
    left.bar(series.year, series.catch, color=GREY)
    amounts_on_y(left, say("Catch (kg)"))
    right.plot(series.year, series.index, "o", color=INK, ms=4, label=say("Observed"))
    for name, fit in fits.items():
        if fit.annual:
            colour, style = _LOOKS[name]
            annual = pd.DataFrame(fit.annual)
            label = name if fit.identified else say("{name} (not identified)", name=name)
            right.plot(annual["year"], annual["fitted_index"], style, color=colour, label=label)
    if "index" in table:
        amounts_on_y(right, say("Index (the table's unit)"))
    else:
        amounts_on_y(right, say("Catch per unit of effort (kg)"))
    right.legend()
    for axes in (left, right):
        years_on_x(axes)
    sigmas = [fit.sigma for fit in fits.values() if fit.identified and fit.sigma is not None]
    title = say("These catches and this index do not fix the size of the stock")
    if sigmas:
        title = say(
            "The fit follows the index to within about {share:.0%} in a typical year",
            share=min(sigmas),
        )
    headline(canvas, title)


def biomass(canvas: Figure, fits: dict[str, DynamicFit]) -> None:
    panels = canvas.subplots(1, len(fits), sharey=True, squeeze=False)[0]
    top = max(year.biomass_high for fit in fits.values() for year in fit.annual)
    changes = []
    for axes, (name, fit) in zip(panels, fits.items(), strict=True):
        annual = pd.DataFrame(fit.annual)
        years, colour = annual["year"], _LOOKS[name][0]
        low, high = annual["biomass_low"], annual["biomass_high"]
        axes.fill_between(years, low, high, color=colour, alpha=0.15, lw=0, label=say("95%"))
        axes.plot(years, annual["biomass"], color=colour, label=say("Best fit"))
        first, last = fit.annual[0], fit.annual[-1]
        at_msy = first.biomass / first.b_over_bmsy
        axes.axhline(at_msy, color=INK, ls=":", label=say("Biomass at MSY"))
        axes.set_title(name)
        axes.legend()
        years_on_x(axes)
        changes.append(f"{numeral(last.biomass / first.biomass, '.0%')} ({name})")
    amounts_on_y(panels[0], say("Biomass (kg)"), 1.05 * top)
    title = say("The stock ends at {changes} of its first year's size", changes=either(changes))
    headline(canvas, title)


def kobe(canvas: Figure, fits: dict[str, DynamicFit]) -> None:
    panels = canvas.subplots(1, len(fits), squeeze=False)[0]
    for axes, (name, fit) in zip(panels, fits.items(), strict=True):
        _kobe_panel(axes, fit)
        axes.set_title(f"{name}: {_status(fit)}", size=9.5)
    statuses = {_status(fit) for fit in fits.values()}
    verdict = statuses.pop() if len(statuses) == 1 else say("the two models disagree on the status")
    year = next(iter(fits.values())).annual[-1].year
    headline(canvas, say("In {year}, at the best fit: {verdict}", year=year, verdict=verdict))


def _status(fit: DynamicFit) -> str:
    last = fit.annual[-1]
    heavy = last.f_over_fmsy > 1
    if last.b_over_bmsy < 1:
        return say("overfished, with overfishing") if heavy else say("overfished, no overfishing")
    return (
        say("not overfished, with overfishing") if heavy else say("not overfished, no overfishing")
    )


def _kobe_panel(axes: Axes, fit: DynamicFit) -> None:
    path = [(year.year, year.b_over_bmsy, year.f_over_fmsy) for year in fit.annual]
    _, stock, fishing = np.array(path).T
    across, up = fit.intervals["b_over_bmsy"], fit.intervals["f_over_fmsy"]
    right = 1.15 * max(1.8, stock.max(), across.high or 0)
    top = 1.1 * max(1.8, fishing.max(), up.high or 0)
    kobe_quarters(axes, right, top)
    axes.plot(stock, fishing, "o-", color=GREY, ms=3, lw=1)
    axes.hlines(fishing[-1], across.low or 0, across.high or right, color=INK)
    axes.vlines(stock[-1], up.low or 0, up.high or top, color=INK)
    axes.plot(stock[-1], fishing[-1], "o", color=INK, ms=8, mec="white")
    label_years(axes, [path[-1], path[0]])
