"""The figures of a decision."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from abm.batch.deciding.paired import PairedRuns
from abm.model.output.scores import SCORES
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline, years_on_x
from abm.report.policy.advice import is_sampled
from abm.report.style import COLOURS, GREY, INK
from abm.report.summary import in_currency
from abm.scenario.fitted import History
from abm.translation import deferred, say


def colours(comparison: PairedRuns) -> dict[str, str]:
    return {policy: COLOURS[i % len(COLOURS)] for i, policy in enumerate(comparison.scenarios)}


def legend(canvas: Figure, comparison: PairedRuns) -> None:
    lines = [Line2D([], [], color=colour, lw=2.5) for colour in colours(comparison).values()]
    names = list(comparison.scenarios)
    canvas.legend(lines, names, loc="outside lower center", ncols=min(len(lines), 5))


def draw_stock_so_far(axes: Axes, history: History) -> None:
    years = np.arange(history.first_year, history.next_year + 1) - 0.5  # each year's start
    axes.fill_between(years, history.stock_low, history.stock_high, color=GREY, alpha=0.25, lw=0)
    axes.plot(years, history.stock, color=INK, lw=1.8)
    axes.axhline(1, color=INK, lw=0.8, ls="--")


def draw_futures(canvas: Figure, comparison: PairedRuns) -> None:
    canvas.set_size_inches(9, 3.5)
    fishery, choice = comparison.fishery, comparison.decision.choice
    history, baseline = fishery.history, comparison.baseline
    assert history is not None
    stock, catch = canvas.subplots(1, 2, sharex=True)
    draw_stock_so_far(stock, history)
    catch.plot(range(history.first_year, history.next_year), history.catch, "o-", color=INK, ms=3)
    years, ends = history.next_year + np.arange(comparison.years), {}
    logs_all = any(doubt.name == "closure_not_kept" for doubt in fishery.origin.doubts)
    bmsy = np.array([max(run.levels.bmsy, 1e-300) for run in comparison.digests[baseline]])
    for policy, colour in colours(comparison).items():
        annual, leads = (
            comparison.series(policy),
            policy in (choice, baseline) or len(comparison.scenarios) == 2,
        )
        landed = annual["reported_catch"] + logs_all * annual["illegal_catch"]
        for axes, runs in (
            (stock, annual["mean_biomass"] / bmsy[:, None]),
            (catch, landed),
        ):
            low, middle, high = np.quantile(runs, [0.1, 0.5, 0.9], axis=0)
            axes.plot(years, middle, color=colour, lw=2.2 if leads else 1.1, zorder=3 + leads)
            if leads:
                axes.fill_between(years, low, high, color=colour, alpha=0.13, lw=0)
            if axes is stock:
                ends[policy] = low[-1], high[-1]
    sampled = is_sampled(fishery)
    stock.set_title(
        say("Stock ÷ its size at MSY, were the sums complete")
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
    lines = [Line2D([], [], color=c, lw=2.5) for c in (INK, *colours(comparison).values())]
    names = [say("the logged years"), *comparison.scenarios]
    canvas.legend(lines, names, loc="outside lower center", ncols=min(len(lines), 4))


def draw_gains(canvas: Figure, comparison: PairedRuns) -> None:
    baseline, *others = comparison.scenarios
    canvas.set_size_inches(9, 1.5 + 0.45 * len(others))
    scores = list(dict.fromkeys([comparison.decision.goal, "biomass_ratio", "catch", "income"]))[:3]
    panels = canvas.subplots(1, len(scores), sharey=True)
    for axes, score in zip(panels, scores, strict=True):
        for row, policy in enumerate(others):
            gap, colour = comparison.spread(policy, score, baseline), colours(comparison)[policy]
            axes.plot([gap["q10"], gap["q90"]], [row, row], color=colour, lw=3)
            axes.plot(gap["q50"], row, "o", color=colour, mec="white", ms=9)
        axes.axvline(0, color=INK, lw=0.8)
        unit = in_currency(SCORES[score].unit, comparison.fishery.currency)
        axes.set_title(f"{say(SCORES[score].label)}, {unit}")
        axes.xaxis.set_major_formatter(
            lambda value, _: (
                f"{number(value / 1e6)}M" if abs(value) >= 1e6 else number(round(value, 9))
            )
        )
        axes.locator_params(axis="x", nbins=3)
    panels[0].set_yticks(range(len(others)), others)
    panels[0].set_ylim(len(others) - 0.5, -0.5)
    sure = sum(comparison.spread(p, "biomass_ratio", baseline)["q10"] > 0 for p in others)
    headline(
        canvas,
        say(
            "Changes that surely leave more fish than {baseline}: {sure} of {others}",
            baseline=baseline,
            sure=sure,
            others=len(others),
        ),
    )
