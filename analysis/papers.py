"""The five source papers' published figures, beside Piracema's."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from study import publish, runs, table

import abm
from abm import assessment

AGREES, DIFFERS, UNCHECKED = "agrees", "differs", "cannot be checked"
CHOSEN = "built in"  # it agrees, but because of a value or reading that we chose or copied
SCENARIO_1 = {
    "stock.growth_rate": 3.0,
    "fishers.count": 240,
    "economy.price": 5.4375,
    "economy.daily_scale": 1.08675,
}


class Row(NamedTuple):
    figure: str
    paper: str
    ours: str
    verdict: str
    reason: str = ""


def number(figure: str, printed: str, ours: Any, within: float = 0.0, reason: str = "") -> Row:
    """Agreement is to the printed digit, or `within` a share of the printed value."""
    value, decimals = float(printed.replace(",", "")), len(printed.partition(".")[2])
    shown = f"{ours:,.{decimals}f}"
    if abs(ours - value) <= max(0.5001 * 10**-decimals, within * abs(value)):
        return Row(figure, printed, shown, AGREES, f"within {within:.2%}" * (shown != printed))
    return Row(figure, printed, shown, DIFFERS, reason or "no known reason")


def pattern(
    figure: str, paper: str, ours: str, holds: bool, reason: str = "", note: str = ""
) -> Row:
    return Row(
        figure, paper, ours, *((AGREES, note) if holds else (DIFFERS, reason or "no known reason"))
    )


def chosen(row: Row, why: str) -> Row:
    """Count an agreement apart, since it is no independent check. A miss stays a miss."""
    return row._replace(verdict=CHOSEN, reason=why) if row.verdict == AGREES else row


def araguari() -> Iterator[Row]:
    logbook = pd.DataFrame(
        {
            "year": [2003, 2005, 2006, 2007, 2008, 2009, 2010],
            "catch": [1239, 1653, 4411, 6099, 7140, 6228, 15090],
            "effort": [72, 29, 277, 451, 636, 286, 1320],
        }
    )
    fit: Any = assessment.production(logbook, price=12, cost=140)
    yield number("Schaefer MSY, kg", "11,246", fit.schaefer.msy)
    yield number("Its effort, trips", "754", fit.schaefer.effort_msy)
    yield number("Fox MSY, kg", "11,478", fit.fox.msy)
    yield number("Its effort, trips", "1,214", fit.fox.effort_msy)
    for row in (
        number("MEY, kg", "9,526", fit.gordon.yield_mey, 2e-4),
        number("Its effort, trips", "459", fit.gordon.effort_mey),
        number("Open-access catch, kg", "10,712", fit.gordon.yield_open_access),
        number("Its effort, trips", "918", fit.gordon.effort_open_access),
        number("Catch ÷ MEY in 2010", "1.6", fit.indicators[-1].catch_over_mey),
    ):
        yield chosen(row, "a trip of 7 days was chosen to fit")
    printed = "0.11, 0.15, 0.39, 0.54, 0.63, 0.55, 1.34"
    ours = ", ".join(f"{year.catch_over_msy:.2f}" for year in fit.indicators)
    pressure = pattern("Pressure by year", printed, ours, ours == printed)
    yield chosen(pressure, "its F/Fmsy is read as catch ÷ MSY, which fits")
    yield Row(
        "Profitability's rating", "mostly poor", "no rating", UNCHECKED, "its bands are not at hand"
    )


def barcelos() -> Iterator[Row]:
    def months(settings: dict[str, float], policy: str = "open-access") -> pd.DataFrame:
        return abm.run(abm.Scenario.load("barcelos", policy, settings), years=10).monthly

    usual, banned, first = months({}), months({}, "ban"), months(SCENARIO_1)
    least = number("Least stock, million kg", "41.3", usual["biomass"].min() / 1e6)
    yield chosen(least, "it is the opening stock, an input")
    for name, printed, run in (
        ("as usual", "596.1", usual),
        ("scenario I", "580.5", first),
        ("ban", "596.4", banned),
    ):
        peak = number(f"Peak stock, {name}, million kg", printed, run["biomass"].max() / 1e6, 0.005)
        yield chosen(peak, "K is copied, and mortalities are averaged since that fits")
    gain = (banned["biomass"].max() - usual["biomass"].max()) / 1e6
    yield pattern(
        "The ban raises the peak, million kg", "+0.3", f"{gain:+.1f}", gain > 0, note="in sign"
    )
    unknown = "its equations are not available, so catchability is our choice"
    idle = "our fishers each bear the costs, and stay home while the stock is low"
    yield number("Peak production, kg a month", "881,393", usual["catch"].max(), 0.1, unknown)
    yield number("Least production, kg a month", "21,784", usual["catch"].min(), 0.1, idle)
    yield number("Peak profit, R$ a month", "3,353,000", usual["profit"].max(), 0.1, unknown)
    yield number("Least profit, R$ a month", "88,235", usual["profit"].min(), 0.1, idle)
    stated = "the stated +50% in effort, price and costs does not give it"
    for name, column, printed in (("production", "catch", "2.0"), ("profit", "profit", "4.0")):
        yield number(
            f"Scenario I ÷ usual, peak {name}",
            printed,
            first[column].max() / usual[column].max(),
            0.05,
            stated,
        )

    def scaled(
        label: str, paper: str, key: str, values: np.ndarray, column: str, expected: list[float]
    ) -> Row:
        found = [months({key: round(v)})[column].max() / usual[column].max() for v in values]
        ours = ", ".join(f"× {ratio:.2f}" for ratio in found)
        return pattern(label, paper, ours, np.allclose(found, expected, rtol=0.05))

    cuts = np.array([0.65, 0.3])
    capacity = scaled("Capacity −35%, −70%: peak stock", "falls much",
                      "stock.capacity", 599843280 * cuts, "biomass", [0.65, 0.3])  # fmt: skip
    yield chosen(capacity, "the peak is the capacity, an input")
    yield scaled("Opening stock −35%, −70%: peak stock", "falls little",
                 "stock.initial_biomass", 41295284 * cuts, "biomass", [1, 1])  # fmt: skip
    yield scaled("Fishers +200%, +400%: peak production", "rises alike",
                 "fishers.count", 160 * np.array([3, 5]), "catch", [3, 5])  # fmt: skip


def given_effort(rising: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Barcelos's months, as usual and in scenario I, with the paper's effort given to every fisher.
    As in the paper, catchability has no season. It is solved for the paper's least production."""

    class GivenEffort(abm.Fleet):
        def choose_days(self) -> Any:
            river = self.model.parameters.river
            height = (self.model.river_level - river.low) / (river.peak - river.low)
            effort = np.interp(height if rising else 1 - height, [0, 1], [30.0, 68.6])
            # Its unit is a crew's days, so only its shape carries over: 68.6 is a full week.
            return self.model.parameters.fishers.trip_days * effort / 68.6

    plain = {"curves.catchability": [[0, 1.0]], "fishers.subsistence_share": 0.0}
    fishery = abm.Scenario.load("barcelos", None, plain)

    def months(q: float, settings: dict[str, float]) -> pd.DataFrame:
        scenario = fishery.with_settings(settings | {"stock.catchability": q})
        return abm.run(scenario, 10, fleet_class=GivenEffort).monthly

    q = fishery.stock.catchability
    for _ in range(4):
        q *= 21_783.53 / months(q, {})["catch"].min()
    return months(q, {}), months(q, SCENARIO_1)


