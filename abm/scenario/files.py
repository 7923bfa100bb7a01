"""Finding, reading and writing TOML files: fisheries, policies and experiments."""

import difflib
import json
import logging
import os
import re
import textwrap
import tomllib
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

import tomli_w

from abm.errors import InputError
from abm.messages import Message, joined
from abm.readers import read_text
from abm.scenario.instruments import LATEST_FORMAT
from abm.translation import deferred, say

KINDS = {"fishery": "fisheries", "policy": "policies", "experiment": "experiments"}
_NOT_FOUND = {
    "fishery": deferred("{name!r} is neither a file nor a shipped fishery."),
    "policy": deferred("{name!r} is neither a file nor a shipped policy."),
    "experiment": deferred("{name!r} is neither a file nor a shipped experiment."),
}
_CLOSING = "# End of the fishery."
_PROMISE = "# If this file lacks its last line, 'End of the fishery', it was cut short."
# Earlier releases made no promise, but closed every file that opens thus with both tables of draws.
_WITH_DRAWS = "# These are the central values. The draws below are relative"


@dataclass(frozen=True)
class Document:
    label: str  # as the user named it
    path: Path
    text: str
    tables: dict[str, Any]

    @property
    def stem(self) -> str:
        return self.path.stem

    def place(self, key: str) -> Message | str:
        """The file and, if it can be found, the line that sets a dotted key."""
        section, found = "", 0
        for number, line in enumerate(self.text.splitlines(), 1):
            if header := re.match(r"\s*\[\s*([^][=]+?)\s*\]\s*(#|$)", line):
                name = header[1].replace('"', "")
                section = name + "."
            elif "=" in line:
                name = section + line.split("=")[0].strip().strip("\"'")
            else:
                continue
            if name == key or (not found and key.startswith(name + ".")):
                found = number
        return _line_of(self.label, found) if found else self.label


def _line_of(label: str, number: int) -> Message:
    return Message("{file}, line {line}", file=label, line=number)


def did_you_mean(name: str) -> Message:
    return Message("Did you mean {name}?", name=name)


def shipped(kind: str) -> dict[str, Path]:
    package, folder = (
        ("abm.experiments", "") if kind == "experiment" else ("abm.params", KINDS[kind])
    )
    root = Path(str(resources.files(package))) / folder
    return {path.stem: path for path in sorted(root.glob("*.toml"))}


def kind_of(name: str) -> str:
    """Which kind of shipped file a name is."""
    kinds = {known: kind for kind in KINDS for known in shipped(kind)}
    if name not in kinds:
        near = difflib.get_close_matches(name.lower(), kinds, n=1)
        hint = did_you_mean(near[0]) if near else Message("`piracema list` gives the names.")
        fault = Message("{name!r} is neither a file nor a shipped name.", name=name)
        raise InputError(joined([fault, hint]))
    return kinds[name]


def policy_parts(policy: str | os.PathLike[str]) -> list[str]:
    name = os.fspath(policy)
    return [name] if os.path.exists(name) else [part.strip() for part in name.split("+")]


def read(kind: str, source: str | os.PathLike[str]) -> Document:
    """Read a shipped name or a path."""
    label, names = os.fspath(source), shipped(kind)
    path = names.get(label, Path(label))
    if not os.path.exists(path) or not label:
        near = difflib.get_close_matches(label.lower(), names, n=1)
        hint = (
            did_you_mean(near[0]) if near else Message("Shipped: {names}.", names=", ".join(names))
        )
        raise InputError(joined([Message(_NOT_FOUND[kind], name=label), hint]))
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
        raise InputError(
            "{file} is a table, not a TOML file. `piracema calibrate` makes a fishery from it.",
            file=label,
        )
    # Old Macs end lines with a bare return; editors leave no-break spaces.
    text = re.sub(r"\r\n?", "\n", read_text(path)).replace("\u00a0", " ")
    _check_whole(label, text)
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain_syntax(label, text, error)) from None
    except (RecursionError, ValueError):
        raise InputError(
            "{file}: a value is too long or too deeply nested. Mend it.", file=label
        ) from None
    if not tables:
        raise InputError(
            "{file} is empty. `piracema show NAME` prints a file to start from.", file=label
        )
    return document(label, path, text, tables)


