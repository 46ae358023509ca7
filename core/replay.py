"""Repeating a tape of ``tracing`` for other inputs. Importing this module loads numba."""

import math

import numpy as np

from . import tracing
from .jit import exact_kernel
from .tracing import Array

_HEAD = 4


def room_for(tape: Array) -> int:
    """How many numbers a row of ``replay`` takes: the tape's own row, and then its registers."""
    return int(tape[:3].sum())


@exact_kernel
def replay(tape: Array, inputs: Array, rows: Array, taken: np.ndarray) -> int:
    """Fill ``rows``, in order, for those of the ``inputs`` that agree with every comparison.

    Their indices go to ``taken``, and their count is returned.
    """
    count, size, operations, terms = int(tape[0]), int(tape[1]), int(tape[2]), int(tape[3])
    found = 0
    for case in range(len(inputs)):
        row, registers = rows[found], rows[found, size:]
        for i in range(count):
            registers[i] = inputs[case, i]
        at, agrees = _HEAD + size, True
        for register in range(count, count + operations):
            operation, value = int(tape[at]), tape[at + 1]
            if operation != tracing.CONSTANT:
                first, second = registers[int(value)], registers[int(tape[at + 2])]
                if operation == tracing.MULTIPLY:
                    value = first * second
                elif operation == tracing.ADD:
                    value = first + second
                elif operation == tracing.SUBTRACT:
                    value = first - second
                elif operation >= tracing.EQUAL:
                    agrees = (first == second) == (operation == tracing.EQUAL)
                elif operation >= tracing.LESS:
                    agrees = (first < second) == (operation == tracing.LESS)
                elif operation == tracing.DIVIDE:
                    value, agrees = first / second, second != 0.0
                else:
                    if operation == tracing.POWER:
                        value = first**second
                    elif operation == tracing.ABS:
                        value = abs(first)
                    elif operation == tracing.SQRT:
                        value = math.sqrt(first)
                    elif operation == tracing.EXP:
                        value = math.exp(first)
                    else:
                        value = math.sin(first) if operation == tracing.SIN else math.tanh(first)
                    # Python would have raised an error.
                    agrees = abs(value) < math.inf
                if not agrees or math.isnan(value):
                    break
            registers[register], at = value, at + 3
        else:
            for i in range(size):
                row[i] = tape[_HEAD + i]
            for term in range(at, at + 3 * terms, 3):
                row[int(tape[term])] += tape[term + 2] * registers[int(tape[term + 1])]
            taken[found], found = case, found + 1
    return found
