"""One step along the path: predict, correct, and accept or retry.

A state is admissible if it is stable and its load is rising, or if it has one unstable mode and
its load is falling.
"""

from ..core.jit import Record, helper, inline
from .arrays import BEND, CHANGE, CONTROL, HEADING, NOW, PROBE, RATE, START, Arrays
from .bracket import next_distance, possible_gain, precision
from .hinges import due_hinge, hinge_loading, is_out_of_turn
from .measures import aim, aim_at_load_point, bending_of, length_of, limit_usage, longest_step
from .newton import correct, relax
from .outcomes import JUMP
from .stability import cannot_recover
from .unknowns import assign, copy, inner

# Shares of the present strain. Over so short a step, a corner in the path is taken as it comes;
# a hinge may begin; and a step has failed for good.
_CORNER, _HINGE_ONSET, _SHORTEST = 0.004, 0.04, 1e-7
# The first step opens the cracks, for which Newton's method needs a short one.
_FIRST_GROWTH = 0.3
# A step longer than this share of the strain is cut as soon as Newton's method goes astray.
_LONG = 0.15
_GREAT_STRAIN = 0.008
_MOST_TRIES = 60
# How far an unstable state may lie above the highest stable one.
_UNSTABLE_GAIN = 2e-5
# What a stray in strain counts for, beside one in load.
_STRAIN_WEIGHT = 0.3


@inline
def _load(tracer: Record, factor: float) -> float:
    return max(abs(tracer.base + factor), tracer.peak)


@helper
def _share_within_limits(arrays: Arrays) -> float:
    """The share of the step from START to NOW that just passes the first limit, or 1."""
    tracer = arrays.tracer[0]
    after, share = limit_usage(arrays, NOW), 1.0
    if max(after) <= 1.0:
        return share
    before = limit_usage(arrays, START)
    # While the load still rises, the limit decides the peak and has to be met closely.
    window = 4 * precision(tracer) if tracer.base + arrays.vectors[NOW, 0] > tracer.peak else 0.02
    for i in range(3):
        if before[i] < 1.0 and after[i] > 1.0 + window:
            share = min(share, (1.0 + window / 2 - before[i]) / (after[i] - before[i]))
    return share


@helper
def _deviation(arrays: Arrays, size: float) -> float:
    """How far the path has curved away from the predictor.

    Bending is judged by itself too: in a nearly straight column it is small beside the axial
    strain, yet it decides the branch, and which fibres unload.
    """
    vectors, tracer = arrays.vectors, arrays.tracer[0]
    # A stage begins with a corner, where cracks open or fibres unload; so look back from the end.
    tangent = RATE if vectors[START, 0] == 0.0 else HEADING
    assign(vectors, PROBE, 1.0, CHANGE, -size / inner(vectors, CONTROL, tangent), tangent)
    load = max(_load(tracer, vectors[NOW, 0]), abs(size * vectors[HEADING, 0]))
    strain = max(length_of(arrays, NOW), length_of(arrays, START), size)
    bending = max(bending_of(arrays, NOW), bending_of(arrays, START)) + 1e-3 * strain
    strayed = max(length_of(arrays, PROBE) / strain, bending_of(arrays, PROBE) / bending)
    return max(abs(vectors[PROBE, 0]) / load, _STRAIN_WEIGHT * strayed)


@inline
def _is_located(tracer: Record, factor: float, slope: float, reached: float) -> bool:
    """Whether the critical point is known closely enough, or is too low to matter."""
    top = factor + possible_gain(tracer, factor, slope)
    is_close = top - reached <= precision(tracer) * _load(tracer, top)
    return is_close or tracer.base + top < tracer.peak


@helper
def _bracket(arrays: Arrays, size: float) -> bool:
    """Note the unstable state NOW as the far end of a bracket. Returns whether it is too far."""
    vectors, tracer, negative = arrays.vectors, arrays.tracer[0], arrays.work[0].negative
    start, slope = vectors[START, 0], vectors[HEADING, 0]
    tracer.far_distance, tracer.far_factor = size, vectors[NOW, 0]
    tracer.far_slope = 1.0 / inner(vectors, CONTROL, RATE)
    past_peak = negative == 1 and tracer.far_slope < 0.0
    reached = max(start, tracer.far_factor) if past_peak else start
    if _is_located(tracer, start, slope, reached):
        return False
    if tracer.until_peak and past_peak and not tracer.doomed:
        tracer.doomed = cannot_recover(arrays)
    tracer.bracketed = 1
    return True


@helper
def peak_is_found(arrays: Arrays) -> bool:
    """Whether START is at a peak from which the load cannot recover."""
    tracer, start, slope = arrays.tracer[0], arrays.vectors[START, 0], arrays.vectors[HEADING, 0]
    return bool(tracer.bracketed and tracer.doomed and _is_located(tracer, start, slope, start))


