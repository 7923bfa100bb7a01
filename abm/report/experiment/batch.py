"""A batch, ready for the terminal and the page."""

from itertools import product
from typing import Any

import pandas as pd

from abm.batch.deciding.ranking import contenders, leader
from abm.batch.deciding.statistics import estimate
from abm.batch.running.build import BUILD
from abm.batch.running.policies import applies
from abm.batch.storing.results import Batch, species_pieces
from abm.messages import in_words
from abm.model.output.cautions import draw_warnings
from abm.numerals import rough
from abm.report.experiment.batch_runs import MOST_RUNS, SHOWN, Runs, read_runs
from abm.report.experiment.labels import score_label, shown
from abm.report.policy.grids import with_margin
from abm.report.policy.summary import assumptions
from abm.report.summary import Chart, Grid, Summary
from abm.translation import plural, say


def _by_replicate(runs: Runs, policy: str, score: str) -> pd.Series:
    return runs.table[runs.table["policy"] == policy].groupby("replicate")[score].mean()


def _grids(runs: Runs) -> list[Grid]:
    headings = [say("Policy"), *(score_label(score, runs.currency) for score in SHOWN)]
    present = [policy for policy in runs.policies if (runs.table["policy"] == policy).any()]
    means = [[p, *(rough(_by_replicate(runs, p, s).mean()) for s in SHOWN)] for p in present]
    grids = [Grid(say("Means over all points and replicates"), headings, means, place="lead")]
    rows = []
    for policy in present[1:]:
        gaps = [_by_replicate(runs, policy, s) - _by_replicate(runs, present[0], s) for s in SHOWN]
        if gaps[0].notna().any():
            rows.append([policy, *(with_margin(estimate(gap.dropna().to_numpy())) for gap in gaps)])
    if rows:
        title = say("Difference from {policy}, with paired 95% intervals", policy=present[0])
        grids.append(
            Grid(title, headings, rows, say("≈ cannot be told from no change."), place="lead")
        )
    return grids


def _species_grids(batch: Batch) -> list[Grid]:
    scores, parts = ["biomass_ratio", "catch", "effort", "depleted"], species_pieces(batch)
    keys = ["species", "policy"]
    sums = pd.concat(
        part.assign(runs=1).groupby(keys, sort=False)[[*scores, "runs"]].sum() for part in parts
    ).groupby(keys, sort=False).sum()  # fmt: skip
    order = list(next(iter(batch.scenarios.values())).species or ())
    rows = [
        [*names, *(rough(own[score] / own["runs"]) for score in scores)]
        for names, own in sorted(sums.iterrows(), key=lambda row: order.index(row[0][0]))
    ]
    headings = [say("Species"), say("Policy"), *(score_label(score, "") for score in scores)]
    return [Grid(say("Each species' means"), headings, rows)] if rows else []


def _findings(batch: Batch, runs: Runs) -> list[str]:
    """Where each policy does best. Keys of the fishery are not a manager's to choose."""
    grid, found = batch.manifest["experiment"]["grid"], []
    spawning = "stock.spawning_sensitivity"
    cases = runs.levels[spawning] if spawning in grid else [None]
    for (policy, scenario), case in product(batch.scenarios.items(), cases):
        own = runs.table[runs.table["policy"] == policy]
        own = own if case is None else own[own[spawning] == case]
        keys = [key for key in grid if key != spawning and applies(key, scenario)]
        means = own.groupby(keys)[list(SHOWN)].mean() if keys else None
        if means is None or len(means) < 2 or means["profit"].nunique() == 1:
            continue
        where = (
            policy
            if case is None
            else say(
                "{policy}, with the spawning term at {value}", policy=policy, value=shown(case)
            )
        )
        cells = dict(enumerate(means.reset_index().astype(object).to_dict("records")))
        found.append(_finding(where, cells, keys, runs.currency))
    return found


def _finding(policy: str, cells: dict[int, Any], keys: list[str], currency: str) -> str:
    if not (kept := contenders(cells)):
        return say("Under {policy}, most of the catch is illegal at every point.", policy=policy)
    slots = {}
    for score, name in (("profit", "profit"), ("biomass_ratio", "stock")):
        best = cells[leader(cells, score) or 0]
        slots[f"{name}_low"] = rough(min(cells[cell][score] for cell in kept))
        slots[f"{name}_high"] = rough(best[score])
        slots[f"{name}_best"] = ", ".join(f"{key} = {shown(best[key])}" for key in keys)
    found = say(
        "Under {policy}, profit runs from {profit_low} to {profit_high} {currency} a year, "
        "highest at {profit_best}; the stock runs from {stock_low} to {stock_high} × B_MSY, "
        "highest at {stock_best}.",
        policy=policy,
        currency=currency,
        **slots,
    ).replace("  ", " ")  # a fishery may name no currency
    if broken := len(cells) - len(kept):
        found += " " + say(
            "That leaves out {broken} of {points} points, at which most of the catch is illegal.",
            broken=broken,
            points=len(cells),
        )
    return found


def summarise(batch: Batch) -> Summary:
    manifest, runs = batch.manifest, read_runs(batch)
    experiment, warnings = manifest["experiment"], []
    if manifest["failed"] and manifest["model"] != BUILD:
        warnings.append(
            say(
                "{failed:,} of {runs:,} runs failed under another build of Piracema, whose runs "
                "cannot be mixed with this one's. The error column of results.csv says why. To "
                "get the whole table, run the command with another folder for --out.",
                failed=manifest["failed"],
                runs=manifest["runs"],
            )
        )
    elif manifest["failed"]:
        warnings.append(
            say(
                "{failed:,} of {runs:,} runs failed. The error column of results.csv says why. "
                "The same command tries them again.",
                failed=manifest["failed"],
                runs=manifest["runs"],
            )
        )
    if manifest["runs"] > MOST_RUNS:
        warnings.append(
            say("This report draws on {runs:,} runs picked at random.", runs=len(runs.table))
        )

    def charts() -> list[Chart]:
        from abm.report.experiment import batch_figures

        return batch_figures.charts(runs, batch) if len(runs.table) else []

    fishery = next(iter(batch.scenarios.values()))
    warnings += in_words(draw_warnings(fishery, experiment["replicates"]))
    classes = [own["name"] for own in manifest.get("behaviour", {}).values()]
    description = experiment["description"]
    size = say(
        "{runs} of {years} on {fishery}.",
        runs=plural("{n:,} run", "{n:,} runs", manifest["runs"]),
        years=plural("{n} year", "{n} years", experiment["years"]),
        fishery=fishery.name,
    )
    return Summary(
        title=say(description) or experiment["name"],
        findings=[size, *_findings(batch, runs)],
        grids=_grids(runs) + _species_grids(batch),
        charts=charts,
        assumptions=[*assumptions(fishery, classes), *fishery.origin.warnings],
        warnings=warnings,
        records={},
        names=[fishery.name, *batch.scenarios, *(fishery.species or ())],
    )
