"""The words and tables of a state-space assessment."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from abm.assessment import StateSpace
from abm.assessment.state_space.fit import Estimate
from abm.readers import Gauge, Logbook
from abm.report.summary import NONE, Chart, Grid, Summary, number, rough

LABELS = {
    "msy": "MSY (kg a year)",
    "b_over_bmsy": "B ÷ B_MSY, last year",
    "f_over_fmsy": "F ÷ F_MSY, last year",
    "r": "r (per year)",
    "k": "K (kg)",
    "first_depletion": "B ÷ K, first year",
    "peak_fishing": "F ÷ F_MSY, hardest years",
    "process_sd": "Scatter of ln growth",
    "flood_effect": "Effect of earlier floods",
    "spawning_sensitivity": "Spawning sensitivity",
}
_ASSUMPTIONS = [
    "The catches are complete. If the table is a sample of the landings, every figure in kg is too "
    "low; if that share changed over the years, the status is wrong too.",
    "Each index is proportional to the stock, with one constant q. Better gear, or fish that crowd "
    "together as they become scarce, hide a decline.",
    "The stock grows logistically, with good and bad years that do not come in runs.",
    "The priors are general ones. Replace any that you know better with --prior.",
]
_LIKELY = 0.9


def summarise(result: StateSpace, logbook: Logbook, gauge: Gauge | None, name: str) -> Summary:
    return Summary(
        title=f"State-space assessment of {name}",
        findings=list(_findings(result)),
        grids=[estimates(result), checks(result)] if result.converged else [],
        charts=lambda: charts(result) if result.converged else [],
        assumptions=_ASSUMPTIONS,
        warnings=[*logbook.warnings, *(gauge.warnings if gauge else []), *result.warnings],
        records=_records(result),
        reading=logbook.reading,
    )


def status(result: StateSpace) -> str:
    assert result.p_overfished is not None
    year = result.annual[-1].year
    unsettled = "msy" in result.mostly_prior or result.if_started_low
    if unsettled or 1 - _LIKELY < result.p_overfished < _LIKELY:
        return f"These data cannot settle whether the stock was overfished in {year}"
    if result.p_overfished >= _LIKELY:
        return f"The stock was probably overfished in {year}"
    return f"The stock was probably not overfished in {year}"


def _findings(result: StateSpace) -> Iterator[str]:
    if result.p_overfished is None or result.p_overfishing is None:
        yield "The fit did not converge, so there is no estimate."
        return
    below, heavy = _chance(result.p_overfished), _chance(result.p_overfishing)
    if "msy" in result.mostly_prior:
        yield (
            f"{status(result)}, for they add little to the priors. On those, the chance that it "
            f"opened that year below the size that gives the maximum sustainable yield (MSY) is "
            f"{below}, and that the year's fishing was too heavy, {heavy}."
        )
    else:
        yield (
            f"{status(result)}. The chance that it opened that year below the size that gives the "
            f"maximum sustainable yield (MSY) is {below}, and that the year's fishing was too "
            f"heavy, {heavy}."
        )
    msy = result.estimates["msy"]
    if "msy" in result.mostly_prior:
        yield f"MSY could be anywhere from {rough(msy.low, 2)} to {rough(msy.high, 2)} kg a year."
    else:
        yield f"MSY is about {rough(msy.median)} kg a year (95% range: {_span(msy)})."


def _chance(share: float) -> str:
    return f"{min(max(share, 0.01), 0.99):.0%}"


def _span(estimate: Estimate) -> str:
    return f"{rough(estimate.low, 2)} to {rough(estimate.high, 2)}"


def estimates(result: StateSpace) -> Grid:
    found = [(LABELS[key], key, result.estimates[key]) for key in LABELS if key in result.estimates]
    found += [
        (f"Scatter of ln {name}", "observation_sd", index.observation_sd)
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
    footnote = "* The data narrow this little." if result.mostly_prior else ""
    return Grid("Estimates", ["", "Median", "95% range", "Its prior"], rows, footnote)


def checks(result: StateSpace) -> Grid:
    rows = [
        ["Chains agree (R-hat)", number(result.r_hat), "1.02 or less"],
        ["Effective draws", rough(result.effective_draws, 2), "400 or more"],
        ["Predicts a year ahead (MASE)", number(result.mase, 2), "under 1"],
        ["Earlier fits agree (Mohn's rho)", number(result.mohns_rho, 2), "-0.22 to 0.30"],
    ]
    return Grid("Checks", ["", "Found", "Wanted"], rows)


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
            "The Kobe plot. The line is the stock's median path, and the cloud holds draws of its "
            "last year. Left of 1 it is overfished; above 1 there is overfishing.",
            lambda canvas: draw.kobe(canvas, result, status(result)),
        ),
        Chart(
            "stock",
            "The catches beside MSY, and the stock, with 95% bands. Thin lines are the fits that "
            "fewer years would have given.",
            lambda canvas: draw.stock(canvas, result),
        ),
        Chart(
            "index",
            "Each index, its fit with a 95% band, and the misses. A cross is the value predicted "
            "from the years before.",
            lambda canvas: draw.indices(canvas, result),
        ),
        Chart(
            "priors",
            "What was assumed, and what follows with the data.",
            lambda canvas: draw.priors(canvas, result, LABELS),
        ),
    ]
