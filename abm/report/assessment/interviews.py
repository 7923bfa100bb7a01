"""The words and tables of an assessment from interviews."""

from collections.abc import Iterator
from dataclasses import asdict

from abm.assessment import Interviews
from abm.assessment.interviews import Spread
from abm.readers import Answers
from abm.report.summary import NONE, Chart, Grid, Summary, rough

_ASSUMPTIONS = [
    "Fishers err independently and are right on average. The intervals do not cover a belief that "
    "they all share, such as too low a memory of the unfished river.",
    "Catch per day is proportional to the stock. Where fish gather at low water, it stays high "
    "while the stock falls.",
    "The stock grows logistically, and its change since last year is growth less catch, not the "
    "effect of a different flood.",
    "The method follows the outline of ParFish. It is not that program, nor checked against it.",
]
_QUANTITIES = {
    "depletion": "Stock ÷ unfished stock",
    "msy": "MSY (kg a year)",
    "fmsy": "F at MSY (a year)",
    "effort_msy": "Effort at MSY",
    "r": "Growth rate r (a year)",
    "k": "Unfished stock B∞ (kg)",
    "q": "Catchability q",
}


def summarise(result: Interviews, answers: Answers, name: str) -> Summary:
    spreads: dict[str, Spread] = {key: getattr(result, key) for key in _QUANTITIES}
    rows = [[_QUANTITIES[key], *_cells(spread)] for key, spread in spreads.items()]
    footnote = "Catch rates are taken as kg per unit of the fleet's effort, such as a fisher-day."
    return Summary(
        title=f"Assessment from the interviews in {name}",
        findings=list(_findings(result)),
        grids=[Grid("Estimates", ["", "Median", "95%"], rows, footnote)],
        charts=lambda: _charts(result, answers),
        assumptions=_ASSUMPTIONS,
        reading=answers.reading,
        warnings=[*answers.warnings, *result.warnings],
        records={
            "estimates": [{"quantity": key, **asdict(spread)} for key, spread in spreads.items()],
            "set_aside": [
                {"fisher": fisher, "reason": reason}
                for reason, fishers in result.set_aside.items()
                for fisher in fishers
            ],
        },
    )


def _cells(spread: Spread) -> tuple[str, str]:
    if spread.median is None or spread.low is None or spread.high is None:
        return NONE, NONE
    return rough(spread.median), f"{rough(spread.low)} to {rough(spread.high)}"


def _chance(share: float) -> str:
    """Draws cannot show certainty."""
    return "over 99%" if share > 0.99 else "under 1%" if share < 0.01 else f"{share:.0%}"


def _findings(result: Interviews) -> Iterator[str]:
    yield (
        f"By the answers of {result.fishers_used:,} fishers, the stock is at "
        f"{result.depletion.median:.0%} of its unfished size. If they are right on average, the "
        f"probability that it is overfished (below half) is {_chance(result.p_overfished)}."
    )
    if result.msy.median is not None and result.total_effort and result.p_overfishing is not None:
        msy, interval = _cells(result.msy)
        yield (
            f"The maximum sustainable yield (MSY) is about {msy} kg a year (95% interval: "
            f"{interval}), at an effort of {_cells(result.effort_msy)[0]}. The probability that "
            f"last year's effort, {rough(result.total_effort)}, was above that is "
            f"{_chance(result.p_overfishing)}."
        )


def _charts(result: Interviews, answers: Answers) -> list[Chart]:
    from abm.report.assessment import interviews_figures as draw

    charts = [
        Chart(
            "status",
            "Each fisher's own view of the stock (catch rate now ÷ unfished catch rate), and the "
            "estimate from all of them, which is narrower because their errors partly cancel.",
            lambda canvas: draw.status(canvas, result, answers.table),
        )
    ]
    if result.fmsy.median is not None:
        charts.append(
            Chart(
                "reference_points",
                "The draws of the reference points, with the median and the central 95%.",
                lambda canvas: draw.reference_points(canvas, result),
            )
        )
    return charts