def barcelos_given_effort() -> Iterator[Row]:
    """The paper does not say which way effort moves with the river. The nearer one is judged."""
    ways = [given_effort(rising) for rising in (True, False)]
    unknown = "its equations are not available"
    costless = "its profit is about its whole revenue"
    for figure, printed, scenario, column, extreme in (
        ("Least production, kg a month", "21,784", 0, "catch", min),
        ("Peak production", "881,393", 0, "catch", max),
        ("Least profit, R$ a month", "88,235", 0, "profit", min),
        ("Peak profit", "3,353,000", 0, "profit", max),
        ("Scenario I, least production", "34,542", 1, "catch", min),
        ("Scenario I, peak production", "1,763,000", 1, "catch", max),
        ("Scenario I, least profit", "234,258", 1, "profit", min),
        ("Scenario I, peak profit", "13,420,000", 1, "profit", max),
    ):
        both = np.array([extreme(way[scenario][column]) for way in ways])
        nearer = both[abs(both - float(printed.replace(",", ""))).argmin()]
        row = number(figure, printed, nearer, 0.1, costless if column == "profit" else unknown)
        row = row._replace(ours=" / ".join(f"{value:,.0f}" for value in both))
        yield chosen(row, "catchability was solved for it") if printed == "21,784" else row


def madeira() -> Iterator[Row]:
    for species, fish, effort, slope, printed in (
        ("Semaprochilodus insignis", 6380, 4.52, -5.2e-3, "271,735"),
        ("Mylossoma aureum", 9108, 6.48, -2.8e-3, "502,195"),
        ("Mylossoma duriventre", 8079, 8.60, -4.2e-3, "223,671"),
        ("Prochilodus nigricans", 1914, 9.10, 7.5e-3, "28,059"),
        ("Brycon amazonicus", 1259, 8.30, 2.5e-3, "60,708"),
        ("Pseudoplatystoma fasciatum", 583, 4.59, -1.07e-2, "17,879"),
    ):
        # The landings are not published. This synthetic series has the printed total and slope.
        catch = fish / 10 + slope * effort**2 * (np.arange(10) - 4.5)
        landings = pd.DataFrame({"catch": catch, "effort": effort})
        found = assessment.depletion(landings, absolute_slope=True).mao_one_period.population
        row = number(
            f"*{species}*, fish", printed, found, 0.0011, "its printed inputs do not give it"
        )
        why = "the slope is copied, and the one-period formula chosen to fit"
        if assessment.depletion(landings).mao_one_period.population is None:
            why = "the same, and only if asked: a rising slope shows no depletion"
        yield chosen(row, why)
    yield Row("The slopes and their p", "six", "", UNCHECKED, "the landings are not published")


