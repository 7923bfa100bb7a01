"""A policy search, ready for the terminal and the page."""

import math
from functools import partial
from itertools import combinations

from matplotlib.figure import Figure

from abm.batch.deciding.search import TradeOff
from abm.batch.deciding.statistics import Estimate
from abm.model.output.scores import SCORES
from abm.numerals import rough
from abm.report.axes import headline
from abm.report.experiment.labels import key_label, score_label, tick
from abm.report.policy.describe import departures, describe
from abm.report.policy.summary import assumptions
from abm.report.style import BLUE, INK, RED
from abm.report.summary import Chart, Grid, Summary
from abm.scenario.policies import CURRENT
from abm.text import file_name
from abm.translation import deferred, say


def _cell(value: Estimate) -> str:
    margin = value.high - value.mean
    exact = math.isclose(value.low, value.high, rel_tol=1e-9)
    return rough(value.mean) + ("" if exact else f" ± {rough(margin, 2)}")


def _draw(canvas: Figure, result: TradeOff, case: str) -> None:
    search, currency = result.plan.experiment.optimize, result.plan.scenarios[0].currency
    tried, front = result.tried[case], result.fronts[case]
    keys = list(dict.fromkeys(key for candidate in tried for key in candidate.settings))
    pairs = list(combinations(search.objectives, 2)) or [(k, search.objectives[0]) for k in keys]
    canvas.set_size_inches(10, 3.9)
    row = canvas.subplots(1, max(len(pairs[:3]), 1), squeeze=False)[0]
    for axes, (x, y) in zip(row, pairs, strict=False):
        for group, colour, label in (
            (tried, "#cccccc", say("Tried")),
            (front, BLUE, say("Not beaten")),
        ):
            rows = [c.settings | c.scores for c in group if x in SCORES or x in c.settings]
            axes.plot([r[x] for r in rows], [r[y] for r in rows], ".", color=colour, label=label)
        for place, choice in enumerate(result.choices, 1):
            fresh = choice.found.settings | {s: e.mean for s, e in choice.fresh[case].items()}
            if choice.case == case and x in fresh:
                margin = choice.fresh[case][y].high - fresh[y]
                label = say("Chosen, on fresh seeds")
                axes.errorbar(fresh[x], fresh[y], margin, fmt="o", color=RED, label=label)
                axes.annotate(str(place), (fresh[x], fresh[y]), (5, 5), textcoords="offset points")
        if x in SCORES:
            free = result.today[case]
            label = say("Open access") if free is result.open_access[case] else say("Today's rules")
            axes.plot(free[x].mean, free[y].mean, "X", color=INK, ms=8, label=label)
            axes.xaxis.set_major_formatter(tick)
            axes.locator_params(axis="x", nbins=5)
        axes.set_xlabel(score_label(x, currency) if x in SCORES else key_label(x))
        axes.set_ylabel(score_label(y, currency))
        axes.yaxis.set_major_formatter(tick)
    handles, labels = row[0].get_legend_handles_labels()
    legend = dict(zip(labels, handles, strict=True))
    canvas.legend(legend.values(), legend, loc="outside lower center", ncols=4)
    title = deferred("{kept} of {tried} policies keep the limits and are not beaten ({case})")
    headline(canvas, say(title, kept=len(front), tried=len(tried), case=say(case)))


def summarise(result: TradeOff) -> Summary:
    experiment, currency = result.plan.experiment, result.plan.scenarios[0].currency
    search = experiment.optimize
    named = [*search.objectives, *search.at_most, *search.at_least, "income", "illegal_share"]
    scores, headings = list(dict.fromkeys(named)), [say("Policy"), say("Why"), say("Rules")]
    rows = [[c.name, f"{c.why} ({say(c.case)})", describe(c.scenario)] for c in result.choices]
    grids = [Grid(say("The chosen policies"), headings, rows, place="lead", prose=True)]
    scored = {} if result.today is result.open_access else {CURRENT: result.today}
    scored |= {"open-access": result.open_access} | {c.name: c.fresh for c in result.choices}
    grids += [
        Grid(
            say("On fresh seeds ({case}), with 95% intervals", case=say(case)),
            [say("Policy"), *(score_label(score, currency) for score in scores)],
            [[name, *(_cell(fresh[case][s]) for s in scores)] for name, fresh in scored.items()],
            place="lead",
        )
        for case in result.fronts
    ]
    leading = {choice.case: choice for choice in reversed(result.choices)}
    caption = say("Each dot is a policy. The numbers are those of the choices.")
    return Summary(
        title=say(experiment.description) or experiment.name,
        findings=departures(result.plan.scenarios)
        + [
            say(
                "The search's first choice ({case}; {reason}) is {policy}. {rules}.",
                case=say(case),
                reason=choice.why,
                policy=choice.name,
                rules=describe(choice.scenario),
            )
            for case, choice in reversed(leading.items())
        ],
        grids=[grid for grid in grids if grid.rows],
        charts=lambda: [
            Chart(file_name(f"front {case}"), caption, partial(_draw, result=result, case=case))
            for case in result.fronts
        ],
        assumptions=[
            say("A search finds good policies, with no proof that they are best."),
            *assumptions(result.plan.scenarios[0], result.plan.behaviour.names),
            *result.plan.scenarios[0].origin.warnings,
        ],
        warnings=result.warnings,
        records={
            "front": [
                {"case": case, "policy": c.scenario.policy}
                | {key: c.settings.get(key) for key in [*experiment.ranges, *experiment.grid]}
                | c.scores
                for case, front in result.fronts.items()
                for c in front
            ]
        },
        files={"scenario.toml": result.plan.scenarios[0].with_policy("open-access").to_toml()}
        | {
            f"policies/{file_name(c.name)}.toml": c.to_toml(experiment.name) for c in result.choices
        },
    )
