"""The words and tables of a dynamic assessment."""

from collections.abc import Iterator

from abm.assessment import Dynamic
from abm.assessment.dynamic.fit import DynamicFit
from abm.numerals import number
from abm.readers import Logbook
from abm.report.assessment.production import effort_unit
from abm.report.summary import Chart, Grid, Summary, estimate_records, of_assessment, span
from abm.translation import deferred, say

_ASSUMPTIONS = [
    deferred(
        "The index is proportional to the biomass at the start of each year, with one constant q. "
        "Better gear, or fish that crowd together as they become scarce, hide a decline."
    ),
    deferred("The catches are complete and exact."),
    deferred(
        "The stock grows by the same rule every year, and all scatter is error in the index. Good "
        "and bad floods break this, and make the intervals too narrow."
    ),
]
_STOCK = {
    "above": deferred("In {year} the stock was above the size that gives MSY."),
    "below": deferred("In {year} the stock was below the size that gives MSY."),
    "perhaps_above": deferred(
        "In {year} the stock was above (though not clearly) the size that gives MSY."
    ),
    "perhaps_below": deferred(
        "In {year} the stock was below (though not clearly) the size that gives MSY."
    ),
}
_FISHING = {
    "above": deferred("Fishing was above the rate that gives MSY."),
    "below": deferred("Fishing was below the rate that gives MSY."),
    "perhaps_above": deferred("Fishing was above (though not clearly) the rate that gives MSY."),
    "perhaps_below": deferred("Fishing was below (though not clearly) the rate that gives MSY."),
}


def summarise(
    result: Dynamic, logbook: Logbook, name: str, first_depletion: float | None
) -> Summary:
    fits = {"Schaefer": result.schaefer, "Fox": result.fox}
    payloads = {model: result.to_dict()[model] for model in ("schaefer", "fox")}
    assumptions = list(map(say, _ASSUMPTIONS))
    if first_depletion is not None:
        began = deferred("The stock began at {first_depletion:g} times K, as you gave it.")
        assumptions.append(say(began, first_depletion=first_depletion))
    has_effort = logbook.effort_unit or "effort" in logbook.table
    unit = effort_unit(logbook) if has_effort else say("catch ÷ index")
    return Summary(
        title=say("Dynamic assessment of {name}", name=name),
        findings=list(_findings(fits)),
        grids=[_estimates(fits, unit)] if any(fit.annual for fit in fits.values()) else [],
        charts=lambda: list(_charts(fits, logbook)),
        assumptions=assumptions,
        reading=logbook.reading,
        warnings=of_assessment(result, logbook),
        records={
            "estimates": estimate_records(payloads),
            "annual": [
                {"model": model, **year, "identified": fit["identified"]}
                for model, fit in payloads.items()
                for year in fit["annual"]
            ],
        },
    )


def _findings(fits: dict[str, DynamicFit]) -> Iterator[str]:
    identified = {name: fit for name, fit in fits.items() if fit.identified}
    if not identified and any(fit.rejected for fit in fits.values()):
        yield say(
            "The model misses this stock's index for years on end, so its estimates cannot be "
            "trusted. These data do not identify the maximum sustainable yield (MSY) or the "
            "stock's status."
        )
    elif not identified:
        yield say(
            "These data do not identify the stock's size and growth rate, so there is no estimate "
            "of the maximum sustainable yield (MSY) or of the stock's status. That takes a longer "
            "series, best of all one in which the stock both fell and recovered."
        )
    for name, fit in identified.items():
        msy = say(
            "{name}'s model puts the maximum sustainable yield (MSY) at {msy} kg a year (95% "
            "interval: {interval}).",
            name=name,
            msy=number(fit.msy),
            interval=span(fit.intervals["msy"]),
        )
        stock = say(_STOCK[_side(fit, "b_over_bmsy")], year=fit.annual[-1].year)
        fishing = say(_FISHING[_side(fit, "f_over_fmsy")])
        yield f"{msy} {stock} {fishing}"


def _side(fit: DynamicFit, ratio: str) -> str:
    interval = fit.intervals[ratio]
    if interval.low is not None and interval.low > 1:
        return "above"
    if interval.high is not None and interval.high < 1:
        return "below"
    return "perhaps_above" if getattr(fit, ratio) > 1 else "perhaps_below"


def _estimates(fits: dict[str, DynamicFit], unit: str) -> Grid:
    labels = {
        "msy": say("MSY (kg)"),
        "effort_msy": say("Effort at MSY ({unit})", unit=unit),
        "r": say("r (per year)"),
        "k": "K (kg)",
        "q": say("q (index per kg)"),
        "b_over_bmsy": say("B ÷ B_MSY, last year"),
        "f_over_fmsy": say("F ÷ F_MSY, last year"),
        "first_depletion": say("B ÷ K, first year"),
        "sigma": say("Scatter of ln index"),
    }
    rows = [[say("Identified")]] + [[label] for label in labels.values()]
    for fit in fits.values():
        rows[0] += [say("yes") if fit.identified else say("no"), ""]
        for row, key in zip(rows[1:], labels, strict=True):
            value = number(getattr(fit, key))
            row += [
                f"[{value}]" if fit.annual and not fit.identified else value,
                span(fit.intervals[key]) if key in fit.intervals and not fit.rejected else "",
            ]
    bracketed = any(fit.annual and not fit.identified for fit in fits.values())
    footnote = say("A value in brackets is only the one that fits best, and not an estimate.")
    headings = ["", "Schaefer", say("95%"), "Fox", say("95%")]
    return Grid(say("Fits"), headings, rows, footnote * bracketed)


def _charts(fits: dict[str, DynamicFit], logbook: Logbook) -> Iterator[Chart]:
    from abm.report.assessment import dynamic_figures as draw

    if identified := {name: fit for name, fit in fits.items() if fit.identified}:
        caption = say(
            "The Kobe plot: the stock's path, year by year. Left of 1 it is overfished; above "
            "1 there is overfishing. The cross gives the last year's 95% intervals."
        )
        yield Chart("kobe", caption, lambda canvas: draw.kobe(canvas, identified))
        caption = say(
            "Biomass at each year's start. The band spans the fits that set the 95% intervals."
        )
        yield Chart("biomass", caption, lambda canvas: draw.biomass(canvas, identified))
    caption = say("The catches, and the index of abundance that the models are fitted to.")
    yield Chart("index", caption, lambda canvas: draw.index(canvas, logbook.table, fits))
