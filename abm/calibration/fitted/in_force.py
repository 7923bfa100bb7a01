"""The rules under which a logbook was written."""

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from abm.calibration.fitted.records import Records
from abm.errors import InputError
from abm.readers.cells.words import quote
from abm.scenario.caveats import Caveat, caveat
from abm.scenario.dates import steps_between
from abm.scenario.fitted import Rules
from abm.scenario.instrument import Instrument, Logged
from abm.scenario.instruments import INSTRUMENTS, Quota, in_force
from abm.scenario.policies import ADMINISTRATION
from abm.scenario.scenario import Source, policy_alone, policy_tables

_SLACK, _PASSED = 2 / 3, 1.25  # what was logged ÷ the limit on it; assumed


def with_year(under: Source | None, years: tuple[int, int]) -> tuple[Source | None, int]:
    """From `defeso@2005`, the policy and the year in which it began; 0 if before the logbook."""
    if not isinstance(under, str) or "@" not in under or os.path.exists(under):
        return under, 0
    digits = 4 if years[0] >= 1000 else 1  # a simulated logbook counts its years from 1
    if not (found := re.fullmatch(rf"([^@]+)@ *(\d{{{digits},4}})", under.strip())):
        raise InputError(
            "--under {under} needs one year, at its end, as in defeso@2005.", under=quote(under)
        )
    if (since := int(found[2])) > years[1]:
        raise InputError(
            "--under begins in {since}, after the logbook's last year, {last}. Leave it out, and "
            "try that rule with `piracema compare`.",
            since=since,
            last=years[1],
        )
    return found[1].strip(), since if since > years[0] else 0


def read_rules(under: Source | None) -> tuple[Rules, dict[str, Any]]:
    """A policy's instruments, and what it says of patrols and claims, by dotted key."""
    if under is None:
        return Rules(), {}
    scenario, stated = policy_alone(under), policy_tables(under)
    if scenario.ban and not scenario.ban.species:
        raise InputError("--under has a ban, which leaves nothing to log. Give the earlier rules.")
    rules = {name: stated[name] for name in INSTRUMENTS if name in stated}
    for name, rule in rules.items():
        if rule.get("start_year", 1) != 1 or "end_year" in rule:
            raise InputError(
                "--under gives {name} a start_year or an end_year. Delete it: these are the "
                "rules in force today.",
                name=name,
            )
    given = {f"{n}.{key}": x for n in ADMINISTRATION for key, x in stated.get(n, {}).items()}
    return Rules.model_validate(rules), given


def with_amounts(
    rules: Rules, records: Records, species: Mapping[str, Records], fishers: int, subsidy: float
) -> tuple[Rules, list[Caveat]]:
    """A limit that was in force is no share of an MSY that we estimate afterwards."""
    tables, caveats = rules.model_dump(exclude_unset=True), []
    logged = {"days": float(f"{records.recent['effort'].mean():.4g}"), "count": fishers}
    for name, rule in in_force(rules).items():
        if isinstance(rule, Quota):
            kg = _covered_catch(rule, species)
            logged["kg"] = float(f"{sum(kg.values()):.4g}")
            if len(kg) > 1:
                tables[name].setdefault("split", kg)
        if (amount := rule.amount_key) and tables[name].get(amount) is None:
            tables[name][amount] = logged[amount]
            caveats.append(caveat("limit_from_logbook", instrument=name, amount=logged[amount]))
        if key := rule.TRAITS.starts_afresh:
            tables[name][key] = 1.0
            caveats.append(caveat("starts_afresh", instrument=name))
    if "subsidy" in tables:
        tables["subsidy"] = {"money": subsidy}
    rules = Rules.model_validate(tables)
    for name, rule in in_force(rules).items():
        if (use := _use(rule, records, species) or 0) > _PASSED:
            caveats.append(caveat("limit_passed", instrument=name, times=min(float(use), 1e6)))
    return rules, caveats


def _covered_catch(quota: Quota, species: Mapping[str, Records]) -> dict[str, float]:
    recent = {name: records.recent["catch"].mean() for name, records in species.items()}
    return {name: float(f"{kg:.4g}") for name, kg in recent.items() if quota.covers(name)}


def _use(rule: Instrument, records: Records, species: Mapping[str, Records]) -> float | None:
    """What was logged ÷ the limit on it."""
    catch = {name: each.recent["catch"].mean() for name, each in species.items()}
    used = rule.used(Logged(records.recent["effort"].mean(), catch, records.large_trip))
    return used and used[0] / max(used[1], 1e-9)


def is_limited(rules: Rules, records: Records, species: Mapping[str, Records]) -> bool:
    """Whether a limit may be what holds the fleet back: one far above the catch is not."""
    limits = (rule for rule in in_force(rules).values() if rule.TRAITS.limits_effort)
    return any((_use(rule, records, species) or 1) > _SLACK for rule in limits)


def spawning_share(records: Records, rules: Rules, start: str, end: str) -> pd.Series:
    """Of each year's logged catch, taken in the spawning months."""

    def share(months: Any, open_steps: Any) -> float:
        catch = np.repeat(months, 4) * open_steps
        return float(catch @ steps_between(start, end) / max(catch.sum(), 1e-9))

    months = np.ones(12) if records.monthly is None else records.monthly["catch"].to_numpy()
    shares = pd.Series(
        share(months, 1 if records.logs_all else rules.open_steps), records.years.index
    )
    earlier = records.earlier.effort * records.earlier.rate if records.earlier else np.ones(12)
    return shares.where(shares.index >= records.since, share(earlier, 1))
