"""Is the advice worth taking? Each way of choosing is followed in fisheries whose truth is known.

It takes one to two hours on two cores, and goes on from `results/advice_worth` if it is stopped.
"""

import gc
import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import known_evidence
import numpy as np
import pandas as pd
from known_fisheries import fitted, known, menu
from study import publish, table

import abm
from abm.assessment.state_space import hindsight
from abm.batch.advising import advice
from abm.batch.advising.menu import kinds_named
from abm.batch.advising.trials import Limits
from abm.batch.running.runner import open_runner
from abm.model.behaviour.classes import Behaviour

FISHERIES = range(100)  # values were set on those from 1000 up
WITH_SURVEY, WITH_LIMITS = range(50), range(20)  # those that get a survey; the default limits
YEARS, DRAWS, FUTURES = 20, 48, 8
KEPT = Path("results/advice_worth")
FREE = Limits(keep=0, risk=1)
WAYS = {
    "today": "Today's rules",
    "fixed": "The fixed rule, with no fit",
    "menu": "`compare`, given the menu by hand",
    "logbook": "`advise --keep 0 --risk 1`, from the logbook",
    "survey": "… with a survey good to 20%",
    "truth": "… given the true parameters",
    "default": "`advise` with its default limits, from the logbook",
}
CLOSURE = "closed season, two patrols"


def advised(fishery: abm.Scenario, limits: Limits) -> dict[str, Any]:
    """The rule that `advise` gives, without the runs that only explain it."""
    with open_runner(YEARS, Behaviour(None, None, None), 1, None, None) as runner:
        runner.raises = True
        design = advice.design(advice.todays(fishery, {}), limits, kinds_named(None), 1, runner)
    return design.fresh.menu.tables(design.found.rule)


def gains(fishery: abm.Scenario, rules: dict[str, Any], count: int, seed: int) -> dict[str, Any]:
    """By score, rule and future: the change from today's rules."""
    policies = [fishery.with_policy(rule | {"name": name}) for name, rule in rules.items()]
    results = abm.compare(
        fishery, ["current", *policies], years=YEARS, replicates=count, seed=seed,
        robustness_check=False, workers=1,
    ).results.set_index("policy")  # fmt: skip
    return {
        score: {
            name: (results[score][name].array - results[score]["current"].array).tolist()
            for name in rules
        }
        for score in ("net_rent", "biomass_ratio", "fishers", "depleted")
    }


