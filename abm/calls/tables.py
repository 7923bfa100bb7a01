"""What the calls that read tables share."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from inspect import signature
from pathlib import Path
from typing import Any

from abm.errors import InputError
from abm.readers import Gauge, read_gauge
from abm.readers.frames import Table, as_file


def options_of(reader: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every option of a reader: those given, and its defaults."""
    arguments = signature(reader).bind("", **given)
    arguments.apply_defaults()
    return dict(list(arguments.arguments.items())[1:])


def read_river(river: Table, options: Mapping[str, Any] | None, table: Mapping[str, Any]) -> Gauge:
    """The gauge record of a call whose main table is another. Its flags start with --river-."""
    names = list(signature(read_gauge).parameters)[1:]
    flags, given = "|".join(name.replace("_", "-") for name in names), dict(options or {})

    def prefixed(message: str) -> str:
        return re.sub(rf"(?<= )--({flags})(?![\w-])", r"--river-\1", message)

    given["date_order"] = given.get("date_order") or table.get("date_order")
    try:
        with as_file(river, given) as path:
            gauge = read_gauge(path, **given)
    except InputError as error:
        raise InputError(prefixed(str(error))) from None
    return replace(gauge, warnings=[f"{path.name}: {prefixed(each)}" for each in gauge.warnings])


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on a complaint from a method, which sees only the table."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
