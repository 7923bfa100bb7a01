"""A run reduced to the numbers that policies are compared on."""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

import numpy as np

from abm.model.output.reference_points import MsyLevels
from abm.model.output.tables import Table
from abm.rules.state import Column


class Score(NamedTuple):
    label: str
    unit: str
    meaning: str


_MONEY = "money a year"
SCORES = {
    "biomass": Score("Opening stock", "kg", "Biomass on 1 January"),
    "mean_biomass": Score("Stock", "kg", "The year's mean biomass"),
    "biomass_ratio": Score("Stock", "× B_MSY", "The year's mean biomass ÷ B_MSY"),
    "final_biomass_ratio": Score("Final stock", "× B_MSY", "The same, over the last 10 years"),
    "catch": Score("Catch", "kg a year", "True catch"),
    "effort": Score("Effort", "fisher-days a year", "Days fished, legally or not"),
    "profit": Score("Profit", _MONEY, "Revenue less all costs of fishing: the resource rent"),
    "final_profit": Score("Final profit", _MONEY, "The same, over the last 10 years"),
    "profit_present_value": Score("Present value", "money", "Profits, discounted to year 1"),
    "income": Score("Fishers' income", _MONEY, "Profit plus subsidy, less fines and dues"),
    "fishers": Score("Fishers", "people", "Fishers in the fishery"),
    "gini": Score("Gini index", "0 to 1", "Inequality of take-home pay"),
    "illegal_share": Score("Illegal catch", "share", "All illegal catch ÷ all catch"),
    "seized": Score("Seized", "kg a year", "Catch taken from offenders"),
    "public_cost": Score(
        "Public cost", _MONEY, "Patrols, landing checks and all subsidy; fines are not deducted"
    ),
    "patrol_cost": Score("Patrol cost", _MONEY, "Patrols alone"),
    "binding": Score("Binding", "share of years", "Years in which a rule stood in someone's way"),
    "agreement": Score(
        "Agreement", "share of years", "Years in which a community's agreement held"
    ),
    "failed_assessment": Score("Failed advice", "share of years", "A harvest rule fell back"),
    "pnof": Score("PNOF", "share of years", "F below F_MSY"),
    "p100": Score("P100", "share of years", "Mean biomass above B_MSY"),
    "p50": Score("P50", "share of years", "Mean biomass above half of B_MSY"),
    "p10": Score("P10", "share of years", "Mean biomass above a tenth of B_MSY"),
    "sty": Score("STY", "share of years", "Of the first 10, those with catch above half of MSY"),
    "lty": Score("LTY", "share of years", "Of the last 10, those with catch above half of MSY"),
    "catch_variability": Score("Variability", "share", "Mean yearly change in catch ÷ mean catch"),
    "aavy": Score(
        "AAVY",
        "share of replicates",
        "1 if the mean of each year's change in catch ÷ that year's catch is under 20%",
    ),
    "seized_on_river": Score("Seized on the river", "kg a year", "By patrols or a community"),
    "seized_at_landing": Score("Seized at landings", "kg a year", "By landing checks"),
    "landing_check_cost": Score("Cost of checks", _MONEY, "Landing checks alone"),
    "claimants": Score("Claimants with no boat", "people", "They draw the subsidy and do not fish"),
    "claimant_subsidy": Score("Subsidy to them", _MONEY, "A public cost, and no fisher's income"),
    "net_rent": Score(
        "Net rent",
        _MONEY,
        "Profit less the cost of patrols, landing checks and a community's watch",
    ),
    "depleted": Score(
        "Depleted",
        "share of replicates",
        "1 if any species' mean biomass is under half of its B_MSY in the run's second half",
    ),
    "weakest_ratio": Score(
        "Weakest species", "× B_MSY", "The lowest of the species' own `biomass_ratio`"
    ),
    "discarded": Score("Dead discards", "kg a year", "Protected fish thrown back that died"),
}
SPECIES_SCORES = {
    **{
        name: SCORES[name]
        for name in (
            "biomass", "mean_biomass", "biomass_ratio", "final_biomass_ratio", "catch", "effort",
            "illegal_share", "seized", "discarded", "pnof", "p100", "p50", "p10", "sty", "lty",
            "catch_variability", "aavy", "depleted",
        )
    },
    "revenue": Score("Revenue", _MONEY, "From one species' fish, sold legally or not"),
}  # fmt: skip
BETTER_LOW = (
    "effort", "gini", "illegal_share", "public_cost", "patrol_cost", "catch_variability",
    "landing_check_cost", "claimants", "claimant_subsidy", "depleted", "discarded",
)  # fmt: skip
_ENFORCEMENT = ("patrol_cost", "landing_check_cost", "community_cost")
_SPENDING = ("patrol_cost", "subsidy", "landing_check_cost", "claimant_subsidy")


