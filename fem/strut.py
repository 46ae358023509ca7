"""The linearisation of a pin-ended column under end loads, at a fifth of the general cost.

Such a column is statically determinate. Its shape follows from its curvatures, and its section
forces from its shape, so the sections' strains are the only unknowns. The stations and their
interpolation are those of the general element, and the state is written as the general one is.

Pairs are along (y, x), the order of the curvatures.
"""

import functools
import math
from typing import Any

import numpy as np

from ..core.jit import Pointer, Record, c_function, inline, pointer
from ..core.lanes import add_row, clear
from ..core.vectors import Vector, combined, dot, scaled, triple
from ..elements.beam_kernel import lock, stiffness_of
from ..elements.interpolation import POINTS, POSITIONS, SAG, TAUT, WEIGHTS
from ..elements.records import BASIC
from ..elements.rotations import NODE_LOADS
from ..elements.section_kernel import respond
from .arrays import BY_REFERENCE, FIX, NOW, RATE, REFERENCE, Arrays
from .unknowns import beam_at, node_at, vector

# The values of `work.reduced`: the mesh holds the whole column, or the half below its middle.
WHOLE, HALF = 1, 2

Pair = tuple[float, float]
_OFFSETS = 2 * POINTS
_DIRECT = np.pad(np.kron(TAUT, np.eye(2)), ((0, 0), (0, 2)))
_ACROSS = np.pad(np.kron(TAUT, 1 - np.eye(2)), ((0, 0), (0, 2)))
# The reduction is trusted up to this slope and this twist, in radians, and while twisting adds at
# most this share to the load's effect across the plane of bending. `work.doubt` is 1 at the first.
_STEEPEST, _MOST_TWIST, _MOST_COUPLING = 0.1, 4e-4, 0.01
# What `beam.chord` holds: its rotation and that of the end, less the bottom's; and its length.
_CHORD, _END, _LENGTH = 0, 2, 4


@inline
def _bend(beam: Record, strains: Pointer, start: Pair, work: Record) -> Pair:
    """Set an element's sag and chord from its strains. Returns the rotation of its end."""
    length, deformation, chord = beam.length, work.deformation, beam.chord
    shortening = 0.0
    for i in range(POINTS):
        for c in range(3):
            deformation[i, c] = beam.stretch[i] * strains[3 * i + c] + beam.slack[i, c]
        shortening += WEIGHTS[i] * deformation[i, 0]
    for c in range(2):
        lead = turn = 0.0
        for i in range(POINTS):
            share = WEIGHTS[i] * deformation[i, 1 + c]
            lead, turn = lead + (1.0 - POSITIONS[i]) * share, turn + share
        for i in range(1, POINTS - 1):
            # An inner station's sag depends on the inner curvatures alone.
            added = initial = 0.0
            for j in range(1, POINTS - 1):
                added += length * length * SAG[i, j] * deformation[j, 1 + c]
                initial += length * length * SAG[i, j] * beam.bow[j, 1 + c]
            beam.sag[i, c] = added + initial
            shortening += WEIGHTS[i] * deformation[i, 1 + c] * (0.5 * added + initial)
        chord[_CHORD + c], chord[_END + c] = start[c] + length * lead, start[c] + length * turn
    chord[_LENGTH] = length * (1.0 - shortening)
    return chord[_END], chord[_END + 1]


@inline
def _direction(beam: Record, bottom: Pair) -> Vector:
    """The unit vector (y, x, z) along an element's chord, if the bottom turns by ``bottom``."""
    y0, x0 = beam.axes[2, 1], beam.axes[2, 0]
    y, x = y0 + bottom[0] + beam.chord[_CHORD], x0 + bottom[1] + beam.chord[_CHORD + 1]
    square, initial = y * y + x * x, (y0 * y0 + x0 * x0) / 6
    sine = 1.0 - square / 6
    y, x = sine * y + initial * y0, sine * x + initial * x0
    square = y * y + x * x
    return y, x, 1.0 - square * (0.5 + square / 8)


@inline
def _bottom_rotation(beams: np.ndarray, whole: bool) -> Pair:
    """That which keeps the top above the bottom, or else the middle upright."""
    last = beams[len(beams) - 1].chord
    if not whole:
        return -last[_END], -last[_END + 1]
    rotation = -0.5 * last[_END], -0.5 * last[_END + 1]
    for _ in range(2):
        y = x = length = 0.0
        for index in range(len(beams)):
            along, size = _direction(beams[index], rotation), beams[index].chord[_LENGTH]
            y, x, length = y + size * along[0], x + size * along[1], length + size
        rotation = rotation[0] - y / length, rotation[1] - x / length
    return rotation


