"""The words and tables of an equilibrium assessment."""

from collections.abc import Iterator

from abm.assessment import Production
from abm.numerals import NONE, number
from abm.readers import Logbook
from abm.report.summary import Chart, Grid, Summary, estimate_records, of_assessment, span
from abm.translation import deferred, numeral, say

_ASSUMPTIONS = [
    deferred(
        "Each year's stock has settled to that year's effort. A falling stock has not, and its "
        "MSY comes out too high; the dynamic assessment does without this assumption."
    ),
    deferred(
        "The table holds the whole catch and the whole effort. If effort counts the forms handed "
        "in, it measures reporting as much as fishing."
    ),
    deferred("A unit of effort catches the same share of the stock in every year."),
    deferred(
        "The catch is one stock. Where species are pooled, the slower ones can be overfished at "
        "an effort that the total sustains."
    ),
]


def summarise(
    result: Production, logbook: Logbook, name: str, price: float | None, cost: float | None
) -> Summary:
    unit = effort_unit(logbook)
    payload = result.to_dict()
    grids = [_curves(result, unit), _years(result, unit, price is not None)]
    if result.schaefer.msy is not None:
        grids.append(_pressure(result))
    assumptions = list(map(say, _ASSUMPTIONS))
    if result.gordon.effort_mey is not None:
        grids.insert(1, _economics(result, unit))
        prices = deferred(
            "Fish sells at {price} a kg and a unit of effort costs {cost}, the fisher's time "
            "included, in every year."
        )
        assumptions.append(say(prices, price=number(price), cost=number(cost)))
    return Summary(
        title=say("Equilibrium assessment of {name}", name=name),
        findings=list(_findings(result, unit)),
        grids=grids,
        charts=lambda: list(_charts(result, unit)),
        assumptions=assumptions,
        reading=logbook.reading,
        warnings=of_assessment(result, logbook),
        records={
            "estimates": estimate_records({k: payload[k] for k in ("schaefer", "fox", "gordon")}),
            "indicators": payload["indicators"],
        },
    )


def effort_unit(logbook: Logbook) -> str:
    """The file's own word, unless it has none or its rows were counted."""
    return say("trips") if logbook.effort_unit == "trips" else logbook.effort_unit or say("units")


def _findings(result: Production, unit: str) -> Iterator[str]:
    fit, gordon, last = result.schaefer, result.gordon, result.indicators[-1]
    if fit.msy is None:
        yield say("These data give no maximum sustainable yield (MSY) by Schaefer's curve.")
        return
    peak = {"msy": number(fit.msy), "effort": number(fit.effort_msy, 3), "unit": unit}
    if fit.intervals:
        found = say(
            "Schaefer's curve puts the maximum sustainable yield (MSY) at {msy} kg a year (95% "
            "interval: {interval}), for an effort of {effort} {unit}.",
            interval=span(fit.intervals["msy"]),
            **peak,
        )
    else:
        found = say(
            "Schaefer's curve puts the maximum sustainable yield (MSY) at {msy} kg a year, for an "
            "effort of {effort} {unit}.",
            **peak,
        )
    if fit.p_value is not None and fit.p_value > 0.05:
        found += " " + say("The fit is weak, so take this as a rough guide only.")
    yield found
    if last.effort_over_effort_msy is not None:
        yield say(
            "In {year} effort was {effort:.2f} times the effort at MSY, and the catch {catch:.2f} "
            "times MSY.",
            year=last.year,
            effort=last.effort_over_effort_msy,
            catch=last.catch_over_msy,
        )
    if gordon.effort_mey:
        yield say(
            "Profit is greatest at an effort of {effort_mey} {unit}, and gone at "
            "{effort_open_access}, where open access would lead.",
            effort_mey=number(gordon.effort_mey, 3),
            unit=unit,
            effort_open_access=number(gordon.effort_open_access, 3),
        )


def _curves(result: Production, unit: str) -> Grid:
    labels = {
        "msy": say("MSY (kg)"),
        "effort_msy": say("Effort at MSY ({unit})", unit=unit),
        "a": say("Intercept a"),
        "b": say("Slope b"),
        "r2": "R²",
        "p_value": say("p of the slope"),
    }
    rows = []
    for key, label in labels.items():
        row = [label]
        for fit in (result.schaefer, result.fox):
            digits = 2 if key in ("r2", "p_value") else 4
            interval = span(fit.intervals[key]) if key in fit.intervals else ""
            row += [number(getattr(fit, key), digits), interval]
        rows.append(row)
    return Grid(say("Yield curves"), ["", "Schaefer", say("95%"), "Fox", say("95%")], rows)


def _economics(result: Production, unit: str) -> Grid:
    gordon = result.gordon
    rows = []
    for point, label in (("mey", say("Most profit (MEY)")), ("open_access", say("Open access"))):
        row = [label]
        for key in (f"yield_{point}", f"effort_{point}"):
            row += [number(getattr(gordon, key)), span(gordon.intervals.get(key))]
        rows.append(row)
    headings = ["", say("Yield (kg)"), say("95%"), say("Effort ({unit})", unit=unit), say("95%")]
    return Grid(say("Gordon's economic points"), headings, rows)


def _years(result: Production, unit: str, priced: bool) -> Grid:
    effort = say("Effort ({unit})", unit=unit)
    headings = [say("Year"), say("Catch (kg)"), effort, say("Catch per effort")]
    if priced:
        headings.append(say("Profit per kg"))
    rows = [
        [
            str(row.year),
            number(row.catch),
            number(row.effort),
            number(row.cpue),
            NONE if row.profitability is None else numeral(row.profitability, ",.2f"),
        ][: len(headings)]
        for row in result.indicators
    ]
    return Grid(say("The years, as read"), headings, rows)


def _pressure(result: Production) -> Grid:
    def rated(ratio: float | None, band: str | None) -> str:
        return NONE if ratio is None or band is None else f"{say(band)} {numeral(ratio, '.2f')}"

    headings = [say("Year"), say("Catch ÷ MSY"), say("Effort ÷ effort at MSY")]
    if result.gordon.yield_mey:
        headings.append(say("Catch ÷ MEY"))
    rows = [
        [
            str(row.year),
            rated(row.catch_over_msy, row.catch_over_msy_band),
            rated(row.effort_over_effort_msy, row.effort_over_effort_msy_band),
            rated(row.catch_over_mey, row.catch_over_mey_band),
        ][: len(headings)]
        for row in result.indicators
    ]
    footnote = say("These rate pressure, not the stock: a collapsed stock also gives a low catch.")
    return Grid(say("Pressure by year"), headings, rows, footnote)


def _charts(result: Production, unit: str) -> Iterator[Chart]:
    from abm.report.assessment import production_figures as draw

    if result.schaefer.b is None:
        return
    caption = say(
        "The catch that each level of effort could sustain, against the years on record. "
        "A year above the curve took more than that effort can keep taking."
    )
    yield Chart("yield_curve", caption, lambda canvas: draw.yield_curve(canvas, result, unit))
    caption = say(
        "The regressions behind the curves. The closer the years lie to a falling line, "
        "the firmer the MSY."
    )
    yield Chart("catch_rate", caption, lambda canvas: draw.catch_rate(canvas, result, unit))
    if result.schaefer.msy is not None:
        caption = say("Each year's effort and catch against Schaefer's MSY, over the five bands.")
        yield Chart("pressure", caption, lambda canvas: draw.pressure(canvas, result))
