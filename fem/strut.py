"""The linearisation of a pin-ended column under end loads, at a third of the general cost.

Such a column is statically determinate. Its shape follows from its curvatures, and its section
forces from its shape, so the sections' strains are the only unknowns. The stations and their
interpolation are those of the general element, and the state is written as the general one is.
"""

import functools
import math
from typing import Any

import numpy as np

from ..core.jit import Record, c_function, inline, pointer
from ..core.lanes import add_row, clear
from ..core.vectors import Vector, combined, dot, scaled, triple
from ..elements.beam_kernel import lock, stiffness_of
from ..elements.interpolation import POINTS, POSITIONS, TAUT, WEIGHTS
from ..elements.records import BASIC
from ..elements.rotations import NODE_LOADS
from .arrays import BY_REFERENCE, FIX, NOW, RATE, REFERENCE, Arrays
from .responses import respond_all
from .strut_shape import Pair, across, bend, direction, join, place_nodes, plus, square, wedge
from .unknowns import beam_at, node_at, vector

# The values of `work.reduced`: the mesh holds the whole column, or the half below its middle.
WHOLE, HALF = 1, 2

_OFFSETS = 2 * POINTS
_DIRECT = np.pad(np.kron(TAUT, np.eye(2)), ((0, 0), (0, 2)))
_MIXED = np.pad(np.kron(TAUT, 1 - np.eye(2)), ((0, 0), (0, 2)))
# The reduction is trusted up to this slope and this twist, in radians, and while twisting adds at
# most this share to the load's effect across the plane of bending. `work.doubt` is 1 at any.
_STEEPEST, _MOST_TWIST, _MOST_COUPLING = 0.075, 2e-3, 0.01


@inline
def _lever(arrays: Arrays, node: int, sign: float) -> Pair:
    """The eccentricity of the load at an end, which has turned with it."""
    loads = pointer(vector(arrays.loads, REFERENCE), NODE_LOADS * node)
    turned = pointer(vector(arrays.vectors, NOW), node_at(node) + 3)
    arm, slope = (sign * loads[13], sign * loads[12]), (-turned[0], turned[1])
    lost = 0.5 * (slope[0] * arm[0] + slope[1] * arm[1])
    return plus(plus(arm, -lost, slope), turned[2], across(arm))


@inline
def _in_section(arrays: Arrays, node: int, lever: Pair) -> Pair:
    """The load's lever at a node in the axes of its section, which has tilted and twisted."""
    turned, work = pointer(vector(arrays.vectors, NOW), node_at(node) + 3), arrays.work[0]
    slope = -turned[0], turned[1]
    work.doubt = max(work.doubt, square(slope) / _STEEPEST**2, abs(turned[2]) / _MOST_TWIST)
    return plus(plus(lever, 0.5 * wedge(lever, slope), across(slope)), -turned[2], across(lever))


@inline
def _flexibility(
    beam: Record, i: int, station: Record, section: Record, work: Record
) -> tuple[Vector, Vector, Vector]:
    """The inverse of a station's tangent. Its negative pivots count as unstable modes."""
    at = beam, i, station, section, work
    k00, k11, k22 = stiffness_of(*at, 0, 0), stiffness_of(*at, 1, 1), stiffness_of(*at, 2, 2)
    k01, k02, k12 = stiffness_of(*at, 0, 1), stiffness_of(*at, 0, 2), stiffness_of(*at, 1, 2)
    first = k11 * k22 - k12 * k12, k02 * k12 - k01 * k22, k01 * k12 - k02 * k11
    minor, determinant = k00 * k11 - k01 * k01, dot((k00, k01, k02), first)
    work.negative += (k00 < 0.0) + (k00 * minor < 0.0) + (minor * determinant < 0.0)
    inverse, both = 1.0 / determinant, k01 * k02 - k00 * k12
    second, third = (first[1], k00 * k22 - k02 * k02, both), (first[2], both, minor)
    return scaled(inverse, first), scaled(inverse, second), scaled(inverse, third)


