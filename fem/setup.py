"""From a ``blueprint`` to the arrays that the kernels work on, all in one block of memory."""

import functools
import math

import numpy as np

from ..core.jit import Pointer, Record, helper, inline, kernel, pointer
from ..core.memory import to_next_line, view
from ..core.tracing import joined
from ..core.vectors import combined, cross, dot, scaled, triple
from ..elements import layout_kernel
from ..elements.interpolation import POINTS, POSITIONS
from ..elements.layout import GROUP, SECTION, STATION, Layout
from ..elements.layout_kernel import padded
from ..elements.records import BEAM, ELEMENT_UNKNOWNS, NODE, SPRING, WORK
from ..elements.rotations import NODE_LOADS
from . import assembly, strut
from .arrays import BLOCK, FLOOR, KINDS, NUMBER, TRACER, VECTORS, Arrays
from .blueprint import (
    BEAM_ROW,
    BEAMS,
    BLOCKS,
    HEAD,
    KEEP,
    NODE_ROW,
    NODES,
    SECTIONS,
    SPARE,
    SPRING_ROW,
    SPRINGS,
    blueprint,
    parts_of,
    tables_of,
)
from .mesh import Mesh

# Until there is load, unbalance is measured against the force at this strain.
_LEAST_STRAIN = 1e-7
_SIZES = tuple(kind.itemsize // NUMBER.itemsize for kind in KINDS)
_PARTS, _BEAMS = len(KINDS), Arrays._fields.index("beams")
# The memory begins with each array's start and length, and then room to reach a cache line.
_INDEX = 2 * _PARTS + 8


@functools.cache
def linearisation(reduced: int) -> int:
    """The address for ``work.linearise``."""
    return (strut if reduced else assembly).compiled().address


def build(mesh: Mesh, keep_stresses: bool = False, reduced: int = 0) -> Arrays:
    """The unloaded structure. It is ``reduced`` as ``fem.strut`` says, or not at all."""
    row = joined(blueprint(mesh, keep_stresses))
    memory = np.empty(_room(row))
    _build(row, memory, linearisation(reduced), reduced)
    index = memory[: 2 * _PARTS].astype(int).tolist()
    parts = [
        np.ndarray(length, kind, memory, NUMBER.itemsize * start)
        for kind, start, length in zip(KINDS, index[:_PARTS], index[_PARTS:], strict=True)
    ]
    parts[8:10] = parts[8].reshape(2, -1), parts[9].reshape(VECTORS, -1)
    return Arrays._make(parts)


def beams_in(memory: np.ndarray) -> np.ndarray:
    """The elements' records in the memory that ``construct`` has filled."""
    start, length = int(memory[_BEAMS]), int(memory[_PARTS + _BEAMS])
    return np.ndarray(length, BEAM, memory, NUMBER.itemsize * start)


@helper
def _lengths(row: Pointer) -> tuple[int, ...]:
    """The length of each of the ``Arrays``."""
    numbers, counts, _ = parts_of(row)
    sections, nodes, beams = int(counts[SECTIONS]), int(counts[NODES]), int(counts[BEAMS])
    groups, pool = layout_kernel.room_for(numbers, sections, row[KEEP] > 0.0)
    layout = sections, groups, POINTS * beams, pool + padded(int(counts[SPARE]))
    structure = nodes, int(counts[BLOCKS]), beams, int(counts[SPRINGS])
    loads = 2 * (NODE_LOADS * nodes + 3 * beams)
    vectors = VECTORS * (1 + 6 * nodes + ELEMENT_UNKNOWNS * beams)
    return layout + structure + (loads, vectors, 1, 1)


@helper
def room_for(row: Pointer) -> int:
    """How many numbers of memory a blueprint needs."""
    lengths, total = _lengths(row), _INDEX
    for i in range(_PARTS):
        total += padded(lengths[i] * _SIZES[i])
    return total


@inline
def _divide(row: Pointer, memory: Pointer) -> Arrays:
    """Zeroed arrays, each of which starts on a cache line."""
    n, end = _lengths(row), 2 * _PARTS + to_next_line(pointer(memory, 2 * _PARTS))
    for i in range(_PARTS):
        memory[i], memory[_PARTS + i] = end, n[i]
        end += padded(n[i] * _SIZES[i])
    for i in range(2 * _PARTS, end):
        memory[i] = 0.0
    return Arrays(
        view(pointer(memory, int(memory[0])), (n[0],), SECTION),
        view(pointer(memory, int(memory[1])), (n[1],), GROUP),
        view(pointer(memory, int(memory[2])), (n[2],), STATION),
        view(pointer(memory, int(memory[3])), (n[3],), NUMBER),
        view(pointer(memory, int(memory[4])), (n[4],), NODE),
        view(pointer(memory, int(memory[5])), (n[5],), BLOCK),
        view(pointer(memory, int(memory[6])), (n[6],), BEAM),
        view(pointer(memory, int(memory[7])), (n[7],), SPRING),
        view(pointer(memory, int(memory[8])), (2, n[8] // 2), NUMBER),
        view(pointer(memory, int(memory[9])), (VECTORS, n[9] // VECTORS), NUMBER),
        view(pointer(memory, int(memory[10])), (n[10],), WORK),
        view(pointer(memory, int(memory[11])), (n[11],), TRACER),
    )


@inline
def _fill_beam(beam: Record, row: Record, start: Record, end: Record) -> None:
    beam.start, beam.end, beam.member, beam.locked = (
        int(row[0]),
        int(row[1]),
        int(row[3]),
        int(row[4]),
    )
    beam.torsion, beam.hinge_length, beam.distance, beam.member_length = (
        row[5],
        row[6],
        row[7],
        row[8],
    )
    first = combined(1.0, triple(start, 0), 1.0, triple(row, 14))
    chord = combined(1.0, combined(1.0, triple(end, 0), 1.0, triple(row, 17)), -1.0, first)
    beam.length = math.sqrt(dot(chord, chord))
    along = scaled(1.0 / beam.length, chord)
    y = cross(along, triple(row, 9))
    y = scaled(1.0 / math.sqrt(dot(y, y)), y)
    x = cross(y, along)
    for i in range(3):
        beam.axes[0, i], beam.axes[1, i], beam.axes[2, i] = x[i], y[i], along[i]
        beam.offsets[0, i], beam.offsets[1, i] = row[14 + i], row[17 + i]
    for i in range(6):
        beam.released[i] = row[20 + i]
    wave = math.pi / beam.member_length
    for i in range(POINTS):
        curvature = -wave * wave * math.sin(wave * (beam.distance + POSITIONS[i] * beam.length))
        beam.bow[i, 1], beam.bow[i, 2] = curvature * row[13], curvature * row[12]
        beam.stretch[i] = 1.0


@inline
def _fill_spring(spring: Record, row: Pointer) -> None:
    spring.node, spring.other, spring.freedom = int(row[0]), int(row[1]), int(row[2])
    spring.block, spring.address, spring.parameters = int(row[3]), int(row[4]), int(row[5])
    spring.history, spring.history_size = int(row[6]), int(row[7])
    spring.stiffness, spring.regained, spring.scale = triple(row, 8)


@helper
def construct(row: Pointer, memory: Pointer, linearise: int, reduced: int) -> Arrays:
    """The unloaded structure of a blueprint, in ``memory`` of ``room_for`` it."""
    arrays, (sections, counts, points) = _divide(row, memory), parts_of(row)
    links, nodes, beams, springs, laws = tables_of(counts)
    work, tracer, count = arrays.work[0], arrays.tracer[0], len(arrays.beams)
    work.linearise, work.reduced, work.floor = linearise, reduced, FLOOR
    for index in range(len(arrays.stations)):
        arrays.stations[index].section = int(beams[BEAM_ROW * (index // POINTS) + 2])
    layout = Layout(arrays.sections, arrays.groups, arrays.stations, arrays.pool)
    layout_kernel.fill(sections, points, layout, padded(int(counts[SPARE])), row[KEEP] > 0.0)
    for i in range(int(counts[SPARE])):
        arrays.pool[i] = laws[i]
    for index in range(len(arrays.springs)):
        _fill_spring(arrays.springs[index], pointer(springs, SPRING_ROW * index))
    for index in range(len(arrays.blocks)):
        arrays.blocks[index].node = int(counts[HEAD + 3 * len(arrays.nodes) + index])

    tracer.level, gyration, arm = math.inf, 0.0, 0.0
    for index in range(count):
        beam, own = arrays.beams[index], pointer(beams, BEAM_ROW * index)
        start, end = pointer(nodes, NODE_ROW * int(own[0])), pointer(nodes, NODE_ROW * int(own[1]))
        _fill_beam(beam, own, start, end)
        beam.block, section = int(links[index]), arrays.sections[int(own[2])]
        tracer.level = min(tracer.level, _LEAST_STRAIN * section.elastic[0, 0])
        gyration += min(section.gyration[1], section.gyration[2]) / count
        arm += beam.length / count
    for index in range(len(arrays.nodes)):
        node, own = arrays.nodes[index], pointer(nodes, NODE_ROW * index)
        order = triple(counts, HEAD + 3 * index)
        node.eliminated, node.first_block, node.end_block = (
            int(order[0]),
            int(order[1]),
            int(order[2]),
        )
        node.turn, node.arm, node.gyration = own[3], arm, gyration
        for i in range(6):
            node.fixed[i] = own[4 + i]
        for i in range(3):
            node.watched[i] = own[10 + i]
    return arrays


@kernel
def _room(row: np.ndarray) -> int:
    return room_for(pointer(row, 0))


@kernel
def _build(row: np.ndarray, memory: np.ndarray, linearise: int, reduced: int) -> None:
    construct(pointer(row, 0), pointer(memory, 0), linearise, reduced)
