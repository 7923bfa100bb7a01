"""The figures of a state-space assessment."""

import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from abm.assessment import StateSpace
from abm.assessment.state_space.fit import Estimate
from abm.assessment.state_space.record import index_name
from abm.numerals import number, rough
from abm.report.axes import amounts_on_y, headline, kobe_quarters, label_years, years_on_x
from abm.report.style import BLUE, GREY, INK, ORANGE, RED
from abm.translation import deferred, say


def _band(axes: Axes, years: Sequence[int], values: Sequence[Estimate], label: str) -> None:
    median, low, high = np.array([(each.median, each.low, each.high) for each in values]).T
    axes.fill_between(years, low, high, color=BLUE, alpha=0.15, lw=0)
    axes.plot(years, median, color=BLUE, label=label)


def _short(value: float) -> str:
    return f"{number(value / 1e6)}M" if 1e6 <= value < 1e12 else number(value)


def kobe(canvas: Figure, result: StateSpace, title: str) -> None:
    axes = canvas.subplots()
    path = [(y.year, y.b_over_bmsy.median, y.f_over_fmsy.median) for y in result.annual]
    _, stock, fishing = np.array(path).T
    right = 1.15 * max(1.8, stock.max(), result.estimates["b_over_bmsy"].high)
    kobe_quarters(axes, right, 1.1 * max(1.8, fishing.max(), result.estimates["f_over_fmsy"].high))
    cloud = result.draws["b_over_bmsy"][::3], result.draws["f_over_fmsy"][::3]
    axes.plot(*cloud, ".", color=BLUE, ms=3, alpha=0.3, mew=0)
    axes.plot(stock, fishing, "o-", color=GREY, ms=3, lw=1)
    axes.plot(stock[-1], fishing[-1], "o", color=INK, ms=8, mec="white")
    label_years(axes, [path[-1], path[0]])
    headline(canvas, title)


def stock(canvas: Figure, result: StateSpace) -> None:
    left, right = canvas.subplots(1, 2, sharex=True)
    years, catches = [y.year for y in result.annual], [y.catch for y in result.annual]
    msy, last = result.estimates["msy"], result.estimates["b_over_bmsy"]
    left.bar(years, catches, color=GREY)
    _band(left, years, [msy] * len(years), say("MSY"))
    amounts_on_y(left, say("Catch (kg)"), 1.1 * max(*catches, min(msy.high, 2 * msy.median)))
    _band(right, years, [y.b_over_bmsy for y in result.annual], say("All years"))
    for place, peel in enumerate(result.retrospective):
        path, label = peel.b_over_bmsy[:-1], None if place else say("Fewer years")
        right.plot(years[: len(path)], path, color=ORANGE, lw=0.8, label=label)
    right.axhline(1, color=INK, ls=":")
    amounts_on_y(right, say("Biomass ÷ biomass at MSY"))
    for axes in (left, right):
        years_on_x(axes)
        axes.legend()
    headline(
        canvas,
        say(
            "The stock ends at {low:.1f} to {high:.1f} times its size at MSY",
            low=last.low,
            high=last.high,
        ),
    )


def indices(canvas: Figure, result: StateSpace) -> None:
    canvas.set_figheight(1 + 2.2 * len(result.indices))
    rows = canvas.subplots(len(result.indices), 2, sharex=True, squeeze=False)
    years = [y.year for y in result.annual]
    for (left, right), (name, index) in zip(rows, result.indices.items(), strict=True):
        _band(left, years, index.fitted, say("Fit"))
        left.plot(years, np.array(index.observed, float), "o", color=INK, ms=3.5)
        for peel in result.retrospective:
            left.plot(peel.year, peel.predicted.get(name, np.nan), "x", color=RED)
        amounts_on_y(left, str(index_name(name))[:30])
        right.bar(years, np.array(index.residuals, float), color=GREY)
        right.set_ylabel(say("ln(seen ÷ fitted)"))
    for axes in rows[-1]:
        years_on_x(axes)
    title = say("The record is too short to test the fit's predictions")
    if result.mase is not None:
        title = say(
            'A year ahead, the fit errs {mase:.2f} times as much as "the same as last year"',
            mase=result.mase,
        )
    headline(canvas, title)


def priors(canvas: Figure, result: StateSpace, labels: dict[str, str]) -> None:
    names = [name for name in labels if name in result.priors and name != "spawning_sensitivity"]
    canvas.set_figheight(2.9)
    for axes, name in zip(canvas.subplots(1, len(names)), names, strict=True):
        prior, logged = result.priors[name], name != "flood_effect"
        forth, back = (np.log, np.exp) if logged else (np.asarray, np.asarray)
        draws, (low, high) = forth(result.draws[name]), forth([prior.low, prior.high])
        grid = np.linspace(min(low, draws.min()), max(high, draws.max()), 41)
        spread = (high - low) / (2 * 1.96)
        density = np.exp(-0.5 * ((grid - (low + high) / 2) / spread) ** 2)
        axes.plot(
            back(grid), density / (spread * np.sqrt(2 * np.pi)), color=INK, label=say("Prior")
        )
        heights = np.histogram(draws, grid, density=True)[0]
        axes.stairs(
            heights, back(grid), fill=True, color=BLUE, alpha=0.6, label=say("With the data")
        )
        if logged:
            axes.set_xscale("log")
            axes.xaxis.set_major_locator(LogLocator(subs=(1,) if np.ptp(grid) > 3.5 else (1, 3)))
            axes.xaxis.set_minor_formatter(NullFormatter())
        axes.xaxis.set_major_formatter(lambda value, _: _short(value))
        axes.set(yticks=[], ylim=(0, None))
        axes.set_title(textwrap.fill(say(labels[name]), 24), size=8.5)
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=2)
    # A prior on the fishing narrows MSY by itself, so it is then the one to judge the data by.
    name, title = (
        "msy",
        deferred("With the data, MSY's range goes from {before}-fold to {after}-fold"),
    )
    if "peak_fishing" in names:
        name = "peak_fishing"
        title = deferred(
            "With the data, the range of F ÷ F_MSY goes from {before}-fold to {after}-fold"
        )
    before, after = (
        rough(e.high / e.low, 2) for e in (result.priors[name], result.estimates[name])
    )
    headline(canvas, say(title, before=before, after=after))