@inline
def _bracket_size(arrays: Arrays) -> float:
    tracer, start, slope = arrays.tracer[0], arrays.vectors[START, 0], arrays.vectors[HEADING, 0]
    # A far state that was found with a long step may have lain on another branch.
    if _is_located(tracer, start, slope, start) or tracer.bracketed > 3:
        return tracer.far_distance
    return next_distance(tracer, start, slope)


@inline
def _onset(tracer: Record) -> float:
    """The longest step in which a hinge may begin, as a share of the strain."""
    return max(_HINGE_ONSET, 4.0 * tracer.accuracy)


@helper
def _revised_size(arrays: Arrays, size: float, strain: float) -> float:
    """``size`` if the converged step will do, or else the size to try."""
    vectors, tracer, negative = arrays.vectors, arrays.tracer[0], arrays.work[0].negative
    gain, slope = vectors[CHANGE, 0], vectors[HEADING, 0]
    end_slope, tracer.deviation = 1.0 / inner(vectors, CONTROL, RATE), _deviation(arrays, size)
    if size > _CORNER * strain:
        deviation = tracer.deviation
        # Stable at both ends, yet less was gained than either slope promises: a peak lies between.
        shortfall = 0.5 * size * min(slope, end_slope) - gain
        hidden = tracer.negative + negative == 0 and shortfall > precision(tracer) * tracer.peak
        backward = negative == 0 and end_slope < 0.0
        if deviation > 3.0 * tracer.accuracy or hidden or backward:
            tracer.size = size * min(max((tracer.accuracy / deviation) ** 0.5, 0.25), 0.5)
            return tracer.size
    if vectors[NOW, 0] > tracer.target:
        return 0.5 * size
    ceiling = tracer.stable_peak * (1.0 + _UNSTABLE_GAIN)
    if negative > 0 and tracer.negative == 0 and slope > 0.0:
        if _bracket(arrays, size):
            return _bracket_size(arrays)
    elif negative > 0 and gain > 0.0 and tracer.base + vectors[NOW, 0] > ceiling:
        return 0.0
    share = _share_within_limits(arrays)
    if share < 1.0:
        return share * size
    due = due_hinge(arrays) if size > 0.1 * _CORNER * strain else -1
    onset = _onset(tracer) * strain
    if due >= 0 and size > onset:
        return 0.5 * size if size > 3.0 * onset else 0.99 * onset
    if due >= 0 and is_out_of_turn(arrays, due):
        return 0.3 * size
    return size


@helper
def _set_control(arrays: Arrays, narrow: bool) -> bool:
    """Scale HEADING to unit length and set CONTROL. Returns whether the control can go that way."""
    vectors, tracer = arrays.vectors, arrays.tracer[0]
    tracer.bracketed = tracer.doomed = 0
    copy(vectors, HEADING, 1.0 / length_of(arrays, HEADING), HEADING)
    if tracer.by_displacement and not tracer.switching:
        aim_at_load_point(arrays)
        travel = inner(vectors, CONTROL, HEADING)
        copy(vectors, CONTROL, 1.0 / travel, CONTROL)
        return travel > 0.0
    aim(arrays, narrow)
    return True


@helper
def _jump(arrays: Arrays) -> bool:
    """The last resort: relax, with ever larger pushes while that gains no ground."""
    tracer, vectors = arrays.tracer[0], arrays.vectors
    tracer.bracketed = tracer.doomed = 0
    if tracer.furthest > 1.05 * tracer.relaxed_strain:
        tracer.relaxations, tracer.relaxed_strain = 0, tracer.furthest
    for _ in range(10):
        tracer.relaxations += 1
        if relax(arrays, min(2e-4 * 2.0**tracer.relaxations, 0.1)):
            assign(vectors, CHANGE, 1.0, NOW, -1.0, START)
            if vectors[NOW, 0] > tracer.target:
                share = (tracer.target - vectors[START, 0]) / vectors[CHANGE, 0]
                assign(vectors, NOW, 1.0, START, share, CHANGE)
                vectors[NOW, 0] = tracer.target
                return correct(arrays, True) and arrays.work[0].negative == 0
            if abs(vectors[CHANGE, 0]) > 0.01 * tracer.peak:
                tracer.event |= JUMP
            tracer.size = 0.01 * length_of(arrays, NOW)
            return True
    return False


@helper
def _is_stalled(arrays: Arrays) -> bool:
    """Whether many steps have passed with neither the load nor the strain at a new high.

    Cracks that open and close in turn can make the path circle.
    """
    tracer, strain = arrays.tracer[0], length_of(arrays, START)
    tracer.stalled += 1
    if strain > 1.01 * tracer.furthest or tracer.peak > 1.01 * tracer.highest:
        tracer.stalled, tracer.highest = 0, tracer.peak
        tracer.furthest = max(strain, tracer.furthest)
    if tracer.stalled * tracer.growth < 30.0 + 0.3 * len(arrays.stations):
        return False
    tracer.stalled -= 10
    return True