@inline
def _start_matrix(beam: Record, load: float, lever: Pair, work: Record) -> None:
    """The second difference of the offsets, weakened across the plane of bending by twist.

    With the element's larger ``lever``, lateral-torsional buckling is seen early, never late.
    """
    coupling, per_length = 0.0 if beam.locked else load / beam.torsion, 1.0 / beam.span
    work.doubt = max(work.doubt, coupling * square(lever) / _MOST_COUPLING)
    matrix, mixed = beam.offsets_matrix, coupling * lever[0] * lever[1] * per_length
    clear(matrix)
    for i in range(POINTS):
        for c in range(2):
            direct = (1.0 - coupling * lever[1 - c] ** 2) * per_length
            add_row(matrix, 2 * i + c, direct, _DIRECT, 2 * i + c)
            add_row(matrix, 2 * i + c, mixed, _MIXED, 2 * i + c)


@inline
def _balance(arrays: Arrays, index: int, axial: float, start: Pair, end: Pair) -> None:
    """Compare an element's stations with its forces under a unit load, and make its matrix."""
    beam, work, state = arrays.beams[index], arrays.work[0], vector(arrays.vectors, NOW)
    unknowns, load = pointer(state, beam_at(arrays.nodes, index)), state[0]
    section = arrays.sections[arrays.stations[POINTS * index].section]
    unknowns[0], unknowns[5] = load * axial, beam.mean_torque
    for c in range(2):
        unknowns[1 + 2 * c], unknowns[2 + 2 * c] = -load * start[c], load * end[c]
    matrix, error, level = beam.offsets_matrix, work.error, work.level
    _start_matrix(beam, load, start if square(start) > square(end) else end, work)
    for i in range(POINTS):
        station, position = arrays.stations[POINTS * index + i], POSITIONS[i]
        mx = (1.0 - position) * start[0] + position * end[0] + axial * beam.sag[i, 0]
        my = (1.0 - position) * start[1] + position * end[1] + axial * beam.sag[i, 1]
        demand, force, c = (axial, mx, my), triple(station.force, 0), beam.locked
        if c:
            lock(c, station, section)
            held = station.tangent[c, c] * unknowns[BASIC + 3 * i + c]
            force = (force[0], held, force[2]) if c == 1 else (force[0], force[1], held)
        lacking, response = combined(load, demand, -1.0, force), station.response
        flexibility = _flexibility(beam, i, station, section, work)
        for c in range(3):
            error = max(error, abs(lacking[c]) * section.per_gyration[c])
            level = max(level, abs(force[c]) * section.per_gyration[c])
            # The strains for the two sides, and for a unit mx and my.
            response[0, c], response[1, c] = (
                dot(flexibility[c], lacking),
                dot(flexibility[c], demand),
            )
            response[2, c], response[3, c] = flexibility[1][c], flexibility[2][c]
        share = WEIGHTS[i] * beam.length * beam.stretch[i]
        for c in range(2):
            for d in range(2):
                matrix[2 * i + c, 2 * i + d] -= share * load * response[2 + d, 1 + c]
                matrix[2 * i + c, _OFFSETS + d] = share * response[d, 1 + c]
    work.error, work.level = error, level


@inline
def _pivots(arrays: Arrays, index: int) -> tuple[int, int]:
    """The range of the offsets that an element solves for. Those at a pin are zero."""
    is_middle = index == len(arrays.beams) - 1 and arrays.work[0].reduced == HALF
    return 0 if index else 2, _OFFSETS if is_middle else _OFFSETS - 2


@inline
def _eliminate(arrays: Arrays, index: int) -> None:
    matrix, (first, end) = arrays.beams[index].offsets_matrix, _pivots(arrays, index)
    if index:
        below = arrays.beams[index - 1].offsets_matrix
        for c in range(2):
            for d in range(2):
                matrix[c, d] += below[_OFFSETS - 2 + c, _OFFSETS - 2 + d]
                matrix[c, _OFFSETS + d] += below[_OFFSETS - 2 + c, _OFFSETS + d]
    negative = 0
    # Loops with constant bounds are unrolled.
    for pivot in range(_OFFSETS):
        if not first <= pivot < end:
            continue
        negative += matrix[pivot, pivot] < 0.0
        inverse = 1.0 / matrix[pivot, pivot]
        for i in range(pivot + 1, _OFFSETS):
            add_row(matrix, i, -matrix[pivot, i] * inverse, matrix, pivot)
        matrix[pivot, pivot] = inverse
    arrays.work[0].negative += negative


