"""A run reduced to the numbers that policies are compared on."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from abm.model.output.reference_points import MsyLevels
from abm.model.output.tables import Table
from abm.rules.state import Column


class _Run:
    """What a score is worked out from: the `years` of a fishery or of one species."""

    def __init__(
        self,
        years: Table,
        truth: MsyLevels,
        discount_rate: float = 0.0,
        species: Collection[Mapping[str, float]] = (),
    ) -> None:
        self.years, self.truth, self.discount_rate, self.species = (
            years,
            truth,
            discount_rate,
            species,
        )
        self.catch, self.stock, self.count = (
            years["catch"],
            years["mean_biomass"],
            len(years["catch"]),
        )
        sums = np.array([*years.values()]).sum(axis=1)
        self.means: dict[str, float] = dict(zip(years, (sums / self.count).tolist(), strict=True))

    def mean(self, *columns: str) -> float:
        """Of their sum."""
        return sum(self.means[name] for name in columns)

    def share(self, years: Any) -> float:
        """Of the years, those that are true."""
        return np.count_nonzero(years) / len(years)


class Score(NamedTuple):
    label: str
    unit: str
    meaning: str
    better: Literal["high", "low"]
    of: Literal["fishery", "species", "both"]
    formula: Callable[[_Run], Any] | None = None  # by default, the mean of the column of its name
    late: bool = False  # among the fishery's scores, it follows those that format 1 had


def _ratio(part: float, whole: float) -> float:
    """A run without catch or without fish divides nothing by zero."""
    return part / whole if whole > 0 else 0.0


def _is_steady(catch: Column) -> bool:
    """MSEtool's AAVY: the mean of |C(t) − C(t−1)| ÷ C(t) is under 20%.

    A fall to no catch is a change without bound. From none to none is no change.
    """
    change, later = np.abs(np.diff(catch)), catch[1:]
    with np.errstate(divide="ignore", over="ignore"):
        shares = np.divide(change, later, out=np.zeros_like(change), where=change > 0)
        return bool(shares.sum() / max(len(shares), 1) < 0.2)


def _variability(run: _Run) -> float:
    return _ratio(np.abs(np.diff(run.catch)).sum() / max(run.count - 1, 1), run.mean("catch"))


def _present_value(run: _Run) -> float:
    return float((run.years["profit"] / (1 + run.discount_rate) ** np.arange(run.count)).sum())


def _binding(run: _Run) -> float:
    return run.share(
        sum(run.years[n] for n in ("held_back", "discarded", "released", "illegal_catch"))
    )


def _biomass_ratio(run: _Run) -> float:
    return _ratio(run.mean("mean_biomass"), run.truth.bmsy)


def _depleted(run: _Run) -> bool:
    if run.species:
        return any(each["depleted"] for each in run.species)
    return bool(run.stock[run.count // 2 :].min() < 0.5 * run.truth.bmsy)


def _weakest_ratio(run: _Run) -> float:
    return min((each["biomass_ratio"] for each in run.species), default=_biomass_ratio(run))


_MONEY, _YEARS, _KG = "money a year", "share of years", "kg a year"
_DECLARED = {
    "biomass": Score("Stock on 1 January", "kg", "Biomass on 1 January", "high", "both"),
    "mean_biomass": Score("Stock", "kg", "The year's mean biomass", "high", "both"),
    "biomass_ratio": Score(
        "Stock", "× B_MSY", "The year's mean biomass ÷ B_MSY", "high", "both", _biomass_ratio),
    "final_biomass_ratio": Score(
        "Final stock", "× B_MSY", "The same, over the last 10 years", "high", "both",
        lambda run: _ratio(run.stock[-10:].mean(), run.truth.bmsy)),
    "catch": Score("Catch", _KG, "True catch", "high", "both"),
    "effort": Score("Effort", "fisher-days a year", "Days fished, legally or not", "low", "both"),
    "profit": Score(
        "Profit", _MONEY, "Revenue less all costs of fishing: the resource rent", "high",
        "fishery"),
    "final_profit": Score(
        "Final profit", _MONEY, "The same, over the last 10 years", "high", "fishery",
        lambda run: run.years["profit"][-10:].mean()),
    "profit_present_value": Score(
        "Present value", "money", "Profits, discounted to year 1", "high", "fishery",
        _present_value),
    "income": Score(
        "Fishers' income", _MONEY, "Profit plus subsidy, less fines and dues", "high", "fishery",
        lambda run: run.mean("profit", "subsidy") - run.mean("fines") - run.mean("community_cost")),
    "fishers": Score("Fishers", "boats", "Boats in the fishery", "high", "fishery"),
    "gini": Score("Gini index", "0 to 1", "Inequality of take-home pay", "low", "fishery"),
    "illegal_share": Score(
        "Illegal catch", "share", "All illegal catch ÷ all catch", "low", "both",
        lambda run: _ratio(run.mean("illegal_catch"), run.mean("catch"))),
    "seized": Score("Seized", _KG, "Catch taken from offenders", "high", "both"),
    "discarded": Score(
        "Dead discards", _KG, "Protected fish thrown back that died", "low", "both", late=True),
    "public_cost": Score(
        "Public cost", _MONEY, "Patrols, landing checks and all subsidy; fines are not deducted",
        "low", "fishery",
        lambda run: run.mean("patrol_cost", "subsidy", "landing_check_cost", "claimant_subsidy")),
    "patrol_cost": Score("Patrol cost", _MONEY, "Patrols alone", "low", "fishery"),
    "binding": Score(
        "Binding", _YEARS, "Years in which a rule stood in someone's way", "high", "fishery",
        _binding),
    "agreement": Score(
        "Agreement", _YEARS, "Years in which an agreement held; of several, their mean", "high",
        "fishery", lambda run: run.mean("agreements")),
    "failed_assessment": Score(
        "Failed advice", _YEARS, "A harvest rule fell back", "low", "fishery"),
    "pnof": Score(
        "PNOF", _YEARS, "F below F_MSY", "high", "both",
        lambda run: run.share((run.catch < run.truth.fmsy * run.stock) | (run.catch == 0))),
    "p100": Score(
        "P100", _YEARS, "Mean biomass above B_MSY", "high", "both",
        lambda run: run.share(run.stock > run.truth.bmsy)),
    "p50": Score(
        "P50", _YEARS, "Mean biomass above half of B_MSY", "high", "both",
        lambda run: run.share(run.stock > 0.5 * run.truth.bmsy)),
    "p10": Score(
        "P10", _YEARS, "Mean biomass above a tenth of B_MSY", "high", "both",
        lambda run: run.share(run.stock > 0.1 * run.truth.bmsy)),
    "sty": Score(
        "STY", _YEARS, "Of the first 10, those with catch above half of MSY", "high", "both",
        lambda run: run.share(run.catch[:10] > 0.5 * run.truth.msy)),
    "lty": Score(
        "LTY", _YEARS, "Of the last 10, those with catch above half of MSY", "high", "both",
        lambda run: run.share(run.catch[-10:] > 0.5 * run.truth.msy)),
    "catch_variability": Score(
        "Variability", "share", "Mean yearly change in catch ÷ mean catch", "low", "both",
        _variability),
    "aavy": Score(
        "AAVY", "share of replicates",
        "1 if the mean of each year's change in catch ÷ that year's catch is under 20%", "high",
        "both", lambda run: _is_steady(run.catch)),
    "seized_on_river": Score(
        "Seized on the river", _KG, "By patrols or a community", "high", "fishery"),
    "seized_at_landing": Score("Seized at landings", _KG, "By landing checks", "high", "fishery"),
    "landing_check_cost": Score("Cost of checks", _MONEY, "Landing checks alone", "low", "fishery"),
    "claimants": Score(
        "Claimants with no boat", "people", "They draw the subsidy and do not fish", "low",
        "fishery"),
    "claimant_subsidy": Score(
        "Subsidy to them", _MONEY, "A public cost, and no fisher's income", "low", "fishery"),
    "net_rent": Score(
        "Net rent", _MONEY,
        "Profit less the cost of patrols, landing checks and a community's watch", "high",
        "fishery",
        lambda run: run.mean("profit")
        - run.mean("patrol_cost", "landing_check_cost", "community_cost")),
    "depleted": Score(
        "Depleted", "share of replicates",
        "1 if any species' mean biomass is under half of its B_MSY in the run's second half",
        "low", "both", _depleted),
    "weakest_ratio": Score(
        "Weakest species", "× B_MSY", "The lowest of the species' own `biomass_ratio`", "high",
        "fishery", _weakest_ratio),
    "revenue": Score(
        "Revenue", _MONEY, "From one species' fish, sold legally or not", "high", "species"),
}  # fmt: skip
SCORES = {
    name: each
    for name, each in sorted(_DECLARED.items(), key=lambda item: item[1].late)
    if each.of != "species"
}
SPECIES_SCORES = {name: each for name, each in _DECLARED.items() if each.of != "fishery"}


def _worked_out(scores: Mapping[str, Score], run: _Run) -> dict[str, float]:
    return {
        name: float(each.formula(run) if each.formula else run.means[name])
        for name, each in scores.items()
    }


def score_species(annual: Table, truth: MsyLevels) -> dict[str, float]:
    return _worked_out(SPECIES_SCORES, _Run(annual, truth))


def score(
    annual: Table,
    truth: MsyLevels,
    discount_rate: float,
    species: Collection[Mapping[str, float]] = (),
) -> dict[str, float]:
    """The scores of one run, given those of its `species` if it has several."""
    return _worked_out(SCORES, _Run(annual, truth, discount_rate, species))
