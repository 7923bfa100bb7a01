"""What the calls that read tables share."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from inspect import signature
from pathlib import Path
from typing import Any

from abm.errors import InputError
from abm.messages import about, messages_in, renamed
from abm.readers import Gauge, read_gauge
from abm.readers.frames import Table, as_file


def options_of(reader: Callable[..., Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every option of a reader: those given, and its defaults."""
    arguments = signature(reader).bind("", **given)
    arguments.apply_defaults()
    return dict(list(arguments.arguments.items())[1:])


def read_river(river: Table, options: Mapping[str, Any] | None, table: Mapping[str, Any]) -> Gauge:
    """The gauge record of a call whose main table is another. Its flags start with --river-."""
    names = [name.replace("_", "-") for name in options_of(read_gauge, {})]
    flags, given = {f"--{name}": f"--river-{name}" for name in names}, dict(options or {})
    given["date_order"] = given.get("date_order") or table.get("date_order")
    try:
        with as_file(river, given) as path:
            gauge = read_gauge(path, **given)
    except InputError as error:
        raise InputError(renamed(error.message, flags)) from None
    notes = [about(path.name, renamed(each, flags)) for each in messages_in(gauge)]
    return replace(gauge, warnings=notes)


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on a complaint from a method, which sees only the table."""
    try:
        yield
    except InputError as error:
        raise InputError(about(path, error.message)) from None
