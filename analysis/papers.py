"""The five source papers' published figures, beside Piracema's."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from study import publish, runs

import abm
from abm import assessment

AGREES, DIFFERS, UNCHECKED = "agrees", "differs", "cannot be checked"
CHOSEN = "follows from a value that we chose or copied"
SCENARIO_1 = {
    "stock__growth_rate": 3.0,
    "fishers__count": 240,
    "economy__price": 5.4375,
    "economy__daily_scale": 1.08675,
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
    yield number("MEY, kg, at R$ 140 a trip", "9,526", fit.gordon.yield_mey, 2e-4)
    yield number("Its effort, trips", "459", fit.gordon.effort_mey)
    yield number("Open-access catch, kg", "10,712", fit.gordon.yield_open_access)
    yield number("Its effort, trips", "918", fit.gordon.effort_open_access)
    printed = "0.11, 0.15, 0.39, 0.54, 0.63, 0.55, 1.34"
    ours = ", ".join(f"{year.catch_over_msy:.2f}" for year in fit.indicators)
    yield pattern(
        "Pressure by year", printed, ours, ours == printed, note="its F/Fmsy is catch ÷ MSY"
    )
    yield number("Catch ÷ MEY in 2010", "1.6", fit.indicators[-1].catch_over_mey)
    yield Row(
        "Profitability's rating", "mostly poor", "no rating", UNCHECKED, "its bands are not at hand"
    )


def barcelos() -> Iterator[Row]:
    def months(policy: str = "open-access", **settings: float) -> pd.DataFrame:
        keys = {key.replace("__", "."): value for key, value in settings.items()}
        return abm.run(abm.Scenario.load("barcelos", policy, keys), years=10).monthly

    usual, banned = months(), months("ban")
    first = months("open-access", **SCENARIO_1)
    yield number("Least stock, million kg", "41.3", usual["biomass"].min() / 1e6)
    for name, printed, run in (
        ("as usual", "596.1", usual),
        ("scenario I", "580.5", first),
        ("ban", "596.4", banned),
    ):
        yield number(f"Peak stock, {name}, million kg", printed, run["biomass"].max() / 1e6, 0.005)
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
    for label, paper, key, base, factors, column, expected in (
        (
            "Capacity −35%, −70%: peak stock",
            "falls much",
            "stock__capacity",
            599843280,
            (0.65, 0.3),
            "biomass",
            (0.65, 0.3),
        ),
        (
            "Opening stock −35%, −70%: peak stock",
            "falls little",
            "stock__initial_biomass",
            41295284,
            (0.65, 0.3),
            "biomass",
            (1, 1),
        ),
        (
            "Fishers +200%, +400%: peak production",
            "rises alike",
            "fishers__count",
            160,
            (3, 5),
            "catch",
            (3, 5),
        ),
    ):
        found = [
            months("open-access", **{key: round(base * f)})[column].max() / usual[column].max()
            for f in factors
        ]
        yield pattern(
            label,
            paper,
            ", ".join(f"× {ratio:.2f}" for ratio in found),
            np.allclose(found, expected, rtol=0.05),
        )


def given_effort(rising: bool, **settings: float) -> tuple[pd.DataFrame, float]:
    """Barcelos's months with the paper's effort given to every fisher; and the least production.
    As in the paper, catch is effort × stock, with no season in catchability."""

    class GivenEffort(abm.Fleet):
        def choose_days(self) -> Any:
            river = self.model.parameters.river
            height = (self.model.river_level - river.low) / (river.peak - river.low)
            effort = np.interp(height if rising else 1 - height, [0, 1], [30.0, 68.6])
            # Its unit is a crew's days, so only its shape carries over: 68.6 is a full week.
            return self.model.parameters.fishers.trip_days * effort / 68.6

    keys = {key.replace("__", "."): value for key, value in settings.items()}
    keys |= {"curves.catchability": [[0, 1.0]], "fishers.subsistence_share": 0.0}  # type: ignore[dict-item]
    months = abm.run(abm.Scenario.load("barcelos", None, keys), 10, fleet_class=GivenEffort).monthly
    return months, months["catch"].min()


def barcelos_given_effort(rising: bool) -> Iterator[Row]:
    """The paper does not say which way effort moves with the river, so both are tried."""
    q = abm.Scenario.load("barcelos").stock.catchability
    for _ in range(4):
        q *= 21_783.53 / given_effort(rising, stock__catchability=q)[1]
    usual = given_effort(rising, stock__catchability=q)[0]
    first = given_effort(rising, stock__catchability=q, **SCENARIO_1)[0]
    yield Row(
        "Least production, kg a month",
        "21,784",
        f"{usual['catch'].min():,.0f}",
        CHOSEN,
        "catchability was fixed on it",
    )
    unknown = "its equations are not available"
    one_boat = "its profit is near its whole revenue, while here 160 fishers each bear the costs"
    for figure, printed, ours in (
        ("Peak production, kg a month", "881,393", usual["catch"].max()),
        ("Least profit, R$ a month", "88,235", usual["profit"].min()),
        ("Peak profit, R$ a month", "3,353,000", usual["profit"].max()),
        ("Scenario I, least production", "34,542", first["catch"].min()),
        ("Scenario I, peak production", "1,763,000", first["catch"].max()),
        ("Scenario I, least profit", "234,258", first["profit"].min()),
        ("Scenario I, peak profit", "13,420,000", first["profit"].max()),
    ):
        yield number(figure, printed, ours, 0.1, one_boat if "profit" in figure else unknown)
    for name, printed, run in (("as usual", "596.1", usual), ("scenario I", "580.5", first)):
        yield number(f"Peak stock, {name}, million kg", printed, run["biomass"].max() / 1e6, 0.005)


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
        table = pd.DataFrame({"catch": catch, "effort": effort})
        found = assessment.depletion(table, absolute_slope=True).mao_one_period.population
        row = number(
            f"*{species}*, fish", printed, found, 0.0011, "its printed inputs do not give it"
        )
        if assessment.depletion(table).mao_one_period.population is None:
            row = row._replace(reason="only if asked: a rising slope shows no depletion")
        yield row
    yield Row("The slopes and their p", "six", "", UNCHECKED, "the landings are not published")


def central_amazon() -> Iterator[Row]:
    def months(policy: str, years: int) -> pd.DataFrame:
        results = runs(abm.Scenario.load("central-amazon", policy), 4, years)
        return pd.concat(result.monthly for result in results).reset_index(drop=True)

    free = months("open-access", 75)
    for years in (26, 75):
        tonnes = free[free["year"] == years]["biomass"].mean() / 1e3
        yield pattern(
            f"Stock after {years} years, t",
            "near 50,000",
            f"{tonnes:,.0f}",
            tonnes > 45_000,
            note="within 10%",
        )
    rate, days = (
        free["river_level"].corr(x) for x in (free["catch"] / free["effort"], free["effort"])
    )
    chosen = "but it follows from a curve chosen to allow it"
    yield pattern(
        "Catch per effort and level", "opposed", f"r = {rate:.2f}", rate < -0.5, note=chosen
    )
    yield pattern("Effort and level", "together", f"r = {days:.2f}", days > 0.5, note=chosen)

    # Without the closed season there is nothing to seize for, unless some other rule stands.
    without, under = months("reserve", 75), months("reserve+defeso", 75)
    given = "the paper's seizures were an input"

    def seized(table: pd.DataFrame, first: int, last: int) -> float:
        return float(table[table["year"].between(first, last)]["seized"].mean() / 1e3)

    before, after = seized(without, 1, 26), seized(under, 1, 26)
    yield pattern(
        "Seizures, with the law against a reserve alone, t a month",
        "lower",
        f"{after:.2f} against {before:.2f}",
        after < before,
        f"{given}; here a new rule is a new offence",
    )
    for name, table, paper, sign in (
        ("without", without, "rise", 1),
        ("with", under, "fall to zero", -1),
    ):
        early, late = seized(table, 1, 5), seized(table, 71, 75)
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
        yield number(f"{year}: F = Z − M", f, z - m, 0.01)
        yield number(f"{year}: E = F ÷ Z", e, (z - m) / z, 0.01)
        yield number(f"{year}: age at 18 cm", tc, -math.log(1 - 18 / linf) / k, 0.01)
        found = assessment.ypr(linf=linf, k=k, m=m, winf=winf, tc=float(tc))
        yield number(
            f"{year}: F_max", f_max, found.f_max, reason="its printed inputs do not give it"
        )
        over = float(f) > (found.f_max or math.inf)
        yield pattern(f"{year}: F is past F_max", "yes", "yes" if over else "no", over)
        yield Row(
            f"{year}: peak g a recruit",
            peak,
            f"{found.yield_max:.2f}",
            UNCHECKED,
            "W∞ is not printed, and was fitted to this",
        )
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
    "The same, with its effort given, and rising with the river": partial(
        barcelos_given_effort, True
    ),
    "The same, with its effort falling as the river rises": partial(barcelos_given_effort, False),
    "Lourenço et al., the Madeira River": madeira,
    "Silva et al. (2020), seizures in the Central Amazon": central_amazon,
    "Curimatã at Manacapuru": curimata,
}


def main() -> None:
    table, verdicts = (
        ["| Figure | Paper | Piracema | Verdict |", "|---|---|---|---|"],
        Counter[str](),
    )
    for title, rows in PAPERS.items():
        table.append(f"| **{title}** | | | |")
        for row in rows():
            verdicts[row.verdict] += 1
            verdict = ": ".join(filter(None, (row.verdict, row.reason)))
            table.append(f"| {row.figure} | {row.paper} | {row.ours} | {verdict} |")
    count = f"{verdicts[AGREES]} agree, {verdicts[DIFFERS]} differ"
    count += f" and {verdicts[UNCHECKED]} cannot be checked."
    publish(
        "papers", "validation.md", [f"Of {verdicts.total()} figures, {count}", "\n".join(table)]
    )


if __name__ == "__main__":
    main()
