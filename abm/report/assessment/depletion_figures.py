"""The figure of a depletion assessment."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from abm.assessment import Depletion
from abm.assessment.depletion.estimators import Estimate, before
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline
from abm.report.style import BLUE, GREEN, INK
from abm.report.summary import span
from abm.text import printable
from abm.translation import deferred, say


def decline(
    canvas: Figure, stock: Depletion, periods: pd.DataFrame, species: str, unit: str, ricker: bool
) -> None:
    catch, effort = periods["catch"].to_numpy(), periods["effort"].to_numpy()
    rate = catch / effort
    left, right = canvas.subplots(1, 2, sharey=True)
    for axes, amounts, name, fit, label in (
        (left, catch, "Leslie", stock.leslie, say("Catch so far ({unit})", unit=unit)),
        (right, effort, "DeLury", stock.delury, say("Effort so far (the table's unit)")),
    ):
        axes.plot(before(amounts, ricker), rate, "o", color=INK, ms=4.5, clip_on=False)
        axes.set_xlabel(label)
        axes.xaxis.set_major_formatter(lambda value, _: number(value))
        axes.locator_params(axis="x", nbins=5)
        estimate = f"{number(fit.population, 3)} ({span(fit.intervals.get('population'))})"
        axes.set_title(f"{name}: " + (estimate if fit.population else say("no estimate")))
    _leslie(left, stock.leslie, catch.sum())
    if stock.delury.population and (q := stock.delury.catchability):
        spent = np.linspace(0, effort.sum(), 100)
        right.plot(spent, q * stock.delury.population * np.exp(-q * spent), color=GREEN)
    amounts_on_y(left, say("Catch per unit of effort"), 1.2 * rate.max())

    headline(canvas, _trend(stock.leslie, printable(species)[:40]))


def _trend(fit: Estimate, species: str) -> str:
    if not fit.population:
        alone = deferred("The catch rate does not fall as fish are removed")
        named = deferred("{species}: the catch rate does not fall as fish are removed")
    elif fit.intervals["population"].high is None:
        alone = deferred("The catch rate may fall as fish are removed")
        named = deferred("{species}: the catch rate may fall as fish are removed")
    else:
        alone = deferred("The catch rate falls as fish are removed")
        named = deferred("{species}: the catch rate falls as fish are removed")
    return say(named, species=species) if species else say(alone)


def _leslie(axes: Axes, fit: Estimate, total_catch: float) -> None:
    if not fit.population or not fit.catchability:
        return
    interval = fit.intervals["population"]
    # Out to the estimate, unless that would squeeze the data into a corner.
    reach = 1.05 * min(max(interval.high or 1.5 * fit.population, total_catch), 5 * total_catch)
    axes.plot([0, fit.population], [fit.catchability * fit.population, 0], color=BLUE)
    if fit.population < reach:
        limits = (interval.low or 0, interval.high or reach)
        axes.axvspan(*limits, color=BLUE, alpha=0.1, lw=0, label=say("Population, 95%"))
        axes.legend(loc="upper right")
    axes.set_xlim(-0.03 * reach, reach)
