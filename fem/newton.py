"""Finding equilibrium from a guess: Newton's method, and a damped relaxation for when it fails."""

import math

from ..core.jit import call_address, helper, inline
from ..elements.interpolation import POINTS
from .arrays import CHANGE, CONTROL, FIX, FLOOR, HEADING, NOW, PROBE, RATE, START, Arrays
from .measures import aim_at_load_point, length_of, longest_step
from .unknowns import assign, copy, inner

_MOST_ITERATIONS = 16
_MOST_RELAXATIONS = 1000


@inline
def linearise(arrays: Arrays) -> None:
    """Evaluate the state NOW and solve for FIX and RATE.

    Leaves in ``work`` the error (infinite if anything is not finite), the force level and the
    count of unstable modes. With ``work.probing``, RATE answers the elastic forces of PROBE.
    The call goes by address so that the assembly is compiled once, not once for each caller.
    """
    arrays.tracer[0].iterations += 1
    call_address(arrays.work[0].linearise, (arrays,))


@inline
def relative_error(arrays: Arrays) -> float:
    """The last unbalance over the largest section force so far."""
    return arrays.work[0].error / max(arrays.work[0].level, arrays.tracer[0].level)


@helper
def hold_all(arrays: Arrays, held: float) -> None:
    """Make every station take its elastic tangent (1) or its true one (0)."""
    for index in range(len(arrays.beams)):
        for i in range(POINTS):
            arrays.beams[index].held[i] = held


@helper
def correct(arrays: Arrays, by_load: bool) -> bool:
    """Iterate from NOW to equilibrium, at a constant load factor or square to CONTROL."""
    vectors, least, previous, progress = arrays.vectors, math.inf, math.inf, 0
    tracer = arrays.tracer[0]
    for iteration in range(_MOST_ITERATIONS):
        linearise(arrays)
        error = relative_error(arrays)
        if error <= tracer.tolerance:
            return True
        # Far from any admissible state, and getting no nearer.
        is_far = arrays.work[0].negative > tracer.negative + 2 and error > max(least, 0.1)
        if is_far and tracer.impatient:
            tracer.astray = 1
            break
        progress = iteration if error < 0.7 * least else progress
        if not error < 1e3 * max(least, 0.01) or error == math.inf or iteration > progress + 5:
            break
        # Fibres that flip between loading and unloading can make Newton cycle; half steps end that.
        share = 0.5 if iteration >= 3 and error > 0.9 * previous else 1.0
        least, previous = min(least, error), error
        factor = 0.0 if by_load else -inner(vectors, CONTROL, FIX) / inner(vectors, CONTROL, RATE)
        assign(vectors, FIX, share, FIX, share * factor, RATE)
        assign(vectors, NOW, 1.0, NOW, 1.0, FIX)
    return False


@helper
def relax(arrays: Arrays, share: float) -> bool:
    """Push the load point on by ``share`` of its travel, and let the structure settle as in a
    rigid test machine.

    Added elastic stiffness acts as damping. It keeps each correction going downhill in energy,
    and fades as the motion dies away; only the undamped residual decides convergence.
    """
    vectors, work, tracer = arrays.vectors, arrays.work[0], arrays.tracer[0]
    copy(vectors, NOW, 1.0, START)
    hold_all(arrays, 1.0)
    linearise(arrays)
    hold_all(arrays, 0.0)
    aim_at_load_point(arrays)
    compliance = inner(vectors, CONTROL, RATE)
    push = share * max(abs(inner(vectors, CONTROL, START)), tracer.peak * compliance)
    assign(vectors, NOW, 1.0, START, push / compliance, RATE)
    assign(vectors, NOW, 1.0, NOW, share * length_of(arrays, START), HEADING)
    copy(vectors, PROBE, 0.0, START)
    damping, settled = 0.03, False
    for iteration in range(_MOST_RELAXATIONS):
        work.floor = damping
        linearise(arrays)
        settled = iteration > 0 and relative_error(arrays) <= tracer.tolerance
        if settled or work.error == math.inf:
            break
        compliance = inner(vectors, CONTROL, RATE)
        if work.negative > (1 if compliance < 0.0 else 0):
            damping *= 3.0
            continue
        assign(vectors, CHANGE, 1.0, NOW, -1.0, START)
        lacking = push - inner(vectors, CONTROL, CHANGE) - inner(vectors, CONTROL, FIX)
        assign(vectors, FIX, 1.0, FIX, lacking / compliance, RATE)
        copy(vectors, FIX, min(1.0, longest_step(arrays, FIX)), FIX)
        assign(vectors, NOW, 1.0, NOW, 1.0, FIX)
        assign(vectors, CHANGE, 1.0, FIX, 1.0, PROBE)
        reversed_ = length_of(arrays, CHANGE) < 0.7 * max(
            length_of(arrays, FIX), length_of(arrays, PROBE)
        )
        damping = max(damping * (3.0 if reversed_ else 0.6), FLOOR)
        copy(vectors, PROBE, 1.0, FIX)
    work.floor = FLOOR
    if settled:
        linearise(arrays)
    return settled
