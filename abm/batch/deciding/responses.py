"""How a batch's scores respond to its keys, from a sample of its runs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from abm.batch.deciding.statistics import Estimate, estimate
from abm.batch.storing.results import Batch, part_pieces, pieces

SHOWN = ("biomass_ratio", "catch", "net_rent", "illegal_share")
MOST_RUNS = 20_000  # in a report, so that its memory does not grow with the batch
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

    def under(self, policy: str, key: str = "", level: object = None) -> pd.DataFrame:
        """A policy's rows; with a `level`, only those where the key has it."""
        rows = self.table[self.table["policy"] == policy]
        return rows if level is None else rows[rows[key] == level]

    def by_replicate(self, policy: str, score: str) -> pd.Series:
        return self.under(policy).groupby("replicate")[score].mean()

    def gap(self, policy: str, score: str, against: str) -> Estimate | None:
        gaps = (self.by_replicate(policy, score) - self.by_replicate(against, score)).dropna()
        return estimate(gaps.to_numpy()) if len(gaps) else None

    def response(self, policy: str, score: str, key: str) -> dict[Any, Estimate]:
        """At each level of the key that has a run, over all the other keys."""
        means = self.under(policy).groupby([key, self.units.get(key, "replicate")])[score].mean()
        levels: list[Any] = self.levels.get(key, [policy])
        return {
            level: estimate(means[level].to_numpy()) for level in levels if level in means.index
        }


def point_means(rows: pd.DataFrame, keys: list[str]) -> dict[int, dict[str, Any]]:
    """Each point's keys and mean scores. There are none if the keys make no difference."""
    means = rows.groupby(keys)[list(SHOWN)].mean() if keys else rows[:0]
    points = means.reset_index().astype(object).to_dict("records")
    return dict(enumerate(points)) if means["net_rent"].nunique() > 1 else {}


def part_means(batch: Batch, of: str, scores: list[str]) -> pd.DataFrame:
    """By "species" or by "ground", and by policy, over every run."""
    keys, parts = [of, "policy"], part_pieces(batch, of)
    sums = pd.concat(
        part.assign(runs=1).groupby(keys, sort=False)[[*scores, "runs"]].sum() for part in parts
    ).groupby(keys, sort=False).sum()  # fmt: skip
    return sums[scores].div(sums["runs"], axis=0)


def _with_net_rent(rows: pd.DataFrame) -> pd.DataFrame:
    """The first folders have no such score. Patrols were then the state's only enforcement."""
    return (
        rows if "net_rent" in rows else rows.assign(net_rent=rows["profit"] - rows["patrol_cost"])
    )


def read_runs(batch: Batch) -> Runs:
    experiment, total = batch.manifest["experiment"], batch.manifest["runs"]
    policies, rng = list(batch.scenarios), np.random.default_rng(0)
    sampled = [*experiment["ranges"], *experiment["uncertain"]]
    columns = ["policy", "replicate", "run", *experiment["grid"], *sampled, *SHOWN]
    # The policies of one point and replicate stay together, so differences stay paired.
    groups = total // len(policies)
    kept = rng.choice(groups, min(groups, MOST_RUNS // len(policies)), replace=False)
    table = pd.concat(
        piece.loc[(piece["run"] // len(policies)).isin(kept) & (piece["error"] == ""), columns]
        for piece in map(_with_net_rent, pieces(batch))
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
