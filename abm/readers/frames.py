"""A DataFrame is read as its CSV file would be, so that the two cannot differ."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from abm.errors import InputError
from abm.messages import Message, renamed

if TYPE_CHECKING:
    import pandas as pd

Table: TypeAlias = Union[str, os.PathLike[str], "pd.DataFrame"]


@contextmanager
def as_file(table: Table, options: dict[str, Any] | None = None) -> Iterator[Path]:
    """For a DataFrame, the reader's `options` are told its decimal mark."""
    if isinstance(table, str | os.PathLike):
        yield Path(table)
        return
    if not hasattr(table, "to_csv"):
        raise InputError(
            "A {kind} is no table. Give a path or a DataFrame.", kind=type(table).__name__
        )
    if options is not None:
        options["decimal"] = options.get("decimal") or "point"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        table.to_csv(path, index=any(table.index.names))
        try:
            yield path
        except InputError as error:
            raise InputError(renamed(error.message, {str(path): Message("The table")})) from None
