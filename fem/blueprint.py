"""A mesh as one row of numbers, from which ``setup`` builds the kernels' arrays."""

import functools
from collections.abc import Sequence
from itertools import chain

from ..core.jit import Pointer, inline, pointer
from ..core.tracing import Row
from ..elements.interpolation import POINTS
from ..elements.layout import describe
from ..materials.segments import spring_law
from .measures import TYPICAL_STRAIN
from .mesh import Mesh
from .ordering import minimum_degree
from .restraints import linear_stiffness

# A blueprint is: whether to keep each station's fibre stresses; where its frame starts; the
# sections' numbers; the frame; and the sections' arrays.
KEEP, _FRAME, _SECTIONS = range(3)
# A frame starts with these counts. `SPARE` counts the numbers of the springs' laws. `_EXTRA` is
# where the caller's own numbers start, and `_END` where they end.
SECTIONS, NODES, BLOCKS, BEAMS, SPRINGS, SPARE, _EXTRA, _END, HEAD = range(9)
# Then come the pattern of the matrix, rows of these sizes, and the springs' laws.
NODE_ROW, BEAM_ROW, SPRING_ROW = 13, 26, 11

# Linear springs count in the arc length too, for a member may tilt on them without straining.
_TYPICAL_TILT = 0.05


def blueprint(mesh: Mesh, keep_stresses: bool = False, extra: Sequence[float] = ()) -> Row:
    """The row, with ``extra`` numbers of the caller's."""
    stations = [0] * len(mesh.sections)
    for beam in mesh.beams:
        stations[beam[2]] += POINTS
    numbers, arrays = describe(mesh.sections, stations)
    return Row([keep_stresses, _SECTIONS + len(numbers), *numbers, *_frame(mesh, extra)], arrays)


def _frame(mesh: Mesh, extra: Sequence[float]) -> list[float]:
    """All of a mesh but its sections."""
    links = [beam[:2] for beam in mesh.beams]
    links += [spring[:2] for spring in mesh.springs if spring.other >= 0]
    pattern, block_count, blocks = _pattern(len(mesh.nodes), tuple(links))
    rows = [*pattern, *chain.from_iterable(mesh.nodes), *chain.from_iterable(mesh.beams)]
    laws = _add_springs(rows, mesh, blocks) if mesh.springs else ()
    counts = len(mesh.sections), len(mesh.nodes), block_count, len(mesh.beams), len(mesh.springs)
    end = HEAD + len(rows) + len(laws)
    return [*counts, len(laws), end, end + len(extra), *rows, *laws, *extra]


@inline
def parts_of(row: Pointer) -> tuple[Pointer, Pointer, Pointer]:
    """Where a blueprint has the sections' numbers, the frame and the sections' arrays."""
    own = pointer(row, int(row[_FRAME]))
    return pointer(row, _SECTIONS), own, pointer(own, int(own[_END]))


@inline
def extra_of(row: Pointer) -> Pointer:
    """Where a blueprint has the numbers that were added to its frame."""
    own = parts_of(row)[1]
    return pointer(own, int(own[_EXTRA]))


@inline
def tables_of(own: Pointer) -> tuple[Pointer, Pointer, Pointer, Pointer, Pointer]:
    """Where a frame has its links' blocks, its nodes, beams and springs, and the springs' laws."""
    links = pointer(own, HEAD + 3 * int(own[NODES]) + int(own[BLOCKS]))
    nodes = pointer(links, 1 + int(links[0]))
    beams = pointer(nodes, NODE_ROW * int(own[NODES]))
    springs = pointer(beams, BEAM_ROW * int(own[BEAMS]))
    return (
        pointer(links, 1),
        nodes,
        beams,
        springs,
        pointer(springs, SPRING_ROW * int(own[SPRINGS])),
    )


@functools.lru_cache(maxsize=32)
def _pattern(count: int, links: tuple[tuple[int, int], ...]) -> tuple[list[float], int, list[int]]:
    """The sparsity pattern as numbers, its count of blocks, and each link's block."""
    pattern = minimum_degree(count, links)
    blocks, flat = [pattern.block_of[link] for link in links], []
    for eliminated, span in zip(pattern.eliminated, pattern.spans, strict=True):
        flat += [eliminated, *span]
    flat += [*pattern.block_nodes, len(blocks), *blocks]
    return [float(number) for number in flat], len(pattern.block_nodes), blocks


def _add_springs(rows: list[float], mesh: Mesh, blocks: list[int]) -> list[float]:
    """Add the springs' rows. Returns the numbers with which they start the pool."""
    linked = iter(blocks[len(mesh.beams) :])
    numbers: list[float] = []
    longest = max([beam[8] for beam in mesh.beams])
    for node, other, freedom, behaviour in mesh.springs:
        rows += node, other, freedom, next(linked) if other >= 0 else -1
        stiffness = linear_stiffness(behaviour)
        if stiffness is not None:
            scale = TYPICAL_STRAIN / _TYPICAL_TILT / (1.0 if freedom >= 3 else longest)
            rows += 0, 0, 0, 0, stiffness, 0.0, scale
            continue
        law = spring_law(behaviour)  # type: ignore[arg-type]
        rows += law.address, len(numbers), len(numbers) + len(law.parameters), law.history_size
        rows += law.modulus, max(law.parameters[:2]), TYPICAL_STRAIN / law.limit_strain
        numbers += [*law.parameters, *[0.0] * (2 * law.history_size)]
    return numbers
