"""Four assessment methods against a known truth, as illegal catch and the flood pulse grow."""

from typing import Any

import numpy as np
from study import araguari, headline, publish, runs, score, table

import abm
from abm import assessment

METHODS = ("Production, MSY", "Dynamic, MSY", "Depletion, stock", "Interviews, MSY")
PULSES = (0.0, 0.5, 1.0)
ENFORCEMENT: list[dict[str, Any]] = [
    {"compliance.full": True},
    *({"patrols.count": count} for count in (6, 4, 2, 0)),
]
REPLICATES = 16


def with_pulse(strength: float) -> abm.Scenario:
    """Araguari with every river curve's swing scaled: 0 is a river that drives nothing."""
    fishery = araguari()
    return fishery.with_settings(
        {
            f"curves.{name}": [(height, 1 + strength * (value - 1)) for height, value in points]
            for name, points in fishery.curves
        }
    )


def ratios(result: abm.Result) -> list[float]:
    """Each method's estimate ÷ the truth; NaN where the method declines to give one."""
    dynamic = assessment.dynamic(result.logbook).schaefer
    first_month = (result.landings["week"].iloc[0] - 1) // 4
    stock = result.monthly["biomass"].iloc[first_month - 12]
    found = [
        result.assessment.schaefer.msy,
        dynamic.msy if dynamic.identified else None,
        assessment.depletion(result.landings).leslie.population,
        assessment.interviews(result.interviews).msy.median,
    ]
    truths = [result.truth.msy, result.truth.msy, stock, result.truth.msy]
    return [(value or np.nan) / truth for value, truth in zip(found, truths, strict=True)]


def summary(values: np.ndarray) -> tuple[float, float, float]:
    """The quartiles, unless under a quarter of the runs gave an estimate."""
    given = values[np.isfinite(values)]
    if len(given) < len(values) / 4:
        return np.nan, np.nan, np.nan
    low, middle, high = np.quantile(given, [0.25, 0.5, 0.75])
    return low, middle, high


def cell(values: np.ndarray) -> str:
    middle, given = summary(values)[1], np.isfinite(values).sum()
    count = "" if given == len(values) else f" ({given} of {len(values)})"
    return ("none" if np.isnan(middle) else f"{middle:.2f}") + count


def main() -> None:
    quota = with_pulse(0).with_policy("individual-quota")
    quota = quota.with_settings({"individual_quota.share": 0.6})
    cheating = [runs(quota.with_settings(settings), REPLICATES) for settings in ENFORCEMENT]
    flooding = [runs(with_pulse(strength), REPLICATES) for strength in PULSES]
    illegal = [100 * score(results, "illegal_share").mean() for results in cheating]
    by_cheating, by_pulse = (
        np.array([[ratios(result) for result in results] for results in group]).swapaxes(1, 2)
        for group in (cheating, flooding)
    )
    labels = [f"Quota, {share:.0f}% illegal" for share in illegal]
    labels += [f"Open access, pulse × {strength:g}" for strength in PULSES]
    cases = zip(labels, [*by_cheating, *by_pulse], strict=True)
    cells = table(["Case", *METHODS], ([label, *map(cell, row)] for label, row in cases))

    with abm.figure(9, 5.6) as canvas:
        grid = canvas.subplots(2, 2, sharex="col", sharey="row", height_ratios=(3, 2))
        for column, (x, found) in enumerate(((illegal, by_cheating), (PULSES, by_pulse))):
            for place, method in enumerate(METHODS):
                axes, colour = grid[int("stock" in method), column], f"C{place}"
                low, middle, high = np.array([summary(row[place]) for row in found]).T
                axes.plot(x, middle, "o-", ms=4, color=colour, label="" if column else method)
                axes.fill_between(x, low, high, color=colour, alpha=0.15, lw=0)
                axes.axhline(1, color="black", lw=0.8, ls="--")
        grid[0, 0].set_ylabel("Estimated ÷ true MSY")
        grid[1, 0].set(ylabel="Estimated ÷ true stock", yscale="log")
        grid[1, 0].set_yticks([1, 3, 10, 30], ["1", "3", "10", "30"])
        grid[1, 0].set_xlabel("Illegal catch under a quota, % (no pulse)")
        grid[1, 1].set_xlabel("Strength of the flood pulse (open access)")
        canvas.legend(loc="outside lower center", ncols=4)
        honest, worst = (summary(by_cheating[row, 0])[1] for row in (0, -1))
        headline(canvas, f"Unreported catch takes the production MSY from {honest:.2f} to "
                         f"{worst:.2f} of the truth")  # fmt: skip
        note = (
            f"Each cell is the median of estimate ÷ truth over {REPLICATES} synthetic runs on "
            "Araguari; in brackets, how many gave an estimate. The figure's bands are quartiles."
        )
        publish("method_bias", "validation.md", [note, cells], canvas)


if __name__ == "__main__":
    main()
