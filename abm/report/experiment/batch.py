"""A batch, ready for the terminal and the page."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from abm.batch.deciding.ranking import contenders, leader
from abm.batch.deciding.responses import (
    MOST_RUNS,
    SHOWN,
    Runs,
    part_means,
    point_means,
    read_runs,
)
from abm.batch.running.build import BUILD
from abm.batch.running.experiment import Experiment, foreign_amounts
from abm.batch.running.policies import applies
from abm.batch.storing.results import Batch
from abm.messages import Message, about, in_words, ranked
from abm.model.output.cautions import MOST_ILLEGAL, draw_warnings, rounded_shares, subsidy_warnings
from abm.model.output.places import OF_RESIDENTS, members_among
from abm.numerals import rough
from abm.report.experiment.labels import score_label, shown
from abm.report.policy.describe import departures
from abm.report.policy.grids import with_margin
from abm.report.policy.places import group_grid
from abm.report.policy.summary import assumptions
from abm.report.summary import Chart, Grid, Summary
from abm.scenario.changes import replacements, with_edits_noted
from abm.scenario.trail import Trail
from abm.translation import deferred, plural, say

_SHARES, _MOST_POINTS = ("reserve.share", "community.share"), 6


def _grids(runs: Runs) -> list[Grid]:
    headings = [say("Policy"), *(score_label(score, runs.currency) for score in SHOWN)]
    present = [policy for policy in runs.policies if len(runs.under(policy))]
    means = [[p, *(rough(runs.by_replicate(p, s).mean()) for s in SHOWN)] for p in present]
    grids = [Grid(say("Means over all points and replicates"), headings, means, place="lead")]
    gaps = {p: [gap for s in SHOWN if (gap := runs.gap(p, s, present[0]))] for p in present[1:]}
    rows = [[policy, *map(with_margin, row)] for policy, row in gaps.items() if row]
    if rows:
        title = say("Difference from {policy}, with paired 95% intervals", policy=present[0])
        grids.append(
            Grid(title, headings, rows, say("≈ cannot be told from no change."), place="lead")
        )
    return grids


def _species_grids(batch: Batch) -> list[Grid]:
    scores = ["biomass_ratio", "catch", "effort", "depleted"]
    order = list(next(iter(batch.scenarios.values())).species or ())
    means = sorted(
        part_means(batch, "species", scores).iterrows(), key=lambda row: order.index(row[0][0])
    )
    rows = [[*names, *map(rough, row)] for names, row in means]
    headings = [say("Species"), say("Policy"), *(score_label(score, "") for score in scores)]
    return [Grid(say("Each species' means"), headings, rows)] if rows else []


def _ground_grids(batch: Batch) -> list[Grid]:
    fishery, shown = (
        next(iter(batch.scenarios.values())),
        ["final_biomass_share", "catch", "effort"],
    )
    if (means := part_means(batch, "ground", [*shown, *OF_RESIDENTS])).empty:
        return []
    order = means.index.get_level_values(0).map(fishery.network.place)
    members = members_among(batch.scenarios.values())
    sides = {"members": members[order], "outsiders": ~members[order]} if members.any() else {}
    groups = {
        (group, str(policy)): row
        for group, rows in sides.items()
        for policy, row in means[rows].groupby(level=1, sort=False).sum().to_dict("index").items()
    }
    rows = [
        [*names, *map(rough, row)]
        for names, row in means[shown].iloc[order.argsort(kind="stable")].iterrows()
    ]
    headings = [
        say("Ground"),
        say("Policy"),
        say("Final stock ÷ capacity"),
        say("Catch, kg"),
        say("Fisher-days"),
    ]
    return [
        *group_grid(groups, fishery.network.names_of(members), fishery),
        Grid(say("Each ground's means"), headings, rows, place="appendix"),
    ]


def _findings(batch: Batch, runs: Runs) -> list[str]:
    """Where each policy does best. Keys of the fishery are not a manager's to choose."""
    grid, found = batch.manifest["experiment"]["grid"], []
    spawning = "stock.spawning_sensitivity"
    cases = runs.levels[spawning] if spawning in grid else [None]
    for (policy, scenario), case in product(batch.scenarios.items(), cases):
        keys = [key for key in grid if key != spawning and applies(key, scenario)]
        if cells := point_means(runs.under(policy, spawning, case), keys):
            where = say(
                "{policy}, with the spawning term at {value}", policy=policy, value=shown(case)
            )
            found.append(_finding(policy if case is None else where, cells, keys, runs.currency))
    return found


