"""Recording the arithmetic of ordinary Python, so that a kernel can repeat it for other numbers.

A ``Traced`` number behaves as its float does, and writes each operation and each comparison on a
``Tape``. Other numbers that give every comparison the same answer would take the same way through
the code, so ``replay`` gives exactly what the code would. A traced number cannot become a float or
an array: code that would try raises ``TypeError``, and is then simply not recorded.
"""

import functools
import math
import operator
import struct
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .shortcut import NumberLike

Array = NDArray[np.float64]

# Operations, each of which fills the next register. A comparison and its opposite check it.
CONSTANT, ADD, SUBTRACT, MULTIPLY, DIVIDE, POWER, ABS, SQRT, EXP, SIN, TANH = range(11)
LESS, NOT_LESS, EQUAL, NOT_EQUAL = range(11, 15)


class Tape:
    """The operations on some ``inputs``, which are the first registers."""

    def __init__(self, numbers: Sequence[float]) -> None:
        self.inputs = [Traced(number, register, self) for register, number in enumerate(numbers)]
        self.size = len(numbers)
        self.operations: list[float] = []
        """Three numbers each: the operation, and two registers or a constant."""

    def write(self, operation: int, first: float, second: float = 0) -> int:
        """Add an operation, and return its register."""
        self.operations += operation, first, second
        self.size += 1
        return self.size - 1

    def register(self, number: Any) -> int:
        """Where a traced number lies, or a plain one is put."""
        return number.register if type(number) is Traced else self.write(CONSTANT, number)

    def finished(self, row: "Row") -> Array:
        """What ``replay`` reads to give ``row``.

        That is: four counts; the row's constants; the operations; and the place, register and
        factor of each term that is added to the row.
        """
        numbers, start = row.numbers, len(row.numbers)
        own = [(i, x.register, 1) for i, x in enumerate(numbers) if type(x) is Traced]
        constants = [as_array([0.0 if type(x) is Traced else x for x in numbers])]
        terms = [np.array(own).reshape(-1, 3)]
        for part in row.arrays:
            if type(part) is Product:
                registers = np.array([self.register(number) for number in part.numbers])
                places, indices, factors, size = part.matrix
                terms.append(np.column_stack((start + places, registers[indices], factors)))
                constants.append(np.zeros(size))
            else:
                constants.append(part.ravel())
            start += len(constants[-1])
        counts = len(self.inputs), start, len(self.operations) // 3, sum(map(len, terms))
        return np.concatenate([counts, *constants, as_array(self.operations), *terms], axis=None)


def _operator(code: int, operation: Any, swapped: bool = False, negated: bool = False) -> Any:
    """A method of ``Traced``. It is written out flat, since a recording calls it so often."""

    def apply(self: "Traced", other: Any) -> Any:
        tape = self.tape
        if type(other) is Traced:
            number, register = other.value, other.register
        elif isinstance(other, (float, int)):
            number, register = other, tape.write(CONSTANT, other)
        else:
            return NotImplemented
        if swapped:
            value, first, second = operation(number, self.value), register, self.register
        else:
            value, first, second = operation(self.value, number), self.register, register
        if code < LESS:
            return Traced(value, tape.write(code, first, second), tape)
        tape.write(code if value else code + 1, first, second)
        return bool(value) != negated

    return apply


