"""A replay gives what Python gives, to the last bit, or nothing."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

from stanchion.core import tracing
from stanchion.core.replay import replay, room_for
from stanchion.core.tracing import Row, Tape, joined, product, sparse

MATRIX = np.array([[0.3, 0.0, -0.7, 0.0], [0.1, 1.0, 1 / 3, 0.0], [0.9, 0.0, 0.0, 0.0]])
NUMBERS = some.lists(some.floats(-4, 4).map(lambda x: round(x, 2)), min_size=3, max_size=3)


def program(x, y, z):
    """Every operation, from both sides, and every kind of decision."""
    first = [x + y, 1.5 + x, x - z, 2 - y, x * y, 3 * z, -x, abs(y), x / 7, x**2, 1.7**z]
    first += [tracing.exp(x), tracing.sin(y), tracing.tanh(z), tracing.hypot(x, y)]
    second = [min(x, y), max(y, 0.5), x or 9.0, float(math.floor(z / 2)), float(math.ceil(x / 3))]
    second += [1 / z, 1.0 if x <= y else 2.0, tracing.sqrt(y) if x != z and y >= -1 else 0.0]
    return Row(first + second, [np.arange(2.0), product((x, y, 2.5), sparse(MATRIX), 2)])


def recorded(function, numbers):
    tape = Tape(numbers)
    return tape.finished(function(*tape.inputs))


def replayed(tape, cases):
    rows, taken = np.empty((len(cases), room_for(tape))), np.empty(len(cases), np.int64)
    count = replay(tape, np.array(cases, float), rows, taken)
    return dict(zip(taken[:count].tolist(), rows[:, : int(tape[1])], strict=False))


def plain(numbers):
    try:
        return joined(program(*numbers))
    except (ValueError, ZeroDivisionError):
        return None


@given(NUMBERS.filter(lambda numbers: plain(numbers) is not None))
def test_a_replay_equals_python_or_declines(example):
    steps = np.random.default_rng(0).normal(0, [[[0.02]], [[2]]], (2, 60, 3)).reshape(-1, 3)
    cases = [example, *(example + steps).round(2).tolist()]
    rows = replayed(recorded(program, example), cases)
    assert 0 in rows
    assert len(rows) < len(cases)
    for case, row in rows.items():
        assert np.array_equal(row, plain(cases[case]))


@pytest.mark.parametrize(
    ("function", "good", "bad"),
    [
        (lambda x: 1 / x, 2.0, 0.0),
        (tracing.sqrt, 2.0, -1.0),
        (lambda x: x**0.3, 2.0, -1.0),
        (tracing.exp, 2.0, 1000.0),
        (lambda x: x * math.inf, 2.0, 0.0),
    ],
)
def test_a_replay_declines_where_python_would_have_no_number(function, good, bad):
    tape = recorded(lambda x: Row([function(x)], []), [good])
    assert list(replayed(tape, [[bad], [good + 1]])) == [1]


def test_a_product_is_the_product():
    assert product((1.0, 2.0, 3.0), sparse(MATRIX), 2).ravel() == pytest.approx([1, 2, 3] @ MATRIX)


@pytest.mark.parametrize(
    "escape",
    [
        float,
        int,
        round,
        hash,
        math.sqrt,
        np.sqrt,
        lambda x: np.array([x, 1.0]),
        lambda x: np.ones(2) * x,
        lambda x: np.ones(2).__setitem__(0, x) or None,
        lambda x: product((x, 1.0, 1.0), sparse(MATRIX), 2)[0],
        lambda x: np.hstack([product((x, 1.0, 1.0), sparse(MATRIX), 2)] * 2),
    ],
)
def test_a_traced_number_cannot_leave_the_tape_unnoticed(escape):
    with pytest.raises((TypeError, ValueError)):
        escape(Tape([2.0]).inputs[0])
