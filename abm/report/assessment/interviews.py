"""The words and tables of an assessment from interviews."""

from collections.abc import Iterator
from dataclasses import asdict

from abm.assessment import Interviews
from abm.assessment.interviews import Spread
from abm.numerals import NONE, rough
from abm.readers import Answers
from abm.report.summary import Chart, Grid, Summary, between, of_assessment
from abm.translation import deferred, numeral, say

_ASSUMPTIONS = [
    deferred(
        "Fishers err independently and are right on average. The intervals do not cover a belief "
        "that they all share, such as too low a memory of the unfished river."
    ),
    deferred(
        "Catch per day is proportional to the stock. Where fish gather at low water, it stays "
        "high while the stock falls."
    ),
    deferred(
        "The stock grows logistically, and its change since last year is growth less catch, not "
        "the effect of a different flood."
    ),
    deferred(
        "The method follows the outline of ParFish. It is not that program, nor checked against it."
    ),
]
_QUANTITIES = {
    "depletion": deferred("Stock ÷ unfished stock"),
    "msy": deferred("MSY (kg a year)"),
    "fmsy": deferred("F at MSY (a year)"),
    "effort_msy": deferred("Effort at MSY"),
    "r": deferred("Growth rate r (a year)"),
    "k": deferred("Unfished stock B∞ (kg)"),
    "q": deferred("Catchability q"),
}


def summarise(result: Interviews, answers: Answers, name: str) -> Summary:
    spreads: dict[str, Spread] = {key: getattr(result, key) for key in _QUANTITIES}
    rows = [[say(_QUANTITIES[key]), *_cells(spread)] for key, spread in spreads.items()]
    footnote = say(
        "Catch rates are taken as kg per unit of the fleet's effort, such as a fisher-day."
    )
    return Summary(
        title=say("Assessment from the interviews in {name}", name=name),
        findings=list(_findings(result)),
        grids=[Grid(say("Estimates"), ["", say("Median"), say("95%")], rows, footnote)],
        charts=lambda: list(_charts(result, answers)),
        assumptions=list(map(say, _ASSUMPTIONS)),
        reading=answers.reading,
        warnings=of_assessment(result, answers),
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
    return rough(spread.median), between(rough(spread.low), rough(spread.high))


def _chance(share: float) -> str:
    """Draws cannot show certainty."""
    if share > 0.99:
        return say("over 99%")
    return say("under 1%") if share < 0.01 else numeral(share, ".0%")


def _findings(result: Interviews) -> Iterator[str]:
    yield say(
        "By the answers of {fishers_used:,} fishers, the stock is at {share:.0%} of its unfished "
        "size. If they are right on average, the probability that it is overfished (below half) "
        "is {chance}.",
        fishers_used=result.fishers_used,
        share=result.depletion.median,
        chance=_chance(result.p_overfished),
    )
    if result.msy.median is not None and result.total_effort and result.p_overfishing is not None:
        msy, interval = _cells(result.msy)
        yield say(
            "The maximum sustainable yield (MSY) is about {msy} kg a year (95% interval: "
            "{interval}), at an effort of {effort}. The probability that last year's effort, "
            "{total_effort}, was above that is {chance}.",
            msy=msy,
            interval=interval,
            effort=_cells(result.effort_msy)[0],
            total_effort=rough(result.total_effort),
            chance=_chance(result.p_overfishing),
        )


def _charts(result: Interviews, answers: Answers) -> Iterator[Chart]:
    from abm.report.assessment import interviews_figures as draw

    caption = say(
        "Each fisher's own view of the stock (catch rate now ÷ unfished catch rate), and "
        "the estimate from all of them, which is narrower because their errors partly "
        "cancel."
    )
    yield Chart("status", caption, lambda canvas: draw.status(canvas, result, answers.table))
    if result.fmsy.median is not None:
        caption = say("The draws of the reference points, with the median and the central 95%.")
        yield Chart(
            "reference_points", caption, lambda canvas: draw.reference_points(canvas, result)
        )
