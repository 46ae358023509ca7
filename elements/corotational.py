"""Large-rotation kinematics of a beam: from its two nodes to six basic deformations, and back.

The raw measures are Besseling's, dot products of the chord with the end sections' axes. Meijaard's
(1996) second-order terms couple twist with bending. Derivatives are taken by the nine *local*
motions: the change of the chord, and the spins of the start and of the end. The matrices in
``work`` are never cleared, since their zeros always lie in the same places.
"""

import math

from ..core.jit import Pointer, Record, helper, inline, pointer
from ..core.lanes import (
    WIDTH,
    add_product,
    load,
    set_product,
    set_transposed_product,
    spread,
    store,
)
from ..core.vectors import Vector, combined, cross, dot, row, scaled, times, triple, unit

Ends = tuple[Vector, Vector, Vector, Vector]


@inline
def _put(matrix: Record, i: int, start: int, values: Vector) -> None:
    matrix[i, start], matrix[i, start + 1], matrix[i, start + 2] = values


@inline
def _arms(beam: Record, start: Record, end: Record) -> tuple[Vector, Vector]:
    return times(start.rotation, row(beam.offsets, 0)), times(end.rotation, row(beam.offsets, 1))


@inline
def _section_axes(beam: Record, start: Record, end: Record) -> Ends:
    """y at the start and at the end, then x at each: the order of the basic slopes."""
    x, y = row(beam.axes, 0), row(beam.axes, 1)
    first, second = start.rotation, end.rotation
    return times(first, y), times(second, y), times(first, x), times(second, x)


@helper
def deform(
    beam: Record, start: Record, end: Record, moved: Vector, work: Record
) -> tuple[Vector, float]:
    """Set ``beam.gap`` to the basic deformations, and ``work.gradient`` to their derivatives.

    ``moved`` is the displacement of the end node less that of the start node. Returns the
    chord's direction and length.
    """
    arms, offsets = _arms(beam, start, end), beam.offsets
    moved = combined(1.0, moved, 1.0, combined(1.0, arms[1], -1.0, row(offsets, 1)))
    moved = combined(1.0, moved, -1.0, combined(1.0, arms[0], -1.0, row(offsets, 0)))
    initial = scaled(beam.length, row(beam.axes, 2))
    chord = combined(1.0, initial, 1.0, moved)
    length = math.sqrt(dot(chord, chord))
    along, axes = scaled(1.0 / length, chord), _section_axes(beam, start, end)

    raw, gradient = work.raw, work.raw_gradient
    # The difference of two lengths, in a form that loses no digits.
    raw[0] = -(2.0 * dot(initial, moved) + dot(moved, moved)) / (length + beam.length)
    _put(gradient, 0, 0, scaled(-1.0, along))
    for i in range(4):
        raw[1 + i] = -dot(along, axes[i])
        _put(gradient, 1 + i, 0, combined(-1.0 / length, axes[i], -raw[1 + i] / length, along))
        _put(gradient, 1 + i, 3 + 3 * (i % 2), cross(along, axes[i]))
    raw[5] = 0.5 * (dot(axes[0], axes[3]) - dot(axes[2], axes[1]))
    twisting = combined(0.5, cross(axes[0], axes[3]), -0.5, cross(axes[2], axes[1]))
    _put(gradient, 5, 3, twisting)
    _put(gradient, 5, 6, scaled(-1.0, twisting))
    _refine(beam, work)
    return along, length


@inline
def _refine(beam: Record, work: Record) -> None:
    """From sines to angles, by the arcsine's series, and the coupling of twist with bending."""
    raw, basic, jacobian = work.raw, beam.gap, work.jacobian
    basic[0], jacobian[0, 0] = raw[0], 1.0
    for i in range(1, 6):
        square = raw[i] * raw[i]
        basic[i] = raw[i] * (1.0 + square * (1 / 6 + square * 3 / 40))
        jacobian[i, i] = 1.0 + square * (1 / 2 + square * 3 / 8)
    for i in range(1, 5):
        other, share = (3, 1 / 6) if i < 3 else (1, -1 / 6)
        bend = raw[other + 1] - raw[other]
        basic[i] += share * raw[5] * bend
        jacobian[i, other], jacobian[i, other + 1] = -share * raw[5], share * raw[5]
        jacobian[i, 5] = share * bend
    basic[5] += raw[3] * raw[2] - raw[1] * raw[4]
    jacobian[5, 1], jacobian[5, 2], jacobian[5, 3], jacobian[5, 4] = (
        -raw[4],
        raw[3],
        raw[2],
        -raw[1],
    )
    set_product(work.gradient, jacobian, work.raw_gradient)


@inline
def _set_material_stiffness(beam: Record, basic: Pointer, work: Record) -> None:
    """``work.local`` from the basic element, and from the curvature of ``_refine``."""
    raw, curvature = work.raw, work.curvature
    for i in range(1, 6):
        curvature[i, i] = basic[i] * raw[i] * (1.0 + 1.5 * raw[i] * raw[i])
    along_y, along_x = (basic[1] + basic[2]) / 6, (basic[3] + basic[4]) / 6
    for i, term in enumerate((along_x, -along_x, -along_y, along_y)):
        curvature[1 + i, 5] = curvature[5, 1 + i] = term
    curvature[2, 3] = curvature[3, 2] = basic[5]
    curvature[1, 4] = curvature[4, 1] = -basic[5]
    set_product(work.basic_rates, beam.stiffness, work.gradient)
    set_transposed_product(work.product, work.jacobian, work.basic_rates)
    add_product(work.product, curvature, work.raw_gradient)
    set_transposed_product(work.local, work.raw_gradient, work.product)


