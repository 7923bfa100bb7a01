"""Every message that the catalogues must hold. `make messages` brings them up to date."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from abm.batch.running.experiment import KEYS
from abm.cli.language import commands_under, help_of
from abm.cli.main import command
from abm.model.output.scores import SCORES, SPECIES_SCORES
from abm.paths import whole_file
from abm.scenario import files
from abm.scenario.caveats import NOT_FITTED, SOURCES
from abm.scenario.schema import PARAMETERS
from abm.translation import DOMAIN, LANGUAGES, catalogue
from abm.version import __version__

PACKAGE = Path(__file__).resolve().parents[1]
_KEYWORDS: Any = dict.fromkeys(
    ("say", "deferred", "Message", "InputError", "Stopped", "note", "complaint"), (1,)
)
_KEYWORDS |= dict.fromkeys(("plural", "Counted"), (1, 2))
_METHODS = [("**.py", "python"), ("**.jinja", "jinja2.ext:babel_extract")]
# A two-number fit stores these files' warnings as text. `restate_stored` knows them by this mark.
_OF_CAVEATS = {
    "assessment/dynamic/fit.py", "assessment/production/fit.py", "assessment/series.py",
    "assessment/stored_warnings.py", "calibration/fishery.py", "calibration/logbook.py",
}  # fmt: skip
_FIELDS = [
    ("Plural-Forms", "nplurals=2; plural=(n != 1);"),
    ("Project-Id-Version", f"Piracema {__version__}"),
    ("Last-Translator", "A language model"),
    ("Language-Team", "none"),
    ("Report-Msgid-Bugs-To", "none"),
]
_HEADER = (
    "# Piracema in {language}. The translations are model-made; docs/languages.md has their terms."
)


def _declared() -> Iterator[tuple[Any, str]]:
    """The words that are data: of parameters, scores, commands and shipped files."""
    for each in (*PARAMETERS.values(), *KEYS.values()):
        yield from ((text, "parameters") for text in (each.meaning, each.unit, each.source))
    for score in (SCORES | SPECIES_SCORES).values():
        yield from ((text, "scores") for text in (score.label, score.unit, score.meaning))
    for each in commands_under(command()):
        for part in (each, *each.params):
            yield help_of(part), "cli"
    yield from ((text, "source") for text in SOURCES.values())
    yield NOT_FITTED, "caveats"
    for kind in files.KINDS:
        for name in files.shipped(kind):
            tables = files.read(kind, name).tables
            origin = tables.get("origin", {})
            yield tables["description"], "shipped"
            yield origin.get("source"), "source"
            yield from ((caveat, "caveats") for caveat in origin.get("caveats", ()))


def messages() -> Catalog:
    """With no line numbers, which every edit would change."""
    found = Catalog(project="Piracema", domain=DOMAIN)
    marked = extract_from_dir(PACKAGE, _METHODS, keywords=_KEYWORDS)
    for text, place in (*((text, file) for file, _, text, *_ in marked), *_declared()):
        if text:
            place = Path(place).as_posix()
            found.add(text, locations=[(place, 0), *[("caveats", 0)] * (place in _OF_CAVEATS)])
    return found


def update(code: str) -> None:
    old = catalogue(code)
    new = Catalog(
        code, DOMAIN, _HEADER.format(language=LANGUAGES[code]), "Piracema", fuzzy=False,
        creation_date=old.creation_date, revision_date=old.creation_date,
    )  # fmt: skip
    new.mime_headers = _FIELDS
    for message in filter(lambda each: each.id, messages()):
        known = old.get(message.id)
        same = known is not None and known.id == message.id
        new.add(message.id, known.string if same else None, sorted(set(message.locations)))
    path = PACKAGE / "locale" / code / "LC_MESSAGES" / f"{DOMAIN}.po"
    with whole_file(path) as draft, draft.open("wb") as file:
        write_po(file, new, width=100, include_lineno=False, sort_output=True)


if __name__ == "__main__":
    for each in list(LANGUAGES)[1:]:
        update(each)
