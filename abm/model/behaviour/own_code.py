"""What a user's class is made of: its methods, and the user's own values and functions that they
name. Installed libraries are known by name alone."""

import functools
import hashlib
import inspect
import sys
import sysconfig
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

_LIBRARIES = tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})
_PLAIN = (int, float, complex, str, bytes, type(None), range, np.generic)
_UNCOUNTED = {"__doc__", "__module__", "__dict__", "__weakref__", "__firstlineno__", "_abc_impl"}


def _is_own(module: str | None) -> bool:
    if not module or module.partition(".")[0] in ("abm", *sys.stdlib_module_names):
        return False
    file = getattr(sys.modules.get(module), "__file__", None) or ""
    return not file.startswith(_LIBRARIES) and "site-packages" not in file


def _code(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _code(constant)


def _of_function(function: Any) -> list[Any]:
    parts: list[Any] = [function.__defaults__, function.__kwdefaults__]
    parts += [cell.cell_contents for cell in function.__closure__ or ()]
    for code in _code(function.__code__):
        constants = [each for each in code.co_consts if not isinstance(each, types.CodeType)]
        named = [function.__globals__[n] for n in code.co_names if n in function.__globals__]
        modules = [each for each in named if inspect.ismodule(each) and _is_own(each.__name__)]
        named += [vars(each)[n] for each in modules for n in code.co_names if n in vars(each)]
        parts += [code.co_code, code.co_names, constants, named]
    return parts


def _inside(thing: Any) -> list[Any]:
    if isinstance(thing, dict):
        return list(thing.items())
    if isinstance(thing, set | frozenset):
        return sorted(thing, key=repr)
    if isinstance(thing, list | tuple):
        return list(thing)
    if isinstance(thing, property):
        return [thing.fget, thing.fset]
    if isinstance(thing, functools.partial):
        return [thing.func, thing.args, thing.keywords]
    if inspect.isfunction(thing) and _is_own(thing.__module__):
        return _of_function(thing)
    if inspect.isclass(thing):
        members = {k: v for k, v in vars(thing).items() if k not in _UNCOUNTED}
        return [thing.__bases__, members] if _is_own(thing.__module__) else []
    if inspect.ismodule(thing):
        return []
    for name in ("__wrapped__", "__func__"):
        if hasattr(thing, name):
            return [getattr(thing, name)]
    if hasattr(thing, "to_numpy"):
        return [thing.to_numpy()]
    if isinstance(thing, np.ndarray):
        return [thing.tolist() if thing.dtype.hasobject else thing.tobytes(), thing.shape]
    holds_values = _is_own(kind := type(thing).__module__) or kind.startswith(("abm.", "types"))
    return [type(thing), getattr(thing, "__dict__", None)] if holds_values else []


def _parts(kind: type) -> Iterator[Any]:
    waiting, seen = [kind], dict[int, Any]()
    while waiting:
        yield (thing := waiting.pop())
        if not isinstance(thing, _PLAIN) and id(thing) not in seen:
            seen[id(thing)] = thing
            waiting += _inside(thing)


def digest(kind: type) -> str:
    """It changes with the code and its constants, and not with comments or layout."""
    found = hashlib.sha256()
    for part in _parts(kind):
        is_named = inspect.isclass(part) or inspect.isroutine(part) or inspect.ismodule(part)
        name = getattr(part, "__name__", "") if is_named else type(part).__name__
        found.update(repr(part if isinstance(part, _PLAIN) else name).encode())
    return found.hexdigest()[:16]


def own_modules(kind: type) -> set[str]:
    names = (
        part.__name__ if inspect.ismodule(part) else getattr(part, "__module__", None)
        for part in _parts(kind)
        if not isinstance(part, _PLAIN)
    )
    return {name for name in names if name in sys.modules and _is_own(name)}