def _share(part: float, whole: float) -> float:
    return part / whole if whole > 0 else 0.0


def _is_steady(catch: Column) -> bool:
    """MSEtool's AAVY: the mean of |C(t) − C(t−1)| ÷ C(t) is under 20%.

    A fall to no catch is a change without bound. From none to none is no change.
    """
    change, later = np.abs(np.diff(catch)), catch[1:]
    with np.errstate(divide="ignore", over="ignore"):
        shares = np.divide(change, later, out=np.zeros_like(change), where=change > 0)
        return bool(shares.sum() / max(len(shares), 1) < 0.2)


def _means(annual: Table) -> dict[str, float]:
    sums = np.array([*annual.values()]).sum(axis=1)
    return dict(zip(annual, (sums / len(annual["catch"])).tolist(), strict=True))


def _of_stock(annual: Table, mean: Mapping[str, float], truth: MsyLevels) -> dict[str, Any]:
    """A year without catch or without fish divides nothing by zero."""
    catch, biomass = annual["catch"], annual["mean_biomass"]
    years, good_catch = len(catch), catch > 0.5 * truth.msy
    return {
        **mean,
        "biomass_ratio": _share(mean["mean_biomass"], truth.bmsy),
        "final_biomass_ratio": _share(biomass[-10:].mean(), truth.bmsy),
        "illegal_share": _share(mean["illegal_catch"], mean["catch"]),
        "pnof": np.count_nonzero((catch < truth.fmsy * biomass) | (catch == 0)) / years,
        "p100": np.count_nonzero(biomass > truth.bmsy) / years,
        "p50": np.count_nonzero(biomass > 0.5 * truth.bmsy) / years,
        "p10": np.count_nonzero(biomass > 0.1 * truth.bmsy) / years,
        "sty": good_catch[:10].mean(),
        "lty": good_catch[-10:].mean(),
        "catch_variability": _share(
            np.abs(np.diff(catch)).sum() / max(years - 1, 1), mean["catch"]
        ),
        "aavy": _is_steady(catch),
        "depleted": biomass[years // 2 :].min() < 0.5 * truth.bmsy,
    }


def score_species(annual: Table, truth: MsyLevels) -> dict[str, float]:
    scores = _of_stock(annual, _means(annual), truth)
    return {name: float(scores[name]) for name in SPECIES_SCORES}


def score(
    annual: Table,
    truth: MsyLevels,
    discount_rate: float,
    species: Collection[Mapping[str, float]] = (),
) -> dict[str, float]:
    """The scores of one run, given those of its `species` if it has several."""
    mean, profit, years = _means(annual), annual["profit"], len(annual["profit"])
    scores = _of_stock(annual, mean, truth)
    in_the_way = annual["held_back"] + annual["discarded"] + annual["released"]
    scores |= {
        "final_profit": profit[-10:].mean(),
        "profit_present_value": (profit / (1 + discount_rate) ** np.arange(years)).sum(),
        "income": mean["profit"] + mean["subsidy"] - mean["fines"] - mean["community_cost"],
        "public_cost": sum(mean[name] for name in _SPENDING),
        "binding": np.count_nonzero(in_the_way + annual["illegal_catch"]) / years,
        "agreement": np.count_nonzero(annual["community_support"]) / years,
        "net_rent": mean["profit"] - sum(mean[name] for name in _ENFORCEMENT),
        "depleted": max(each["depleted"] for each in species or [scores]),
        "weakest_ratio": min(each["biomass_ratio"] for each in species or [scores]),
    }
    return {name: float(scores[name]) for name in SCORES}
