"""How compiled code sees blocks of columns, and the world that holds them.

As tuples of arrays they would be hundreds of arguments to every rule, and most of the compiling.
Here each is an address. Every column has a type of its own, which tells LLVM that no two overlap,
so that it vectorises the loops. Indices are not checked, and do not count from the end.
"""

import functools
import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import templates
from numba.extending import (
    NativeValue,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
    unbox,
)

from abm.kernel.depths import depths, places

_ADDRESS = types.CPointer(types.float64)
_MEMBERS = [("data", _ADDRESS), ("width", types.intp), ("rows", types.intp), ("count", types.intp)]
_WORD = cgutils.intp_t


class BlockType(types.Type):
    def __init__(self, kind: type, mixed: bool) -> None:
        self.kind, self.mixed = kind, mixed
        super().__init__(kind.__name__ + "Mixed" * mixed)


class ColumnType(types.Type):
    """`label` is empty for the whole block. A column that is not `stored` reads as 0."""

    def __init__(self, label: str, ndim: int, stored: bool = True) -> None:
        self.label, self.ndim, self.stored = label, ndim, stored
        super().__init__(f"Column({label}, {ndim}, {stored})")


class WorldType(types.Type):
    """The address of a header, which has four words for each member."""

    def __init__(self, members: tuple[tuple[str, Any], ...]) -> None:
        self.members = members
        super().__init__("World" + "Mixed" * members[0][1].mixed)

    @property
    def key(self) -> Any:
        return self.members


block_type = functools.cache(BlockType)


@register_model(BlockType)
@register_model(ColumnType)
class _Columns(models.StructModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _MEMBERS)


@register_model(WorldType)
class _Header(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


def _field_type(block: BlockType, name: str) -> Any:
    if depth := depths(block.kind).get(name):
        stored = name in places(block.kind, block.mixed)
        return ColumnType(f"{block.kind.__name__}.{name}", 1 + bool(depth.per_species), stored)
    return {"every": ColumnType("", 2), "species": types.intp, "mixed": types.boolean}.get(name)


@templates.infer_getattr
class _BlockFields(templates.AttributeTemplate):
    key = BlockType

    def generic_resolve(self, block: BlockType, name: str) -> Any:
        return _field_type(block, name)


@templates.infer_getattr
class _WorldMembers(templates.AttributeTemplate):
    key = WorldType

    def generic_resolve(self, world: WorldType, name: str) -> Any:
        return dict(world.members).get(name)


@type_callable(operator.getitem)
def _read_type(_: Any) -> Any:
    def typer(column: Any, index: Any) -> Any:
        if isinstance(column, ColumnType):
            one_row = column.ndim == 2 and isinstance(index, types.Integer)
            return ColumnType(column.label, 1, column.stored) if one_row else types.float64
        return None

    return typer


@type_callable(operator.setitem)
def _write_type(_: Any) -> Any:
    return lambda column, index, value: types.none if isinstance(column, ColumnType) else None


@type_callable(len)
def _length_type(_: Any) -> Any:
    return lambda column: types.intp if isinstance(column, ColumnType) else None


def _moved(builder: Any, columns: Any, by: Any) -> Any:
    """The same columns, from a later one on."""
    data, width = (builder.extract_value(columns, member) for member in (0, 1))
    moved = builder.gep(data, [builder.mul(by, width)], inbounds=True)
    return builder.insert_value(columns, moved, 0)


@lower_getattr_generic(BlockType)
def _field(context: Any, builder: Any, block: BlockType, value: Any, name: str) -> Any:
    species = builder.extract_value(value, 3) if block.mixed else _WORD(1)
    if name in ("species", "mixed"):
        return species if name == "species" else context.get_constant(types.boolean, block.mixed)
    plain, by_species = places(block.kind, block.mixed).get(name, (0, 0))
    first = builder.add(_WORD(plain), builder.mul(_WORD(by_species), species))
    if name == "every":
        return builder.insert_value(value, first, 3)
    count = builder.mul(_WORD(depths(block.kind)[name].per_species), species)
    return builder.insert_value(_moved(builder, value, first), count, 3)


def _place(context: Any, builder: Any, kind: Any, column: Any, index: Any) -> Any:
    if isinstance(kind, types.BaseTuple):
        which, index = cgutils.unpack_tuple(builder, index)
        column = _moved(builder, column, context.cast(builder, which, kind[0], types.intp))
        kind = kind[1]
    row = context.cast(builder, index, kind, types.intp)
    return builder.gep(builder.extract_value(column, 0), [row], inbounds=True)


def _tagged(builder: Any, access: Any, column: ColumnType) -> Any:
    if column.label:
        node, zero = builder.module.add_metadata, ir.IntType(64)(0)
        kind = node([column.label, node(["columns"]), zero])
        access.set_metadata("tbaa", node([kind, kind, zero]))
    return access


@lower_builtin(operator.getitem, ColumnType, types.Any)
def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column, index = signature.args
    if isinstance(signature.return_type, ColumnType):
        return _moved(builder, arguments[0], context.cast(builder, arguments[1], index, types.intp))
    if not column.stored:
        return context.get_constant(types.float64, 0.0)
    return _tagged(builder, builder.load(_place(context, builder, index, *arguments)), column)


@lower_builtin(operator.setitem, ColumnType, types.Any, types.Any)
def _write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    column, index, given = signature.args
    if column.stored:
        value = context.cast(builder, arguments[2], given, types.float64)
        place = _place(context, builder, index, *arguments[:2])
        _tagged(builder, builder.store(value, place), column)
    return context.get_dummy_value()


@lower_builtin(len, ColumnType)
def _length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1 + signature.args[0].ndim)


def _from_words(context: Any, builder: Any, kind: Any, words: list[Any]) -> Any:
    """A block, a record or an array, from its address and its sizes."""
    if isinstance(kind, types.Record):
        return builder.inttoptr(words[0], context.get_value_type(kind))
    if isinstance(kind, BlockType):
        data = builder.inttoptr(words[0], context.get_value_type(_ADDRESS))
        return cgutils.make_anonymous_struct(builder, [data, *words[1:]])
    array, element = context.make_array(kind)(context, builder), context.get_data_type(kind.dtype)
    size = _WORD(context.get_abi_sizeof(element))
    strides = [builder.mul(size, words[2]), size][-kind.ndim :]
    data = builder.inttoptr(words[0], element.as_pointer())
    shape = words[1 : 1 + kind.ndim]
    context.populate_array(
        array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None
    )
    return array._getvalue()


@lower_getattr_generic(WorldType)
def _member(context: Any, builder: Any, world: WorldType, header: Any, name: str) -> Any:
    first = 4 * list(dict(world.members)).index(name)
    words = [builder.load(builder.gep(header, [_WORD(first + k)])) for k in range(4)]
    return _from_words(context, builder, dict(world.members)[name], words)


@unbox(BlockType)
def _unbox_block(kind: BlockType, block: Any, call: Any) -> Any:
    api = call.pyapi
    header = api.object_getattr_string(block, "header")
    words = [api.number_as_ssize_t(api.tuple_getitem(header, k)) for k in range(4)]
    api.decref(header)
    return NativeValue(_from_words(call.context, call.builder, kind, words))


@unbox(WorldType)
def _unbox_world(kind: WorldType, world: Any, call: Any) -> Any:
    address = call.pyapi.object_getattr_string(world, "address")
    word = call.pyapi.number_as_ssize_t(address)
    call.pyapi.decref(address)
    return NativeValue(call.builder.inttoptr(word, _WORD.as_pointer()))
