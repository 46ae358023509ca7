"""Following a path: from one converged state to the next, until a target or a limit."""

import math

import numpy as np

from ..core.jit import Pointer, Record, helper, inline, kernel, pointer
from ..core.memory import reference
from ..core.vectors import triple
from ..elements.interpolation import POINTS
from ..elements.section_kernel import extreme_strain
from . import history, outcomes
from .arrays import CHANGE, CONTROL, HEADING, NOW, PROBE, RATE, START, Arrays
from .hinges import hinge_loading, least_reserve, update_hinges
from .measures import largest_strain, length_of, limit_usage
from .newton import correct, hold_all, linearise, relative_error
from .settings import Solver
from .stability import cannot_recover, find_critical_mode, overlap
from .stepping import peak_is_found, take_step
from .unknowns import copy, inner, strains_at, vector

# A step may add this share to a section's strain, and stray this far from its predictor.
_GROWTH, _ACCURACY = 0.3, 0.01
CONTROLS = 9


def controls(solver: Solver, deflection_limit: float, peak_only: bool) -> tuple[float, ...]:
    """The ``CONTROLS`` numbers that ``set_controls`` reads."""
    switches = peak_only, solver.control == "displacement", solver.max_steps
    limits = solver.drop, deflection_limit, solver.strain, solver.tolerance
    return *switches, *limits, _ACCURACY * solver.step**2, _GROWTH * solver.step


@inline
def set_controls(tracer: Record, numbers: Pointer, target: float, base: float) -> None:
    """Make ready for a new stage."""
    tracer.until_peak, tracer.by_displacement = int(numbers[0]), int(numbers[1])
    tracer.most_steps, tracer.outcome, tracer.started = int(numbers[2]), outcomes.RUNNING, 0
    tracer.drop, tracer.deflection_limit, tracer.strain_limit = triple(numbers, 3)
    tracer.tolerance, tracer.accuracy, tracer.growth = triple(numbers, 6)
    tracer.target, tracer.base = target, base


@kernel
def start_stage(tracer: np.ndarray, numbers: np.ndarray, target: float, base: float) -> None:
    """``set_controls`` for Python."""
    set_controls(tracer[0], pointer(numbers, 0), target, base)


