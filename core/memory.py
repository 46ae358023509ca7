"""How kernels, which cannot allocate, divide a block of memory and pass its parts about."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model
from numba.np.arrayobj import populate_array


class Reference(types.Type):
    """The numba type of a pointer to a named tuple, whose fields are read through it.

    numba passes a tuple of a dozen arrays as some ninety arguments, which costs a small function
    more than its own work.
    """

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Reference({dtype})")


register_model(Reference)(models.PointerModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, kind: Reference, name: str) -> Any:
        return kind.dtype[kind.dtype.fields.index(name)]


@lower_getattr_generic(Reference)
def _read_field(context: Any, builder: Any, kind: Reference, address: Any, name: str) -> Any:
    index = kind.dtype.fields.index(name)
    field = cgutils.gep_inbounds(builder, address, 0, index)
    return context.unpack_value(builder, kind.dtype[index], field)


@intrinsic
def reference(_context: Any, value: Any) -> Any:
    """A ``Reference`` to a copy of a named tuple. It lasts until the calling function returns."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        copy = cgutils.alloca_once(builder, context.get_data_type(value))
        context.pack_value(builder, value, values[0], copy)
        return copy

    return Reference(value)(value), generate


@intrinsic
def view(_context: Any, start: Any, shape: Any, kind: Any) -> Any:
    """The array of a numpy ``kind`` and a ``shape`` (a tuple) at the pointer ``start``."""
    array_type = types.Array(kind.dtype, len(shape), "C")

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        array, sizes = context.make_array(array_type)(context, builder), values[1]
        sizes = cgutils.unpack_tuple(builder, sizes)
        strides = [ir.IntType(64)(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
        for size in reversed(sizes[1:]):
            strides.insert(0, builder.mul(strides[0], size))
        data = builder.bitcast(values[0], array.data.type)
        populate_array(array, data, sizes, strides, strides[-1], meminfo=None)
        return array._getvalue()

    return array_type(start, types.UniTuple(types.int64, len(shape)), kind), generate


@intrinsic
def to_next_line(_context: Any, start: Any) -> Any:
    """How many numbers lie between a pointer and the start of a cache line."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        address = builder.ptrtoint(values[0], ir.IntType(64))
        return builder.lshr(builder.and_(builder.neg(address), address.type(63)), address.type(3))

    return types.int64(start), generate
