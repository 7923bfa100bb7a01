"""What seizures say about illegal fishing."""

import numpy as np
from study import VARIANTS, araguari, band, headline, publish, runs, score, table, told, variants

import abm

PATROLS = (0, 0.1, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8)  # full-time equivalents


def sweep(fishery: abm.Scenario, replicates: int) -> tuple[np.ndarray, np.ndarray]:
    """Kg seized and kg caught illegally, by patrols and replicate."""
    closed, seized, illegal = fishery.with_policy("closed-season"), [], []
    for patrols in PATROLS:
        settings = {
            "patrols.count": 8,
            "patrols.detection": fishery.patrols.detection * patrols / 8,
        }
        results = runs(closed.with_settings(settings), replicates)
        seized.append(score(results, "seized"))
        illegal.append(score(results, "illegal_share") * score(results, "catch"))
    return np.array(seized), np.array(illegal)


def two_readings(seized: np.ndarray, illegal: np.ndarray) -> tuple[float, float, float] | None:
    """Half the peak seizure, and the illegal catch behind it on each side of the peak."""
    found, hidden = seized.mean(axis=1), illegal.mean(axis=1)
    peak, level = found.argmax(), found.max() / 2
    if found[-1] > level:
        return None
    much = np.interp(level, found[: peak + 1], hidden[: peak + 1])
    little = np.interp(level, found[peak:][::-1], hidden[peak:][::-1])
    return level, much, little


def main() -> None:
    seized, illegal = sweep(araguari(), 20)
    pair = two_readings(seized, illegal)
    assert pair, "seizures did not fall again within the patrols tried"
    level, much, little = pair
    others = [found for fishery in variants() if (found := two_readings(*sweep(fishery, 4)))]
    ratios = [found[1] / found[2] for found in others]
    with abm.figure(9, 3.6) as canvas:
        left, right = canvas.subplots(1, 2)
        band(left, PATROLS, seized)
        left.set(xlabel="Patrols, full-time equivalents", title="Seized, kg a year")
        band(right, list(illegal.mean(axis=1)), seized)
        right.set(xlabel="Illegal catch, kg a year", title="Seized, kg a year")
        right.plot([little, much], [level, level], "o--", color="black", mfc="white")
        headline(
            canvas,
            f"{level:.0f} kg seized can mean {little:,.0f} kg of illegal catch, or {much:,.0f}",
        )
        peak = seized.mean(axis=1).argmax()
        rows = [
            [f"Most seized, at {PATROLS[peak]:g} patrols, kg a year", told(seized[peak], ".0f"),
             f"Falls by half again in {len(others)}"],
            ["Illegal catch when few patrols seize half of that, kg", f"{much:,.0f}", "–"],
            ["Illegal catch when many do, kg", f"{little:,.0f}", "–"],
            ["Their ratio", f"{much / little:.0f}", f"{min(ratios):.0f} to {max(ratios):.0f}"],
        ]  # fmt: skip
        headings = ["Under the closed season", "Araguari", f"Over {VARIANTS} variants"]
        publish("seizures", "studies.md", [table(headings, rows)], canvas)


if __name__ == "__main__":
    main()