def document(label: str, path: Path, text: str, tables: dict[str, Any]) -> Document:
    """Tables, once their format is known to be one that can be read."""
    version = tables.pop("format", 1)
    if str(version) not in map(str, range(1, LATEST_FORMAT + 1)):
        raise InputError(
            "{file}: format = {version!r}, but this Piracema reads up to format "
            "{latest}. Upgrade Piracema, or mend that line.",
            file=label,
            version=version,
            latest=LATEST_FORMAT,
        )
    return Document(label, path, text, tables)


def sealed(text: str) -> str:
    """A fishery's text, which `read` will refuse if it is cut short. Only comments are added."""
    opening = re.sub(r"(?m)^format = .*", rf"\g<0>\n{_PROMISE}", text.rstrip(), count=1)
    return f"{opening}\n\n{_CLOSING}\n"


def _check_whole(label: str, text: str) -> None:
    if _PROMISE in text and _CLOSING not in text:
        raise InputError(
            "{place}: the file was cut short, for it lacks the last line that this one promises. "
            "Copy or calibrate it again. If you removed its end yourself, delete this line too.",
            place=_line_of(label, text[: text.index(_PROMISE)].count("\n") + 1),
        )
    if _CLOSING not in text and _WITH_DRAWS in text and not re.search(r"\[draws\.plus].*\n.", text):
        told = say(
            "{place} tells of draws, but some are missing, so the file may have been cut short. "
            "Calibrate it again. If you removed them yourself, delete that line too.",
            place=_line_of(label, text[: text.index(_WITH_DRAWS)].count("\n") + 1),
        )
        logging.getLogger("abm").warning(say("Warning: {warning}", warning=told))


def _explain_syntax(label: str, text: str, error: Exception) -> Message:
    lines = text.splitlines() or [""]
    found = re.search(r"line (\d+)", str(error))
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()
    value = line.partition("=")[2].split("#")[0]
    if re.search("[“”‘’]", value):
        mend = Message('Use straight quotes (").')
    elif re.fullmatch(r"\s*-?\d[\d.]*(,\d[\d.]*|\.\d+\.[\d.]+| \d[\d ]*)+\s*", value):
        mend = Message("Write numbers with a decimal point and no thousands mark, as in 1234.5.")
    elif "twice" in str(error) or "overwrite" in str(error):
        mend = Message("It is given twice; keep one.")
    else:
        mend = Message('A line is [section] or key = value, with text in "quotes".')
    place = _line_of(label, number)
    fault = Message("{place}: cannot read `{text}` as TOML.", place=place, text=line[:60])
    return joined([fault, mend])


def dumps(tables: dict[str, Any], version: int = 1) -> str:
    return tomli_w.dumps({"format": version} | tables)


def parse_value(text: str) -> Any:
    """A value typed on the command line: TOML if it reads as such, else plain text."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        # TOML has no ".5", "5." or "05", but people do.
        return float(text) if re.fullmatch(r"-?(\d+\.?\d*|\.\d+)", text) else text


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_value(name)


def toml_heading(section: str) -> str:
    """A species' name may hold anything, a dot too."""
    table, _, name = section.partition(".")
    return f"[{table}.{toml_key(name)}]" if name else f"[{table}]"


def toml_value(value: Any) -> str:
    """A value for a file with comments, which the TOML writer cannot make."""
    if isinstance(value, str):  # a JSON string is a TOML string, once it is printable
        return json.dumps("".join(c for c in value if c.isprintable()), ensure_ascii=False)
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{toml_key(k)} = {toml_value(v)}" for k, v in value.items()) + " }"
    if not isinstance(value, tuple | list):
        return repr(value).lower()
    items = [toml_value(item) for item in value]
    if len(line := ", ".join(items)) <= 84:
        return f"[{line}]"
    rows = textwrap.wrap(line, 96, break_on_hyphens=False)
    if any(" " in item for item in items):
        rows = [f"{item}," for item in items]
    return "[\n" + "".join(f"    {row}\n" for row in rows) + "]"
