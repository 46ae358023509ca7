"""Meshing a model by replaying how another like it was meshed.

Meshing in Python takes longer than finding a column's peak. So when several models have differed
only in their numbers, the way from those numbers to the plan of a run is recorded. A replay gives
the same plan to the last bit, so no result depends on what was run before.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..core.frozen import Frozen
from ..core.replay import replay, room_for
from ..core.tracing import Array, Tape, as_array, joined
from .jobs import Form, Job, job_of
from .model import Model

Ready = tuple[Array, Form, int]
"""A ``Job`` whose plan is the one row of an array."""

_WORDS = frozenset((str, int, bool, type(None)))
_LONGEST_TUPLE = 32
_MOST_FAMILIES, _MOST_RECORDINGS, _MOST_BYTES = 200, 24, 50e6
# A plan with more numbers takes so long to run that its meshing does not matter.
_LARGEST_PLAN = 20_000
_TAKEN = np.empty(1, np.int64)


class Recording(NamedTuple):
    """A tape that gives plans, the ``room`` that each takes, and the rest of their job."""

    tape: Array
    room: int
    form: Form
    reduced: int


def record(
    job_from: Callable[[Sequence[Any]], Job | None], numbers: Sequence[float], expected: Array
) -> Recording | None:
    """How a job follows from some ``numbers``; None if that cannot be traced.

    It must give them the ``expected`` plan, which was made without tracing.
    """
    tape = Tape(numbers)
    try:
        job = job_from(tape.inputs)
    except (TypeError, AttributeError, ValueError):
        return None
    if job is None or expected.size > _LARGEST_PLAN:
        return None
    finished = tape.finished(job.plan)
    plan = np.empty((1, room_for(finished)))
    agrees = replay(finished, as_array(numbers)[None], plan, _TAKEN)
    if not (agrees and np.array_equal(plan[:, : expected.size], expected)):
        return None
    return Recording(finished, plan.size, job.form, job.reduced)


@dataclass(slots=True)
class _Family:
    """Models that differ only in their numbers. Their branches through the code may differ too."""

    recordings: list[Recording] = field(default_factory=list)
    patience: float = 2
    """How many more models must miss before one is recorded, which costs as much as several."""


_families: dict[tuple[Any, ...], _Family] = {}


def forget() -> None:
    """Drop all recordings, as whoever changes a constant of the code must."""
    _families.clear()


def ready(model: Model, peak_only: bool) -> Ready | None:
    """``job_of``, by a replay if there is one."""
    words: list[Any] = [peak_only]
    numbers: list[float] = []
    try:
        _take_apart(model, words, numbers)
    except TypeError:
        return afresh(model, peak_only)
    key = tuple(words)
    if (family := _families.get(key)) is None:
        if len(_families) >= _MOST_FAMILIES:
            forget()
        family = _families[key] = _Family()
    inputs = as_array(numbers)[None]
    for tape, room, form, reduced in family.recordings:
        plan = np.empty((1, room))
        if replay(tape, inputs, plan, _TAKEN):
            return plan, form, reduced
    found = afresh(model, peak_only)
    family.patience -= 1
    if found and family.patience <= 0:
        recording = record(
            lambda traced: job_of(_with(model, iter(traced)), peak_only), numbers, found[0]
        )
        family.recordings += [recording] if recording else []
        count = len(family.recordings)
        family.patience = 2 + count // 3 if recording and count < _MOST_RECORDINGS else np.inf
        kept = [each for other in list(_families.values()) for each in other.recordings]
        if sum(each.tape.nbytes for each in kept) > _MOST_BYTES:
            forget()
    return found


def afresh(model: Model, peak_only: bool) -> Ready | None:
    """``ready`` without any recording."""
    job = job_of(model, peak_only)
    return job and (joined(job.plan)[None], job.form, job.reduced)


def _take_apart(given: Any, words: list[Any], numbers: list[float]) -> None:
    """Add the floats of an input or a tuple to ``numbers``, and all else to ``words``."""
    if isinstance(given, Frozen):
        values, names = given.__dict__, given.__pydantic_fields_set__
    elif type(given) is tuple and len(given) <= _LONGEST_TUPLE:
        values, names = given, range(len(given))  # type: ignore[assignment]
    else:
        raise TypeError
    words.append(type(given))
    for name in names:
        value = values[name]
        if type(value) is float:
            numbers.append(value)
            words.append(name)
        elif type(value) in _WORDS:
            words.append((name, value))
        else:
            words.append(name)
            _take_apart(value, words, numbers)
    words.append(None)


def _with(given: Any, numbers: Any) -> Any:
    """A copy with the next of ``numbers`` for each float, in the order of ``_take_apart``."""
    if type(given) is float:
        return next(numbers)
    if type(given) is tuple:
        return tuple([_with(item, numbers) for item in given])
    if not isinstance(given, Frozen):
        return given
    names = given.__pydantic_fields_set__
    return given.model_copy(update={name: _with(given.__dict__[name], numbers) for name in names})
