"""Records whose fields are declared as a class's, so that mypy checks every name a rule uses.

The classes are never instantiated: a record is a NumPy one with the class's layout.
"""

import functools
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

Kind = TypeVar("Kind")
_SCALARS = {float: "f8", int: "i8", np.uint64: "u8"}


def fields_of(kind: type) -> dict[str, Any]:
    return get_type_hints(kind, include_extras=True)


@functools.cache
def layout(kind: Any) -> np.dtype[Any]:
    """A field is a number, another record, or floats annotated with their shape."""
    if kind in _SCALARS:
        return np.dtype(_SCALARS[kind])
    if get_origin(kind) is Annotated:
        return np.dtype(("f8", get_args(kind)[1]))
    return np.dtype([(name, layout(field)) for name, field in fields_of(kind).items()], align=True)


def new_record(kind: type[Kind]) -> Kind:
    declared: Any = kind
    return cast(Kind, np.zeros(1, (np.record, layout(declared)))[0])
