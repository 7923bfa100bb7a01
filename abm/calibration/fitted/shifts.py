"""Changes that a logbook's species share, and landings that collapse."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from abm.calibration.fitted.records import RECENT, Records
from abm.scenario.caveats import Caveat, caveat

# All assumed.
_FEWEST_SPECIES, _FEWEST_YEARS, _MOST = 3, 5, 0.6  # "most" of the species is that share of them
_STEP, _RISE = np.log(1.6), np.log(1.3)  # in one year, and lasting; and over the whole record
_RESTED = 0.75  # late effort ÷ early, under which every stock may truly have recovered
_SMOOTHED = 2  # years
_COLLAPSE, _LOST_SHARE = 0.5, 0.6  # of a species' best years: its catch a day, and its share
_NOTABLE = 0.03  # of the landings, in its best years


def _change(logs: pd.DataFrame | pd.Series) -> pd.Series:
    """From the first third of the years to the last."""
    third = max(len(logs) // 3, 2)
    return logs.tail(third).mean() - logs.head(third).mean()


def _shared(rates: pd.DataFrame, effort: pd.Series) -> pd.Series:
    """The ln change in the catch rate of most species that fishing cannot explain, against the
    last year: a lasting step, or a rise with no rest. A slow fall is what fishing does."""
    logs = np.log(rates.where(rates > 0)).interpolate(limit_direction="both")
    shift = pd.Series(0.0, rates.index)
    if logs.shape[1] < _FEWEST_SPECIES or len(logs) < _FEWEST_YEARS:
        return shift
    common = (logs - logs.mean()).median(axis=1)
    for at in range(2, len(logs) - 1):
        leap, lasting = common.diff().iloc[at], _change(logs.iloc[at - 2 : at + 2])
        if abs(leap) > _STEP and (np.sign(leap) * lasting > _STEP).mean() >= _MOST:
            shift.iloc[:at] -= leap
    rested = _change(np.log(effort[effort > 0])) < np.log(_RESTED)
    if not rested and (_change(logs.sub(shift, axis=0)) > _RISE).mean() >= _MOST:
        rest = (common - shift).to_numpy()
        # Midway between the two paths that never fall and that hold it between them.
        rising = (np.maximum.accumulate(rest) + np.minimum.accumulate(rest[::-1])[::-1]) / 2
        shift += rising - rising[-1]
    return shift


def allow_for_shifts(
    species: Mapping[str, Records], kg: pd.DataFrame, entries: pd.DataFrame
) -> list[Caveat]:
    """Take what the species share out of each one's index. Where few stocks are kept apart, that is
    judged on the table's own species: `kg` is by entry.

    An index that allows for the target also holds up while a species vanishes from the landings,
    since only its good trips count as for it. So where its catch a day of the whole fleet has
    halved, it is made to fall by at least the square root of that.
    """
    years = {name: records.years for name, records in species.items()}
    effort = next(iter(species.values())).logged["effort"]
    daily = pd.DataFrame(
        {n: r.logged["catch"] / effort.where(effort > 0) for n, r in species.items()}
    )
    daily = daily.dropna(how="all")
    rates = pd.DataFrame({n: each.get("index", daily[n]) for n, each in years.items()}, daily.index)
    effort = next(iter(years.values()))["effort"]
    judged = [rates, daily]
    if len(species) < _FEWEST_SPECIES:
        judged = [_daily(kg, entries, 1).loc[:, kg.sum() > _NOTABLE * kg.sum().sum()]] * 2
    shift, of_landings = (_shared(each.reindex(daily.index), effort) for each in judged)
    daily = daily.div(np.exp(of_landings), axis=0)
    for name, each in years.items():
        index, landed = (np.log(x.where(x > 0)) for x in (rates[name], daily[name]))
        index -= shift
        fall, held = _change(landed.dropna()), _change(index.dropna())
        if vanishing := fall < np.log(0.5) and held > fall / 2:
            index += (held - fall / 2) / (held - fall) * (landed - index)
        if vanishing or shift.any():
            each["index"] = np.exp(index)
    return [caveat("shared_change", times=float(np.exp(-shift.iloc[0])))] * bool(shift.any())


def _daily(kg: pd.DataFrame, entries: pd.DataFrame, years: int) -> pd.DataFrame:
    """Each species' catch for a day of the whole fleet, over so many years."""
    entries = entries.loc[kg.index]
    days = entries.get("effort", pd.Series(1.0, kg.index)).groupby(entries["year"]).sum()
    landed = kg.groupby(entries["year"]).sum().rolling(years).sum().dropna()
    return landed.div(days.rolling(years).sum(), axis=0).replace(np.inf, np.nan).dropna()


def collapses(kg: pd.DataFrame, entries: pd.DataFrame) -> list[Caveat]:
    """Of every species in the table, pooled or not. `kg` is by entry."""
    daily = _daily(kg, entries, _SMOOTHED)
    if len(daily) < RECENT:
        return []
    shares = daily.div(daily.sum(axis=1), axis=0)
    left, best = daily.iloc[-1] / daily.max(), shares.max()
    fallen = (left < _COLLAPSE) & (shares.iloc[-1] < _LOST_SHARE * best) & (best > _NOTABLE)
    return [
        caveat("landings_collapse", fish=str(name), share=float(left[name]))
        for name in best[fallen].sort_values(ascending=False).index
        if name
    ]
