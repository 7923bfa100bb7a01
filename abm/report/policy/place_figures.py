"""The map of a fishery's named grounds, and each one's stock under each policy."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.statistics import band
from abm.model.chart import territories
from abm.report.axes import headline
from abm.report.layout import layout
from abm.report.policy.futures import colours, legend
from abm.report.policy.places import most_settled
from abm.report.style import GREY, INK, ORANGE, PURPLE, RED, SKY, wrapped
from abm.report.summary import Chart
from abm.rules.state import FOOD_ONLY, MANAGED, PROTECTED, Column
from abm.scenario.scenario import Scenario
from abm.translation import deferred, plural, say

USES = {
    PROTECTED: (RED, deferred("Protected")),
    FOOD_ONLY: (ORANGE, deferred("For food only")),
    MANAGED: (PURPLE, deferred("Members only")),
}
_MOST_LABELS = 40
_SHADES = ScalarMappable(Normalize(0, 1), "YlGn")


def charts(runs: PairedRuns) -> list[Chart]:
    if not runs.fishery.ground:
        return []
    on_map = say(
        "The map shows what joins what, and is not to scale. A ground's size goes by its capacity, "
        "and its shade by its stock in the last ten years."
    )
    by_ground = say("The last ten years. Dots are medians, and lines hold 80% of the replicates.")
    stocks = Chart("grounds", by_ground, lambda canvas: draw_stocks(canvas, runs))
    many = len(runs.scenarios) > 1 and len(runs.fishery.ground) <= _MOST_LABELS
    return [Chart("map", on_map, lambda canvas: draw_map(canvas, runs)), *[stocks] * many]


def _label(fishery: Scenario) -> str:
    if species := most_settled(fishery)[1]:
        return say("Stock of {species} ÷ capacity", species=species)
    return say("Stock ÷ capacity")


def _uses(scenario: Scenario) -> dict[int, int]:
    found = {g: each.uses[g] for each in territories(scenario) for g in each.guarded}
    if scenario.reserve:
        closed = np.flatnonzero(scenario.reserve.covered_grounds(scenario.network))
        found |= dict.fromkeys(closed.tolist(), PROTECTED)
    return found


def draw_map(canvas: Figure, runs: PairedRuns) -> None:
    """Of a policy that has zones, if any has: the advised one, or else the last."""
    zoned = [policy for policy, each in runs.scenarios.items() if _uses(each)]
    policy = (
        runs.decision.choice if runs.decision.choice in zoned else [*(zoned or runs.scenarios)][-1]
    )
    scenario = runs.scenarios[policy]
    network, river, uses = scenario.network, scenario.river, _uses(scenario)
    stock = runs.final_shares(policy)[:, most_settled(scenario)[0]].mean(axis=0)
    levels = {
        say("At the usual peak, {level:.1f} m", level=river.peak): river.peak,
        say("At usual low water, {level:.1f} m", level=river.low): river.low,
    } if network.is_lake.any() else {"": river.low}  # fmt: skip
    canvas.set_size_inches(9, 1.2 + 2.9 * len(levels))
    panels = canvas.subplots(len(levels), squeeze=False).ravel()
    for axes, (title, level) in zip(panels, levels.items(), strict=True):
        axes.set_title(title)
        _draw_waters(axes, scenario, level, stock, uses)
    canvas.colorbar(_SHADES, ax=panels, label=_label(scenario), shrink=0.6, aspect=30)
    keys = {say("Joined by water"): Line2D([], [], color=SKY, lw=3)}
    if cut_off := int((network.sill > river.low).sum()):
        keys[say("Cut off")] = Line2D([], [], color=GREY, ls=":")
    for use in sorted({*uses.values()}):
        keys[say(USES[use][1])] = Line2D(
            [], [], marker="o", ls="", mfc="none", mec=USES[use][0], mew=2, ms=9
        )
    canvas.legend(keys.values(), keys, loc="outside lower center", ncols=5)
    told = plural(
        "The grounds under {policy}: low water cuts off {n} lake",
        "The grounds under {policy}: low water cuts off {n} lakes",
        cut_off,
        policy=policy,
    )
    headline(canvas, told if cut_off else say("The grounds under {policy}", policy=policy))


def _draw_waters(
    axes: Axes, scenario: Scenario, level: float, stock: Column, uses: dict[int, int]
) -> None:
    network = scenario.network
    x, y, width, main = layout(network)
    for g in network.order[1:]:
        ends, dry = [g, network.parent[g]], level < network.mouth[g]
        style = {"color": GREY, "ls": ":"} if dry else {"color": SKY, "lw": 9 if g in main else 3}
        axes.plot(x[ends], y[ends], zorder=1, **style)  # type: ignore[arg-type]
    points = min(300 * width.min(), 26) * np.sqrt(
        np.maximum(network.share / network.share.max(), 0.15)
    )
    axes.scatter(
        x, y, points**2, _SHADES.to_rgba(stock),
        edgecolors=[USES[uses[g]][0] if g in uses else GREY for g in range(len(x))],
        linewidths=[2.5 if g in uses else 0.8 for g in range(len(x))], zorder=2,
    )  # fmt: skip
    for g, name in enumerate(network.names if len(x) <= _MOST_LABELS else ()):
        # A name stands clear of the channels: past a last lake, and otherwise to one side.
        gap, up = points[g] / 2 + 3, 1 if y[g] > 0 else -1
        beyond, aside = (0, up * gap), (gap, 0) if y[g] else (0.7 * gap, -7)
        last = g not in network.parent and g not in main
        axes.annotate(
            wrapped(name, max(int((100 if last else 65) * width[g]), 10)), (x[g], y[g]),
            beyond if last else aside, textcoords="offset points", size=8, color=INK,
            ha="center" if last else "left", weight="bold" if network.residents[g] else "normal",
            va="center" if y[g] and not last else "bottom" if up > 0 else "top",
        )  # fmt: skip
    axes.set(xlim=(0, 1), ylim=(-1.35, 1.35))
    axes.set_axis_off()


def draw_stocks(canvas: Figure, runs: PairedRuns) -> None:
    network, s = runs.fishery.network, most_settled(runs.fishery)[0]
    canvas.set_size_inches(9, 1.6 + len(network) * (0.12 + 0.06 * len(runs.scenarios)))
    axes, rows, medians = canvas.subplots(), np.arange(len(network)), []
    for place, (policy, colour) in enumerate(colours(runs).items()):
        low, middle, high = band(runs.final_shares(policy)[:, s])
        at = rows + 0.7 * ((place + 0.5) / len(runs.scenarios) - 0.5)
        axes.hlines(at, low, high, color=colour, lw=1)
        axes.plot(middle, at, "o", color=colour, ms=4)
        medians.append(middle)
    axes.set_yticks(rows, [wrapped(name, 30) for name in network.names])
    axes.set(ylim=(len(rows) - 0.5, -0.5), xlim=(0, None), xlabel=_label(runs.fishery))
    most = network.names[int(np.ptp(medians, axis=0).argmax())]
    headline(canvas, say("The policies differ most in {ground}", ground=most))
    legend(canvas, runs)
