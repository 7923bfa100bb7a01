"""The few operations that have machine code of their own. Each is plain Python too."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import boolean, float64, int64, types, uint32, uint64
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from abm.kernel.compiler import Function
from abm.kernel.records import copy_of

Record = TypeVar("Record")
LANES = 8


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


@_compiled_as(float64(float64, float64), lambda builder, *x: builder.fadd(*x, flags=["reassoc"]))
def add_up(total: float, value: float) -> float:
    """`total + value`, in a loop that may keep a total for each lane of the processor's vectors.
    The order is fixed when the loop is compiled, so a run repeats exactly."""
    return total + value


def _lowest(builder: Any, bits: Any) -> Any:
    return builder.cttz(bits, cgutils.true_bit)


@_compiled_as(int64(int64), _lowest)
def lowest_bit(bits: int) -> int:
    return int(bits & -bits).bit_length() - 1


def lanes_within(column: Any, first: int, low: float, high: float) -> int:
    """A bit for each of `LANES` values from `first` on, set if low < value < high. It may read past
    the column's end, into its padding or the next column."""
    return sum(int(low < x < high) << lane for lane, x in enumerate(column[first : first + LANES]))


type_callable(lanes_within)(lambda _: lambda column, first, low, high: int64)


@lower_builtin(lanes_within, types.Any, types.Integer, types.Float, types.Float)
def _compare_lanes(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column, first, low, high = arguments
    vector = ir.VectorType(ir.DoubleType(), LANES)
    place = builder.gep(builder.extract_value(column, 0), [first])
    values = builder.load(builder.bitcast(place, vector.as_pointer()), align=8)

    def spread(bound: Any) -> Any:
        lanes = ir.Constant(vector, ir.Undefined)
        for lane in range(LANES):
            lanes = builder.insert_element(lanes, bound, cgutils.int32_t(lane))
        return lanes

    above = builder.fcmp_ordered(">", values, spread(low))
    within = builder.and_(above, builder.fcmp_ordered("<", values, spread(high)))
    return builder.zext(builder.bitcast(within, ir.IntType(LANES)), cgutils.intp_t)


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


def snapshot(record: Record, mixed: bool) -> Record:
    """A record's copy, to read in a loop. LLVM keeps the copy's fields in registers; from the
    record itself it would gather, lane by lane, each one that is read under an `if`. In a
    `mixed` fishery the copy would really be made, and cost more than it saves."""
    return record if mixed else copy_of(record)


type_callable(snapshot)(lambda _: lambda record, mixed: record)


@lower_builtin(snapshot, types.Record, types.Boolean)
def _copy_to_stack(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    size = signature.return_type.size
    copy = cgutils.alloca_once(builder, context.get_value_type(float64), size=size // 8)
    record, mixed = arguments
    with builder.if_then(builder.not_(mixed)):
        cgutils.raw_memcpy(builder, copy, record, cgutils.intp_t(size), 1)
    return builder.select(mixed, record, builder.bitcast(copy, record.type))
