"""The words and tables of a depletion assessment."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial

from abm.assessment import Depletion
from abm.assessment.depletion.fit import METHODS
from abm.numerals import number
from abm.readers import Removals
from abm.report.summary import Chart, Grid, Summary, estimate_records, of_assessment, span
from abm.translation import deferred, say

_ASSUMPTIONS = [
    deferred(
        "The population is closed: nothing enters, leaves, is born or dies but by this fishing. A "
        "lake cut off at low water comes close; a year of landings from a river does not."
    ),
    deferred(
        "A unit of effort takes the same share of the fish in every period, and every fish is as "
        "easy to catch as any other. A falling river concentrates fish, and hides their depletion."
    ),
    deferred("The table holds every removal. Unreported catch makes the estimate too low."),
]
_FOOTNOTE = deferred(
    "The last two are the forms of Lourenço et al., for comparison only: their q is a slope, and "
    "changes with the unit of the catch."
)
_MOST_CHARTS = 12


def summarise(result: Depletion, removals: Removals, name: str, ricker: bool) -> Summary:
    stocks = result.species or {"": result}
    unit = f" {removals.catch_unit}" if removals.catch_unit else ""
    last = list(stocks)[-1]
    return Summary(
        title=say("Depletion assessment of {name}", name=name),
        findings=[_finding(species, stock, unit) for species, stock in stocks.items()],
        grids=[_estimates(each, stock, unit, each == last) for each, stock in stocks.items()],
        charts=lambda: list(_charts(stocks, removals, ricker)),
        assumptions=list(map(say, _ASSUMPTIONS))
        + [say("Half of each period counts as past (Ricker).")] * ricker,
        reading=removals.reading,
        warnings=of_assessment(result, removals),
        records={
            "estimates": [
                {"species": species, **record}
                for species, stock in stocks.items()
                for record in estimate_records({k: asdict(getattr(stock, k)) for k in METHODS})
            ],
            "periods": removals.table.to_dict("records"),
        },
    )


def _finding(species: str, stock: Depletion, unit: str) -> str:
    for key in ("leslie", "delury", "mao"):
        fit = getattr(stock, key)
        if fit.population is None:
            continue
        interval = fit.intervals["population"]
        if species:
            about = deferred(
                "{species}: the population was about {size} at the start, by {method}'s method "
                "(95% interval: {interval})."
            )
        else:
            about = deferred(
                "The population was about {size} at the start, by {method}'s method (95% "
                "interval: {interval})."
            )
        size, catch = number(fit.population, 3) + unit, number(stock.total_catch) + unit
        share = stock.total_catch / fit.population
        found = say(about, species=species, size=size, method=METHODS[key], interval=span(interval))
        found += " " + say("The catch of {catch} is {share:.0%} of that.", catch=catch, share=share)
        if interval.high is None:
            found += " " + say("The fall may be chance, so do not rely on this.")
        return found
    if species:
        return say(
            "{species}: the data show no fall in catch rate, so they do not give the population's "
            "size.",
            species=species,
        )
    return say("The data show no fall in catch rate, so they do not give the population's size.")


def _estimates(species: str, stock: Depletion, unit: str, footnote: bool) -> Grid:
    rows = [
        [
            say(label),
            number((fit := getattr(stock, key)).population),
            span(fit.intervals.get("population")),
            number(fit.catchability, 3),
            number(fit.r2, 2),
            number(fit.p_value, 2),
        ]
        for key, label in METHODS.items()
    ]
    population = say("Population ({unit})", unit=unit.strip()) if unit else say("Population")
    headings = ["", population, say("95%"), say("Catchability"), "R²", "p"]
    return Grid(species or say("Estimates"), headings, rows, say(_FOOTNOTE) * footnote)


def _charts(stocks: dict[str, Depletion], removals: Removals, ricker: bool) -> Iterator[Chart]:
    from abm.report.assessment.depletion_figures import decline

    table = removals.table[removals.table["effort"] > 0]
    caught = [species for species in stocks if stocks[species].total_catch > 0]
    caught.sort(key=lambda species: -stocks[species].total_catch)
    caption = say(
        "Leslie's line meets the axis at the population's size: the catch that would leave "
        "nothing. Points that bend away from the lines mean that the assumptions fail."
    )
    draw = partial(decline, unit=removals.catch_unit or say("the table's unit"), ricker=ricker)
    for position, species in enumerate(caught[:_MOST_CHARTS], start=1):
        periods = table[table["species"] == species] if "species" in table else table
        name = f"depletion_{position}" if len(stocks) > 1 else "depletion"
        yield Chart(
            name, caption, partial(draw, stock=stocks[species], periods=periods, species=species)
        )
