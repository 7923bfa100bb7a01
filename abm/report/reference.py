"""The manual's reference page, from the declarations. `make docs` writes it."""

import sys
from collections.abc import Iterable

from abm.batch.running.experiment import KEYS
from abm.model.output.places import GROUND_SCORES
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.scenario.declare import REQUIRED, Declaration, section_type
from abm.scenario.files import toml_value
from abm.scenario.ground import Ground
from abm.scenario.instrument import OfSpecies
from abm.scenario.instruments import INSTRUMENTS
from abm.scenario.keys import ANY_NAME, parse_key
from abm.scenario.nature import Stock
from abm.scenario.scenario import Scenario
from abm.scenario.schema import PARAMETERS
from abm.scenario.shocks import SHOCKS
from abm.scenario.species import Species
from abm.translation import listed

_OPENING = """# Reference

This page is generated from the parameters' declarations by `make docs`.

A fishery file holds any of these sections; `piracema show araguari` prints a whole one. A policy
file holds instruments, `[patrols]` and `[claims]`; `a+b` combines two. `--set section.key=value`
has the last word. Each file can have a `name` and a `description`, and a fishery a `currency`. All
carry a `format` from 1 to 4, and later releases will go on reading them all. Format 2 added
[fitted fisheries](fitting.md#the-file), 3 [species](model.md#several-species), and 4 named grounds
and other keys; `calibrate` writes 4. The source is the default's.
"""
_YEARS = ("start_year", "end_year")
_BY_NAME = {"species": Species, "ground": Ground}
_OF_SPECIES = (".species", ".skip_unknown")
_SCORES = """\
Scores are yearly means over all reported years, unless they say otherwise. PNOF, P100, P50, P10,
STY, LTY and AAVY follow MSEtool's performance metrics, with these differences:

- STY and LTY set the catch against MSY. MSEtool sets it against each simulation's reference yield:
  the highest mean catch over the last five years that a fixed F gives.
- P100, P50 and P10 use the whole stock's mean over the year. MSEtool uses spawning biomass.
- In AAVY, a fall to no catch fails the replicate, as in MSEtool. Two years in a row with no catch
  count as no change, where MSEtool's value is undefined.

`catch_variability` is not MSEtool's, and AAVY is not worked out from it."""


def _table(declared: Iterable[Declaration], sources: bool = True) -> str:
    rows = [["Key", "Default", "Unit", "Range", "Meaning", "Source"], ["---"] * 6]
    for one in declared:
        if one.default is REQUIRED or one.default in (None, {}, ""):
            default = "required" if one.default is REQUIRED else "unset"
        else:
            default = f"`{toml_value(one.default)}`"
        span = " to ".join(f"{end:,.10g}" for end in one.limits or ()) or ", ".join(one.choices)
        source = one.source if default.startswith("`") else ""
        rows.append([f"`{one.key}`", default, one.unit, span, one.meaning, source])
    return "\n".join(f"| {' | '.join(row[: 5 + sources])} |" for row in rows)


def _section(name: str) -> str:
    kind = _BY_NAME.get(name) or section_type(Scenario.model_fields[name].annotation)
    rows = [
        declared
        for key, declared in PARAMETERS.items()
        if key.startswith(f"{name}.") and (name == "patrols" or not key.endswith(_YEARS))
    ]
    if name in _BY_NAME:
        name = f"{name}.{ANY_NAME}"
        rows = [each for each in rows if parse_key(each.key).name not in Stock.model_fields]
    elif name in INSTRUMENTS:
        rows = [
            declared for declared in rows if not declared.key.endswith((*_OF_SPECIES, ".grounds"))
        ]
    about = " ".join((kind.__doc__ or "").split())
    if name in INSTRUMENTS and (needed := INSTRUMENTS[name].TRAITS.format) > 1:
        about += f" A file that has it is of format {needed}."
    return "\n\n".join([f"### `[{name}]`", about, *([_table(rows)] if rows else [])])


def reference_page() -> str:
    sections = dict.fromkeys(parse_key(key).section for key in PARAMETERS if "." in key)
    timed = "Each also takes `start_year` (1 by default) and `end_year`."
    scores = [f"| `{key}` | {score.unit} | {score.meaning} |" for key, score in SCORES.items()]
    of_species = [f"`[{n}]`" for n, kind in INSTRUMENTS.items() if issubclass(kind, OfSpecies)]
    parts = [
        _OPENING.rstrip(),
        "## The fishery",
        _table(declared for key, declared in PARAMETERS.items() if "." not in key),
        *(_section(name) for name in sections if name not in (*INSTRUMENTS, *SHOCKS)),
        "## Instruments",
        timed,
        "Each can [name the grounds](floodplain.md#rules-that-name-grounds) that it covers:",
        _table([PARAMETERS["ban.grounds"]]),
        f"{listed(of_species)} also take these two:",
        _table(PARAMETERS[f"ban{key}"] for key in _OF_SPECIES),
        *map(_section, INSTRUMENTS),
        "## Shocks",
        timed,
        *map(_section, SHOCKS),
        "## Scores",
        _SCORES,
        "\n".join(["| Score | Unit | Meaning |", "|---|---|---|", *scores]),
        f"Each species has these of its own: {', '.join(f'`{key}`' for key in SPECIES_SCORES)}.",
        "Each named ground has these:",
        "\n".join(
            [
                "| Score | Meaning |",
                "|---|---|",
                *(f"| `{k}` | {x} |" for k, x in GROUND_SCORES.items()),
            ]
        ),
        "## Experiment files",
        _table(KEYS.values(), sources=False),
    ]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    sys.stdout.buffer.write(reference_page().encode())
