"""The tables of a comparison."""

import math

from abm.batch.paired import PairedRuns
from abm.batch.ranking import leader
from abm.batch.robustness import RANKED
from abm.batch.statistics import Estimate
from abm.model.scores import SCORES
from abm.report.parameters import origin_of
from abm.report.policy.describe import describe
from abm.report.policy.findings import counted
from abm.report.summary import NONE, Grid, in_currency, number, rough
from abm.scenario.scenario import MONEY_KEYS, PARAMETERS, Scenario, value_of
from abm.scenario.species import key_of

_KEY_PARAMETERS = (
    "stock.growth_rate", "stock.capacity", "stock.catchability", "stock.spawning_sensitivity",
    "economy.price", "economy.cost_per_day", "economy.income", "fishers.count", "fishers.pool",
    "compliance.moral_cost", "patrols.count", "patrols.detection", "patrols.fine", "patrols.cost",
    "patrols.fine_per_kg", "patrols.fines_collected", "economy.illegal_discount",
    "claims.accepted", "fishing_year_start", "river.shape", "grounds.count",
)  # fmt: skip


def _cell(comparison: PairedRuns, policy: str, score: str) -> str:
    mean = comparison.estimate(policy, score).mean
    if SCORES[score].unit.startswith("share"):
        return f"{mean:.1%}" if score == "illegal_share" else f"{mean:.0%}"
    return f"{mean:.2f}" if score.endswith(("ratio", "gini")) else rough(mean)


def policies(comparison: PairedRuns) -> Grid:
    rows = [[name, describe(each), each.policy] for name, each in comparison.scenarios.items()]
    return Grid("The policies", ["Policy", "Rules", "In commands"], rows, place="lead", prose=True)


def headline_scores(comparison: PairedRuns, currency: str) -> Grid:
    scores = ("biomass_ratio", "catch", "profit", "fishers", "illegal_share", "public_cost")
    unit = f", {currency}" if currency else ""
    return Grid(
        f"Yearly means over {counted(comparison.years, 'year')}",
        ["Policy", "Stock ÷ B_MSY", "Catch, kg", f"Profit{unit}", "Fishers", "Illegal",
         f"Public cost{unit}"],
        [[p, *(_cell(comparison, p, score) for score in scores)] for p in comparison.scenarios],
        place="lead",
    )  # fmt: skip


def with_margin(gap: Estimate) -> str:
    text = f"{'−' if gap.mean < 0 else '+'}{rough(abs(gap.mean))}"
    if math.isnan(gap.high):
        return text
    return f"{text} ± {rough(gap.high - gap.mean, 2)}{'' if gap.sign else ' ≈'}"


def differences(comparison: PairedRuns, currency: str) -> Grid:
    baseline, *others = comparison.scenarios
    scores = ("mean_biomass", "catch", "profit", "income")
    if comparison.fishery.draws:
        return _ranges(comparison, currency)
    return Grid(
        f"Difference from {baseline}, with paired 95% intervals",
        [
            "Policy",
            "Stock, kg",
            "Catch, kg",
            *(f"{name}, {currency}".rstrip(", ") for name in ("Profit", "Income")),
        ],
        [[p, *(with_margin(comparison.estimate(p, s, baseline)) for s in scores)] for p in others],
        f"From {counted(comparison.replicates, 'replicate')}; ≈ cannot be told from no change. "
        "The intervals cover chance, not doubt about the parameters. "
        "Income is the fishers' profit after fines and subsidies.",
        place="lead",
    )


def _ranges(comparison: PairedRuns, currency: str) -> Grid:
    baseline, *others = comparison.scenarios
    scores = ("biomass_ratio", "catch", "profit", "income")

    def span(policy: str, score: str) -> str:
        gap = comparison.spread(policy, score, baseline)
        ends = (gap["q10"], gap["q90"])
        if score == "biomass_ratio":
            return " to ".join(f"{end:+.2f}".replace("-", "−") for end in ends)
        return " to ".join(("−" if end < 0 else "+") + rough(abs(end), 2) for end in ends)

    return Grid(
        f"Difference from {baseline}: the range that holds 80% of the draws",
        [
            "Policy",
            "Stock ÷ B_MSY",
            "Catch, kg",
            *(f"{n}, {currency}".rstrip(", ") for n in ("Profit", "Income")),
        ],
        [[policy, *(span(policy, score) for score in scores)] for policy in others],
        "The ranges cover both chance and doubt about the fishery. Income is the fishers' profit "
        "after fines and subsidies.",
        place="lead",
    )


def cases(comparison: PairedRuns) -> Grid:
    stated = [leader(comparison.means, score) or NONE for score in RANKED]
    rows = [
        [
            case.name,
            *(
                (leader(case.means, s) or NONE) + (" *" if case.reversals[s] else "")
                for s in RANKED
            ),
        ]
        for case in comparison.cases
    ]
    return Grid(
        "The leading policy, if the fishery is not as stated",
        ["Case", *(f"Most {RANKED[score]}" for score in RANKED)],
        [["as stated", *stated], *rows],
        "* Some pair of policies clearly changes places. Quotas and caps stay at the amounts "
        "set from the stated MSY. A policy with most of its catch illegal never leads.",
    )


def all_scores(comparison: PairedRuns, currency: str) -> Grid:
    rows = [
        [
            f"{about.label}, {in_currency(about.unit, currency)}",
            *(_cell(comparison, p, score) for p in comparison.scenarios),
        ]
        for score, about in SCORES.items()
    ]
    note = " ".join(f"{a.label}: {a.meaning}." for a in SCORES.values() if a.label.isupper())
    return Grid("Every score", ["Score", *comparison.scenarios], rows, note, place="appendix")


def _shown(value: object) -> str:
    return number(value) if isinstance(value, float | int) else str(value or "unset")


def parameters(scenario: Scenario) -> Grid:
    keys = [
        k if value_of(scenario, k) is not None else MONEY_KEYS.get(k, k) for k in _KEY_PARAMETERS
    ]
    labels = {key: PARAMETERS[key].meaning.split(";")[0] for key in keys}
    if scenario.species:
        own = {
            key_of(name, key): f"{name}: {PARAMETERS[key_of('', key)].meaning.split(';')[0]}"
            for name in scenario.species
            for key in ("growth_rate", "capacity", "price")
        }
        labels = own | {
            k: x for k, x in labels.items() if not k.startswith(("stock.", "economy.price"))
        }
    rows = [
        [label, _shown(value_of(scenario, key)),
         in_currency(PARAMETERS[key].unit, scenario.currency),
         origin_of(scenario, key)]
        for key, label in labels.items()
    ]  # fmt: skip
    return Grid(
        "The main parameters",
        ["Parameter", "Value", "Unit", "Origin"],
        rows,
        "The scenario files beside this page hold every parameter.",
        place="appendix",
    )
