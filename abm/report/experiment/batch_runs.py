"""The runs that a batch's report draws on."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from abm.batch.storing.results import Batch, pieces

SHOWN = ("biomass_ratio", "catch", "profit", "illegal_share")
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
        for piece in pieces(batch)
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
