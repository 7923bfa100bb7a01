"""A policy in words, with its limits as amounts; and whatever was set, edited or shocked."""

from collections.abc import Iterable
from typing import Any

from abm.model.engine import Prepared
from abm.numerals import money
from abm.rules.parameters import Params
from abm.scenario.changes import as_listed, changed
from abm.scenario.declare import Timed
from abm.scenario.instruments import in_force
from abm.scenario.scenario import Scenario
from abm.scenario.shocks import SHOCKS, Shock
from abm.translation import day_name, plural, say


def describe(scenario: Scenario) -> str:
    """A list of clauses, each of which stands by itself."""
    prepared, present = Prepared(scenario), in_force(scenario).values()
    parts = [_in_years(str(each.described(prepared.basis)), each) for each in present]
    if any(each.TRAITS.yearly for each in present) and prepared.params.normal.opening_week:
        day = day_name(scenario.fishing_year_start)
        parts.append(say("the fishing year starts on {day}", day=day))
    if any(each.by_state for each in present):
        full = scenario.compliance.full
        parts += [say("obeyed by all")] if full else _enforcement(scenario, prepared.params)
    text = "; ".join(parts) or say("no rules")
    return text[0].upper() + text[1:]


def departures(scenarios: Iterable[Scenario]) -> list[str]:
    """One paragraph, or none if the fishery is run as its file has it."""
    settings, edits, shocks = dict[str, Any](), dict[str, Any](), dict[str, None]()
    for scenario in scenarios:
        settings |= scenario.trail.settings
        edits |= {key: x for key, x in changed(scenario).items() if key not in settings}
        shocks |= dict.fromkeys(_shock(x) for name in SHOCKS if (x := getattr(scenario, name)))
    told = [say("Edited since the fit: {values}.", values=as_listed(edits))] * bool(edits)
    told += [say("Set for these runs: {values}.", values=as_listed(settings))] * bool(settings)
    told += [say("The fishery meets: {shocks}.", shocks="; ".join(shocks))] * bool(shocks)
    return [" ".join(told)] if told else []


def _shock(shock: Shock) -> str:
    told = say(shock.phrase, **dict(shock))
    if shock.every > 1:
        told = say("{shock}, one year in {every}", shock=told, every=shock.every)
    elif shock.end_year is None:
        told = say("{shock}, every year", shock=told)
    return _in_years(told, shock)


def _enforcement(scenario: Scenario, params: Params) -> list[str]:
    patrols, currency = scenario.patrols, scenario.currency
    cost, fine, per_kg = (
        money(amount, currency)
        for amount in (params.patrols.cost_money, params.patrols.fine_money, patrols.fine_per_kg)
    )
    out = plural(
        "{n:,} patrol, at {cost} a full year",
        "{n:,} patrols, each at {cost} a full year",
        patrols.count,
        cost=cost,
    )
    return [
        _in_years(out, patrols) if patrols.count else say("no patrols"),
        say("a fine of {fine} plus {per_kg} a kg", fine=fine, per_kg=per_kg)
        if patrols.fine_per_kg
        else say("a fine of {fine}", fine=fine),
    ]


def _in_years(rule: str, section: Timed) -> str:
    if section.end_year:
        return say(
            "{rule}, in years {start_year} to {end_year}",
            rule=rule,
            start_year=section.start_year,
            end_year=section.end_year,
        )
    return (
        say("{rule}, from year {start_year}", rule=rule, start_year=section.start_year)
        if section.start_year > 1
        else rule
    )
