"""The figures of a comparison."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import contenders, leader
from abm.model.output.reference_points import true_points
from abm.numerals import number, rough
from abm.report.axes import amounts_on_y, headline, years_on_x
from abm.report.experiment.labels import score_label
from abm.report.policy import species_figures
from abm.report.policy.futures import colours, draw_futures, draw_gains, legend
from abm.report.style import BLUE, GREY, INK, ORANGE, RED, SKY
from abm.report.summary import Chart, between
from abm.scenario.schema import stocks_of
from abm.translation import month_initials, month_name, numeral, plural, say


def charts(comparison: PairedRuns) -> list[Chart]:
    years = [say("Stock, catch and profit, year by year.")]
    years += [say("Lines are means; bands hold 80% of the replicates.")] * (
        comparison.replicates > 1
    )
    found = [
        Chart("years", " ".join(years), lambda canvas: draw_years(canvas, comparison)),
        Chart(
            "season",
            say("The average year: catch by month, and the river's level."),
            lambda canvas: draw_season(canvas, comparison),
        ),
        Chart(
            "yield",
            say(
                "The catch that each level of effort can sustain, and where each policy ends "
                "up (its last ten years). MEY is the catch of most profit; at Gordon's "
                "open-access point the whole revenue goes in costs."
            ),
            lambda canvas: draw_yield(canvas, comparison),
        ),
        Chart(
            "kobe",
            say("Kobe plot. Each trail runs from year 1, by five-year means, to its dot."),
            lambda canvas: draw_kobe(canvas, comparison),
        ),
        Chart(
            "assessed",
            say(
                "What an assessor would see. Left: true and reported catch. Right: Schaefer's "
                "MSY, fitted to each run's reported catch and effort, spin-up included."
            ),
            lambda canvas: draw_assessed(canvas, comparison),
        ),
    ]
    species = species_figures.charts(comparison)
    if not comparison.fishery.history:
        return [found[0], *species, *(found[1:] if comparison.truth.msy else found[1:2])]
    fitted = [
        Chart(
            "years",
            say(
                "The logged past, and each policy's future. Lines are medians; bands hold 80% "
                "of the draws, for the baseline and the advised policy."
            ),
            lambda canvas: draw_futures(canvas, comparison),
        ),
        Chart(
            "gains",
            say(
                "Each policy against the baseline, in the same draw and the same floods: the "
                "median, and the range that holds 80% of the draws."
            ),
            lambda canvas: draw_gains(canvas, comparison),
        ),
    ]
    return [fitted[0], *species, *fitted[1 : len(comparison.scenarios)], found[1]]


def _reference(axes: Axes, level: float, label: str) -> None:
    axes.axhline(level, color=INK, lw=0.8, ls="--")
    axes.annotate(
        label,
        (1, level),
        xycoords=("axes fraction", "data"),
        xytext=(2, 0),
        textcoords="offset points",
        va="center",
        size=8,
    )


def _ending(comparison: PairedRuns) -> str:
    means = comparison.means
    best = leader(means, "final_biomass_ratio") if len(means) > 1 else next(iter(means))
    if best is None:
        return say("Most of the catch is illegal under every policy")
    ratio = means[best]["final_biomass_ratio"]
    if len(means) == 1:
        return say("The stock ends under {best}, at {ratio:.2f} × B_MSY", best=best, ratio=ratio)
    if len(contenders(means)) < len(means):
        return say(
            "Mostly broken rules aside, the stock ends highest under {best}: {ratio:.2f} × B_MSY",
            best=best,
            ratio=ratio,
        )
    return say(
        "The stock ends highest under {best}, at {ratio:.2f} × B_MSY", best=best, ratio=ratio
    )


def draw_years(canvas: Figure, comparison: PairedRuns) -> None:
    canvas.set_size_inches(9, 3.7)
    headline(canvas, _ending(comparison))
    panels = {
        "mean_biomass": say("Stock, kg"),
        "catch": say("Catch, kg a year"),
        "profit": score_label("profit", comparison.fishery.currency),
    }
    axes = dict(zip(panels, canvas.subplots(1, 3), strict=True))
    for policy, colour in colours(comparison).items():
        annual = comparison.series(policy)
        for column, panel in axes.items():
            years, values = annual["year"][0], annual[column]
            marker = "o" if len(years) == 1 else ""
            panel.plot(years, values.mean(axis=0), color=colour, lw=1.6, marker=marker)
            low, high = np.quantile(values, [0.1, 0.9], axis=0)
            panel.fill_between(years, low, high, color=colour, alpha=0.12, lw=0)
    _reference(axes["mean_biomass"], comparison.truth.bmsy, say("B_MSY"))
    _reference(axes["catch"], comparison.truth.msy, say("MSY"))
    for column, panel in axes.items():
        bottom, top = panel.get_ylim()
        amounts_on_y(panel, "")
        panel.set_ylim(min(bottom, 0) if column == "profit" else 0, max(top, 0) or None)
        panel.set_title(panels[column])
        years_on_x(panel)
    legend(canvas, comparison)


def draw_season(canvas: Figure, comparison: PairedRuns) -> None:
    count = len(comparison.scenarios)
    columns = min(count, 3)
    rows = math.ceil(count / columns)
    canvas.set_size_inches(9, 1.2 + 2.1 * rows)
    grid = canvas.subplots(rows, columns, sharey=True, squeeze=False).ravel()
    months, tallest = np.arange(12) + 0.5, 0.0
    for position, (policy, scenario) in enumerate(comparison.scenarios.items()):
        axes = grid[position]
        year = {k: v.mean(axis=0) for k, v in comparison.series(policy, "season").items()}
        stacked = np.zeros(12)
        for column, colour in (
            ("reported_catch", BLUE),
            ("illegal_catch", ORANGE),
            ("subsistence_catch", GREY),
        ):
            axes.bar(months, year[column], 0.8, bottom=stacked, color=colour, zorder=2)
            stacked += year[column]
        tallest = max(tallest, stacked.max())
        if closure := scenario.closed_season:
            steps = [closure.steps_of(name) for name in stocks_of(scenario)]
            closed = np.repeat(np.any(steps, axis=0), 2)
            edges = np.repeat(np.arange(49) / 4, 2)[1:-1]
            axes.fill_between(
                edges,
                0,
                1,
                where=closed,
                transform=axes.get_xaxis_transform(),
                color=RED,
                alpha=0.13,
                lw=0,
            )
        axes.set(title=policy, xlim=(0, 12))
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
            peak = int(year["catch"].argmax())
            month = month_name(peak + 1)
            headline(
                canvas,
                say("Under {policy}, the catch peaks in {month}", policy=policy, month=month)
                if stacked.any()
                else say("Nothing is caught under {policy}", policy=policy),
            )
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


def draw_yield(canvas: Figure, comparison: PairedRuns) -> None:
    canvas.set_size_inches(9, 4.2)
    fishery, truth, axes = comparison.fishery, comparison.truth, canvas.subplots()
    curve = true_points(fishery).curve
    effort = np.linspace(0, 2.1 * truth.effort_msy, 400)
    catch = np.array([curve.at(days)[0] for days in effort])
    axes.plot(effort, catch, color=INK)
    points = {"msy": truth.effort_msy}
    title = say(
        "The largest lasting catch takes {effort_msy} fisher-days",
        effort_msy=rough(truth.effort_msy, 2),
    )
    if fishery.economy.price:
        cost, worth = fishery.economy.cost_per_day, np.array([curve.worth(days) for days in effort])
        # The mix of species, and so the price of a kg, changes along the curve.
        price = np.interp(effort, effort[worth > 0], worth[worth > 0] / catch[worth > 0])
        axes.plot(
            effort, cost * effort / price, color=GREY, ls=":", label=say("Costs, in kg of fish")
        )
        axes.legend(loc="lower center")
        if (pays := worth > cost * effort).any():
            points |= {"mey": curve.best_effort(cost), "open": effort[pays].max()}
            title = say(
                "The largest lasting catch takes {effort_msy} fisher-days; the most profit, {mey}",
                effort_msy=rough(truth.effort_msy, 2),
                mey=rough(points["mey"], 2),
            )
    headline(canvas, title)
    labels = {"msy": say("MSY"), "mey": say("MEY"), "open": say("Open-access point")}
    offsets = {"msy": (0, 30), "mey": (-35, 22), "open": (0, -62)}
    for name, days in points.items():
        place = days, curve.at(days)[0]
        axes.plot(*place, "D", color=INK, mfc="white", ms=6)
        line = {"arrowstyle": "-", "color": GREY, "lw": 0.7}
        axes.annotate(
            labels[name],
            place,
            offsets[name],
            textcoords="offset points",
            ha="center",
            arrowprops=line,
        )
    top = 1.25 * truth.msy
    for policy, colour in colours(comparison).items():
        annual = comparison.series(policy)
        x, y = (annual[name][:, -10:].mean(axis=1) for name in ("effort", "catch"))
        axes.plot(x, y, ".", color=colour, alpha=0.3, ms=4)
        axes.plot(x.mean(), y.mean(), "o", color=colour, mec="white", ms=9, zorder=3)
        top = max(top, 1.05 * y.max())
    amounts_on_y(axes, say("Catch, kg a year"), top)
    axes.set_xlabel(say("Effort, fisher-days a year"))
    axes.set_xlim(0)
    axes.xaxis.set_major_formatter(lambda value, _: number(value))
    legend(canvas, comparison)


def _by_period(runs: np.ndarray) -> np.ndarray:
    """The mean of year 1, then of periods of about five years: single years would tangle."""
    first, *rest = runs.mean(axis=0)
    periods = np.array_split(rest, math.ceil(len(rest) / 5)) if rest else []
    return np.array([first, *(period.mean() for period in periods)])


def draw_kobe(canvas: Figure, comparison: PairedRuns) -> None:
    canvas.set_size_inches(9, 4.4)
    axes, truth, safe = canvas.subplots(), comparison.truth, 0
    right = top = 1.5
    for policy, colour in colours(comparison).items():
        annual = comparison.series(policy)
        biomass, catch = (_by_period(annual[name]) for name in ("mean_biomass", "catch"))
        stock = biomass / truth.bmsy
        pressure = catch / np.maximum(biomass, 1e-300) / truth.fmsy
        axes.plot(stock, pressure, color=colour, lw=1.2)
        axes.plot(stock[-1], pressure[-1], "o", color=colour, mec="white", ms=10, zorder=3)
        right, top = max(right, 1.1 * stock.max()), max(top, 1.1 * pressure.max())
        safe += bool(stock[-1] >= 1 and pressure[-1] <= 1)
    left, bottom = min(0.5, axes.get_xlim()[0]), min(0.5, axes.get_ylim()[0])
    left, bottom = max(left, 0), max(bottom, 0)
    for x, y, shade, label in (
        (left, top, "#f8ddd0", say("Overfished, and overfishing")),
        (right, top, "#fcf3d6", say("Overfishing")),
        (left, bottom, "#fcf3d6", say("Overfished, recovering")),
        (right, bottom, "#d9f0e8", say("Healthy")),
    ):
        axes.fill_between([1, x], 1, y, color=shade, lw=0, zorder=0)
        axes.annotate(
            label,
            (x, y),
            (5 if x < 1 else -5, 5 if y < 1 else -5),
            textcoords="offset points",
            ha="left" if x < 1 else "right",
            va="bottom" if y < 1 else "top",
            color="#555555",
        )
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=say("Stock, B ÷ B_MSY"))
    axes.set_ylabel(say("Fishing mortality, F ÷ F_MSY"))
    axes.grid(False)
    count = len(comparison.scenarios)
    title = plural(
        "{n} of {count} policies ends in the healthy quarter",
        "{n} of {count} policies end in the healthy quarter",
        safe,
        count=count,
    )
    alone = (
        say("The fishery ends in the healthy quarter")
        if safe
        else say("The fishery ends outside the healthy quarter")
    )
    headline(canvas, title if count > 1 else alone)
    legend(canvas, comparison)


def draw_assessed(canvas: Figure, comparison: PairedRuns) -> None:
    canvas.set_size_inches(9, 1.9 + 0.4 * len(comparison.scenarios))
    catches, fits = canvas.subplots(1, 2, sharey=True)
    errors = []
    for row, (policy, colour) in enumerate(colours(comparison).items()):
        annual = comparison.series(policy)
        catches.barh(row, annual["catch"].mean(), 0.6, color=colour, alpha=0.3)
        catches.barh(row, annual["reported_catch"].mean(), 0.6, color=colour)
        msy = np.array([digest.assessed_msy for digest in comparison.digests[policy]])
        ratio = msy[np.isfinite(msy)] / comparison.truth.msy
        if len(ratio):
            low, middle, high = np.quantile(ratio, [0.1, 0.5, 0.9])
            fits.plot([low, high], [row, row], color=colour, lw=2)
            fits.plot(middle, row, "o", color=colour)
            errors.append(middle)
        else:
            fits.annotate(say("no fit"), (1, row), (4, 0), textcoords="offset points", va="center")
    fits.axvline(1, color=INK, lw=0.8, ls="--")
    fits.set_xlabel(say("Assessed MSY ÷ true MSY (median; 80% of runs)"))
    catches.set_yticks(range(len(comparison.scenarios)), list(comparison.scenarios))
    catches.set_ylim(len(comparison.scenarios) - 0.4, -0.6)
    catches.set_xlabel(say("Catch, kg a year: reported (dark) and true"))
    catches.xaxis.set_major_formatter(lambda value, _: number(value))
    catches.locator_params(axis="x", nbins=4)
    low, high = (numeral(end(errors, default=0.0), ".0%") for end in (min, max))
    spread = low if low == high else between(low, high)
    title = say("An assessor would put MSY at {spread} of the truth", spread=spread)
    headline(canvas, title if errors else say("The reported data would give an assessor no MSY"))