@inline
def _prudent_size(arrays: Arrays) -> float:
    """The longest step. It is short where a hinge or a greatly strained section climbs toward a
    new peak: its height depends on the order in which fibres crush and unload, and a long step
    could pass over a brief softening."""
    tracer, vectors = arrays.tracer[0], arrays.vectors
    climbing = vectors[HEADING, 0] > 0.0 and tracer.base + vectors[START, 0] > 0.9 * tracer.peak
    delicate = tracer.strain > _GREAT_STRAIN or hinge_loading(arrays, HEADING) != 0.0
    share = 0.25 if climbing and delicate else 1.0
    if tracer.steps == 1:
        share = min(share, _FIRST_GROWTH / tracer.growth)
    size = share * longest_step(arrays, HEADING)
    # On the way down a hinge is sure to come. Where it allows long steps, risk no longer one.
    if _onset(tracer) > _LONG and tracer.negative > 0 and hinge_loading(arrays, HEADING) == 0.0:
        return min(size, 0.99 * _onset(tracer) * length_of(arrays, START))
    return size


@inline
def _curve_predictor(arrays: Arrays, size: float) -> None:
    """Move NOW from the tangent onto the parabola through the last state, if the path is smooth."""
    vectors, tracer = arrays.vectors, arrays.tracer[0]
    behind = inner(vectors, CONTROL, CHANGE)
    if vectors[START, 0] == 0.0 or tracer.switching or tracer.bracketed or behind < 0.3 * size:
        return
    assign(vectors, BEND, 1.0 / behind, HEADING, -1.0 / behind**2, CHANGE)
    if length_of(arrays, BEND) * size < 0.5:
        assign(vectors, NOW, 1.0, NOW, size * size, BEND)


@helper
def take_step(arrays: Arrays) -> bool:
    """Find the next state on the path and leave it in NOW. Returns False if there is none."""
    vectors, tracer = arrays.vectors, arrays.tracer[0]
    possible = (tracer.bracketed > 0 or _set_control(arrays, False)) and not _is_stalled(arrays)
    size = tracer.size = min(tracer.size, _prudent_size(arrays))
    if tracer.bracketed:
        size = _bracket_size(arrays)
    strain, failures = max(length_of(arrays, START), size), 0
    assign(vectors, NOW, 1.0, START, size, HEADING)
    size *= _share_within_limits(arrays)
    for attempt in range(_MOST_TRIES if possible else 0):
        remaining = tracer.target - vectors[START, 0]
        # Only once: on a path far softer than HEADING, a step that was cut would land again.
        landing = size * vectors[HEADING, 0] >= remaining and tracer.negative == 0 and not attempt
        if landing:
            size = remaining / vectors[HEADING, 0]
        assign(vectors, NOW, 1.0, START, size, HEADING)
        if landing:
            vectors[NOW, 0] = tracer.target
        elif not attempt:
            _curve_predictor(arrays, size)
        before, revised = tracer.iterations, 0.0
        tracer.impatient, tracer.astray = size > _LONG * strain and not landing, 0
        converged = correct(arrays, landing)
        tracer.impatient = 0
        if converged and vectors[NOW, 0] > tracer.target and arrays.work[0].negative == 0:
            share = remaining / (vectors[NOW, 0] - vectors[START, 0])
            assign(vectors, NOW, 1.0 - share, START, share, NOW)
            vectors[NOW, 0], landing = tracer.target, True
            converged = correct(arrays, True)
        if converged and not (landing and arrays.work[0].negative):
            assign(vectors, CHANGE, 1.0, NOW, -1.0, START)
            size = inner(vectors, CONTROL, CHANGE) if landing else size
            revised = _revised_size(arrays, size, strain)
            if revised == size:
                _resize(arrays, size, tracer.iterations - before)
                return True
        if revised > 0.0:
            size = revised
            continue
        # A step that went astray was too long; any other is first tried with a narrow control.
        failures += 2 if tracer.astray and failures == 0 else 1
        if failures % 2 == 0 or landing:
            size = tracer.size = 0.35 * abs(size)
        if size < _SHORTEST * strain or failures > 14:
            break
        if not _set_control(arrays, failures % 2 == 1):
            break
    return not arrays.work[0].reduced and _jump(arrays)


@helper
def _resize(arrays: Arrays, size: float, iterations: int) -> None:
    """Size the next step from the curvature of the path and the effort that this one took."""
    tracer = arrays.tracer[0]
    if tracer.bracketed:
        tracer.far_distance, tracer.bracketed = tracer.far_distance - size, tracer.bracketed + 1
        if arrays.work[0].negative or not tracer.far_distance > 1e-9 * size:
            tracer.bracketed = 0
    elif size >= 0.5 * tracer.size:
        factor = (tracer.accuracy / (tracer.deviation + 1e-12)) ** 0.5
        tracer.size = size * min(max(factor, 0.7), 2.5 if iterations < 8 else 1.0)