class Traced(NumberLike):
    """A float whose use is written on a tape. It is never NaN."""

    __slots__ = ("register", "tape", "value")
    __array_ufunc__ = None

    def __init__(self, value: float, register: int, tape: Tape) -> None:
        if type(value) is complex or value != value:
            raise TypeError("only real numbers are traced")
        self.value, self.register, self.tape = value, register, tape

    __add__ = __radd__ = _operator(ADD, operator.add)
    __mul__ = __rmul__ = _operator(MULTIPLY, operator.mul)
    __sub__, __rsub__ = (_operator(SUBTRACT, operator.sub, each) for each in (False, True))
    __truediv__, __rtruediv__ = (
        _operator(DIVIDE, operator.truediv, each) for each in (False, True)
    )
    __pow__, __rpow__ = (_operator(POWER, operator.pow, each) for each in (False, True))
    __lt__, __gt__ = (_operator(LESS, operator.lt, each) for each in (False, True))
    __ge__, __le__ = (_operator(LESS, operator.lt, each, negated=True) for each in (False, True))
    __eq__, __ne__ = (_operator(EQUAL, operator.eq, negated=each) for each in (False, True))

    def __neg__(self) -> "Traced":
        return self * -1.0

    def __abs__(self) -> "Traced":
        return Traced(abs(self.value), self.tape.write(ABS, self.register), self.tape)

    def __bool__(self) -> bool:
        return self != 0.0

    def __floor__(self) -> int:
        whole = math.floor(self.value)
        self.tape.write(NOT_LESS, self.register, self.tape.register(whole))
        self.tape.write(LESS, self.register, self.tape.register(whole + 1))
        return whole

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __format__(self, specification: str) -> str:
        # For notes and errors, neither of which is replayed.
        return format(self.value, specification)

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("a traced number is no array")


def _function(code: int, plain: Callable[[float], float]) -> Callable[[float], float]:
    def apply(number: Any) -> Any:
        if type(number) is not Traced:
            return plain(number)
        return Traced(plain(number.value), number.tape.write(code, number.register), number.tape)

    return apply


# Those of `math`, for code that may be traced.
sqrt, exp = _function(SQRT, math.sqrt), _function(EXP, math.exp)
sin, tanh = _function(SIN, math.sin), _function(TANH, math.tanh)


def hypot(x: float, y: float) -> float:
    """The length of (x, y)."""
    return sqrt(x * x + y * y)


class Sparse(NamedTuple):
    """A matrix of ``size`` columns: the column, the row and the value of each entry but zeros."""

    places: NDArray[np.intp]
    indices: NDArray[np.intp]
    factors: Array
    size: int


def sparse(matrix: Array) -> Sparse:
    """``matrix`` as ``product`` takes it."""
    indices, places = matrix.nonzero()
    return Sparse(places, indices, matrix[indices, places], matrix.shape[1])


class Product:
    """What stands for the array of a ``product`` of traced numbers. It can only join a ``Row``."""

    __slots__ = ("matrix", "numbers", "shape")
    __array_ufunc__ = None

    def __init__(self, numbers: Sequence[Any], matrix: Sparse, rows: int) -> None:
        self.numbers, self.matrix, self.shape = numbers, matrix, (rows, matrix.size // rows)

    def __array__(self, *_: Any, **__: Any) -> Any:
        raise TypeError("a traced product is no array")


@functools.lru_cache(maxsize=256)
def _packer(count: int) -> Callable[..., bytes]:
    return struct.Struct(f"{count}d").pack


def as_array(numbers: Sequence[float]) -> Array:
    """Plain numbers as an array, in a third of the time that numpy takes."""
    return np.frombuffer(bytearray(_packer(len(numbers))(*numbers)))


def product(numbers: Sequence[float], matrix: Sparse, rows: int) -> Array:
    """``numbers @ matrix`` folded into ``rows``, summed in the order in which ``replay`` sums."""
    places, indices, factors, size = matrix
    try:
        terms = as_array(numbers)[indices]
    except struct.error:
        return Product(numbers, matrix, rows)  # type: ignore[return-value]
    terms *= factors
    return np.bincount(places, terms, size).reshape(rows, -1)  # type: ignore[return-value]


class Row(NamedTuple):
    """Some ``numbers``, and then all the items of some ``arrays`` and products."""

    numbers: list[Any]
    arrays: list[Any]


def joined(row: Row) -> Array:
    """A row in which nothing is traced, as one array."""
    return np.concatenate((as_array(row.numbers), *row.arrays), axis=None)
