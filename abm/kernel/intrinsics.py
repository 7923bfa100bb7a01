"""The few operations that have machine code of their own. Each is plain Python too."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numba import boolean, float64, types, uint32, uint64
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from abm.kernel.compiler import Function
from abm.kernel.records import copy_of

Record = TypeVar("Record")


def _compiled_as(signature: Any, generate: Callable[..., Any]) -> Callable[[Function], Function]:
    """`generate` takes LLVM's builder, and the arguments as the signature has them."""

    def lower(context: Any, builder: Any, given: Any, arguments: Any) -> Any:
        each = zip(arguments, given.args, signature.args, strict=True)
        return generate(builder, *(context.cast(builder, *argument) for argument in each))

    def register(function: Function) -> Function:
        typer = functools.wraps(function)(lambda *_: signature.return_type)
        type_callable(function)(lambda _: typer)
        lower_builtin(function, types.VarArg(types.Any))(lower)
        return function

    return register


@_compiled_as(float64(boolean, float64, float64), lambda builder, *x: builder.select(*x))
def pick(condition: bool, first: float, second: float) -> float:
    """`first if condition else second`, with no branch. In a loop over fishers, a branch
    makes LLVM load the columns behind it lane by lane, or give up vectorising."""
    return np.float64(first if condition else second)


def _scale(builder: Any, bits: Any, factor: Any, offset: Any) -> Any:
    return builder.add(builder.mul(bits, factor), offset)


def _xorshift(builder: Any, bits: Any, shift: Any) -> Any:
    return builder.xor(bits, builder.lshr(bits, shift))


@_compiled_as(uint64(uint64, uint64, uint64), _scale)
def scale64(bits: Any, factor: Any, offset: Any) -> np.uint64:
    """bits × factor + offset, wrapping round."""
    return np.uint64((int(bits) * int(factor) + int(offset)) % 2**64)


# numba widens all integer arithmetic to 64 bits, which takes several times the vector work.
@_compiled_as(uint32(uint32, uint32, uint32), _scale)
def scale32(bits: Any, factor: Any, offset: Any) -> np.uint32:
    return np.uint32(scale64(bits, factor, offset))


@_compiled_as(uint32(uint32, uint32), _xorshift)
def xorshift32(bits: np.uint32, shift: int) -> np.uint32:
    return bits ^ (bits >> np.uint32(shift))


def snapshot(record: Record) -> Record:
    """A record's copy, to read in a loop. LLVM keeps the copy's fields in registers; from the
    record itself it would gather, lane by lane, each one that is read under an `if`."""
    return copy_of(record)


type_callable(snapshot)(lambda _: lambda record: record)


@lower_builtin(snapshot, types.Record)
def _copy_to_stack(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    size = signature.return_type.size
    copy = cgutils.alloca_once(builder, context.get_value_type(float64), size=size // 8)
    cgutils.raw_memcpy(builder, copy, arguments[0], cgutils.intp_t(size), 1)
    return builder.bitcast(copy, arguments[0].type)
