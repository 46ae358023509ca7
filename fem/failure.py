"""Loading unloaded structures until they fail, from blueprint to peak in one call of a kernel.

It does what one stage of a ``Structure`` does, without the Python between the parts.
"""

import math
from typing import NamedTuple

import numpy as np

from ..core.jit import Pointer, inline, kernel, pointer
from ..core.memory import reference
from ..core.varying import joined
from . import history, outcomes
from .arrays import REFERENCE
from .blueprint import blueprint
from .history import Array, row_size
from .mesh import Mesh
from .path import CONTROLS, follow, set_controls
from .peak import judge
from .setup import construct, room_for

WATCHED = 4
# The columns of `Failures.peaks`. From `LOAD` on are the load factor and the watched values at the
# peak. `STEPS` counts the steps, and `DOUBT` is 1 if `verdict.doubtful_peak` may have a warning.
OUTCOME, STEPS, STEP, MODE, BRANCH, DOUBT, LOAD = range(7)
_COLUMNS = LOAD + 1 + WATCHED
# Beyond so many steps, or steps of all elements, a path ends as RUNNING, so that Ctrl-C is heard.
_MOST_STEPS, _MOST_ELEMENT_STEPS = 150, 4000


class Failures(NamedTuple):
    """The ``peaks`` of all cases, with the recorded ``rows`` and the ``memory`` of the last."""

    peaks: Array
    rows: Array
    memory: Array


def plans(
    mesh: Mesh,
    reduction: tuple[int, int],
    controls: tuple[float, ...],
    watched: tuple[int, ...],
    loads: list[float],
) -> Array:
    """A row of numbers for each case of a mesh whose numbers may vary.

    ``reduction`` is the address of the linearisation and ``work.reduced``, and ``watched`` names
    columns of the recorded rows.
    """
    numbers, arrays = blueprint(mesh, *reduction)
    return joined([*controls, *watched, len(loads), *loads, *numbers], arrays)


def fail(mesh: Mesh, cases: Array) -> Failures:
    """Run the rows that ``plans`` gave for ``mesh``."""
    rows = np.empty((min(_MOST_STEPS, _MOST_ELEMENT_STEPS // len(mesh.beams)) + 1, row_size(mesh)))
    peaks, memory = np.empty((len(cases), _COLUMNS)), np.empty(_room(cases))
    _fail_each(cases, memory, rows, peaks)
    return Failures(peaks, rows, memory)


@inline
def _blueprint_of(plan: Pointer) -> Pointer:
    return pointer(plan, CONTROLS + WATCHED + 1 + int(plan[CONTROLS + WATCHED]))


@kernel
def _room(cases: Array) -> int:
    return room_for(_blueprint_of(pointer(cases, 0)))


@inline
def _summarise(rows: Array, watched: Pointer, outcome: int, peak: Pointer) -> None:
    step, jumped = 0, False
    for i in range(len(rows)):
        step = i if rows[i, history.FACTOR] >= rows[step, history.FACTOR] else step
        jumped |= int(rows[i, history.EVENT]) & outcomes.JUMP != 0
    mode, branch = judge(rows, pointer(rows, history.FACTOR), rows.shape[1], step, outcome)
    peak[STEP], peak[MODE], peak[BRANCH], peak[LOAD] = (
        step,
        mode,
        branch,
        rows[step, history.FACTOR],
    )
    peak[DOUBT] = jumped or rows[step, history.STRAIN] > outcomes.FAR_BEYOND_CRUSHING
    for i in range(WATCHED):
        peak[LOAD + 1 + i] = rows[step, int(watched[i])]


@kernel
def _fail_each(cases: Array, memory: Array, rows: Array, peaks: Array) -> None:
    for case in range(len(cases)):
        plan, peak = pointer(cases, case * cases.shape[1]), pointer(peaks, case * _COLUMNS)
        arrays = reference(construct(_blueprint_of(plan), pointer(memory, 0)))
        for i in range(arrays.loads.shape[1]):
            arrays.loads[REFERENCE, i] = plan[CONTROLS + WATCHED + 1 + i]
        set_controls(arrays.tracer[0], plan, math.inf, 0.0)
        steps = follow(arrays, rows)
        peak[OUTCOME], peak[STEPS] = arrays.tracer[0].outcome, steps
        if steps:
            _summarise(rows[:steps], pointer(plan, CONTROLS), arrays.tracer[0].outcome, peak)
