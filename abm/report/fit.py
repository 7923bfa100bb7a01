"""A fitted fishery beside its logbook."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from abm.assessment.series import name_years
from abm.calibration.fishery import ASSUMED, DATA, GIVEN, SOLVED, Calibration
from abm.calibration.fitted.fit import Fitted
from abm.calibration.fitted.records import RECENT, Records
from abm.calibration.fitted.replay import Replay
from abm.calibration.fitted.stock import StockFit
from abm.calibration.workflow import Outcome
from abm.model.engine import draw_for_replicate
from abm.model.output.reference_points import true_points
from abm.model.output.status import is_sampled
from abm.numerals import NONE, number, rough
from abm.report.assessment import state_space
from abm.report.policy.advice import standing
from abm.report.summary import Chart, Grid, Summary, between, in_currency
from abm.scenario.keys import key_of
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import current, deferred, month_name, numeral, say

APART = 1.5  # times, either way: where the simulated median parts from the logbook
_MONTH_APART = 0.3  # of the mean month
_ASSUMPTIONS = [
    deferred(
        "The catch rate is proportional to the stock. Better gear, or fish that crowd together as "
        "they become scarce, hide a decline."
    ),
    deferred("The logbook holds all the landings, or the share of them given with --coverage."),
    deferred("Today's rules, prices and costs held in all the logged years."),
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
_ORIGINS = {
    DATA: deferred("data"),
    GIVEN: deferred("given"),
    SOLVED: deferred("solved"),
    ASSUMED: deferred("assumed"),
}


def by_year(fit: Fitted, species: str = "") -> pd.DataFrame:
    """Catch, effort and their ratio: as logged, and the replay's 10%, 50% and 90% points."""
    history, (records, replay) = fit.scenario.history, _of(fit, species)
    assert history is not None
    logged = records.logged.reindex(range(history.first_year, history.next_year))
    logged["rate"] = logged["catch"] / logged["effort"].where(logged["effort"] > 0)
    if "index" in logged and (both := (logged["index"] > 0) & (logged["rate"] > 0)).any():
        logged["rate"] = logged["index"] * (logged["rate"] / logged["index"])[both].tail(3).mean()
    runs = dict(replay.years)
    runs["rate"] = runs["catch"] / np.maximum(runs["effort"], 1e-300)
    return _beside(logged, runs).rename_axis("year")


def by_month(fit: Fitted, species: str = "") -> pd.DataFrame:
    """Catch and effort against the mean month's, likewise."""
    records, replay = _of(fit, species)
    logged = pd.DataFrame(records.monthly).reindex(index=range(12), columns=["catch", "effort"])
    runs = {
        name: months / np.maximum(months.mean(axis=1, keepdims=True), 1e-300)
        for name, months in replay.months.items()
    }
    return _beside(logged, runs).set_axis(range(1, 13)).rename_axis("month")


def _of(fit: Fitted, species: str) -> tuple[Records, Replay]:
    if species:
        return fit.species[species], fit.replay.species[species]
    return fit.records, fit.replay


def _beside(logged: pd.DataFrame, runs: dict[str, np.ndarray]) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for name, values in runs.items():
        columns[f"{name}_logged"] = logged[name]
        for point in (10, 50, 90):
            columns[f"{name}_q{point}"] = np.quantile(values, point / 100, axis=0)
    return pd.DataFrame(columns)


def misplaced(months: pd.DataFrame, name: str) -> tuple[float, float]:
    """The share of a year's total that the simulation puts in the wrong month; and a flat year."""
    logged, simulated = months[f"{name}_logged"], months[f"{name}_q50"]
    return (simulated / simulated.mean() - logged).abs().mean() / 2, (logged - 1).abs().mean() / 2


