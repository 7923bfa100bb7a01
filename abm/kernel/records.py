"""Records whose fields are declared as a class's, so that mypy checks every name a rule uses.

The classes are never instantiated: a record is a NumPy one with the class's layout.
"""

import functools
from typing import Annotated, Any, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

Kind = TypeVar("Kind")
Row = TypeVar("Row", covariant=True)
_SCALARS = {float: "f8", int: "i8", np.uint64: "u8"}


class Rows(Protocol[Row]):
    """An array of records."""

    def __getitem__(self, row: int, /) -> Row: ...

    def __len__(self) -> int: ...


class Record(np.void):  # type: ignore[misc]
    """Its fields are attributes. NumPy's own `record` takes ten times as long to find one."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except (ValueError, IndexError):
            raise AttributeError(name) from None

    __setattr__ = np.void.__setitem__


def fields_of(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, include_extras=True)


@functools.cache
def layout(kind: Any) -> np.dtype[Any]:
    """A field is a number, another record, or an array of either, annotated with its shape."""
    if kind in _SCALARS:
        return np.dtype(_SCALARS[kind])
    if get_origin(kind) is Annotated:
        array, shape = get_args(kind)
        if array is float:  # annotated with its traits
            return layout(float)
        return np.dtype((layout(get_args(array)[0]) if get_origin(array) is Rows else "f8", shape))
    fields = [(name, layout(field)) for name, field in fields_of(kind).items()]
    return np.dtype((Record, np.dtype(fields, align=True)))


def new_record(kind: type[Kind]) -> Kind:
    declared: Any = kind
    return cast(Kind, np.zeros(1, layout(declared))[0])


def copy_of(record: Kind) -> Kind:
    given: Any = record
    return cast(Kind, np.frombuffer(bytearray(given.tobytes()), given.dtype)[0])


def address_of(record: Any) -> int:
    """Of a record that `new_record` or `copy_of` made."""
    return int(record.base.ctypes.data)


def floats_of(record: Any) -> NDArray[np.float64]:
    """A view of a record whose fields are all floats."""
    return np.asarray(record).reshape(1).view(np.float64)
