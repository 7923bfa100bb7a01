"""Do a fitted fishery's ranges hold the truth, and is its advice good? On synthetic fisheries."""

import os
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import pandas as pd
from known_fisheries import Known, future, known, logbook
from study import publish, table

import abm

POLICIES = ["open-access", "closed-season", "defeso", "total-quota", "individual-quota"]
SCORES = {"biomass_ratio": "stock", "catch": "catch", "net_rent": "net rent"}
YEARS, DRAWS = 20, 40
FITTED, RELEASED, PRIORS = "Fitted", "Two-number fit", "Priors alone"
GROUPS: dict[str, tuple[int, dict[str, float]]] = {
    "as modelled": (110, {}),
    "unreported catch": (25, {"unreported": 0.4}),
    "gear creep": (25, {"creep": 0.03}),
}
WITH_PRIORS = 25  # of the first group


def fitted(case: Known, method: str) -> abm.Scenario:
    """The manager knows the price, the fleet, the patrols' budget and the subsidy, and guesses the
    cost to within about 30%."""
    truth, rows = case.fishery, logbook(case)
    guess = truth.economy.cost_per_day * np.random.default_rng(case.seed).lognormal(0, 0.3)
    given: Any = {"price": truth.economy.price, "cost": guess, "fishers": truth.fishers.count}
    income = truth.economy.income or 0
    settings = {"patrols.count": 2, "patrols.cost_money": (truth.patrols.cost or 0) * income}
    if method == RELEASED:
        dynamic = abm.assessment.dynamic(rows.groupby("year").sum().reset_index()).schaefer
        fit = "dynamic" if dynamic.identified else "equilibrium"
        return abm.calibrate(rows, fit=fit, **given).with_settings(settings)
    if method == PRIORS:  # three like years, which give the scale and nothing else
        recent = rows.groupby("year")[["catch", "effort"]].sum().tail(3).mean()
        rows = pd.DataFrame({"year": [2001, 2002, 2003], **recent})
    settings["subsidy.money"] = 0.33 * income
    return abm.calibrate(
        rows, fit="state-space", under=case.under, settings=settings, draws=DRAWS, **given
    )


def truths(case: Known, quota: float) -> pd.DataFrame:
    amounts = {"total_quota.kg": quota, "individual_quota.kg": quota}
    means = pd.DataFrame({p: future(case, p, YEARS, amounts).mean() for p in POLICIES}).T
    return means.assign(
        biomass_ratio=means["mean_biomass"] / means["bmsy"],
        net_rent=means["profit"] - means["patrol_cost"],
    )


def trial(group: str, number: int) -> list[dict[str, Any]]:
    """A row for each method, policy and score."""
    case, rents = known(number, **GROUPS[group][1]), {}
    rows: list[dict[str, Any]] = []
    methods = [FITTED, RELEASED, PRIORS][: 2 + (number < WITH_PRIORS)]
    for method in methods[:1] if GROUPS[group][1] else methods:
        about = {"group": group, "number": number, "method": method, "dated": case.dated}
        try:
            fishery = fitted(case, method)
        except abm.InputError:
            continue
        runs = abm.compare(fishery, POLICIES, years=YEARS, robustness_check=False, workers=1)
        true = truths(case, 0.75 * runs.truth.msy)
        rents[method] = true["net_rent"], runs.decision.choice or case.under
        by_run = runs.results.set_index(["policy", "replicate"])
        for policy in set(POLICIES) - {case.under}:
            for score in SCORES:
                gaps = by_run.loc[policy, score] - by_run.loc[case.under, score]
                ends = runs.estimate(policy, score, case.under)[1:]
                low, high = ends if method == RELEASED else gaps.quantile([0.1, 0.9])
                gap = true.loc[policy, score] - true.loc[case.under, score]
                found = {"holds": low <= gap <= high, "above": gap > high, "width": high - low}
                rows.append(about | {"policy": policy, "score": score} | found)
    worth = case.fishery.economy.price * abm.run(case.fishery, 1).truth.msy
    for row in rows:
        rent, choice = rents[row["method"]]
        best = max(rents[each][0].max() for each in {FITTED, RELEASED, row["method"]} & {*rents})
        row |= {"right": choice == rent.idxmax(), "regret": (best - rent[choice]) / worth}
        row["unchanged"] = (best - rent[case.under]) / worth
    return rows


def line(name: str, rows: pd.DataFrame) -> list[str]:
    held, cases = rows.groupby("score")["holds"].mean(), rows.groupby("number").first()
    return [
        name,
        str(len(cases)),
        *(f"{held[score]:.0%}" for score in SCORES),
        f"{cases['right'].mean():.0%}",
        f"{cases['regret'].mean():.1%}",
    ]


def main() -> None:
    tasks = [(group, n) for group, (count, _) in GROUPS.items() for n in range(count)]
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        rows = pd.DataFrame(
            row for each in pool.map(trial, *zip(*tasks, strict=True)) for row in each
        )
    usual = rows[rows["group"] == "as modelled"]
    ours, theirs, priors = (usual[usual["method"] == m] for m in (FITTED, RELEASED, PRIORS))
    lines = [
        line(FITTED, ours),
        line("… from a monthly table", ours[ours["dated"]]),
        line("… from a yearly table", ours[~ours["dated"]]),
        line(
            "… only where the two-number fit gave a file",
            ours[ours["number"].isin(theirs["number"])],
        ),
        line("Two-number fit, with its 95% interval", theirs),
        line("Fitted, the first 25", ours[ours["number"] < 25]),
        line("… with up to 40% of the catch unreported", rows[rows["group"] == "unreported catch"]),
        line("… with gear creep of 3% a year", rows[rows["group"] == "gear creep"]),
    ]
    keys = ["number", "policy", "score"]
    widths = ours.set_index(keys)["width"] / priors.set_index(keys)["width"]
    narrower = widths.dropna().groupby("score").median()
    above = ours[~ours["holds"]].groupby("score")["above"].mean()
    headings = ["Method", "Fisheries", *(f"Holds: {name}" for name in SCORES.values())]
    text = (
        f"Of all the fitted ranges, {ours['holds'].mean():.0%} hold the truth. Where that of net "
        f"rent misses, the truth is above it {above['net_rent']:.0%} of the time. Changing nothing "
        f"has a regret of {ours.groupby('number')['unchanged'].first().mean():.1%}. On the first "
        f"{WITH_PRIORS} fisheries, the median range is this share of what the priors alone give: "
        + ", ".join(f"{name} {narrower[score]:.0%}" for score, name in SCORES.items())
        + "."
    )
    publish(
        "honest_ranges",
        "validation.md",
        [table([*headings, "Chose the best", "Regret"], lines), text],
    )


if __name__ == "__main__":
    main()
