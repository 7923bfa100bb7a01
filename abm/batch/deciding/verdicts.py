"""What a comparison's runs allow one to say. The reports put it into words."""

import math

import numpy as np

from abm.batch.deciding.paired import PairedRuns
from abm.batch.deciding.ranking import Means, can_lead, contenders, leader
from abm.rules.state import Column

_LOW = 0.5  # × B_MSY
_HARM = 0.85  # of the baseline's stock
_TURN = 0.05  # of a target's days


def _side(runs: PairedRuns, policy: str, score: str, against: str) -> int:
    """The sign of a difference, if it is clear. One replicate has only its face value."""
    gap = runs.estimate(policy, score, against)
    return gap.sign if runs.replicates > 1 else (gap.mean > 0) - (gap.mean < 0)


def best_gain(runs: PairedRuns, score: str) -> str | None:
    """The leader among those that clearly beat the baseline."""
    ahead = {
        p: means for p, means in runs.means.items() if _side(runs, p, score, runs.baseline) > 0
    }
    return leader(ahead, score)


def level_with(runs: PairedRuns, best: str, score: str) -> list[str]:
    return [p for p in contenders(runs.means) if p != best and _side(runs, best, score, p) <= 0]


def poorer(runs: PairedRuns) -> list[str]:
    return [p for p in runs.scenarios if _side(runs, p, "income", runs.baseline) < 0]


def surely_fuller(runs: PairedRuns) -> list[str]:
    """Those that leave more fish than the baseline in nine replicates of ten."""
    return [p for p in runs.scenarios if runs.spread(p, "biomass_ratio", runs.baseline)["q10"] > 0]


def worth_enforcing(runs: PairedRuns) -> dict[str, int]:
    """Of each policy that costs more to enforce than the baseline, the side of its gain in
    `net_rent`. A subsidy is a transfer, and so no part of that cost."""
    costs = {p: means["profit"] - means["net_rent"] for p, means in runs.means.items()}
    base = costs[runs.baseline]
    return {
        policy: _side(runs, policy, "net_rent", runs.baseline)
        for policy in contenders(runs.means) * can_lead(runs.means[runs.baseline])
        if costs[policy] > base and not math.isclose(costs[policy], base, rel_tol=1e-6)
    }


def seized_shares(means: Means) -> tuple[float, float]:
    """Of the illegal catch: on the river, and at the landings."""
    illegal = means["illegal_share"] * means["catch"]
    return means["seized_on_river"] / illegal, means["seized_at_landing"] / illegal


def spawning_effect(runs: PairedRuns, policy: str) -> tuple[float, float] | None:
    """The policy's change to the stock with the spawning term off, and on, if both were run."""
    for case in runs.cases:
        if case.doubt.unknown == "spawning_sensitivity":
            stated, other = (
                means[policy]["mean_biomass"] / max(means[runs.baseline]["mean_biomass"], 1e-300)
                - 1
                for means in (runs.means, case.means)
            )
            return (stated, other) if case.doubt.high else (other, stated)
    return None


def low_species(runs: PairedRuns, policy: str) -> list[str]:
    return [name for name, row in runs.by_species(policy).items() if row["biomass_ratio"] < _LOW]


def harmed(runs: PairedRuns, policy: str) -> list[tuple[str, float, float]]:
    """The species that it takes well down, to under B_MSY: with that ratio before and after."""
    ratios = [
        (name, means[runs.baseline]["biomass_ratio"], means[policy]["biomass_ratio"])
        for name, means in runs.species_means.items()
    ]
    return [(name, then, now) for name, then, now in ratios if now < min(_HARM * then, 1)]


def turn(runs: PairedRuns, policy: str) -> tuple[str, float, float] | None:
    """The target that gains most days, if it clearly gains any: the change in those, and in it."""
    gaps = {name: runs.estimate(policy, "effort", runs.baseline, name) for name in runs.species}
    species = max(gaps, key=lambda name: gaps[name].mean)
    before, after = (runs.species_means[species][each] for each in (runs.baseline, policy))
    clear = gaps[species].sign > 0 and gaps[species].mean > _TURN * before["effort"] > 0
    if not (clear and before["mean_biomass"] and min(gap.mean for gap in gaps.values()) < 0):
        return None
    days, stock = (after[score] / before[score] - 1 for score in ("effort", "mean_biomass"))
    return species, days, stock


def assessed_ratios(runs: PairedRuns, policy: str) -> Column:
    """An assessor's MSY ÷ the true one, in the runs that give a fit."""
    msy = np.array([digest.assessed_msy for digest in runs.digests[policy]])
    return msy[np.isfinite(msy)] / runs.truth.msy
