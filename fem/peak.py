"""What kind of peak a recorded path has."""

import numpy as np

from ..core.jit import Pointer, helper, kernel, pointer
from . import outcomes
from .history import EVENT, NEGATIVE, RESERVE, Array
from .verdict import MODES, Mode

_INSTABILITY, _MATERIAL_FAILURE, _BIFURCATION, _LIMIT_REACHED, _NOT_REACHED = range(len(MODES))
# A parabolic section whose tangent is this share of its secant is within 2 % of its capacity.
_SPENT = 0.25


def failure_mode(rows: Array, loads: Array, peak: int, outcome: int) -> tuple[Mode, int]:
    """How the capacity at step ``peak`` was reached, and the step of its bifurcation, or -1."""
    mode, branch = _judge(rows, np.ascontiguousarray(loads), peak, outcome)
    return MODES[mode], branch


@helper
def _first_bifurcation(rows: Array, loads: Pointer, stride: int, peak: int) -> int:
    """The step at which the path branched on its last climb to the ``peak`` step, or -1."""
    top, branch = loads[stride * peak], -1
    for step in range(min(peak + 1, len(rows) - 1), -1, -1):
        load = loads[stride * step]
        if int(rows[step, EVENT]) & outcomes.BIFURCATION and (
            step <= peak or load > (1 - 1e-4) * top
        ):
            branch = step
        if 0 < step <= peak and load - loads[stride * (step - 1)] < -1e-4 * top:
            break
    return branch


@helper
def judge(rows: Array, loads: Pointer, stride: int, peak: int, outcome: int) -> tuple[int, int]:
    """``failure_mode`` for kernels, with an index of ``MODES``. Loads lie ``stride`` apart."""
    branch, last, top = (
        _first_bifurcation(rows, loads, stride, peak),
        len(rows) - 1,
        loads[stride * peak],
    )
    if branch >= 0:
        return _BIFURCATION, branch
    unstable = False
    for step in range(peak, last + 1):
        unstable |= rows[step, NEGATIVE] != 0.0
    # On a plastic plateau, rounding decides which step is the highest.
    is_level = not unstable and loads[stride * last] >= (1 - 1e-6) * top
    if (peak == last or is_level) and outcome in (outcomes.DEFLECTION, outcomes.STRAIN):
        return _LIMIT_REACHED, branch
    if not (unstable or outcome in outcomes.LIMITS or outcome == outcomes.CREEP_FAILURE):
        return _NOT_REACHED, branch
    # A peak at a corner of the path belongs to the states on both sides of it.
    beyond = peak < last and loads[stride * (peak + 1)] > (1 - 1e-4) * top
    spent = min(rows[peak, RESERVE], rows[peak + beyond, RESERVE]) < _SPENT
    return _MATERIAL_FAILURE if spent else _INSTABILITY, branch


@kernel
def _judge(rows: Array, loads: Array, peak: int, outcome: int) -> tuple[int, int]:
    return judge(rows, pointer(loads, 0), 1, peak, outcome)
