"""A sensitivity study, ready for the terminal and the page."""

from collections import defaultdict
from dataclasses import asdict
from functools import partial

from matplotlib.figure import Figure

from abm.batch.deciding.sensitivity import Index, Indices
from abm.model.output.scores import SCORES
from abm.numerals import rough
from abm.report.axes import headline
from abm.report.experiment.labels import in_sentence, score_label, tick
from abm.report.policy.describe import departures
from abm.report.style import BLUE, GREEN, ORANGE
from abm.report.summary import Chart, Grid, Summary
from abm.translation import deferred, numeral, say

_NAMES = {
    "total": deferred("Sobol, total"),
    "first_order": deferred("Sobol, alone"),
    "mu_star": deferred("Morris μ*"),
}
_ASSUMPTIONS = [
    deferred(
        "Each parameter is uniform over its range, and independent of the others. A wider range "
        "makes a parameter matter more."
    ),
    deferred(
        "Sobol's indices are shares of a score's variance: from a parameter alone, and in total "
        "with its interactions. Morris's μ* is the mean change in the score over a parameter's "
        "range."
    ),
    deferred(
        "Intervals are 95% bootstrap intervals. Chance adds a little to the total index and to μ* "
        "of any parameter that has an effect at all; more replicates shrink that."
    ),
]
ByIndex = dict[str, dict[str, Index]]  # by index, then parameter


def _ranked(found: ByIndex) -> list[Index]:
    return sorted(found.get("total", found.get("mu_star", {})).values(), key=lambda row: -row.value)


def _cell(row: Index) -> str:
    if row.index == "mu_star":
        return f"{rough(row.value)} ± {rough(row.high - row.value, 2)}"
    return f"{numeral(row.value, 'z.2f')} ± {numeral(row.high - row.value, '.2f')}"


def _finding(found: ByIndex) -> str:
    first, *rest = _ranked(found)
    slots = {"policy": first.policy, "score": in_sentence(first.score), "key": first.parameter}
    if "total" in found and not first.vague:
        said = say(
            "Under {policy}, {score} depends most on {key}, which has a part in {share:.0%} of its "
            "variance.",
            share=min(first.value, 1),
            **slots,
        )
    else:
        said = say("Under {policy}, {score} depends most on {key}.", **slots)
    if rest and rest[0].may_pass(first):
        said += " " + say("{key} may matter as much.", key=rest[0].parameter)
    return said


def _draw(canvas: Figure, found: ByIndex, currency: str) -> None:
    ranked = _ranked(found)
    first, order = ranked[0], [row.parameter for row in ranked]
    canvas.set_size_inches(9, 1.7 + 0.36 * len(order))
    sobol = {"total": (BLUE, -0.18), "first_order": (ORANGE, 0.18)}
    morris = say("Morris μ*: {score}", score=score_label(first.score, currency))
    panels = {say("Share of the variance (Sobol)"): sobol, morris: {"mu_star": (GREEN, 0.0)}}
    panels = {label: bars for label, bars in panels.items() if set(bars) <= set(found)}
    row_of_axes = canvas.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    for axes, (label, bars) in zip(row_of_axes, panels.items(), strict=True):
        for index, (colour, shift) in bars.items():
            rows = [found[index][parameter] for parameter in order]
            axes.barh(
                [place + shift for place in range(len(rows))], [row.value for row in rows], 0.36,
                xerr=[row.high - row.value for row in rows], color=colour,
                label=say(_NAMES[index]), error_kw={"lw": 0.8},
            )  # fmt: skip
        axes.set_xlabel(label)
        axes.xaxis.set_major_formatter(tick)
        axes.locator_params(axis="x", nbins=5)
        axes.set_yticks(range(len(order)), order)
        axes.set_ylim(len(order) - 0.5, -0.5)
    canvas.legend(loc="outside lower center", ncols=3)
    title = deferred("{score} under {policy} depends most on {key}")
    label = SCORES[first.score].label
    headline(canvas, say(title, score=say(label), policy=first.policy, key=first.parameter))


def summarise(result: Indices) -> Summary:
    currency, experiment = result.plan.scenarios[0].currency, result.plan.experiment
    groups: dict[tuple[str, str], ByIndex] = defaultdict(lambda: defaultdict(dict))
    for row in result.indices:
        groups[row.policy, row.score][row.index][row.parameter] = row
    grids = [
        Grid(
            f"{policy}: {score_label(score, currency)}",
            [say("Parameter"), *(say(name) for index, name in _NAMES.items() if index in found)],
            [
                [row.parameter, *(_cell(found[i][row.parameter]) for i in _NAMES if i in found)]
                for row in _ranked(found)
            ],
        )
        for (policy, score), found in groups.items()
    ]
    caption = say("Longer bars matter more. Lines are 95% intervals.")
    charts = [
        Chart(f"sensitivity-{place}", caption, partial(_draw, found=found, currency=currency))
        for place, found in enumerate(groups.values(), 1)
    ]
    return Summary(
        title=say(experiment.description) or experiment.name,
        findings=[
            say("From {runs:,} runs.", runs=result.runs),
            *departures(result.plan.scenarios),
            *map(_finding, groups.values()),
        ],
        grids=grids,
        charts=lambda: charts,
        assumptions=[say(each) for each in _ASSUMPTIONS],
        warnings=result.warnings,
        records={"indices": [asdict(row) for row in result.indices]},
        files={"scenario.toml": result.plan.scenarios[0].to_toml()},
    )
