"""A logbook's species: which are kept apart, each one's records and price, and the mix that a trip
for each takes. A trip's target is its main species."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from abm.calibration.fitted import seasons
from abm.calibration.fitted.catch_rate import standardise
from abm.calibration.fitted.records import RECENT, Records, months_shown, well_logged
from abm.errors import InputError
from abm.readers.logbook.detail import Detail
from abm.rules.state import MOST_SPECIES
from abm.scenario.caveats import Caveat, caveat
from abm.scenario.fitted import Rules
from abm.scenario.names import LONGEST_NAME
from abm.text import folded, printable

POOL = ("others", "other", "outros", "outras", "otros", "otras", "diversos", "varios", "salada")
# All assumed.
_FEWEST_TRIPS, _FEWEST_YEARS = 30, 3
_APART = 0.9  # the others' catch rate on a species' best quarter of trips, against the rest
_MIX_RANGE = (0.001, 3.0)
_PRICE_PRIOR = 5  # trips, at the pooled price


@dataclass(frozen=True)
class Landings:
    """`kg` is by entry and species, the most landed first and any pool last. `members` has the
    table's names in each."""

    kg: pd.DataFrame
    members: dict[str, list[str]]
    pool: str
    caveats: list[Caveat]


def keep_apart(detail: Detail, count: int, unfit: Collection[str] = ()) -> Landings:
    """The `count` most landed species, but for those that cannot be fitted; and a pool."""
    assert detail.species is not None
    kg = detail.species.loc[:, detail.species.sum() > 0]
    kg, years = (
        kg[kg.sum().sort_values(ascending=False, kind="stable").index],
        detail.entries["year"],
    )

    def recorded(landed: pd.Series) -> bool:
        when = years[landed.index[landed > 0]]
        lately = when.max() > years.max() - RECENT
        enough = len(when) >= _FEWEST_TRIPS or not detail.are_trips
        return bool(lately and enough and when.nunique() >= _FEWEST_YEARS)

    wanted = [name for name in kg if folded(name) not in ("", *POOL)][:count]
    thin = [name for name in wanted if not recorded(kg[name])]
    kept = [name for name in wanted if name not in (*thin, *unfit)]
    if len(kept) == MOST_SPECIES < kg.shape[1]:
        kept.pop()
    rest = [name for name in kg if name not in kept]
    pool = next((name for name in rest if folded(name) in POOL), POOL[0])
    if not kept:
        raise InputError(
            "No species has records enough for a fit of its own. Leave out --by-species."
        )
    members = {printable(name)[:LONGEST_NAME]: [name] for name in kept}
    if rest and recorded(kg[rest].sum(axis=1)):
        members[pool] = rest
    elif rest:  # too little for a stock: it goes with the least landed, under that one's name
        pool = list(members)[-1]
        members[pool] += rest
    named, share = [name for name in rest if name], float(kg[rest].sum().sum() / kg.sum().sum())
    caveats = [caveat("too_few_records", names=", ".join(thin), pool=pool)] * bool(thin)
    if unfit:
        caveats.append(caveat("species_unfit", names=", ".join(unfit), pool=pool))
    if rest:
        caveats.append(caveat("species_pooled", pool=pool, names=len(named), share=share))
    table = pd.DataFrame({name: kg[group].sum(axis=1) for name, group in members.items()})
    return Landings(table, members, pool, caveats)


def _entries(detail: Detail, kg: pd.DataFrame, name: str) -> pd.DataFrame:
    entries, share = detail.entries.loc[kg.index], (kg[name] / kg.sum(axis=1)).fillna(0.0)
    parts = {column: entries[column] * share for column in ("catch", "index") if column in entries}
    # A trip that caught nothing shows no target, and has a level of its own.
    target = kg.to_numpy().argmax(axis=1) + kg.shape[1] * (kg.sum(axis=1) == 0)
    return entries.assign(**parts, target=target)


def are_targeted(detail: Detail, kg: pd.DataFrame) -> bool:
    """Whether a trip that takes more of one species takes less of the others, in the same month.
    If not, the main species is only luck, and allowing for it would hide a decline."""
    if not detail.are_trips or kg.shape[1] < 2:
        return False
    entries = detail.entries.loc[kg.index]
    rates = kg.div(entries["effort"].where(lambda x: x > 0), axis=0) if "effort" in entries else kg
    times = [entries[name].fillna(0) for name in ("year", "month") if name in entries]
    best = rates.groupby(times).rank(pct=True) > 0.75
    others = rates.rsub(rates.sum(axis=1), axis=0)
    others = others / others.groupby(times).transform("mean")
    return bool((others[best].mean() / others[~best].mean()).median() < _APART)


