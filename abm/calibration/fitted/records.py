"""A logbook as the fit takes it: raised to all landings, with its catch rate and seasons."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from abm.assessment.series import name_years
from abm.calibration.fitted import recording, seasons
from abm.calibration.fitted.catch_rate import standardise
from abm.calibration.fitted.seasons import Seasons
from abm.errors import InputError
from abm.readers import Logbook
from abm.readers.logbook.detail import Detail
from abm.scenario.caveats import Caveat, caveat
from abm.scenario.fitted import Rules

RECENT = 3  # years that stand for today
_TREND_YEARS = 6
_FEWEST_TRIPS = 5  # that give a year a catch rate
_TRIP_WORDS = ("trip", "viage", "viaje", "pescaria")
_KEPT = 0.05  # the most of a logbook's catch that can fall in closed months by slips
_IDLE = 0.1  # of the mean month's effort

# Shares, or `read_coverage`'s table; or that it is a sample, of a share that nobody knows.
Coverage: TypeAlias = tuple[float, float] | pd.DataFrame | Literal["unknown"]


@dataclass
class Records:
    """`years` has `catch` in kg, `effort` in fisher-days and `index`, by year; the last two may
    have gaps. `logged` is the same but for the steady effort that a sample is given."""

    years: pd.DataFrame
    logged: pd.DataFrame
    caveats: list[Caveat] = field(default_factory=list)
    coverage: float = 1.0  # in the last years
    has_effort: bool = True  # or else it is catch ÷ index
    sampled: bool = False  # and so of unknown scale and status
    logs_all: bool = False  # it holds the catch of closed months too
    illegal_share: float = 0.0  # of its catch, in the closed season
    since: int = 0  # the year in which today's rules began
    quota_lasts: bool = False  # it has dates, and no month in which a total quota had run out
    steady: bool = False  # a sample of trips, whose effort is taken as unchanging
    seasons: Seasons | None = None
    earlier: Seasons | None = None  # those of the years before today's rules
    monthly: pd.DataFrame | None = None  # `catch` and `effort` against the mean month's
    skill_spread: float | None = None
    skills: pd.Series | None = None  # ln of each boat's catch rate, against the usual
    boats: pd.Series | None = None  # effort in fisher-days, by year and boat
    crew: float = 1.0  # people a boat
    trip_days: float | None = None  # fisher-days, of late
    large_trip: float | None = None  # kg, that one recent trip in twenty passes

    @property
    def recent(self) -> pd.DataFrame:
        years = self.years[(self.years["effort"] > 0) & (self.years["catch"] > 0)].tail(RECENT)
        return years.loc[min(self.since, years.index.max()) :]

    @property
    def growth(self) -> tuple[float, float]:
        """The yearly change in ln effort of late, and its standard error."""
        effort = self.years["effort"][self.years["effort"] > 0].tail(_TREND_YEARS)
        if len(under_rules := effort.loc[self.since :]) >= RECENT:  # their coming is no trend
            effort = under_rules
        time, level = effort.index.to_numpy(float), np.log(effort.to_numpy())
        time, level = time - time.mean(), level - level.mean()
        slope = time @ level / (time @ time)
        error = np.sqrt(np.sum((level - slope * time) ** 2) / max(len(time) - 2, 1) / (time @ time))
        if self.sampled:  # any part of the trend may be the recorders'
            return float(slope / 2), float(max(error, abs(slope) / 2, 0.05))
        return float(slope), float(max(error, 0.01))


def records_of(
    logbook: Logbook,
    detail: Detail,
    days: float,
    coverage: Coverage | None,
    rules: Rules,
    since: int = 0,
) -> Records:
    """`days` are the fisher-days in a unit of the table's effort."""
    years, entries = logbook.table.set_index("year").astype(float), detail.entries
    caveats = []
    if "effort" not in years:
        years["effort"] = years["catch"] / years["index"].where(years["index"] > 0)
        caveats.append(caveat("no_effort"))
    years["effort"] *= days
    records = Records(years, years, caveats, has_effort="effort" in logbook.table)
    if len(records.recent) < RECENT:
        raise InputError("Under three years have both a catch and an effort. Add more.")
    records.since = since
    as_logged = records.recent["effort"].mean()
    if len(entries) > len(years):
        _add_detail(records, detail, days, rules)
    _raise_to_landings(records, None if isinstance(coverage, str) else coverage)
    records.logged = records.years.copy()

    counts_trips = any(word in (logbook.effort_unit or "").lower() for word in _TRIP_WORDS)
    stated = isinstance(coverage, str)
    if stated or (coverage is None and detail.are_trips and recording.is_sample(entries, days)):
        sample = caveat("sample_stated" if stated else "sample")
        records.caveats = [sample, *(c for c in caveats if c.name != "part_year")]
        _make_steady(records, as_logged)
    elif coverage is None and counts_trips and (times := recording.erratic(years["effort"])):
        records.caveats.insert(0, caveat("uneven_sums", times=times))
        records.sampled = True
    elif coverage is None and detail.are_trips:
        records.caveats.append(caveat("taken_as_whole"))
    if detail.are_trips:
        sums_matter = not records.sampled and not isinstance(coverage, pd.DataFrame)
        records.caveats += recording.breaks(entries, sums_matter)
    span = np.arange(records.years.index.min(), records.years.index.max() + 1)
    if len(gaps := np.setdiff1d(span, records.years["catch"].dropna().index)):
        records.caveats.append(caveat("years_filled", years=name_years(gaps).english))
    return records


def well_logged(rates: pd.Series, entries: pd.DataFrame, are_trips: bool) -> pd.Series:
    """The catch rates of the years that have enough entries."""
    counts = entries.groupby("year").size()
    return rates[counts >= (min(_FEWEST_TRIPS, counts.median()) if are_trips else 1)]


