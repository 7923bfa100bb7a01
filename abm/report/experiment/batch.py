"""A batch, ready for the terminal and the page."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from abm.batch.build import BUILD
from abm.batch.policies import applies
from abm.batch.ranking import contenders, leader
from abm.batch.results import Batch
from abm.batch.statistics import estimate
from abm.model.cautions import draw_warnings
from abm.report.experiment.labels import score_label, shown
from abm.report.policy.grids import with_margin
from abm.report.policy.summary import ASSUMPTIONS
from abm.report.summary import Chart, Grid, Summary, rough

SHOWN = ("biomass_ratio", "catch", "profit", "illegal_share")
_MOST_RUNS = 20_000  # in a report, so that its memory does not grow with the batch
_BINS, _LEAST_IN_BIN = 8, 4


@dataclass(frozen=True)
class Runs:
    """The runs behind a report. A sampled key's values are gathered into bins."""

    table: pd.DataFrame
    policies: list[str]
    levels: dict[str, list[object]]  # of each key, in order
    sampled: list[str]
    units: dict[str, str]  # the column whose values count once each in a key's intervals
    currency: str


def _read(batch: Batch) -> Runs:
    experiment, total = batch.manifest["experiment"], batch.manifest["runs"]
    policies, rng = list(batch.scenarios), np.random.default_rng(0)
    sampled = [*experiment["ranges"], *experiment["uncertain"]]
    columns = ["policy", "replicate", "run", *experiment["grid"], *sampled, *SHOWN]
    # The policies of one point and replicate stay together, so differences stay paired.
    groups = total // len(policies)
    kept = rng.choice(groups, min(groups, _MOST_RUNS // len(policies)), replace=False)
    table = pd.concat(
        piece.loc[(piece["run"] // len(policies)).isin(kept) & (piece["error"] == ""), columns]
        for piece in batch._pieces()
    )
    table["point"] = table["run"] // (len(policies) * experiment["replicates"])
    # An interval needs independent draws of the key: replicates, or else sampled points.
    units = dict.fromkeys([*experiment["grid"], *experiment["uncertain"]], "replicate")
    units |= dict.fromkeys(experiment["ranges"], "point")
    levels = {key: list(table[key].unique()) for key in [*experiment["grid"], *sampled]}
    for key in levels:
        if not pd.api.types.is_numeric_dtype(table[key]):
            if key in sampled and len(table):  # dates, by month
                table[key] = table[key].str[-3:]
                levels[key] = sorted(set(table[key]), key=lambda m: pd.to_datetime(m, format="%b"))
            continue
        most = max(1, min(_BINS, table[units[key]].nunique() // _LEAST_IN_BIN))
        if key in sampled and len(levels[key]) > most:
            bins = pd.qcut(table[key], most, labels=False, duplicates="drop")
            table[key] = table.groupby(bins)[key].transform("mean")
        levels[key] = sorted(table[key].unique().tolist())
    return Runs(table, policies, levels, sampled, units, batch.scenarios[policies[0]].currency)


def _by_replicate(runs: Runs, policy: str, score: str) -> pd.Series:
    return runs.table[runs.table["policy"] == policy].groupby("replicate")[score].mean()


def _grids(runs: Runs) -> list[Grid]:
    headings = ["Policy", *(score_label(score, runs.currency) for score in SHOWN)]
    present = [policy for policy in runs.policies if (runs.table["policy"] == policy).any()]
    means = [[p, *(rough(_by_replicate(runs, p, s).mean()) for s in SHOWN)] for p in present]
    grids = [Grid("Means over all points and replicates", headings, means, place="lead")]
    rows = []
    for policy in present[1:]:
        gaps = [_by_replicate(runs, policy, s) - _by_replicate(runs, present[0], s) for s in SHOWN]
        if gaps[0].notna().any():
            rows.append([policy, *(with_margin(estimate(gap.dropna().to_numpy())) for gap in gaps)])
    if rows:
        title = f"Difference from {present[0]}, with paired 95% intervals"
        grids.append(Grid(title, headings, rows, "≈ cannot be told from no change.", place="lead"))
    return grids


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
        term = "" if case is None else f", with the spawning term at {shown(case)}"
        cells = dict(enumerate(means.reset_index().astype(object).to_dict("records")))
        broken, parts = len(cells) - len(contenders(cells)), []
        for score, name, unit in (
            ("profit", "profit", f"{runs.currency} a year".strip()),
            ("biomass_ratio", "the stock", "× B_MSY"),
        ):
            if (best := leader(cells, score)) is not None:
                where = ", ".join(f"{key} = {shown(cells[best][key])}" for key in keys)
                low = rough(min(cells[cell][score] for cell in contenders(cells)))
                high = rough(cells[best][score])
                parts.append(f"{name} runs from {low} to {high} {unit}, highest at {where}")
        if not parts:
            found.append(f"Under {policy}{term}, most of the catch is illegal at every point.")
            continue
        found.append(f"Under {policy}{term}, {'; '.join(parts)}.")
        if broken:
            found[-1] += (
                f" That leaves out {broken} of {len(cells)} points, at which most of the catch is "
                "illegal."
            )
    return found


def summarise(batch: Batch) -> Summary:
    manifest, runs = batch.manifest, _read(batch)
    experiment, warnings = manifest["experiment"], []
    if manifest["failed"] and manifest["model"] != BUILD:
        warnings.append(
            f"{manifest['failed']:,} of {manifest['runs']:,} runs failed under another build of "
            "Piracema, whose runs cannot be mixed with this one's. The error column of results.csv "
            "says why. To get the whole table, run the command with another folder for --out."
        )
    elif manifest["failed"]:
        warnings.append(
            f"{manifest['failed']:,} of {manifest['runs']:,} runs failed. "
            "The error column of results.csv says why. The same command tries them again."
        )
    if manifest["runs"] > _MOST_RUNS:
        warnings.append(f"This report draws on {len(runs.table):,} runs picked at random.")

    def charts() -> list[Chart]:
        from abm.report.experiment import batch_figures

        return batch_figures.charts(runs, batch) if len(runs.table) else []

    fishery = next(iter(batch.scenarios.values()))
    warnings += draw_warnings(fishery, experiment["replicates"])
    size = f"{manifest['runs']:,} runs of {experiment['years']} years on {fishery.name}."
    return Summary(
        title=experiment["description"] or experiment["name"],
        findings=[size, *_findings(batch, runs)],
        grids=_grids(runs),
        charts=charts,
        assumptions=[*ASSUMPTIONS, *fishery.origin.warnings],
        warnings=warnings,
        records={},
    )
