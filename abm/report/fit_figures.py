"""Simulated beside logged, by year and by month."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from abm.calibration.fitted.agreement import usual_miss
from abm.report.axes import amounts_on_y, headline, panels, years_on_x
from abm.report.style import BLUE, INK
from abm.translation import deferred, month_initials, say


def _beside(axes: Axes, table: pd.DataFrame, name: str, title: str) -> None:
    low, middle, high = (table[f"{name}_q{point}"] for point in (10, 50, 90))
    axes.fill_between(table.index, low, high, color=BLUE, alpha=0.15, lw=0)
    axes.plot(table.index, middle, color=BLUE, label=say("Simulated"))
    axes.plot(table.index, table[f"{name}_logged"], "o", color=INK, ms=4, label=say("Logged"))
    amounts_on_y(axes, "")
    axes.set_title(title)


def years(canvas: Figure, table: pd.DataFrame, sampled: bool) -> None:
    canvas.set_size_inches(9, 3.2)
    titles = {
        "rate": say("Catch rate, kg a day"),
        "catch": say("Catch, kg"),
        "effort": say("Effort, fisher-days"),
    }
    for axes, (name, title) in zip(canvas.subplots(1, 3), titles.items(), strict=True):
        doubted = say("{title} (a sample?)", title=title)
        _beside(axes, table, name, doubted if sampled and name != "rate" else title)
        years_on_x(axes)
        axes.locator_params(axis="x", nbins=4)
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=2)
    title = deferred("In the usual year, the simulated catch rate is {miss:.0%} from the logged")
    headline(canvas, say(title, miss=usual_miss(table, "rate")))


def months(canvas: Figure, table: pd.DataFrame) -> None:
    canvas.set_size_inches(9, 3.2)
    titles = {"catch": say("Catch ÷ the mean month's"), "effort": say("Effort ÷ the mean month's")}
    for axes, (name, title) in zip(canvas.subplots(1, 2), titles.items(), strict=True):
        _beside(axes, table, name, title)
        axes.set_xticks(table.index, month_initials())
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=2)
    logged, simulated = table["catch_logged"].max(), table["catch_q50"].max()
    title = say(
        "The busiest month lands {logged:.1f} times the mean; simulated, {simulated:.1f} times",
        logged=logged,
        simulated=simulated,
    )
    headline(canvas, title if pd.notna(logged) else say("With no dates, the seasons are assumed"))


def species_months(canvas: Figure, tables: dict[str, pd.DataFrame]) -> None:
    for name, axes in panels(canvas, list(tables)).items():
        _beside(axes, tables[name], "catch", axes.get_title("left"))
        axes.set_xticks(tables[name].index, month_initials())
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=2)
    headline(canvas, say("Each species' simulated season, beside its logged one"))


def species_years(canvas: Figure, tables: dict[str, pd.DataFrame]) -> None:
    for name, axes in panels(canvas, list(tables)).items():
        _beside(axes, tables[name], "catch", axes.get_title("left"))
        years_on_x(axes)
        axes.set_xlabel("")
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside lower left", ncols=2)
    headline(canvas, say("Each species' simulated catch, beside its logged one"))
