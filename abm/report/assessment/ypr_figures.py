"""The figures of a yield-per-recruit analysis."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from abm.assessment.ypr import AtRate, YieldPerRecruit, best_first_ages
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline
from abm.report.style import BLUE, GREEN, INK, ORANGE, RED
from abm.translation import deferred, relocated, say

_MARKS = {"F0.1": (GREEN, "s"), "F_max": (ORANGE, "^"), "Now": (RED, "o")}
_RATE = deferred("Fishing mortality F (per year)")


def curves(
    canvas: Figure, result: YieldPerRecruit, rates: np.ndarray, points: list[tuple[str, AtRate]]
) -> None:
    cohort = result.inputs
    others = [replace(cohort, m=each.value) for each in result.sensitivity if each.parameter == "m"]
    panels = canvas.subplots(1, 2, sharex=True)
    labels = {"harvest": say("Yield per recruit (g)"), "biomass": say("Biomass per recruit (g)")}
    for axes, (method, label) in zip(panels, labels.items(), strict=True):
        low, high = (getattr(other, method)(rates) for other in others)
        axes.fill_between(rates, low, high, color=BLUE, alpha=0.15, lw=0, label=say("M ± 25%"))
        axes.plot(rates, getattr(cohort, method)(rates), color=BLUE)
        for name, at in points:
            colour, marker = _MARKS[name]
            height, text = getattr(cohort, method)(at.f), f"{say(name)} = {number(at.f, 3)}"
            axes.plot(at.f, height, marker, color=colour, ms=7, mec="white", label=text)
        axes.set(xlim=(0, rates[-1]), xlabel=say(_RATE))
        amounts_on_y(axes, label)
    panels[1].legend()
    title = say("Yield per recruit has no peak, while biomass keeps falling")
    if result.f_max is not None:
        title = say("Yield per recruit peaks at F = {f_max} a year", f_max=number(result.f_max, 3))
    headline(canvas, title)


def isopleths(
    canvas: Figure,
    result: YieldPerRecruit,
    rates: np.ndarray,
    ages: np.ndarray,
    surface: np.ndarray,
) -> None:
    cohort, axes = result.inputs, canvas.subplots()
    filled = axes.contourf(rates, ages, surface, levels=12, cmap="Blues", alpha=0.8)
    canvas.colorbar(filled, label=say("Yield per recruit (g)"))
    best = best_first_ages(cohort, rates, ages[0], ages[-1])
    axes.plot(rates[1:], best[1:], color=ORANGE, lw=2, label=say("Best age for each F"))
    axes.axhline(cohort.tc, color=INK, ls=":", label=say("First capture now"))
    f = result.current.f if result.current else result.f_01 or rates[-1]
    if result.current:
        axes.plot(f, cohort.tc, "o", color=RED, ms=8, mec="white", label=say("Now"), clip_on=False)
    axes.set(xlabel=say(_RATE), ylabel=say("Age at first capture (years)"))
    axes.yaxis.set_major_formatter(
        lambda age, _: relocated(f"{age:g} ({cohort.length(age):.3g} cm)")
    )
    axes.grid(False)
    canvas.legend(loc="outside lower center", ncols=3)
    age = float(np.interp(f, rates[1:], best[1:]))
    title = deferred("At F = {f}, yield is highest with first capture at age {age} ({length} cm)")
    length = number(cohort.length(age), 3)
    headline(canvas, say(title, f=number(f, 3), age=number(age, 2), length=length))
