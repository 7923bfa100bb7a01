"""What a comparison shows of each species."""

from collections.abc import Callable
from typing import Any

from abm.batch.deciding.paired import PairedRuns
from abm.model.output.scores import SPECIES_SCORES
from abm.numerals import NONE, rough
from abm.report.summary import Grid
from abm.translation import listed, numeral, say

_LOW = 0.5  # × B_MSY
_TURN = 0.05  # of a target's days
_MOST_TOLD = 3  # policies
_METRICS = ("pnof", "p100", "p50", "p10", "sty", "lty", "aavy")


def findings(runs: PairedRuns) -> list[str]:
    if len(runs.species) < 2:
        return []
    turns = filter(None, (_turn(runs, policy) for policy in list(runs.scenarios)[1:]))
    return [_hidden(runs), " ".join(list(turns)[:_MOST_TOLD])]


def _hidden(runs: PairedRuns) -> str:
    policy = runs.baseline
    ratios = {name: own[policy]["biomass_ratio"] for name, own in runs.species_means.items()}
    weakest = min(ratios, key=ratios.__getitem__)
    if len(low := [name for name, ratio in ratios.items() if ratio < _LOW]) > 1:
        return say(
            "Under {policy}, these species average under half of their size at MSY: {low}. "
            "The weakest is {weakest}, at {ratios:.0%}.",
            policy=policy,
            low=listed(low),
            weakest=weakest,
            ratios=ratios[weakest],
        )
    return say(
        "Under {policy}, the weakest species is {weakest}: it averages {ratios:.0%} of "
        "its size at MSY.",
        policy=policy,
        weakest=weakest,
        ratios=ratios[weakest],
    )


def _turn(runs: PairedRuns, policy: str) -> str:
    """The target that gains most days, if it clearly gains any."""
    gaps = {name: runs.estimate(policy, "effort", runs.baseline, name) for name in runs.species}
    species = max(gaps, key=lambda name: gaps[name].mean)
    before, after = (runs.species_means[species][each] for each in (runs.baseline, policy))
    clear = gaps[species].sign > 0 and gaps[species].mean > _TURN * before["effort"] > 0
    if not (clear and before["mean_biomass"] and min(gap.mean for gap in gaps.values()) < 0):
        return ""
    days, stock = (after[score] / before[score] - 1 for score in ("effort", "mean_biomass"))
    return say(
        "Under {policy} the fleet turns most to {species}: days fished for it rise by "
        "{days:.0%}, and its stock changes by {stock:+.0%}.",
        policy=policy,
        species=species,
        days=days,
        stock=stock,
    )


def grids(runs: PairedRuns) -> list[Grid]:
    if not runs.species:
        return []

    def rows(cell: Callable[[dict[str, float]], str]) -> list[list[str]]:
        return [[name, *map(cell, own.values())] for name, own in runs.species_means.items()]

    def stock(means: dict[str, float]) -> str:
        risk = f" ({numeral(means['depleted'], '.0%')})" if runs.replicates > 1 else ""
        return numeral(means["biomass_ratio"], ".2f") + risk

    headings = [say("Species"), *runs.scenarios]
    metrics = [
        [
            name,
            policy,
            *(numeral(means[score], ".0%") for score in _METRICS),
            rough(means["discarded"]),
        ]
        for name, own in runs.species_means.items()
        for policy, means in own.items()
    ]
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
            [
                say("Species"),
                say("Policy"),
                *(say(SPECIES_SCORES[score].label) for score in _METRICS),
                say("Dead discards, kg"),
            ],
            metrics,
            place="appendix",
        ),
    ]


def reference_points(result: Any) -> Grid:
    rows = [
        [
            name,
            rough(own.truth.msy),
            rough(own.truth.bmsy),
            rough(own.truth.fmsy, 2),
            NONE if (msy := own.assessment.schaefer.msy) is None else rough(msy),
        ]
        for name, own in result.species.items()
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


def annual_records(runs: PairedRuns) -> list[dict[str, Any]]:
    return [
        {"policy": policy, "species": name, "year": year + 1}
        | {column: float(values[:, year].mean()) for column, values in annual.items()}
        for policy in runs.scenarios
        for name in runs.species
        for annual in [runs.series_of(name, policy)]
        for year in range(runs.years)
    ]
