"""Following a structure through time under constant load, in steps that control their error."""

import math

import numpy as np

from ..core.jit import Record, helper, inline, kernel, pointer
from ..core.memory import reference
from ..core.records import record as record_type
from ..elements.creep_layout import RATE_OF_CREEP
from ..elements.layout import AREA
from ..elements.section_kernel import fibre_row
from . import outcomes, time_step
from .arrays import CHANGE, HEADING, NOW, START, Arrays
from .hinges import update_hinges
from .measures import limit_usage
from .newton import correct
from .path import commit, record
from .time_step import Timed
from .unknowns import assign, copy

# How a stretch of time starts: with the structure as built, after a change of load, when more
# concrete starts to dry, or where the last stretch ended.
AS_BUILT, RELOADED, DRYING, UNBROKEN, UNDER_WAY = range(5)

# Ages and steps are in days. `zero` is the age at time 0, `begun` that of the last disturbance, and
# `loaded` that of the first load. `growth` bounds a step over the time since `begun`. `bound` is an
# age at which an event has been seen but not yet located. `added` is the last step's free strain.
# `watching` is 1 while the first crack is awaited.
CLOCK = record_type(
    "start watching rejected sensitive",
    "end tolerance growth age zero begun loaded step last added bound cracked",
)

FIRST_STEP = 0.02
# The time of a failure or a crack is located to this share of the time since the last disturbance.
_RESOLUTION, _SHORTEST = 1e-3, 1e-4
_PASSES = 3


@helper
def _begin(arrays: Arrays, timed: Timed) -> bool:
    """Let the stresses that were added since the last time step start to creep."""
    clock, vectors = timed.clock[0], arrays.vectors
    vectors[START, 0] = 0.0
    copy(vectors, NOW, 1.0, START)
    if clock.start == AS_BUILT or clock.start == RELOADED:
        for index in range(len(timed.zones)):
            zone = timed.zones[index]
            if clock.start == AS_BUILT or zone.method != RATE_OF_CREEP:
                zone.origin[0] = zone.origin[1] = clock.age
            elif clock.loaded == clock.age:
                # Bridge times creep in tension from drying, and in compression from loading.
                zone.origin[0] = clock.age
        time_step.prepare(arrays, timed, clock.age, clock.age)
        if clock.start == AS_BUILT:
            if not correct(arrays, True):
                return False
            commit(arrays)
        time_step.accept(arrays, timed)
        clock.watching = clock.cracked == math.inf and not time_step.has_cracks(
            arrays, timed, False
        )
    if clock.start != UNBROKEN:
        clock.begun, clock.step, clock.last, clock.bound = clock.age, FIRST_STEP, 0.0, math.inf
    return True


@inline
def _next_age(clock: Record, shortest: float) -> float:
    step = min(max(clock.step, shortest), clock.growth * (clock.age - clock.begun + FIRST_STEP))
    step = min(step, max((clock.bound - clock.age) / 2, shortest))
    remaining = clock.end - clock.age
    return clock.end if remaining <= 1.05 * step else clock.age + min(step, remaining / 2)


@helper
def _solve(arrays: Arrays, timed: Timed, step: float, added: float) -> tuple[float, float]:
    """Find a stable state at the step's end. Returns its two errors, or infinities."""
    clock, vectors = timed.clock[0], arrays.vectors
    time_step.impose(arrays, timed, False)
    if clock.last > 0.0 and clock.loaded <= clock.age and added < 10.0 * clock.added:
        assign(vectors, NOW, 1.0, START, added / clock.added, HEADING)
    else:
        copy(vectors, NOW, 1.0, START)
        time_step.predict(arrays, timed)
    missed = curved = math.inf
    for again in range(_PASSES):
        if again:
            time_step.impose(arrays, timed, True)
        if not correct(arrays, True) or arrays.work[0].negative > 0:
            return math.inf, math.inf
        missed, curved = time_step.estimate(arrays, timed, step, clock.last)
        if missed <= clock.tolerance or curved > 2.0 * clock.tolerance:
            break
    return missed, curved


