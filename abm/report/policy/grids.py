"""The tables of a comparison."""

import math

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import leader
from abm.batch.deciding.robustness import RANKED
from abm.batch.deciding.statistics import Estimate
from abm.model.output.scores import SCORES
from abm.numerals import NONE, number, rough
from abm.report.experiment.labels import RATIOS, SHARES, score_label
from abm.report.parameters import origin_of
from abm.report.policy.describe import describe
from abm.report.summary import Grid, between, in_currency
from abm.scenario.keys import PLAIN_STOCK, key_of, parse_key
from abm.scenario.money import MONEY_KEYS, mean_crew
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, value_of
from abm.translation import day_name, numeral, plural, say

_KEY_PARAMETERS = (
    "stock.growth_rate",
    "stock.capacity",
    "stock.catchability",
    "stock.spawning_sensitivity",
    "economy.price",
    "economy.cost_per_day",
    "economy.income",
    "fishers.count",
    "fishers.pool",
    "compliance.moral_cost",
    "patrols.count",
    "patrols.detection",
    "patrols.fine",
    "patrols.cost",
    "patrols.fine_per_kg",
    "patrols.fines_collected",
    "economy.illegal_discount",
    "claims.accepted",
    "fishing_year_start",
    "river.shape",
    "grounds.count",
)


def _cell(runs: PairedRuns, policy: str, score: str) -> str:
    mean, unit = runs.means[policy][score], SCORES[score].unit
    if unit in SHARES:
        return numeral(mean, ".1%" if score == "illegal_share" else ".0%")
    return numeral(mean, ".2f") if unit in RATIOS else rough(mean)


def _in(heading: str, currency: str) -> str:
    return f"{heading}, {currency}" if currency else heading


def policies(runs: PairedRuns) -> Grid:
    rows = [[name, describe(each), each.policy] for name, each in runs.scenarios.items()]
    headings = [say("Policy"), say("Rules"), say("In commands")]
    return Grid(say("The policies"), headings, rows, place="lead", prose=True)


def headline_scores(runs: PairedRuns, currency: str) -> Grid:
    scores = ("biomass_ratio", "catch", "profit", "fishers", "illegal_share", "public_cost")
    return Grid(
        plural("Yearly means over {n:,} year", "Yearly means over {n:,} years", runs.years),
        [
            say("Policy"),
            say("Stock ÷ B_MSY"),
            say("Catch, kg"),
            _in(say("Profit"), currency),
            say("Boats") if mean_crew(runs.fishery) > 1 else say("Fishers"),
            say("Illegal"),
            _in(say("Public cost"), currency),
        ],
        [[p, *(_cell(runs, p, score) for score in scores)] for p in runs.scenarios],
        place="lead",
    )


def with_margin(gap: Estimate) -> str:
    text = f"{'−' if gap.mean < 0 else '+'}{rough(abs(gap.mean))}"
    if math.isnan(gap.high):
        return text
    return f"{text} ± {rough(gap.high - gap.mean, 2)}{'' if gap.sign else ' ≈'}"


def _span(runs: PairedRuns, policy: str, score: str) -> str:
    gap = runs.spread(policy, score, runs.baseline)
    ends = (gap["q10"], gap["q90"])
    if score == "biomass_ratio":
        return between(*(numeral(end, "+.2f").replace("-", "−") for end in ends))
    return between(*(("−" if end < 0 else "+") + rough(abs(end), 2) for end in ends))


def differences(runs: PairedRuns, currency: str) -> Grid:
    baseline, *others = runs.scenarios
    scores = ("catch", "profit", "income")
    headings = [say("Catch, kg"), _in(say("Profit"), currency), _in(say("Income"), currency)]
    if runs.fishery.draws:
        return Grid(
            say(
                "Difference from {baseline}: the range that holds 80% of the draws",
                baseline=baseline,
            ),
            [say("Policy"), say("Stock ÷ B_MSY"), *headings],
            [[p, *(_span(runs, p, s) for s in ("biomass_ratio", *scores))] for p in others],
            say(
                "The ranges cover both chance and doubt about the fishery. Income is the "
                "fishers' profit after fines, subsidies and any dues for a community's watch."
            ),
            place="lead",
        )
    gaps = {p: [runs.estimate(p, s, baseline) for s in ("mean_biomass", *scores)] for p in others}
    return Grid(
        say("Difference from {baseline}, with paired 95% intervals", baseline=baseline),
        [say("Policy"), say("Stock, kg"), *headings],
        [[policy, *map(with_margin, row)] for policy, row in gaps.items()],
        say(
            "Replicates: {replicates:,}. The sign ≈ marks a difference that may be due to chance. "
            "The intervals cover chance, and not doubt about the parameters. Income is the "
            "fishers' profit after fines, subsidies and any dues for a community's watch.",
            replicates=runs.replicates,
        ),
        place="lead",
    )


def cases(runs: PairedRuns) -> Grid:
    rows = [[say("as stated"), *(leader(runs.means, score) or NONE for score in RANKED)]]
    for doubt, means, reversals in runs.cases:
        leaders = ((leader(means, s) or NONE) + " *" * bool(reversals[s]) for s in RANKED)
        rows.append([str(doubt.label), *leaders])
    return Grid(
        say("The leading policy, if the fishery is not as stated"),
        [say("Case"), say("Most profit"), say("Most stock"), say("Most catch")],
        rows,
        say(
            "* Some pair of policies clearly changes places. Quotas and caps stay at the amounts "
            "set from the stated MSY. A policy that is widely broken never leads."
        ),
    )


def all_scores(runs: PairedRuns) -> Grid:
    rows = [
        [
            score_label(score, runs.fishery.currency),
            *(_cell(runs, p, score) for p in runs.scenarios),
        ]
        for score in SCORES
    ]
    note = " ".join(
        f"{say(a.label)}: {say(a.meaning)}." for a in SCORES.values() if a.label.isupper()
    )
    return Grid(say("Every score"), [say("Score"), *runs.scenarios], rows, note, place="appendix")


def _label(key: str) -> str:
    return say(PARAMETERS[key].meaning).split(";")[0]


def _shown(key: str, value: object) -> str:
    if PARAMETERS[key].unit == "date":
        return day_name(str(value))
    if isinstance(value, float | int):
        return number(value)
    return f"'{value}'" if value else say("unset")  # as it is typed


def parameters(scenario: Scenario) -> Grid:
    keys = [
        k if value_of(scenario, k) is not None else MONEY_KEYS.get(k, k) for k in _KEY_PARAMETERS
    ]
    labels = {key: _label(key) for key in keys}
    if scenario.species:
        of_species = {
            key_of(name, key): f"{name}: {_label(key_of(PLAIN_STOCK, key))}"
            for name in scenario.species
            for key in ("growth_rate", "capacity", "price")
        }
        pooled = {k for k in keys if parse_key(k).section == "stock"} | {"economy.price"}
        labels = of_species | {key: label for key, label in labels.items() if key not in pooled}
    rows = [
        [
            label,
            _shown(key, value_of(scenario, key)),
            in_currency(PARAMETERS[key].unit, scenario.currency),
            origin_of(scenario, key),
        ]
        for key, label in labels.items()
    ]
    return Grid(
        say("The main parameters"),
        [say("Parameter"), say("Value"), say("Unit"), say("Origin")],
        rows,
        say("The scenario files beside this page hold every parameter."),
        place="appendix",
    )
