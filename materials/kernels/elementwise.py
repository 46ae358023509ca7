"""The rest of the arithmetic that laws need on ``core.lanes``: four fibres at once.

Groups hold 4 to 150 fibres. At that size an auto-vectorised loop spends most of its time in
overlap checks and in its scalar remainder, and a loop with an inner loop is not vectorised at all.
Here lanes also divide, compare and mix with plain numbers, and a group may end in a part vector.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from ...core import lanes
from ...core.lanes import WIDTH

# What the annotation means in a kernel: four float64.
Lanes = Any


def _vector(element: Any) -> Any:
    return ir.VectorType(element, WIDTH)


_INT32, _INT64 = ir.IntType(32), ir.IntType(64)
_DOUBLES, _FLAGS = _vector(ir.DoubleType()), _vector(ir.IntType(1))


_LANES = lanes.Lanes("Lanes")


class _MaskType(types.Type):
    pass


_MASK = _MaskType("Mask")


@register_model(_MaskType)
class _MaskModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _FLAGS)


def _repeat(builder: Any, scalar: Any) -> Any:
    empty = ir.Constant(_vector(scalar.type), None)
    first = builder.insert_element(empty, scalar, _INT32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(_vector(_INT32), None))


def _generator(emit: Callable[..., Any]) -> Callable[..., Any]:
    """A code generator that repeats plain numbers across the lanes and then calls ``emit``."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vectors = [
            value
            if kind in (_LANES, _MASK)
            else _repeat(builder, context.cast(builder, value, kind, types.float64))
            for kind, value in zip(signature.args, values, strict=True)
        ]
        return emit(builder, *vectors)

    return generate


def _define(symbols: list[Any], operand: Any, result: Any, emit: Callable[..., Any]) -> None:
    def infer(left: Any, right: Any) -> Any:
        usable = all(kind == operand or isinstance(kind, types.Float) for kind in (left, right))
        return result if usable and operand in (left, right) else None

    for symbol in symbols:
        type_callable(symbol)(lambda _context: infer)
        for kinds in [(operand, operand), (operand, types.Float), (types.Float, operand)]:
            lower_builtin(symbol, *kinds)(_generator(emit))


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(symbol, left, right)


_define([operator.add, operator.iadd], _LANES, _LANES, ir.IRBuilder.fadd)
_define([operator.sub, operator.isub], _LANES, _LANES, ir.IRBuilder.fsub)
_define([operator.mul, operator.imul], _LANES, _LANES, ir.IRBuilder.fmul)
_define([operator.truediv], _LANES, _LANES, ir.IRBuilder.fdiv)
_define([operator.lt], _LANES, _MASK, _comparison("<"))
_define([operator.le], _LANES, _MASK, _comparison("<="))
_define([operator.gt], _LANES, _MASK, _comparison(">"))
_define([operator.ge], _LANES, _MASK, _comparison(">="))
_define([operator.and_], _MASK, _MASK, ir.IRBuilder.and_)
type_callable(operator.neg)(lambda _context: lambda value: _LANES if value == _LANES else None)
lower_builtin(operator.neg, _LANES)(_generator(ir.IRBuilder.fneg))


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _function(name: str) -> Callable[..., Any]:
    return _generator(lambda builder, x: _call(builder, f"llvm.{name}.v{WIDTH}f64", _DOUBLES, x))


def _extreme(symbol: str) -> Callable[..., Any]:
    return _generator(lambda build, a, b: build.select(build.fcmp_ordered(symbol, a, b), a, b))