def central_amazon() -> Iterator[Row]:
    def months(policy: str, years: int) -> pd.DataFrame:
        results = runs(abm.Scenario.load("central-amazon", policy), 4, years)
        return pd.concat(result.monthly for result in results).reset_index(drop=True)

    free = months("open-access", 75)
    for years in (26, 75):
        tonnes = free[free["year"] == years]["biomass"].mean() / 1e3
        row = pattern(
            f"Stock after {years} years, t", "near 50,000", f"{tonnes:,.0f}", tonnes > 45e3
        )
        yield chosen(row, "K is copied, and the assumed fleet is too small to dent it")
    rate, days = (
        free["river_level"].corr(x) for x in (free["catch"] / free["effort"], free["effort"])
    )
    for row in (
        pattern("Catch per effort and level", "opposed", f"r = {rate:.2f}", rate < -0.5),
        pattern("Effort and level", "together", f"r = {days:.2f}", days > 0.5),
    ):
        yield chosen(row, "a curve was chosen to allow it")

    # Without the closed season there is nothing to seize for, unless some other rule stands.
    without, under = months("reserve", 75), months("reserve+defeso", 75)
    given = "the paper's seizures were an input"

    def seized(run: pd.DataFrame, first: int, last: int) -> float:
        return float(run[run["year"].between(first, last)]["seized"].mean() / 1e3)

    before, after = seized(without, 1, 26), seized(under, 1, 26)
    yield pattern(
        "Seizures, with the law against a reserve alone, t a month",
        "lower",
        f"{after:.2f} against {before:.2f}",
        after < before,
        f"{given}; here a new rule is a new offence",
    )
    for name, run, paper, sign in (
        ("without", without, "rise", 1),
        ("with", under, "fall to zero", -1),
    ):
        early, late = seized(run, 1, 5), seized(run, 71, 75)
        holds = late > 1.5 * early if sign > 0 else late < 0.1 * early
        yield pattern(
            f"Seizures over 75 years, {name} the law",
            paper,
            f"{early:.2f} to {late:.2f}",
            holds,
            given,
            "in direction",
        )
    yield Row(
        "Seizures' tonnage", "0.81 to 72.58", "", UNCHECKED, f"{given}, and our patrols are assumed"
    )


def curimata() -> Iterator[Row]:
    for year, linf, k, m, f, z, e, tc, f_max, peak, winf in (
        (2012, 35.7, 0.65, 0.65, "1.79", 2.45, "0.73", "1.07", "1.27", "193.62", 1102),
        (2013, 35.6, 0.57, 0.56, "1.94", 2.51, "0.77", "1.23", "1.10", "195.54", 1094),
    ):
        for row in (
            number(f"{year}: F = Z − M", f, z - m, 0.01),
            number(f"{year}: E = F ÷ Z", e, (z - m) / z, 0.01),
            number(f"{year}: age at 18 cm", tc, -math.log(1 - 18 / linf) / k, 0.01),
        ):
            yield chosen(row, "arithmetic on its printed values")
        found = assessment.ypr(linf=linf, k=k, m=m, winf=winf, tc=float(tc))
        yield number(
            f"{year}: F_max", f_max, found.f_max, reason="its printed inputs do not give it"
        )
        over = float(f) > (found.f_max or math.inf)
        yield pattern(f"{year}: F is past F_max", "yes", "yes" if over else "no", over)
        row = number(f"{year}: peak g a recruit", peak, found.yield_max, 0.001)
        yield chosen(row, "W∞ is not printed, and was fitted to this")
    yield number(
        "2012: longevity, 2.996 ÷ k", "4.53", 2.996 / 0.65, reason="its printed k does not give it"
    )
    yield Row("L∞, k, M and Z", "as above", "", UNCHECKED, "the lengths are not published")
    yield Row(
        "ParFish: MSY, F_MSY, overfishing",
        "32,200 t, 0.37, 95%",
        "",
        UNCHECKED,
        "the interviews are not published",
    )


PAPERS = {
    "Prestes et al., the Araguari River": araguari,
    "Inomata et al. (2018), Barcelos": barcelos,
    "The same, with its effort given: rising / falling with the river": barcelos_given_effort,
    "Lourenço et al., the Madeira River": madeira,
    "Silva et al. (2020), seizures in the Central Amazon": central_amazon,
    "Curimatã at Manacapuru": curimata,
}


def main() -> None:
    lines, verdicts = [], Counter[str]()
    for title, rows in PAPERS.items():
        lines.append([f"**{title}**", "", "", ""])
        for row in rows():
            verdicts[row.verdict] += 1
            verdict = ": ".join(filter(None, (row.verdict, row.reason)))
            lines.append([row.figure, row.paper, row.ours.replace("-", "−"), verdict])
    count = (
        f"Of {verdicts.total()} comparisons, **{verdicts[AGREES]} agree on their own**, "
        f"{verdicts[CHOSEN]} are built in, {verdicts[DIFFERS]} differ and "
        f"{verdicts[UNCHECKED]} cannot be checked."
    )
    figures = table(["Figure", "Paper", "Piracema", "Verdict"], lines)
    publish("papers", "papers.md", [count, figures])


if __name__ == "__main__":
    main()