@helper
def _take_step(arrays: Arrays, timed: Timed) -> int:
    """Commit one time step, or return why there is none."""
    clock, vectors, tracer = timed.clock[0], arrays.vectors, arrays.tracer[0]
    elapsed, most, jumped = clock.age - clock.begun, 3.0, False
    shortest = _SHORTEST + _RESOLUTION * elapsed
    while True:
        end = _next_age(clock, shortest)
        step = end - clock.age
        added = time_step.prepare(arrays, timed, clock.age, end)
        missed, curved = _solve(arrays, timed, step, added)
        error, last_resort = max(missed, curved) / clock.tolerance, step < 1.1 * shortest
        if error == math.inf and last_resort:
            copy(vectors, NOW, 1.0, START)
            time_step.impose(arrays, timed, False)
            rest = time_step.settle(arrays)
            if rest != time_step.SETTLED:
                return outcomes.CREEP_FAILURE if rest == time_step.RAN_AWAY else outcomes.LOST
            jumped = True
        usage = limit_usage(arrays, NOW)
        cracks = clock.watching and error < math.inf and time_step.has_cracks(arrays, timed, True)
        if last_resort:
            break
        if error > 2.0:
            clock.step, most = step * min(max(0.8 * error**-0.4, 0.25), 0.7), 1.0
        elif max(usage[1], usage[2]) >= 1.0 or (cracks and step > max(3 * shortest, FIRST_STEP)):
            clock.bound = end
        else:
            break
        clock.rejected += 1
    if step > 0.9 * clock.step or most == 1.0:
        clock.step = step * min(max(0.9 * (error + 1e-9) ** -0.4, 0.7), most)
    clock.age, clock.last, clock.added = end, 0.0 if jumped else step, added
    if clock.watching and time_step.has_cracks(arrays, timed, True):
        clock.watching, clock.cracked, clock.bound = 0, end, math.inf
    if end >= clock.bound:
        clock.bound = math.inf
    assign(vectors, CHANGE, 1.0, NOW, -1.0, START)
    copy(vectors, HEADING, 1.0, CHANGE)
    update_hinges(arrays, True)
    commit(arrays)
    time_step.accept(arrays, timed)
    if max(usage[1], usage[2]) >= 1.0:
        return outcomes.DEFLECTION if usage[1] >= 1.0 else outcomes.STRAIN
    if end == clock.end:
        return outcomes.TARGET
    return outcomes.STEP_LIMIT if tracer.steps >= tracer.most_steps else outcomes.RUNNING


@helper
def _record(arrays: Arrays, timed: Timed, rows: np.ndarray, parts: np.ndarray) -> None:
    """Add a row, with each station's axial force and largest stress in each role of fibres."""
    tracer, pool = arrays.tracer[0], pointer(arrays.pool, 0)
    for index in range(len(arrays.stations)):
        station = arrays.stations[index]
        section = arrays.sections[station.section]
        part = pointer(parts, 6 * (tracer.rows * len(arrays.stations) + index))
        for role in range(3):
            part[role], part[3 + role] = 0.0, -math.inf
        for which in range(section.first_group, section.end_group):
            group, role = arrays.groups[which], timed.roles[which]
            stress = pointer(pool, station.stress + group.start)
            area = pointer(fibre_row(section, pool, AREA), group.start)
            force, largest = 0.0, part[3 + role]
            for i in range(group.count):
                force += stress[i] * area[i]
            for i in range(group.count):
                largest = max(largest, stress[i])
            part[role], part[3 + role] = part[role] + force, largest
    tracer.time, tracer.negative = timed.clock[0].age - timed.clock[0].zero, 0
    record(arrays, rows)


@kernel
def advance(given: Arrays, timed: Timed, rows: np.ndarray, parts: np.ndarray) -> int:
    """Go on until the clock's end, a failure, or the last but one of ``rows``. Returns their count.

    The first row of a new stretch is the state at its start.
    """
    arrays = reference(given)
    clock, tracer = timed.clock[0], arrays.tracer[0]
    tracer.rows, tracer.outcome = 0, outcomes.RUNNING
    if clock.start != UNDER_WAY:
        if not _begin(arrays, timed):
            tracer.outcome = outcomes.LOST
            return 0
        clock.start = UNDER_WAY
        _record(arrays, timed, rows, parts)
        if clock.end <= clock.age:
            tracer.outcome = outcomes.TARGET
    while tracer.outcome == outcomes.RUNNING and tracer.rows < len(rows) - 1:
        tracer.outcome = _take_step(arrays, timed)
        if tracer.outcome != outcomes.CREEP_FAILURE and tracer.outcome != outcomes.LOST:
            _record(arrays, timed, rows, parts)
    if tracer.outcome == outcomes.TARGET and clock.loaded < clock.age:
        clock.sensitive |= not time_step.stable_in_the_long_run(
            arrays, timed, clock.loaded, clock.age
        )
    return tracer.rows
