"""Explicit SIMD for kernels.

LLVM vectorises long loops well, but not sums over a hundred fibres or the rows of an element's
small matrices. ``Lanes`` is four float64 that add and multiply as one number does.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

# With eight, the nine sums of a section would not fit in the registers of AVX2.
WIDTH = 4
_DOUBLE = ir.DoubleType()
_INDEX = ir.IntType(32)
_FUSE = ("contract",)


class Lanes(types.Type):
    """The numba type of ``WIDTH`` numbers."""


_LANES = Lanes("Lanes")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, ir.VectorType(_DOUBLE, WIDTH))


def _address(builder: Any, start: Any, offset: Any, width: int = WIDTH) -> Any:
    vector = ir.VectorType(_DOUBLE, width)
    return builder.bitcast(builder.gep(start, [offset]), vector.as_pointer())


def _repeat(builder: Any, number: Any, width: int = WIDTH) -> Any:
    blank = ir.Constant(ir.VectorType(_DOUBLE, width), ir.Undefined)
    first = builder.insert_element(blank, number, _INDEX(0))
    return builder.shuffle_vector(first, blank, ir.Constant(ir.VectorType(_INDEX, width), None))


@intrinsic
def spread(_context: Any, number: Any) -> Any:
    """One number in every lane."""
    return _LANES(types.float64), lambda _c, builder, _s, values: _repeat(builder, values[0])


@intrinsic
def load(_context: Any, source: Any, index: Any) -> Any:
    """The numbers from ``source[index]`` on, where ``source`` is a pointer."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.load(_address(builder, *values), align=8)

    return _LANES(source, types.int64), generate


@intrinsic
def store(_context: Any, target: Any, index: Any, lanes: Any) -> Any:
    """Write the lanes from ``target[index]`` on."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        builder.store(values[2], _address(builder, *values[:2]), align=8)
        return context.get_dummy_value()

    return types.void(target, types.int64, lanes), generate


@intrinsic
def total(_context: Any, lanes: Any) -> Any:
    """The sum of the lanes."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(_DOUBLE, [_DOUBLE, values[0].type])
        name = f"llvm.vector.reduce.fadd.v{WIDTH}f64"
        reduce = cgutils.get_or_insert_function(builder.module, kind, name)
        return builder.call(reduce, [_DOUBLE(-0.0), values[0]], fastmath=("reassoc",))

    return types.float64(lanes), generate


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def typing(_context: Any) -> Any:
        return lambda left, right: _LANES if left == right == _LANES else None

    @lower_builtin(operation, Lanes, Lanes)
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return getattr(builder, instruction)(*values, flags=_FUSE)


_define(operator.add, "fadd")
_define(operator.iadd, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")


def _pieces(width: int) -> list[tuple[int, int]]:
    """The start and size of each vector of a row. LLVM shuffles those of other sizes at length."""
    return [(start, min(WIDTH, width - start)) for start in range(0, width, WIDTH)]


def _row(builder: Any, start: Any, index: Any, width: int) -> list[Any]:
    """The addresses of the vectors in one row of a matrix."""
    first = builder.gep(start, [builder.mul(index, index.type(width))])
    return [_address(builder, first, index.type(at), size) for at, size in _pieces(width)]


def _accumulate(builder: Any, into: list[Any], factor: Any, vectors: list[Any]) -> None:
    for address, vector in zip(into, vectors, strict=True):
        term = builder.fmul(_repeat(builder, factor, vector.type.count), vector, flags=_FUSE)
        summed = builder.fadd(builder.load(address, align=8), term, flags=_FUSE)
        builder.store(summed, address, align=8)


@intrinsic
def add_row(_context: Any, target: Any, i: Any, factor: Any, source: Any, j: Any) -> Any:
    """``target[i] += factor * source[j]`` for equally wide matrices, the first a record's field."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        def row(kind: Any, matrix: Any, index: Any) -> Any:
            start = context.make_array(kind)(context, builder, matrix).data
            return _row(builder, start, index, target.shape[1])

        added = [builder.load(address, align=8) for address in row(source, *values[3:])]
        _accumulate(builder, row(target, *values[:2]), values[2], added)
        return context.get_dummy_value()

    return types.void(target, types.int64, types.float64, source, types.int64), generate


def _product(target: Any, left: Any, right: Any, transposed: bool, adds: bool) -> Any:
    rows, width = target.shape
    # A few rows are summed at once, in registers, so that they share the loads of `right`.
    band = next(size for size in (3, 2, 1) if rows % size == 0)

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        into, factors, source = (
            context.make_array(kind)(context, builder, value)
            for kind, value in zip((target, left, right), values, strict=True)
        )
        count = builder.extract_value(source.shape, 0)
        stride = builder.extract_value(factors.shape, 1)
        kinds = [ir.VectorType(_DOUBLE, size) for _, size in _pieces(width)]
        sums = [[cgutils.alloca_once(builder, kind) for kind in kinds] for _ in range(band)]
        with cgutils.for_range(builder, count.type(rows // band)) as loop:
            first = builder.mul(loop.index, count.type(band))
            indices = [builder.add(first, count.type(i)) for i in range(band)]
            places = [
                pair
                for i, running in zip(indices, sums, strict=True)
                for pair in zip(_row(builder, into.data, i, width), running, strict=True)
            ]
            for address, held in places:
                zero = ir.Constant(held.allocated_type, None)
                builder.store(builder.load(address, align=8) if adds else zero, held)
            with cgutils.for_range(builder, count) as k:
                row = _row(builder, source.data, k.index, width)
                added = [builder.load(address, align=8) for address in row]
                for i, running in zip(indices, sums, strict=True):
                    major, minor = (k.index, i) if transposed else (i, k.index)
                    at = builder.add(builder.mul(major, stride), minor)
                    factor = builder.load(builder.gep(factors.data, [at]))
                    _accumulate(builder, running, factor, added)
            for address, held in places:
                builder.store(builder.load(held), address, align=8)
        return context.get_dummy_value()

    return types.void(target, left, right), generate


@intrinsic
def add_product(_context: Any, target: Any, left: Any, right: Any) -> Any:
    """``target += left @ right``. Padding of ``left`` beyond the shapes needed is ignored."""
    return _product(target, left, right, transposed=False, adds=True)


@intrinsic
def set_product(_context: Any, target: Any, left: Any, right: Any) -> Any:
    """``target = left @ right``, as ``add_product``."""
    return _product(target, left, right, transposed=False, adds=False)


@intrinsic
def add_transposed_product(_context: Any, target: Any, left: Any, right: Any) -> Any:
    """``target += left.T @ right``, as ``add_product``."""
    return _product(target, left, right, transposed=True, adds=True)


@intrinsic
def set_transposed_product(_context: Any, target: Any, left: Any, right: Any) -> Any:
    """``target = left.T @ right``, as ``add_product``."""
    return _product(target, left, right, transposed=True, adds=False)


@intrinsic
def clear(_context: Any, field: Any) -> Any:
    """Set an array field of a record to zero."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        start = context.make_array(field)(context, builder, values[0]).data
        cgutils.memset(builder, start, ir.IntType(64)(8 * field.nitems), 0)
        return context.get_dummy_value()

    return types.void(field), generate
