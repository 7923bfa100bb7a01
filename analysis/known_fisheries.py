"""Synthetic fisheries whose truth is known, and the noisy logbooks that they would leave."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import abm

RULES = ("open-access", "open-access", "closed-season", "defeso")


class Known(NamedTuple):
    fishery: abm.Scenario  # with no rules
    under: str
    years: int  # logged
    seed: int
    noise: float  # sd of the ln of a year's recorded effort
    dated: bool  # by month; else by year
    unreported: float = 0.0  # share of the last year's landings; it grows from none


def known(number: int, **faults: Any) -> Known:
    """The released `araguari`, with other values of all that a logbook might hide."""
    rng, base = np.random.default_rng([2024, number]), abm.Scenario.load("araguari")

    def between(low: float, high: float) -> float:
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    r, size, fishers = between(0.25, 1.1), between(0.5, 20), between(0.6, 2.5)
    count = round(40 * size * fishers)
    price = between(4, 25)
    faster = r / base.stock.growth_rate
    settings = {
        "stock.growth_rate": r,
        "stock.capacity": base.stock.capacity * size / faster,
        "stock.catchability": base.stock.catchability * faster / size,
        "stock.spawning_sensitivity": rng.choice([0.0, rng.uniform(0.5, 3)]),
        "stock.process_noise": between(0.03, 0.08),
        "economy.price": price,
        "economy.cost_per_day": 20 * price / 12 * between(0.55, 1.5),
        "economy.fatigue": between(0.1, 0.6),
        "economy.income": (base.economy.income or 0) * price / 12 / fishers,
        "economy.fixed_days": base.economy.fixed_days / fishers * between(0.7, 2.5),
        "economy.illegal_discount": rng.uniform(0, 0.3),
        "fishers.count": count,
        "fishers.per_agent": count / 60,
        "fishers.pool": between(1.2, 2.2),
        "fishers.subsistence_days": base.fishers.subsistence_days / fishers,
        "fishers.skill_spread": between(0.08, 0.3),
        "compliance.moral_cost": between(0.005, 0.03),
        "patrols.inspections": 5 * count / 40,
        "patrols.cost": count / 40,
        "patrols.detection": between(0.03, 0.12),
        # The fleet builds up over the spin-up, so a short one gives a developing fishery.
        "spin_up_years": int(rng.choice([4, 10, 20])),
        "fishers.gear_improvement": faults.pop("creep", 0.0),
    }
    under, years = str(rng.choice(RULES)), int(rng.integers(5, 16))
    fishery = base.with_settings(settings)
    return Known(fishery, under, years, number, between(0.08, 0.25), number % 2 == 0, **faults)


def logbook(case: Known) -> pd.DataFrame:
    """The years under its rules. In open access, up to eight of the spin-up's too."""
    run = abm.run(case.fishery.with_policy(case.under), case.years, case.seed)
    rng = np.random.default_rng([7, case.seed])
    if case.dated:
        columns = {"reported_catch": "catch", "reported_effort": "effort"}
        rows = run.monthly[["year", "month", *columns]].rename(columns=columns)
    else:
        rows = run.logbook[run.logbook["year"] > (-8 if case.under == "open-access" else 0)].copy()
    errors = {year: rng.lognormal(0, case.noise) for year in rows["year"].unique()}
    rows["effort"] *= rows["year"].map(errors) * rng.lognormal(0, 0.15 * case.dated, len(rows))
    logged = 1 - case.unreported * np.linspace(0, 1, len(rows))
    rows[["catch", "effort"]] = rows[["catch", "effort"]].mul(logged, axis=0).round(1)
    return rows.assign(year=rows["year"] + 2000)[rows["effort"] > 0]


def future(case: Known, policy: str, years: int, amounts: dict[str, float]) -> pd.DataFrame:
    """The same run carried on, with `policy` in place of its rules from the next year.

    A closure that both have stays in force throughout, and so does a subsidy.
    """
    old, new = (case.fishery.with_policy(name) for name in (case.under, policy))
    changes: dict[str, Any] = {}
    for name in ("closed_season", "subsidy", "total_quota", "individual_quota"):
        if getattr(old, name) and not getattr(new, name):
            changes[f"{name}.end_year"] = case.years
        elif getattr(new, name) and not getattr(old, name):
            changes[f"{name}.start_year"] = case.years + 1
            changes |= {key: kg for key, kg in amounts.items() if key.startswith(name)}
    run = abm.run(old.with_settings(changes), case.years + years, case.seed)
    return run.annual.iloc[case.years :].assign(bmsy=run.truth.bmsy)