def _finding(policy: str, cells: dict[int, Any], keys: list[str], currency: str) -> str:
    if not (kept := contenders(cells)):
        return say("Under {policy}, the rules are widely broken at every point.", policy=policy)
    slots = {}
    for score, name in (("net_rent", "rent"), ("biomass_ratio", "stock")):
        best = cells[leader(cells, score) or 0]
        slots[f"{name}_low"] = rough(min(cells[cell][score] for cell in kept))
        slots[f"{name}_high"] = rough(best[score])
        slots[f"{name}_best"] = ", ".join(f"{key} = {shown(best[key])}" for key in keys)
    found = say(
        "Under {policy}, net rent (profit less the cost of enforcement) runs from {rent_low} to "
        "{rent_high} {currency} a year, highest at {rent_best}; the stock runs from {stock_low} to "
        "{stock_high} × B_MSY, highest at {stock_best}.",
        policy=policy,
        currency=currency,
        **slots,
    ).replace("  ", " ")  # a fishery may name no currency
    if broken := len(cells) - len(kept):
        found += " " + say(
            "That leaves out {broken} of {points} points, at which over {most:.0%} of the catch "
            "is illegal.",
            most=MOST_ILLEGAL,
            broken=broken,
            points=len(cells),
        )
    return found


def _of_policies(batch: Batch, runs: Runs) -> Iterator[Message]:
    """The warnings that hold whatever the scores."""
    if not any(key.startswith("subsidy.") for key in runs.levels):
        yield from subsidy_warnings(batch.scenarios.values())
    for policy, scenario in batch.scenarios.items():
        yield from replacements(scenario)
        if "grounds.count" in runs.levels:
            continue
        keys = [k for k in _SHARES if k in runs.levels and applies(k, scenario)]
        points = runs.under(policy)[keys].drop_duplicates().head(_MOST_POINTS).to_dict("records")
        for point in points or [{}]:
            told = rounded_shares(scenario.with_settings(point))
            yield from (about(policy, each) for each in told)


def summarise(batch: Batch) -> Summary:
    manifest, runs = batch.manifest, read_runs(batch)
    experiment, warnings = manifest["experiment"], []
    if manifest["failed"]:
        sentence = deferred(
            "{failed:,} of {runs:,} runs failed. The error column of results.csv says why. "
            "The same command tries them again."
        )
        if manifest["model"] != BUILD:
            sentence = deferred(
                "{failed:,} of {runs:,} runs failed under another build of Piracema, whose runs "
                "cannot be mixed with this one's. The error column of results.csv says why. To "
                "get the whole table, run the command with another folder for --out."
            )
        warnings.append(say(sentence, failed=manifest["failed"], runs=manifest["runs"]))
    if manifest["runs"] > MOST_RUNS:
        warnings.append(
            say("This report draws on {runs:,} runs picked at random.", runs=len(runs.table))
        )

    def charts() -> list[Chart]:
        from abm.report.experiment import batch_figures

        return batch_figures.charts(runs, batch) if len(runs.table) else []

    fishery = next(iter(batch.scenarios.values()))
    warnings += in_words(draw_warnings(fishery, experiment["replicates"]))
    warnings += ranked(_of_policies(batch, runs))[0]
    written = Experiment.model_validate(experiment), manifest.get("written_for", "")
    warnings += in_words(foreign_amounts(*written))
    classes = [record["name"] for record in manifest.get("behaviour", {}).values()]
    description = experiment["description"]
    size = say(
        "{runs} of {years} on {fishery}.",
        runs=plural("{n:,} run", "{n:,} runs", manifest["runs"]),
        years=plural("{n} year", "{n} years", experiment["years"]),
        fishery=fishery.name,
    )
    held = with_edits_noted(fishery.model_copy(update={"trail": Trail(experiment["set"])}))
    return Summary(
        title=say(description) or experiment["name"],
        findings=[size, *departures([held]), *_findings(batch, runs)],
        grids=_grids(runs) + _species_grids(batch) + _ground_grids(batch),
        charts=charts,
        assumptions=[*assumptions(fishery, classes), *fishery.origin.warnings],
        warnings=warnings,
        records={},
        names=[fishery.name, *batch.scenarios, *(fishery.species or ()), *(fishery.ground or ())],
    )
