"""A batch's response curves and heat maps."""

from functools import partial
from itertools import product
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from abm.batch.deciding.responses import SHOWN, Runs, point_means
from abm.batch.running.policies import applies
from abm.batch.storing.results import Batch
from abm.numerals import rough
from abm.report.axes import headline
from abm.report.experiment.labels import key_label, score_label, shown, tick
from abm.report.style import COLOURS
from abm.report.summary import Chart
from abm.translation import deferred, say

_MOST_CURVES, _MOST_MAPS = 8, 4
_MAPPED = ("biomass_ratio", "net_rent", "illegal_share")


def charts(runs: Runs, batch: Batch) -> list[Chart]:
    keys = [key for key, levels in runs.levels.items() if len(levels) > 1]
    found = []
    if len(grid := [key for key in keys if key not in runs.sampled]) > 1:
        panels = [
            (policy, level)
            for (policy, scenario), level in product(
                batch.scenarios.items(), runs.levels[grid[2]] if len(grid) > 2 else [None]
            )
            if all(applies(key, scenario) for key in grid[:2])
            and point_means(runs.under(policy), grid[:2])
        ]
        if panels:
            draw = partial(draw_maps, runs=runs, keys=grid[:3], panels=panels[:_MOST_MAPS])
            caption = say("Means over replicates and any other keys.")
            if len(panels) > _MOST_MAPS:
                caption += " " + say(
                    "The first {shown} of {cases} cases.", shown=_MOST_MAPS, cases=len(panels)
                )
            found.append(Chart("maps", caption, draw))
    caption = say("Means over the other keys, with 95% intervals.")
    for key in keys[:_MOST_CURVES] or ["policy"]:
        found.append(Chart(f"response-{key}", caption, partial(draw_curves, runs=runs, key=key)))
    return found


def draw_curves(canvas: Figure, runs: Runs, key: str) -> None:
    canvas.set_size_inches(10, 3.5)
    levels: list[Any] = runs.levels.get(key, runs.policies)
    numeric = all(type(level) in (int, float) for level in levels)
    places = dict(zip(levels, levels if numeric else range(len(levels)), strict=True))
    swing = (0.0, runs.policies[0])
    for score, axes in zip(SHOWN, canvas.subplots(1, len(SHOWN)), strict=True):
        for place, policy in enumerate(runs.policies):
            if not (response := runs.response(policy, score, key)):
                continue
            mean, low, high = np.array(list(response.values())).T
            x, colour = [places[level] for level in response], COLOURS[place % len(COLOURS)]
            axes.plot(x, mean, "o-", ms=3, color=colour, label=policy if score == "catch" else None)
            if len(x) > 1:
                axes.fill_between(x, low, high, color=colour, alpha=0.15, lw=0)
            else:
                axes.vlines(x, low, high, color=colour)
            if score == "biomass_ratio":
                swing = max(swing, (float(np.ptp(mean)), policy))
        if key == "policy":  # with no curve to follow, the scale starts from zero
            axes.axhline(0, color="black", lw=0.6)
        axes.set_title(score_label(score, runs.currency))
        axes.yaxis.set_major_formatter(tick)
        if not numeric:
            every = 1 + len(levels) // 7
            axes.set_xticks(range(0, len(levels), every), map(shown, levels[::every]), rotation=60)
        axes.set_xlabel(key_label(key).replace(" (", "\n(") if key in runs.levels else "")
    title = say(
        "Across {key}, a policy's mean stock spans up to {span:.2f} × B_MSY", key=key, span=swing[0]
    )
    headline(canvas, title if key in runs.levels else say("Each policy's mean, with its interval"))
    canvas.legend(loc="outside lower center", ncols=5)


def draw_maps(canvas: Figure, runs: Runs, keys: list[str], panels: list[tuple[str, Any]]) -> None:
    canvas.set_size_inches(10, 0.8 + 2.9 * len(panels))
    grid = canvas.subplots(len(panels), len(_MAPPED), squeeze=False, sharey=True)
    across, up = (runs.levels[key] for key in keys[:2])
    for row, (policy, level) in zip(grid, panels, strict=True):
        rows = runs.under(policy, keys[-1], level)
        case = policy if level is None else f"{policy}, {keys[2].split('.')[-1]} {shown(level)}"
        for axes, score in zip(row, _MAPPED, strict=True):
            cells = rows.pivot_table(score, keys[1], keys[0]).reindex(index=up, columns=across)
            image = axes.imshow(cells, origin="lower", aspect="auto", cmap="viridis")
            canvas.colorbar(image, ax=axes, format=lambda value, _: rough(round(value, 10)))  # type: ignore[arg-type]
            for axis, levels in ((axes.xaxis, across), (axes.yaxis, up)):
                every = 1 + len(levels) // 13
                axis.set_ticks(range(0, len(levels), every), map(shown, levels[::every]))
            axes.tick_params(axis="x", labelrotation=90 if len(across) > 7 else 0)
            axes.set_title(f"{case}\n{score_label(score, runs.currency)}", size=9)
            axes.set_xlabel(key_label(keys[0]))
            axes.grid(False)
        row[0].set_ylabel(key_label(keys[1]))
    title = deferred("How {first} and {second} work together: brighter is higher")
    headline(canvas, say(title, first=keys[0], second=keys[1]))