def trial(number: int) -> dict[str, Any]:
    if (file := KEPT / f"{number}.json").exists():
        return dict(json.loads(file.read_text()))
    case, rng = known(number), np.random.default_rng([21, number])
    rules, stock, plain = menu(case), case.today.stock, fitted(case, DRAWS)
    chosen = {"logbook": advised(plain, FREE), "truth": advised(case.today, FREE)}
    if number in WITH_SURVEY:
        survey = known_evidence.depletion_survey(case.shares[-1], rng)
        chosen["survey"] = advised(fitted(case, DRAWS, priors=survey), FREE)
    found = {
        "revenue": case.today.economy.price * stock.growth_rate * stock.capacity / 4,
        "share": stock.initial_share,
        "chosen": chosen,
        "foreseen": gains(plain, rules, DRAWS // 2, 1),
        "true": gains(case.today, rules | chosen, FUTURES, 1000),
    }
    KEPT.mkdir(parents=True, exist_ok=True)
    file.with_suffix(".toml").write_text(plain.to_toml(), encoding="utf-8")
    file.write_text(json.dumps(found))
    return found


def with_limits(number: int) -> dict[str, Any]:
    found, file = trial(number), KEPT / f"{number}.json"
    if number in WITH_LIMITS and "default" not in found["chosen"]:
        rule = advised(abm.Scenario.load(file.with_suffix(".toml")), Limits())
        found["chosen"]["default"] = rule
        for score, gain in gains(known(number).today, {"default": rule}, FUTURES, 1000).items():
            found["true"][score] |= gain
        file.write_text(json.dumps(found))
    return found


def _means(trials: list[dict[str, Any]], side: str) -> pd.DataFrame:
    """By fishery and rule, as a share of the revenue at MSY."""
    rows = [pd.DataFrame(each[side]["net_rent"]).mean() / each["revenue"] for each in trials]
    return pd.DataFrame(rows).assign(today=0.0)


def worth(trials: list[dict[str, Any]]) -> list[str]:
    true, foreseen = _means(trials, "true"), _means(trials, "foreseen")
    simple, rows = true[foreseen.columns], true.index
    best = simple.max(axis=1)
    true["fixed"] = [simple.at[n, simple.drop(n).mean().idxmax()] for n in rows]
    true["menu"] = [simple.at[n, foreseen.loc[n].idxmax()] for n in rows]

    def row(way: str) -> list[str]:
        gain = true[way].dropna()
        lead, most = (gain - true["fixed"])[gain.index].to_numpy(), best[gain.index].to_numpy()
        again = np.random.default_rng(1).integers(len(gain), size=(2000, len(gain)))
        low, high = np.quantile(
            100 * lead[again].sum(axis=1) / most[again].sum(axis=1), [0.025, 0.975]
        )
        return [
            WAYS[way] + f" (the first {len(gain)})" * (len(gain) < len(true)),
            f"{gain.sum() / most.sum():.0%}",
            f"{low:+.0f} to {high:+.0f}".replace("-", "−") if way not in ("today", "fixed") else "",
            f"{(gain < 0).mean():.0%}",
            f"{(gain < -0.02).mean():.0%}",
        ]

    headings = [
        "Way of choosing", "Share of the attainable gain",
        "Its share less the fixed rule's, in points (95% interval)",
        "Made poorer", "By over 2% of revenue",
    ]  # fmt: skip
    low, high = np.quantile([each["share"] for each in trials], [0.05, 0.95])
    return [
        table(headings, map(row, WAYS)),
        f"These are {len(true)} fisheries, nine in ten of them at {low:.2f} to {high:.2f} K. The "
        f"attainable gain averages {best.mean():.0%} of the revenue at MSY, and is under 1% in "
        f"{(best < 0.01).sum()} of them. The fixed rule is this: {simple.mean().idxmax()}.",
    ]


def ranges(trials: list[dict[str, Any]]) -> str:
    def held(score: str, rules: list[str], among: list[dict[str, Any]]) -> tuple[str, float]:
        pairs = [
            (each["foreseen"][score][r], each["true"][score][r]) for each in among for r in rules
        ]
        foreseen, true = (np.array(side) for side in zip(*pairs, strict=True))
        low, high = np.quantile(foreseen, [0.1, 0.9], axis=1, method="weibull")[:, :, None]
        return f"{((low <= true) & (true <= high)).mean():.0%}", float(np.median(high - low))

    alone = [rule for rule in trials[0]["foreseen"]["net_rent"] if rule.count(",") == 1]
    kinds = {"licences": "licences", "cap": "effort caps", "tradable": "tradable quotas"}
    rows = [
        [
            f"Net rent under {name}",
            held("net_rent", [r for r in alone if r.startswith(kind)], trials)[0],
        ]
        for kind, name in kinds.items()
    ]
    moved = [t for t in trials if 0.1 < np.mean(t["true"]["biomass_ratio"][CLOSURE]) < 0.3]
    for among, which in (
        (trials, "all fisheries"),
        (moved, f"the {len(moved)} where it adds 0.1 to 0.3"),
    ):
        share, width = held("biomass_ratio", [CLOSURE], among)
        rows.append([f"B ÷ B_MSY under a closure, in {which} ({width:.2f} wide)", share])
    return table(["80% range of the change, from the logbook alone", "Holds the truth"], rows)


def main() -> None:
    # Hindcasts take a quarter of a fit's time, and change no estimate.
    hindsight.peels = lambda *_: []
    gc.freeze()
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(trial, FISHERIES))
        trials = list(pool.map(with_limits, FISHERIES))
    publish("advice_worth", "validation.md", [*worth(trials), ranges(trials)])


if __name__ == "__main__":
    main()
