"""Text that was written for the command line, as the page has it."""

import json
import re
from collections.abc import Iterable

from abm.dashboard.form import FIELDS
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS
from abm.translation import deferred, say

_POOL = deferred("others")  # the species into which a fit pools the rest
# Whatever a message quotes from a user's file stays as it is.
_TERM = re.compile(r"(?<!\w)'[^'\n]*'(?!\w)|(?<![\w-])--([a-z][a-z-]*[a-z])( [a-z]+\b)?")


def on_page(message: object) -> str:
    """A flag becomes the name of its field."""
    return with_pool_named(_TERM.sub(_field_of, str(message)))


def advice_on_page(warning: str) -> str:
    """A key that has a slider, too, becomes its name."""

    def slider(key: re.Match[str]) -> str:
        declared = PARAMETERS.get(key[0])
        return f"“{say(declared.meaning)}”" if declared and declared.usual else key[0]

    return re.sub(r"(?<![\w'.])[a-z_]+\.[a-z_]+(?![\w=])", slider, on_page(warning))


def warnings_on_page(warnings: Iterable[str], fishery: Scenario) -> list[str]:
    """The notes in a fishery's file may be the user's own, and stay as they were written."""
    notes = fishery.origin.warnings[len(fishery.origin.doubts) :]
    return [each if each in notes else advice_on_page(each) for each in warnings]


def _field_of(found: re.Match[str]) -> str:
    flag, after = found[1], found[2] or ""
    if flag is None:
        return found[0]
    if flag not in FIELDS:
        return say("{flag} (on the command line)", flag="--" + flag) + after
    label, _, choices = FIELDS[flag]
    choice = choices.get("yes") or choices.get(after.strip())
    if choice is None:
        return f"“{say(label)}”{after}"
    return f"“{say(label)}: {say(choice)}”" + after * ("yes" in choices)


def with_pool_named(text: str) -> str:
    return re.sub(rf"(?<![\w'.]){_POOL}(?![\w']|\.\w)", say(_POOL), text)


def translated(scenario: Scenario) -> Scenario:
    """With its pool named in the language in force, for figures and reports."""
    species = scenario.species or {}
    if _POOL not in species or say(_POOL) in species:
        return scenario
    tables = scenario.model_dump(exclude_none=True)
    own = {key: tables.pop(key) for key in ("name", "description")}
    notes = {key: tables["origin"].pop(key) for key in ("source", "caveats")}
    text = json.dumps(tables)
    # As a key, a part of a dotted one, a value, or an item of a caveat's list.
    tables = json.loads(re.sub(rf'(?:(?<=[".])|(?<=, )){_POOL}(?=[".,])', say(_POOL), text))
    return Scenario.model_validate(tables | own | {"origin": tables["origin"] | notes})
