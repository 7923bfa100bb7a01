"""The figures of an equilibrium assessment."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from abm.assessment import Production
from abm.assessment.production.indicators import BANDS, LAST_BAND
from abm.assessment.production.yield_curve import sustained_yield
from abm.numerals import number
from abm.report.axes import amounts_on_y, headline, label_years, years_on_x
from abm.report.style import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from abm.translation import deferred, say


def yield_curve(canvas: Figure, result: Production, unit: str) -> None:
    fit, gordon = result.schaefer, result.gordon
    axes = canvas.subplots()
    _years_and_curves(axes, result, unit, per_effort=False)
    for label, effort, catch, marker, colour in (
        (say("MSY"), fit.effort_msy, fit.msy, "^", BLUE),
        (say("Most profit (MEY)"), gordon.effort_mey, gordon.yield_mey, "D", GREEN),
        (say("Open access"), gordon.effort_open_access, gordon.yield_open_access, "s", RED),
    ):
        if effort and catch:
            axes.plot(effort, catch, marker, color=colour, ms=9, mec="white", label=label)
    canvas.legend(loc="outside right center")
    title = say("The fitted yield has no peak, so there is no MSY")
    if fit.msy is not None:
        title = say(
            "Sustained yield peaks near {msy} kg, at an effort of {effort_msy} {unit}",
            msy=number(fit.msy),
            effort_msy=number(fit.effort_msy, 3),
            unit=unit,
        )
    headline(canvas, title)


def catch_rate(canvas: Figure, result: Production, unit: str) -> None:
    fit = result.schaefer
    _years_and_curves(canvas.subplots(), result, unit, per_effort=True)
    canvas.legend(loc="outside right center")
    if fit.msy is None or fit.p_value is None:
        title = deferred(
            "Catch per effort does not fall as effort rises (R² {r2:.2f}, p = {p:.2g})"
        )
    elif fit.p_value <= 0.05:
        title = deferred("Catch per effort falls as effort rises (R² {r2:.2f}, p = {p:.2g})")
    else:
        title = deferred("Catch per effort may fall as effort rises (R² {r2:.2f}, p = {p:.2g})")
    headline(canvas, say(title, r2=fit.r2, p=fit.p_value))


def pressure(canvas: Figure, result: Production) -> None:
    rows = result.indicators
    years = [row.year for row in rows]
    effort = np.array([row.effort_over_effort_msy for row in rows], dtype=float)
    catch = np.array([row.catch_over_msy for row in rows], dtype=float)
    top = max(2.4, 1.1 * np.nanmax([effort, catch]))
    axes = canvas.subplots()
    edges = [0, *BANDS.values(), top]
    for name, low, high, colour in zip(
        [*BANDS, LAST_BAND], edges, edges[1:], (GREEN, SKY, ORANGE, RED, PURPLE), strict=False
    ):
        axes.axhspan(low, high, color=colour, alpha=0.14, lw=0)
        axes.text(
            1.01, (low + high) / 2, say(name), transform=axes.get_yaxis_transform(), va="center"
        )
    axes.plot(years, effort, "o-", color=INK, label=say("Effort ÷ effort at MSY"))
    axes.plot(years, catch, "s--", color=BLUE, label=say("Catch ÷ MSY"))
    axes.grid(False)
    amounts_on_y(axes, say("Ratio to the level at MSY"), top)
    years_on_x(axes)
    axes.legend(loc="upper left", ncols=2)
    over, known = (effort > 1).sum(), np.isfinite(effort).sum()
    title = say("Effort was above its MSY level in {over} of {known} years", over=over, known=known)
    headline(canvas, title)


def _years_and_curves(axes: Axes, result: Production, unit: str, per_effort: bool) -> None:
    points = [
        (row.year, row.effort, row.catch / row.effort if per_effort else row.catch)
        for row in result.indicators
        if row.effort
    ]
    _, efforts, heights = np.array(points).T
    # Out to the far side of the curve, unless that would squeeze the data into a corner.
    reach = 0 if per_effort else min(2 * (result.schaefer.effort_msy or 0), 3 * efforts.max())
    effort = np.linspace(0, 1.1 * max(efforts.max(), reach), 300)[1:]
    divisor = effort if per_effort else 1
    top = heights.max()
    for name, fit, style, colour in (
        ("Schaefer", result.schaefer, "-", BLUE),
        ("Fox", result.fox, "--", GREY),
    ):
        if fit.a is not None and fit.b is not None:
            curve = sustained_yield(name.lower(), fit.a, fit.b, effort) / divisor
            axes.plot(effort, curve, style, color=colour, label=name)
            top = max(top, min(curve.max(), 3 * heights.max()))
    band = result.yield_band(effort)
    if band is not None:
        low, high = band / divisor
        axes.fill_between(
            effort, low, high, color=BLUE, alpha=0.13, lw=0, label=say("Schaefer, 95%")
        )
    axes.plot(efforts, heights, "o", color=INK, ms=4.5, label=say("Years"))
    axes.set_xlim(0, effort[-1])
    axes.set_xlabel(say("Effort a year ({unit})", unit=unit))
    axes.xaxis.set_major_formatter(lambda value, _: number(value))
    label = say("Catch per unit of effort (kg)") if per_effort else say("Catch a year (kg)")
    amounts_on_y(axes, label, 1.3 * top or None)
    influential = {item.year for item in result.influential_years}
    label_years(axes, sorted(points, key=lambda point: (point[0] not in influential, -point[0])))
