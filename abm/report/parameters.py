"""A scenario's parameters, with the unit, meaning and origin that each was declared with."""

from abm.scenario import changes
from abm.scenario.declare import ASSUMED
from abm.scenario.files import sealed, toml_heading, toml_value
from abm.scenario.keys import parse_key
from abm.scenario.listing import closing_tables
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS, format_of, keys_of, value_of
from abm.translation import say


def origin_of(scenario: Scenario, key: str) -> str:
    if key in changes.changed(scenario):
        return say("set or edited")
    if key in scenario.origin.unmoved:
        return say("mostly assumed")
    if key in scenario.origin.measured:
        return say("data, or given")
    if key in scenario.origin.solved:
        return say("solved")
    declared = PARAMETERS[key]
    return say(declared.source if value_of(scenario, key) == declared.default else ASSUMED)


def annotated_toml(scenario: Scenario) -> str:
    """A file that loads to the same scenario. Only its comments follow the language."""
    lines, section = [f"format = {format_of(scenario)}"], ""
    for name in ("name", "description", "policy", "currency"):
        lines.append(f"{name} = {toml_value(getattr(scenario, name))}")
    if scenario.subsidy_money is not None:
        stated = f"subsidy_money = {toml_value(scenario.subsidy_money)}"
        meaning = say("What a policy's subsidy pays here (money a year)")
        lines.append(f"{stated:<28} # {meaning}")
    for key in keys_of(scenario):
        table, name, declared = parse_key(key).table, parse_key(key).name, PARAMETERS[key]
        if table != section:
            lines += ["", toml_heading(section := table)]
        value = value_of(scenario, key)
        if value is None:
            line = "# " + say("{key} is unset", key=name)
        else:
            line = f"{name} = {toml_value(value)}"
        about = "; ".join(filter(None, (say(declared.unit), origin_of(scenario, key))))
        lines.append(f"{line:<28} # {say(declared.meaning)} ({about})")
    text = "\n".join(lines + closing_tables(scenario, translated=True))
    return sealed(text) if scenario.history or scenario.draws else text