@intrinsic
def where(_context: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """As ``numpy.where``."""
    return _LANES(condition, chosen, otherwise), _generator(ir.IRBuilder.select)


@intrinsic
def minimum(_context: Any, left: Any, right: Any) -> Any:
    """As ``numpy.minimum``."""
    return _LANES(left, right), _extreme("<")


@intrinsic
def maximum(_context: Any, left: Any, right: Any) -> Any:
    """As ``numpy.maximum``."""
    return _LANES(left, right), _extreme(">")


@intrinsic
def absolute(_context: Any, value: Any) -> Any:
    """As ``numpy.absolute``."""
    return _LANES(value), _function("fabs")


@intrinsic
def sqrt(_context: Any, value: Any) -> Any:
    """As ``numpy.sqrt``."""
    return _LANES(value), _function("sqrt")


@intrinsic
def floor(_context: Any, value: Any) -> Any:
    """As ``numpy.floor``."""
    return _LANES(value), _function("floor")


@intrinsic
def any_lane(_context: Any, condition: Any) -> Any:
    """Whether the condition holds in some lane."""

    def emit(builder: Any, flags: Any) -> Any:
        return _call(builder, f"llvm.vector.reduce.or.v{WIDTH}i1", ir.IntType(1), flags)

    return types.boolean(condition), _generator(emit)


@intrinsic
def binary_exponent(_context: Any, value: Any) -> Any:
    """floor(log2(value)) for a positive, normal value."""

    def emit(builder: Any, number: Any) -> Any:
        bits = builder.lshr(builder.bitcast(number, _vector(_INT64)), _repeat(builder, _INT64(52)))
        biased = builder.trunc(bits, _vector(_INT32))
        return builder.sitofp(builder.sub(biased, _repeat(builder, _INT32(1023))), _DOUBLES)

    return _LANES(value), _generator(emit)


@intrinsic
def two_to(_context: Any, exponent: Any) -> Any:
    """2 to a whole power from -1022 to 1023."""

    def emit(builder: Any, whole: Any) -> Any:
        biased = builder.add(builder.fptosi(whole, _vector(_INT32)), _repeat(builder, _INT32(1023)))
        bits = builder.shl(builder.zext(biased, _vector(_INT64)), _repeat(builder, _INT64(52)))
        return builder.bitcast(bits, _DOUBLES)

    return _LANES(exponent), _generator(emit)


def _locate(builder: Any, data: Any, start: Any, remaining: Any) -> tuple[Any, Any, Any]:
    """The address of a vector, whether all its lanes exist, and which of them do."""
    address = builder.bitcast(builder.gep(data, [start]), _DOUBLES.as_pointer())
    whole = builder.icmp_signed(">=", remaining, _INT64(WIDTH))
    lane = ir.Constant(_vector(_INT32), list(range(WIDTH)))
    limit = _repeat(builder, builder.trunc(remaining, _INT32))
    return address, whole, builder.icmp_signed("<", lane, limit)


@intrinsic
def read(_context: Any, data: Any, start: Any, remaining: Any) -> Any:
    """``data[start : start + 4]``, of which only ``remaining`` are read; the rest are zero."""

    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        address, whole, present = _locate(builder, *values)
        name, zero = f"llvm.masked.load.v{WIDTH}f64.p0", ir.Constant(_DOUBLES, None)
        found = cgutils.alloca_once(builder, _DOUBLES)
        with builder.if_else(whole, likely=True) as (plain, masked):
            with plain:
                builder.store(builder.load(address, align=8), found)
            with masked:
                part = _call(builder, name, _DOUBLES, address, _INT32(8), present, zero)
                builder.store(part, found)
        return builder.load(found)

    return _LANES(data, types.int64, types.int64), generate


@intrinsic
def write(_context: Any, data: Any, start: Any, remaining: Any, value: Any) -> Any:
    """Write at most ``remaining`` lanes from ``data[start]`` on."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        address, whole, present = _locate(builder, *values[:3])
        # A masked store is slow on some processors, so only the last one is masked.
        with builder.if_else(whole, likely=True) as (plain, masked):
            with plain:
                builder.store(values[3], address, align=8)
            with masked:
                name = f"llvm.masked.store.v{WIDTH}f64.p0"
                _call(builder, name, ir.VoidType(), values[3], address, _INT32(8), present)
        return context.get_dummy_value()

    return types.void(data, types.int64, types.int64, _LANES), generate
