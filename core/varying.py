"""Numbers that differ from case to case, so that one pass of ordinary code serves many cases.

A ``Varying`` number has a value for each case and does arithmetic as a float does. Where the code
takes a decision on it, the pass follows the majority and sets the other cases aside for a later
pass. It cannot be turned into a float or an array: code that would try raises ``TypeError``, and
its cases are then run one by one. So a pass either gives each case its own numbers, or fails.
"""

import functools
import math
import operator
import struct
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .shortcut import NumberLike

Array = NDArray[np.float64]


# No table of a pass holds more numbers than this.
_MOST_NUMBERS = 4_000_000


class TooMany(Exception):
    """A pass has too many cases for their size."""


class Pass:
    """Which of ``count`` cases have agreed with every decision so far."""

    def __init__(self, count: int) -> None:
        self.active, self.left = np.ones(count, bool), count

    def decide(self, holds: NDArray[np.bool_]) -> bool:
        """Whether a condition holds for most active cases. The others cease to be active."""
        if self.left < len(holds):
            holds = holds & self.active
        count = np.count_nonzero(holds)
        if 0 < count < self.left:
            if 2 * count < self.left:
                self.active, self.left = self.active & ~holds, self.left - count
                return False
            self.active, self.left = holds, count
        return bool(count)


def _operator(operation: Any, reflected: bool = False, decides: bool = False) -> Any:
    def apply(self: "Varying", other: Any) -> Any:
        if type(other) is Varying:
            other = other.values
        elif not isinstance(other, float | int):
            return NotImplemented
        values = operation(other, self.values) if reflected else operation(self.values, other)
        return self.cases.decide(values) if decides else Varying(values, self.cases)

    return apply


class Varying(NumberLike):
    """A float for each case of a ``Pass``."""

    __slots__ = ("cases", "values")
    __array_ufunc__ = None

    def __init__(self, values: Array, cases: Pass) -> None:
        self.values, self.cases = values, cases

    __add__ = __radd__ = _operator(operator.add)
    __mul__ = __rmul__ = _operator(operator.mul)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, True)
    __truediv__, __rtruediv__ = _operator(operator.truediv), _operator(operator.truediv, True)
    __pow__, __rpow__ = _operator(operator.pow), _operator(operator.pow, True)
    __lt__, __le__ = _operator(operator.lt, decides=True), _operator(operator.le, decides=True)
    __gt__, __ge__ = _operator(operator.gt, decides=True), _operator(operator.ge, decides=True)
    __eq__, __ne__ = _operator(operator.eq, decides=True), _operator(operator.ne, decides=True)

    def __neg__(self) -> "Varying":
        return Varying(-self.values, self.cases)

    def __abs__(self) -> "Varying":
        return Varying(np.abs(self.values), self.cases)

    def __bool__(self) -> bool:
        return self.cases.decide(self.values != 0)

    def __floor__(self) -> int:
        whole = np.floor(self.values)
        while True:
            first = whole[self.cases.active.argmax()]
            if self.cases.decide(whole == first):
                return int(first)

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __format__(self, _spec: str) -> str:
        # For notes and errors, neither of which a pass reports.
        return "(varies)"

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("a number that varies is no array")


class VaryingArray:
    """An array of ``shape`` for each case, as rows of ``values``. It can only be ``joined``."""

    __slots__ = ("shape", "values")
    __array_ufunc__ = None

    def __init__(self, values: Array, shape: tuple[int, ...]) -> None:
        self.values, self.shape = values, shape

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("an array that varies has no one value")


def _function(plain: Any, elementwise: Any) -> Callable[..., float]:
    def apply(*numbers: Any) -> Any:
        try:
            return plain(*numbers)
        except TypeError:
            cases = next(number.cases for number in numbers if type(number) is Varying)
            return Varying(elementwise(*[getattr(n, "values", n) for n in numbers]), cases)

    return apply


hypot = _function(math.hypot, np.hypot)
sqrt, exp = _function(math.sqrt, np.sqrt), _function(math.exp, np.exp)
sin, tanh = _function(math.sin, np.sin), _function(math.tanh, np.tanh)


def array(numbers: Sequence[Any], rows: int) -> Array:
    """``numbers`` folded into ``rows``. It is a ``VaryingArray`` if a number varies."""
    try:
        return np.ndarray(
            (rows, len(numbers) // rows), float, bytearray(_packer(len(numbers))(*numbers))
        )
    except struct.error:
        folded: Any = VaryingArray(_table(numbers, ()), (rows, len(numbers) // rows))
        return folded


def product(numbers: Sequence[Any], matrix: Array, rows: int) -> Array:
    """``numbers @ matrix``, folded into ``rows``. It is a ``VaryingArray`` if a number varies."""
    try:
        return np.frombuffer(_packer(len(numbers))(*numbers)).dot(matrix).reshape(rows, -1)
    except struct.error:
        table = _table(numbers, ())
        _check_size(len(table), matrix.shape[1])
        folded: Any = VaryingArray(table @ matrix, (rows, matrix.shape[1] // rows))
        return folded


@functools.lru_cache(maxsize=256)
def _packer(count: int) -> Callable[..., bytes]:
    return struct.Struct(f"{count}d").pack


def joined(numbers: Sequence[Any], arrays: Sequence[Any]) -> Array:
    """``numbers`` and then the items of ``arrays``: one row, or a row for each case."""
    try:
        first = np.frombuffer(_packer(len(numbers))(*numbers))
        return np.concatenate((first, *arrays), axis=None)[None]
    except (struct.error, TypeError):
        return _table(numbers, arrays)


def _check_size(cases: int, numbers: int) -> None:
    if cases * numbers > _MOST_NUMBERS:
        raise TooMany


def _table(numbers: Sequence[Any], arrays: Sequence[Any]) -> Array:
    varying = {i: number.values for i, number in enumerate(numbers) if type(number) is Varying}
    blocks = [array.values if type(array) is VaryingArray else array.ravel() for array in arrays]
    count = max(map(len, [*varying.values(), *[block for block in blocks if block.ndim == 2]]))
    end, width = len(numbers), len(numbers) + sum(block.shape[-1] for block in blocks)
    _check_size(count, width)
    table = np.empty((count, width))
    table[:, :end] = [0.0 if i in varying else number for i, number in enumerate(numbers)]
    for i, values in varying.items():
        table[:, i] = values
    for block in blocks:
        table[:, end : (end := end + block.shape[-1])] = block
    return table
