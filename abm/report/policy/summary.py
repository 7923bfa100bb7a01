"""A comparison, or a single run, ready for the terminal and the page."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from abm.batch.deciding.paired import Digest, PairedRuns
from abm.batch.deciding.statistics import by_year
from abm.messages import ranked
from abm.model.engine import Prepared
from abm.model.output.result import Result, assessed_peak
from abm.numerals import number
from abm.report.policy import grids, places, species
from abm.report.policy.advice import PLAIN_NAMES, advice, decision_grid, plain_name, standing, twins
from abm.report.policy.describe import departures
from abm.report.policy.findings import findings
from abm.report.summary import Chart, Grid, Records, Summary
from abm.restating import restate_stored
from abm.scenario.caveats import messages_of
from abm.scenario.policies import CURRENT
from abm.scenario.scenario import Scenario
from abm.text import file_name
from abm.translation import listed, say


def assumptions(fishery: Scenario, classes: Sequence[str] = ()) -> list[str]:
    """`classes` names a user's own."""
    stock = (
        say(
            "Each species is one logistic stock, and none eats another. Size limits and "
            "mesh rules cannot be tried."
        )
        if fishery.species
        else say(
            "All species are pooled in one logistic stock, so size limits and mesh rules "
            "cannot be tried."
        )
    )
    of_classes = say(
        "From year 1, decisions follow your own {classes}. The spin-up and the "
        "reference points follow the built-in rules.",
        classes=listed(classes),
    )
    return [
        say(
            "This is a tool to compare policies, not to forecast. Trust differences more "
            "than levels."
        ),
        stock,
        *[of_classes] * bool(classes),
        say(
            "How fishers learn, cheat and react to patrols is assumed, not measured in "
            "this fishery."
        ),
        say(
            "Profit is what is left after all costs, the fishers' own time included. Fines and "
            "subsidies move money between fishers and the state, and are not part of it."
        ),
        say(
            "Every policy meets the same floods and the same fishers, and starts from the "
            "same state."
        ),
    ]


def summarise(whole: PairedRuns) -> Summary:
    fishery, comparison = whole.fishery, _as_shown(whole)
    tables = [grids.headline_scores(comparison, fishery.currency)]
    if several := len(comparison.scenarios) > 1:
        tables.insert(0, decision_grid(comparison))
        tables.append(grids.differences(comparison, fishery.currency))
    tables += [*species.grids(comparison), *places.grids(comparison)]
    if comparison.cases:
        tables.append(grids.cases(comparison))
    tables += [grids.policies(comparison), grids.all_scores(comparison), grids.parameters(fishery)]

    def charts() -> list[Chart]:
        from abm.report.policy import figures

        return figures.charts(comparison)

    origin = restate_stored(fishery.origin.source, "source")
    warnings, urgent = ranked([*whole.cautions, *messages_of(fishery.origin)])
    stated = departures(whole.scenarios.values())
    if several:
        *first, last = advice(comparison)
        stated += [*first, " ".join([last, *twins(named(whole, whole.scenarios))])]
    elif fishery.history:
        stated.append(standing(fishery))
    source = [say("The fishery comes from {origin}.", origin=origin)] * bool(origin)
    return Summary(
        title=say("{name}: which policy works?", name=fishery.name),
        findings=stated * (not several) + findings(comparison),
        grids=tables,
        charts=charts,
        assumptions=source + assumptions(fishery, whole.behaviour),
        advice=stated * several,
        warnings=warnings,
        urgent=urgent,
        names=[
            fishery.name,
            *(fishery.species or ()),
            *(fishery.ground or ()),
            *(p for p in whole.scenarios if p == plain_name(p) and p not in PLAIN_NAMES),
        ],
        records=lambda: _records(whole),
        files={
            f"scenario-{place}-{file_name(policy)}.toml"
            if place > 1
            else "scenario.toml": scenario.to_toml()
            for place, (policy, scenario) in enumerate(whole.scenarios.items(), 1)
        },
    )


def _records(whole: PairedRuns) -> Records:
    from abm.batch.deciding.comparison import Comparison

    return {
        "results": Comparison(whole).results.to_dict("records"),
        "species": Comparison(whole).species.to_dict("records"),
        "grounds": Comparison(whole).grounds.to_dict("records"),
        "species_annual": [
            {"policy": policy, "species": name} | row
            for policy in whole.scenarios
            for name in whole.species
            for row in by_year(whole.series_of(name, policy))
        ],
        "annual": [
            {"policy": p} | row for p in whole.scenarios for row in by_year(whole.series(p))
        ],
    }


def _as_shown(runs: PairedRuns) -> PairedRuns:
    """Without a policy that is only today's rules by another name, if two others are left."""
    same = runs.decision.same_as
    kept = [p for p in runs.scenarios if p not in same or CURRENT not in (p, same[p])]
    return named(runs, kept if len(kept) > 1 else runs.scenarios)


def named(runs: PairedRuns, policies: Iterable[str]) -> PairedRuns:
    unchanged = {each for each in runs.scenarios if plain_name(each) == each}
    return runs.renamed({p: p if plain_name(p) in unchanged else plain_name(p) for p in policies})


def _lowest(result: Result) -> list[str]:
    if result.lowest_level is None or (river := result.scenario.river).shape == "flat":
        return []
    return [
        say(
            "The lowest that the river fell was {lowest:.1f} m, against a usual low of "
            "{usual:.1f} m.",
            lowest=result.lowest_level,
            usual=river.low,
        )
    ]


def summarise_run(result: Result) -> Summary:
    scenario, truth = result.scenario, result.truth
    schaefer, fox = (assessed_peak(result, model) for model in ("schaefer", "fox"))
    summary = summarise(PairedRuns([(Prepared(scenario), [Digest.of(result)])], result.seed))
    sources: dict[str, Any] = {say("True"): truth, "Schaefer": schaefer, "Fox": fox}
    points = Grid(
        say("Reference points: the truth, and what the reported data show"),
        ["", say("MSY, kg a year"), say("Effort at MSY, fisher-days")],
        [[name, number(each.msy), number(each.effort_msy)] for name, each in sources.items()],
    )
    by_species = [species.reference_points(result)] if result.species else []
    return replace(
        summary,
        title=say(
            "{name} under {policy}, seed {seed}",
            name=scenario.name,
            policy=plain_name(scenario.policy),
            seed=result.seed,
        ),
        findings=[*summary.findings, *_lowest(result)],
        grids=[summary.grids[0], points, *by_species, *summary.grids[1:]],
        warnings=result.warnings + (result.assessment.warnings[:1] if schaefer.msy is None else []),
        assumptions=[*summary.assumptions[:-1], *scenario.origin.warnings],
        records=lambda: {
            "annual": result.annual.to_dict("records"),
            "monthly": result.monthly.to_dict("records"),
            "scores": [result.scores],
            "species": [{"species": name} | part.scores for name, part in result.species.items()],
            **{
                f"species_{period}": [
                    {"species": name} | row
                    for name, part in result.species.items()
                    for row in getattr(part, period).to_dict("records")
                ]
                for period in ("annual", "monthly")
            },
            "grounds_annual": [
                {"ground": name} | row
                for name in scenario.ground or ()
                for row in result.grounds[name].annual.to_dict("records")
            ],
            # A logbook has no year 0, so this one counts from the start of the spin-up.
            "logbook": result.logbook.assign(year=lambda rows: rows.index + 1).to_dict("records"),
            "landings": result.landings.to_dict("records"),
            "interviews": result.interviews.to_dict("records"),
        },
    )
