"""The words and tables of a state-space assessment."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from abm.assessment import StateSpace
from abm.assessment.state_space.fit import Estimate
from abm.assessment.state_space.record import index_name
from abm.numerals import NONE, number, rough
from abm.readers import Gauge, Logbook
from abm.report.summary import Chart, Grid, Summary, between, of_assessment
from abm.translation import deferred, numeral, say

LABELS = {
    "msy": deferred("MSY (kg a year)"),
    "b_over_bmsy": deferred("B ÷ B_MSY, last year"),
    "f_over_fmsy": deferred("F ÷ F_MSY, last year"),
    "r": deferred("r (per year)"),
    "k": "K (kg)",
    "first_depletion": deferred("B ÷ K, first year"),
    "last_depletion": deferred("B ÷ K, last year"),
    "peak_fishing": deferred("F ÷ F_MSY, hardest years"),
    "process_sd": deferred("Scatter of ln growth"),
    "flood_effect": deferred("Effect of earlier floods"),
    "spawning_sensitivity": deferred("Spawning sensitivity"),
}
_ASSUMPTIONS = [
    deferred(
        "The catches are complete. If the table is a sample of the landings, every figure in kg "
        "is too low; if that share changed over the years, the status is wrong too."
    ),
    deferred(
        "Each index is proportional to the stock, with one constant q. Better gear, or fish that "
        "crowd together as they become scarce, hide a decline."
    ),
    deferred("The stock grows logistically, with good and bad years that do not come in runs."),
    deferred("The priors are general ones. Replace any that you know better with --prior."),
]
_LIKELY = 0.9


def summarise(result: StateSpace, logbook: Logbook, gauge: Gauge | None, name: str) -> Summary:
    return Summary(
        title=say("State-space assessment of {name}", name=name),
        findings=list(_findings(result)),
        grids=[estimates(result), checks(result)] if result.converged else [],
        charts=lambda: charts(result) if result.converged else [],
        assumptions=list(map(say, _ASSUMPTIONS)),
        warnings=of_assessment(result, logbook, gauge),
        records=_records(result),
        reading=logbook.reading,
    )


def status(result: StateSpace) -> str:
    assert result.p_overfished is not None
    year = result.annual[-1].year
    unsettled = "msy" in result.mostly_prior or result.if_started_low
    if unsettled or 1 - _LIKELY < result.p_overfished < _LIKELY:
        return say("These data cannot settle whether the stock was overfished in {year}", year=year)
    if result.p_overfished >= _LIKELY:
        return say("The stock was probably overfished in {year}", year=year)
    return say("The stock was probably not overfished in {year}", year=year)


def _findings(result: StateSpace) -> Iterator[str]:
    if result.p_overfished is None or result.p_overfishing is None:
        yield say("The fit did not converge, so there is no estimate.")
        return
    below, heavy = _chance(result.p_overfished), _chance(result.p_overfishing)
    if "msy" in result.mostly_prior:
        yield say(
            "These data cannot settle whether the stock was overfished in {year}, for they add "
            "little to the priors. On those, the chance that it opened that year below the size "
            "that gives the maximum sustainable yield (MSY) is {below}, and that the year's "
            "fishing was too heavy, {heavy}.",
            year=result.annual[-1].year,
            below=below,
            heavy=heavy,
        )
    else:
        chances = say(
            "The chance that it opened that year below the size that gives the maximum "
            "sustainable yield (MSY) is {below}, and that the year's fishing was too heavy, "
            "{heavy}.",
            below=below,
            heavy=heavy,
        )
        yield f"{status(result)}. {chances}"
    msy = result.estimates["msy"]
    if "msy" in result.mostly_prior:
        yield say(
            "MSY could be anywhere from {low} to {high} kg a year.",
            low=rough(msy.low, 2),
            high=rough(msy.high, 2),
        )
    else:
        yield say(
            "MSY is about {msy} kg a year (95% range: {interval}).",
            msy=rough(msy.median),
            interval=_span(msy),
        )


def _chance(share: float) -> str:
    return numeral(min(max(share, 0.01), 0.99), ".0%")


def _span(estimate: Estimate) -> str:
    return between(rough(estimate.low, 2), rough(estimate.high, 2))


def estimates(result: StateSpace) -> Grid:
    found = [
        (say(LABELS[key]), key, result.estimates[key]) for key in LABELS if key in result.estimates
    ]
    found += [
        (say("Scatter of ln {name}", name=index_name(name)), "observation_sd", index.observation_sd)
        for name, index in result.indices.items()
    ]
    rows = [
        [
            label + " *" * (key in result.mostly_prior),
            rough(estimate.median),
            _span(estimate),
            _span(result.priors[key]) if key in result.priors else NONE,
        ]
        for label, key, estimate in found
    ]
    footnote = say("* The data narrow this little.") if result.mostly_prior else ""
    return Grid(
        say("Estimates"), ["", say("Median"), say("95% range"), say("Its prior")], rows, footnote
    )


def checks(result: StateSpace) -> Grid:
    enough, near = say("400 or more"), say("-0.22 to 0.30")
    rows = [
        [say("Chains agree (R-hat)"), number(result.r_hat), say("1.01 or less")],
        [say("Effective draws"), rough(result.effective_draws, 2), enough],
        [say("Effective draws in the tails"), rough(result.effective_tail_draws, 2), enough],
        [say("Predicts a year ahead (MASE)"), number(result.mase, 2), say("under 1")],
        [say("Earlier fits agree on B ÷ B_MSY (Mohn's rho)"), number(result.mohns_rho, 2), near],
        [
            say("Earlier fits agree on biomass (Mohn's rho)"),
            number(result.mohns_rho_biomass, 2),
            near,
        ],
    ]
    return Grid(say("Checks"), ["", say("Found"), say("Wanted")], rows)


def _records(result: StateSpace) -> dict[str, list[dict[str, Any]]]:
    def flat(row: dict[str, Any]) -> dict[str, Any]:
        spread = {key: value for key, value in row.items() if isinstance(value, dict)}
        ends = {f"{key}_{end}": x for key, value in spread.items() for end, x in value.items()}
        return {key: value for key, value in row.items() if key not in spread} | ends

    draws = zip(*result.draws.values(), strict=True)
    return {
        "estimates": [{"quantity": key, **asdict(each)} for key, each in result.estimates.items()],
        "annual": [flat(asdict(year)) for year in result.annual],
        "residuals": [
            {"index": name, "year": year.year, "observed": seen, "residual": miss}
            for name, index in result.indices.items()
            for year, seen, miss in zip(result.annual, index.observed, index.residuals, strict=True)
            if seen is not None
        ],
        "draws": [dict(zip(result.draws, map(float, row), strict=True)) for row in draws],
    }


def charts(result: StateSpace) -> list[Chart]:
    from abm.report.assessment import state_space_figures as draw

    return [
        Chart(
            "kobe",
            say(
                "The Kobe plot. The line is the stock's median path, and the cloud holds draws of "
                "its last year. Left of 1 it is overfished; above 1 there is overfishing."
            ),
            lambda canvas: draw.kobe(canvas, result, status(result)),
        ),
        Chart(
            "stock",
            say(
                "The catches beside MSY, and the stock, with 95% bands. Thin lines are the fits "
                "that fewer years would have given."
            ),
            lambda canvas: draw.stock(canvas, result),
        ),
        Chart(
            "index",
            say(
                "Each index, its fit with a 95% band, and the misses. A cross is the value "
                "predicted from the years before."
            ),
            lambda canvas: draw.indices(canvas, result),
        ),
        Chart(
            "priors",
            say("What was assumed, and what follows with the data."),
            lambda canvas: draw.priors(canvas, result, LABELS),
        ),
    ]
