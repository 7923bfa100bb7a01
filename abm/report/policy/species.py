"""What a comparison shows of each species."""

from collections.abc import Callable
from typing import Any

from abm.batch.deciding import verdicts
from abm.batch.deciding.paired import PairedRuns
from abm.model.output.scores import SPECIES_SCORES
from abm.numerals import NONE, rough
from abm.report.summary import Grid
from abm.translation import deferred, listed, numeral, say

_MOST_TOLD = 3  # policies
_METRICS = ("pnof", "p100", "p50", "p10", "sty", "lty", "aavy")


def findings(runs: PairedRuns) -> list[str]:
    if len(runs.species) < 2:
        return []
    turns = [
        say(
            "Under {policy} the fleet turns most to {species}: days fished for it rise by "
            "{days:.0%}, and its stock changes by {stock:+.0%}.",
            policy=policy,
            species=turn[0],
            days=turn[1],
            stock=turn[2],
        )
        for policy in list(runs.scenarios)[1:]
        if (turn := verdicts.turn(runs, policy))
    ]
    return [_hidden(runs), " ".join(turns[:_MOST_TOLD])]


def _hidden(runs: PairedRuns) -> str:
    policy = runs.baseline
    ratios = {name: means["biomass_ratio"] for name, means in runs.by_species(policy).items()}
    weakest, low = min(ratios, key=ratios.__getitem__), verdicts.low_species(runs, policy)
    sentence = deferred(
        "Under {policy}, the weakest species is {weakest}: it averages {ratios:.0%} of "
        "its size at MSY."
    )
    if len(low) > 1:
        sentence = deferred(
            "Under {policy}, these species average under half of their size at MSY: {low}. "
            "The weakest is {weakest}, at {ratios:.0%}."
        )
    return say(sentence, policy=policy, low=listed(low), weakest=weakest, ratios=ratios[weakest])


def grids(runs: PairedRuns) -> list[Grid]:
    if not runs.species:
        return []

    def rows(cell: Callable[[dict[str, float]], str]) -> list[list[str]]:
        return [[name, *map(cell, row.values())] for name, row in runs.species_means.items()]

    def stock(means: dict[str, float]) -> str:
        risk = f" ({numeral(means['depleted'], '.0%')})" if runs.replicates > 1 else ""
        return numeral(means["biomass_ratio"], ".2f") + risk

    headings = [say("Species"), *runs.scenarios]
    metrics = [
        [name, policy, *(numeral(means[s], ".0%") for s in _METRICS), rough(means["discarded"])]
        for name, by_policy in runs.species_means.items()
        for policy, means in by_policy.items()
    ]
    labels = [say(SPECIES_SCORES[score].label) for score in _METRICS]
    risk = say("In brackets, the risk of falling under half of B_MSY in the later years.")
    return [
        Grid(
            say("Each species' stock ÷ B_MSY"),
            headings,
            rows(stock),
            risk if runs.replicates > 1 else "",
            place="lead",
        ),
        Grid(
            say("Each species' catch, kg a year"),
            headings,
            rows(lambda means: rough(means["catch"])),
            say("It takes in the discards that die."),
            place="lead",
        ),
        Grid(
            say("Fisher-days a year, by target"),
            headings,
            rows(lambda means: rough(means["effort"])),
        ),
        Grid(
            say("Each species' indicators"),
            [say("Species"), say("Policy"), *labels, say("Dead discards, kg")],
            metrics,
            place="appendix",
        ),
    ]


def reference_points(result: Any) -> Grid:
    rows = [
        [
            name,
            rough(part.truth.msy),
            rough(part.truth.bmsy),
            rough(part.truth.fmsy, 2),
            NONE if (msy := part.assessment.schaefer.msy) is None else rough(msy),
        ]
        for name, part in result.species.items()
    ]
    return Grid(
        say("Each species' reference points"),
        [
            say("Species"),
            say("MSY, kg a year"),
            say("B_MSY, kg"),
            say("F_MSY"),
            say("Schaefer's MSY"),
        ],
        rows,
        say("One fleet cannot take them all at once, so the fishery's MSY is less than their sum."),
    )
