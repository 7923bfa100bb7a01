"""The floodplain, held against what real lake agreements did."""

from collections.abc import Callable
from typing import Any

import numpy as np
from study import publish, runs, table, told

import abm
from abm.model.chart import territories
from abm.rules.state import FOOD_ONLY, MANAGED, PROTECTED

REPLICATES, YEARS = 12, 20
AGREED = abm.Scenario.load("floodplain", "lake-agreement", {"agreements.patience": 99})
NETWORK, OPEN_LAKES = AGREED.network, ["Lago do Porto", "Lago Comprido"]


def lakes(*uses: int) -> list[str]:
    return [
        NETWORK.names[g] for each in territories(AGREED) for use in uses for g in each.of_use(use)
    ]


GUARDED = lakes(MANAGED, FOOD_ONLY, PROTECTED)


def measured(measure: Callable[[abm.Result], float], scenario: abm.Scenario = AGREED) -> Any:
    return np.array([measure(result) for result in runs(scenario, REPLICATES, YEARS)])


def pirarucu(result: abm.Result, names: list[str]) -> np.ndarray:
    """Each year's opening stock on those grounds, ÷ their share of the capacity."""
    stock = sum(result.grounds[name].species["pirarucu"].annual["biomass"] for name in names)
    return np.asarray(stock / NETWORK.share[NETWORK.marks(names)].sum())


def catch_rate(scenario: abm.Scenario) -> np.ndarray:
    """Of the canoes' trips to those lakes, from year 6 on. No canoe has over 14 fisher-days."""
    found = []
    for seed in range(REPLICATES):
        trips: Any = abm.run(scenario, YEARS, seed, trips=True).trips
        canoes = trips.groupby("fisher")["days"].transform("max") <= 14
        trips = trips[canoes & trips["ground"].isin(GUARDED) & (trips["year"] > 5)]
        found.append(trips["catch"].sum() / trips["days"].sum())
    return np.array(found)


def recovery(result: abm.Result) -> float:
    return float(np.divide(*pirarucu(result, GUARDED)[[7, 0]]))


def refuge(result: abm.Result) -> float:
    return float(
        pirarucu(result, lakes(PROTECTED))[10:].mean() / pirarucu(result, OPEN_LAKES)[10:].mean()
    )


def trend_in_seizures(result: abm.Result) -> float:
    return float(
        100 * (result.annual["seized"][8:11].sum() / result.annual["seized"][:3].sum() - 1)
    )


def toward_town(result: abm.Result) -> float:
    return float(pirarucu(result, ["Cidade"]).mean() / pirarucu(result, ["Cabeceira"]).mean())


def main() -> None:
    free, obeyed = (
        AGREED.with_policy("open-access"),
        AGREED.with_settings({"compliance.full": True}),
    )
    closed = AGREED.with_settings({"agreements.managed": GUARDED, "agreements.quota_share": 100})
    cases, before = (
        (closed, closed.with_settings({"agreements.effort_share": 1}), AGREED),
        catch_rate(free),
    )
    alone, held, whole = (told(100 * (catch_rate(each) / before - 1)) for each in cases)
    unwatched = AGREED.with_settings({"agreements.efficiency": 0})
    poached = [measured(lambda x: x.scores["illegal_share"], each) for each in (AGREED, unwatched)]
    stretches = [name for name in NETWORK.names if not NETWORK.is_lake[NETWORK.place(name)]][1:]
    long = free.with_settings({f"ground.{name}.km": 250 for name in stretches})
    grown, grown_obeyed, safe, safe_obeyed = (
        told(measured(measure, each), ".1f")
        for measure in (recovery, refuge)
        for each in (AGREED, obeyed)
    )
    rows = [
        [
            "Catch rate in a community's lakes, once outside boats are kept out",
            "+48% (Almeida, Lorenzen and McGrath 2009)",
            f"{alone}% by that alone; {held}% if members also keep to their former days; "
            f"{whole}% under `lake-agreement`",
        ],
        [
            "Growth of a guarded stock in seven years",
            "× 9.4 (Castello et al. 2009)",
            f"× {grown}; × {grown_obeyed} if all obey",
        ],
        [
            "Pirarucu in a protected lake, against an open one",
            "× 34, in counts and not densities (Campos-Silva and Peres 2016)",
            f"× {safe}; × {safe_obeyed} if all obey",
        ],
        [
            "Offences found by a community's watch, over ten years",
            "−80% (Franco et al. 2025)",
            f"{told(measured(trend_in_seizures))}% in kg seized. The illegal share of the catch is "
            f"{poached[0].mean():.0%}, against {poached[1].mean():.0%} with no watch",
        ],
        [
            "Stock by the town, against that 1,000 km away",
            "× 0.5, of tambaqui (Tregidgo et al. 2017)",
            f"× {told(measured(toward_town, long), '.2f')}, of pirarucu, on a river made that long",
        ],
    ]
    publish(
        "field_evidence",
        "validation.md",
        [table(["Pattern", "In the field", "On `floodplain`"], rows)],
    )


if __name__ == "__main__":
    main()