@inline
def _recover(arrays: Arrays, index: int) -> float:
    """Write an element's strains to FIX and RATE. Returns the sum of their sizes."""
    beam, (first, end) = arrays.beams[index], _pivots(arrays, index)
    matrix, solved = beam.offsets_matrix, beam.solved
    if index + 1 < len(arrays.beams):
        for side in range(2):
            for c in range(2):
                solved[side, _OFFSETS - 2 + c] = arrays.beams[index + 1].solved[side, c]
    for pivot in range(_OFFSETS - 1, -1, -1):
        if not first <= pivot < end:
            continue
        fix, rate = matrix[pivot, _OFFSETS], matrix[pivot, _OFFSETS + 1]
        for j in range(_OFFSETS - 1, pivot, -1):
            fix, rate = (
                fix - matrix[pivot, j] * solved[0, j],
                rate - matrix[pivot, j] * solved[1, j],
            )
        solved[0, pivot], solved[1, pivot] = fix * matrix[pivot, pivot], rate * matrix[pivot, pivot]
    load, size, at = arrays.vectors[NOW, 0], 0.0, beam_at(arrays.nodes, index) + BASIC
    for side, which in enumerate((FIX, RATE)):
        strains = pointer(vector(arrays.vectors, which), at)
        for i in range(POINTS):
            response = arrays.stations[POINTS * index + i].response
            mx, my = load * solved[side, 2 * i], load * solved[side, 2 * i + 1]
            for c in range(3):
                strains[3 * i + c] = response[side, c] + mx * response[2, c] + my * response[3, c]
                size += abs(strains[3 * i + c])
    return size


@inline
def _thrust(arrays: Arrays, height: float) -> Pair:
    """The tilt of the line from one load to the other. The pins take its part across the column."""
    last, load = len(arrays.beams), arrays.vectors[NOW, 0]
    rise = plus(_lever(arrays, last, -1.0), -1.0, _lever(arrays, 0, 1.0))
    tilt = rise[0] / height, rise[1] / height
    for c in range(2):
        arrays.nodes[0].unbalance[1 - c] = load * tilt[c]
        arrays.nodes[last].unbalance[1 - c] = -load * tilt[c]
    return tilt


def _linearise(arrays: Arrays) -> None:
    work, state, count = arrays.work[0], vector(arrays.vectors, NOW), len(arrays.beams)
    whole = work.reduced == WHOLE
    work.error, work.level, work.negative, work.doubt = 0.0, 0.0, 0, 0.0
    respond_all(arrays)
    for index in range(count):
        strains = pointer(state, beam_at(arrays.nodes, index) + BASIC)
        bend(arrays.beams[index], arrays.stations, POINTS * index, strains, work)
    bottom = join(arrays, whole)
    height = place_nodes(arrays, bottom, whole)
    lever, tilt = _lever(arrays, 0, 1.0), _thrust(arrays, height) if whole else (0.0, 0.0)
    start = _in_section(arrays, 0, lever)
    for index in range(count):
        beam = arrays.beams[index]
        y, x, z = direction(beam, bottom)
        lever = plus(plus(lever, beam.span * z, tilt), -beam.span, (y, x))
        end = _in_section(arrays, index + 1, lever)
        _balance(arrays, index, tilt[0] * y + tilt[1] * x + z, start, end)
        _eliminate(arrays, index)
        start = end
    check = 0.0
    for index in range(count - 1, -1, -1):
        check += _recover(arrays, index)
    arrays.vectors[FIX, 0], arrays.vectors[RATE, 0] = 0.0, 1.0
    if not check < math.inf:
        work.error = math.inf


@functools.cache
def compiled() -> Any:
    """The linearisation as a C function, for ``work.linearise``."""
    return c_function(_linearise, BY_REFERENCE)