@inline
def _add_geometric_stiffness(
    axes: Ends, along: Vector, length: float, basic: Pointer, work: Record
) -> None:
    """The second derivatives of the raw measures, each times the force that pairs with it."""
    local, forces = work.local, work.raw
    for j in range(6):
        forces[j] = 0.0
        for i in range(6):
            forces[j] += basic[i] * work.jacobian[i, j]
    # The slopes are linear in the section axes, so each end needs one weighted axis only.
    first = combined(-forces[1], axes[0], -forces[3], axes[2])
    second = combined(-forces[2], axes[1], -forces[4], axes[3])
    both = combined(1.0, first, 1.0, second)
    tilt = dot(along, both)
    shear = combined(1.0 / length, both, -tilt / length, along)
    torque, twist = (
        0.5 * forces[5],
        0.5 * forces[5] * (dot(axes[0], axes[3]) - dot(axes[2], axes[1])),
    )
    for i in range(3):
        across = combined(1.0 / length, unit(i), -along[i] / length, along)
        swings = cross(first, across), cross(second, across)
        for j in range(3):
            same = 1.0 * (i == j)
            turning = (along[i] * shear[j] + shear[i] * along[j]) / length
            local[i, j] -= across[j] * (forces[0] + tilt / length) + turning
            pair = torque * (axes[3][i] * axes[0][j] - axes[1][i] * axes[2][j]) - twist * same
            local[3 + i, 6 + j] -= pair
            local[6 + j, 3 + i] -= pair
            for side, axis in enumerate((first, second)):
                at = 3 + 3 * side
                local[i, at + j] += swings[side][j]
                local[at + j, i] += swings[side][j]
                half = 0.5 * (along[i] * axis[j] - dot(along, axis) * same + pair)
                local[at + i, at + j] += half
                local[at + j, at + i] += half


@inline
def _map_to_nodes(arms: tuple[Vector, Vector], start: Record, end: Record, work: Record) -> None:
    """The local motions from the twelve freedoms of the two nodes. Other entries stay zero."""
    to_nodes = work.to_nodes
    for j in range(3):
        to_nodes[j, j], to_nodes[j, 6 + j] = -1.0, 1.0
        first = start.spin[0, j], start.spin[1, j], start.spin[2, j]
        second = end.spin[0, j], end.spin[1, j], end.spin[2, j]
        backward, forward = cross(arms[0], first), cross(second, arms[1])
        for i in range(3):
            to_nodes[i, 3 + j], to_nodes[3 + i, 3 + j] = backward[i], first[i]
            to_nodes[i, 9 + j], to_nodes[6 + i, 9 + j] = forward[i], second[i]


@inline
def _finish_tangent(work: Record) -> None:
    """``work.tangent = work.to_nodes.T @ work.half``, without the products of zeros."""
    half, tangent, to_nodes = pointer(work.half, 0), pointer(work.tangent, 0), work.to_nodes
    for at in range(0, 12, WIDTH):
        for j in range(3):
            chord = load(half, 12 * j + at)
            store(tangent, 12 * j + at, spread(-1.0) * chord)
            store(tangent, 12 * (6 + j) + at, chord)
            for side in range(2):
                freedom, spins, total = 3 + 6 * side + j, 3 + 3 * side, spread(0.0)
                for i in range(3):
                    total += spread(to_nodes[i, freedom]) * load(half, 12 * i + at)
                    total += spread(to_nodes[spins + i, freedom]) * load(
                        half, 12 * (spins + i) + at
                    )
                store(tangent, 12 * freedom + at, total)


@helper
def resist(
    beam: Record,
    start: Record,
    end: Record,
    along: Vector,
    length: float,
    basic: Pointer,
    work: Record,
) -> None:
    """Set ``work.tangent`` (12, 12) and ``work.forces`` from the condensed basic element.

    The rows of ``forces`` are the resistance of the ``basic`` forces and the two condensed sides.
    """
    _set_material_stiffness(beam, basic, work)
    _add_geometric_stiffness(_section_axes(beam, start, end), along, length, basic, work)

    arms = _arms(beam, start, end)
    _map_to_nodes(arms, start, end, work)
    set_product(work.half, work.local, work.to_nodes)
    _finish_tangent(work)
    set_product(beam.compatibility, work.gradient, work.to_nodes)

    for i in range(6):
        work.basic_forces[0, i] = basic[i]
        work.basic_forces[1, i], work.basic_forces[2, i] = beam.sides[0, i], beam.sides[1, i]
    set_product(work.forces, work.basic_forces, beam.compatibility)
    set_product(work.local_forces, work.basic_forces, work.gradient)
    pull = triple(work.local_forces[0], 0)
    for i in range(3):
        start.moment[i] += work.local_forces[0, 3 + i]
        end.moment[i] += work.local_forces[0, 6 + i]
        for j in range(3):
            start.levers[i, j] += pull[i] * arms[0][j]
            end.levers[i, j] -= pull[i] * arms[1][j]
