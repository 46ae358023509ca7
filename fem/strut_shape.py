"""The shape of a pin-ended column from its sections' strains, for ``strut``.

It is that of a rod, to the second order in its slopes and the first in its twist. Pairs are along
(y, x), the order of the curvatures.
"""

import numpy as np

from ..core.jit import Pointer, Record, inline, pointer
from ..core.vectors import Vector
from ..elements.interpolation import POINTS, POSITIONS, SAG, WEIGHTS
from .arrays import NOW, Arrays
from .unknowns import node_at, vector

Pair = tuple[float, float]


@inline
def pair(values: Record) -> Pair:
    return values[0], values[1]


@inline
def plus(a: Pair, factor: float, b: Pair) -> Pair:
    """a + factor × b."""
    return a[0] + factor * b[0], a[1] + factor * b[1]


@inline
def across(a: Pair) -> Pair:
    """``a`` turned by a right angle, from x toward y."""
    return a[1], -a[0]


@inline
def wedge(a: Pair, b: Pair) -> float:
    """The z part of a × b."""
    return a[1] * b[0] - a[0] * b[1]


@inline
def square(a: Pair) -> float:
    return a[0] * a[0] + a[1] * a[1]


@inline
def bend(beam: Record, stations: np.ndarray, first: int, strains: Pointer, work: Record) -> None:
    """Integrate an element's deformations, in the axes of its own sections."""
    length, deformation, shortening = beam.length, work.deformation, 0.0
    lead = turn = (0.0, 0.0)
    mean_torque = end_torque = 0.0
    for i in range(POINTS):
        for c in range(3):
            deformation[i, c] = beam.stretch[i] * strains[3 * i + c] + beam.slack[i, c]
        curvature, force = (deformation[i, 1], deformation[i, 2]), stations[first + i].force
        share, beyond = WEIGHTS[i] * length, 1.0 - POSITIONS[i]
        lead, turn = plus(lead, beyond * share, curvature), plus(turn, share, curvature)
        # Torque grows along a rod where its curvature is not in the plane of its moment.
        bow = beam.bow[i, 1], beam.bow[i, 2]
        growth = share * wedge((force[1], force[2]), plus(curvature, 1.0, bow))
        mean_torque, end_torque = mean_torque + beyond * growth, end_torque + growth
        shortening += WEIGHTS[i] * deformation[i, 0]
    for c in range(2):
        for i in range(1, POINTS - 1):
            # An inner station's sag depends on the inner curvatures alone.
            added = initial = 0.0
            for j in range(1, POINTS - 1):
                added += length * length * SAG[i, j] * deformation[j, 1 + c]
                initial += length * length * SAG[i, j] * beam.bow[j, 1 + c]
            beam.sag[i, c] = added + initial
            shortening += WEIGHTS[i] * deformation[i, 1 + c] * (0.5 * added + initial)
        beam.chord_turn[c], beam.end_turn[c] = lead[c], turn[c]
    beam.span, beam.mean_torque, beam.end_torque = (
        length * (1.0 - shortening),
        mean_torque,
        end_torque,
    )


@inline
def _rough_bottom(beams: np.ndarray, whole: bool) -> Pair:
    """The bottom's slope in first-order theory."""
    turned = sway = (0.0, 0.0)
    length = 0.0
    for index in range(len(beams)):
        beam = beams[index]
        sway = plus(sway, beam.length, plus(turned, 1.0, pair(beam.chord_turn)))
        turned, length = plus(turned, 1.0, pair(beam.end_turn)), length + beam.length
    return plus((0.0, 0.0), -1.0 / length, sway) if whole else (-turned[0], -turned[1])


@inline
def _initial_slope(beam: Record) -> Pair:
    """That of the bow, at an element's start."""
    slope = beam.axes[2, 1], beam.axes[2, 0]
    for i in range(POINTS):
        share = WEIGHTS[i] * (1.0 - POSITIONS[i]) * beam.length
        slope = plus(slope, -share, (beam.bow[i, 1], beam.bow[i, 2]))
    return slope


@inline
def join(arrays: Arrays, whole: bool) -> Pair:
    """Count each bent element's turns and torques from the bottom up. Returns the bottom's slope.

    That keeps the top above the bottom, or in a half column the middle upright.
    """
    beams, force = arrays.beams, arrays.stations[0].force
    bottom, turned, twist = _rough_bottom(beams, whole), (0.0, 0.0), 0.0
    # What holds a column in a plane takes its torque.
    free = 0.0 if beams[0].locked else 1.0
    torque = free * wedge((force[1], force[2]), plus(bottom, 1.0, _initial_slope(beams[0])))
    for index in range(len(beams)):
        beam = beams[index]
        lead, turn = pair(beam.chord_turn), pair(beam.end_turn)
        beam.mean_torque = torque + free * beam.mean_torque
        beam.end_torque = torque = torque + free * beam.end_torque
        gained = beam.mean_torque * beam.length / beam.torsion
        gained += 0.5 * wedge(plus(bottom, 1.0, turned), turn)
        beam.chord_turn[0], beam.chord_turn[1] = plus(
            plus(turned, 1.0, lead), twist + gained / 2, across(lead)
        )
        turned = plus(plus(turned, 1.0, turn), twist + 2 * gained / 3, across(turn))
        beam.end_turn[0], beam.end_turn[1] = turned
        beam.twist = twist = twist + gained
    if not whole:
        return -turned[0], -turned[1]
    sway, length = (0.0, 0.0), 0.0
    for index in range(len(beams)):
        along, span = direction(beams[index], bottom), beams[index].span
        sway, length = plus(sway, span, (along[0], along[1])), length + span
    return plus(bottom, -1.0 / length, sway)


@inline
def direction(beam: Record, bottom: Pair) -> Vector:
    """The unit vector (y, x, z) along an element's chord."""
    initial = beam.axes[2, 1], beam.axes[2, 0]
    angle = plus(plus(initial, 1.0, bottom), 1.0, pair(beam.chord_turn))
    sine = plus(plus(angle, -square(angle) / 6, angle), square(initial) / 6, initial)
    return sine[0], sine[1], 1.0 - square(sine) * (0.5 + square(sine) / 8)


@inline
def place_nodes(arrays: Arrays, bottom: Pair, whole: bool) -> float:
    """Write the nodes' freedoms into NOW. Returns the height of the last."""
    state = vector(arrays.vectors, NOW)
    state[node_at(0) + 3], state[node_at(0) + 4] = -bottom[0], bottom[1]
    ux = uy = uz = height = 0.0
    for index in range(len(arrays.beams)):
        beam, node = arrays.beams[index], pointer(state, node_at(index + 1))
        along, slope = direction(beam, bottom), plus(bottom, 1.0, pair(beam.end_turn))
        ux += beam.span * along[1] - beam.length * beam.axes[2, 0]
        uy += beam.span * along[0] - beam.length * beam.axes[2, 1]
        uz += beam.span * along[2] - beam.length * beam.axes[2, 2]
        height += beam.span * along[2]
        node[0], node[1], node[2] = ux, uy, uz
        node[3], node[4], node[5] = -slope[0], slope[1], beam.twist
    if whole:
        state[node_at(len(arrays.beams))] = state[node_at(len(arrays.beams)) + 1] = 0.0
    return height