def _add_detail(records: Records, detail: Detail, days: float, rules: Rules) -> None:
    entries, years = detail.entries, records.years
    effects = standardise(entries)
    years["index"] = well_logged(effects.years, entries, detail.are_trips)
    records.skill_spread, records.skills = effects.skill_spread, effects.skills
    if "effort" in entries:
        effort = entries["effort"].fillna(entries["effort"].median())
    else:
        effort = (entries["catch"] / entries["index"]).fillna(0) if "index" in entries else 1.0
    entries = entries.assign(effort=days * effort).replace(np.inf, 0.0)
    if detail.are_trips:
        lately = entries["year"] > entries["year"].max() - RECENT
        records.trip_days = float(entries.loc[lately, "effort"].mean())
        records.large_trip = float(entries.loc[lately, "catch"].quantile(0.95))
    if "fisher" in entries:
        records.boats = entries.groupby(["year", "fisher"])["effort"].sum()
    if "month" in entries and entries["month"].nunique() >= 4 and len(effects.by_month):
        _add_seasons(records, entries, effects.by_month, rules)


def months_shown(records: Records, rules: Rules) -> np.ndarray:
    """Each month's logged fishing, as a share of what it would be if it were open. A month that
    is mostly closed gets none: it shows the will to cheat, and not the season."""
    assert records.monthly is not None
    open_share, catch = rules.open_months, records.monthly["catch"].to_numpy()
    if catch[closed := open_share == 0].sum() / 12 <= _KEPT:
        return open_share
    illegal = np.where(closed, catch, np.minimum(catch, (1 - open_share) * catch[closed].mean()))
    records.logs_all, records.illegal_share = True, float(illegal.sum() / 12)
    records.caveats.append(caveat("closure_not_kept", share=records.illegal_share))
    legal = np.divide(catch - illegal, catch, np.ones(12), where=catch > 0).clip(open_share, 1)
    return np.where(open_share >= 0.5, open_share / np.maximum(legal, 0.5), 0.0)


def _add_seasons(records: Records, rows: pd.DataFrame, rates: pd.DataFrame, rules: Rules) -> None:
    sums = {name: seasons.monthly_sums(rows, name) for name in ("catch", "effort")}
    early = rates.index.get_level_values("year") < records.since
    if early.any() and not early.all():
        before = sums["effort"].loc[: records.since - 1]
        closed = seasons.usual_shares(before)[0][rules.open_months == 0]
        if len(closed) and np.mean(closed) < _IDLE:
            records.caveats.append(caveat("closed_before", year=records.since))
        else:
            records.earlier = seasons.fit_seasons(before, rates[early], np.ones(12))
    ruled = {n: each.loc[records.since :] if records.earlier else each for n, each in sums.items()}
    usual = records.monthly = pd.DataFrame({n: seasons.usual_shares(ruled[n])[0] for n in sums})
    idle = (usual["effort"] < _IDLE).to_numpy() & (rules.open_months >= 0.5)
    open_share = months_shown(records, rules)
    if rules.total_quota or rules.harvest_rule:
        open_share[idle] = 0.0  # the quota had run out
        records.quota_lasts = not idle.any()
    elif idle.sum() >= 2 and not rules.closed_season:
        records.caveats.append(caveat("closure_unstated", months=int(idle.sum())))
    if not rates.index.isin(seasons.MONTHS[open_share >= 0.5], level="month").any():
        raise InputError("Every logged month is one that the rules in --under close. Check them.")
    records.seasons = seasons.fit_seasons(ruled["effort"], rates, open_share)

    for year, months in sums["effort"].notna().iloc[[0, -1]].iterrows():
        part = usual[months.to_numpy()].sum() / 12
        if 0 < part["effort"] < 0.85 and part["catch"] > 0:
            records.years.loc[year, ["catch", "effort"]] /= part
            records.caveats.append(caveat("part_year", year=int(year), months=int(months.sum())))


def _raise_to_landings(records: Records, coverage: Any) -> None:
    years = records.years
    if not isinstance(coverage, pd.DataFrame):
        shares = pd.Series(np.sqrt(np.prod(coverage or (1, 1))), years.index)
    else:
        shares = (
            coverage["coverage"] if "coverage" in coverage else years["catch"] / coverage["catch"]
        )
        shares = shares.reindex(years.index)
        if len(lacking := years.index[shares.isna() & (years["catch"] > 0)]):
            raise InputError(
                "The --coverage table lacks {years}. Add each.", years=name_years(lacking)
            )
        if len(over := years.index[shares > 1.25]):
            raise InputError(
                "The --coverage table has less landed than the logbook in {years}. Check it, "
                "and put its unit in the heading, as in catch (t).",
                years=name_years(over),
            )
    years[["catch", "effort"]] = years[["catch", "effort"]].div(shares.where(shares > 0), axis=0)
    records.coverage = float(shares[shares > 0].tail(RECENT).mean())
    if isinstance(coverage, pd.DataFrame) and "catch" in coverage:
        # Landings from before the logbook tell of the stock too.
        landed = coverage["catch"].loc[: years.index.max()]
        records.years = years.reindex(years.index.union(landed.index)).assign(catch=landed)


def _make_steady(records: Records, effort: float) -> None:
    """Only a sample's catch rate is news of the fishery. Its catches follow that rate."""
    years, recent = records.years, records.recent
    if "index" not in years:
        years["index"] = years["catch"] / years["effort"].where(years["effort"] > 0)
    index = years["index"].where(years["index"] > 0).interpolate(limit_direction="both")
    rate = recent["catch"].sum() / (recent["effort"] * index[recent.index]).sum() * index
    records.years = years.assign(effort=effort, catch=effort * rate)
    records.sampled = records.steady = True
