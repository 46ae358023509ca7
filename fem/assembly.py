"""One linearisation of a structure: from the state NOW to the vectors FIX and RATE."""

import functools
import math
from typing import Any

import numpy as np

from ..core.jit import Pointer, Record, c_function, call_address, helper, inline, pointer
from ..core.lanes import clear
from ..core.vectors import combined, triple
from ..elements.beam_kernel import condense, recover
from ..elements.corotational import deform, resist
from ..elements.interpolation import POINTS
from ..elements.rotations import NODE_LOADS, add_rotation_stiffness, apply_loads, orient
from .arrays import BY_REFERENCE, FIX, HELD, NOW, PROBE, RATE, REFERENCE, Arrays
from .responses import respond_all
from .sparse import solve
from .unknowns import beam_at, movement, node_at, vector


@helper
def _scatter(beam: Record, start: Record, end: Record, block: Record, work: Record) -> None:
    tangent, forces = work.tangent, work.forces
    rows, columns = (0, 6) if block.node == beam.end else (6, 0)
    for i in range(6):
        for j in range(6):
            start.stiffness[i, j] += tangent[i, j]
            end.stiffness[i, j] += tangent[6 + i, 6 + j]
            block.coupling[i, j] += tangent[rows + i, columns + j]
        for at, node in ((i, start), (6 + i, end)):
            node.unbalance[i] += forces[0, at]
            node.sides[0, i] -= forces[0, at] + forces[1, at]
            node.sides[1, i] -= forces[2, at]


@inline
def _add_spring(
    spring: Record, nodes: np.ndarray, blocks: np.ndarray, pool: Pointer, work: Record
) -> None:
    response, i = pointer(spring.response, 0), spring.freedom
    response[1], response[2] = spring.stiffness * response[0], spring.stiffness
    if spring.address:
        old = pointer(pool, spring.history + work.committed * spring.history_size)
        new = pointer(pool, spring.history + (1 - work.committed) * spring.history_size)
        law, results = (
            pointer(pool, spring.parameters),
            (pointer(response, 1), pointer(response, 2)),
        )
        call_address(spring.address, (law, np.int64(1), response, old, new, *results))
    tangent = max(response[2], spring.regained) if work.hopeful else response[2]
    tangent += work.floor * spring.stiffness
    for index, force in ((spring.node, response[1]), (spring.other, -response[1])):
        if index >= 0:
            nodes[index].unbalance[i] += force
            nodes[index].sides[0, i] -= force
            nodes[index].stiffness[i, i] += tangent
    if spring.other >= 0:
        blocks[spring.block].coupling[i, i] -= tangent


@inline
def _add_beam(arrays: Arrays, index: int) -> None:
    nodes, stations, work = arrays.nodes, arrays.stations, arrays.work[0]
    beam, state, first = arrays.beams[index], vector(arrays.vectors, NOW), POINTS * index
    section, unknowns = (
        arrays.sections[stations[first].section],
        pointer(state, beam_at(nodes, index)),
    )
    start, end = nodes[beam.start], nodes[beam.end]
    moved = combined(
        1.0, triple(state, node_at(beam.end)), -1.0, triple(state, node_at(beam.start))
    )
    along, length = deform(beam, start, end, moved, work)
    at = NODE_LOADS * len(nodes) + 3 * index
    reference = triple(vector(arrays.loads, REFERENCE), at)
    load = combined(1.0, triple(vector(arrays.loads, HELD), at), state[0], reference)
    probe = pointer(vector(arrays.vectors, PROBE), beam_at(nodes, index))
    condense(beam, stations, first, section, unknowns, (load, reference), probe, work)
    resist(beam, start, end, along, length, unknowns, work)
    _scatter(beam, start, end, arrays.blocks[beam.block], work)


@inline
def _finish_node(arrays: Arrays, index: int) -> None:
    node, work, state = arrays.nodes[index], arrays.work[0], vector(arrays.vectors, NOW)
    held = pointer(vector(arrays.loads, HELD), NODE_LOADS * index)
    reference = pointer(vector(arrays.loads, REFERENCE), NODE_LOADS * index)
    apply_loads(node, held, reference, state[0])
    add_rotation_stiffness(node, pointer(state, node_at(index)))
    for i in range(6):
        if not work.probing:
            node.sides[1, i] += node.reference[i]
        if not node.fixed[i]:
            moment = abs(node.unbalance[i]) * (node.arm if i < 3 else 1.0)
            work.error = max(work.error, moment / node.gyration)


def _linearise(arrays: Arrays) -> None:
    nodes, vectors, work = arrays.nodes, arrays.vectors, arrays.work[0]
    state, fix, rate = vector(vectors, NOW), vector(vectors, FIX), vector(vectors, RATE)
    work.error, work.level, work.negative = 0.0, 0.0, 0
    respond_all(arrays)
    for index in range(len(nodes)):
        orient(nodes[index], pointer(state, node_at(index)))
    for index in range(len(arrays.blocks)):
        clear(arrays.blocks[index].coupling)
    for index in range(len(arrays.beams)):
        _add_beam(arrays, index)
    for index in range(len(arrays.springs)):
        spring = arrays.springs[index]
        spring.response[0] = movement(spring, state)
        _add_spring(spring, nodes, arrays.blocks, pointer(arrays.pool, 0), work)
        if work.probing:
            force = spring.stiffness * movement(spring, vector(vectors, PROBE))
            nodes[spring.node].sides[1, spring.freedom] += force
            if spring.other >= 0:
                nodes[spring.other].sides[1, spring.freedom] -= force
    for index in range(len(nodes)):
        _finish_node(arrays, index)

    work.negative += solve(nodes, arrays.blocks)
    fix[0], rate[0] = 0.0, 1.0 - work.probing
    for index in range(len(nodes)):
        at, sides = node_at(index), nodes[index].sides
        for i in range(6):
            fix[at + i], rate[at + i] = sides[0, i], sides[1, i]
    for index in range(len(arrays.beams)):
        beam, at = arrays.beams[index], beam_at(nodes, index)
        changes = pointer(fix, at), pointer(rate, at)
        recover(beam, nodes[beam.start], nodes[beam.end], changes, work)
    check = 0.0
    for i in range(vectors.shape[1]):
        check += abs(fix[i]) + abs(rate[i])
    if not check < math.inf:
        work.error = math.inf


@functools.cache
def compiled() -> Any:
    """The linearisation as a C function, for ``work.linearise``: see ``newton.linearise``."""
    return c_function(_linearise, BY_REFERENCE)