def records_by_species(
    whole: Records, detail: Detail, kg: pd.DataFrame, rules: Rules
) -> dict[str, Records]:
    """Each has its share of the catch, and the whole fleet's effort."""
    entries, targeted = detail.entries.loc[kg.index], are_targeted(detail, kg)
    found, landed = {}, kg.groupby(entries["year"]).sum()
    for name in kg:
        rows = _entries(detail, kg, name)
        records = replace(whole, caveats=[], logs_all=False, illegal_share=0.0)
        if whole.seasons:
            logged = seasons.monthly_sums(entries, "catch").notna()
            months = seasons.monthly_sums(rows, "catch").fillna(0.0).where(logged)
            if whole.earlier:
                before, months = months.loc[: whole.since - 1], months.loc[whole.since :]
                records.earlier = seasons.of_species(before, np.ones(12), whole.earlier)
            records.monthly = pd.DataFrame({"catch": (usual := seasons.usual_shares(months)[0])})
            shown = months_shown(records, rules.for_species(name))
            records.seasons = seasons.of_species(months, shown, whole.seasons)
            # A part year shows each species' own part of its season.
            part = (logged @ usual / 12).clip(lower=0.1)
            landed[name] /= part.reindex(landed.index, fill_value=1.0)
        records.logs_all |= whole.logs_all
        found[name] = records, rows if targeted else rows.drop(columns="target")
    shares = landed.div(landed.sum(axis=1), axis=0).dropna()
    for name, (records, rows) in found.items():
        share = np.interp(whole.years.index, shares.index, shares[name])
        records.years, records.logged = (_part(each, share) for each in (whole.years, whole.logged))
        if len(entries) > len(landed):
            rates = standardise(rows, patchy=True).years
            records.years["index"] = well_logged(rates, rows, detail.are_trips)
    return {name: records for name, (records, _) in found.items()}


def _part(years: pd.DataFrame, share: np.ndarray) -> pd.DataFrame:
    return years.assign(
        **{name: years[name] * share for name in ("catch", "index") if name in years}
    )


def mixes(detail: Detail, kg: pd.DataFrame) -> dict[str, dict[str, float]]:
    """By species and target: its catch rate on those trips, against that on its own. A target that
    no trip had takes the usual mix."""
    found = {}
    for s, name in enumerate(kg):
        rows = _entries(detail, kg, name)
        levels = standardise(rows, patchy=True).targets
        assert levels is not None
        levels = levels.reindex(range(kg.shape[1])).fillna(rows["target"].map(levels).mean())
        ratios = (levels / levels[s]).clip(*_MIX_RANGE)
        found[name] = {other: float(f"{ratios[t]:.2g}") for t, other in enumerate(kg) if t != s}
    return found


def prices(
    sales: pd.DataFrame | None, landings: Landings
) -> dict[str, tuple[float, np.ndarray | None]]:
    """The price and its season, of the species whose own the sales show."""
    if sales is None:
        return {}
    if "species" in sales:
        sold = {name: sales[sales["species"].isin(its)] for name, its in landings.members.items()}
        return {name: seasons.price_of(rows, RECENT) for name, rows in sold.items() if len(rows)}
    # A trip's price is the mean of its species' prices, weighted by their shares of its catch.
    kg = landings.kg.reindex(sales["entry"]).set_axis(sales.index)
    sales = sales[kg.sum(axis=1) > 0]
    if sales.empty:
        return {}
    shares = kg.div(kg.sum(axis=1), axis=0).loc[sales.index].to_numpy()
    against = (sales["price"] / sales.groupby("year")["price"].transform("median")).clip(0.2, 5)
    prior = _PRICE_PRIOR * np.eye(shares.shape[1])
    gaps = np.linalg.solve(shares.T @ shares + prior, shares.T @ (against - against.mean()))
    relative = np.maximum(against.mean() + gaps, 0.1 * against.mean())
    lately = kg.loc[sales.index[sales["year"] > sales["year"].max() - RECENT]].sum()
    scale = seasons.price_of(sales, RECENT)[0] / np.average(relative, weights=lately)
    return {name: (float(scale * x), None) for name, x in zip(kg, relative, strict=True)}
