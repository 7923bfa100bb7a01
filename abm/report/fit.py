"""A fitted fishery beside its logbook."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from abm.assessment.series import name_years
from abm.calibration.fishery import ASSUMED, DATA, GIVEN, SOLVED, UNMOVED, Calibration
from abm.calibration.fitted import agreement
from abm.calibration.fitted.agreement import APART, by_month, by_year, misplaced
from abm.calibration.fitted.fit import Fitted
from abm.calibration.fitted.stock import StockFit
from abm.calibration.workflow import Outcome
from abm.messages import in_words, ranked
from abm.model.output.cautions import subsidy_warnings
from abm.model.output.reference_points import true_points
from abm.model.output.status import is_sampled
from abm.numerals import NONE, number, rough
from abm.report.assessment import state_space
from abm.report.policy.advice import standing
from abm.report.summary import Chart, Grid, Summary, between, in_currency
from abm.scenario.caveats import STOCK_SOURCES
from abm.scenario.keys import key_of
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import current, deferred, month_name, numeral, say

_ASSUMPTIONS = [
    deferred(
        "The catch rate is proportional to the stock. Better gear, or fish that crowd together as "
        "they become scarce, hide a decline."
    ),
    deferred("The logbook holds all the landings, or the share of them given with --coverage."),
    deferred(
        "Today's prices and costs are taken to have held in all the logged years. So are today's "
        "rules, unless --under says when they began."
    ),
    deferred(
        "What no logbook shows, such as cheating, is drawn from the ranges in the last table."
    ),
]
_CURVES = {
    "equilibrium": deferred("{fishery}: Schaefer's equilibrium fit"),
    "dynamic": deferred("{fishery}: Schaefer's dynamic fit"),
}
_PARTED = {  # too high, and too low
    "rate": (
        deferred("It puts the catch rate too high in {years}."),
        deferred("It puts the catch rate too low in {years}."),
    ),
    "catch": (
        deferred("It puts the catch too high in {years}."),
        deferred("It puts the catch too low in {years}."),
    ),
    "effort": (
        deferred("It puts effort too high in {years}."),
        deferred("It puts effort too low in {years}."),
    ),
}
_OF_TRIPS = {
    "trip_days": deferred("Fisher-days of the mean trip"),
    "trip_catch": deferred("Its catch, kg"),
    "trips_a_boat": deferred("Trips that a boat makes in a year"),
    "concentration": deferred("Catch that the leading fifth of the boats land"),
    "species_switches": deferred("Trips whose main species is not the last trip's"),
    "ground_switches": deferred("Trips whose ground is not the last trip's"),
}
_ORIGINS = {
    DATA: deferred("data"),
    GIVEN: deferred("given"),
    SOLVED: deferred("solved"),
    ASSUMED: deferred("assumed"),
    UNMOVED: deferred("mostly assumed"),
}


def summarise(outcome: Outcome) -> Summary:
    fit = outcome.fit
    if not isinstance(fit, Fitted):
        return _of_curve(outcome, fit)
    fishery, years, months = fit.scenario, by_year(fit), by_month(fit)
    if fishery.species:
        known = [_species(fit), *(_checks(name, each) for name, each in fit.stocks.items())]
    else:
        stock = fit.stocks[""].assessment
        known = [
            *[state_space.estimates(stock)] * (not is_sampled(fishery)),
            state_space.checks(stock),
        ]
    trips, places = agreement.by_trip(fit), agreement.by_ground(fit)
    warnings, urgent = ranked([*outcome.messages, *subsidy_warnings([fishery])])
    return Summary(
        title=say("{fishery}: the fishery fitted to its logbook", fishery=fishery.name),
        advice=[_stock(fit), " ".join(_years(fit, years)), " ".join(_months(fit, months))],
        findings=[],
        grids=[*_sources(fit), *known, *_grounds(places), *_trips(fit, trips), _values(fit)],
        charts=lambda: _charts(fit, years, months),
        assumptions=[say(each) for each in _ASSUMPTIONS],
        warnings=warnings,
        urgent=urgent,
        records={
            "years": years.reset_index().to_dict("records"),
            "sources": agreement.by_source(fit).to_dict("records"),
            "trips": trips.to_dict("records"),
            "grounds": places.to_dict("records"),
            "months": months.reset_index().to_dict("records"),
            **{
                f"species_{period}": [
                    {"species": name} | row
                    for name in fishery.species or ()
                    for row in table(fit, name).reset_index().to_dict("records")
                ]
                for period, table in (("years", by_year), ("months", by_month))
            },
        },
        reading=outcome.readings[0],
        names=[fishery.name, *(fishery.species or ()), *(fishery.ground or ())],
    )


def _of_curve(outcome: Outcome, found: Calibration) -> Summary:
    """A two-number fit has little to show."""
    fishery, truth = found.scenario, true_points(found.scenario).truth
    assumed = {key for key, entry in found.entries.items() if entry.origin == ASSUMED}
    said = []
    if "stock.growth_rate" in assumed:
        said.append(
            say("Assumed: r = {r} a year (give --growth-rate).", r=fishery.stock.growth_rate)
        )
    if "fishers.count" in assumed:
        said.append(
            say("Assumed: {fishers:,} fishers (give --fishers).", fishers=fishery.fishers.count)
        )
    rows = [
        [say("The table"), number(found.fit.msy), number(found.effort_msy)],
        [say("Simulated"), number(truth.msy), number(truth.effort_msy)],
    ]
    return Summary(
        title=say(_CURVES[found.fit.method], fishery=fishery.name),
        findings=said,
        grids=[
            Grid(
                say("Reference points"),
                ["", say("MSY, kg a year"), say("Effort at MSY, fisher-days")],
                rows,
            )
        ],
        charts=list,
        assumptions=[
            say("Only MSY and its effort come from the table. Runs do not start from today.")
        ],
        warnings=in_words(outcome.messages),
        records={},
        reading=outcome.readings[0],
    )


def _species(fit: Fitted) -> Grid:
    rows, sampled = [], is_sampled(fit.scenario)
    shares = agreement.landed_shares(fit)
    for name, stock in fit.stocks.items():
        low, _, high = (rough(x, 2) for x in agreement.msy_points(fit, name))
        history = stock.history
        least, most = (numeral(x[-1], ".1f") for x in (history.stock_low, history.stock_high))
        off, flat = misplaced(by_month(fit, name), "catch")
        rows.append(
            [
                name,
                numeral(shares[name], ".0%"),
                *([NONE] * 2 if sampled else [between(low, high), between(least, most)]),
                rough(value_of(fit.scenario, key_of(name, "price"))),
                NONE if np.isnan(flat) else f"{numeral(off, '.0%')} ({numeral(flat, '.0%')})",
            ]
        )
    return Grid(
        say("The species"),
        [
            say("Species"),
            say("Landings"),
            say("MSY, kg a year"),
            say("Stock ÷ B_MSY"),
            say("Price"),
            say("Season's error"),
        ],
        rows,
        say(
            "Ranges hold 80% of the draws. The season's error is the share of the catch that the "
            "simulation puts in the wrong month; in brackets, that of a flat year."
        ),
        place="first",
    )


def _sources(fit: Fitted) -> list[Grid]:
    names = STOCK_SOURCES | {"together": deferred("all together")}
    rows = [
        [
            ": ".join(filter(None, [species, say(names[source])])),
            numeral(median, ".0%"),
            between(numeral(low, ".0%"), numeral(high, ".0%")),
        ]
        for species, source, low, median, high in agreement.by_source(fit).itertuples(index=False)
    ]
    title = say(
        "The stock in {year}, as a share of its unfished size", year=fit.records.years.index.max()
    )
    footnote = say(
        "The table gives the stock according to each source alone, and then to all of them. The "
        "logbook's row also rests on general priors."
    )
    old = sorted({stock.old_lengths for stock in fit.stocks.values()} - {0})
    dated = [say("The lengths are from {year}, and tell of the stock then.", year=x) for x in old]
    headings = [say("By"), say("Median"), say("80% range")]
    return [Grid(title, headings, rows, " ".join([footnote, *dated]), place="first")] * bool(rows)


def _trips(fit: Fitted, statistics: pd.DataFrame) -> list[Grid]:
    def shown(name: str, value: float) -> str:
        return rough(value, 2) if name.startswith("trip") else numeral(value, ".0%")

    rows = [
        [
            say(_OF_TRIPS[name]), shown(name, logged), shown(name, median),
            between(shown(name, low), shown(name, high)), say("yes") if fitted else say("no"),
        ]
        for name, low, median, high, logged, fitted in statistics.itertuples(index=False)
    ]  # fmt: skip
    footnote = say(
        "The last three logged years, beside the first three simulated ones. A row that the fit "
        "did not aim at is a test of the model. A boat makes at most one trip in a quarter month, "
        "and has a crew of {crew:.3g}.",
        crew=fit.scenario.fishers.crew,
    )
    if is_sampled(fit.scenario):
        footnote += " " + say("A sample holds only some of each boat's trips.")
    headings = ["", say("Logged"), say("Simulated"), say("80% range"), say("Aimed at")]
    return [Grid(say("The boats and their trips"), headings, rows, footnote)] * bool(rows)


def _grounds(table: pd.DataFrame) -> list[Grid]:
    rows = [
        [
            name,
            *(numeral(x, ".0%") for x in (effort, its_effort)),
            *(numeral(x, ".2f") for x in (rate, its_rate)),
        ]
        for name, effort, rate, its_effort, its_rate in table.itertuples(index=False)
    ]
    headings = [
        say("Ground"),
        say("Effort, logged"),
        say("Effort, simulated"),
        say("Catch rate, logged"),
        say("Catch rate, simulated"),
    ]
    footnote = say(
        "A ground's catch rate is a multiple of the whole fleet's in the same years and "
        "months. The fit aimed at both columns."
    )
    return [Grid(say("The grounds"), headings, rows, footnote, place="first")] * bool(rows)


def _checks(species: str, fit: StockFit) -> Grid:
    grid = state_space.checks(fit.assessment)
    return replace(grid, title=say("Checks on {species}", species=species), place="appendix")


def _stock(fit: Fitted) -> str:
    if is_sampled(fit.scenario) or fit.scenario.species:
        return standing(fit.scenario)
    low, middle, high = (rough(point, 2) for point in agreement.msy_points(fit))
    msy = say(
        "Its maximum sustainable yield (MSY) is about {middle} kg of logged landings a year, "
        "and could be {low} to {high}. These ranges hold 80% of the draws.",
        middle=middle,
        low=low,
        high=high,
    )
    return f"{standing(fit.scenario)} {msy}"


def _years(fit: Fitted, years: pd.DataFrame) -> Iterator[str]:
    first = fit.replay.first_effort_share(fit.records)
    yield say(
        "The first simulated year has {share:.0%} of the last logged years' effort.", share=first
    )
    names = ["rate"] if is_sampled(fit.scenario) else list(_PARTED)
    parted = [
        say(sentence, years=name_years(apart))
        for name in names
        for apart, sentence in zip(agreement.years_apart(years, name), _PARTED[name], strict=True)
        if len(apart)
    ]
    if parted:
        yield say(
            "When the fitted fishery is run from {year}, it differs from the logbook by more than "
            "a factor of {times}.",
            year=years.index[0],
            times=APART,
        )
        yield from parted
    else:
        yield say(
            "When the fitted fishery is run from {year}, it stays within a factor of {times} of "
            "the logbook.",
            year=years.index[0],
            times=APART,
        )


def _months(fit: Fitted, months: pd.DataFrame) -> Iterator[str]:
    if fit.records.monthly is None:
        yield say(
            "The table has no dates, so the simulated seasons are assumed, and are not checked."
        )
        return
    (catch, flat), (effort, _) = (misplaced(months, name) for name in ("catch", "effort"))
    yield (
        say(
            "The simulation puts {catch:.0%} of the catch and {effort:.0%} of the effort in the "
            "wrong month. A year with no seasons would put {flat:.0%} of the catch there.",
            catch=catch,
            effort=effort,
            flat=flat,
        )
    )
    sentences = (
        deferred("It lands too much in {months}."),
        deferred("It lands too little in {months}."),
    )
    width = "abbreviated" if current() == "en" else "wide"  # others end in a full stop
    for apart, sentence in zip(agreement.months_apart(months), sentences, strict=True):
        if len(apart):
            yield say(sentence, months=", ".join(month_name(at, width) for at in apart))


def _values(fit: Fitted) -> Grid:
    rows = []
    for key, (low, high) in agreement.drawn_ranges(fit).items():
        value, origin, _ = fit.entries[key]
        span = between(rough(low, 2), rough(high, 2)) if high > low else ""
        unit = in_currency(PARAMETERS[key].unit, fit.scenario.currency)
        rows.append([key, number(value, 3), span, unit, say(_ORIGINS[origin])])
    headings = [say("Key"), say("Central"), say("80% of the draws"), say("Unit"), say("Origin")]
    return Grid(say("The fishery's values"), headings, sorted(rows), place="appendix")


def _charts(fit: Fitted, years: pd.DataFrame, months: pd.DataFrame) -> list[Chart]:
    from abm.report import fit_figures as draw

    sampled = is_sampled(fit.scenario)
    charts = [
        Chart(
            "years",
            say(
                "Dots are the logbook. The line and its 80% band are the fitted fishery, started "
                "in the first year and left to run: no catch or effort is forced on it."
            ),
            lambda canvas: draw.years(canvas, years, sampled),
        ),
        Chart(
            "months",
            say(
                "The usual year. Dots are the logbook's last years; the line and its 80% band are "
                "the first three simulated ones."
            ),
            lambda canvas: draw.months(canvas, months),
        ),
    ]
    if species := fit.scenario.species:
        seasons, catches = ({name: of(fit, name) for name in species} for of in (by_month, by_year))
        return [
            *charts,
            Chart(
                "species-months",
                say("Each species' catch ÷ its mean month's. Dots are the logbook."),
                lambda canvas: draw.species_months(canvas, seasons),
            ),
            Chart(
                "species-years",
                say("Each species' catch in kg, with the fishery left to run from the first year."),
                lambda canvas: draw.species_years(canvas, catches),
            ),
        ]
    wanted = ("index", "priors") if sampled else ("stock", "kobe", "index", "priors")
    return charts + [
        chart for chart in state_space.charts(fit.stocks[""].assessment) if chart.name in wanted
    ]
