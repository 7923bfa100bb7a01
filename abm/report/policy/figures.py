"""The figures of a comparison."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import leader
from abm.batch.deciding.statistics import band
from abm.batch.deciding.verdicts import assessed_ratios
from abm.model.output.economics import economics
from abm.model.output.status import kobe_trail
from abm.numerals import number, rough
from abm.report.axes import amounts_on_y, headline, years_on_x
from abm.report.experiment.labels import score_label
from abm.report.policy import place_figures, species_figures
from abm.report.policy.futures import colours, draw_futures, draw_gains, legend
from abm.report.style import BLUE, GREY, INK, ORANGE, RED, SKY, wrapped
from abm.report.summary import Chart, between
from abm.scenario.schema import stocks_of
from abm.translation import month_initials, month_name, numeral, plural, say

_CATCHES = {"reported_catch": BLUE, "illegal_catch": ORANGE, "subsistence_catch": GREY}


def charts(runs: PairedRuns) -> list[Chart]:
    def chart(name: str, draw: Callable[..., None], *caption: str) -> Chart:
        return Chart(name, " ".join(caption), lambda canvas: draw(canvas, runs))

    species = [*species_figures.charts(runs), *place_figures.charts(runs)]
    season = chart(
        "season", draw_season, say("The average year: catch by month, and the river's level.")
    )
    if runs.fishery.history:
        futures = say(
            "The logged past, and each policy's future. Lines are medians; bands hold 80% "
            "of the draws, for the baseline and the advised policy."
        )
        gains = say(
            "Each policy against the baseline, in the same draw and the same floods: the "
            "median, and the range that holds 80% of the draws."
        )
        against = [chart("gains", draw_gains, gains)] * (len(runs.scenarios) > 1)
        return [chart("years", draw_futures, futures), *species, *against, season]
    years = [say("Stock, catch and profit, year by year.")]
    if runs.replicates > 1:
        years.append(say("Lines are means; bands hold 80% of the replicates."))
    found = [chart("years", draw_years, *years), *species, season]
    if not runs.truth.msy:
        return found
    curve = say(
        "The catch that each level of effort can sustain, and where each policy ends up (its "
        "last ten years). MEY is the catch of most profit; at Gordon's open-access point the "
        "whole revenue goes in costs."
    )
    kobe = say("Kobe plot. Each trail runs from year 1, by five-year means, to its dot.")
    assessed = say(
        "What an assessor would see. Left: true and reported catch. Right: Schaefer's MSY, "
        "fitted to each run's reported catch and effort, spin-up included."
    )
    found += [chart("yield", draw_yield, curve), chart("kobe", draw_kobe, kobe)]
    return [*found, chart("assessed", draw_assessed, assessed)]


def _note(axes: Axes, text: str, at: tuple[float, float], offset: Any, **style: Any) -> None:
    axes.annotate(text, at, offset, textcoords="offset points", **style)


def _reference(axes: Axes, level: float, label: str) -> None:
    axes.axhline(level, color=INK, lw=0.8, ls="--")
    _note(axes, label, (1, level), (2, 0), xycoords=("axes fraction", "data"), va="center", size=8)


def _ending(runs: PairedRuns) -> str:
    means = runs.means
    best = leader(means, "final_biomass_ratio") if len(means) > 1 else next(iter(means))
    if best is None:
        return say("Every policy is widely broken")
    ratio = means[best]["final_biomass_ratio"]
    if len(means) == 1:
        return say("Under {best}, the stock ends at {ratio:.2f} × B_MSY", best=best, ratio=ratio)
    if runs.broken:
        return say(
            "Widely broken rules aside, the stock ends highest under {best}: {ratio:.2f} × B_MSY",
            best=best,
            ratio=ratio,
        )
    return say(
        "The stock ends highest under {best}, at {ratio:.2f} × B_MSY", best=best, ratio=ratio
    )


def draw_years(canvas: Figure, runs: PairedRuns) -> None:
    canvas.set_size_inches(9, 3.7)
    headline(canvas, _ending(runs))
    panels = {
        "mean_biomass": say("Stock, kg"),
        "catch": say("Catch, kg a year"),
        "profit": score_label("profit", runs.fishery.currency),
    }
    axes = dict(zip(panels, canvas.subplots(1, 3), strict=True))
    for policy, colour in colours(runs).items():
        annual = runs.series(policy)
        for column, panel in axes.items():
            years, values = annual["year"][0], annual[column]
            marker = "o" if len(years) == 1 else ""
            panel.plot(years, values.mean(axis=0), color=colour, lw=1.6, marker=marker)
            low, _, high = band(values)
            panel.fill_between(years, low, high, color=colour, alpha=0.12, lw=0)
    _reference(axes["mean_biomass"], runs.truth.bmsy, say("B_MSY"))
    _reference(axes["catch"], runs.truth.msy, say("MSY"))
    for column, panel in axes.items():
        bottom, top = panel.get_ylim()
        amounts_on_y(panel, "")
        panel.set_ylim(min(bottom, 0) if column == "profit" else 0, max(top, 0) or None)
        panel.set_title(panels[column])
        years_on_x(panel)
    legend(canvas, runs)


def draw_season(canvas: Figure, runs: PairedRuns) -> None:
    count = len(runs.scenarios)
    columns = min(count, 3)
    rows = math.ceil(count / columns)
    canvas.set_size_inches(9, 1.2 + 2.1 * rows)
    grid = canvas.subplots(rows, columns, sharey=True, squeeze=False).ravel()
    months, tallest = np.arange(12) + 0.5, 0.0
    for position, (policy, scenario) in enumerate(runs.scenarios.items()):
        axes = grid[position]
        year = {k: v.mean(axis=0) for k, v in runs.series(policy, "season").items()}
        stacked = np.zeros(12)
        for column, colour in _CATCHES.items():
            axes.bar(months, year[column], 0.8, bottom=stacked, color=colour, zorder=2)
            stacked += year[column]
        tallest = max(tallest, stacked.max())
        if closure := scenario.closed_season:
            steps = [closure.steps_of(name) for name in stocks_of(scenario)]
            closed = np.repeat(np.any(steps, axis=0), 2)
            edges = np.repeat(np.arange(49) / 4, 2)[1:-1]
            tall = axes.get_xaxis_transform()
            axes.fill_between(edges, 0, 1, closed, transform=tall, color=RED, alpha=0.13, lw=0)
        axes.set(title=wrapped(policy, 90 // columns), xlim=(0, 12))
        axes.set_xticks(months, month_initials())
        axes.grid(False, axis="x")
        river = axes.twinx()
        river.plot(months, year["river_level"], color=SKY, lw=2)
        river.grid(False)
        if position % columns == columns - 1 or position == count - 1:
            river.set_ylabel(say("River level, m"))
        else:
            river.set_yticks([])
        if position == 0:
            month = month_name(int(year["catch"].argmax()) + 1)
            peak = say("Under {policy}, the catch peaks in {month}", policy=policy, month=month)
            nothing = say("Nothing is caught under {policy}", policy=policy)
            headline(canvas, peak if stacked.any() else nothing)
    for axes in grid[::columns]:
        amounts_on_y(axes, say("Catch, kg a month"), 1.08 * tallest or 1)
    for axes in grid[count:]:
        axes.set_visible(False)
    keys = {
        say("Legal"): Patch(color=BLUE),
        say("Illegal"): Patch(color=ORANGE),
        say("Subsistence"): Patch(color=GREY),
        say("Closed season"): Patch(color=RED, alpha=0.13),
        say("River level"): Line2D([], [], color=SKY, lw=2),
    }
    canvas.legend(keys.values(), keys, loc="outside lower center", ncols=5)


def draw_yield(canvas: Figure, runs: PairedRuns) -> None:
    canvas.set_size_inches(9, 4.2)
    effort, catch, costs, points = economics(runs.fishery)
    axes, days = canvas.subplots(), {name: rough(place[0], 2) for name, place in points.items()}
    axes.plot(effort, catch, color=INK)
    if costs is not None:
        axes.plot(effort, costs, color=GREY, ls=":", label=say("Costs, in kg of fish"))
        axes.legend(loc="lower center")
    title = say("The largest lasting catch takes {effort_msy} fisher-days", effort_msy=days["msy"])
    if "mey" in days:
        title = say(
            "The largest lasting catch takes {effort_msy} fisher-days; the most profit, {mey}",
            effort_msy=days["msy"],
            mey=days["mey"],
        )
    headline(canvas, title)
    labels = {"msy": say("MSY"), "mey": say("MEY"), "open": say("Open-access point")}
    offsets = {"msy": (0, 30), "mey": (-35, 22), "open": (0, -62)}
    for name, place in points.items():
        axes.plot(*place, "D", color=INK, mfc="white", ms=6)
        line = {"arrowstyle": "-", "color": GREY, "lw": 0.7}
        _note(axes, labels[name], place, offsets[name], ha="center", arrowprops=line)
    top = 1.25 * runs.truth.msy
    for policy, colour in colours(runs).items():
        annual = runs.series(policy)
        x, y = (annual[name][:, -10:].mean(axis=1) for name in ("effort", "catch"))
        axes.plot(x, y, ".", color=colour, alpha=0.3, ms=4)
        axes.plot(x.mean(), y.mean(), "o", color=colour, mec="white", ms=9, zorder=3)
        top = max(top, 1.05 * y.max())
    amounts_on_y(axes, say("Catch, kg a year"), top)
    axes.set_xlabel(say("Effort, fisher-days a year"))
    axes.set_xlim(0)
    axes.xaxis.set_major_formatter(lambda value, _: number(value))
    legend(canvas, runs)


def draw_kobe(canvas: Figure, runs: PairedRuns) -> None:
    canvas.set_size_inches(9, 4.4)
    axes, safe = canvas.subplots(), 0
    right = top = 1.5
    for policy, colour in colours(runs).items():
        stock, pressure, healthy = kobe_trail(runs.series(policy), runs.truth)
        axes.plot(stock, pressure, color=colour, lw=1.2)
        axes.plot(stock[-1], pressure[-1], "o", color=colour, mec="white", ms=10, zorder=3)
        right, top = max(right, 1.1 * stock.max()), max(top, 1.1 * pressure.max())
        safe += healthy
    left, bottom = min(0.5, axes.get_xlim()[0]), min(0.5, axes.get_ylim()[0])
    left, bottom = max(left, 0), max(bottom, 0)
    for x, y, shade, label in (
        (left, top, "#f8ddd0", say("Overfished, and overfishing")),
        (right, top, "#fcf3d6", say("Overfishing")),
        (left, bottom, "#fcf3d6", say("Overfished, recovering")),
        (right, bottom, "#d9f0e8", say("Healthy")),
    ):
        axes.fill_between([1, x], 1, y, color=shade, lw=0, zorder=0)
        across, ha = (5, "left") if x < 1 else (-5, "right")
        up, va = (5, "bottom") if y < 1 else (-5, "top")
        _note(axes, label, (x, y), (across, up), ha=ha, va=va, color="#555555")
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=say("Stock, B ÷ B_MSY"))
    axes.set_ylabel(say("Fishing mortality, F ÷ F_MSY"))
    axes.grid(False)
    count = len(runs.scenarios)
    title = plural(
        "{n} of {count} policies ends in the healthy quarter",
        "{n} of {count} policies end in the healthy quarter",
        safe,
        count=count,
    )
    alone = say("The fishery ends in the healthy quarter")
    if not safe:
        alone = say("The fishery ends outside the healthy quarter")
    headline(canvas, title if count > 1 else alone)
    legend(canvas, runs)


def draw_assessed(canvas: Figure, runs: PairedRuns) -> None:
    canvas.set_size_inches(9, 1.9 + 0.4 * len(runs.scenarios))
    catches, fits = canvas.subplots(1, 2, sharey=True)
    errors = []
    for row, (policy, colour) in enumerate(colours(runs).items()):
        annual = runs.series(policy)
        catches.barh(row, annual["catch"].mean(), 0.6, color=colour, alpha=0.3)
        catches.barh(row, annual["reported_catch"].mean(), 0.6, color=colour)
        if len(ratios := assessed_ratios(runs, policy)):
            low, middle, high = band(ratios)
            fits.plot([low, high], [row, row], color=colour, lw=2)
            fits.plot(middle, row, "o", color=colour)
            errors.append(middle)
        else:
            _note(fits, say("no fit"), (1, row), (4, 0), va="center")
    fits.axvline(1, color=INK, lw=0.8, ls="--")
    fits.set_xlabel(say("Assessed MSY ÷ true MSY (median; 80% of runs)"))
    catches.set_yticks(range(len(runs.scenarios)), [wrapped(p, 32) for p in runs.scenarios])
    catches.set_ylim(len(runs.scenarios) - 0.4, -0.6)
    catches.set_xlabel(say("Catch, kg a year: reported (dark) and true"))
    catches.xaxis.set_major_formatter(lambda value, _: number(value))
    catches.locator_params(axis="x", nbins=4)
    low, high = (numeral(end(errors, default=0.0), ".0%") for end in (min, max))
    spread = low if low == high else between(low, high)
    title = say("An assessor would put MSY at {spread} of the truth", spread=spread)
    headline(canvas, title if errors else say("The reported data would give an assessor no MSY"))