@inline
def _place_nodes(arrays: Arrays, bottom: Pair) -> float:
    """Write the nodes' freedoms into NOW. Returns the height of the last."""
    state, work = vector(arrays.vectors, NOW), arrays.work[0]
    state[node_at(0) + 3], state[node_at(0) + 4] = -bottom[0], bottom[1]
    steepest = _square(bottom)
    ux = uy = uz = height = 0.0
    for index in range(len(arrays.beams)):
        beam, node = arrays.beams[index], pointer(state, node_at(index + 1))
        along, size = _direction(beam, bottom), beam.chord[_LENGTH]
        ux += size * along[1] - beam.length * beam.axes[2, 0]
        uy += size * along[0] - beam.length * beam.axes[2, 1]
        uz += size * along[2] - beam.length * beam.axes[2, 2]
        height += size * along[2]
        node[0], node[1], node[2] = ux, uy, uz
        node[3], node[4] = -bottom[0] - beam.chord[_END], bottom[1] + beam.chord[_END + 1]
        steepest = max(steepest, _square((node[3], node[4])))
    work.doubt = steepest / _STEEPEST**2
    if work.reduced == WHOLE:
        state[node_at(len(arrays.beams))] = state[node_at(len(arrays.beams)) + 1] = 0.0
    return height


@inline
def _lever(arrays: Arrays, node: int, sign: float) -> Pair:
    """The eccentricity of the load at an end, which has turned with it."""
    loads = pointer(vector(arrays.loads, REFERENCE), NODE_LOADS * node)
    state = pointer(vector(arrays.vectors, NOW), node_at(node))
    ey, ex, slope_y, slope_x = sign * loads[13], sign * loads[12], -state[3], state[4]
    lost = 0.5 * (slope_y * ey + slope_x * ex)
    return ey - lost * slope_y, ex - lost * slope_x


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
def _square(pair: Pair) -> float:
    return pair[0] * pair[0] + pair[1] * pair[1]


@inline
def _start_matrix(beam: Record, load: float, lever: Pair, work: Record) -> None:
    """The second difference of the offsets, weakened across the plane of bending by twist.

    With the element's larger ``lever``, lateral-torsional buckling is seen early, never late.
    """
    coupling, per_length = 0.0 if beam.locked else load / beam.torsion, 1.0 / beam.chord[_LENGTH]
    work.doubt = max(work.doubt, coupling * _square(lever) / _MOST_COUPLING)
    matrix, across = beam.offsets_matrix, coupling * lever[0] * lever[1] * per_length
    clear(matrix)
    for i in range(POINTS):
        for c in range(2):
            direct = (1.0 - coupling * lever[1 - c] ** 2) * per_length
            add_row(matrix, 2 * i + c, direct, _DIRECT, 2 * i + c)
            add_row(matrix, 2 * i + c, across, _ACROSS, 2 * i + c)


@inline
def _balance(arrays: Arrays, index: int, axial: float, start: Pair, end: Pair) -> None:
    """Compare an element's stations with its forces under a unit load, and make its matrix."""
    beam, work, state = arrays.beams[index], arrays.work[0], vector(arrays.vectors, NOW)
    unknowns, load = pointer(state, beam_at(arrays.nodes, index)), state[0]
    section = arrays.sections[arrays.stations[POINTS * index].section]
    unknowns[0] = load * axial
    for c in range(2):
        unknowns[1 + 2 * c], unknowns[2 + 2 * c] = -load * start[c], load * end[c]
    matrix, error, level = beam.offsets_matrix, work.error, work.level
    _start_matrix(beam, load, start if _square(start) > _square(end) else end, work)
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


def _linearise(arrays: Arrays) -> None:
    work, state, count = arrays.work[0], vector(arrays.vectors, NOW), len(arrays.beams)
    pool, whole, turned = pointer(arrays.pool, 0), work.reduced == WHOLE, (0.0, 0.0)
    work.error, work.level, work.negative, twist = 0.0, 0.0, 0, 0.0
    for index in range(count):
        strains = pointer(state, beam_at(arrays.nodes, index) + BASIC)
        turned = _bend(arrays.beams[index], strains, turned, work)
        for i in range(POINTS):
            station, hopeful = arrays.stations[POINTS * index + i], work.hopeful != 0
            section, strain = arrays.sections[station.section], triple(strains, 3 * i)
            respond(section, arrays.groups, pool, station, strain, work.committed, hopeful)
    bottom = _bottom_rotation(arrays.beams, whole)
    height, lever, tilt = _place_nodes(arrays, bottom), _lever(arrays, 0, 1.0), (0.0, 0.0)
    if whole:
        # The line of thrust joins the two loads, and the pins take its part across the column.
        top = _lever(arrays, count, -1.0)
        tilt = (top[0] - lever[0]) / height, (top[1] - lever[1]) / height
        for c in range(2):
            arrays.nodes[0].unbalance[1 - c] = state[0] * tilt[c]
            arrays.nodes[count].unbalance[1 - c] = -state[0] * tilt[c]
    for index in range(count):
        beam = arrays.beams[index]
        along, size = _direction(beam, bottom), beam.chord[_LENGTH]
        above = (
            lever[0] + size * (tilt[0] * along[2] - along[0]),
            lever[1] + size * (tilt[1] * along[2] - along[1]),
        )
        _balance(arrays, index, dot((tilt[0], tilt[1], 1.0), along), lever, above)
        _eliminate(arrays, index)
        torque = state[0] * (lever[0] * above[1] - lever[1] * above[0]) / size
        state[beam_at(arrays.nodes, index) + 5] = torque
        lever, twist = above, twist + abs(torque) * size / beam.torsion
    work.doubt = max(work.doubt, twist / _MOST_TWIST)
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
