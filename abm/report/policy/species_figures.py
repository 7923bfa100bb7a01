"""The figures of a comparison's species."""

import numpy as np
from matplotlib.figure import Figure

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.statistics import band
from abm.report.axes import amounts_on_y, headline, panels, years_on_x
from abm.report.policy.futures import colours, draw_stock_so_far, legend
from abm.report.style import INK
from abm.report.summary import Chart
from abm.translation import deferred, say


def charts(runs: PairedRuns) -> list[Chart]:
    caption = say(
        "Each species' stock ÷ its size at MSY. Lines are medians; the band holds 80% "
        "of the replicates, for the baseline."
    )
    return [Chart("species", caption, lambda canvas: draw_stocks(canvas, runs))] * bool(
        runs.species
    )


def draw_stocks(canvas: Figure, runs: PairedRuns) -> None:
    history, ends = runs.fishery.history, {}
    years = np.arange(runs.years) + (history.next_year if history else 1)
    for name, axes in panels(canvas, list(runs.species), sharey=True).items():
        if history and history.species:
            draw_stock_so_far(axes, history.species[name])
        for policy, colour in colours(runs).items():
            low, middle, high = band(runs.series_of(name, policy)["biomass_ratio"])
            axes.plot(years, middle, color=colour, lw=1.5, marker="o" * (runs.years == 1))
            if policy == runs.baseline:
                axes.fill_between(years, low, high, color=colour, alpha=0.13, lw=0)
                ends[name] = middle[-1]
        axes.axhline(1, color=INK, lw=0.8, ls="--")
        years_on_x(axes)
        axes.set_xlabel("")
    amounts_on_y(axes, "")
    canvas.supylabel(say("Stock ÷ B_MSY"), size=9.5)
    weakest = min(ends, key=ends.__getitem__)
    title = deferred("Under {baseline}, {weakest} ends lowest: {ends:.2f} × B_MSY")
    headline(canvas, say(title, baseline=runs.baseline, weakest=weakest, ends=ends[weakest]))
    legend(canvas, runs)
