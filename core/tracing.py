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
        constants = [_array([0.0 if type(x) is Traced else x for x in numbers])]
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
        return np.concatenate([counts, *constants, _array(self.operations), *terms], axis=None)


def _arithmetic(code: int, operation: Any) -> tuple[Any, Any]:
    """An operator's method, and that for the operands the other way round."""

    def forward(self: "Traced", other: Any) -> Any:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        tape, value = self.tape, operation(self.value, _value(other))
        return Traced(value, tape.write(code, self.register, tape.register(other)), tape)

    def reflected(self: "Traced", other: Any) -> Any:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        tape, value = self.tape, operation(other, self.value)
        return Traced(value, tape.write(code, tape.register(other), self.register), tape)

    return forward, reflected


def _comparison(code: int, swapped: bool = False, negated: bool = False) -> Any:
    operation = operator.lt if code == LESS else operator.eq

    def compare(self: "Traced", other: Any) -> Any:
        if not isinstance(other, _OPERANDS):
            return NotImplemented
        tape, (left, right) = self.tape, (other, self) if swapped else (self, other)
        holds = bool(operation(_value(left), _value(right)))
        tape.write(code if holds else code + 1, tape.register(left), tape.register(right))
        return holds != negated

    return compare


def _value(number: Any) -> Any:
    return number.value if type(number) is Traced else number


class Traced(NumberLike):
    """A float whose use is written on a tape. It is never NaN."""

    __slots__ = ("register", "tape", "value")
    __array_ufunc__ = None

    def __init__(self, value: float, register: int, tape: Tape) -> None:
        if type(value) is complex or value != value:
            raise TypeError("only real numbers are traced")
        self.value, self.register, self.tape = value, register, tape

    __add__, __radd__ = _arithmetic(ADD, operator.add)
    __sub__, __rsub__ = _arithmetic(SUBTRACT, operator.sub)
    __mul__, __rmul__ = _arithmetic(MULTIPLY, operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(DIVIDE, operator.truediv)
    __pow__, __rpow__ = _arithmetic(POWER, operator.pow)
    __lt__, __ge__ = _comparison(LESS), _comparison(LESS, negated=True)
    __gt__, __le__ = _comparison(LESS, True), _comparison(LESS, True, negated=True)
    __eq__, __ne__ = _comparison(EQUAL), _comparison(EQUAL, negated=True)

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


_OPERANDS = (Traced, float, int)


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


def _array(numbers: Sequence[float]) -> Array:
    """Plain numbers as a read-only array, in a third of the time that numpy takes."""
    return np.frombuffer(_packer(len(numbers))(*numbers))


def product(numbers: Sequence[float], matrix: Sparse, rows: int) -> Array:
    """``numbers @ matrix`` folded into ``rows``, summed in the order in which ``replay`` sums."""
    places, indices, factors, size = matrix
    try:
        terms = _array(numbers)[indices]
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
    return np.concatenate((_array(row.numbers), *row.arrays), axis=None)
