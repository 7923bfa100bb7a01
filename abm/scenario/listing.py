"""The tables that close a fishery's file, as lines of commented TOML."""

from collections.abc import Mapping
from typing import Any

from abm.scenario.files import toml_key, toml_value
from abm.scenario.scenario import Scenario
from abm.translation import deferred, say

_ABOUT = {
    "current": deferred("the rules in force, for which the policy `current` stands"),
    "origin": deferred("for the report"),
    "origin.fitted": deferred("the values as fitted, so that a report can state your edits"),
    "history": deferred(
        "catch in kg, effort in fisher-days; stock ÷ B_MSY on 1 January, with its 80% range"
    ),
    "draws.times": deferred(
        "each draw multiplies the central value above; delete a key to be sure of it"
    ),
    "draws.plus": deferred("each draw adds to the central value; to a date, in days"),
}


def closing_tables(
    scenario: Scenario, translated: bool = False, remarks: Mapping[str, str] = {}
) -> list[str]:
    """Only the comments are ever `translated`. `remarks` are further ones, by table."""
    tables: dict[str, Any] = {}
    if scenario.current:
        rules = scenario.current.model_dump(exclude_none=True)
        tables["current"] = {}
        for name, rule in rules.items():
            tables[f"current.{name}"] = {
                k: v for k, v in rule.items() if (k, v) != ("start_year", 1)
            }
    tables["origin"] = {k: v for k, v in scenario.origin.model_dump().items() if v}
    if fitted := tables["origin"].pop("fitted", None):
        tables["origin.fitted"] = {toml_value(key): value for key, value in fitted.items()}
    if scenario.history:
        tables["history"] = scenario.history.model_dump(exclude={"species"})
        for name, logged in (scenario.history.species or {}).items():
            tables[f"history.species.{toml_key(name)}"] = logged.model_dump(exclude={"species"})
    for name, keys in scenario.draws or ():
        tables[f"draws.{name}"] = {toml_value(key): values for key, values in keys.items()}
    lines = []
    for name, table in tables.items():
        about = say(_ABOUT.get(name, "")) if translated else _ABOUT.get(name, remarks.get(name))
        lines += ["", f"[{name}]  # {about}" if about else f"[{name}]"]
        lines += [f"{key} = {toml_value(value)}" for key, value in table.items()]
    return lines
