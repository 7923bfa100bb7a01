"""Synthetic fisheries whose truth is known, and the noisy logbooks that they would leave."""

from typing import NamedTuple

import numpy as np
import pandas as pd

import abm


class Known(NamedTuple):
    number: int
    logbook: pd.DataFrame  # by month, under open access
    today: abm.Scenario  # the true fishery, as the logbook ends
    shares: list[float]  # each year's mean B ÷ K
    fishing: list[float]  # and its F


def _fishery(rng: np.random.Generator) -> abm.Scenario:
    """The shipped `araguari`, with other values of all that a logbook might hide."""
    base = abm.Scenario.load("araguari")

    def between(low: float, high: float) -> float:
        return float(np.exp(rng.uniform(np.log(low), np.log(high))))

    r, size, price, costs = between(0.25, 1.1), between(0.5, 20), between(4, 25), between(0.4, 2.2)
    # A crowded fleet fishes few days a boat, and so can work more. A thin one is near its most.
    crowding, faster = between(0.5, 2.5), r / base.stock.growth_rate
    count, income = round(40 * size * crowding), (base.economy.income or 0) * price / 12 / crowding
    dearness = between(0.25, 4)
    return base.with_settings(
        {
            "stock.growth_rate": r,
            "stock.capacity": base.stock.capacity * size / faster,
            "stock.catchability": base.stock.catchability * faster / size,
            "stock.spawning_sensitivity": rng.choice([0.0, rng.uniform(0.5, 3)]),
            "stock.process_noise": between(0.03, 0.08),
            "economy.price": price,
            "economy.cost_per_day": 20 * price / 12 * costs,
            "economy.fatigue": between(0.04, 0.6),
            "economy.income": income,
            "economy.fixed_days": base.economy.fixed_days / crowding * between(0.7, 2.5),
            "economy.illegal_discount": rng.uniform(0, 0.3),
            "fishers.count": count,
            "fishers.per_agent": count / 50,
            "fishers.pool": between(1.2, 2.2),
            "fishers.subsistence_days": base.fishers.subsistence_days / crowding,
            "fishers.skill_spread": between(0.08, 0.3),
            "compliance.moral_cost": between(0.005, 0.03),
            "patrols.inspections": 5 * count / 40,
            "patrols.cost_money": dearness * income * count / 40,
            "patrols.detection": between(0.03, 0.12),
            "check_money": dearness * 0.003 * income,
            "check_reach": rng.choice([1.0, rng.uniform(0.3, 0.9)]),
            # The fleet builds up over the spin-up, so a short one gives a developing fishery.
            "spin_up_years": int(rng.choice([4, 10, 20])),
        }
    )


def known(number: int) -> Known:
    rng = np.random.default_rng([2026, number])
    fishery, years, noise = _fishery(rng), int(rng.integers(8, 21)), rng.uniform(0.08, 0.25)
    unlogged = int(rng.choice([0, 0, 10]))  # years of free entry before the logbook opens
    run = abm.run(fishery, unlogged + years + 1, number)
    columns = {"reported_catch": "catch", "reported_effort": "effort"}
    rows = run.monthly[["year", "month", *columns]].rename(columns=columns)
    rows = rows.iloc[12 * unlogged : -12]
    errors = rng.lognormal(0, noise, years).repeat(12) * rng.lognormal(0, 0.15, len(rows))
    rows = rows.assign(year=rows["year"] - unlogged + 2000, effort=rows["effort"] * errors).round(1)

    annual, opening = run.annual.iloc[unlogged:-1], run.annual.iloc[-1]
    boats, people = max(round(opening["fishers"]), 1), fishery.fishers.count * fishery.fishers.pool
    stock = list(run.annual["biomass"][unlogged:] / run.truth.bmsy)
    history = {
        "first_year": 2001, "catch": list(annual["reported_catch"]),
        "effort": list(annual["reported_effort"]),
        "stock": stock, "stock_low": stock, "stock_high": stock,
    }  # fmt: skip
    today = abm.Scenario.model_validate(
        fishery.model_dump(exclude_none=True) | {"history": history, "current": {}}
    ).with_settings(
        {
            "stock.initial_share": opening["biomass"] / fishery.stock.capacity,
            "fishers.count": boats,
            "fishers.pool": max(people / boats, 1),
            "fishers.subsistence_share": min(0.3 * fishery.fishers.count / boats, 1),
            "spin_up_years": years,
        }
    )
    shares = list(annual["mean_biomass"] / fishery.stock.capacity)
    fishing = list(annual["catch"] / annual["mean_biomass"])
    return Known(number, rows[rows["effort"] > 0], today, shares, fishing)


def fitted(case: Known, draws: int, **evidence: object) -> abm.Scenario:
    """The manager knows the price, the fleet, and what patrols and checks cost and reach."""
    true = case.today
    settings = {
        "fishers.per_agent": true.fishers.count / 32,  # for speed; `calibrate` would take 80
        "patrols.count": 2,
        "patrols.cost_money": true.patrols.cost_money,
        "landing_checks.cost_money": true.check_money,
        "landing_checks.reach": true.check_reach,
    }
    return abm.calibrate(
        case.logbook, price=true.economy.price, fishers=true.fishers.count, settings=settings,
        draws=draws, **evidence,
    )  # fmt: skip


def menu(case: Known) -> dict[str, dict]:
    """Forty-five simple rules, stated against the last three logged years."""
    recent = case.logbook.groupby("year")[["catch", "effort"]].sum().tail(3).mean()
    boats = case.today.fishers.count
    licences = {f"licences {n}%": {"count": max(round(n * boats / 100), 1)} for n in (30, 50, 70)}
    caps = {f"cap {n}%": {"days": n * recent["effort"] / 100} for n in (55, 80)}
    rules: dict[str, dict] = {"closed season": {"closed_season": {}}}
    for n in (60, 80, 100):
        quota = {"kg": n * recent["catch"] / 100, "tradable": True}
        rules[f"tradable quotas {n}%"] = {"individual_quota": quota}
    rules |= {name: {"licences": table} for name, table in licences.items()}
    rules |= {name: {"effort_cap": table} for name, table in caps.items()}
    rules |= {
        f"{one}, {other}": {"licences": licences[one], "effort_cap": caps[other]}
        for one in licences
        for other in caps
    }
    ways = {"two patrols": {"patrols": {"count": 2}}} | {
        f"checks {share:.0%}": {"patrols": {"count": 0}, "landing_checks": {"share": share}}
        for share in (0.25, 0.5)
    }
    return {f"{name}, {way}": rules[name] | ways[way] for name in rules for way in ways}
