"""The length methods against synthetic stocks of known growth and mortality."""

from typing import Any

import numpy as np
import pandas as pd
from study import publish

from abm import assessment

STOCKS = 60


def synthetic_samples(
    truth: dict[str, float], season: float, rng: np.random.Generator
) -> pd.DataFrame:
    """Monthly samples of yearly cohorts that grow by Somers's curve, through a logistic gear."""
    linf, k, z = truth["linf"], truth["k"], truth["z"]
    first_capture, spread = linf * rng.uniform(0.2, 0.5), rng.uniform(0.03, 0.08)
    size, samples = rng.choice([150, 300, 1500]), []
    for day in 14 + 30.44 * np.arange(rng.choice([12, 24])):
        now, many = day / 365.25, 60 * size
        age = (now - 0.3) % 1 + rng.integers(0, int(4 / k) + 1, many) + rng.normal(0, 0.06, many)
        age = age[age > 0]
        swing = np.sin(2 * np.pi * (now - 0.2)) - np.sin(2 * np.pi * (now - age - 0.2))
        grown = -np.expm1(-k * (age + season / (2 * np.pi) * swing))
        length = linf * rng.normal(1, spread, len(age)) * grown
        chance = np.exp(-z * age) / (1 + np.exp((first_capture - length) / (0.025 * linf)))
        caught = rng.choice(length, size, p=chance / chance.sum())
        date = np.datetime64("2012-01-01") + np.timedelta64(int(day), "D")
        samples.append(pd.DataFrame({"date": date, "length": np.floor(2 * caught) / 2 + 0.25}))
    return pd.concat(samples)


def trial(rng: np.random.Generator) -> list[tuple[float, bool]]:
    """For L∞, K, φ′ and Z: the error, and whether the interval holds the truth."""
    linf, k = rng.uniform(20, 120), np.exp(rng.uniform(np.log(0.25), np.log(1.2)))
    truth = {"linf": linf, "k": k, "phi_prime": np.log10(k * linf**2), "z": k * rng.uniform(1.5, 4)}
    result, rows = (
        assessment.lengths(synthetic_samples(truth, float(rng.choice([0.0, 0.6])), rng)),
        [],
    )
    for name, true in truth.items():
        part: Any = result.mortality if name == "z" else result.growth
        found, interval = getattr(part, name) or np.nan, part.intervals.get(name)
        held = bool(interval) and (interval.low or 0) <= true <= (interval.high or np.inf)
        rows.append((found - true if name == "phi_prime" else found / true - 1, held))
    return rows


def main() -> None:
    rng = np.random.default_rng(1)
    errors, held = np.array([trial(rng) for _ in range(STOCKS)]).transpose(2, 1, 0)
    forms = ("+.0%", "+.0%", "+.2f", "+.0%")
    rows: dict[str, Any] = {
        "Median error": map(format, np.nanmedian(errors, axis=1), forms),
        f"Within 10% (φ′: within 0.1), of {STOCKS}": (abs(errors) < 0.1).sum(axis=1),
        f"Truth inside the 95% interval, of {STOCKS}": held.sum(axis=1).astype(int),
    }
    table = ["| | L∞ | K | φ′ | Z |", "|---" * 5 + "|"]
    table += [f"| {name} | {' | '.join(map(str, cells))} |" for name, cells in rows.items()]
    publish("length_bias", "methods.md", ["\n".join(table)])


if __name__ == "__main__":
    main()
