"""What each instrument gains as it tightens."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from abm.batch.advising.advice import Advice
from abm.batch.deciding.decision import GOAL
from abm.batch.deciding.statistics import band
from abm.report.advice.changes import capitalised, kind_name
from abm.report.axes import headline, panels
from abm.report.experiment.labels import score_label, tick
from abm.report.style import BLUE, GREEN, INK, RED, wrapped
from abm.translation import say


def draw_levels(canvas: Figure, advice: Advice) -> None:
    goal, currency, sign = advice.limits.goal, advice.menu.today.currency, advice.trials.sign
    names, amount = {capitalised(kind_name(k)): k for k in advice.curves}, advice.menu.amount
    grid, means = panels(canvas, list(names), sharey=True), list[float]()
    canvas.set_figheight(canvas.get_figheight() + 0.3 * len(names) ** 0.5 + 0.4)
    for name, axes in grid.items():
        rules, standings = advice.curves[kind := names[name]]
        if kind == "reserve":  # chosen grounds need not lie between their neighbours' sizes
            pairs = sorted(zip(rules, standings, strict=True), key=lambda x: amount(x[0]))
            rules, standings = [rule for rule, _ in pairs], [standing for _, standing in pairs]
        levels, gains = [amount(r) for r in rules], [sign * s.gain for s in standings]
        low, _, high = np.transpose([band(sign * each.gains) for each in standings])
        axes.fill_between(levels, low, high, color=BLUE, alpha=0.12, lw=0)
        axes.plot(levels, gains, color=BLUE)
        for rule, level, gain, standing in zip(rules, levels, gains, standings, strict=True):
            fill = "white" if standing.excesses(advice.limits) else BLUE
            axes.plot(level, gain, "o", color=BLUE, mfc=fill, ms=4)
            if rule == advice.best_of[kind]:
                axes.plot(level, gain, "o", color=RED, mfc="none", ms=10, mew=1.5)
        axes.axhline(0, color=INK, lw=0.8)
        if goal == GOAL:
            ceiling = float(advice.ceiling.mean())
            axes.axhline(ceiling, color=GREEN, ls="--")
            means.append(ceiling)
        means += gains
        axes.xaxis.set_inverted(levels[0] > levels[-1])
        axes.set_xlabel(wrapped(say(rules[0].levers[0].unit), 26))
        axes.locator_params(axis="x", nbins=3, steps=[1, 2, 5, 10])
        axes.xaxis.set_major_formatter(tick)
        axes.yaxis.set_major_formatter(tick)
    if (top := max(means)) > 0:  # a ruinous level must not flatten the rest
        axes.set_ylim(max(min(*means, 0) - 0.1 * top, -top), 1.15 * top)
    canvas.supylabel(say("Change: {score}", score=score_label(goal, currency)), size=9.5)
    keys = {
        say("Within your limits"): Line2D([], [], color=BLUE, marker="o", ms=4),
        say("Past one of your limits, or widely broken"): Line2D(
            [], [], color=BLUE, marker="o", ms=4, mfc="white"
        ),
        say("Its best"): Line2D([], [], color=RED, marker="o", ms=9, mfc="none", ls=""),
    } | ({say("A sole owner"): Line2D([], [], color=GREEN, ls="--")} if goal == GOAL else {})
    canvas.legend(keys.values(), keys, loc="outside lower center", ncols=4)
    headline(
        canvas, say("What each instrument gains over today's rules, as it tightens to the right")
    )
