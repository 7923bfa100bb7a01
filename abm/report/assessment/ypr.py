"""The words and tables of a yield-per-recruit analysis."""

from collections.abc import Iterator
from dataclasses import asdict, replace

import numpy as np

from abm.assessment.ypr import AtRate, YieldPerRecruit
from abm.numerals import NONE, number
from abm.report.summary import Chart, Grid, Summary
from abm.translation import deferred, numeral, say

_ASSUMPTIONS = [
    deferred(
        "Recruitment does not depend on the stock. The method sees fish caught too young (growth "
        "overfishing), and cannot see too few spawners."
    ),
    deferred("The gear takes no fish before the age of first capture and all ages alike after it."),
    deferred("Growth and mortality are steady, and weight goes as the cube of length."),
    deferred(
        "The inputs are taken as exact. The table of changes to M and K shows how much they "
        "matter; it is not an interval."
    ),
]


def summarise(result: YieldPerRecruit, tr: float | None) -> Summary:
    """`tr` is the age at recruitment, if the user gave one: first capture cannot come before it."""
    cohort = result.inputs
    wanted = [3 * (result.f_01 or cohort.m), 1.3 * (result.current.f if result.current else 0)]
    wanted.append(min(2 * (result.f_max or 0), 3 * wanted[0]))
    rates = np.linspace(0, max(wanted), 101)
    youngest = max(cohort.t0, tr or 0)
    ages = np.linspace(youngest, youngest + 1.6 * (max(result.best_age, cohort.tc) - cohort.t0), 61)
    surface = np.array([replace(cohort, tc=age).harvest(rates) for age in ages])
    return Summary(
        title=say("Yield per recruit"),
        findings=list(_findings(result)),
        grids=[_reference_points(result), _sensitivity(result)],
        charts=lambda: list(_charts(result, rates, ages, surface)),
        assumptions=list(map(say, _ASSUMPTIONS)),
        warnings=result.warnings,
        records={
            "reference_points": [{"point": name, **asdict(at)} for name, at in _points(result)],
            "curve": [asdict(AtRate.of(cohort, f)) for f in rates.tolist()],
            "isopleths": [
                {"tc": age, "length": float(cohort.length(age)), "f": f, "yield_per_recruit": value}
                for age, row in zip(ages.tolist(), surface.tolist(), strict=True)
                for f, value in zip(rates.tolist(), row, strict=True)
            ],
            "sensitivity": [asdict(shifted) for shifted in result.sensitivity],
        },
    )


def _findings(result: YieldPerRecruit) -> Iterator[str]:
    cohort, now = result.inputs, result.current
    slots = {
        "age": cohort.tc,
        "length": number(cohort.length(cohort.tc), 3),
        "cautious": number(result.f_01, 3),
    }
    if result.f_max is None:
        yield say(
            "With first capture at age {age:g} ({length} cm), yield per recruit has no maximum. "
            "The more cautious F0.1 is {cautious} a year.",
            **slots,
        )
    else:
        yield say(
            "With first capture at age {age:g} ({length} cm), yield per recruit peaks at {peak} "
            "g, at F = {f} (F_max). The more cautious F0.1 is {cautious} a year.",
            peak=number(result.yield_max),
            f=number(result.f_max, 3),
            **slots,
        )
    if now and result.f_max and now.f > result.f_max:
        yield say(
            "F = {f:g} is {times:.2f} times F_max. This is growth overfishing: less fishing would "
            "yield more from each recruit.",
            f=now.f,
            times=now.f / result.f_max,
        )
    elif now and result.f_01:
        if now.f > result.f_01 and result.f_max:
            yield say("F = {f:g} is above F0.1, and not above F_max.", f=now.f)
        elif now.f > result.f_01:
            yield say("F = {f:g} is above F0.1.", f=now.f)
        elif result.f_max:
            yield say("F = {f:g} is at or below F0.1, and not above F_max.", f=now.f)
        else:
            yield say("F = {f:g} is at or below F0.1.", f=now.f)
    yield say(
        "An unfished cohort weighs most at age {best_age} ({length} cm); first capture after that "
        "wastes yield.",
        best_age=number(result.best_age, 3),
        length=number(cohort.length(result.best_age), 3),
    )


def _points(result: YieldPerRecruit) -> list[tuple[str, AtRate]]:
    now = result.current.f if result.current else None
    names = deferred("Unfished"), "F0.1", "F_max", deferred("Now")
    rates = zip(names, (0.0, result.f_01, result.f_max, now), strict=True)
    return [(name, AtRate.of(result.inputs, f)) for name, f in rates if f is not None]


def _reference_points(result: YieldPerRecruit) -> Grid:
    rows = [
        [
            say(name),
            *map(number, (at.f, at.yield_per_recruit, at.biomass_per_recruit)),
            numeral(at.biomass_share, ".0%"),
        ]
        for name, at in _points(result)
    ]
    headings = ["", say("F (per year)"), say("Yield (g)"), say("Biomass (g)"), say("Of unfished")]
    # As the flags would be typed.
    inputs = ", ".join(f"{name} {value:g}" for name, value in asdict(result.inputs).items())
    return Grid(say("Per recruit"), headings, rows, say("From {inputs}.", inputs=inputs))


def _sensitivity(result: YieldPerRecruit) -> Grid:
    rows = []
    for each in result.sensitivity:
        shifted = f"{each.parameter.upper()} = {numeral(each.value, '.3g')}"
        rows.append([shifted, number(each.f_max), number(each.f_01)])
    peakless = any(each.f_max is None for each in result.sensitivity)
    footnote = say("{none} is no maximum.", none=NONE) * peakless
    title = say("If M or K is a quarter lower or higher")
    return Grid(title, ["", "F_max", "F0.1"], rows, footnote)


def _charts(
    result: YieldPerRecruit, rates: np.ndarray, ages: np.ndarray, surface: np.ndarray
) -> Iterator[Chart]:
    from abm.report.assessment import ypr_figures as draw

    caption = say(
        "Yield and biomass per recruit. The band spans M a quarter lower to a quarter higher."
    )
    yield Chart(
        "yield", caption, lambda canvas: draw.curves(canvas, result, rates, _points(result)[1:])
    )
    caption = say(
        "Yield for each fishing rate and age at first capture, per recruit counted at age {tr:g}.",
        tr=result.inputs.tr,
    )
    yield Chart(
        "isopleths", caption, lambda canvas: draw.isopleths(canvas, result, rates, ages, surface)
    )
