"""Loading unloaded structures until they fail, from blueprint to peak in one call of a kernel.

It does what one stage of a ``Structure`` does, without the Python between the parts.
"""

import math
import threading
from collections.abc import Sequence

import numpy as np

from ..core.jit import Pointer, helper, inline, kernel, pointer
from ..core.memory import reference, view
from ..core.tracing import Row, joined
from . import blueprint, history, outcomes
from .arrays import NUMBER, REFERENCE
from .history import Array
from .mesh import Mesh
from .path import CONTROLS, follow, set_controls
from .peak import judge
from .setup import beams_in, construct, linearisation, room_for

WATCHED = 4
# The columns of a case's peak. From `LOAD` on are the load factor and the watched values at the
# peak. `STEPS` counts the steps, and `DOUBT` is 1 if `verdict.doubtful_peak` may have a warning.
OUTCOME, STEPS, STEP, MODE, BRANCH, DOUBT, LOAD = range(7)
COLUMNS = LOAD + 1 + WATCHED
# A path ends as RUNNING after so many steps, or numbers in their rows, so that Ctrl-C is heard.
_MOST_STEPS, _RECORDED = 400, 300_000


class _Scratch(threading.local):
    """Memory that a thread uses again and again, which so stays in the processor's cache."""

    def __init__(self) -> None:
        self.arrays = np.empty(100_000), np.empty(_RECORDED), np.empty((1, COLUMNS))


_scratch = _Scratch()


def plan(mesh: Mesh, controls: Sequence[float], watched: Sequence[int], loads: list[float]) -> Row:
    """What is run: the reference ``loads``, with ``WATCHED`` columns of the recorded rows."""
    row = blueprint.blueprint(mesh, False, [*watched, *loads])
    row.numbers[:0] = controls
    return row


def fail(cases: Array, row_size: int, reduced: int) -> Array:
    """The peak of each case, a ``plan`` as a row."""
    peaks = np.empty((len(cases), COLUMNS))
    _run(cases, _scratch.arrays[1], row_size, peaks, reduced)
    return peaks


def fail_one(case: Array, row_size: int, reduced: int) -> tuple[list[float], Array]:
    """The peak of one case, and its recorded rows."""
    _, rows, peaks = _scratch.arrays
    _run(case, rows, row_size, peaks, reduced)
    (peak,) = peaks.tolist()
    return peak, np.ndarray((int(peak[STEPS]), row_size), NUMBER, rows).copy()


def beams(mesh: Mesh, reduced: int) -> np.ndarray:
    """The elements' records, which a result would be slow to keep in case they are wanted."""
    case = joined(plan(mesh, [0.0] * CONTROLS, [0] * WATCHED, [0.0] * mesh.load_size))[None]
    return beams_in(_run(case, np.empty(0), 1, np.empty((1, COLUMNS)), reduced)).copy()


def _run(cases: Array, rows: Array, row_size: int, peaks: Array, reduced: int) -> Array:
    """Returns the memory of the last case."""
    memory, linearise = _scratch.arrays[0], linearisation(reduced)
    while wanted := _fail_each(cases, memory, rows, row_size, peaks, linearise, reduced):
        memory = np.empty(wanted)
    return memory


@helper
def _is_doubtful(rows: Array, step: int) -> bool:
    jumped = False
    for i in range(step, len(rows)):
        jumped |= int(rows[i, history.EVENT]) & outcomes.JUMP != 0
    return jumped or rows[step, history.STRAIN] > outcomes.FAR_BEYOND_CRUSHING


@inline
def _summarise(rows: Array, watched: Pointer, outcome: int, peak: Pointer) -> None:
    step = 0
    for i in range(len(rows)):
        step = i if rows[i, history.FACTOR] >= rows[step, history.FACTOR] else step
    mode, branch = judge(rows, pointer(rows, history.FACTOR), rows.shape[1], step, outcome)
    peak[STEP], peak[MODE], peak[BRANCH], peak[DOUBT] = step, mode, branch, _is_doubtful(rows, step)
    peak[LOAD] = rows[step, history.FACTOR]
    for i in range(WATCHED):
        peak[LOAD + 1 + i] = rows[step, int(watched[i])]


@kernel
def _fail_each(
    cases: Array,
    memory: Array,
    recorded: Array,
    row_size: int,
    peaks: Array,
    linearise: int,
    reduced: int,
) -> int:
    """Returns 0, or else the size that ``memory`` must have."""
    wanted = room_for(pointer(cases, CONTROLS))
    if wanted > len(memory):
        return wanted
    rows = view(
        pointer(recorded, 0), (min(len(recorded) // row_size, _MOST_STEPS), row_size), NUMBER
    )
    for case in range(len(cases)):
        own, peak = pointer(cases, case * cases.shape[1]), pointer(peaks, case * COLUMNS)
        row = pointer(own, CONTROLS)
        arrays, extra = (
            reference(construct(row, pointer(memory, 0), linearise, reduced)),
            blueprint.extra_of(row),
        )
        for i in range(arrays.loads.shape[1]):
            arrays.loads[REFERENCE, i] = extra[WATCHED + i]
        set_controls(arrays.tracer[0], own, math.inf, 0.0)
        steps = follow(arrays, rows) if len(rows) > 1 else 0
        peak[OUTCOME], peak[STEPS] = arrays.tracer[0].outcome, steps
        if steps:
            _summarise(rows[:steps], extra, arrays.tracer[0].outcome, peak)
    return 0
