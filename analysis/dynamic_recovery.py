"""How often the dynamic fit recovers a synthetic stock, and how often its intervals hold it."""

import numpy as np
import pandas as pd
from study import publish, table

from abm.assessment import dynamic

STOCKS = 200
NOISES = ((0.0, 0.0), (0.1, 0.0), (0.25, 0.0), (0.1, 0.1))  # sd of ln: the index's, the growth's


def history(seed: int, scatter: float, shocks: float) -> tuple[pd.DataFrame, float, float]:
    """A stock with K = 1: its table, its MSY, and its last B ÷ B_MSY."""
    rng = np.random.default_rng(seed)
    r, time = rng.uniform(0.1, 1.2), np.linspace(0, 1, rng.integers(15, 45))
    first, pressure = [  # B/K, and F ÷ F_MSY
        (rng.uniform(0.7, 1), 0.2 + 1.7 * time),
        (rng.uniform(0.1, 0.3), 1.6 + 0.3 * np.sin(time * rng.uniform(4, 12) + rng.uniform(0, 6))),
        (rng.uniform(0.1, 0.3), np.where(time < 0.4, 1.6, 0.6)),
        (0.9, np.interp(time, [0, 0.3, 0.7, 1], [0.3, 1.8, 1.7, 0.7])),
    ][seed % 4]
    rates = np.minimum(pressure * r / 2 * rng.lognormal(0, 0.08, len(time)), 1.1)
    stock = [first]
    for rate in rates[:-1]:
        expected = max(stock[-1] * (1 + r * (1 - stock[-1]) - rate), 0.01)
        stock.append(expected * rng.lognormal(-(shocks**2) / 2, shocks))
    index = rng.lognormal(0, scatter, len(time)) * stock
    columns = {"year": np.arange(len(time)), "catch": rates * stock, "index": index}
    return pd.DataFrame(columns), r / 4, 2 * stock[-1]


def recovery(scatter: float, shocks: float) -> list[str]:
    errors, holds = [], []
    for seed in range(STOCKS):
        logbook, msy, status = history(seed, scatter, shocks)
        if (fit := dynamic(logbook).schaefer).identified and fit.msy:
            errors.append(abs(fit.msy / msy - 1))
            spans = ((fit.intervals["msy"], msy), (fit.intervals["b_over_bmsy"], status))
            holds.append([(span.low or 0) <= true <= (span.high or np.inf) for span, true in spans])
    shares = (len(errors) / STOCKS, *np.mean(holds, axis=0))
    identified, *held = (f"{share:.0%}" for share in shares)
    return [f"{scatter:.0%}", f"{shocks:.0%}", identified, f"{np.median(errors):.1%}", *held]


def main() -> None:
    headings = ["Noise in the index", "In growth", f"Identified, of {STOCKS}"]
    headings += ["Their median error in MSY", "95% interval holds MSY", "Holds B ÷ B_MSY"]
    rows = [recovery(*noise) for noise in NOISES]
    publish("dynamic_recovery", "validation.md", [table(headings, rows)])


if __name__ == "__main__":
    main()