def summarise(outcome: Outcome) -> Summary:
    fit = outcome.fit
    if not isinstance(fit, Fitted):
        return _of_curve(outcome, fit)
    fishery, years, months = fit.scenario, by_year(fit), by_month(fit)
    if fishery.species:
        known = [_species(fit), *(_checks(name, own) for name, own in fit.stocks.items())]
    else:
        stock = fit.stocks[""].assessment
        known = [
            *[state_space.estimates(stock)] * (not is_sampled(fishery)),
            state_space.checks(stock),
        ]
    return Summary(
        title=say("{fishery}: the fishery fitted to its logbook", fishery=fishery.name),
        advice=[_stock(fit), " ".join(_years(fit, years)), " ".join(_months(fit, months))],
        findings=[],
        grids=[*known, _values(fit)],
        charts=lambda: _charts(fit, years, months),
        assumptions=[say(each) for each in _ASSUMPTIONS],
        warnings=[*fishery.origin.warnings, *outcome.notes],
        urgent=len(fishery.origin.warnings) + len(outcome.notes),
        records={
            "years": years.reset_index().to_dict("records"),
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
        names=[fishery.name, *(fishery.species or ())],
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
        warnings=outcome.warnings,
        records={},
        reading=outcome.readings[0],
    )


def _species(fit: Fitted) -> Grid:
    rows, sampled = [], is_sampled(fit.scenario)
    landed = {name: own.logged["catch"].tail(RECENT).sum() for name, own in fit.species.items()}
    for name, own in fit.stocks.items():
        low, high = (rough(x, 2) for x in np.quantile(own.assessment.draws["msy"], [0.1, 0.9]))
        history = own.history
        least, most = (numeral(x[-1], ".1f") for x in (history.stock_low, history.stock_high))
        off, flat = misplaced(by_month(fit, name), "catch")
        rows.append(
            [
                name,
                numeral(landed[name] / sum(landed.values()), ".0%"),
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


def _checks(species: str, fit: StockFit) -> Grid:
    grid = state_space.checks(fit.assessment)
    return replace(grid, title=say("Checks on {species}", species=species), place="appendix")


def _stock(fit: Fitted) -> str:
    if is_sampled(fit.scenario) or fit.scenario.species:
        return standing(fit.scenario)
    points = np.quantile(fit.stocks[""].assessment.draws["msy"], [0.1, 0.5, 0.9])
    low, middle, high = (rough(point, 2) for point in points)
    msy = say(
        "Its maximum sustainable yield (MSY) is about {middle} kg of logged landings a year, "
        "and could be {low} to {high}. These ranges hold 80% of the draws.",
        middle=middle,
        low=low,
        high=high,
    )
    return f"{standing(fit.scenario)} {msy}"


def _years(fit: Fitted, years: pd.DataFrame) -> Iterator[str]:
    first = fit.replay.first_effort.mean() / fit.records.recent["effort"].mean()
    yield say(
        "The first simulated year has {share:.0%} of the last logged years' effort.", share=first
    )
    names = ["rate"] if is_sampled(fit.scenario) else list(_PARTED)
    ratios = {n: years[f"{n}_q50"] / years[f"{n}_logged"].where(lambda x: x > 0) for n in names}
    parted = [
        say(sentence, years=name_years(years.index[off]))
        for name, ratio in ratios.items()
        for off, sentence in zip((ratio > APART, ratio < 1 / APART), _PARTED[name], strict=True)
        if off.any()
    ]
    if parted:
        yield say(
            "Left to run from {year}, it parts from the logbook by over {times}-fold.",
            year=years.index[0],
            times=APART,
        )
        yield from parted
    else:
        yield say(
            "Left to run from {year}, it stays within {times}-fold of the logbook.",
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
            "By month, it misplaces {catch:.0%} of the catch and {effort:.0%} of the effort; a "
            "flat year would misplace {flat:.0%} of the catch.",
            catch=catch,
            effort=effort,
            flat=flat,
        )
    )
    gap = months["catch_q50"] - months["catch_logged"]
    for off, sentence in (
        (gap > _MONTH_APART, deferred("It lands too much in {months}.")),
        (gap < -_MONTH_APART, deferred("It lands too little in {months}.")),
    ):
        if off.any():
            width = "abbreviated" if current() == "en" else "wide"  # others end in a full stop
            names = (month_name(at, width) for at in months.index[off])
            yield say(sentence, months=", ".join(names))


def _values(fit: Fitted) -> Grid:
    fishery, rows = fit.scenario, []
    draws = [
        draw_for_replicate(fishery, n) for n in range(fishery.draws.count if fishery.draws else 1)
    ]
    for key, entry in fit.entries.items():
        if isinstance(entry.value, int | float) and key in PARAMETERS:
            low, high = np.quantile([value_of(draw, key) for draw in draws], [0.1, 0.9])
            span = between(rough(low, 2), rough(high, 2)) if high > low else ""
            unit = in_currency(PARAMETERS[key].unit, fishery.currency)
            rows.append([key, number(entry.value, 3), span, unit, say(_ORIGINS[entry.origin])])
    headings = [say("Key"), say("Central"), say("80% of the draws"), say("Unit"), say("Origin")]
    return Grid(say("The fishery's values"), headings, sorted(rows), place="appendix")


def _charts(fit: Fitted, years: pd.DataFrame, months: pd.DataFrame) -> list[Chart]:
    from abm.report import fit_figures as draw

    sampled = is_sampled(fit.scenario)
    own = [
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
            *own,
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
    return own + [
        chart for chart in state_space.charts(fit.stocks[""].assessment) if chart.name in wanted
    ]
