"""Synthetic surveys, interviews and lengths of a stock whose truth is known. Nothing here comes
from Piracema's methods, and all values are invented."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd


def depletion_survey(share: float, rng: np.random.Generator) -> dict[str, tuple[float, float]]:
    """One survey of B ÷ K, good to 20%, as a prior."""
    seen = share * rng.lognormal(0, 0.2)
    return {"last_depletion": (seen * np.exp(-1.96 * 0.2), seen * np.exp(1.96 * 0.2))}


def interviews(
    shares: Sequence[float], growth: float, rng: np.random.Generator, nostalgia: float = 1.0
) -> pd.DataFrame:
    """Thirty fishers, of the last two years' B ÷ K. They share an error in their picture of the
    unfished river, and all overstate it by `nostalgia`."""
    count, (before, now) = 30, shares[-2:]
    own = 40 * rng.lognormal(0, 0.3, count)
    unfished = own * nostalgia * rng.lognormal(0, 0.2) * rng.lognormal(0, 0.2, count)
    years = max(np.log(9 * (1 - min(now, 0.85)) / now) / growth, 0.5)  # to 0.9 K
    answers = {
        "catch_rate_now": own * now * rng.lognormal(0, 0.2, count),
        "catch_rate_last_year": own * before * rng.lognormal(0, 0.2, count),
        "unfished_low": 0.85 * unfished,
        "unfished_high": 1.15 * unfished,
        "recovery_years": years * rng.lognormal(0, 0.4) * rng.lognormal(0, 0.4, count),
    }
    return pd.DataFrame(answers).round(1)


def lengths(fishing: Sequence[float], growth: float, rng: np.random.Generator) -> dict[str, Any]:
    """A thousand fish from cohorts of uneven strength, which met each year's F; and what a user
    would give with them. The true M is only loosely tied to r, and the user's is 20% off."""
    natural = growth / 2 * rng.lognormal(0, 0.25)
    linf, k = 60.0, natural / 1.5
    ages = np.arange(0.04, 8 / natural, 1 / 12)

    def kept(cm: np.ndarray) -> np.ndarray:
        return np.asarray(1 / (1 + np.exp((21 - cm) / 1.5)))

    past = np.asarray(fishing)[::-1][np.minimum(ages.astype(int), len(fishing) - 1)]
    selected = kept(linf * -np.expm1(-k * ages))
    fished = np.convolve(selected, past)[: len(ages)] / 12
    born = rng.lognormal(0, 0.3, int(ages[-1]) + 1)[ages.astype(int)]
    alive = born * np.exp(-natural * ages - fished)
    age = rng.choice(ages, 40_000, p=alive / alive.sum())
    cm = linf * -np.expm1(-k * age) * rng.normal(1, 0.06, len(age))
    caught = cm[rng.random(len(cm)) < kept(cm)][:1000]
    sample = pd.DataFrame({"length (cm)": caught.round(1)})
    return {"lengths": sample, "linf": linf, "k": k, "m": natural * rng.lognormal(0, 0.2)}