@helper
def record(arrays: Arrays, rows: np.ndarray) -> None:
    """Write the state NOW to the next of ``rows``, as ``fem.history`` reads it."""
    tracer, state, pool = arrays.tracer[0], vector(arrays.vectors, NOW), pointer(arrays.pool, 0)
    row, at = vector(rows, tracer.rows), history.FACTOR
    for i in range(arrays.vectors.shape[1]):
        row[at + i] = state[i]
    at += arrays.vectors.shape[1]
    for index in range(len(arrays.stations)):
        station, beam, i = arrays.stations[index], arrays.beams[index // POINTS], index % POINTS
        section = arrays.sections[station.section]
        strains = triple(state, strains_at(arrays.nodes, index))
        for c in range(3):
            row[at + c] = station.force[c]
            row[at + 3 + c] = beam.stretch[i] * strains[c] + beam.slack[i, c]
        row[at + 6], row[at + 7] = extreme_strain(section, pool, strains), beam.hinge[i] > 0.0
        at += history.STATION_VALUES
    for index in range(len(arrays.nodes)):
        for i in range(6):
            row[at + i] = arrays.nodes[index].unbalance[i] * arrays.nodes[index].fixed[i]
        at += 6
    for index in range(len(arrays.springs)):
        row[at], row[at + 1] = arrays.springs[index].response[0], arrays.springs[index].response[1]
        at += 2
    tracer.strain = largest_strain(arrays, NOW)
    row[history.TIME], row[history.NEGATIVE] = tracer.time, tracer.negative
    row[history.EVENT], row[history.ITERATIONS] = tracer.event, tracer.iterations
    row[history.STRAIN], row[history.RESERVE] = tracer.strain, least_reserve(arrays)
    row[history.ERROR] = relative_error(arrays)
    tracer.rows, tracer.event, tracer.iterations = tracer.rows + 1, 0, 0


@helper
def commit(arrays: Arrays) -> None:
    """Make the converged state NOW, with its fibres' history, the START of the next step."""
    tracer, work = arrays.tracer[0], arrays.work[0]
    copy(arrays.vectors, START, 1.0, NOW)
    work.committed = 1 - work.committed
    tracer.level, tracer.steps = max(tracer.level, work.level), tracer.steps + 1


@helper
def _choose_heading(arrays: Arrays) -> None:
    """Set HEADING at the new state: along its tangent, or along a mode that has become unstable."""
    vectors, tracer, work = arrays.vectors, arrays.tracer[0], arrays.work[0]
    forward = inner(vectors, CONTROL, RATE)
    if update_hinges(arrays, work.negative <= (1 if forward < 0.0 else 0)):
        linearise(arrays)
        tracer.bracketed, forward = 0, inner(vectors, CONTROL, RATE)
    forward = hinge_loading(arrays, RATE) or forward
    tracer.negative, tracer.switching = work.negative, 0
    if tracer.bracketed and inner(vectors, CONTROL, RATE) > 0.0:
        copy(vectors, HEADING, 1.0 / inner(vectors, CONTROL, RATE), RATE)
    elif work.negative == 0 or forward < 0.0:
        copy(vectors, HEADING, -1.0 if work.negative else 1.0, RATE)
        tracer.bracketed = 0
    elif work.reduced:
        work.doubt = math.inf  # A reduction cannot find a mode.
    else:
        find_critical_mode(arrays)
        along = overlap(arrays, PROBE, CHANGE)
        copy(vectors, HEADING, -1.0 if along < -1e-3 else 1.0, PROBE)
        tracer.switching, tracer.size = 1, 0.05 * tracer.growth * length_of(arrays, NOW)
        if abs(along) < 0.1:
            tracer.event |= outcomes.BIFURCATION
    hold_all(arrays, 0.0)


@helper
def _is_cracking_dip(arrays: Arrays) -> bool:
    """Whether the load has fallen by cracking alone, and may yet rise again."""
    tracer, state = arrays.tracer[0], vector(arrays.vectors, NOW)
    for index in range(len(arrays.stations)):
        section = arrays.sections[arrays.stations[index].section]
        strains = triple(state, strains_at(arrays.nodes, index))
        if extreme_strain(section, pointer(arrays.pool, 0), strains) >= section.limit_strain:
            return False
    return bool(tracer.base + state[0] > 0.02 * tracer.peak and not cannot_recover(arrays))


@inline
def _is_beyond_reduction(arrays: Arrays, limit_usage: float) -> bool:
    """Whether ``strut`` must leave the path to the full equations.

    Near the peak that is so when it is in doubt, and when a limit or a dip makes the peak sensitive
    to small differences. Far below, it has only to show that the load does not come back.
    """
    tracer, doubt = arrays.tracer[0], arrays.work[0].doubt
    if arrays.vectors[NOW, 0] < 0.97 * tracer.peak:
        return bool(doubt > 4.0)
    return bool(doubt > 1.0 or limit_usage >= 1.0 or tracer.dipped)


@helper
def _outcome(arrays: Arrays) -> int:
    tracer, usage = arrays.tracer[0], limit_usage(arrays, NOW)
    if arrays.work[0].reduced and _is_beyond_reduction(arrays, max(usage[1], usage[2])):
        return outcomes.LOST
    if arrays.vectors[NOW, 0] >= tracer.target:
        return outcomes.TARGET
    if usage[0] >= 1.0 and not _is_cracking_dip(arrays):
        return outcomes.DROP
    if usage[1] >= 1.0:
        return outcomes.DEFLECTION
    if usage[2] >= 1.0:
        return outcomes.STRAIN
    falling = tracer.negative > 0 and arrays.vectors[HEADING, 0] < 0.0 and usage[0] > 0.0
    if tracer.until_peak and falling and (tracer.doomed or cannot_recover(arrays)):
        return outcomes.PAST_PEAK
    return outcomes.STEP_LIMIT if tracer.steps >= tracer.most_steps else outcomes.RUNNING


@helper
def _begin(arrays: Arrays, rows: np.ndarray) -> None:
    """Balance the structure under the held load, and head off along the reference load."""
    vectors, tracer, work = arrays.vectors, arrays.tracer[0], arrays.work[0]
    vectors[START, 0], tracer.started, tracer.size = 0.0, 1, math.inf
    tracer.peak = tracer.stable_peak = tracer.highest = tracer.base
    tracer.furthest = 0.0
    tracer.bracketed = tracer.doomed = tracer.switching = tracer.negative = tracer.rebounded = 0
    copy(vectors, NOW, 1.0, START)
    if not correct(arrays, True):
        tracer.outcome = outcomes.LOST
        return
    if tracer.steps == 0:
        record(arrays, rows)
    if work.negative or tracer.target < math.inf:
        # The stage may unload, which a tangent for further loading would predict badly.
        hold_all(arrays, 1.0)
        linearise(arrays)
        hold_all(arrays, 0.0)
    copy(vectors, HEADING, 1.0, RATE)
    commit(arrays)
    if length_of(arrays, HEADING) == 0.0:
        # The load strains nothing: it is zero, or goes straight into supports.
        vectors[NOW, 0] = tracer.target
        tracer.outcome = outcomes.UNLOADED
        if tracer.target < math.inf and correct(arrays, True):
            tracer.outcome = outcomes.TARGET
            record(arrays, rows)
            commit(arrays)


@helper
def follow(arrays: Arrays, rows: np.ndarray) -> int:
    """Go on until the stage ends or all but one of ``rows`` are written. Returns their count."""
    tracer = arrays.tracer[0]
    tracer.rows = 0
    if not tracer.started:
        _begin(arrays, rows)
    while tracer.outcome == outcomes.RUNNING and tracer.rows < len(rows) - 1:
        was_stable = tracer.negative == 0
        if not take_step(arrays):
            tracer.outcome = outcomes.LOST
            break
        load = tracer.base + arrays.vectors[NOW, 0]
        tracer.peak = max(tracer.peak, load)
        if was_stable or arrays.work[0].negative == 0:
            tracer.stable_peak = max(tracer.stable_peak, load)
        tracer.negative = arrays.work[0].negative
        if tracer.negative == 0 and not was_stable:
            tracer.rebounded |= hinge_loading(arrays, CHANGE) != 0.0
            tracer.dipped = 1
        record(arrays, rows)
        _choose_heading(arrays)
        # Where a hinge begins, the state is as stable as the branch that leaves it.
        rows[tracer.rows - 1, history.NEGATIVE] = tracer.negative
        rows[tracer.rows - 1, history.EVENT] += tracer.event
        tracer.event, tracer.outcome = 0, _outcome(arrays)
        commit(arrays)
        if tracer.outcome == outcomes.RUNNING and peak_is_found(arrays):
            tracer.outcome = outcomes.PAST_PEAK
    return tracer.rows


@kernel
def trace(arrays: Arrays, rows: np.ndarray) -> int:
    """``follow`` for Python."""
    return follow(reference(arrays), rows)


@kernel
def evaluate(arrays: Arrays) -> None:
    """``linearise`` for Python."""
    linearise(reference(arrays))
