"""The words and tables of an equilibrium assessment."""

from collections.abc import Iterator

from abm.assessment import Production
from abm.readers import Logbook
from abm.report.summary import NONE, Chart, Grid, Summary, estimate_records, number, span

_ASSUMPTIONS = [
    "Each year's stock has settled to that year's effort. A falling stock has not, and its MSY "
    "comes out too high; the dynamic assessment does without this assumption.",
    "The table holds the whole catch and the whole effort. If effort counts the forms handed in, "
    "it measures reporting as much as fishing.",
    "A unit of effort catches the same share of the stock in every year.",
    "The catch is one stock. Where species are pooled, the slower ones can be overfished at an "
    "effort that the total sustains.",
]


def summarise(
    result: Production, logbook: Logbook, name: str, price: float | None, cost: float | None
) -> Summary:
    unit = logbook.effort_unit or "units"
    payload = result.to_dict()
    grids = [_curves(result, unit), _years(result, unit, price is not None)]
    if result.schaefer.msy is not None:
        grids.append(_pressure(result))
    assumptions = list(_ASSUMPTIONS)
    if result.gordon.effort_mey is not None:
        grids.insert(1, _economics(result, unit))
        assumptions.append(
            f"Fish sells at {number(price)} a kg and a unit of effort costs {number(cost)}, "
            "the fisher's time included, in every year."
        )
    return Summary(
        title=f"Equilibrium assessment of {name}",
        findings=list(_findings(result, unit)),
        grids=grids,
        charts=lambda: _charts(result, unit),
        assumptions=assumptions,
        reading=logbook.reading,
        warnings=[*logbook.warnings, *result.warnings],
        records={
            "estimates": estimate_records({k: payload[k] for k in ("schaefer", "fox", "gordon")}),
            "indicators": payload["indicators"],
        },
    )


def _findings(result: Production, unit: str) -> Iterator[str]:
    fit, gordon, last = result.schaefer, result.gordon, result.indicators[-1]
    if fit.msy is None:
        yield "These data give no maximum sustainable yield (MSY) by Schaefer's curve."
        return
    interval = f" (95% interval: {span(fit.intervals['msy'])})" if fit.intervals else ""
    weak = fit.p_value is not None and fit.p_value > 0.05
    yield (
        f"Schaefer's curve puts the maximum sustainable yield (MSY) at {number(fit.msy)} kg a year"
        f"{interval}, for an effort of {number(fit.effort_msy, 3)} {unit}."
    ) + (" The fit is weak, so take this as a rough guide only." if weak else "")
    if last.effort_over_effort_msy is not None:
        yield (
            f"In {last.year} effort was {last.effort_over_effort_msy:.2f} times the effort at "
            f"MSY, and the catch {last.catch_over_msy:.2f} times MSY."
        )
    if gordon.effort_mey:
        yield (
            f"Profit is greatest at an effort of {number(gordon.effort_mey, 3)} {unit}, and gone "
            f"at {number(gordon.effort_open_access, 3)}, where open access would lead."
        )


def _curves(result: Production, unit: str) -> Grid:
    labels = {
        "msy": "MSY (kg)",
        "effort_msy": f"Effort at MSY ({unit})",
        "a": "Intercept a",
        "b": "Slope b",
        "r2": "R²",
        "p_value": "p of the slope",
    }
    rows = []
    for key, label in labels.items():
        row = [label]
        for fit in (result.schaefer, result.fox):
            digits = 2 if key in ("r2", "p_value") else 4
            interval = span(fit.intervals[key]) if key in fit.intervals else ""
            row += [number(getattr(fit, key), digits), interval]
        rows.append(row)
    return Grid("Yield curves", ["", "Schaefer", "95%", "Fox", "95%"], rows)


def _economics(result: Production, unit: str) -> Grid:
    gordon = result.gordon
    rows = []
    for point, label in (("mey", "Most profit (MEY)"), ("open_access", "Open access")):
        row = [label]
        for key in (f"yield_{point}", f"effort_{point}"):
            row += [number(getattr(gordon, key)), span(gordon.intervals.get(key))]
        rows.append(row)
    headings = ["", "Yield (kg)", "95%", f"Effort ({unit})", "95%"]
    return Grid("Gordon's economic points", headings, rows)


def _years(result: Production, unit: str, priced: bool) -> Grid:
    headings = ["Year", "Catch (kg)", f"Effort ({unit})", "Catch per effort"]
    if priced:
        headings.append("Profit per kg")
    rows = [
        [
            str(row.year),
            number(row.catch),
            number(row.effort),
            number(row.cpue),
            NONE if row.profitability is None else f"{row.profitability:,.2f}",
        ][: len(headings)]
        for row in result.indicators
    ]
    return Grid("The years, as read", headings, rows)


def _pressure(result: Production) -> Grid:
    def rated(ratio: float | None, band: str | None) -> str:
        return NONE if ratio is None else f"{band} {ratio:.2f}"

    headings = ["Year", "Catch ÷ MSY", "Effort ÷ effort at MSY"]
    if result.gordon.yield_mey:
        headings.append("Catch ÷ MEY")
    rows = [
        [
            str(row.year),
            rated(row.catch_over_msy, row.catch_over_msy_band),
            rated(row.effort_over_effort_msy, row.effort_over_effort_msy_band),
            rated(row.catch_over_mey, row.catch_over_mey_band),
        ][: len(headings)]
        for row in result.indicators
    ]
    footnote = "These rate pressure, not the stock: a collapsed stock also gives a low catch."
    return Grid("Pressure by year", headings, rows, footnote)


def _charts(result: Production, unit: str) -> list[Chart]:
    from abm.report.assessment import production_figures as draw

    if result.schaefer.b is None:
        return []
    charts = [
        Chart(
            "yield_curve",
            "The catch that each level of effort could sustain, against the years on record. "
            "A year above the curve took more than that effort can keep taking.",
            lambda canvas: draw.yield_curve(canvas, result, unit),
        ),
        Chart(
            "catch_rate",
            "The regressions behind the curves. The closer the years lie to a falling line, "
            "the firmer the MSY.",
            lambda canvas: draw.catch_rate(canvas, result, unit),
        ),
    ]
    if result.schaefer.msy is not None:
        charts.append(
            Chart(
                "pressure",
                "Each year's effort and catch against Schaefer's MSY, over the five bands.",
                lambda canvas: draw.pressure(canvas, result),
            )
        )
    return charts
