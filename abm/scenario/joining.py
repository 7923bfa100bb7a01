"""Two rules of one kind, as `a+b` joins them. Both are tables of a policy's file."""

from collections.abc import Collection
from typing import Any

from pydantic import ValidationError

from abm.scenario.declare import Section
from abm.scenario.instruments import INSTRUMENTS, ClosedSeason
from abm.scenario.names import named
from abm.scenario.schema import PARAMETERS
from abm.scenario.settings import put_aside_by
from abm.text import folded

Table = dict[str, Any]
Period = tuple[str, str]
_YEARS = ("start_year", "end_year")


def join(name: str, earlier: Table, later: Table, known: Collection[str]) -> Table:
    """The later rule, with the amounts that it does not name; or both closures, if either is of
    some of the `known` species."""
    old, new = (INSTRUMENTS[name].model_validate(each) for each in (earlier, later))
    if isinstance(old, ClosedSeason) and isinstance(new, ClosedSeason):
        alike = all(getattr(old, key) == getattr(new, key) for key in _YEARS)
        alike &= _scope(old)[1] == _scope(new)[1]
        if alike and (old.names or new.names) and _periods(old, known) != _periods(new, known):
            return _both_closures(old, new, known)
    if _scope(old) != _scope(new):  # one species' quota is no amount of another's
        return later
    overruled = {*_YEARS, *(put_aside_by(f"{name}.{key}") for key in later)}
    amounts = (key for key in earlier if PARAMETERS[f"{name}.{key}"].limits or key == "split")
    table = {key: earlier[key] for key in amounts if key not in overruled} | later
    try:
        INSTRUMENTS[name].model_validate(table)
    except ValidationError:  # they do not go together, as a limit above the new trigger
        return later
    return table


def lost_values(name: str, old: Section, new: Section, known: Collection[str]) -> Table:
    """By dotted key, those of a rule that a later one has changed."""
    before, after = dict(old), dict(new)
    if isinstance(old, ClosedSeason) and isinstance(new, ClosedSeason):
        periods = _periods(new, known)
        return {
            f"{name}.{key}": before[key]
            for key in (*_YEARS, "grounds")
            if before[key] != after[key]
        } | {
            f"{name}.dates.{species}" if species else f"{name}.dates": days
            for species, days in _periods(old, known).items()
            if periods.get(species, periods.get(None)) != days
        }
    idle = {key for key, rival in old.RIVALS.items() if before[rival] is not None}
    after |= {key: None for key, rival in new.RIVALS.items() if after[rival] is not None}
    return {
        f"{name}.{key}": value
        for key, value in before.items()
        if value != after[key] and key not in (*idle, "skip_unknown")
        if value is not None or key in ("species", "grounds", "end_year")
    }


def _scope(rule: object) -> list[set[str]]:
    return [set(map(folded, getattr(rule, key, None) or ())) for key in ("species", "grounds")]


def _periods(closure: ClosedSeason, known: Collection[str]) -> dict[str | None, Period]:
    """By species, as the fishery spells it. None stands for all that are not named."""
    usual = closure.start, closure.last_day
    found: dict[str | None, Period] = {} if closure.species else {None: usual}
    for name, days in (dict.fromkeys(closure.species or (), usual) | (closure.dates or {})).items():
        if spelt := named(name, known) if known else name:
            found[spelt] = days
    return found


def _both_closures(old: ClosedSeason, new: ClosedSeason, known: Collection[str]) -> Table:
    """A species that is named keeps its own dates, whichever closure comes first."""
    periods = _periods(old, known) | _periods(new, known)
    # The subsidy is paid over the main period: that of the most species, and then the longest.
    main = periods.get(None) or max(
        sorted(periods.values()),
        key=lambda days: (list(periods.values()).count(days), _length(days)),
    )
    own = {name: periods[name] for name in sorted(filter(None, periods))}
    table = {
        "start": main[0],
        "end": main[1],
        "species": None if None in periods else [name for name in own if own[name] == main],
        "dates": {name: days for name, days in own.items() if days != main},
        "skip_unknown": not known and (old.skip_unknown or new.skip_unknown),
        **{key: getattr(new, key) for key in (*_YEARS, "grounds")},
    }
    return {key: value for key, value in table.items() if value}


def _length(days: Period) -> int:
    return sum(ClosedSeason(start=days[0], end=days[1]).steps)
