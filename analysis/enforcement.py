"""What it takes to make a ban hold: the law's fine, landing checks, and buyers who pay less."""

from typing import Any

import numpy as np
from study import VARIANTS, araguari, band, headline, publish, runs, score, table, told, variants

import abm

# Decreto 6.514/2008 at its least, and the share of Amapá's fines that IBAMA's data mark as paid.
LAW = {"patrols.fine_money": 700, "patrols.fine_per_kg": 20, "patrols.fines_collected": 0.26}
ASHORE = LAW | {"patrols.count": 0}
CASES: dict[str, dict[str, Any]] = {
    "2 patrols, and the shipped fine": {},
    "2 patrols, and the law's least fine": LAW,
    "The same, with Amapá's median fine of R$ 6,700": LAW | {"patrols.fine_money": 6700},
    "2 patrols, the least fine, and illegal fish at 30% off": LAW
    | {"economy.illegal_discount": 0.3},
    "No patrol; a fifth of landings checked": ASHORE | {"landing_checks.share": 0.2},
    "No patrol; half of landings checked": ASHORE | {"landing_checks.share": 0.5},
}
SHARES, DISCOUNTS = (0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5), (0, 0.15, 0.3)


def banned(fishery: abm.Scenario, case: dict[str, Any], replicates: int = 20) -> list[abm.Result]:
    return runs(fishery.with_policy("ban").with_settings(case), replicates)


def still_caught(fishery: abm.Scenario, case: dict[str, Any], replicates: int = 20) -> np.ndarray:
    """Illegal catch, as a percentage of what the fleet lands under open access."""
    poached = [result.annual["illegal_catch"].sum() for result in banned(fishery, case, replicates)]
    free = [result.annual["reported_catch"].sum() for result in runs(fishery, replicates)]
    return 100 * np.array(poached) / free


def row(fishery: abm.Scenario, label: str) -> list[str]:
    case = CASES[label]
    results, others = (
        banned(fishery, case),
        [still_caught(one, case, 4).mean() for one in variants()],
    )
    return [
        label,
        told(still_caught(fishery, case), ".0f"),
        f"{min(others):.0f} to {max(others):.0f}",
        *(
            f"{score(results, name).mean():,.0f}"
            for name in ("seized_on_river", "seized_at_landing")
        ),
    ]


def main() -> None:
    fishery = araguari()
    with abm.figure(9, 3.6) as canvas:
        axes = canvas.subplots()
        for discount in DISCOUNTS:
            terms = ASHORE | {"economy.illegal_discount": discount}
            left = [still_caught(fishery, terms | {"landing_checks.share": s}) for s in SHARES]
            label = f"Illegal fish at {discount:.0%} off" if discount else "At full price"
            band(axes, [100 * share for share in SHARES], left, label)
        axes.set(xlabel="Landings checked, % (no patrols; the law's least fine)", ylim=(0, None))
        axes.set_title("Poached under a ban, % of open access's landings")
        axes.legend()
        fifth = still_caught(fishery, ASHORE | {"landing_checks.share": 0.2}).mean()
        headline(canvas, f"With a fifth of landings checked, {fifth:.0f}% of the catch goes on")
        headings = ["A ban, with", "Catch that goes on, %", f"Over {VARIANTS} variants"]
        headings += ["Seized on the river, kg a year", "At landings"]
        cases = table(headings, [row(fishery, label) for label in CASES])
        publish("enforcement", "studies.md", [cases], canvas)


if __name__ == "__main__":
    main()
