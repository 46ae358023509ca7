"""Compile settings shared by every kernel. Importing this module loads numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba import types
from numba.core.ccallback import CFunc
from numba.extending import intrinsic

from .kernel_cache import cache_for

Function = TypeVar("Function", bound=Callable[..., Any])

# What annotations in kernels mean: a C pointer to float64, and one row of a structured array.
Pointer = Any
Record = Any

DOUBLES = types.CPointer(types.float64)

_OPTIONS = {
    # Sums may be reordered, so that they vectorise. NaN keeps its meaning: it fails a step.
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
    "error_model": "numpy",
    # Without reference counting a kernel cannot allocate, and passing an array is free.
    "_nrt": False,
}


def _cached(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(no_cfunc_wrapper=True, **_OPTIONS | options)(function)
    dispatcher._cache = cache_for(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and cannot allocate."""
    return _cached(function, nogil=True)


def exact_kernel(function: Function) -> Function:
    """A ``kernel`` that rounds each operation as Python does."""
    return _cached(function, nogil=True, fastmath=False)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. Calling it from Python is an error."""
    return _guarded(_cached(function, no_cpython_wrapper=True))


def inline(function: Function) -> Function:
    """A ``helper`` that is merged into its caller, as the body of a vectorised loop must be."""
    return _guarded(_cached(function, no_cpython_wrapper=True, forceinline=True))


def _guarded(dispatcher: Any) -> Any:
    # Without a Python wrapper, a call from Python would crash the interpreter.
    def refuse(*_: Any, **__: Any) -> None:
        raise TypeError(f"{dispatcher.__name__} can only be called from compiled code")

    # numba would compile the function once more for each constant that is passed to it.
    template = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: template(
        tuple(map(types.unliteral, given)), named
    )
    dispatcher._compile_for_args = refuse
    dispatcher.add_overload = lambda result: dispatcher.overloads.__setitem__(
        tuple(result.signature.args), result
    )
    return dispatcher


def c_function(function: Callable[..., None], *arguments: Any, cache: bool = True) -> CFunc:
    """Compile ``function`` now, for kernels to call by its ``.address``. Keep the result alive."""
    compiled = CFunc(function, (arguments, types.void), locals={}, options=dict(_OPTIONS))
    if cache:
        compiled._cache = cache_for(function)
    compiled.compile()
    return compiled


@intrinsic
def call_address(_context: Any, address: Any, arguments: Any) -> Any:
    """Call the ``c_function`` at an integer address with a tuple of numbers and pointers."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        unpacked = [builder.extract_value(values[1], i) for i in range(len(arguments))]
        function_type = ir.FunctionType(ir.VoidType(), [value.type for value in unpacked])
        builder.call(builder.inttoptr(values[0], function_type.as_pointer()), unpacked)
        return context.get_dummy_value()

    return types.void(types.int64, arguments), generate


@intrinsic
def pointer(_context: Any, source: Any, offset: Any) -> Any:
    """A pointer ``offset`` items into a contiguous array, or beyond another pointer."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        start = values[0]
        if isinstance(source, types.Array):
            start = context.make_array(source)(context, builder, start).data
        return builder.gep(start, [values[1]])

    return types.CPointer(source.dtype)(source, types.int64), generate
