"""The advice, ready for the terminal and the page."""

from dataclasses import replace
from functools import partial
from typing import Any

from abm.batch.advising.advice import Advice
from abm.batch.advising.cautions import cautions
from abm.batch.advising.menu import ADVISED, Rule
from abm.messages import ranked
from abm.model.output.scores import SCORES
from abm.numerals import NONE, rough
from abm.report.advice import sentences
from abm.report.advice.changes import capitalised, changes, in_brief, kind_name
from abm.report.policy import summary as comparison
from abm.report.policy.advice import amount_of, standing
from abm.report.policy.describe import departures
from abm.report.policy.findings import findings as of_runs
from abm.report.summary import Chart, Grid, Summary, between, in_currency, records_of
from abm.scenario import files
from abm.scenario.caveats import messages_of
from abm.scenario.schema import format_of
from abm.translation import in_language, numeral, say


def _rows(advice: Advice) -> dict[str, Rule]:
    ordered = sorted(advice.best_of.items(), key=lambda x: -advice.trials.standing(x[1]).gain)
    rows = {say("The advice"): advice.rule} if not advice.changes_nothing else {}
    if advice.enforced not in (advice.rule, advice.menu.unchanged):
        rows[say("Enforcement alone")] = advice.enforced
    return rows | {capitalised(kind_name(kind)): rule for kind, rule in ordered}


def _best_of(advice: Advice) -> Grid:
    goal, today = advice.limits.goal, advice.menu.today
    bare = partial(amount_of, goal, currency="")

    def row(name: str, rule: Rule) -> list[str]:
        gain, standing = advice.gain(rule), advice.trials.standing(rule)
        change = [bare(gain["mean"]), between(bare(gain["q10"]), bare(gain["q90"]))]
        return [
            name + " *" * bool(standing.excesses(advice.limits)),
            *([NONE] * 2 if rule == advice.menu.unchanged else change),
            *(numeral(x, ".0%") for x in (standing.risk, standing.kept, standing.illegal)),
        ]

    rules = {say("Today's rules"): advice.menu.unchanged} | _rows(advice)
    rows = [row(*each) for each in rules.items()]
    star = say("A star marks a rule that is past one of your limits, or is widely broken.")
    starred = any(name.endswith("*") for name, *_ in rows)
    return Grid(
        say(
            "The best of each instrument: {label} against today's rules, in {unit}",
            label=say(SCORES[goal].label).lower(),
            unit=in_currency(SCORES[goal].unit, today.currency),
        ),
        [say("Rule"), say("Change"), say("80% range"), say("Risk"), say("Boats"), say("Illegal")],
        rows,
        say(
            "{label}: {meaning}. The risk is the chance that the stock falls below half of its "
            "size at MSY in the later years. Boats are a share of those under today's rules.",
            label=say(SCORES[goal].label),
            meaning=say(SCORES[goal].meaning),
        ) + f" {star}" * starred,
        place="first", star=star * starred,
    )  # fmt: skip


def _terms(advice: Advice) -> Grid:
    rows = [
        [
            name,
            capitalised(in_brief(advice.menu, rule)),
            rough(advice.trials.standing(rule).cost, 2),
        ]
        for name, rule in _rows(advice).items()
    ]
    cost = say("Enforcement, {unit}", unit=in_currency("money a year", advice.menu.today.currency))
    headings = [say("Rule"), say("Terms"), cost]
    return Grid(say("The terms of each"), headings, rows, place="lead", prose=True)


def advised_file(advice: Advice) -> str:
    with in_language("en"):
        told = " ".join(changes(advice.menu, advice.rule)) or "Keep today's rules."
    tables = {"name": ADVISED, "description": told} | advice.menu.tables(advice.rule)
    return files.dumps(tables, format_of(advice.menu.scenario(advice.rule)))


def summarise(advice: Advice) -> Summary:
    today, runs = advice.menu.today, advice.runs
    base, shown = comparison.summarise(runs), comparison.named(runs, runs.scenarios)
    shown.decision = replace(shown.decision, choice=[*shown.scenarios][-1])
    warnings, urgent = ranked([*cautions(advice), *runs.cautions, *messages_of(today.origin)])
    opening = departures([today]) + ([standing(today)] if today.history else [])
    priced = list(sentences.price_of_limits(advice))
    paragraphs = [
        opening,
        [say("Advice: {sentences}", sentences=" ".join(sentences.what_to_do(advice)))],
        [*sentences.what_it_gains(advice), *priced * advice.changes_nothing],
        sentences.who_pays(advice),
        sentences.turning(advice),
    ]
    findings = [
        priced * (not advice.changes_nothing),
        sentences.what_the_subsidy_buys(advice),
        sentences.turning_less(advice),
    ]

    def charts() -> list[Chart]:
        from abm.report.advice.figures import draw_levels
        from abm.report.policy import figures

        caption = say(
            "Each instrument alone, with the enforcement of its best rule. Lines are means, and "
            "bands hold 80% of the futures. Levels other than the best are run on fewer futures."
        )
        first, *rest = figures.charts(shown)
        levels = [Chart("levels", caption, partial(draw_levels, advice=advice))]
        return [
            first,
            *levels * bool(advice.curves),
            *(x for x in rest if x.name in ("species", "map", "grounds")),
        ]

    method = say(
        "The search tried {rules:,} rules, each for {years} years. The figures come from {runs} "
        "other simulated futures, which served only to check its winner. The search finds good "
        "rules, but cannot prove that they are the best.",
        rules=advice.searched, years=runs.years, runs=runs.replicates,
    )  # fmt: skip
    best: list[dict[str, Any]] = [
        {"rule": kind, **advice.gain(rule)}
        for kind, rule in ({ADVISED: advice.rule} | advice.best_of).items()
    ]
    return replace(
        base,
        title=say("{name}: what should be done?", name=today.name),
        advice=[text for each in paragraphs if (text := " ".join(each))],
        findings=[text for each in findings if (text := " ".join(each))]
        + of_runs(shown, ranking=False),
        grids=[_best_of(advice), _terms(advice), *(g for g in base.grids if g.place != "first")],
        charts=charts,
        assumptions=[method, *base.assumptions],
        warnings=warnings,
        urgent=urgent,
        figure_leads=False,
        records=lambda: {"best_of": best} | records_of(base),
        files={"scenario.toml": today.to_toml(), "advised.toml": advised_file(advice)},
    )
