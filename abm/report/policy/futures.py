"""The figures of a decision."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.statistics import band
from abm.batch.deciding.verdicts import surely_fuller
from abm.model.output.status import has_doubt, is_sampled
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline, years_on_x
from abm.report.experiment.labels import score_label
from abm.report.style import COLOURS, GREY, INK, wrapped
from abm.scenario.fitted import History
from abm.translation import deferred, say


def colours(runs: PairedRuns) -> dict[str, str]:
    return {policy: COLOURS[i % len(COLOURS)] for i, policy in enumerate(runs.scenarios)}


def legend(canvas: Figure, runs: PairedRuns, past: bool = False) -> None:
    keys = [(say("the logged years"), INK)] * past + list(colours(runs).items())
    lines = [Line2D([], [], color=colour, lw=2.5) for _, colour in keys]
    names = [name for name, _ in keys]
    canvas.legend(lines, names, loc="outside lower center", ncols=min(len(lines), 5))


def draw_stock_so_far(axes: Axes, history: History) -> None:
    years = np.arange(history.first_year, history.next_year + 1) - 0.5  # each year's start
    axes.fill_between(years, history.stock_low, history.stock_high, color=GREY, alpha=0.25, lw=0)
    axes.plot(years, history.stock, color=INK, lw=1.8)
    axes.axhline(1, color=INK, lw=0.8, ls="--")


def draw_futures(canvas: Figure, runs: PairedRuns) -> None:
    canvas.set_size_inches(9, 3.5)
    fishery, choice = runs.fishery, runs.decision.choice
    history, baseline = fishery.history, runs.baseline
    assert history is not None
    stock, catch = canvas.subplots(1, 2, sharex=True)
    draw_stock_so_far(stock, history)
    catch.plot(range(history.first_year, history.next_year), history.catch, "o-", color=INK, ms=3)
    years, ends = history.next_year + np.arange(runs.years), {}
    logs_all = has_doubt(fishery, "closure_not_kept")
    for policy, colour in colours(runs).items():
        annual = runs.series(policy)
        leads = policy in (choice, baseline) or len(runs.scenarios) == 2
        landed = annual["reported_catch"] + logs_all * annual["illegal_catch"]
        for axes, values in ((stock, runs.stock_ratios(policy)), (catch, landed)):
            low, middle, high = band(values)
            axes.plot(years, middle, color=colour, lw=2.2 if leads else 1.1, zorder=3 + leads)
            if leads:
                axes.fill_between(years, low, high, color=colour, alpha=0.13, lw=0)
            if axes is stock:
                ends[policy] = low[-1], high[-1]
    sampled = is_sampled(fishery)
    stock.set_title(
        say("Stock ÷ its size at MSY, if the logbook is complete")
        if sampled
        else say("Stock ÷ its size at MSY")
    )
    catch.set_title(say("Landings, kg a year") if logs_all else say("Legal landings, kg a year"))
    for axes in (stock, catch):
        axes.axvline(history.next_year - 0.5, color=GREY, lw=0.8)
        amounts_on_y(axes, "")
        years_on_x(axes)
        axes.set_xlabel("")
    low, high = ends[choice or baseline]
    title = deferred(
        "Under {policy}, the stock of {year} is {low:.1f} to {high:.1f} times its size at MSY"
    )
    if sampled:
        title = deferred(
            "The records leave the stock's size open; the policies are tried across that doubt"
        )
    headline(canvas, say(title, policy=choice or baseline, year=years[-1], low=low, high=high))
    legend(canvas, runs, past=True)


def draw_gains(canvas: Figure, runs: PairedRuns) -> None:
    baseline, *others = runs.scenarios
    canvas.set_size_inches(9, 1.5 + 0.45 * len(others))
    scores = list(dict.fromkeys([runs.decision.goal, "biomass_ratio", "catch", "income"]))[:3]
    panels = canvas.subplots(1, len(scores), sharey=True)
    for axes, score in zip(panels, scores, strict=True):
        for row, policy in enumerate(others):
            gap, colour = runs.spread(policy, score, baseline), colours(runs)[policy]
            axes.plot([gap["q10"], gap["q90"]], [row, row], color=colour, lw=3)
            axes.plot(gap["q50"], row, "o", color=colour, mec="white", ms=9)
        axes.axvline(0, color=INK, lw=0.8)
        axes.set_title(score_label(score, runs.fishery.currency))
        axes.xaxis.set_major_formatter(
            lambda value, _: (
                f"{number(value / 1e6)}M" if abs(value) >= 1e6 else number(round(value, 9))
            )
        )
        axes.locator_params(axis="x", nbins=3)
    panels[0].set_yticks(range(len(others)), [wrapped(name, 32) for name in others])
    panels[0].set_ylim(len(others) - 0.5, -0.5)
    title = say(
        "Changes that surely leave more fish than {baseline}: {sure} of {others}",
        baseline=baseline,
        sure=len(surely_fuller(runs)),
        others=len(others),
    )
    headline(canvas, title)
