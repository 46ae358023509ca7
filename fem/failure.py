"""Loading unloaded structures until they fail, from blueprint to peak in one call of a kernel.

It does what one stage of a ``Structure`` does, without the Python between the parts.
"""

import math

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
from .setup import beams_in, construct, linearisation, room_for

WATCHED = 4
# The columns of a case's peak. From `LOAD` on are the load factor and the watched values at the
# peak. `STEPS` counts the steps, and `DOUBT` is 1 if `verdict.doubtful_peak` may have a warning.
OUTCOME, STEPS, STEP, MODE, BRANCH, DOUBT, LOAD = range(7)
COLUMNS = LOAD + 1 + WATCHED
# Beyond so many steps, or steps of all elements, a path ends as RUNNING, so that Ctrl-C is heard.
_MOST_STEPS, _MOST_ELEMENT_STEPS = 150, 4000


def plans(
    mesh: Mesh, controls: tuple[float, ...], watched: tuple[int, ...], loads: list[float]
) -> Array:
    """A row for each case of a mesh whose numbers may vary. ``watched`` are columns of ``rows``."""
    numbers, arrays = blueprint(mesh)
    return joined([*controls, *watched, len(loads), *loads, *numbers], arrays)


def fail(mesh: Mesh, cases: Array, reduced: int) -> tuple[Array, Array]:
    """The peak of each row of ``plans``, and the recorded rows of the last."""
    count = _MOST_ELEMENT_STEPS // len(mesh.beams)
    rows = np.empty((1 + (count if count < _MOST_STEPS else _MOST_STEPS), row_size(mesh)))
    peaks = np.empty((len(cases), COLUMNS))
    _fail_each(cases, np.empty(_room(cases)), rows, peaks, linearisation(reduced), int(reduced))
    return peaks, rows


def beams(mesh: Mesh, plan: Array, reduced: int) -> np.ndarray:
    """The elements' records, which a result would be slow to keep in case they are wanted."""
    memory, no_steps = np.empty(_room(plan)), np.empty((1, row_size(mesh)))
    _fail_each(plan, memory, no_steps, np.empty((1, COLUMNS)), linearisation(reduced), int(reduced))
    return beams_in(memory)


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
def _fail_each(
    cases: Array, memory: Array, rows: Array, peaks: Array, linearise: int, reduced: int
) -> None:
    for case in range(len(cases)):
        plan, peak = pointer(cases, case * cases.shape[1]), pointer(peaks, case * COLUMNS)
        arrays = reference(construct(_blueprint_of(plan), pointer(memory, 0), linearise, reduced))
        for i in range(arrays.loads.shape[1]):
            arrays.loads[REFERENCE, i] = plan[CONTROLS + WATCHED + 1 + i]
        set_controls(arrays.tracer[0], plan, math.inf, 0.0)
        steps = follow(arrays, rows)
        peak[OUTCOME], peak[STEPS] = arrays.tracer[0].outcome, steps
        if steps:
            _summarise(rows[:steps], pointer(plan, CONTROLS), arrays.tracer[0].outcome, peak)
